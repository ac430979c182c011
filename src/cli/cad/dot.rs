//! The decomposition's graphs for Graphviz. Labels hold numbers and signs, and none of the user's text.

use petgraph::dot::{Config, Dot};
use petgraph::graph::DiGraph;
use pianomover::{Budget, Cad, CadError, Cell, CellSet};

use super::args::Graph;
use super::cells::signs_text;

pub fn text(cad: &Cad, set: &CellSet, graph: Graph, budget: &Budget) -> Result<String, CadError> {
    let attributes = match graph {
        Graph::Cells => of_cells(&cad.cell_graph()?, set)?,
        Graph::Closure => of_cells(&cad.closure_graph(budget)?, set)?,
        Graph::Clusters => cad.cluster_graph(budget)?.map(
            |node, cluster| {
                let name = format!("cluster {}\\ncells: {}", node.index(), cluster.cells().len());
                label(&name, cluster.dimension(), cluster.cells()[0])
            },
            |_, ()| (),
        ),
    };
    let config = [Config::NodeNoLabel, Config::EdgeNoLabel];
    Ok(format!(
        "{:?}",
        Dot::with_attr_getters(&attributes, &config, &|_, _| String::new(), &|_, (_, node)| node.clone())
    ))
}

/// Keeps the closure of the set, since its cells may join those of the set. They are dashed.
fn of_cells(graph: &DiGraph<Cell, ()>, set: &CellSet) -> Result<DiGraph<String, ()>, CadError> {
    let closure = set.closure()?;
    let attributes = |cell: Cell| {
        let style = if set.contains(cell) { "" } else { " style=dashed" };
        label(&cell.to_string(), cell.dimension(), cell) + style
    };
    Ok(graph.filter_map(|_, &cell| closure.contains(cell).then(|| attributes(cell)), |_, ()| Some(())))
}

fn label(name: &str, dimension: usize, cell: Cell) -> String {
    format!("label=\"{name}\\ndimension: {dimension}\\nsigns: {}\"", signs_text(cell))
}
