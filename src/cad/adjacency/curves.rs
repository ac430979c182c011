//! Which curves end at a point, found without any global adjacency.

use super::boxes::{Sides, sides_passed};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::Stack;
use crate::cad::lifting::tree::CellTree;

/// The curves that end at a `limit` of a stack over a point, given those that end at that point.
pub(crate) fn curves_into(
    tree: &CellTree,
    lower: &Stack,
    limit: usize,
    below: &[u32],
    budget: &Budget,
) -> Result<Vec<u32>, Limit> {
    let sectors: Vec<usize> = (limit.saturating_sub(1)..=limit.min(lower.section_count)).collect();
    let mut curves: Vec<u32> = sectors.iter().map(|&sector| lower.first + 2 * sector as u32).collect();
    // A section can end at a point only if its factor vanishes there.
    let is_infinite = sectors.len() == 1;
    let may_end = |member: usize| is_infinite || lower.sign(member, 2 * limit - 1).is_zero();
    let level = lower.variable as u32;
    for upper in below.iter().filter_map(|&index| tree.stack_above(CellId { level, index })) {
        let members = (0..upper.profiles.len()).filter(|&m| !upper.crossings_of(m).is_empty() && may_end(m));
        let all: Vec<Sides> = members.map(|member| Sides { member, sectors: sectors.clone() }).collect();
        for (sides, passed) in all.iter().zip(sides_passed(tree, upper, lower, &all, budget)?) {
            let crossings = upper.crossings_of(sides.member).iter().zip(passed);
            let ending = crossings.filter(|&(_, passed)| passed == usize::from(limit > 0));
            curves.extend(ending.map(|(crossing, _)| upper.first + 2 * crossing.section + 1));
        }
    }
    curves.sort_unstable();
    curves.dedup();
    Ok(curves)
}
