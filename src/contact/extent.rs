//! Rigorous bounds on where things can be.

use num_bigint::BigInt;
use smallvec::SmallVec;

use crate::geometry::Piece;
use crate::kinematics::Joint;
use crate::number::{Enclosure, Interval, Rational};

pub(super) fn enclose(number: &Rational) -> Interval {
    Interval::of_rational(number, 0)
}

/// From zero to at least the length of every vector in a box.
fn length(vector: impl IntoIterator<Item = Interval>) -> Interval {
    let square = vector.into_iter().fold(Interval::ZERO, |sum, x| sum.add(&x.mul(&x)));
    Interval::new(0.0, square.high().sqrt().map_or(0.0, |root| root.high))
}

/// Everything within a radius of a box.
#[derive(Clone)]
pub(super) struct Extent {
    center: SmallVec<[Interval; 3]>,
    radius: Interval,
}

impl Extent {
    /// Contains a piece at every angle of the turns of a chain, with its slide at zero.
    pub fn new(piece: &Piece, chain: &[Joint]) -> Self {
        let corners = |k: usize| piece.vertices.iter().map(move |vertex| enclose(&vertex[k]));
        let span = |k| corners(k).reduce(|a, b| a.hull(&b)).unwrap_or(Interval::ALL);
        let mut radius = enclose(&piece.radius);
        if !chain.iter().any(Joint::turns) {
            return Self { center: (0..piece.vertices[0].len()).map(span).collect(), radius };
        }
        let distance = |point: &[Rational]| length(point.iter().map(enclose));
        radius = radius.add(&piece.vertices.iter().fold(Interval::ZERO, |far, v| far.hull(&distance(v))));
        let mut center = SmallVec::from_elem(Interval::ZERO, piece.vertices[0].len());
        for (place, joint) in chain.iter().enumerate() {
            match joint {
                Joint::Fixed(base) if place == 0 => center = base.exact().iter().map(enclose).collect(),
                Joint::Fixed(link) => radius = radius.add(&distance(link.exact())),
                Joint::Slide(_) | Joint::Turn(_) => {}
            }
        }
        Self { center, radius }
    }

    /// Contains every move of `self` that brings it within `clearance` of `other`.
    pub fn moves_to(&self, other: &Self, clearance: &Interval) -> Self {
        let center = other.center.iter().zip(&self.center).map(|(to, from)| to.sub(from)).collect();
        Self { center, radius: self.radius.add(&other.radius).add(clearance) }
    }

    pub fn along(&self, coordinate: usize) -> Interval {
        self.center[coordinate].add(&self.radius.symmetric())
    }

    pub fn may_contain_zero(&self) -> bool {
        let gaps = self.center.iter().map(|span| Interval::point(0.0_f64.clamp(span.low, span.high)));
        let square = gaps.fold(Interval::ZERO, |sum, gap| sum.add(&gap.mul(&gap)));
        !self.radius.mul(&self.radius).precedes(&square)
    }
}

/// A lower bound on how far a planar piece sticks out from the origin, in any direction. It is
/// negative if the origin is outside.
pub(super) fn least_support(piece: &Piece) -> f64 {
    let corners: Vec<[Interval; 2]> =
        piece.vertices.iter().map(|v| [enclose(&v[0]), enclose(&v[1])]).collect();
    let (mut inradius, mut distance) = (f64::INFINITY, f64::INFINITY);
    for (a, b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let edge = [b[0].sub(&a[0]), b[1].sub(&a[1])];
        let area = a[0].mul(&b[1]).sub(&a[1].mul(&b[0]));
        inradius = inradius.min(area.div(&length(edge).high()).map_or(0.0, |depth| depth.low));
        // Any point of the edge gives a bound; floats choose a good one.
        let ([x, y], [dx, dy]) = (a.map(|k| k.center()), edge.map(|k| k.center()));
        let foot = -(x * dx + y * dy) / (dx * dx + dy * dy);
        let foot = Interval::point(if foot > 0.0 { foot.min(1.0) } else { 0.0 });
        distance = distance.min(length([0, 1].map(|k| a[k].add(&edge[k].mul(&foot)))).high);
    }
    let core = if inradius > 0.0 { inradius } else { -distance };
    Interval::new(core, f64::INFINITY).add(&enclose(&piece.radius)).low
}

/// The interval grown by at most `slack` at each end, to ends with few bits.
pub(super) fn rounded_out(span: Interval, slack: f64) -> Interval {
    let simplest = |low: f64, high: f64, end: f64| {
        if low.is_finite() && high.is_finite() { Interval::new(low, high).simplest() } else { end }
    };
    let Interval { low, high } = span;
    Interval::new(simplest(low - slack, low, low), simplest(high, high + slack, high))
}

/// The smallest box around some points, exactly.
#[derive(Default)]
pub(super) struct BoundingBox<'a>(Vec<(&'a Rational, &'a Rational)>);

impl<'a> Extend<&'a [Rational]> for BoundingBox<'a> {
    fn extend<I: IntoIterator<Item = &'a [Rational]>>(&mut self, points: I) {
        for point in points {
            if self.0.is_empty() {
                self.0 = point.iter().zip(point).collect();
            }
            for ((low, high), x) in self.0.iter_mut().zip(point) {
                (*low, *high) = (x.min(low), x.max(high));
            }
        }
    }
}

impl BoundingBox<'_> {
    /// The longest side, unless that is zero.
    pub fn size(&self) -> Option<Rational> {
        self.0.iter().map(|&(low, high)| high - low).max().filter(|size| !size.is_zero())
    }

    /// For each coordinate: zero, or a round number near the box if it is far off beside `size`.
    pub fn origin(&self, dimension: usize, size: &Rational) -> Vec<Rational> {
        let along = |coordinate: usize| match self.0.get(coordinate) {
            Some(&(low, _)) if low.abs() > size * Rational::from(1000) => {
                let bits = size.numerator().bits() as f64 - size.denominator().bits() as f64;
                let digits = (bits * std::f64::consts::LOG10_2).ceil();
                let power = Rational::from(BigInt::from(10).pow(digits.abs() as u32));
                let unit = if digits < 0.0 { Rational::from(1) / power } else { power };
                (low / &unit).round_to_places(0) * unit
            }
            _ => Rational::zero(),
        };
        (0..dimension).map(along).collect()
    }
}
