//! Naming the limit of a section by the rational heights, or fences, that it ends between.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::algebraic::Point;
use crate::budget::{Budget, Limit};
use crate::cad::lifting::stack::Stack;
use crate::cad::lifting::tree::CellTree;
use crate::number::Rational;

/// For each section of a stack, how many sectors of the neighbouring stack lie below its limit:
/// 0 for the fibre's lower end, `j + 1` for section `j`, and one more for the upper end.
pub(crate) type Limits = SmallVec<[u32; 16]>;

/// For each of a factor's sections, how many of the rising `fences` lie below it over a point of
/// the stack's base. No section is on a fence there.
pub(super) fn fences_passed(
    tree: &CellTree,
    member: usize,
    stack: &Stack,
    point: &Point,
    fences: &[Rational],
    budget: &Budget,
) -> Result<Vec<usize>, Limit> {
    let (mut counts, mut passed) = (Vec::new(), 0);
    for (mut root, _) in stack.roots_over(point, &tree.factors(stack.variable)[member], budget)? {
        while passed < fences.len() && root.side_of(&fences[passed], point, budget)? == Ordering::Greater {
            passed += 1;
        }
        counts.push(passed);
    }
    Ok(counts)
}
