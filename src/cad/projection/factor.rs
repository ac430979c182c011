//! Projection factors, and products of them.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use crate::algebraic::{Fibre, FibrePoly, Known, Restriction};
use crate::budget::Limit;
use crate::number::Sign;
use crate::poly::Poly;

/// A factor's main variable, and its place among the factors that share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FactorId {
    pub variable: u32,
    pub member: u32,
}

/// Inside the region, a polynomial has the sign of this product.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub sign: Sign,
    pub factors: SmallVec<[(FactorId, u32); 2]>,
}

impl Product {
    /// Stands for a polynomial of which it matters only that it does not vanish.
    pub fn nonzero() -> Self {
        Self { sign: Sign::Positive, factors: SmallVec::new() }
    }

    /// Whether it vanishes on a cell where exactly these factors do.
    pub fn vanishes(&self, vanishing: &[FactorId]) -> bool {
        self.sign.is_zero() || self.factors.iter().any(|(factor, _)| vanishing.contains(factor))
    }
}

/// A projection factor and what it was projected to.
#[derive(Debug)]
pub(crate) struct Factor {
    pub poly: Arc<FibrePoly>,
    /// Absent where faces make it needless.
    pub leading: Option<Product>,
    /// Present only where it may vanish on a whole fibre, and only for Lazard's operator.
    pub trailing: Option<Product>,
    /// Vanishes where there is a multiple root in the closed range.
    pub discriminant: Product,
    /// The values on the lower and the upper face.
    pub at_end: [Product; 2],
    /// For each earlier member; vanishes where the two share a root in the closed range.
    pub resultants: Vec<Product>,
    /// The later variables in whose projections it occurs.
    pub comes_from: SmallVec<[u32; 4]>,
    gradient: OnceLock<Vec<Poly>>,
}

impl Factor {
    /// A factor that has not been projected yet.
    pub fn new(poly: Poly, variable: usize) -> Self {
        Self {
            poly: FibrePoly::new(poly, variable),
            leading: (variable == 0).then(Product::nonzero),
            trailing: None,
            discriminant: Product::nonzero(),
            at_end: [Product::nonzero(), Product::nonzero()],
            resultants: Vec::new(),
            comes_from: SmallVec::new(),
            gradient: OnceLock::new(),
        }
    }

    /// The factor over a point of a cell on which these factors vanish, and its leading sign.
    pub fn restrict(
        &self,
        fibre: Fibre,
        vanishing: &[FactorId],
    ) -> Result<Option<(Restriction, Sign)>, Limit> {
        fibre.restrict(&self.poly, self.leading.as_ref().map(|leading| leading.vanishes(vanishing)))
    }

    /// Whether its leading and trailing coefficients are both known to vanish where these factors do.
    pub fn may_vanish_wholly(&self, vanishing: &[FactorId]) -> bool {
        [&self.leading, &self.trailing]
            .iter()
            .all(|end| end.as_ref().is_some_and(|end| end.vanishes(vanishing)))
    }

    /// What the projection tells of its roots over a cell on which these factors vanish.
    pub fn known(&self, vanishing: &[FactorId]) -> Known {
        let vanishes_at_end = [0, 1].map(|end| Some(self.at_end[end].vanishes(vanishing)));
        Known { discriminant_vanishes: Some(self.discriminant.vanishes(vanishing)), vanishes_at_end }
    }

    /// The partial derivatives by the variables before the main one.
    pub fn gradient(&self) -> &[Poly] {
        let FibrePoly { poly, variable, .. } = &*self.poly;
        self.gradient.get_or_init(|| (0..*variable).map(|other| poly.derivative(other)).collect())
    }
}
