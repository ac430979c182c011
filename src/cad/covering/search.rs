//! The depth-first search.
//!
//! Invariant: a truth value found at the sample comes with a *reason*, some polynomials in the sample's
//! variables. The formula has that same value on every connected analytic submanifold through the
//! sample on which those polynomials have constant Lazard valuations.
//!
//! - An atom's reason is its factors, or one that vanishes.
//! - A connective's is that of one decisive part, or else those of all its parts.
//! - A quantifier's is the projection of the interval round a decisive value, or else of intervals
//!   that cover the line. Over the submanifold, each interval extends to a section or a sector. That is
//!   again such a submanifold, and the scope's reason is invariant on it.
//!
//! The search ends: each interval is a union of cells of the stack that a full decomposition would have
//! there for the reasons' polynomials, and these come from finitely many projections and derivatives.

use rustc_hash::FxHashMap;

use super::cover::{Cover, Reason};
use super::node::{Binder, Node};
use super::polys::{PolyId, Polys};
use super::sample::Sample;
use crate::algebraic::{Mark, Point};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::regions::Regions;
use crate::cad::work::{Meter, Stop};
use crate::formula::Formula;
use crate::number::{Rational, Sign};
use crate::poly::{Poly, scramble};

/// Values for bound variables, by their labels. Each is the last coordinate of its point. A variable
/// that is missing may have any value.
pub(super) type Witness = Vec<(usize, Point)>;

struct Verdict {
    truth: bool,
    /// Empty if it was not asked for.
    reason: Reason,
    /// If the formula is true, values that make it so, for the `exists` that lie under no `forall`.
    witness: Witness,
}

/// For false and for true, whether that verdict needs its reason.
type Wanted = [bool; 2];

/// How one run of a search goes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub max_work: u64,
    /// With a seed it tries scattered small values, and without one the simplest.
    pub seed: Option<u64>,
}

/// A formula in one order of its variables. It keeps its projections from one run to the next.
pub(super) struct Search<'a> {
    formula: Node,
    polys: Polys<'a>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    /// For a formula that is numbered as a prepared one is, with `free[i]` as variable `i`.
    pub fn new(formula: &Formula, free: &[usize], budget: &'a Budget) -> Result<Self, Limit> {
        let mut polys = Polys::new(budget);
        Ok(Self { formula: Node::new(formula, free, &mut polys)?, polys, budget })
    }

    fn run(&mut self, point: &Point, turn: Turn) -> (Run<'_, 'a>, &Node) {
        let (sample, meter) = (Sample::new(point, self.budget), Meter { spent: 0, max: turn.max_work });
        (
            Run { polys: &mut self.polys, sample, meter, kept: 0, seed: turn.seed, budget: self.budget },
            &self.formula,
        )
    }

    /// A witness if the formula holds at a point of its free variables.
    pub fn decide(&mut self, point: &Point, turn: Turn) -> Result<Option<Witness>, Stop> {
        let (mut run, formula) = self.run(point, turn);
        let verdict = run.decide(formula, [false; 2])?;
        Ok(verdict.truth.then_some(verdict.witness))
    }

    /// The formula's set in its `free` variables. Its polynomials are numbered as in `table`, which
    /// gains those that it lacks.
    pub fn regions(&mut self, free: usize, table: &mut Vec<Poly>, turn: Turn) -> Result<Regions, Stop> {
        let (mut run, formula) = self.run(&Point::default(), turn);
        let (mut regions, _) = run.regions(formula, free)?;
        let mut numbers = FxHashMap::default();
        regions.renumber(&mut |id| {
            *numbers.entry(id).or_insert_with(|| {
                let poly = &self.polys.get(PolyId(id)).poly;
                table.iter().position(|other| other == poly).unwrap_or_else(|| {
                    table.push(poly.clone());
                    table.len() - 1
                })
            })
        });
        Ok(regions)
    }
}

struct Run<'s, 'a> {
    polys: &'s mut Polys<'a>,
    sample: Sample<'a>,
    meter: Meter,
    /// How many cells of the free variables have been found.
    kept: u64,
    /// It changes with each value that it gives.
    seed: Option<u64>,
    budget: &'a Budget,
}

