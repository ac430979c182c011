//! Decomposing the set of a formula that has quantifiers.
//!
//! Coverings describe the set by indexed roots in the free variables. Only those roots' polynomials are
//! then decomposed, so the bound variables cost no cells, no adjacency and no change of coordinates.

use super::decomposition::Decomposition;
use super::problem::{Extent, Method, Problem};
use super::work::Stop;
use crate::budget::{Budget, Limit};
use crate::cad::coordinates::change::Change;
use crate::cad::coordinates::search::decompose_well_based;
use crate::cad::covering::sentence::Decision;
use crate::cad::covering::sets::Eliminator;
use crate::cad::covering::strategy::SET_EFFORTS;
use crate::cad::naming::elimination::formula_by_signs;
use crate::formula::{Formula, Predicate};
use crate::poly::Poly;

/// The whole decomposition takes turns with the coverings, and may take this many times their work in
/// a turn. It shares more work among cells, and runs on all threads.
const WHOLE_SHARE: u64 = 3;
/// With more bound variables than this, it has only the first turn.
const FEW_BOUND: usize = 2;

/// As [`decompose_well_based`], for the problem of `formula`. The polynomials of the result's problem
/// that hold no bound variable begin with those of this one.
pub(super) fn decompose_quantified(
    formula: &Formula,
    problem: &Problem,
    method: Method,
    order: &[usize],
    budget: &Budget,
) -> Result<(Decomposition, Change), Limit> {
    let free = problem.free_variables;
    let listed: Vec<Poly> =
        problem.polys.iter().filter(|poly| poly.main_variable() < Some(free)).cloned().collect();
    let without_quantifiers =
        |polys, formula| Problem { region: problem.region[..free].to_vec(), polys, formula, ..*problem };
    let decompose_equivalent = |equivalent: Formula| {
        let Predicate { tokens, polys } = Predicate::after(listed.clone(), equivalent);
        decompose_well_based(&without_quantifiers(polys, Some(tokens)), method, order, budget)
    };
    if free == 0 {
        return decompose_equivalent(Formula::constant(Decision::of_sentence(formula, budget)?.truth()));
    }
    let change = Change::of_order(order);
    let to_own = |polys: &[Poly]| polys.iter().map(|poly| change.to_own(poly)).collect::<Vec<_>>();
    let own_formula = formula.map_atoms(&mut |poly, relation| Formula::atom(change.to_own(poly), relation));
    let (mut eliminator, mut polys) =
        (Eliminator::new(&own_formula, free, &SET_EFFORTS, budget), to_own(&listed));
    let mut tries_whole = true;
    let regions = loop {
        if tries_whole {
            let max_work = eliminator.max_work().saturating_mul(WHOLE_SHARE);
            let whole = Problem { polys: to_own(&problem.polys), max_work, ..problem.clone() };
            tries_whole = match Decomposition::by(method, whole, budget) {
                Ok(decomposition) => return Ok((decomposition, change)),
                Err(Stop::Limit(limit @ (Limit::Time | Limit::Cancelled))) => return Err(limit),
                Err(Stop::OverWorkLimit(_)) => problem.region.len() <= free + FEW_BOUND,
                Err(_) => false,
            };
        }
        if let Some(regions) = eliminator.next_round(&mut polys)? {
            break regions;
        }
    };
    let build = |extent| {
        let problem = Problem { extent, ..without_quantifiers(polys.clone(), None) };
        match Decomposition::of_regions(method, problem, Some(regions.clone()), budget) {
            Ok(decomposition) => Ok(Some(decomposition)),
            Err(Stop::Limit(limit)) => Err(limit),
            Err(_) => Ok(None),
        }
    };
    if let Some(decomposition) = build(problem.extent)? {
        return Ok((decomposition, change));
    }
    // Adjacency needs other coordinates. Indexed roots do not carry over to those, but signs do.
    if let Some(cells) = build(Extent::Cells)? {
        let members: Vec<bool> = (0..cells.cell_count()).map(|cell| cells.holds(cell)).collect();
        if let Some(short) = formula_by_signs(&cells, &members, budget)? {
            return decompose_equivalent(
                short.map_atoms(&mut |poly, relation| Formula::atom(change.to_users(poly), relation)),
            );
        }
    }
    decompose_well_based(problem, method, order, budget)
}
