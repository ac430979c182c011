//! One constraint's formula, prepared for box tests, decomposition and verification.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::cspace::{Dependence, Parity, chart_poly, chart_tensor};
use crate::formula::{Affine, Formula, Predicate, Spread, Tensor, Token, Trend};
use crate::number::{Enclosure, Interval, Sign};
use crate::poly::Poly;

/// Beyond this many angles in one atom, its charts are too many to keep a table of.
const MAX_TABLED_ANGLES: usize = 12;

#[derive(Debug)]
pub(crate) struct Clause {
    pub tokens: Vec<Token>,
    pub atoms: Vec<Atom>,
    expansion: OnceLock<Expansion>,
}

/// A polynomial in pose variables, with its form in each chart, made when first needed.
#[derive(Debug)]
pub(crate) struct Atom {
    pub poly: Poly,
    hash: u64,
    dependences: SmallVec<[Dependence; 3]>,
    charts: Box<[InChart]>,
}

#[derive(Debug, Default)]
struct InChart {
    tensor: OnceLock<Option<Tensor>>,
    poly: OnceLock<Poly>,
}

/// A clause's atoms as sums of shared monomials.
#[derive(Debug, Default)]
pub(crate) struct Expansion {
    /// Monomial 0 is the constant 1. Monomial `i + 1` is an earlier one times a pose variable.
    pub monomials: Vec<(usize, usize)>,
    /// For each atom, its terms.
    pub atoms: Vec<Vec<Term>>,
}

#[derive(Debug)]
pub(crate) struct Term {
    pub monomial: usize,
    /// The nearest float to `exact`.
    pub approx: f64,
    pub exact: BigInt,
}

impl Clause {
    pub fn new(formula: Formula, is_angle: impl Fn(usize) -> bool) -> Self {
        let Predicate { tokens, polys } = Predicate::new(formula);
        let atom = |poly: Poly| {
            let dependences = Dependence::all(&poly, &is_angle);
            let angles = dependences.iter().filter(|on| on.is_angle).count();
            let charts = if angles <= MAX_TABLED_ANGLES { 1 << angles } else { 0 };
            Atom {
                hash: FxBuildHasher.hash_one(&poly),
                poly,
                dependences,
                charts: (0..charts).map(|_| InChart::default()).collect(),
            }
        };
        Self { tokens, atoms: polys.into_iter().map(atom).collect(), expansion: OnceLock::new() }
    }

    pub fn expansion(&self) -> &Expansion {
        self.expansion.get_or_init(|| {
            let (mut expansion, mut numbers) = (Expansion::default(), FxHashMap::default());
            for atom in &self.atoms {
                let mut terms = Vec::new();
                atom.poly.for_each_term(|exponents, exact| {
                    let variables =
                        exponents.iter().enumerate().flat_map(|(v, &power)| std::iter::repeat_n(v, power));
                    let monomial = variables.fold(0, |lower, variable| {
                        *numbers.entry((lower, variable)).or_insert_with(|| {
                            expansion.monomials.push((lower, variable));
                            expansion.monomials.len()
                        })
                    });
                    terms.push(Term {
                        monomial,
                        approx: exact.to_f64().unwrap_or(f64::NAN),
                        exact: exact.clone(),
                    });
                });
                expansion.atoms.push(terms);
            }
            expansion
        })
    }
}

impl Atom {
    #[inline]
    fn slot(&self, parity: Parity) -> Option<&InChart> {
        let angles = self.dependences.iter().filter(|on| on.is_angle);
        self.charts.get(angles.fold(0, |index, on| 2 * index + usize::from(parity.is_odd(on.axis))))
    }

    #[inline]
    fn tensor(&self, parity: Parity) -> Option<&Tensor> {
        self.slot(parity)?.tensor.get_or_init(|| chart_tensor(&self.poly, &self.dependences, parity)).as_ref()
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.hash == other.hash && self.poly == other.poly
    }

    /// The axes that it depends on.
    pub fn axes(&self) -> impl Iterator<Item = usize> {
        self.dependences.iter().map(|on| on.axis)
    }

    pub fn depends_on_angles(&self) -> bool {
        self.dependences.iter().any(|on| on.is_angle)
    }

    /// A polynomial in the chart's coordinates with the same sign.
    pub fn in_chart(&self, parity: Parity) -> std::borrow::Cow<'_, Poly> {
        let make = || chart_poly(&self.poly, &self.dependences, parity);
        match self.slot(parity) {
            Some(slot) => std::borrow::Cow::Borrowed(slot.poly.get_or_init(make)),
            None => std::borrow::Cow::Owned(make()),
        }
    }

    /// The sign, if it is shown to be one, and not zero, on a closed box of the chart. Adds the
    /// test's cost, in coefficients, to `cost`.
    #[inline]
    pub fn sign_on(&self, parity: Parity, ranges: &[Interval], cost: &mut u64) -> Option<Sign> {
        match self.tensor(parity) {
            Some(tensor) => {
                *cost += 8 + tensor.size() as u64;
                tensor.sign_on(ranges)
            }
            None => {
                *cost += 4 * self.poly.term_count() as u64;
                self.in_chart(parity).enclose(ranges, 0).strict_sign()
            }
        }
    }

    pub fn spread_on(&self, parity: Parity, ranges: &[Interval]) -> Option<Spread> {
        self.tensor(parity)?.spread_on(ranges)
    }

    pub fn affine_on(&self, parity: Parity, ranges: &[Interval]) -> Option<Affine> {
        self.tensor(parity)?.affine_on(ranges)
    }

    /// Reports the trend along each axis that it depends on.
    pub fn trends_on(&self, parity: Parity, ranges: &[Interval], mut report: impl FnMut(usize, Trend)) {
        match self.tensor(parity) {
            Some(tensor) => tensor.trends_on(ranges, report),
            None => self.axes().for_each(|axis| report(axis, Trend { slope: None, share: 1.0 })),
        }
    }
}
