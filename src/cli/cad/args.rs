//! The options of `cad`.

use clap::{ArgGroup, ValueEnum};
use pianomover::{Adjacency, CadOptions, ProjectionOperator};

use crate::cli::limits::Limits;

const EXAMPLES: &str = "\
Examples:
  pianomover cad --vars x,y --poly 'x^2 + y^2 - 1'";

/// Decompose space by polynomials, or study the set that a formula defines
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("input").required(true)))]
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

    /// Print JSON
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    /// Build the cells only
    #[arg(long, help_heading = "Method", conflicts_with = "adjacency")]
    no_adjacency: bool,

    /// How adjacency is found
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

#[derive(Clone, Copy, ValueEnum)]
enum AdjacencyMethod {
    /// Validated numerics, in any dimension
    Validated,
    /// Local boxes, in at most three variables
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

    pub fn options(&self) -> CadOptions {
        let mut options = CadOptions::default();
        options.auto_order = self.order == Order::Auto;
        options.adjacency = match self.adjacency {
            _ if self.no_adjacency => Adjacency::None,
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
