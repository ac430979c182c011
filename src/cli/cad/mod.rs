//! `pianomover cad`: the decomposition on its own.

mod args;
mod report;

use std::mem::ManuallyDrop;

use pianomover::{Budget, Cad, CadError, Formula, Poly};

use super::outcome::{Exit, Failure};
use super::output;
pub use args::Args;
use report::Report;

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let report = args.limits.run(|budget| {
        // Freeing millions of cells one by one would only delay the exit.
        let cad = ManuallyDrop::new(decompose(args, budget)?);
        Ok(Report::new(&cad, args))
    })?;
    match args.json {
        true => output::print_json(&report)?,
        false => output::print(|out| report.write_text(out))?,
    }
    Ok(Exit::Success)
}

fn decompose(args: &Args, budget: &Budget) -> Result<Cad, Failure> {
    let (names, options) = (args.variables(), args.options());
    if let Some(text) = &args.formula {
        return Ok(Cad::of_formula(names.len(), &Formula::parse(text, &names)?, &options, budget)?);
    }
    let polys = args.poly.iter().map(|text| Poly::parse(text, &names)).collect::<Result<Vec<_>, _>>()?;
    Ok(Cad::of_polynomials(names.len(), &polys, &options, budget)?)
}

impl From<CadError> for Failure {
    fn from(error: CadError) -> Self {
        match error {
            CadError::Limit(limit) => limit.into(),
            _ => Self::usage(error, None),
        }
    }
}
