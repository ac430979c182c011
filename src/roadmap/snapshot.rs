//! The roadmap as a library user sees it: a `petgraph` graph of free cells.

use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::FxHashMap;

use super::tiles::{KdTree, NodeId, State, TileId, TileTree};
use crate::budget::{Budget, Limit};
use crate::cspace::{Atlas, AxisKind, ChartPoint, ConfigurationSpace};
use crate::number::{Interval, Rational};

/// Free cells, with an edge wherever two are known to meet. An edge's weight is about the distance
/// that bodies travel between the two cells' samples.
pub type Roadmap = UnGraph<FreeCell, f64>;

/// A connected set of free configurations: one component of the free part of a tile.
///
/// Coordinates are rounded to floats. Angles that turn for ever lie between -90 and 270.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FreeCell {
    /// The tile's lowest corner, which may be infinite.
    pub min: Vec<f64>,
    /// The tile's highest corner, which may be infinite.
    pub max: Vec<f64>,
    /// A configuration in the cell.
    pub sample: Vec<f64>,
    /// Whether the cell is the whole tile.
    pub fills_tile: bool,
    /// Cells share this number when edges join them. In a complete roadmap it names the connected
    /// component of the free space.
    pub component: usize,
}

/// A roadmap's graph at one time, and which of its vertices each node is.
#[derive(Debug)]
pub(crate) struct Snapshot {
    graph: Roadmap,
    vertex_of: Vec<Option<NodeIndex>>,
}

impl Snapshot {
    pub(super) fn of_tree(tree: &TileTree, budget: &Budget) -> Result<Self, Limit> {
        let labels = tree.components();
        let mut builder = SnapshotBuilder::new(tree.free().space(), tree.atlas(), tree.boxes(), &labels);
        for tile in tree.tile_ids() {
            let first = tree.tile(tile).first_node();
            if matches!(tree.tile(tile).state(), State::Free) {
                builder.add_cell(first, tile, None);
            }
            for (witness, cell) in tree.witnesses(tile, budget)?.iter().zip(0..) {
                builder.add_cell(first.of_cell(cell), tile, Some(witness));
            }
        }
        for (nodes, face) in tree.portals() {
            builder.add_portal(nodes, face.axis as usize);
        }
        Ok(builder.finish())
    }

    pub fn graph(&self) -> &Roadmap {
        &self.graph
    }

    pub(super) fn vertex(&self, node: NodeId) -> Option<NodeIndex> {
        self.vertex_of[node.index()]
    }
}

pub(super) struct SnapshotBuilder<'a> {
    space: &'a ConfigurationSpace,
    atlas: &'a Atlas,
    boxes: &'a KdTree,
    /// Each node's label, and the number given to each label so far.
    labels: &'a [u32],
    numbers: FxHashMap<u32, usize>,
    graph: Roadmap,
    vertex_of: Vec<Option<NodeIndex>>,
}

impl<'a> SnapshotBuilder<'a> {
    pub fn new(
        space: &'a ConfigurationSpace,
        atlas: &'a Atlas,
        boxes: &'a KdTree,
        labels: &'a [u32],
    ) -> Self {
        let vertex_of = vec![None; labels.len()];
        Self {
            space,
            atlas,
            boxes,
            labels,
            numbers: FxHashMap::default(),
            graph: Roadmap::default(),
            vertex_of,
        }
    }

    /// The configuration at a point of a chart, in floats.
    fn configuration_near(&self, chart: usize, point: impl Iterator<Item = f64>) -> Vec<f64> {
        let coordinate = |(axis, value): (usize, f64)| match &self.space.axes()[axis].kind {
            AxisKind::Length { origin, .. } => value + origin.to_f64(),
            AxisKind::Angle { .. } => self.atlas.degrees(chart, axis, value),
        };
        point.enumerate().map(coordinate).collect()
    }

    /// Adds a cell of a tile. One with no witness is the whole tile.
    pub fn add_cell(&mut self, node: NodeId, tile: TileId, witness: Option<&ChartPoint>) {
        let (chart, ranges) = (self.boxes.chart(tile), self.boxes.ranges(tile));
        let next = self.numbers.len();
        let cell = FreeCell {
            min: self.configuration_near(chart, ranges.iter().map(|range| range.low)),
            max: self.configuration_near(chart, ranges.iter().map(|range| range.high)),
            sample: match witness {
                Some(point) => self.configuration_near(chart, point.iter().map(Rational::to_f64)),
                None => self.configuration_near(chart, ranges.iter().map(Interval::center)),
            },
            fills_tile: witness.is_none(),
            component: *self.numbers.entry(self.labels[node.index()]).or_insert(next),
        };
        self.vertex_of[node.index()] = Some(self.graph.add_node(cell));
    }

    /// Joins a cell to one beyond its tile's upper face along `axis`.
    pub fn add_portal(&mut self, nodes: [NodeId; 2], axis: usize) {
        let [Some(lower), Some(upper)] = nodes.map(|node| self.vertex_of[node.index()]) else {
            return;
        };
        let (graph, mut onward) = (&self.graph, self.graph[upper].sample.clone());
        // Across the seam where an endless angle starts again, the upper cell is a turn further on.
        if graph[upper].min[axis] < graph[lower].min[axis] {
            onward[axis] += 360.0;
        }
        let distance = self.space.travel(&graph[lower].sample, &onward);
        self.graph.add_edge(lower, upper, distance);
    }

    pub fn finish(self) -> Snapshot {
        Snapshot { graph: self.graph, vertex_of: self.vertex_of }
    }
}
