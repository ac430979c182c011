//! Joining a configuration to a rational point of a chart.

use crate::budget::{Budget, Limit};
use crate::contact::{Clause, Examine, FreeSpace, Remainder, Verdict};
use crate::cspace::{Atlas, ChartPoint, END_STOP_BITS, IntervalBox, NearbyChartPoint, Offsets};
use crate::number::{BigInterval, Enclosure, Interval};

/// A free configuration is given up on if it is nearer than `2^-MAX_BITS` degrees to contact.
const MAX_BITS: u32 = 1 << 14;

/// A free point of a chart, in the same free box as the configuration that it stands for. Most
/// angles in degrees have no rational chart coordinate, so searches start and end at these.
#[derive(Clone, Debug)]
pub(super) struct Anchor {
    pub chart: usize,
    pub point: ChartPoint,
}

impl Anchor {
    /// `offsets` must be free and within the joint limits.
    pub fn new(free: &FreeSpace, atlas: &Atlas, offsets: &Offsets, budget: &Budget) -> Result<Self, Limit> {
        Self::within_precision(free, atlas, offsets, MAX_BITS, budget)
    }

    /// As [`Self::new`], and far enough inside the joint limits for every end stop to hold there.
    pub fn clear_of_end_stops(
        free: &FreeSpace,
        atlas: &Atlas,
        offsets: &Offsets,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let max_bits = if free.space().has_exact_end_stops() { MAX_BITS } else { END_STOP_BITS / 2 };
        Self::within_precision(free, atlas, offsets, max_bits, budget)
    }

    fn within_precision(
        free: &FreeSpace,
        atlas: &Atlas,
        offsets: &Offsets,
        max_bits: u32,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        if !free.space().has_angles() {
            return Ok(Self { chart: 0, point: ChartPoint(offsets.to_vec()) });
        }
        let mut found =
            [6, 16, 32].into_iter().find_map(|bits| Self::near::<Interval>(free, atlas, offsets, bits));
        let mut bits = 64;
        while found.is_none() && bits <= max_bits {
            budget.check()?;
            found = Self::near::<BigInterval>(free, atlas, offsets, bits);
            bits *= 2;
        }
        found.ok_or(Limit::Precision(bits / 2))
    }

    /// An anchor whose angles are within `2^-closeness` degrees, if all such poses are shown to be free.
    fn near<E: Enclosure>(
        free: &FreeSpace,
        atlas: &Atlas,
        offsets: &Offsets,
        closeness: u32,
    ) -> Option<Self> {
        let NearbyChartPoint { windows, point, pose } =
            free.space().chart_point_near::<E>(offsets, closeness)?;
        let ranges: IntervalBox = pose.iter().step_by(2).map(E::to_interval).collect();
        let sign = |_, clause: &Clause, atom: usize| {
            clause.atoms[atom].poly.enclose(&pose, 2 * closeness).strict_sign()
        };
        let all = Remainder::of_clauses(0..free.constraint_count());
        let is_free = matches!(free.restrict_by(&all, &ranges, Examine::All, sign), Verdict::Free);
        is_free.then(|| Self { chart: atlas.chart_with(&windows), point })
    }
}
