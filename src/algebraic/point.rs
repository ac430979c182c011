//! Points with real algebraic coordinates, in triangular form.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use smallvec::SmallVec;

use super::fibre_poly::Restriction;
use super::precision::{Base, LAST_STEP, bits_at, with_rising_precision};
use super::root::Root;
use crate::budget::{Budget, Limit};
use crate::number::{BigInterval, Enclosure, Interval, Rational, Sign};
use crate::poly::Poly;

/// A point whose every coordinate is rational, or a root of a polynomial over those before it.
///
/// Enclosures at each precision are a function of the point alone, so results do not depend on
/// which thread asked first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Point(pub(super) Option<Arc<Node>>);

#[derive(Debug)]
pub(super) struct Node {
    pub base: Point,
    pub value: Value,
    approx: SmallVec<[Interval; 4]>,
    /// Enclosures of all coordinates, for each step so far.
    finer: Mutex<Vec<Arc<[BigInterval]>>>,
    pub exact: OnceLock<Exact>,
}

#[derive(Debug)]
pub(super) enum Value {
    Rational(Rational),
    Root(Root),
}

/// The simplest exact description at hand of a point's last coordinate.
#[derive(Debug)]
pub(super) enum Exact {
    Rational(Rational),
    /// A simple root of this polynomial, in which no rational coordinate occurs.
    Root(Restriction),
}

impl Base for Point {
    fn enclosed(&self, step: usize, budget: &Budget) -> Result<Arc<[BigInterval]>, Limit> {
        self.enclosures(step, budget)
    }
}

impl Point {
    fn extended(&self, value: Value, last: Interval) -> Self {
        let mut approx = SmallVec::from_slice(self.approx());
        approx.push(last);
        let (finer, exact) = (Mutex::default(), OnceLock::new());
        Self(Some(Arc::new(Node { base: self.clone(), value, approx, finer, exact })))
    }

    /// The point with one more coordinate.
    pub fn with_rational(&self, value: Rational) -> Self {
        let approx = Interval::of_rational(&value, 0);
        self.extended(Value::Rational(value), approx)
    }

    /// The point with one more coordinate, a root over this point.
    pub fn with_root(&self, mut root: Root, budget: &Budget) -> Result<Self, Limit> {
        // A loose coordinate would make the `f64` filter fail in everything above it.
        while root.steps() < 3 && root.approx.log2_width() > root.approx.log2_bound().max(0) - 42 {
            root.refine(self, budget)?;
        }
        let approx = root.approx;
        Ok(self.extended(Value::Root(root), approx))
    }

    pub fn dimension(&self) -> usize {
        self.approx().len()
    }

    /// The `f64` enclosure of each coordinate.
    pub fn approx(&self) -> &[Interval] {
        self.0.as_ref().map_or(&[], |node| &node.approx)
    }

    /// The coordinates that were given as rational numbers: all of them, for an open cell's sample.
    pub fn rationals(&self) -> Vec<Rational> {
        let Some(node) = &self.0 else {
            return Vec::new();
        };
        let mut rationals = node.base.rationals();
        if let Value::Rational(value) = &node.value {
            rationals.push(value.clone());
        }
        rationals
    }

    /// The point made of the first `dimension` coordinates.
    pub fn prefix(&self, dimension: usize) -> &Self {
        match &self.0 {
            Some(node) if self.dimension() > dimension => node.base.prefix(dimension),
            _ => self,
        }
    }

    /// Enclosures of the coordinates, worked out with [`bits_at`] `step` bits. They shrink to the
    /// point as `step` grows.
    pub fn enclosures(&self, step: usize, budget: &Budget) -> Result<Arc<[BigInterval]>, Limit> {
        budget.check()?;
        if step > LAST_STEP {
            return Err(Limit::Precision(bits_at(LAST_STEP)));
        }
        let Some(node) = &self.0 else {
            return Ok(Arc::default());
        };
        let mut finer = node.finer.lock().unwrap_or_else(PoisonError::into_inner);
        while finer.len() <= step {
            let (base, bits) = (node.base.enclosures(finer.len(), budget)?, bits_at(finer.len()));
            let last = match (&node.value, finer.last()) {
                (Value::Rational(value), _) => BigInterval::of_rational(value, bits),
                (Value::Root(root), None) => root.narrowed(&root.bracket(), &base, bits),
                (Value::Root(root), Some(coarser)) => root.narrowed(&coarser[base.len()], &base, bits),
            };
            finer.push(base.iter().cloned().chain([last]).collect());
        }
        Ok(finer[step].clone())
    }

    /// Rational bounds on each coordinate, at most `2^-bits` apart.
    pub fn bounds(&self, bits: u32, budget: &Budget) -> Result<Vec<(Rational, Rational)>, Limit> {
        let mut step = 0;
        loop {
            let enclosures = self.enclosures(step, budget)?;
            if enclosures.iter().all(|x| x.log2_width() <= -i64::from(bits)) {
                return Ok(enclosures.iter().map(BigInterval::exact_ends).collect());
            }
            step += 1;
        }
    }

    /// The sign of a polynomial known not to vanish here.
    pub fn nonzero_sign(&self, poly: &Poly, budget: &Budget) -> Result<Sign, Limit> {
        Ok(with_rising_precision!(self, budget, |at, bits| poly.enclose(at, bits).sign()))
    }
}
