//! The projection: for each variable, the irreducible polynomials whose roots are its sections.
//!
//! The operator is Lazard's (leading and trailing coefficients, discriminants, resultants; proved
//! by McCallum, Parusiński and Paunescu). A trailing coefficient is needed only where the
//! polynomial might vanish on a whole fibre (Brown and McCallum). In a box, the values on a face
//! serve in place of either coefficient, since a Möbius map that sends the faces to 0 and infinity
//! leaves discriminants and resultants alone; and whatever has no zero in the box is dropped.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::collins::further_polynomials;
use super::factor::{Factor, FactorId, Product};
use crate::algebraic::FibrePoly;
use crate::budget::{Budget, Limit};
use crate::cad::options::ProjectionOperator;
use crate::cad::problem::Problem;
use crate::cad::work::{Meter, Stop, Tally};
use crate::formula::{Tensor, are_apart, sign_on};
use crate::number::{Interval, Rational, Sign};
use crate::parallel;
use crate::poly::{Factorization, Poly, discriminant, factor, resultant, resultant_work};

#[derive(Debug)]
pub(crate) struct Projection {
    /// The factors of each main variable.
    pub factors: Vec<Vec<Factor>>,
    /// The problem's own polynomials.
    pub inputs: Vec<Product>,
}

#[derive(Clone, Copy)]
enum Job {
    Leading,
    Trailing,
    Discriminant,
    End(usize),
    Resultant(usize),
}

struct Projector<'a> {
    problem: &'a Problem,
    budget: &'a Budget,
    tally: Tally<'a>,
    factors: Vec<Vec<Factor>>,
    ids: FxHashMap<Poly, FactorId>,
}

impl Projection {
    /// Projects the problem's polynomials and `extra` ones, whose signs are of no interest.
    pub fn new(problem: &Problem, extra: &[Poly], meter: &mut Meter, budget: &Budget) -> Result<Self, Stop> {
        let factors = problem.region.iter().map(|_| Vec::new()).collect();
        let tally = Tally::new(0, budget);
        let mut projector = Projector { problem, budget, tally, factors, ids: FxHashMap::default() };
        let inputs = projector.add_all(&problem.polys)?;
        projector.add_all(extra)?;
        for variable in (1..problem.region.len()).rev() {
            projector.project(variable, meter)?;
        }
        Ok(Self { factors: projector.factors, inputs })
    }

    /// The work counted for one stack along a variable.
    pub fn stack_work(&self, variable: usize) -> u64 {
        1 + self.factors[variable].iter().map(|factor| factor.poly.degree().pow(2) as u64).sum::<u64>() / 2
    }

    /// A guess at the work of lifting every cell. A polynomial of degree d has about sqrt(d) real roots.
    pub fn expected_lifting_work(&self) -> u64 {
        let (mut cells, mut work) = (1_u64, 0_u64);
        for (variable, factors) in self.factors.iter().enumerate() {
            work = work.saturating_add(cells.saturating_mul(self.stack_work(variable)));
            let roots: u64 = factors.iter().map(|factor| factor.poly.degree().isqrt() as u64).sum();
            cells = cells.saturating_mul(1 + 2 * roots);
        }
        work
    }
}

