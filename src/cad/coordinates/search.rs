//! Choosing coordinates in which a problem is cheap, or well-based.
//!
//! Coordinates that are not well-based suggest others: orders of the variables, and shears that mend
//! the nullified factors. Their costs differ by orders of magnitude, so the search is best-first. A
//! candidate is projected, which gives an estimate of its lifting, and is lifted only when nothing
//! looks cheaper. Each step has a cap on counted work, and one that passes it is put back with a
//! higher cost. So every candidate has its turn, and one chain of shears is sure to succeed.

use super::change::Change;
use crate::budget::{Budget, Limit};
use crate::cad::decomposition::Decomposition;
use crate::cad::problem::{Method, Problem};
use crate::cad::projection::projector::Projection;
use crate::cad::work::{Meter, Stop};
use crate::poly::Poly;

/// How many other orders of the variables are candidates.
const MAX_ORDERS: usize = 24;
/// How many shears each failure suggests.
const MAX_SHEARS: usize = 2;
/// An order keeps the user's axes, so a shear must look this many times cheaper to go first.
const SHEAR_HANDICAP: u64 = 4;
/// A projection may take this fraction of the cost, since many are made for each lifting.
const PROJECTION_SHARE: u64 = 32;
/// After this many candidates have run out of cells, the rest, which look more costly, are given up.
const MAX_OVERFLOWS: usize = 3;

struct Candidate {
    change: Change,
    /// The variables along which it has been sheared.
    sheared: Vec<usize>,
    /// The work that it is expected to take.
    cost: u64,
    is_projected: bool,
}

/// Factors, in the user's coordinates, that were nullified along `variable`. They depend on that
/// axis and the later ones alone, so a candidate with the same axes fails too and need not be tried.
struct Failure {
    change: Change,
    variable: usize,
    nullified: Vec<Poly>,
    /// All factors with this main variable or a lower one.
    factors: Vec<Poly>,
}

struct Search<'a> {
    problem: &'a Problem,
    method: Method,
    budget: &'a Budget,
    pending: Vec<Candidate>,
    seen: Vec<Change>,
    failures: Vec<Failure>,
}

/// Decomposes in the given order if that is well-based, and else in the cheapest coordinates found.
pub(crate) fn decompose_well_based(
    problem: &Problem,
    method: Method,
    order: &[usize],
    budget: &Budget,
) -> Result<(Decomposition, Change), Limit> {
    let change = Change::of_order(order);
    let mut search = Search {
        problem,
        method,
        budget,
        pending: Vec::new(),
        seen: vec![change.clone()],
        failures: Vec::new(),
    };
    let mut next = Some(Candidate { change, sheared: Vec::new(), cost: u64::MAX, is_projected: true });
    let mut overflows = 0;
    while let Some(mut candidate) = next {
        let is_first = search.failures.is_empty();
        match search.advance(&mut candidate) {
            Ok(Some(decomposition)) => return Ok((decomposition, candidate.change)),
            Ok(None) => search.pending.push(candidate),
            Err(Stop::OverWorkLimit(_)) => return Err(Limit::Cells(budget.max_cells())),
            Err(Stop::Limit(Limit::Cells(_))) if !is_first && overflows + 1 < MAX_OVERFLOWS => overflows += 1,
            Err(Stop::Limit(limit)) => return Err(limit),
            Err(Stop::NotWellBased { nullified, factors, work }) => {
                if is_first {
                    candidate.cost = work;
                    nearby_orders(order)
                        .iter()
                        .for_each(|order| search.add(Change::of_order(order), Vec::new(), work));
                }
                let variable = nullified[0].main_variable().unwrap_or(0);
                let [nullified, factors] = [nullified, factors]
                    .map(|polys| polys.iter().map(|poly| candidate.change.to_users(poly)).collect());
                search.failures.push(Failure {
                    change: candidate.change.clone(),
                    variable,
                    nullified,
                    factors,
                });
                search.pending.push(candidate);
            }
        }
        next = search.cheapest()?;
    }
    Err(Limit::Cells(budget.max_cells()))
}

