//! The point that the search has reached, with the signs and roots found at it.

use rustc_hash::FxHashMap;

use super::polys::{PolyId, Polys};
use crate::algebraic::{FibrePoly, Point, Root};
use crate::budget::Budget;
use crate::cad::work::{Meter, Stop};
use crate::number::{Enclosure, Sign};
use crate::poly::Poly;

/// `None` for a polynomial that vanishes on the whole line.
type KnownRoots = FxHashMap<PolyId, Option<Vec<Root>>>;

struct Coordinate {
    /// The point up to and with this coordinate.
    point: Point,
    /// The signs of polynomials whose main variable this is.
    signs: FxHashMap<PolyId, Sign>,
    /// A bound on the degree of the field that the point generates.
    field_degree: u64,
}

pub(super) struct Sample<'a> {
    coordinates: Vec<Coordinate>,
    /// For each `k` up to the dimension, the roots of polynomials that need only the first `k` coordinates.
    roots: Vec<KnownRoots>,
    budget: &'a Budget,
}

impl<'a> Sample<'a> {
    pub fn new(point: &Point, budget: &'a Budget) -> Self {
        let mut sample = Self { coordinates: Vec::new(), roots: vec![KnownRoots::default()], budget };
        (1..=point.dimension()).for_each(|dimension| sample.push(point.prefix(dimension).clone(), 1, []));
        sample
    }

    pub fn dimension(&self) -> usize {
        self.coordinates.len()
    }

    pub fn point(&self) -> Point {
        self.coordinates.last().map_or_else(Point::default, |last| last.point.clone())
    }

    pub fn field_degree(&self) -> u64 {
        self.coordinates.last().map_or(1, |last| last.field_degree)
    }

    /// Moves to a point with one more coordinate, of some `degree` over the others, at which the
    /// `vanishing` polynomials are known to vanish.
    pub fn push(&mut self, point: Point, degree: usize, vanishing: impl IntoIterator<Item = PolyId>) {
        let signs = vanishing.into_iter().map(|id| (id, Sign::Zero)).collect();
        let field_degree = self.field_degree().saturating_mul(degree.max(1) as u64);
        self.coordinates.push(Coordinate { point, signs, field_degree });
        self.roots.push(KnownRoots::default());
    }

    pub fn pop(&mut self) {
        self.coordinates.pop();
        self.roots.pop();
    }

    /// Where the roots of a polynomial in the next variable are kept, until a coordinate that it holds changes.
    pub fn known_roots(&mut self, poly: &FibrePoly) -> &mut KnownRoots {
        let needed =
            poly.coefficients().iter().filter_map(Poly::main_variable).max().map_or(0, |last| last + 1);
        &mut self.roots[needed]
    }

    /// The exact sign of a polynomial; `None` if its main variable has no value yet.
    pub fn sign(&mut self, id: PolyId, polys: &Polys, meter: &mut Meter) -> Result<Option<Sign>, Stop> {
        let own = polys.get(id);
        let Some(Coordinate { point, signs, field_degree }) = self.coordinates.get_mut(own.variable) else {
            return Ok(None);
        };
        if let Some(&sign) = signs.get(&id) {
            return Ok(Some(sign));
        }
        let sign = match own.poly.enclose(point.approx(), 0).sign() {
            Some(sign) => sign,
            None => {
                meter.spend(field_degree.saturating_mul(own.poly.term_count() as u64))?;
                point.sign(&own.poly, self.budget)?
            }
        };
        signs.insert(id, sign);
        Ok(Some(sign))
    }
}
