//! The options of `cad`.

use std::path::PathBuf;

use clap::{ArgGroup, ValueEnum};
use pianomover::{Adjacency, CadOptions, ProjectionOperator};

use crate::cli::limits::Limits;

const EXAMPLES: &str = "\
Examples:
  List the cells of a circle and a line, and draw them:
    pianomover cad --vars x,y --poly 'x^2 + y^2 - 1' --poly 'x - y' --list --svg cells.svg
  Count the holes of a torus:
    pianomover cad --vars x,y,z --formula '(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + y^2)' --betti
  Eliminate a quantifier:
    pianomover cad --vars b,c --formula 'forall x: x^2 + b*x + c > 0' --formula-only
  Decide a sentence, with a witness or a counterexample:
    pianomover cad --formula 'forall x: x > 0 ==> x^2 != 2'";

/// Decompose space by polynomials, or study the set that a formula defines
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(groups = [ArgGroup::new("input").required(true), ArgGroup::new("cells").multiple(true)])]
pub struct Args {
    /// The free variables, from the base up; none for a sentence
    #[arg(long, value_name = "X,Y,...")]
    vars: Option<String>,

    /// A polynomial that is to keep one sign on each cell; repeat for more
    #[arg(long, value_name = "P", group = "input", allow_hyphen_values = true)]
    pub poly: Vec<String>,

    /// A formula, with quantifiers or without
    #[arg(long, value_name = "F", group = "input", allow_hyphen_values = true)]
    pub formula: Option<String>,

    /// A file that holds the formula, or - for standard input
    #[arg(long, value_name = "FILE", group = "input")]
    pub formula_file: Option<PathBuf>,

    /// Study the closure of the formula's set in its place
    #[arg(long, help_heading = "The set", group = "part", conflicts_with_all = ["poly", "no_adjacency"])]
    pub closure: bool,

    /// Study its interior
    #[arg(long, help_heading = "The set", group = "part", conflicts_with_all = ["poly", "no_adjacency"])]
    pub interior: bool,

    /// Study its boundary
    #[arg(long, help_heading = "The set", group = "part", conflicts_with_all = ["poly", "no_adjacency"])]
    pub boundary: bool,

    /// Print a formula for it that has no quantifier
    #[arg(long, help_heading = "The set", conflicts_with = "poly")]
    pub eliminate: bool,

    /// Print that formula and nothing else, which is much faster
    #[arg(long, help_heading = "The set", conflicts_with_all = ["poly", "betti", "cells", "svg", "dot"])]
    pub formula_only: bool,

    /// Print its Betti numbers over Z/2; it must be compact
    #[arg(long, help_heading = "The set", conflicts_with_all = ["poly", "no_adjacency"])]
    pub betti: bool,

    /// List the cells, with index, dimension, signs and sample point
    #[arg(long, help_heading = "Cells", group = "cells")]
    pub list: bool,

    /// Find the cell that holds a point, such as 1/2,-3; repeat for more
    #[arg(long, help_heading = "Cells", value_name = "POINT", group = "cells", allow_hyphen_values = true)]
    pub locate: Vec<String>,

    /// Give each cell shown its exact sample point
    #[arg(long, help_heading = "Cells", requires = "cells")]
    pub exact: bool,

    /// Give each cell shown a formula that defines it
    #[arg(long, help_heading = "Cells", requires = "cells")]
    pub cell_formulas: bool,

    /// Print JSON
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    /// Draw a decomposition of the plane
    #[arg(long, help_heading = "Output", value_name = "FILE", conflicts_with = "no_adjacency")]
    pub svg: Option<PathBuf>,

    /// Write a graph for Graphviz
    #[arg(long, help_heading = "Output", value_name = "FILE", conflicts_with = "no_adjacency")]
    pub dot: Option<PathBuf>,

    /// What --dot joins: cells one dimension apart, each cell to all in its closure, or clusters
    #[arg(long, help_heading = "Output", default_value = "cells", requires = "dot")]
    pub graph: Graph,

    /// Build the cells only
    #[arg(long, help_heading = "Method", conflicts_with = "adjacency")]
    no_adjacency: bool,

    /// How adjacency is found: by validated numerics, or in at most three variables by local boxes
    #[arg(long, help_heading = "Method", value_name = "METHOD", default_value = "validated")]
    adjacency: AdjacencyMethod,

    /// The projection operator
    #[arg(long, help_heading = "Method", value_name = "OPERATOR", default_value = "lazard")]
    projection: Projection,

    /// The order of the variables: that of --vars, or a heuristic's
    #[arg(long, help_heading = "Method", default_value = "given")]
    order: Order,

    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Graph {
    Cells,
    Closure,
    Clusters,
}

#[derive(Clone, Copy, ValueEnum)]
enum AdjacencyMethod {
    Validated,
    Box,
}

#[derive(Clone, Copy, ValueEnum)]
enum Projection {
    Lazard,
    Collins,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Order {
    Given,
    Auto,
}

impl Args {
    pub fn variables(&self) -> Vec<&str> {
        let list = self.vars.as_deref().filter(|list| !list.trim().is_empty());
        list.into_iter().flat_map(|list| list.split(',')).map(str::trim).collect()
    }

    pub fn has_formula(&self) -> bool {
        self.poly.is_empty()
    }

    /// What is studied in place of the formula's set, if anything.
    pub fn part(&self) -> Option<&'static str> {
        let parts = [(self.closure, "closure"), (self.interior, "interior"), (self.boundary, "boundary")];
        parts.into_iter().find_map(|(is_chosen, name)| is_chosen.then_some(name))
    }

    pub fn options(&self) -> CadOptions {
        let mut options = CadOptions::default();
        options.auto_order = self.order == Order::Auto;
        options.adjacency = match self.adjacency {
            _ if self.no_adjacency || (self.formula_only && self.part().is_none()) => Adjacency::None,
            AdjacencyMethod::Validated => Adjacency::Validated,
            AdjacencyMethod::Box => Adjacency::Box,
        };
        options.projection = match self.projection {
            Projection::Lazard => ProjectionOperator::Lazard,
            Projection::Collins => ProjectionOperator::Collins,
        };
        options
    }
}
