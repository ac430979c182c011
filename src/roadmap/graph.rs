//! The roadmap as a library user sees it: a `petgraph` graph of free cells.

use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::FxHashMap;

use super::atlas::Atlas;
use super::tiling::{Node, State, Tile, Tiling};
use crate::budget::{Budget, Limit};
use crate::number::{Interval, Rational};
use crate::space::{AxisKind, FreeSpace};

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

/// A roadmap, and which of its vertices each of the tiling's nodes is.
#[derive(Debug)]
pub(crate) struct Snapshot {
    pub graph: Roadmap,
    vertex_of: Vec<Option<NodeIndex>>,
    /// The tiling's revision that it shows.
    revision: u64,
}

impl Snapshot {
    pub fn shows(&self, tiling: &Tiling) -> bool {
        self.revision == tiling.revision
    }

    pub fn vertex(&self, node: Node) -> Option<NodeIndex> {
        self.vertex_of[node as usize]
    }
}

/// A snapshot being drawn up.
pub(super) struct Sketch<'a> {
    free: &'a FreeSpace,
    atlas: &'a Atlas,
    /// Each node's label, and the number given to each label so far.
    labels: &'a [Node],
    numbers: FxHashMap<Node, usize>,
    graph: Roadmap,
    vertex_of: Vec<Option<NodeIndex>>,
}

impl<'a> Sketch<'a> {
    pub fn new(free: &'a FreeSpace, atlas: &'a Atlas, labels: &'a [Node]) -> Self {
        let (numbers, graph) = Default::default();
        Self { free, atlas, labels, numbers, graph, vertex_of: vec![None; labels.len()] }
    }

    /// The configuration at a point of a chart, in floats.
    fn configuration_near(&self, chart: u32, point: impl Iterator<Item = f64>) -> Vec<f64> {
        let coordinate = |(axis, value): (usize, f64)| match &self.free.axes()[axis].kind {
            AxisKind::Length { origin, .. } => value + origin.to_f64(),
            AxisKind::Angle { .. } => self.atlas.degrees(chart as usize, axis, value),
        };
        point.enumerate().map(coordinate).collect()
    }

    /// Adds a cell of a tile. One with no witness is the whole tile.
    pub fn add_cell(&mut self, node: Node, chart: u32, region: &[Interval], witness: Option<&[Rational]>) {
        let next = self.numbers.len();
        let cell = FreeCell {
            min: self.configuration_near(chart, region.iter().map(|range| range.low)),
            max: self.configuration_near(chart, region.iter().map(|range| range.high)),
            sample: match witness {
                Some(point) => self.configuration_near(chart, point.iter().map(Rational::to_f64)),
                None => self.configuration_near(chart, region.iter().map(Interval::center)),
            },
            fills_tile: witness.is_none(),
            component: *self.numbers.entry(self.labels[node as usize]).or_insert(next),
        };
        self.vertex_of[node as usize] = Some(self.graph.add_node(cell));
    }

    /// Joins a cell to one beyond its tile's upper face along `axis`.
    pub fn add_portal(&mut self, nodes: [Node; 2], axis: usize) {
        let [Some(lower), Some(upper)] = nodes.map(|node| self.vertex_of[node as usize]) else {
            return;
        };
        let (graph, mut onward) = (&self.graph, self.graph[upper].sample.clone());
        // Across the seam where an endless angle starts again, the upper cell is a turn further on.
        if graph[upper].min[axis] < graph[lower].min[axis] {
            onward[axis] += 360.0;
        }
        let distance = self.free.space.travel(&graph[lower].sample, &onward);
        self.graph.add_edge(lower, upper, distance);
    }

    pub fn finish(self, revision: u64) -> Snapshot {
        Snapshot { graph: self.graph, vertex_of: self.vertex_of, revision }
    }
}

impl Tiling {
    /// A free point in each cell of a solved tile; none for any other tile.
    pub(super) fn witnesses(&self, tile: &Tile, budget: &Budget) -> Result<Vec<Vec<Rational>>, Limit> {
        let State::Solved(_, solution) = &tile.state else {
            return Ok(Vec::new());
        };
        budget.check()?;
        solution.witnesses(&tile.region.iter().map(Interval::center).collect::<Vec<_>>(), budget)
    }

    pub fn snapshot(&self, budget: &Budget) -> Result<Snapshot, Limit> {
        let labels = self.components();
        let mut sketch = Sketch::new(&self.free, &self.atlas, &labels);
        for tile in &self.tiles {
            if matches!(tile.state, State::Free) {
                sketch.add_cell(tile.first_node, tile.chart, &tile.region, None);
            }
            for (witness, node) in self.witnesses(tile, budget)?.iter().zip(tile.first_node..) {
                sketch.add_cell(node, tile.chart, &tile.region, Some(witness));
            }
        }
        for (nodes, link) in self.portals() {
            sketch.add_portal(nodes, self.links[link as usize].axis as usize);
        }
        Ok(sketch.finish(self.revision))
    }
}
