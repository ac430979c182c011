//! What `cad` found. The fields are those of its JSON.

use pianomover::{Budget, Cad, CadError, CellSet, Rational};
use serde::Serialize;

use super::args::Args;
use super::cells::{CellReport, Describer, Location};
use super::witness::Assignment;

#[derive(Default, Serialize)]
pub struct Report {
    /// What is studied in place of the formula's set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub set: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub truth: Option<bool>,
    /// For a true `exists`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub witness: Vec<Assignment>,
    /// For a false `forall`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub counterexample: Vec<Assignment>,
    pub cells: usize,
    pub cells_by_dimension: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adjacencies: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clusters: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub components: Option<usize>,
    /// -1 for the empty set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dimension: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub euler_characteristic: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub betti: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coordinate_change: Option<Vec<Vec<i64>>>,
    /// The polynomials to which the cells' signs refer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polynomials: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub list: Option<Vec<CellReport>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub located: Vec<Location>,
}

impl Report {
    pub fn new(
        cad: &Cad,
        set: &CellSet,
        points: &[Vec<Rational>],
        args: &Args,
        budget: &Budget,
    ) -> Result<Self, CadError> {
        let (names, cells_by_dimension) = (args.variables(), set.cells_by_dimension());
        let describer = Describer::new(cad, set, args, budget)?;
        let mut report = Self {
            set: args.part(),
            cells: cells_by_dimension.iter().sum(),
            cells_by_dimension,
            adjacencies: set.adjacency_count().ok(),
            coordinate_change: cad.coordinate_change().map(<[_]>::to_vec),
            order: cad.coordinate_change().and(cad.variable_order()).map(|_| describer.own_names.clone()),
            ..Self::default()
        };
        if args.has_formula() {
            report.truth = names.is_empty().then_some(report.cells > 0);
            report.components = describer.class_count;
            report.dimension = Some(set.dimension().map_or(-1, |dimension| dimension as i64));
            report.euler_characteristic = Some(set.euler_characteristic());
            report.betti = args.betti.then(|| set.betti_numbers(budget)).transpose()?;
            report.formula = args
                .eliminate
                .then(|| set.formula_with_roots(budget))
                .transpose()?
                .map(|f| f.to_text_with_roots(&names));
        } else {
            report.clusters = describer.class_count;
        }
        if args.list || !points.is_empty() {
            report.polynomials = Some(cad.polynomials().iter().map(|poly| poly.to_text(&names)).collect());
        }
        report.list =
            args.list.then(|| set.cells().map(|cell| describer.cell(cell)).collect()).transpose()?;
        report.located = points.iter().map(|point| describer.location(point)).collect::<Result<_, _>>()?;
        Ok(report)
    }
}
