//! Which cells lie in the closure of which (Strzeboński 2017).
//!
//! If one cell bounds another, each section over the larger tends to one section over the smaller,
//! or to an end of the fibre. These *limits* give every adjacency between the two stacks. Most
//! follow from multiplicities; the rest are read off at an adjacency point.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::decomposition::Meter;
use super::stack::Stack;
use super::{Adjacency, CellId, Decomposition, Extent, Stop};
use crate::algebraic::Point;
use crate::budget::{Budget, Limit};
use crate::number::Rational;
use crate::parallel;

/// For each section of a stack, how many sectors of the neighbouring stack lie below its limit:
/// 0 for the fibre's lower end, `j + 1` for section `j`, and one more for the upper end.
pub(super) type Limits = SmallVec<[u32; 16]>;

const UNKNOWN: u32 = u32::MAX;

/// A place that roots can tend to, with the least and the most that do, counted with multiplicity.
struct Slot {
    limit: u32,
    least: u32,
    most: u32,
}

impl Decomposition {
    /// The adjacent pairs among the cells just lifted along `variable`.
    pub(super) fn find_adjacent(
        &self,
        variable: usize,
        meter: &mut Meter,
        budget: &Budget,
    ) -> Result<Vec<(u32, u32)>, Stop> {
        let (below, level) = (&self.levels[variable], &self.levels[variable + 1]);
        let has_sections = self.problem.extent != Extent::Walls;
        let above = |index: u32| self.stack_above(CellId { level: variable as u32, index });
        let mut neighbours: Vec<(&Stack, &Stack)> =
            below.adjacent.iter().filter_map(|&(upper, lower)| above(upper).zip(above(lower))).collect();
        if self.problem.extent == Extent::Cells {
            // Clusters make do with a partial graph.
            neighbours.retain(|(_, lower)| !lower.has_nullified());
        }
        let work = neighbours.len() as u64 * (2 + self.projection.factors[variable].len() as u64 / 4);
        meter.spend(work)?;
        let shared = self.shared_limits(variable, &neighbours, budget)?;
        let batches: Vec<_> = neighbours.chunks(64).collect();
        let batches = parallel::map(&batches, work, |&batch| -> Result<_, Limit> {
            budget.check()?;
            let (mut all_limits, mut count) = (Vec::new(), 0);
            for (upper, lower) in batch {
                let limits = match shared.get(upper, lower) {
                    Some(limits) => limits,
                    None => self.limits(upper, lower, budget)?,
                };
                for_each_pair(upper, lower, &limits, has_sections, |_| count += 1);
                all_limits.extend(limits);
            }
            Ok((batch, all_limits, count))
        })?;
        let within = |stack: &Stack| match has_sections
            || usize::from(below.dimensions[stack.base as usize]) == variable
        {
            true => 2 * stack.section_count,
            false => 0,
        };
        let within_count = level.stacks.iter().map(within).sum();
        let mut pairs = vec![(0, 0); within_count + batches.iter().map(|batch| batch.2).sum::<usize>()];
        let (copying, (within_stacks, between_stacks)) =
            (pairs.len() as u64 / 200, pairs.split_at_mut(within_count));
        parallel::fill(within_stacks, &level.stacks, copying, within, |stack, place| {
            for (pair, section) in place.chunks_exact_mut(2).zip((stack.first + 1..).step_by(2)) {
                pair.copy_from_slice(&[(section - 1, section), (section + 1, section)]);
            }
        });
        parallel::fill(
            between_stacks,
            &batches,
            copying,
            |batch| batch.2,
            |(batch, all_limits, _), place| {
                let (mut rest, mut next) = (&all_limits[..], 0);
                for (upper, lower) in *batch {
                    let limits = rest.split_off(..upper.section_count).unwrap_or_default();
                    for_each_pair(upper, lower, limits, has_sections, |pair| {
                        (place[next], next) = (pair, next + 1)
                    });
                }
            },
        );
        if self.problem.extent == Extent::Complex && variable == 2 {
            pairs.extend(self.pairs_on_cut_fibres(budget)?);
        }
        Ok(pairs)
    }

