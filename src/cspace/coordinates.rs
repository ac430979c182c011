//! One type for each way to write a configuration, so that none is mistaken for another.
//!
//! | Type | A length | An angle |
//! | --- | --- | --- |
//! | [`Configuration`] | as the user writes it | degrees |
//! | [`Offsets`] | from its axis's origin, which is near the scene | degrees |
//! | [`ChartPoint`] | from its axis's origin | the tangent of half the angle from a window's middle |

use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

use crate::number::{Enclosure, Interval, Rational};

/// A closed box, with one range for each axis.
pub(crate) type IntervalBox = SmallVec<[Interval; 3]>;

macro_rules! coordinates {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub(crate) struct $name(pub Vec<Rational>);

        impl Deref for $name {
            type Target = [Rational];

            fn deref(&self) -> &[Rational] {
                &self.0
            }
        }

        impl DerefMut for $name {
            fn deref_mut(&mut self) -> &mut [Rational] {
                &mut self.0
            }
        }

        impl FromIterator<Rational> for $name {
            fn from_iter<I: IntoIterator<Item = Rational>>(values: I) -> Self {
                Self(values.into_iter().collect())
            }
        }
    };
}

coordinates! {
    /// A configuration as the user writes it.
    Configuration
}

coordinates! {
    /// A configuration whose lengths are small, so that floats keep its detail. Paths are verified in these.
    Offsets
}

coordinates! {
    /// A point of one chart, in whose coordinates the free space is semialgebraic.
    ChartPoint
}

impl Offsets {
    /// The point at a share of the straight motion to `other`.
    pub fn toward(&self, other: &Self, share: &Rational) -> Self {
        self.iter().zip(other.iter()).map(|(from, to)| from + (to - from) * share).collect()
    }

    /// The smallest box of floats around it.
    pub fn enclosure(&self) -> IntervalBox {
        self.iter().map(|value| Interval::of_rational(value, 0)).collect()
    }
}

impl ChartPoint {
    pub fn midpoint(&self, other: &Self) -> Self {
        self.iter().zip(other.iter()).map(|(a, b)| a.midpoint(b)).collect()
    }
}
