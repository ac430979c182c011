//! The distinct vertices of a polygon, numbered in lexicographic order, and exact tests on them.

use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::geometry::plane::{Site, turn};
use crate::number::{Rational, Sign};

pub(super) type Ring = Vec<Vec<Rational>>;

/// A vertex as it is written, or the edge from it to the next. Ring 0 is the outer one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Vertex {
    pub ring: usize,
    pub index: usize,
}

/// The bits of a whole coordinate, sign included: two of them and an index fill a sorting key.
const COORDINATE_BITS: u32 = 48;

/// A *place* counts the written vertices, ring after ring. A *site* counts the distinct points.
pub(in crate::geometry) struct Sites<'a> {
    /// The places, ordered by site and then by place.
    pub order: Vec<u32>,
    /// The site at each place.
    pub numbers: Vec<u32>,
    exact: Vec<&'a [Rational]>,
    coordinates: Coordinates<'a>,
}

enum Coordinates<'a> {
    /// The sites, scaled by their common denominator. Maps and drawings nearly always allow this,
    /// and their many collinear points would defeat a floating-point filter.
    Whole(Vec<[i64; 2]>),
    Filtered(Vec<Site<'a>>),
}

impl<'a> Sites<'a> {
    pub fn new(rings: &'a [Ring]) -> Self {
        let mut written: Vec<&[Rational]> = Vec::with_capacity(rings.iter().map(Vec::len).sum());
        rings.iter().for_each(|ring| written.extend(ring.iter().map(Vec::as_slice)));
        if let Some(whole) = scaled(&written) {
            let (whole, _) = whole.as_chunks();
            let order = lexicographic_order(whole);
            return Self::numbered(&written, whole, order, PartialEq::eq, Coordinates::Whole);
        }
        let filtered: Vec<Site> = written.iter().map(|point| Site::new(point)).collect();
        let mut order: Vec<u32> = (0..written.len() as u32).collect();
        order.sort_by(|&a, &b| filtered[a as usize].compare(&filtered[b as usize]));
        Self::numbered(&written, &filtered, order, |a, b| a.exact == b.exact, Coordinates::Filtered)
    }

    fn numbered<T: Copy>(
        written: &[&'a [Rational]],
        points: &[T],
        order: Vec<u32>,
        are_equal: impl Fn(&T, &T) -> bool,
        coordinates: fn(Vec<T>) -> Coordinates<'a>,
    ) -> Self {
        let (mut exact, mut distinct) = (Vec::with_capacity(order.len()), Vec::with_capacity(order.len()));
        let mut numbers = vec![0; order.len()];
        for place in order.iter().map(|&place| place as usize) {
            if distinct.last().is_none_or(|last| !are_equal(last, &points[place])) {
                distinct.push(points[place]);
                exact.push(written[place]);
            }
            numbers[place] = distinct.len() as u32 - 1;
        }
        Self { order, numbers, exact, coordinates: coordinates(distinct) }
    }

    pub fn count(&self) -> usize {
        self.exact.len()
    }

    pub fn exact(&self, site: usize) -> &'a [Rational] {
        self.exact[site]
    }

    /// Positive if the three sites turn left, and zero if they lie on a line.
    #[inline(always)]
    pub fn turn(&self, a: usize, b: usize, c: usize) -> Sign {
        match &self.coordinates {
            Coordinates::Whole(points) => {
                let ([ax, ay], [bx, by], [cx, cy]) = (points[a], points[b], points[c]);
                let product = |p: i64, q: i64| i128::from(p) * i128::from(q);
                product(bx - ax, cy - ay).cmp(&product(by - ay, cx - ax)).into()
            }
            Coordinates::Filtered(sites) => filtered_turn(sites, [a, b, c]),
        }
    }
}

#[inline(never)]
fn filtered_turn(sites: &[Site], [a, b, c]: [usize; 3]) -> Sign {
    if a == c || b == c { Sign::Zero } else { turn(&sites[a], &sites[b], &sites[c]) }
}

/// The coordinates times their least common denominator, if each then fits [`COORDINATE_BITS`].
fn scaled(points: &[&[Rational]]) -> Option<Vec<i64>> {
    let (mut common, mut scaled) = (1_i64, Vec::with_capacity(2 * points.len()));
    for number in points.iter().copied().flatten() {
        let denominator = number.denominator().to_i64()?;
        if common % denominator != 0 {
            // The common denominator at least doubles, so this happens fewer than 64 times.
            let growth = denominator / common.gcd(&denominator);
            common = common.checked_mul(growth)?;
            for whole in &mut scaled {
                *whole = growth.checked_mul(*whole)?;
            }
        }
        scaled.push(number.numerator().to_i64()?.checked_mul(common / denominator)?);
    }
    scaled.iter().all(|whole| whole.unsigned_abs() < 1 << (COORDINATE_BITS - 1)).then_some(scaled)
}

/// The indices of the points, ordered by `x`, then `y`, then index.
fn lexicographic_order(points: &[[i64; 2]]) -> Vec<u32> {
    let unsigned = |coordinate: i64| (coordinate + (1 << (COORDINATE_BITS - 1))) as u128;
    let key = |(&[x, y], index): (&[i64; 2], u32)| {
        (unsigned(x) << COORDINATE_BITS | unsigned(y)) << u32::BITS | u128::from(index)
    };
    let mut keys: Vec<u128> = points.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}
