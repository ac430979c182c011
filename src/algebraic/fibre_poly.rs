//! Polynomials that are solved for one variable over many points.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::narrow::Coefficients;
use crate::budget::{Budget, Limit};
use crate::number::Enclosure;
use crate::poly::{Poly, resultant_work, subresultants};

/// Up to this [`resultant_work`], one chain in all the variables serves every point.
const COSTLY_CHAIN: u64 = 1000;

type Chain = Arc<[Arc<FibrePoly>]>;

/// A polynomial read as univariate in `variable`. It remembers its derivative and subresultants,
/// which are the same over every point.
#[derive(Debug)]
pub(crate) struct FibrePoly {
    pub poly: Poly,
    pub variable: usize,
    /// Whether it was made for one point, by putting that point's coordinates into others.
    pub(super) is_specialised: bool,
    /// Tells polynomials apart in `chains`; nothing else depends on its value.
    id: u64,
    derivative: OnceLock<Arc<FibrePoly>>,
    chains: RwLock<FxHashMap<(usize, u64, usize), Chain>>,
}

impl FibrePoly {
    pub fn new(poly: Poly, variable: usize) -> Arc<Self> {
        Self::with_origin(poly, variable, false)
    }

    fn with_origin(poly: Poly, variable: usize, is_specialised: bool) -> Arc<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Relaxed);
        Arc::new(Self {
            poly,
            variable,
            is_specialised,
            id,
            derivative: OnceLock::new(),
            chains: RwLock::default(),
        })
    }

    pub fn coefficients(&self) -> &[Poly] {
        self.poly.coefficients(self.variable)
    }

    pub fn degree(&self) -> usize {
        self.coefficients().len() - 1
    }
}

/// A polynomial over one point. Invariant: `degree` is its true degree there.
#[derive(Clone, Debug)]
pub(crate) struct Restriction {
    pub source: Arc<FibrePoly>,
    pub degree: usize,
}

impl Restriction {
    /// For a polynomial made for one point, at which its leading coefficient does not vanish.
    pub(super) fn specialised(poly: Poly, variable: usize) -> Self {
        Self { degree: poly.degree(variable), source: FibrePoly::with_origin(poly, variable, true) }
    }

    pub(super) fn enclose<E: Enclosure>(&self, base: &[E], bits: u32) -> Coefficients<E> {
        self.source.coefficients()[..=self.degree].iter().map(|c| c.enclose(base, bits)).collect()
    }

    /// The polynomial without the terms that vanish over the point.
    pub(super) fn truncated(&self) -> Poly {
        self.source.poly.truncated(self.source.variable, self.degree)
    }

    pub(super) fn is_whole(&self) -> bool {
        self.degree == self.source.degree()
    }

    pub(super) fn derivative(&self) -> Self {
        let FibrePoly { poly, variable, derivative, .. } = &*self.source;
        let source =
            derivative.get_or_init(|| FibrePoly::new(poly.derivative(*variable).primitive(), *variable));
        Self { source: source.clone(), degree: self.degree - 1 }
    }

    /// Whether the subresultants are worth finding only after the point has been put in. It depends on
    /// the polynomials alone, and not on which chains happen to be remembered.
    pub(super) fn has_costly_chain(&self, other: &Self) -> bool {
        self.degree * other.degree > 2 && resultant_work(&self.source.poly, &other.source.poly) > COSTLY_CHAIN
    }

    /// The subresultants, from the resultant upward.
    pub(super) fn chain(&self, other: &Self, budget: &Budget) -> Result<Chain, Limit> {
        let (chains, variable) = (&self.source.chains, self.source.variable);
        let key = (self.degree, other.source.id, other.degree);
        if let Some(chain) = chains.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return Ok(chain.clone());
        }
        let chain = subresultants(&self.truncated(), &other.truncated(), variable, budget)?;
        let chain: Chain = chain.into_iter().map(|poly| FibrePoly::new(poly.primitive(), variable)).collect();
        Ok(chains.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert(chain).clone())
    }
}
