//! The invariant checker.

use std::cmp::Ordering;

use crate::budget::Budget;
use crate::cad::lifting::signs::{cell_signs, stack_signs};
use crate::cad::lifting::stack::Stack;
use crate::cad::lifting::tree::CellTree;
use crate::cad::{CellId, Extent};
use crate::number::{Rational, Sign};

/// Panics unless stacks are ordered, signs are right at the samples, the cells add up to the
/// whole region, and the boundary of each cell is a cycle modulo 2.
pub(crate) fn check(tree: &CellTree) {
    for (level, cells) in tree.levels().iter().enumerate().skip(1) {
        for stack in &cells.stacks {
            check_order(tree, stack);
            check_signs(tree, stack);
        }
        check_alternating_sum(tree, level);
        if tree.problem().extent == Extent::Complex && level <= tree.problem().free_variables {
            check_boundaries(tree, level);
        }
    }
    if tree.problem().extent != Extent::Cells {
        check_pairs(tree);
    }
}

fn check_order(tree: &CellTree, stack: &Stack) {
    let budget = Budget::default();
    let samples = tree.samples(stack, &budget).unwrap();
    assert_eq!(samples.roots.len(), stack.section_count);
    let sectors: Vec<Rational> = (0..=stack.section_count).map(|sector| samples.in_sector(sector)).collect();
    assert!(Rational::from_f64(stack.range.low).is_none_or(|low| low < sectors[0]));
    assert!(Rational::from_f64(stack.range.high).is_none_or(|high| high > sectors[stack.section_count]));
    for (root, around) in samples.roots.iter().zip(sectors.windows(2)) {
        let sides = [0, 1].map(|i| samples.point.compare(&mut root.clone(), &around[i], &budget).unwrap());
        assert_eq!(sides, [Ordering::Greater, Ordering::Less], "{:?}", tree.problem());
    }
}

/// Lifting infers signs from multiplicities and from the projection. Here they are evaluated.
fn check_signs(tree: &CellTree, stack: &Stack) {
    let (budget, level) = (Budget::default(), stack.variable as u32 + 1);
    let table = stack_signs(tree, stack);
    for position in 0..stack.len() {
        let cell = CellId { level, index: stack.first + position as u32 };
        let sample = tree.sample(cell, &budget).unwrap();
        for (member, factor) in tree.factors(stack.variable).iter().enumerate() {
            let sign = sample.sign(&factor.poly.poly, &budget).unwrap();
            assert_eq!(stack.sign(member, position), sign, "{cell:?} of {:?}", tree.problem());
        }
        for (number, (poly, sign)) in tree.problem().polys.iter().zip(cell_signs(tree, cell)).enumerate() {
            assert_eq!(table[number * stack.len() + position], sign);
            if poly.main_variable() == Some(stack.variable) {
                assert_eq!(sign, sample.sign(poly, &budget).ok(), "{cell:?} of {:?}", tree.problem());
            }
        }
    }
}

/// The Euler characteristic with compact support of an open box. A cylinder that was not lifted
/// counts as one cell.
fn check_alternating_sum(tree: &CellTree, level: usize) {
    let mut sum = 0;
    for (lower, cells) in tree.levels()[..=level].iter().enumerate() {
        for (index, &dimension) in (0..).zip(&cells.dimensions) {
            if lower == level || tree.stack_above(CellId { level: lower as u32, index }).is_none() {
                sum += (-1_i64).pow((usize::from(dimension) + level - lower) as u32);
            }
        }
    }
    assert_eq!(sum, (-1_i64).pow(level as u32), "{:?}", tree.problem());
}

/// The boundary of a boundary is empty modulo 2. With infinity as one more point, that holds for
/// unbounded cells too.
fn check_boundaries(tree: &CellTree, level: usize) {
    let cells = tree.level(level);
    let mut boundaries = vec![Vec::new(); cells.dimensions.len()];
    cells.adjacent.iter().for_each(|&(upper, lower)| boundaries[upper as usize].push(lower));
    for (cell, boundary) in boundaries.iter().enumerate() {
        assert!(cells.dimensions[cell] != 1 || boundary.len() <= 2);
        let mut twice: Vec<u32> =
            boundary.iter().flat_map(|&lower| boundaries[lower as usize].clone()).collect();
        twice.sort_unstable();
        let is_cycle = twice.chunk_by(|a, b| a == b).all(|same| same.len() % 2 == 0);
        assert!(is_cycle, "cell {cell} of level {level} of {:?}", tree.problem());
    }
}

/// Pairs are distinct and one dimension apart, signs are continuous, and each wall has two sides.
fn check_pairs(tree: &CellTree) {
    let mut pairs = tree.top().adjacent.to_vec();
    pairs.sort_unstable();
    assert!(pairs.windows(2).all(|two| two[0] != two[1]), "{:?}", tree.problem());
    let signs: Vec<_> = (0..tree.cell_count()).map(|cell| cell_signs(tree, tree.top_cell(cell))).collect();
    let (dimensions, mut sides) = (&tree.top().dimensions, vec![0; tree.cell_count()]);
    for (upper, lower) in pairs.into_iter().map(|(upper, lower)| (upper as usize, lower as usize)) {
        assert_eq!(dimensions[upper], dimensions[lower] + 1);
        let mut both = signs[upper].iter().zip(&signs[lower]);
        assert!(
            both.all(|(inside, edge)| inside == edge || *edge == Some(Sign::Zero)),
            "{:?}",
            tree.problem()
        );
        sides[lower] += 1;
    }
    let is_wall = |cell: &usize| usize::from(dimensions[*cell]) + 1 == tree.problem().free_variables;
    for wall in (0..tree.cell_count()).filter(is_wall) {
        assert!(sides[wall] == 2 || (sides[wall] < 2 && tree.has_set()), "{:?}", tree.problem());
    }
}
