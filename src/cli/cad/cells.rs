//! What `cad` says of single cells.

use pianomover::{Budget, Cad, CadError, Cell, CellSet, Coordinate, Rational};
use serde::Serialize;
use serde_json::value::RawValue;

use super::args::Args;

/// Decimal places of a sample point.
const PLACES: u32 = 9;

#[derive(Serialize)]
pub struct CellReport {
    pub index: Vec<usize>,
    pub dimension: usize,
    pub signs: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cluster: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub component: Option<usize>,
    pub sample: Vec<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact_sample: Option<Vec<ExactCoordinate>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum ExactCoordinate {
    Rational { variable: String, value: String },
    Root { variable: String, root_of: String, between: [String; 2] },
}

#[derive(Serialize)]
pub struct Location {
    pub point: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub in_set: Option<bool>,
    /// Absent in a part of space that a formula's set did not need.
    pub cell: Option<CellReport>,
}

pub struct Describer<'a> {
    cad: &'a Cad,
    set: &'a CellSet<'a>,
    args: &'a Args,
    budget: &'a Budget,
    names: Vec<&'a str>,
    /// The decomposition's variables: the user's in the order used, or `u1`, `u2`, ... after a shear.
    pub own_names: Vec<String>,
    /// How many clusters or components there are, if adjacency was found.
    pub class_count: Option<usize>,
    /// Each cell's component, if the set is not the formula's own.
    components: Option<Vec<Option<usize>>>,
}

impl<'a> Describer<'a> {
    pub fn new(
        cad: &'a Cad,
        set: &'a CellSet<'a>,
        args: &'a Args,
        budget: &'a Budget,
    ) -> Result<Self, CadError> {
        let names = args.variables();
        let own_names = match cad.variable_order() {
            Some(order) => order.into_iter().map(|variable| names[variable].to_owned()).collect(),
            None => sheared_names(&names),
        };
        let (mut class_count, mut components) = (cad.component_count(), None);
        if args.part().is_some() {
            let (all, numbers) = (set.components()?, components.insert(vec![None; cad.cells().len()]));
            for (number, component) in all.iter().enumerate() {
                component.iter().for_each(|cell| numbers[cell.number()] = Some(number));
            }
            class_count = Some(all.len());
        }
        Ok(Self { cad, set, args, budget, names, own_names, class_count, components })
    }

    pub fn cell(&self, cell: Cell) -> Result<CellReport, CadError> {
        let class = self.components.as_ref().map_or(cell.component(), |numbers| numbers[cell.number()]);
        let number = |value: Rational| RawValue::from_string(value.to_string()).expect("a decimal is JSON");
        let exact = self.args.exact.then(|| cell.exact_sample(self.budget)).transpose()?;
        let formula = self.args.cell_formulas.then(|| cell.formula(self.budget)).transpose()?;
        Ok(CellReport {
            index: cell.index(),
            dimension: cell.dimension(),
            signs: signs_text(cell),
            cluster: class.filter(|_| !self.args.has_formula()),
            component: class.filter(|_| self.args.has_formula()),
            sample: cell.sample(PLACES, self.budget)?.into_iter().map(number).collect(),
            exact_sample: exact
                .map(|all| all.iter().zip(&self.own_names).map(|(c, v)| self.coordinate(c, v)).collect()),
            formula: formula.map(|formula| formula.to_text(&self.names)),
        })
    }

    fn coordinate(&self, coordinate: &Coordinate, variable: &str) -> ExactCoordinate {
        let variable = variable.to_owned();
        match coordinate {
            Coordinate::Rational(value) => ExactCoordinate::Rational { variable, value: value.to_string() },
            Coordinate::Root { polynomial, low, high } => ExactCoordinate::Root {
                variable,
                root_of: polynomial.to_text(&self.own_names),
                between: [low, high].map(Rational::to_string),
            },
        }
    }

    pub fn location(&self, point: &[Rational]) -> Result<Location, CadError> {
        let cell = self.cad.locate(point, self.budget)?;
        Ok(Location {
            point: point.iter().map(Rational::to_string).collect(),
            in_set: self.args.has_formula().then(|| cell.is_some_and(|cell| self.set.contains(cell))),
            cell: cell.map(|cell| self.cell(cell)).transpose()?,
        })
    }
}

/// One of `-`, `0` and `+` for each polynomial.
pub fn signs_text(cell: Cell) -> String {
    cell.signs().iter().map(ToString::to_string).collect()
}

/// Names for the coordinates after a shear, none of them the user's.
pub fn sheared_names(names: &[&str]) -> Vec<String> {
    let mut stem = String::from("u");
    while names.iter().any(|name| name.starts_with(&stem)) {
        stem.push('_');
    }
    (1..=names.len()).map(|number| format!("{stem}{number}")).collect()
}
