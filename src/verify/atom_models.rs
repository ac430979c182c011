//! Taylor models of atoms, as sums over monomials whose models all atoms share.

use super::taylor::TaylorModel;
use crate::contact::{Clause, Term};
use crate::number::{BigInterval, Enclosure, Interval};

/// A monomial is looked for among this many earlier ones before it is worked out again.
const SHARED_MONOMIALS: usize = 32;

/// An enclosure type that can sum an atom's terms.
pub(super) trait Summable: Enclosure {
    /// A monomial's model, in the form that sums best.
    type Packed: Clone;

    fn pack(model: &TaylorModel<Self>) -> Self::Packed;
    fn sum(terms: &[Term], monomials: &[Self::Packed], bits: u32) -> TaylorModel<Self>;
}

impl Summable for BigInterval {
    type Packed = TaylorModel<Self>;

    fn pack(model: &TaylorModel<Self>) -> TaylorModel<Self> {
        model.clone()
    }

    fn sum(terms: &[Term], monomials: &[TaylorModel<Self>], bits: u32) -> TaylorModel<Self> {
        let mut sum = TaylorModel::constant(0.0, bits);
        for term in terms {
            sum.add_multiple(&Self::of_integer(&term.exact, bits), &monomials[term.monomial]);
        }
        sum
    }
}

/// Plain floats, with one rounding bound for the whole sum: several times faster than intervals.
impl Summable for Interval {
    /// The three middles, and the three radii.
    type Packed = [[f64; 3]; 2];

    #[inline]
    fn pack(model: &TaylorModel<Self>) -> Self::Packed {
        let parts = [model.value, model.slope, model.bend];
        let middles = parts.map(|part| 0.5 * part.low + 0.5 * part.high);
        // The last term covers the rounding of the middle and of the radius, and underflow.
        let radii =
            parts.map(|part| 0.5 * part.width() + (2.0 * f64::EPSILON * part.magnitude() + Self::UNDERFLOW));
        [middles, radii]
    }

    #[inline]
    fn sum(terms: &[Term], monomials: &[Self::Packed], _: u32) -> TaylorModel<Self> {
        let (mut middles, mut radii, mut sizes) = ([0.0; 3], [0.0; 3], [0.0; 3]);
        for term in terms {
            let [middle, radius] = &monomials[term.monomial];
            for part in 0..3 {
                let product = term.approx * middle[part];
                middles[part] += product;
                sizes[part] += product.abs();
                radii[part] += term.approx.abs() * radius[part];
            }
        }
        // Each coefficient, product and addition is within a unit of roundoff. Overflow ends in ALL.
        let roundoff = (terms.len() + 4) as f64 * f64::EPSILON;
        let [value, slope, bend] = [0, 1, 2]
            .map(|part| Self::around(middles[part], radii[part] + roundoff * (sizes[part] + radii[part])));
        TaylorModel { value, slope, bend }
    }
}

/// The models on one stretch of a motion. Its buffers serve one stretch after another.
pub(super) struct AtomModels<E: Summable> {
    /// The model of each pose variable.
    pub pose: Vec<TaylorModel<E>>,
    /// The monomials so far: an earlier one and a variable, and their product.
    known: Vec<((usize, usize), TaylorModel<E>)>,
    /// The clause last asked about, and for each of its monomials the place in `known` and the model.
    clause: Option<usize>,
    places: Vec<usize>,
    packed: Vec<E::Packed>,
    bits: u32,
}

impl<E: Summable> AtomModels<E> {
    pub fn new(bits: u32) -> Self {
        Self {
            pose: Vec::new(),
            known: Vec::new(),
            clause: None,
            places: Vec::new(),
            packed: Vec::new(),
            bits,
        }
    }

    /// Forgets the last stretch. The caller then fills `pose`.
    pub fn clear(&mut self) {
        self.pose.clear();
        self.known.clear();
        self.clause = None;
    }

    #[inline]
    pub fn of_atom(&mut self, number: usize, clause: &Clause, atom: usize) -> TaylorModel<E> {
        let expansion = clause.expansion();
        if self.clause.replace(number) != Some(number) {
            self.load(&expansion.monomials);
        }
        E::sum(&expansion.atoms[atom], &self.packed, self.bits)
    }

    fn load(&mut self, monomials: &[(usize, usize)]) {
        if self.known.is_empty() {
            self.known.push(((usize::MAX, 0), TaylorModel::constant(1.0, self.bits)));
        }
        self.places.clear();
        self.places.push(0);
        for &(lower, variable) in monomials {
            let (key, factor) = ((self.places[lower], variable), &self.pose[variable]);
            let place = self.known.iter().take(SHARED_MONOMIALS).position(|(known, _)| *known == key);
            self.places.push(place.unwrap_or_else(|| {
                let product = if lower == 0 { factor.clone() } else { self.known[key.0].1.mul(factor) };
                self.known.push((key, product));
                self.known.len() - 1
            }));
        }
        self.packed.clear();
        self.packed.extend(self.places.iter().map(|&place| E::pack(&self.known[place].1)));
    }
}
