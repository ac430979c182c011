//! The decomposition inside a solved tile: getting into its open cells, and from one to another.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::budget::{Budget, Limit};
use crate::cad::{CellId, Decomposition, Partition, Problem};
use crate::cspace::ChartPoint;
use crate::formula::evaluate;
use crate::number::{BigInterval, Enclosure, Interval, Rational, Relation, Sign};

/// A point in a [`DecomposedBox`]'s own variables.
pub(super) struct DecompositionPoint(pub Vec<Rational>);

/// The decomposition of what sliding left. Variable `i` is `axes[i]`.
#[derive(Debug)]
pub(super) struct DecomposedBox {
    pub axes: Vec<usize>,
    pub decomposition: Decomposition,
    pub components: Partition,
}

impl DecomposedBox {
    pub fn project(&self, point: &ChartPoint) -> DecompositionPoint {
        DecompositionPoint(self.axes.iter().map(|&axis| point[axis].clone()).collect())
    }

    /// `point` with the decomposition's coordinates replaced.
    pub fn embed(&self, point: &ChartPoint, own: DecompositionPoint) -> ChartPoint {
        let mut point = point.clone();
        self.axes.iter().zip(own.0).for_each(|(&axis, value)| point[axis] = value);
        point
    }

    /// An open cell, and a point of it that a free point of the closed box reaches in a straight line.
    ///
    /// The free set is open in the box, so small steps inward stay free. Their directions are
    /// irregular, so one soon misses every wall.
    pub fn enter(&self, point: &ChartPoint, budget: &Budget) -> Result<(CellId, DecompositionPoint), Limit> {
        let Problem { region, polys, formula, .. } = self.decomposition.problem();
        let DecompositionPoint(point) = self.project(point);
        let (mut rng, mut depth) = (1_u64, 3_i64);
        loop {
            budget.check()?;
            let mut step = |(range, value): (&Interval, &Rational)| {
                rng = rng.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
                // In floats, no width is less than their underflow, and the step could leave the box.
                let size =
                    if range.is_bounded() { BigInterval::of_interval(range, 64).log2_width() - 2 } else { 0 };
                let step = Rational::dyadic((rng >> 56 | 257).into(), size - 9 - depth);
                let is_high = range.high.is_finite()
                    && (!range.low.is_finite() || *value > Rational::from_finite(range.center()));
                if is_high { value - step } else { value + step }
            };
            let moved: Vec<Rational> = region.iter().zip(&point).map(&mut step).collect();
            let is_free = |sign: &dyn Fn(usize) -> Option<Sign>| {
                let mut atom = |poly: u32, relation: Relation| Some(relation.holds_for(sign(poly as usize)?));
                formula.as_ref().is_none_or(|tokens| evaluate(tokens, &mut atom) == Some(true))
            };
            let stays_free = if depth < 36 {
                let span = span::<Interval>(&point, &moved, 0);
                is_free(&|poly| polys[poly].enclose(&span, 0).sign())
            } else {
                let bits = 2 * depth as u32 + 64;
                let span = span::<BigInterval>(&point, &moved, bits);
                is_free(&|poly| polys[poly].enclose(&span, bits).sign())
            };
            if stays_free
                && let Some(cell) = self.decomposition.locate(&moved, budget)?
                && self.decomposition.dimension(cell) == self.axes.len()
            {
                return Ok((cell, DecompositionPoint(moved)));
            }
            depth += 2 + depth / 3;
        }
    }

    /// The fewest free walls between two cells of a component, each with the cell beyond it.
    pub fn crossings(&self, first: CellId, last: CellId) -> Vec<(CellId, CellId)> {
        let mut neighbours: FxHashMap<u32, SmallVec<[u32; 4]>> = FxHashMap::default();
        for &(cell, wall) in
            self.decomposition.adjacent().iter().filter(|(_, wall)| self.decomposition.holds(*wall as usize))
        {
            neighbours.entry(cell).or_default().push(wall);
            neighbours.entry(wall).or_default().push(cell);
        }
        let (mut toward_last, mut queue) = (FxHashMap::default(), VecDeque::from([last.index]));
        while let Some(cell) = queue.pop_front().filter(|&cell| cell != first.index) {
            for &next in neighbours.get(&cell).into_iter().flatten() {
                toward_last.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    cell
                });
            }
        }
        let chain =
            std::iter::successors(Some(first.index), |cell| (*cell != last.index).then(|| toward_last[cell]));
        let chain: Vec<CellId> = chain.skip(1).map(|index| CellId { index, ..first }).collect();
        chain.chunks(2).map(|pair| (pair[0], pair[1])).collect()
    }
}

/// The smallest box around two points.
fn span<E: Enclosure>(a: &[Rational], b: &[Rational], bits: u32) -> Vec<E> {
    a.iter().zip(b).map(|(a, b)| E::of_rational(a, bits).hull(&E::of_rational(b, bits))).collect()
}