impl Search<'_> {
    fn add(&mut self, change: Change, sheared: Vec<usize>, cost: u64) {
        if !self.seen.contains(&change) {
            self.seen.push(change.clone());
            self.pending.push(Candidate { change, sheared, cost, is_projected: false });
        }
    }

    /// The cheapest candidate that is not known to fail. Those that are give way to their shears.
    fn cheapest(&mut self) -> Result<Option<Candidate>, Limit> {
        let rank = |candidate: &Candidate| {
            candidate.cost.saturating_mul(SHEAR_HANDICAP.saturating_pow(candidate.sheared.len() as u32))
        };
        while let Some(best) = (0..self.pending.len()).min_by_key(|&index| rank(&self.pending[index])) {
            self.budget.check()?;
            let candidate = self.pending.remove(best);
            let failures =
                self.failures.iter().filter(|f| f.change.agrees_from(f.variable, &candidate.change));
            let Some(failure) = failures.max_by_key(|failure| failure.variable) else {
                return Ok(Some(candidate));
            };
            // A variable that fails twice has all its factors mended. It fails no more until a later
            // variable is sheared, so a chain of shears ends.
            let Candidate { change, mut sheared, cost, .. } = candidate;
            let variable = failure.variable;
            let to_mend = if sheared.contains(&variable) { &failure.factors } else { &failure.nullified };
            let to_mend: Vec<Poly> = to_mend.iter().map(|poly| change.to_own(poly)).collect();
            if !sheared.is_empty() && !sheared.contains(&variable) {
                for other in 0..variable {
                    self.add(change.clone().swapped(other, variable), sheared.clone(), cost);
                }
            }
            sheared.push(variable);
            for slopes in mending_slopes(&to_mend, variable, self.budget)? {
                self.add(change.clone().sheared(&slopes), sheared.clone(), cost);
            }
        }
        Ok(None)
    }

    /// Projects the candidate, or lifts it if that is done. `None` means that its cost has changed.
    fn advance(&self, candidate: &mut Candidate) -> Result<Option<Decomposition>, Stop> {
        let polys = self.problem.polys.iter().map(|poly| candidate.change.to_own(poly)).collect();
        let max_work = candidate.cost.saturating_mul(4).saturating_add(10_000);
        let problem = Problem { polys, max_work, ..self.problem.clone() };
        let (outcome, share) = if candidate.is_projected {
            (Decomposition::by(self.method, problem, self.budget).map(Some), 1)
        } else {
            // At the highest cost there is no cap, or the candidate would come back for ever.
            let max = if max_work == u64::MAX { max_work } else { max_work / PROJECTION_SHARE };
            let mut meter = Meter { spent: 0, max };
            let projected = Projection::new(&problem, &[], &mut meter, self.budget).map(|projection| {
                candidate.cost = meter.spent.saturating_add(projection.expected_lifting_work());
                candidate.is_projected = true;
                None
            });
            (projected, PROJECTION_SHARE)
        };
        match outcome {
            Err(Stop::OverWorkLimit(work)) => {
                candidate.cost = work.saturating_mul(share);
                Ok(None)
            }
            outcome => outcome,
        }
    }
}

/// Other orders, those that take the fewest swaps first.
fn nearby_orders(order: &[usize]) -> Vec<Vec<usize>> {
    let (mut orders, mut next) = (vec![order.to_vec()], 0);
    while next < orders.len() && orders.len() <= MAX_ORDERS {
        for (i, j) in (0..order.len()).rev().flat_map(|j| (0..j).rev().map(move |i| (i, j))) {
            let mut swapped = orders[next].clone();
            swapped.swap(i, j);
            if orders.len() <= MAX_ORDERS && !orders.contains(&swapped) {
                orders.push(swapped);
            }
        }
        next += 1;
    }
    orders.split_off(1)
}

/// The smallest shears along `variable` after which each polynomial has a constant leading
/// coefficient in it, or lacks it. Slopes off the zeros of the highest forms will do, so one exists.
fn mending_slopes(polys: &[Poly], variable: usize, budget: &Budget) -> Result<Vec<Vec<i64>>, Limit> {
    let (mut candidates, mut found) = (vec![vec![0; variable]], Vec::new());
    while found.is_empty() {
        let mut larger = Vec::new();
        for slopes in &candidates {
            for (index, step) in (0..variable).rev().flat_map(|index| [(index, 1), (index, -1)]) {
                let mut slopes = slopes.clone();
                slopes[index] += step;
                if slopes[index] * step <= 0 || larger.contains(&slopes) || found.len() == MAX_SHEARS {
                    continue;
                }
                budget.check()?;
                let shear = Change::identity(variable + 1).sheared(&slopes);
                let is_mended = |poly: Poly| {
                    poly.degree(variable) == 0 || poly.leading_coefficient().as_constant().is_some()
                };
                if polys.iter().all(|poly| is_mended(shear.to_own(poly))) {
                    found.push(slopes.clone());
                }
                larger.push(slopes);
            }
        }
        candidates = larger;
    }
    Ok(found)
}
