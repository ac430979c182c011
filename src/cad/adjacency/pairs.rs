//! The adjacent pairs of a level: those within each stack, and those that the limits of sections
//! give between the stacks over two adjacent cells.

use super::cut_fibres::pairs_on_cut_fibres;
use super::limits::LimitFinder;
use super::shared::shared_limits;
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::Stack;
use crate::cad::problem::Extent;
use crate::cad::work::{Meter, Stop};
use crate::parallel;

/// The adjacent pairs among the cells just lifted along `variable`.
pub(crate) fn find_adjacent(
    finder: LimitFinder,
    variable: usize,
    meter: &mut Meter,
    budget: &Budget,
) -> Result<Vec<(u32, u32)>, Stop> {
    let tree = finder.tree();
    let (below, level) = (tree.level(variable), tree.level(variable + 1));
    let has_sections = tree.problem().extent != Extent::Walls;
    let above = |index: u32| tree.stack_above(CellId { level: variable as u32, index });
    let mut neighbours: Vec<(&Stack, &Stack)> =
        below.adjacent.iter().filter_map(|&(upper, lower)| above(upper).zip(above(lower))).collect();
    if tree.problem().extent == Extent::Cells {
        // Clusters make do with a partial graph.
        neighbours.retain(|(_, lower)| !lower.has_nullified());
    }
    let work = neighbours.len() as u64 * (2 + tree.factors(variable).len() as u64 / 4);
    meter.spend(work)?;
    let shared = shared_limits(finder, variable, &neighbours, budget)?;
    let batches: Vec<_> = neighbours.chunks(64).collect();
    let batches = parallel::map(&batches, work, |&batch| -> Result<_, Limit> {
        budget.check()?;
        let (mut all_limits, mut count) = (Vec::new(), 0);
        for (upper, lower) in batch {
            let limits = match shared.get(upper, lower) {
                Some(limits) => limits,
                None => finder.limits(upper, lower, budget)?,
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
                    place[next] = pair;
                    next += 1;
                });
            }
        },
    );
    if tree.problem().extent == Extent::Complex && variable == 2 {
        pairs.extend(pairs_on_cut_fibres(finder, budget)?);
    }
    Ok(pairs)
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
