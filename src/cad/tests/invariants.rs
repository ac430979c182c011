//! The invariant checker.

use std::cmp::Ordering;

use crate::budget::Budget;
use crate::cad::stack::Stack;
use crate::cad::{CellId, Decomposition, Extent};
use crate::number::{Rational, Sign};

impl Decomposition {
    /// Panics unless stacks are ordered, signs are right at the samples, the cells add up to the
    /// whole region, and the boundary of each cell is a cycle modulo 2.
    pub(crate) fn check(&self) {
        for (level, cells) in self.levels.iter().enumerate().skip(1) {
            for stack in &cells.stacks {
                self.check_order(stack);
                self.check_signs(stack);
            }
            self.check_alternating_sum(level);
            if self.problem.extent == Extent::Complex && level <= self.problem.free_variables {
                self.check_boundaries(level);
            }
        }
        if self.problem.extent != Extent::Cells {
            self.check_pairs();
        }
    }

    fn check_order(&self, stack: &Stack) {
        let budget = Budget::default();
        let samples = self.samples(stack, &budget).unwrap();
        assert_eq!(samples.roots.len(), stack.section_count);
        let sectors: Vec<Rational> =
            (0..=stack.section_count).map(|sector| samples.in_sector(sector)).collect();
        assert!(Rational::from_f64(stack.range.low).is_none_or(|low| low < sectors[0]));
        assert!(Rational::from_f64(stack.range.high).is_none_or(|high| high > sectors[stack.section_count]));
        for (root, around) in samples.roots.iter().zip(sectors.windows(2)) {
            let sides =
                [0, 1].map(|i| root.clone().compare_with(&around[i], &samples.point, &budget).unwrap());
            assert_eq!(sides, [Ordering::Greater, Ordering::Less], "{:?}", self.problem);
        }
    }

    /// Lifting infers signs from multiplicities and from the projection. Here they are evaluated.
    fn check_signs(&self, stack: &Stack) {
        let (budget, level) = (Budget::default(), stack.variable as u32 + 1);
        let table = self.stack_signs(stack);
        for position in 0..stack.len() {
            let cell = CellId { level, index: stack.first + position as u32 };
            let sample = self.sample(cell, &budget).unwrap();
            for (member, factor) in self.projection.factors[stack.variable].iter().enumerate() {
                let sign = sample.sign(&factor.poly.poly, &budget).unwrap();
                assert_eq!(stack.sign(member, position), sign, "{cell:?} of {:?}", self.problem);
            }
            for (number, (poly, sign)) in self.problem.polys.iter().zip(self.signs(cell)).enumerate() {
                assert_eq!(table[number * stack.len() + position], sign);
                if poly.main_variable() == Some(stack.variable) {
                    assert_eq!(sign, sample.sign(poly, &budget).ok(), "{cell:?} of {:?}", self.problem);
                }
            }
        }
    }

    /// The Euler characteristic with compact support of an open box. A cylinder that was not lifted
    /// counts as one cell.
    fn check_alternating_sum(&self, level: usize) {
        let mut sum = 0;
        for (lower, cells) in self.levels[..=level].iter().enumerate() {
            for (index, &dimension) in (0..).zip(&cells.dimensions) {
                if lower == level || self.stack_above(CellId { level: lower as u32, index }).is_none() {
                    sum += (-1_i64).pow((usize::from(dimension) + level - lower) as u32);
                }
            }
        }
        assert_eq!(sum, (-1_i64).pow(level as u32), "{:?}", self.problem);
    }

    /// The boundary of a boundary is empty modulo 2. With infinity as one more point, that holds for
    /// unbounded cells too.
    fn check_boundaries(&self, level: usize) {
        let cells = &self.levels[level];
        let mut boundaries = vec![Vec::new(); cells.dimensions.len()];
        cells.adjacent.iter().for_each(|&(upper, lower)| boundaries[upper as usize].push(lower));
        for (cell, boundary) in boundaries.iter().enumerate() {
            assert!(cells.dimensions[cell] != 1 || boundary.len() <= 2);
            let mut twice: Vec<u32> =
                boundary.iter().flat_map(|&lower| boundaries[lower as usize].clone()).collect();
            twice.sort_unstable();
            let is_cycle = twice.chunk_by(|a, b| a == b).all(|same| same.len() % 2 == 0);
            assert!(is_cycle, "cell {cell} of level {level} of {:?}", self.problem);
        }
    }

    /// Pairs are distinct and one dimension apart, signs are continuous, and each wall has two sides.
    fn check_pairs(&self) {
        let mut pairs = self.adjacent().to_vec();
        pairs.sort_unstable();
        assert!(pairs.windows(2).all(|two| two[0] != two[1]), "{:?}", self.problem);
        let signs: Vec<_> = (0..self.cell_count()).map(|cell| self.signs(self.top_cell(cell))).collect();
        let (dimensions, mut sides) = (&self.top().dimensions, vec![0; self.cell_count()]);
        for (upper, lower) in pairs.into_iter().map(|(upper, lower)| (upper as usize, lower as usize)) {
            assert_eq!(dimensions[upper], dimensions[lower] + 1);
            let mut both = signs[upper].iter().zip(&signs[lower]);
            assert!(
                both.all(|(inside, edge)| inside == edge || *edge == Some(Sign::Zero)),
                "{:?}",
                self.problem
            );
            sides[lower] += 1;
        }
        let is_wall = |cell: &usize| usize::from(dimensions[*cell]) + 1 == self.problem.free_variables;
        for wall in (0..self.cell_count()).filter(is_wall) {
            assert!(
                sides[wall] == 2 || (sides[wall] < 2 && self.problem.formula.is_some()),
                "{:?}",
                self.problem
            );
        }
    }
}
