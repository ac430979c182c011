//! A configuration on its way to being printed.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::number::{Enclosure, Interval, Rational};
use crate::space::Region;

pub(super) type Floats = SmallVec<[f64; 4]>;

/// A configuration as offsets, with angles in degrees and unwrapped.
#[derive(Clone, Debug)]
pub(crate) struct Waypoint {
    /// Encloses the coordinates.
    pub(super) near: Region,
    /// Absent when every interval of `near` is one point.
    exact: Option<Arc<[Rational]>>,
}

impl Waypoint {
    pub fn new(offsets: Vec<Rational>) -> Self {
        let near: Region = offsets.iter().map(|value| Interval::of_rational(value, 0)).collect();
        Self { exact: (!near.iter().all(Interval::is_point)).then(|| offsets.into()), near }
    }

    /// `None` unless every float is finite.
    pub(super) fn of_floats(offsets: impl Iterator<Item = f64>) -> Option<Self> {
        let near: Region = offsets.map(Interval::point).collect();
        near.iter().all(Interval::is_bounded).then_some(Self { near, exact: None })
    }

    pub fn exact(&self) -> Cow<'_, [Rational]> {
        match &self.exact {
            Some(exact) => Cow::Borrowed(exact),
            None => self.near.iter().map(|value| Rational::from_finite(value.low)).collect(),
        }
    }

    pub(super) fn floats(&self) -> Floats {
        self.near.iter().map(Interval::center).collect()
    }
}
