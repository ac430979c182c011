//! An end of a straight motion.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::cspace::Offsets;
use crate::number::{Enclosure, Interval, Rational};

pub(crate) type Floats = SmallVec<[f64; 8]>;

/// A configuration as offsets, with angles in degrees and unwrapped.
#[derive(Clone, Debug)]
pub(crate) struct Waypoint {
    /// Encloses the coordinates.
    pub(super) near: SmallVec<[Interval; 8]>,
    /// Absent when every interval of `near` is one point.
    exact: Option<Arc<Offsets>>,
}

impl Waypoint {
    pub fn new(offsets: Offsets) -> Self {
        let near: SmallVec<_> = offsets.iter().map(|value| Interval::of_rational(value, 0)).collect();
        Self { exact: (!near.iter().all(Interval::is_point)).then(|| offsets.into()), near }
    }

    /// `None` unless every float is finite.
    pub fn of_floats(offsets: impl Iterator<Item = f64>) -> Option<Self> {
        let near: SmallVec<_> = offsets.map(Interval::point).collect();
        near.iter().all(Interval::is_bounded).then_some(Self { near, exact: None })
    }

    pub fn exact(&self) -> Cow<'_, Offsets> {
        match &self.exact {
            Some(exact) => Cow::Borrowed(exact),
            None => Cow::Owned(self.near.iter().map(|value| Rational::from_finite(value.low)).collect()),
        }
    }

    pub fn floats(&self) -> Floats {
        self.near.iter().map(Interval::center).collect()
    }
}
