//! An end of a straight motion.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::cspace::{IntervalBox, Offsets};
use crate::number::{Interval, Rational};

pub(crate) type Floats = SmallVec<[f64; 8]>;

/// A configuration as offsets, with angles in degrees and unwrapped.
#[derive(Clone, Debug)]
pub(crate) struct Waypoint {
    /// Finite, and within a few units in the last place unless the coordinate is beyond all floats.
    pub(super) rounded: Floats,
    /// The coordinates and a box around them; absent when `rounded` is exact.
    exact: Option<Arc<(Offsets, IntervalBox)>>,
}

impl Waypoint {
    pub fn new(offsets: Offsets) -> Self {
        let near = offsets.enclosure();
        let rounded = near.iter().map(Interval::center).collect();
        Self { rounded, exact: (!near.iter().all(Interval::is_point)).then(|| Arc::new((offsets, near))) }
    }

    /// `None` unless every float is finite.
    #[inline]
    pub fn of_floats(offsets: impl Iterator<Item = f64>) -> Option<Self> {
        let rounded: Floats = offsets.collect();
        rounded.iter().all(|x| x.is_finite()).then_some(Self { rounded, exact: None })
    }

    pub fn exact(&self) -> Cow<'_, Offsets> {
        match &self.exact {
            Some(exact) => Cow::Borrowed(&exact.0),
            None => Cow::Owned(self.rounded.iter().map(|&value| Rational::from_finite(value)).collect()),
        }
    }

    /// Encloses one coordinate.
    pub(super) fn near(&self, axis: usize) -> Interval {
        self.exact.as_ref().map_or(Interval::point(self.rounded[axis]), |exact| exact.1[axis])
    }

    #[inline]
    pub fn floats(&self) -> Floats {
        Floats::from_slice(&self.rounded)
    }
}