    /// The limits of the sections of `upper`, whose base has that of `lower` on its boundary.
    pub(super) fn limits(&self, upper: &Stack, lower: &Stack, budget: &Budget) -> Result<Limits, Limit> {
        if self.method.adjacency == Adjacency::Box {
            return self.limits_by_box(upper, lower, budget);
        }
        let mut limits = Limits::from_elem(UNKNOWN, upper.section_count);
        let mut undecided = SmallVec::<[usize; 4]>::new();
        for crossings in upper.crossings.chunk_by(|a, b| a.member == b.member) {
            let member = crossings[0].member as usize;
            match self.slots(member, crossings.iter().map(|c| c.multiplicity).sum(), upper, lower) {
                None => undecided.push(member),
                Some(mut slots) => {
                    let mut slot = 0;
                    for crossing in crossings {
                        while slots[slot].least < crossing.multiplicity {
                            slot += 1;
                        }
                        slots[slot].least -= crossing.multiplicity;
                        limits[crossing.section as usize] = slots[slot].limit;
                    }
                }
            }
        }
        for member in undecided {
            fill_between_equals(&mut limits, lower.section_count as u32 + 1);
            let crossings = upper.crossings_of(member);
            if crossings.iter().any(|crossing| limits[crossing.section as usize] == UNKNOWN) {
                for (crossing, limit) in
                    crossings.iter().zip(self.limits_by_approach(member, upper, lower, budget)?)
                {
                    limits[crossing.section as usize] = limit;
                }
            }
        }
        debug_assert!(limits.is_sorted() && !limits.contains(&UNKNOWN));
        Ok(limits)
    }

    /// Where the `total` real roots of a factor go, if counting settles it; then `least` is exact.
    ///
    /// A root of multiplicity m is the limit of m complex roots, so of at most m real ones, and of
    /// as many as m modulo 2. The sign at the top gives the parity of those that leave upward.
    fn slots(&self, member: usize, total: u32, upper: &Stack, lower: &Stack) -> Option<SmallVec<[Slot; 8]>> {
        let factor = &self.projection.factors[upper.variable][member];
        let (before, after) = (upper.profiles[member], lower.profiles[member]);
        if after.top.is_zero() {
            return None;
        }
        let targets = lower.crossings_of(member);
        let room = |end: usize| match [upper.range.low, upper.range.high][end].is_finite() {
            false => before.degree - after.degree,
            true if factor.at_end[end].vanishes(&lower.vanishing) => {
                factor.poly.degree() as u32 - targets.iter().map(|c| c.multiplicity).sum::<u32>()
            }
            true => 0,
        };
        let mut slots = SmallVec::<[Slot; 8]>::new();
        slots.push(Slot { limit: 0, least: 0, most: room(0) });
        for target in targets {
            slots.push(Slot {
                limit: target.section + 1,
                least: target.multiplicity % 2,
                most: target.multiplicity,
            });
        }
        let top = lower.section_count as u32 + 1;
        slots.push(Slot { limit: top, least: u32::from(before.top != after.top), most: room(1) });
        let spare = total - slots.iter().map(|slot| slot.least).sum::<u32>();
        slots[0].least = spare % 2;
        if spare >= 2 {
            let mut roomy = slots.iter_mut().filter(|slot| slot.most >= slot.least + 2);
            let (Some(only), None) = (roomy.next(), roomy.next()) else {
                return None;
            };
            only.least += spare / 2 * 2;
        }
        Some(slots)
    }

