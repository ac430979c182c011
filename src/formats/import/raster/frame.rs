//! From the cells of a grid to shapes in the workspace.

use super::outline::{Corner, Grid};
use crate::formats::import::imported::Surroundings;
use crate::input::limits::IMPORTED_VERTICES;
use crate::input::{Fault, Parsed};
use crate::number::{Rational, Sign, turn_in_radians};
use crate::scene::box_corners;
use crate::scene::builder::{Point, ShapeSpec, polygon_with_holes, rect};

/// Where a grid lies.
pub(super) struct Frame {
    origin: [Rational; 2],
    resolution: Rational,
    /// The cosine and the sine of the yaw, unless that is zero.
    turn: Option<[Rational; 2]>,
}

impl Frame {
    /// A grid whose lower left corner is at `origin`, and which is turned about that by `yaw` radians.
    pub fn new(origin: [Rational; 2], resolution: Rational, yaw: &Rational) -> Self {
        Self { origin, resolution, turn: (!yaw.is_zero()).then(|| rational_turn(yaw)) }
    }

    fn point(&self, corner: &Corner) -> Vec<Rational> {
        let [mut x, mut y] = corner.map(|steps| Rational::from(steps as i64) * &self.resolution);
        if let Some([cos, sin]) = &self.turn {
            (x, y) = (cos * &x - sin * &y, sin * &x + cos * &y);
        }
        vec![x + &self.origin[0], y + &self.origin[1]]
    }

    /// The outlines of the blocked cells in the grid's window.
    pub fn obstacles(&self, grid: &Grid) -> Parsed<Vec<ShapeSpec>> {
        let polygons = grid.outlines(IMPORTED_VERTICES).ok_or_else(|| {
            Fault::of_whole(format!("the outlines have more than the limit of {IMPORTED_VERTICES} vertices"))
                .help("crop the map, or clean it of speckles")
        })?;
        let point = |corner: &Corner| Point::from(self.point(corner));
        let shape = |rings: &Vec<Vec<Corner>>| match (rings.len(), &rings[0][..]) {
            (1, [min, _, max, _]) if self.turn.is_none() => rect(point(min), point(max)),
            _ => polygon_with_holes(
                rings[0].iter().map(point),
                rings[1..].iter().map(|ring| ring.iter().map(point)),
            ),
        };
        Ok(polygons.iter().map(shape).collect())
    }

    /// The obstacles, and bounds that confine a robot to the grid's window.
    pub fn surroundings(&self, grid: &Grid, mut notes: Vec<String>) -> Parsed<Surroundings> {
        let mut obstacles = self.obstacles(grid)?;
        let [low, high] = grid.extent();
        let window = [low, [high[0], low[1]], high, [low[0], high[1]]].map(|corner| self.point(&corner));
        let (mut min, mut max) = (window[0].clone(), window[2].clone());
        notes.push("The bounds hold every free cell.".into());
        if self.turn.is_some() {
            for axis in 0..2 {
                let mut steps = window.each_ref().map(|corner| (&corner[axis] / &self.resolution).floor());
                steps.sort();
                min[axis] = Rational::from(&steps[0] - 1) * &self.resolution;
                max[axis] = Rational::from(&steps[3] + 1) * &self.resolution;
            }
            obstacles.push(polygon_with_holes(box_corners(&min, &max), [window]));
            notes.push("The map is turned by its yaw, and an obstacle fills the bounds round it.".into());
        }
        Ok(Surroundings { bounds: Some((min.into(), max.into())), obstacles, notes })
    }
}

/// The cosine and the sine of an exact rotation within 1e-12 of this many radians. It is the
/// simplest of those near it, since every vertex of the map inherits its denominator.
fn rational_turn(radians: &Rational) -> [Rational; 2] {
    let quarter = turn_in_radians(radians) / Rational::from(4);
    let quarters = (radians / &quarter).round_to_places(0);
    let rest = radians - &quarters * quarter;
    // Floats err by under 1e-15 here, and the angle moves at most twice as far as this tangent.
    let tangent = Rational::from_finite(libm::tan(rest.abs().to_f64() / 2.0));
    let slack = Rational::new(4, 10_000_000_000_000_i64);
    let mut tangent =
        Rational::simplest_between(&(&tangent - &slack).max(Rational::zero()), &(tangent + slack));
    if rest.sign() == Sign::Negative {
        tangent = -tangent;
    }
    let (one, square) = (Rational::from(1), &tangent * &tangent);
    let (cos, sin) = ((&one - &square) / (&one + &square), (&tangent + &tangent) / (one + square));
    // Bits are those of two's complement, so these are the remainder modulo 4.
    let quarters = quarters.floor();
    match (quarters.bit(1), quarters.bit(0)) {
        (false, false) => [cos, sin],
        (false, true) => [-sin, cos],
        (true, false) => [-cos, -sin],
        (true, true) => [sin, -cos],
    }
}