impl Projector<'_> {
    fn add_all(&mut self, polys: &[Poly]) -> Result<Vec<Product>, Limit> {
        let work = polys.iter().map(|poly| poly.term_count() as u64).sum();
        let factored = parallel::map(polys, work, |poly| self.factor_in_region(poly))?;
        Ok(factored.into_iter().map(|factored| self.intern(factored)).collect())
    }

    /// The factors that may vanish in the open region, and the sign of the rest.
    fn factor_in_region(&self, poly: &Poly) -> Result<Factorization, Limit> {
        let region = &self.problem.region;
        if region.iter().all(|range| *range == Interval::ALL) {
            return factor(poly, self.budget);
        } else if let Some(sign) = sign_on(poly, region) {
            return Ok(Factorization { sign, factors: Vec::new() });
        }
        let Factorization { mut sign, mut factors } = factor(poly, self.budget)?;
        let is_proper = factors.len() > 1 || factors.iter().any(|&(_, power)| power > 1);
        factors.retain(|(factor, power)| {
            let known =
                side_of_face(factor, region).or_else(|| is_proper.then(|| sign_on(factor, region))?);
            sign = sign * known.map_or(Sign::Positive, |known| known.pow(*power));
            known.is_none()
        });
        Ok(Factorization { sign, factors })
    }

    fn intern(&mut self, factored: Factorization) -> Product {
        let mut id_of = |poly: Poly| {
            *self.ids.entry(poly).or_insert_with_key(|poly| {
                let variable = poly.main_variable().unwrap_or(0);
                self.factors[variable].push(Factor::new(poly.clone(), variable));
                FactorId { variable: variable as u32, member: self.factors[variable].len() as u32 - 1 }
            })
        };
        let factors = factored.factors.into_iter().map(|(poly, power)| (id_of(poly), power as u32)).collect();
        Product { sign: factored.sign, factors }
    }

    fn project(&mut self, variable: usize, meter: &mut Meter) -> Result<(), Stop> {
        let polys: Vec<Arc<FibrePoly>> =
            self.factors[variable].iter().map(|factor| factor.poly.clone()).collect();
        self.tally.add_room((polys.len() as u64).pow(2))?;
        meter.spend((polys.len() as u64).pow(2))?;
        let jobs = self.jobs(&polys, variable)?;
        let work = jobs.iter().fold(0, |sum: u64, &(member, job)| {
            sum.saturating_add(match job {
                Job::Resultant(other) => resultant_work(&polys[member].poly, &polys[other].poly),
                Job::Discriminant => resultant_work(&polys[member].poly, &polys[member].poly) / 2,
                _ => 2 + polys[member].poly.term_count() as u64 / 2,
            })
        });
        meter.spend(work)?;
        let results = parallel::map(&jobs, work, |&(member, job)| {
            let result = self.run(job, &polys, member)?;
            self.tally.add_poly(&result)?;
            self.factor_in_region(&result)
        })?;
        for (member, factor) in self.factors[variable].iter_mut().enumerate() {
            factor.resultants.resize(member, Product::nonzero());
        }
        for (&(member, job), factored) in jobs.iter().zip(results) {
            let product = self.intern(factored);
            self.note_origin(&product, variable);
            let factor = &mut self.factors[variable][member];
            match job {
                Job::Leading => factor.leading = Some(product),
                Job::Trailing => factor.trailing = Some(product),
                Job::Discriminant => factor.discriminant = product,
                Job::End(end) => factor.at_end[end] = product,
                Job::Resultant(other) => factor.resultants[other] = product,
            }
        }
        // In the plane the polynomials above are enough for Collins too.
        if self.problem.operator == ProjectionOperator::Collins && variable > 1 {
            for product in self.add_all(&further_polynomials(&polys, meter, &self.tally, self.budget)?)? {
                self.note_origin(&product, variable);
            }
        }
        Ok(())
    }

    fn note_origin(&mut self, product: &Product, variable: usize) {
        for (id, _) in &product.factors {
            let comes_from = &mut self.factors[id.variable as usize][id.member as usize].comes_from;
            if comes_from.last() != Some(&(variable as u32)) {
                comes_from.push(variable as u32);
            }
        }
    }

    fn jobs(&self, polys: &[Arc<FibrePoly>], variable: usize) -> Result<Vec<(usize, Job)>, Limit> {
        let region = &self.problem.region[..=variable];
        let range = region[variable];
        let is_bounded = region.iter().all(Interval::is_bounded);
        let tensor = |poly: &Poly| is_bounded.then(|| Tensor::new(poly))?;
        let apart = |a: &Option<Tensor>, b: &Option<Tensor>| {
            a.as_ref().zip(b.as_ref()).is_some_and(|(a, b)| are_apart(a, b, region))
        };
        let tensors: Vec<Option<Tensor>> = polys.iter().map(|poly| tensor(&poly.poly)).collect();
        let mut jobs = Vec::new();
        for (member, poly) in polys.iter().enumerate() {
            self.budget.check()?;
            let is_lazard = self.problem.operator == ProjectionOperator::Lazard;
            let wanted = [
                (Job::Leading, !range.is_bounded()),
                (Job::Trailing, is_lazard && range == Interval::ALL && may_be_nullified(poly)),
                (Job::End(0), range.low.is_finite()),
                (Job::End(1), range.high.is_finite()),
                (
                    Job::Discriminant,
                    poly.degree() > 1
                        && !(is_bounded && apart(&tensors[member], &tensor(&poly.poly.derivative(variable)))),
                ),
            ];
            jobs.extend(wanted.into_iter().filter(|(_, wanted)| *wanted).map(|(job, _)| (member, job)));
            let meeting = (0..member).filter(|&other| !apart(&tensors[member], &tensors[other]));
            jobs.extend(meeting.map(|other| (member, Job::Resultant(other))));
        }
        Ok(jobs)
    }

    fn run(&self, job: Job, polys: &[Arc<FibrePoly>], member: usize) -> Result<Poly, Limit> {
        let FibrePoly { poly, variable, .. } = &*polys[member];
        let range = self.problem.region[*variable];
        Ok(match job {
            Job::Leading => poly.leading_coefficient().clone(),
            Job::Trailing => {
                polys[member].coefficients().iter().find(|c| !c.is_zero()).cloned().unwrap_or_default()
            }
            Job::Discriminant => discriminant(poly, *variable, self.budget)?,
            Job::End(end) => poly.substitute(*variable, &Rational::from_finite([range.low, range.high][end])),
            Job::Resultant(other) => resultant(poly, &polys[other].poly, *variable, self.budget)?,
        })
    }
}

/// False if the irreducible polynomial is plainly non-zero on every fibre.
fn may_be_nullified(poly: &FibrePoly) -> bool {
    let others = (0..poly.variable).filter(|&other| poly.poly.degree(other) > 0).count();
    others > 1 && poly.coefficients().iter().all(|c| c.is_zero() || c.as_constant().is_none())
}

/// The sign in the open region of a normalized factor that is linear in one variable, unless its
/// root lies inside.
fn side_of_face(factor: &Poly, region: &[Interval]) -> Option<Sign> {
    let variable =
        factor.main_variable().filter(|&main| factor.is_univariate() && factor.degree(main) == 1)?;
    let sign_at =
        |end: f64| Some(Sign::of(factor.substitute(variable, &Rational::from_f64(end)?).leading_integer()));
    match (sign_at(region[variable].low), sign_at(region[variable].high)) {
        (Some(Sign::Zero | Sign::Positive), _) => Some(Sign::Positive),
        (_, Some(Sign::Zero | Sign::Negative)) => Some(Sign::Negative),
        _ => None,
    }
}
