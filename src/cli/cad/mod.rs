//! `pianomover cad`: the decomposition on its own.

mod args;
mod cells;
mod dot;
mod report;
mod text;
mod witness;

use std::mem::ManuallyDrop;

use pianomover::{
    Budget, Cad, CadError, CellSet, Decision, Formula, InputError, NamedFormula, Poly, ProjectionOperator,
    Rational,
};

use super::outcome::{Exit, Failure};
use super::{output, source};
pub use args::Args;
use args::Graph;
use report::Report;

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let names = args.variables();
    // Mistakes are found before the work, which may be long.
    let points = args.locate.iter().map(|text| point(text, names.len())).collect::<Result<Vec<_>, _>>()?;
    if args.svg.is_some() && names.len() != 2 {
        return Err(CadError::NotPlanar(names.len()).into());
    } else if args.graph == Graph::Clusters && args.has_formula() {
        return Err(Failure::usage(
            "`--graph clusters` needs `--poly`",
            Some("a formula has `--graph cells`"),
        ));
    }
    if let Some(path) = &args.formula_file {
        output::reserve(path, &[&args.svg, &args.dot], false)?;
    }
    let input = read(args)?;
    if args.formula_only {
        return print_formula(&input, args);
    }
    let (report, svg, dot) = args.limits.run(|budget| {
        let (cad, decision) = decompose(&input, args, budget)?;
        let set = chosen_set(&cad, args)?;
        let mut report = ManuallyDrop::new(Report::new(&cad, &set, &points, args, budget)?);
        let svg = args.svg.as_ref().map(|_| set.to_svg(&names, budget)).transpose()?;
        let dot = args.dot.as_ref().map(|_| dot::text(&cad, &set, args.graph, budget)).transpose()?;
        if let (Some(decision), Input::Formula(named)) = (decision, &input) {
            let values = witness::assignments(&decision, &named.leading_names, budget);
            if decision.truth() { report.witness = values } else { report.counterexample = values }
        }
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

enum Input {
    Polynomials(Vec<Poly>),
    Formula(NamedFormula),
}

fn read(args: &Args) -> Result<Input, Failure> {
    let names = args.variables();
    let input = match (&args.formula, &args.formula_file) {
        (Some(text), _) => NamedFormula::parse(text, &names).map(Input::Formula),
        (_, Some(path)) => NamedFormula::load(source::input(path), &names).map(Input::Formula),
        _ => args
            .poly
            .iter()
            .map(|text| Poly::parse(text, &names))
            .collect::<Result<_, _>>()
            .map(Input::Polynomials),
    };
    input.map_err(|error| match names.is_empty() && error.message().starts_with("unknown variable") {
        true => Failure::usage(error, Some("name the free variables with `--vars`, as in `--vars x,y`")),
        false => error.into(),
    })
}

/// The decomposition, and for a sentence its decision. The former is never freed: freeing millions of
/// cells one by one would only delay the exit.
fn decompose(
    input: &Input,
    args: &Args,
    budget: &Budget,
) -> Result<(ManuallyDrop<Cad>, Option<Decision>), CadError> {
    let (variables, options) = (args.variables().len(), args.options());
    let (cad, decision) = match input {
        Input::Polynomials(polys) => (Cad::of_polynomials(variables, polys, &options, budget)?, None),
        Input::Formula(named) if variables == 0 && options.projection == ProjectionOperator::Lazard => {
            let decision = Decision::new(&named.formula, budget)?;
            (Cad::of_formula(0, &Formula::constant(decision.truth()), &options, budget)?, Some(decision))
        }
        Input::Formula(named) => (Cad::of_formula(variables, &named.formula, &options, budget)?, None),
    };
    Ok((ManuallyDrop::new(cad), decision))
}

fn print_formula(input: &Input, args: &Args) -> Result<Exit, Failure> {
    let formula = args.limits.run(|budget| {
        let (cad, _) = decompose(input, args, budget)?;
        Ok(chosen_set(&cad, args)?.formula_with_roots(budget)?.to_text_with_roots(&args.variables()))
    })?;
    match args.json {
        true => output::print_json(&serde_json::json!({ "formula": formula }))?,
        false => output::print(|out| writeln!(out, "{formula}"))?,
    }
    Ok(Exit::Success)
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
