//! The limits of sections (Strzeboński 2017).
//!
//! If one cell bounds another, each section over the larger tends to one section over the smaller,
//! or to an end of the fibre. Most of these limits follow from multiplicities; the rest are read off
//! at an adjacency point.

use smallvec::SmallVec;

use super::approach::adjacency_point;
use super::boxes::limits_by_box;
use super::fences::{Limits, fences_passed};
use crate::algebraic::{Point, lazard_residue};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::Stack;
use crate::cad::lifting::tree::CellTree;
use crate::cad::options::Adjacency;
use crate::number::Rational;
use crate::poly::Poly;

const UNKNOWN: u32 = u32::MAX;

/// A place that roots can tend to, with the least and the most that do, counted with multiplicity.
struct Slot {
    limit: u32,
    least: u32,
    most: u32,
}

/// Finds limits in one tree, by one method.
#[derive(Clone, Copy)]
pub(crate) struct LimitFinder<'a> {
    tree: &'a CellTree,
    method: Adjacency,
}

impl<'a> LimitFinder<'a> {
    pub fn new(tree: &'a CellTree, method: Adjacency) -> Self {
        Self { tree, method }
    }

    pub fn tree(&self) -> &'a CellTree {
        self.tree
    }

    /// The limits of the sections of `upper`, whose base has that of `lower` on its boundary.
    pub fn limits(&self, upper: &Stack, lower: &Stack, budget: &Budget) -> Result<Limits, Limit> {
        if self.method == Adjacency::Box {
            return limits_by_box(self.tree, upper, lower, budget);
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
        let factor = &self.tree.factors(upper.variable)[member];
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
        let factor = &self.tree.factors(variable)[member];
        let base = |stack: &Stack| CellId { level: variable as u32, index: stack.base };
        let (samples, sectors) = (self.tree.samples(lower, budget)?, lower.sectors_around(member));
        let guard = match lower.profiles[member].top.is_zero() {
            true => &guard_on_cut_fibre(self.tree, &factor.poly.poly, base(upper), &samples.point, budget)?,
            false => &factor.poly.poly,
        };
        let fences: Vec<Rational> = sectors.iter().map(|&sector| samples.in_sector(sector)).collect();
        let point = adjacency_point(self.tree, base(upper), base(lower), Some((guard, &fences)), budget)?;
        let passed = fences_passed(self.tree, member, upper, &point, &fences, budget)?;
        Ok(passed.into_iter().map(|passed| lower.limit_past(&sectors, passed)).collect())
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

/// A polynomial that is not nullified over `point`, and that must vanish at a height for a
/// section of `nullified` over the 1-cell `side` to pass that height on its way to the point.
fn guard_on_cut_fibre(
    tree: &CellTree,
    nullified: &Poly,
    side: CellId,
    point: &Point,
    budget: &Budget,
) -> Result<Poly, Limit> {
    let (stack, position) = tree.place(side);
    match (position % 2 == 1).then(|| stack.simplest_factor_on(position / 2)).flatten() {
        Some(curve) => {
            let factors = tree.shadow(nullified, curve, budget)?;
            Ok(factors.into_iter().fold(Poly::constant(1), |product, factor| product * factor))
        }
        // The side is vertical. By Rolle's theorem a second zero along it forces one of the residue.
        None => lazard_residue(nullified, point, budget),
    }
}
