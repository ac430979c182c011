//! The free cells of one decomposition of all space, and their adjacency.

use petgraph::graph::NodeIndex;
use rustc_hash::FxHashSet;

use crate::budget::{Budget, Limit};
use crate::cad::{Cad, CadError, Cell};
use crate::contact::FreeSpace;
use crate::cspace::{AxisKind, Offsets, Parity};
use crate::number::Rational;
use crate::roadmap::snapshot::{FreeCell, Roadmap};

/// The cells of the free space and of its closure, with their adjacency. Cells go by their numbers.
#[derive(Debug)]
pub(crate) struct CellComplex {
    pub cad: Cad,
    /// The cells of the free space, rising.
    pub free_cells: Vec<usize>,
    /// For each cell, those of one dimension less in its closure.
    faces: Vec<Vec<u32>>,
    /// For each cell, those that it is a face of.
    cofaces: Vec<Vec<u32>>,
}

impl CellComplex {
    pub fn new(free: &FreeSpace, budget: &Budget) -> Result<Self, Limit> {
        let cad = Cad::well_based(free.space().axes().len(), free.formula_in(Parity::default()), budget)?;
        let free_cells = cad.cells().filter(Cell::is_in_set).map(|cell| cell.number()).collect();
        let [mut faces, mut cofaces] = [0, 1].map(|_| vec![Vec::new(); cad.cells().len()]);
        for &(upper, lower) in cad.adjacent_pairs() {
            faces[upper as usize].push(lower);
            cofaces[lower as usize].push(upper);
        }
        Ok(Self { cad, free_cells, faces, cofaces })
    }

    pub fn cell(&self, number: usize) -> Cell<'_> {
        self.cad.cell(number).expect("the number is a cell's")
    }

    /// How many dimensions a cell lacks.
    pub fn codimension(&self, cell: usize) -> usize {
        self.cad.variables() - self.cell(cell).dimension()
    }

    /// The cell that holds a point, if the point is free.
    pub fn locate(&self, offsets: &Offsets, budget: &Budget) -> Result<Option<usize>, Limit> {
        match self.cad.locate(offsets, budget) {
            Ok(cell) => Ok(cell.filter(Cell::is_in_set).map(|cell| cell.number())),
            Err(CadError::Limit(limit)) => Err(limit),
            Err(other) => unreachable!("offsets fit the decomposition: {other}"),
        }
    }

    /// A point in the decomposition's own coordinates, which may be sheared, as offsets.
    pub fn offsets(&self, own: &[Rational]) -> Offsets {
        Offsets(self.cad.users_point(own))
    }

    /// The free cells in a cell's closure, itself included.
    pub(super) fn closure(&self, cell: usize) -> Vec<usize> {
        self.reach(cell, &self.faces)
    }

    /// The free cells whose closures hold a cell, itself included.
    pub(super) fn star(&self, cell: usize) -> Vec<usize> {
        self.reach(cell, &self.cofaces)
    }

    /// The chain from one free cell to another may run through cells that are not free.
    fn reach(&self, cell: usize, steps: &[Vec<u32>]) -> Vec<usize> {
        let (mut found, mut seen, mut next) = (vec![cell], FxHashSet::default(), 0);
        while let Some(&cell) = found.get(next) {
            found
                .extend(steps[cell].iter().filter(|&&other| seen.insert(other)).map(|&other| other as usize));
            next += 1;
        }
        found.retain(|&cell| self.cell(cell).is_in_set());
        found
    }

    /// A free cell's vertex in [`Self::roadmap`].
    pub fn vertex(&self, cell: usize) -> NodeIndex {
        NodeIndex::new(self.free_cells.partition_point(|&other| other < cell))
    }

    /// The free cells, each joined to those in its closure. All of space is their one tile.
    pub fn roadmap(&self, free: &FreeSpace, budget: &Budget) -> Result<Roadmap, Limit> {
        let range = |kind: &AxisKind| match kind {
            AxisKind::Length { origin, range, .. } => {
                (range.low + origin.to_f64(), range.high + origin.to_f64())
            }
            AxisKind::Angle { .. } => (f64::NEG_INFINITY, f64::INFINITY),
        };
        let (min, max): (Vec<f64>, Vec<f64>) =
            free.space().axes().iter().map(|axis| range(&axis.kind)).unzip();
        let mut graph = Roadmap::default();
        for cell in self.free_cells.iter().map(|&number| self.cell(number)) {
            graph.add_node(FreeCell {
                min: min.clone(),
                max: max.clone(),
                sample: free
                    .space()
                    .configuration(&Offsets(cell.sample(20, budget)?))
                    .iter()
                    .map(Rational::to_f64)
                    .collect(),
                fills_tile: false,
                component: cell.component().unwrap_or(0),
            });
        }
        for &upper in &self.free_cells {
            budget.check()?;
            for lower in self.closure(upper).into_iter().filter(|&lower| lower != upper) {
                let [a, b] = [upper, lower].map(|cell| self.vertex(cell));
                graph.add_edge(a, b, free.space().travel(&graph[a].sample, &graph[b].sample));
            }
        }
        Ok(graph)
    }
}
