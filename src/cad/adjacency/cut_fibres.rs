//! Fibres of 3-space on which a factor f(x, y, z) vanishes (McCallum and Collins 2002, section 3).
//!
//! They stand over isolated points of the plane. Towards such a point a section of f over a curve
//! has one limit, and the fibre is cut there. The plane is also cut until the sections of f over
//! its regions are monotone in y; the limits of such a section then fill exactly the stretch
//! between its limits along the region's two sides, so its closure is a union of cells.

use rustc_hash::FxHashMap;

use super::limits::LimitFinder;
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::Stack;

/// The sections over regions of the plane, paired with the stretches of cut fibres they end on.
pub(super) fn pairs_on_cut_fibres(finder: LimitFinder, budget: &Budget) -> Result<Vec<(u32, u32)>, Limit> {
    let tree = finder.tree();
    let above = |index: u32| tree.stack_above(CellId { level: 2, index });
    let is_cut = |stack: &&Stack| stack.has_nullified();
    if !tree.level(3).stacks.iter().any(|stack| is_cut(&stack)) {
        return Ok(Vec::new());
    }
    let mut fibres_at_ends: FxHashMap<u32, Vec<&Stack>> = FxHashMap::default();
    for &(side, end) in &tree.level(2).adjacent {
        fibres_at_ends.entry(side).or_default().extend(above(end).filter(is_cut));
    }
    let (mut first_side, mut pairs) = (FxHashMap::default(), Vec::new());
    for &(region, side) in &tree.level(2).adjacent {
        let Some((sheets, edge)) = above(region).zip(above(side)) else {
            continue;
        };
        for fibre in fibres_at_ends.get(&side).into_iter().flatten() {
            let top = fibre.section_count as u32 + 1;
            let onward = [&[0], &finder.limits(edge, fibre, budget)?[..], &[top]].concat();
            let mut limits = finder.limits(sheets, edge, budget)?;
            limits.iter_mut().for_each(|limit| *limit = onward[*limit as usize]);
            let Some(others) = first_side.insert((region, fibre.base), limits.clone()) else {
                continue;
            };
            for (section, (a, b)) in (0..).zip(limits.into_iter().zip(others)) {
                let cell = sheets.first + 2 * section + 1;
                pairs.extend((a.min(b)..a.max(b)).map(|sector| (cell, fibre.first + 2 * sector)));
            }
        }
    }
    Ok(pairs)
}
