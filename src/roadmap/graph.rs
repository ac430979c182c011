//! The roadmap as a library user sees it: a `petgraph` graph of free cells.

use petgraph::graph::{NodeIndex, UnGraph};

use super::tiling::{Node, State, Tile, Tiling};
use crate::budget::{Budget, Limit};
use crate::number::Interval;
use crate::space::AxisKind;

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

impl Tiling {
    /// The configuration at a point of a tile's chart, in floats.
    pub(super) fn configuration_near(&self, tile: &Tile, point: impl Iterator<Item = f64>) -> Vec<f64> {
        let coordinate = |(axis, value): (usize, f64)| match &self.free.axes()[axis].kind {
            AxisKind::Length { origin, .. } => value + origin.to_f64(),
            AxisKind::Angle { .. } => self.atlas.degrees(tile.chart as usize, axis, value),
        };
        point.enumerate().map(coordinate).collect()
    }

    /// A free point in each cell of a settled tile.
    fn samples(&self, tile: &Tile, budget: &Budget) -> Result<Vec<Vec<f64>>, Limit> {
        let middle: Vec<f64> = tile.region.iter().map(Interval::center).collect();
        Ok(match &tile.state {
            State::Free => vec![middle],
            State::Solved(_, solution) => {
                let witnesses = solution.witnesses(&middle, budget)?;
                witnesses.iter().map(|point| point.iter().map(|x| x.to_f64()).collect()).collect()
            }
            _ => Vec::new(),
        })
    }

    pub fn snapshot(&self, budget: &Budget) -> Result<Snapshot, Limit> {
        let (mut graph, mut vertex_of) = (Roadmap::default(), vec![None; self.tile_of.len()]);
        let (labels, mut numbers) = (self.components(), rustc_hash::FxHashMap::default());
        for tile in &self.tiles {
            for (sample, node) in self.samples(tile, budget)?.into_iter().zip(tile.first_node as usize..) {
                let next = numbers.len();
                vertex_of[node] = Some(graph.add_node(FreeCell {
                    min: self.configuration_near(tile, tile.region.iter().map(|range| range.low)),
                    max: self.configuration_near(tile, tile.region.iter().map(|range| range.high)),
                    sample: self.configuration_near(tile, sample.into_iter()),
                    fills_tile: matches!(tile.state, State::Free),
                    component: *numbers.entry(labels[node]).or_insert(next),
                }));
            }
        }
        for (nodes, link) in self.portals() {
            let [Some(lower), Some(upper)] = nodes.map(|node| vertex_of[node as usize]) else {
                continue;
            };
            let (axis, mut onward) = (self.links[link as usize].axis as usize, graph[upper].sample.clone());
            // Across the seam where an endless angle starts again, the upper cell is a turn further on.
            if graph[upper].min[axis] < graph[lower].min[axis] {
                onward[axis] += 360.0;
            }
            graph.add_edge(lower, upper, self.free.space.travel(&graph[lower].sample, &onward));
        }
        Ok(Snapshot { graph, vertex_of, revision: self.revision })
    }
}