impl<'a> Run<'_, 'a> {
    /// The truth that follows from the atoms whose variables have values. If there is one, its reason
    /// is appended to `reason`.
    fn evaluate(&mut self, node: &Node, reason: &mut Reason) -> Result<Option<bool>, Stop> {
        let start = reason.len();
        let truth = match node {
            Node::Quantified(binder) => self.evaluate(&binder.scope, reason)?,
            Node::Atom { sign, factors, relation } => {
                let mut product = Some(*sign);
                for &(id, power) in factors {
                    let own = self.sample.sign(id, self.polys, &mut self.meter)?;
                    if own == Some(Sign::Zero) {
                        reason.truncate(start);
                        reason.push(id);
                        return Ok(Some(relation.holds_for(Sign::Zero)));
                    }
                    product = product.zip(own).map(|(product, own)| product * own.pow(power));
                    reason.push(id);
                }
                product.map(|sign| relation.holds_for(sign))
            }
            Node::Join { decisive, parts } => {
                let mut is_settled = true;
                for part in parts {
                    let own_start = reason.len();
                    let truth = self.evaluate(part, reason)?;
                    if truth == Some(*decisive) {
                        reason.drain(start..own_start);
                        return Ok(truth);
                    }
                    is_settled &= truth.is_some();
                }
                is_settled.then_some(!decisive)
            }
        };
        if truth.is_none() {
            reason.truncate(start);
        }
        Ok(truth)
    }

    /// The truth of a node whose free variables all have values.
    fn decide(&mut self, node: &Node, wanted: Wanted) -> Result<Verdict, Stop> {
        let mut reason = Reason::new();
        match (self.evaluate(node, &mut reason)?, node) {
            (Some(truth), _) => Ok(Verdict { truth, reason, witness: Witness::new() }),
            (None, Node::Quantified(binder)) => self.quantify(binder, wanted),
            (None, Node::Join { decisive, parts }) => {
                let mut all = Verdict { truth: !decisive, reason, witness: Witness::new() };
                for part in parts {
                    let verdict = self.decide(part, wanted)?;
                    if verdict.truth == *decisive {
                        return Ok(verdict);
                    }
                    all.reason.extend(verdict.reason);
                    all.witness.extend(verdict.witness);
                }
                Ok(all)
            }
            (None, Node::Atom { .. }) => unreachable!("an atom's variables are in scope"),
        }
    }

    /// Gives the next variable a value that the cover lacks, if there is one.
    fn advance<T>(&mut self, cover: &mut Cover<'a, T>) -> Result<Option<Mark>, Stop> {
        self.budget.grow(1, 0)?;
        self.meter.spend(self.sample.field_degree().saturating_add(4))?;
        let preferred = self.seed.as_mut().map(|seed| {
            *seed = scramble(*seed);
            let sign = if *seed & 1 == 0 { 1 } else { -1 };
            Rational::new(sign * (1 + (*seed >> 1) % 5) as i64, 1_i64 << ((*seed >> 8) % 3))
        });
        Ok(cover.advance(&mut self.sample, preferred)?)
    }

    fn quantify(&mut self, binder: &Binder, wanted: Wanted) -> Result<Verdict, Stop> {
        let (decisive, mut cover) = (binder.decisive, Cover::new(&self.sample, binder.is_open, self.budget));
        let mut wanted_of_scope = wanted;
        wanted_of_scope[usize::from(!decisive)] = true;
        let mut answer = Verdict { truth: !decisive, reason: Reason::new(), witness: Witness::new() };
        while let Some(value) = self.advance(&mut cover)? {
            let Verdict { truth, reason, mut witness } = self.decide(&binder.scope, wanted_of_scope)?;
            witness.push((binder.label, self.sample.point()));
            self.sample.pop();
            if wanted_of_scope[usize::from(truth)] {
                cover.add(value, reason, (), &mut self.sample, self.polys, &mut self.meter)?;
            }
            if truth == decisive {
                answer = Verdict { truth, witness, ..answer };
                break;
            }
        }
        // Nothing is left to project below the first variable.
        if wanted[usize::from(answer.truth)] && self.sample.dimension() > 0 {
            if answer.truth == decisive {
                cover.keep_last()
            } else {
                cover.keep_chain()
            }
            answer.reason = cover.project(&mut self.sample, self.polys, &mut self.meter)?;
        }
        Ok(answer)
    }

    /// The formula's set in the cylinder over the sample, and the reason for which that description
    /// holds. A free variable's line is covered whatever the truth values on it are.
    fn regions(&mut self, node: &Node, free: usize) -> Result<(Regions, Reason), Stop> {
        let mut reason = Reason::new();
        if self.sample.dimension() == free {
            let verdict = self.decide(node, [true; 2])?;
            return Ok((Regions::Uniform(verdict.truth), verdict.reason));
        } else if let Some(truth) = self.evaluate(node, &mut reason)? {
            return Ok((Regions::Uniform(truth), reason));
        }
        let mut cover = Cover::new(&self.sample, false, self.budget);
        while let Some(value) = self.advance(&mut cover)? {
            let (regions, reason) = self.regions(node, free)?;
            self.sample.pop();
            self.kept += 1;
            self.budget.grow(0, self.kept)?;
            cover.add(value, reason, regions, &mut self.sample, self.polys, &mut self.meter)?;
        }
        cover.keep_chain();
        if self.sample.dimension() > 0 {
            reason = cover.project(&mut self.sample, self.polys, &mut self.meter)?;
        }
        Ok((Regions::split(cover.into_outcomes()), reason))
    }
}
