//! A k-d tree of closed boxes for each chart. Built and saved roadmaps both keep their boxes in one.

use super::ids::TileId;
use crate::cspace::{ChartPoint, IntervalBox};
use crate::number::{Enclosure, Interval, Rational};

/// The plane on which one coordinate has a given value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    pub axis: usize,
    pub at: f64,
}

impl Cut {
    /// The closed parts of a box below and above the plane.
    pub fn halves(self, ranges: &[Interval]) -> [IntervalBox; 2] {
        let [mut lower, mut upper] = [IntervalBox::from_slice(ranges), IntervalBox::from_slice(ranges)];
        lower[self.axis].high = self.at;
        upper[self.axis].low = self.at;
        [lower, upper]
    }
}

/// Invariant: the two halves of a split box cover it, and meet in a plane strictly inside it.
pub(crate) struct KdTree {
    dimension: usize,
    /// For each chart, once it has been added.
    roots: Vec<Option<TileId>>,
    nodes: Vec<Node>,
    /// The box of each tile in turn.
    ranges: Vec<Interval>,
}

#[derive(Clone, Copy)]
struct Node {
    chart: u32,
    parent: Option<TileId>,
    /// The axis that it is split along, and its lower half. The upper half is the next tile.
    split: Option<(u8, TileId)>,
}

impl KdTree {
    pub fn new(dimension: usize, charts: usize) -> Self {
        Self { dimension, roots: vec![None; charts], nodes: Vec::new(), ranges: Vec::new() }
    }

    /// `None` if the chart has a root already.
    pub fn add_root(&mut self, chart: usize, ranges: &[Interval]) -> Option<TileId> {
        if self.roots[chart].is_some() {
            return None;
        }
        self.roots[chart] = Some(self.push(chart as u32, None, ranges));
        self.roots[chart]
    }

    fn push(&mut self, chart: u32, parent: Option<TileId>, ranges: &[Interval]) -> TileId {
        self.nodes.push(Node { chart, parent, split: None });
        self.ranges.extend_from_slice(ranges);
        TileId::new(self.nodes.len() - 1)
    }

    /// Splits a leaf by a plane strictly inside it, and gives the lower and the upper half.
    pub fn split(&mut self, leaf: TileId, cut: Cut) -> [TileId; 2] {
        let chart = self.nodes[leaf.index()].chart;
        let halves = cut.halves(self.ranges(leaf)).map(|half| self.push(chart, Some(leaf), &half));
        self.nodes[leaf.index()].split = Some((cut.axis as u8, halves[0]));
        halves
    }

    /// Makes a tile a leaf again, and gives its halves if it had any. Their numbers are not reused.
    pub fn unsplit(&mut self, tile: TileId) -> Option<[TileId; 2]> {
        let (_, halves) = self.children(tile)?;
        self.nodes[tile.index()].split = None;
        Some(halves)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn root(&self, chart: usize) -> TileId {
        self.roots[chart].expect("every chart has been added")
    }

    #[inline]
    pub fn ranges(&self, tile: TileId) -> &[Interval] {
        &self.ranges[tile.index() * self.dimension..][..self.dimension]
    }

    #[inline]
    pub fn chart(&self, tile: TileId) -> usize {
        self.nodes[tile.index()].chart as usize
    }

    /// Where a tile is split, and its lower and upper half; `None` for a leaf.
    #[inline]
    pub fn children(&self, tile: TileId) -> Option<(Cut, [TileId; 2])> {
        let (axis, lower) = self.nodes[tile.index()].split?;
        let axis = usize::from(axis);
        Some((Cut { axis, at: self.ranges(lower)[axis].high }, [lower, TileId(lower.0 + 1)]))
    }

    /// A tile, its parent, and so on to the root.
    pub fn lineage(&self, tile: TileId) -> impl Iterator<Item = TileId> {
        std::iter::successors(Some(tile), |tile| self.nodes[tile.index()].parent)
    }

    /// The leaf that holds a point of a chart's box. A point on a cut goes to the lower half.
    pub fn leaf_at(&self, chart: usize, point: &ChartPoint) -> TileId {
        let near: IntervalBox = point.iter().map(|x| Interval::of_rational(x, 0)).collect();
        let mut tile = self.root(chart);
        while let Some((Cut { axis, at }, halves)) = self.children(tile) {
            let is_above =
                near[axis].low > at || (near[axis].high > at && point[axis] > Rational::from_finite(at));
            tile = halves[usize::from(is_above)];
        }
        tile
    }

    /// The roots by chart, and then the halves of each split tile in its turn.
    pub fn breadth_first(&self) -> Vec<TileId> {
        let mut order: Vec<TileId> = (0..self.roots.len()).map(|chart| self.root(chart)).collect();
        let mut next = 0;
        while let Some(&tile) = order.get(next) {
            if let Some((_, halves)) = self.children(tile) {
                order.extend(halves);
            }
            next += 1;
        }
        order
    }
}