    /// The limits of one factor's sections. On the way to the adjacency point no root crosses a
    /// sample of the lower stack's sectors, so the samples that it lies between there name its limit.
    fn limits_by_approach(
        &self,
        member: usize,
        upper: &Stack,
        lower: &Stack,
        budget: &Budget,
    ) -> Result<Limits, Limit> {
        let variable = upper.variable;
        let factor = &self.projection.factors[variable][member];
        let base = |stack: &Stack| CellId { level: variable as u32, index: stack.base };
        let (samples, sectors) = (self.samples(lower, budget)?, lower.sectors_around(member));
        let guard = match lower.profiles[member].top.is_zero() {
            true => &self.guard_on_cut_fibre(&factor.poly.poly, base(upper), &samples.point, budget)?,
            false => &factor.poly.poly,
        };
        let fences: Vec<Rational> = sectors.iter().map(|&sector| samples.in_sector(sector)).collect();
        let point = self.adjacency_point(base(upper), base(lower), Some((guard, &fences)), budget)?;
        let passed = self.fences_passed(member, upper, &point, &fences, budget)?;
        Ok(passed.into_iter().map(|passed| lower.limit_past(&sectors, passed)).collect())
    }

    /// For each of a factor's sections, how many of the rising `fences` lie below it over a point of
    /// the stack's base. No section is on a fence there.
    pub(super) fn fences_passed(
        &self,
        member: usize,
        stack: &Stack,
        point: &Point,
        fences: &[Rational],
        budget: &Budget,
    ) -> Result<Vec<usize>, Limit> {
        let (mut counts, mut passed) = (Vec::new(), 0);
        for (mut root, _) in
            stack.roots_over(point, &self.projection.factors[stack.variable][member], budget)?
        {
            while passed < fences.len() && root.side_of(&fences[passed], point, budget)? == Ordering::Greater
            {
                passed += 1;
            }
            counts.push(passed);
        }
        Ok(counts)
    }
}

impl Stack {
    /// Enough sectors, rising and at least one, to part all the places that a factor's sections can
    /// tend to.
    pub(super) fn sectors_around(&self, member: usize) -> Vec<usize> {
        if self.profiles[member].top.is_zero() {
            return (0..=self.section_count).collect();
        }
        let targets = self.crossings_of(member).iter().map(|crossing| crossing.section as usize);
        let mut sectors: Vec<usize> = targets.flat_map(|section| [section, section + 1]).collect();
        sectors.dedup();
        sectors.resize(sectors.len().max(1), 0);
        sectors
    }

    /// The limit of a section that stays above just the first `passed` of those sectors' samples.
    pub(super) fn limit_past(&self, sectors: &[usize], passed: usize) -> u32 {
        match sectors.get(passed) {
            _ if passed == 0 => 0,
            Some(&sector) => sector as u32,
            None => self.section_count as u32 + 1,
        }
    }
}

/// Limits keep the order of the sections, so one between two equal limits shares them.
fn fill_between_equals(limits: &mut [u32], top: u32) {
    let (mut start, mut previous) = (0, 0);
    for end in 0..=limits.len() {
        let limit = limits.get(end).copied().unwrap_or(top);
        if limit != UNKNOWN {
            if limit == previous {
                limits[start..end].fill(limit);
            }
            (start, previous) = (end + 1, limit);
        }
    }
}

/// A section meets its limit, and a sector meets the sectors between the limits of its two sides.
fn for_each_pair(
    upper: &Stack,
    lower: &Stack,
    limits: &[u32],
    has_sections: bool,
    mut visit: impl FnMut((u32, u32)),
) {
    let (top, mut floor) = (lower.section_count as u32 + 1, 0);
    for (sector, &ceiling) in (0..).zip(limits.iter().chain([&top])) {
        let cell = upper.first + 2 * sector;
        (floor..ceiling).for_each(|below| visit((cell, lower.first + 2 * below)));
        if has_sections && 0 < ceiling && ceiling < top {
            visit((cell + 1, lower.first + 2 * ceiling - 1));
        }
        floor = ceiling;
    }
}
