//! Few short decimals in place of many stations, within what the tubes leave of the tolerance.
//!
//! An eighth of the tolerance goes to the tubes, a sixteenth to putting points on a grid and to the
//! printing of the ends, and the rest to leaving stations out. That last part is checked in integers.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::budget::{Budget, Limit};
use crate::number::Rational;
use crate::path::round::END_PLACES;

/// Tubes may take one part in this many of the tolerance.
pub(super) const TUBE_SHARE: i64 = 8;

/// A waypoint is rounded by at most one part in this many of the leeway.
const ROUNDING_SHARE: u32 = 3;

/// A point, in steps of the grid.
type Node = Vec<BigInt>;

/// A decimal grid whose diagonal is at most a sixty-fourth of the tolerance.
pub(super) struct Grid {
    places: u32,
    /// Steps in one unit.
    scale: BigInt,
    /// The square of how far, in steps, a station may be from the polyline.
    leeway: BigInt,
}

/// Within 1 of the logarithm of a positive number.
pub(super) fn log2(value: &Rational) -> i64 {
    value.numerator().bits() as i64 - value.denominator().bits() as i64
}

fn difference(to: &Node, from: &Node) -> Node {
    to.iter().zip(from).map(|(a, b)| a - b).collect()
}

fn dot(a: &Node, b: &Node) -> BigInt {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Grid {
    pub fn new(tolerance: &Rational, dimension: usize) -> Self {
        let (mut places, mut scale, least) = (0, BigInt::from(1), Rational::from(64 * dimension as i64));
        while tolerance * Rational::from(scale.clone()) < least {
            (places, scale) = (places + 1, scale * 10);
        }
        let leeway = (tolerance * Rational::new(&scale * 13, 16)).floor().pow(2);
        Self { places, scale, leeway }
    }

    /// The logarithm of an error that is small beside a step.
    pub fn accuracy(&self) -> i64 {
        -(self.scale.bits() as i64) - 4
    }

    /// Some of the stations, rounded, with the first and the last among them. Two points can run
    /// along the two polylines, never turning back, and stay within the leeway of each other.
    /// `are_ends` says whether those two are the start and the goal, which are not rounded.
    pub fn simplify(
        &self,
        stations: &[Vec<Rational>],
        are_ends: [bool; 2],
        budget: &Budget,
    ) -> Result<Vec<Vec<Rational>>, Limit> {
        let scale = Rational::from(self.scale.clone());
        let node = |station: &Vec<Rational>| -> Node {
            station.iter().map(|x| (x * &scale + Rational::new(1, 2)).floor()).collect()
        };
        let nodes: Vec<Node> = stations.iter().map(node).collect();
        let waypoint =
            |index: usize| match (are_ends[0] && index == 0) || (are_ends[1] && index + 1 == nodes.len()) {
                true => nodes[index].clone(),
                false => self.rounded(&nodes[index]),
            };
        let (mut kept, mut at) = (vec![waypoint(0)], 0);
        while at + 1 < nodes.len() {
            let (mut reached, mut missed, mut leap) = (at + 1, nodes.len(), 1);
            while reached + 1 < missed {
                budget.check()?;
                let target = (reached + leap).min(reached.midpoint(missed));
                if self.keeps_near(&kept[kept.len() - 1], &waypoint(target), &nodes[at + 1..target]) {
                    (reached, leap) = (target, 2 * leap);
                } else {
                    missed = target;
                }
            }
            kept.push(waypoint(reached));
            at = reached;
        }
        let point = |node: Node| node.into_iter().map(|x| Rational::new(x, self.scale.clone())).collect();
        Ok(kept.into_iter().map(point).collect())
    }

    /// The nearest point with the fewest places that rounding may reach.
    fn rounded(&self, node: &Node) -> Node {
        let with_places = |places: u32| -> Node {
            let step = BigInt::from(10).pow(self.places - places);
            node.iter()
                .map(|x| num_integer::Integer::div_floor(&(x + &step / 2_u32), &step) * &step)
                .collect()
        };
        let is_near = |rounded: &Node| {
            let error = difference(rounded, node);
            dot(&error, &error) * ROUNDING_SHARE.pow(2) <= self.leeway
        };
        (0..self.places).map(with_places).find(is_near).unwrap_or_else(|| node.clone())
    }

    /// Whether a point that never turns back along a segment comes within the leeway of each node in turn.
    fn keeps_near(&self, from: &Node, to: &Node, nodes: &[Node]) -> bool {
        let step = difference(to, from);
        let length = dot(&step, &step).max(1.into());
        // The point is `reached / length` of the way along.
        let (mut reached, limit) = (BigInt::zero(), &self.leeway * &length * &length);
        nodes.iter().all(|node| {
            let offset = difference(node, from);
            reached = dot(&offset, &step).clamp(reached.clone(), length.clone());
            let miss: Node =
                offset.iter().zip(&step).map(|(x, step)| x * &length - step * &reached).collect();
            dot(&miss, &miss) <= limit
        })
    }

    /// The polyline from the start itself to the goal itself, or to decimals very near them.
    pub fn with_ends(
        &self,
        mut waypoints: Vec<Vec<Rational>>,
        ends: [Vec<Rational>; 2],
    ) -> Vec<Vec<Rational>> {
        let printable = |x: Rational| match x.decimal_places() {
            Some(_) => x,
            None => x.round_to_places(self.places.max(END_PLACES)),
        };
        let [start, goal] = ends.map(|end| end.into_iter().map(printable).collect());
        let last = waypoints.len() - 1;
        (waypoints[0], waypoints[last]) = (start, goal);
        waypoints.dedup();
        if waypoints.len() == 1 {
            waypoints.extend_from_within(..);
        }
        waypoints
    }
}
