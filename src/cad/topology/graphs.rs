//! Kozen and Yap's two graphs (1985, section 4), each with the whole closure relation.

use petgraph::graph::{DiGraph, NodeIndex};

use super::facets::Facets;
use crate::budget::{Budget, Limit};
use crate::cad::api::Cad;
use crate::cad::cell::Cell;
use crate::cad::error::CadError;
use crate::number::Sign;

/// A maximal connected set on which each polynomial has one sign.
#[derive(Clone, Debug)]
pub struct Cluster<'a> {
    /// Never empty.
    cells: Vec<Cell<'a>>,
}

impl<'a> Cluster<'a> {
    /// Its cells, in the order of their indices.
    pub fn cells(&self) -> &[Cell<'a>] {
        &self.cells
    }

    /// The highest dimension among its cells.
    pub fn dimension(&self) -> usize {
        self.cells.iter().map(Cell::dimension).max().unwrap_or(0)
    }

    /// The sign of each of [`Cad::polynomials`].
    pub fn signs(&self) -> Vec<Sign> {
        self.cells[0].signs()
    }
}

impl Cad {
    /// The cell complex with its whole closure relation (Kozen and Yap's problem P1): node `i` is
    /// cell `i`, and an edge leads to every other cell in its closure. [`Cad::cell_graph`] holds
    /// the same information in far fewer edges.
    ///
    /// # Errors
    /// [`CadError::NoAdjacency`] or [`CadError::Limit`].
    pub fn closure_graph(&self, budget: &Budget) -> Result<DiGraph<Cell<'_>, ()>, CadError> {
        self.require_adjacency()?;
        Ok(graph(self.cells(), self.touching_classes(|cell| cell.number(), budget)?))
    }

    /// The quotient of the cell complex by its clusters (Kozen and Yap's problem P2). Node `i` holds
    /// the cells whose [`Cell::component`] is `i`, and an edge leads to every other cluster that
    /// meets its closure.
    ///
    /// ```
    /// use pianomover::{Budget, Cad, CadOptions, Poly};
    ///
    /// let budget = Budget::default();
    /// let circle = Poly::parse("x^2 + y^2 - 1", &["x", "y"])?;
    /// let cad = Cad::of_polynomials(2, &[circle], &CadOptions::default(), &budget)?;
    /// let graph = cad.cluster_graph(&budget)?;
    /// assert_eq!((graph.node_count(), graph.edge_count()), (3, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`CadError::NotOfPolynomials`], [`CadError::NoAdjacency`] or [`CadError::Limit`].
    pub fn cluster_graph(&self, budget: &Budget) -> Result<DiGraph<Cluster<'_>, ()>, CadError> {
        if self.is_of_formula() {
            return Err(CadError::NotOfPolynomials);
        }
        let count = self.component_count().ok_or(CadError::NoAdjacency)?;
        let cluster_of = |cell: Cell<'_>| cell.component().expect("polynomials put each cell in a cluster");
        let mut clusters = vec![Cluster { cells: Vec::new() }; count];
        self.cells().for_each(|cell| clusters[cluster_of(cell)].cells.push(cell));
        Ok(graph(clusters, self.touching_classes(cluster_of, budget)?))
    }

    /// The pairs of distinct classes of which the second meets the first's closure, in order.
    fn touching_classes(
        &self,
        class_of: impl Fn(Cell<'_>) -> usize,
        budget: &Budget,
    ) -> Result<Vec<(u32, u32)>, Limit> {
        let facets = Facets::new(&self.inner);
        let (mut in_closure, mut pairs) = (vec![Vec::new(); self.inner.cell_count()], Vec::new());
        for dimension in 0..=self.variables() {
            for cell in self.cells().filter(|cell| cell.dimension() == dimension) {
                let own = class_of(cell) as u32;
                let below = facets.of(cell).iter().flat_map(|&facet| &in_closure[facet as usize]);
                let mut classes: Vec<u32> = below.copied().chain([own]).collect();
                classes.sort_unstable();
                classes.dedup();
                pairs.extend(classes.iter().filter(|&&class| class != own).map(|&class| (own, class)));
                in_closure[cell.number()] = classes;
                // Four edges take about the memory of one cell.
                budget.grow(0, pairs.len() as u64 / 4)?;
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        Ok(pairs)
    }
}

fn graph<N>(nodes: impl IntoIterator<Item = N>, edges: Vec<(u32, u32)>) -> DiGraph<N, ()> {
    let mut graph = DiGraph::with_capacity(0, edges.len());
    for node in nodes {
        graph.add_node(node);
    }
    for (from, to) in edges {
        graph.add_edge(NodeIndex::from(from), NodeIndex::from(to), ());
    }
    graph
}
