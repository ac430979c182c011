//! When two convex cores in the plane are further apart than a radius.
//!
//! Each disjunct exhibits a direction along which they are that far apart, so it is sufficient.
//! The direction between their nearest points is normal to an edge, or else joins two corners and
//! is strictly inside the normal cones of both, so some disjunct is necessary.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::locus::{Locus, Normal};
use crate::formula::Formula;
use crate::geometry::Vector;

/// A core in its own frame, and the other core as seen from there.
pub(super) struct CoreView<'a> {
    /// Counter-clockwise, with no three in line.
    pub corners: &'a [Vector],
    pub others: &'a [Locus],
}

impl CoreView<'_> {
    fn edge(&self, from: usize) -> Vector {
        &self.corners[(from + 1) % self.corners.len()] - &self.corners[from]
    }

    /// For each edge: all of the other core is beyond it by more than `radius`.
    fn separating_edges(&self, radius: &BigInt) -> Vec<Formula> {
        let normal = |from| {
            let [x, y, z] = self.edge(from).0;
            Normal::new(Vector([y, -x, z]), radius)
        };
        match (self.corners, self.others) {
            ([_], _) => Vec::new(),
            ([end, _], [point]) => vec![point.off(end, &normal(0))],
            _ => {
                let separates = |(from, corner)| {
                    let normal = normal(from);
                    Formula::all(self.others.iter().map(|other| other.beyond(corner, &normal)))
                };
                self.corners.iter().enumerate().map(separates).collect()
            }
        }
    }

    /// All of the other core is past an end of this segment. Any line across the segment serves
    /// as a cap, and one along an axis gives the simplest atoms.
    fn past_an_end(&self) -> [Formula; 2] {
        let axis = self.edge(0).main_axis();
        let (a, b) = (&self.corners[0], &self.corners[1]);
        let (low, high) = if a.0[axis] < b.0[axis] { (a, b) } else { (b, a) };
        [(low, -&Vector::unit(axis)), (high, Vector::unit(axis))]
            .map(|(end, outward)| Formula::all(self.others.iter().map(|other| other.past(end, &outward))))
    }

    /// The other core's corner `other` is strictly inside the normal cone at `corner`.
    fn in_cone(&self, corner: usize, other: usize) -> impl Iterator<Item = Formula> {
        let (count, apex) = (self.corners.len(), &self.corners[corner]);
        let neighbours = [corner + 1, corner + count - 1].into_iter().take(count - 1);
        neighbours.map(move |next| self.others[other].past(apex, &(apex - &self.corners[next % count])))
    }
}

/// The cores are further apart than `radius`. The first view should have the simpler loci; the
/// second needs none if its core is a point.
pub(super) fn apart(first: &CoreView, second: &CoreView, radius: &BigInt) -> Formula {
    let mut ways = first.separating_edges(radius);
    ways.extend(second.separating_edges(radius));
    if radius.is_zero() {
        // Edges suffice unless the cores can lie in one line.
        match (first.corners.len(), second.corners.len()) {
            (1, 1) => ways.push(first.others[0].differs_from(&first.corners[0])),
            (2, 1 | 2) => ways.extend(first.past_an_end()),
            (1, 2) => ways.extend(second.past_an_end()),
            _ => {}
        }
    } else {
        for (a, corner) in first.corners.iter().enumerate() {
            ways.extend(first.others.iter().enumerate().map(|(b, other)| {
                let cones = first.in_cone(a, b).chain(second.in_cone(b, a));
                Formula::all(cones.chain([other.outside_ball(corner, radius)]))
            }));
        }
    }
    Formula::any(ways)
}

/// The corners of `{a - b}` for two counter-clockwise cores, by merging their edges by direction.
pub(super) fn difference(a: Vec<Vector>, b: &[Vector]) -> Vec<Vector> {
    let [a, b] = [a, b.iter().map(|corner| -corner).collect()].map(|mut ring: Vec<Vector>| {
        let lowest = (0..ring.len()).min_by_key(|&corner| &ring[corner]).unwrap_or(0);
        ring.rotate_left(lowest);
        ring
    });
    if a.len() == 1 || b.len() == 1 {
        return a.iter().flat_map(|a| b.iter().map(move |b| a + b)).collect();
    }
    let edge = |ring: &[Vector], from: usize| &ring[(from + 1) % ring.len()] - &ring[from % ring.len()];
    let (mut corners, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while i < a.len() || j < b.len() {
        corners.push(&a[i % a.len()] + &b[j % b.len()]);
        let [_, _, turn] = edge(&a, i).cross(&edge(&b, j)).0;
        let takes_a = j == b.len() || (i < a.len() && !turn.is_negative());
        let takes_b = i == a.len() || (j < b.len() && !turn.is_positive());
        (i, j) = (i + usize::from(takes_a), j + usize::from(takes_b));
    }
    corners
}
