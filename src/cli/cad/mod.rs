//! `pianomover cad`: the decomposition on its own.

mod args;
mod cells;
mod dot;
mod report;
mod text;

use std::mem::ManuallyDrop;

use pianomover::{Budget, Cad, CadError, CellSet, Formula, InputError, Poly, Rational};

use super::outcome::{Exit, Failure};
use super::output;
pub use args::Args;
use args::Graph;
use report::Report;

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let names = args.variables();
    // Mistakes are found before the work, which may be long.
    let points = args.locate.iter().map(|text| point(text, names.len())).collect::<Result<Vec<_>, _>>()?;
    if args.svg.is_some() && names.len() != 2 {
        return Err(CadError::NotPlanar(names.len()).into());
    } else if args.graph == Graph::Clusters && args.formula.is_some() {
        return Err(Failure::usage(
            "`--graph clusters` needs `--poly`",
            Some("a formula has `--graph cells`"),
        ));
    }
    let (report, svg, dot) = args.limits.run(|budget| {
        // Freeing millions of cells one by one would only delay the exit.
        let cad = ManuallyDrop::new(decompose(args, budget)?);
        let set = chosen_set(&cad, args)?;
        let report = ManuallyDrop::new(Report::new(&cad, &set, &points, args, budget)?);
        let svg = args.svg.as_ref().map(|_| set.to_svg(&names, budget)).transpose()?;
        let dot = args.dot.as_ref().map(|_| dot::text(&cad, &set, args.graph, budget)).transpose()?;
        Ok((report, svg, dot))
    })?;
    let files: Vec<_> =
        [args.svg.as_ref().zip(svg), args.dot.as_ref().zip(dot)].into_iter().flatten().collect();
    for (path, text) in &files {
        output::save(path, |out| out.write_all(text.as_bytes()))?;
    }
    if files.iter().any(|(path, _)| output::is_stdout(path)) {
        return Ok(Exit::Success);
    }
    match args.json {
        true => output::print_json(&*report)?,
        false => output::print(|out| text::write(&report, &names, out))?,
    }
    Ok(Exit::Success)
}

fn decompose(args: &Args, budget: &Budget) -> Result<Cad, Failure> {
    let (names, options) = (args.variables(), args.options());
    let explain =
        |error: InputError| match names.is_empty() && error.message().starts_with("unknown variable") {
            true => Failure::usage(error, Some("name the free variables with `--vars`, as in `--vars x,y`")),
            false => error.into(),
        };
    if let Some(text) = &args.formula {
        let formula = Formula::parse(text, &names).map_err(explain)?;
        return Ok(Cad::of_formula(names.len(), &formula, &options, budget)?);
    }
    let polys: Result<Vec<_>, _> = args.poly.iter().map(|text| Poly::parse(text, &names)).collect();
    Ok(Cad::of_polynomials(names.len(), &polys.map_err(explain)?, &options, budget)?)
}

fn chosen_set<'a>(cad: &'a Cad, args: &Args) -> Result<CellSet<'a>, CadError> {
    match args {
        Args { closure: true, .. } => cad.set().closure(),
        Args { interior: true, .. } => cad.set().interior(),
        Args { boundary: true, .. } => cad.set().boundary(),
        _ => Ok(cad.set()),
    }
}

/// Reads a point such as `1/2,-3` or `(0.5, -3)`.
fn point(text: &str, variables: usize) -> Result<Vec<Rational>, Failure> {
    let text = text.trim();
    let list = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let point: Result<Vec<Rational>, InputError> = list.split_terminator(',').map(str::parse).collect();
    match point.map_err(|error| error.with_source_name("--locate"))? {
        point if point.len() == variables => Ok(point),
        point => Err(CadError::PointLength { expected: variables, found: point.len() }.into()),
    }
}

impl From<CadError> for Failure {
    fn from(error: CadError) -> Self {
        let help = match error {
            CadError::Limit(limit) => return limit.into(),
            CadError::NotClosed(_) => {
                Some("Betti numbers need a compact set; `--closure` gives a closed one")
            }
            CadError::NotBounded(_) => {
                Some("Betti numbers need a compact set; intersect this one with a large closed ball")
            }
            _ => None,
        };
        Self::usage(error, help)
    }
}
