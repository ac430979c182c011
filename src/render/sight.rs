//! Which obstacles would hide the robot, and the side from which they hide least.

use nalgebra::Matrix3;

use super::camera::{HOME, rotation};
use super::drawing::Mesh;
use super::form::Form;
use super::frame::Block;
use super::point::{Chain, Point};

/// The sides that are tried, in degrees round from -y. None looks along a wall.
const SIDES: [f64; 8] = [HOME[0], -28.0, 62.0, -62.0, 152.0, -152.0, 118.0, -118.0];

/// A side costs the share by which it shortens the motion, this for hiding the robot throughout, and
/// the next for not being the first.
const HIDING: f64 = 0.5;
const LOYALTY: f64 = 0.12;

/// How many points stand for a body.
const SPOTS: usize = 32;

/// A body at one moment, as points spread through it.
pub(super) type Spots = [Point; SPOTS];

/// One bit for each spot.
#[derive(Clone, Copy, Default)]
pub(super) struct Hidden(u32);

impl Hidden {
    pub fn share(self) -> f64 {
        f64::from(self.0.count_ones()) / SPOTS as f64
    }
}

/// Points well inside a form that lies about the origin, so that what it only grazes hides none.
pub(super) fn spots(form: &Form) -> Spots {
    let stride = 1 + form.points().count() / 2000;
    let mut corners: Vec<(f64, Point)> = form.points().step_by(stride).map(|p| (p.norm(), p)).collect();
    let mut last = Point::zeros();
    std::array::from_fn(|number| {
        if number % 2 == 1 {
            return last * (0.2 + 0.5 * number as f64 / SPOTS as f64);
        }
        last = corners.iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(last, |furthest| furthest.1);
        corners.iter_mut().for_each(|(gap, corner)| *gap = gap.min((*corner - last).norm()));
        0.9 * last
    })
}

/// The bodies as seen from one direction: x is right, y up, and z towards the eye.
pub(super) struct Sight {
    rotation: Matrix3<f64>,
    bodies: Vec<(Spots, Block)>,
}

impl Sight {
    pub fn new(angles: [f64; 2], bodies: &[Spots]) -> Self {
        let rotation = rotation(angles);
        let seen = bodies.iter().map(|spots| spots.map(|spot| rotation * spot));
        Self { rotation, bodies: seen.map(|spots| (spots, Block::EMPTY.with(spots))).collect() }
    }

    /// What some surfaces hide of each body.
    pub fn hidden_by<'a>(&self, meshes: impl IntoIterator<Item = &'a Mesh>) -> Vec<Hidden> {
        let mut hidden = vec![Hidden::default(); self.bodies.len()];
        for (mesh, face) in
            meshes.into_iter().flat_map(|mesh| mesh.faces.iter().map(move |face| (mesh, face)))
        {
            let ring: Chain = face.iter().map(|&corner| self.rotation * mesh.vertices[corner]).collect();
            let Block { min, max } = Block::EMPTY.with(ring.iter().copied());
            for ((spots, body), hidden) in self.bodies.iter().zip(&mut hidden) {
                if body.min < max && min.xy() < body.max.xy() {
                    let bits = spots.iter().enumerate().map(|(k, spot)| u32::from(covers(&ring, spot)) << k);
                    hidden.0 |= bits.sum::<u32>();
                }
            }
        }
        hidden
    }

    /// How far the bodies appear to move, given that there are so many at each moment.
    fn travel(&self, count: usize) -> f64 {
        let steps = self.bodies.iter().zip(self.bodies.iter().skip(count));
        steps.map(|((_, from), (_, to))| (to.centre() - from.centre()).xy().norm()).sum()
    }

    /// How wide the robot appears, given that it has so many bodies, summed over the moments.
    fn width(&self, count: usize) -> f64 {
        let centres =
            |bodies: &[(Spots, Block)]| Block::EMPTY.with(bodies.iter().map(|(_, block)| block.centre()));
        self.bodies.chunks(count).map(|bodies| centres(bodies).size().x).sum()
    }
}

/// Whether a convex ring lies between a point and the eye.
fn covers(ring: &[Point], point: &Point) -> bool {
    let edges = || ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| (a - point, b - point));
    let turns = || edges().map(|(a, b)| a.x * b.y - a.y * b.x);
    (turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)) && {
        let normal: Point = edges().map(|(a, b)| a.cross(&b)).sum();
        normal.dot(&(ring[0] - point)) * normal.z > 0.0
    }
}

/// The direction from which bodies, `count` at each moment, are least hidden and least foreshortened.
/// A robot that `is_jointed` should not be seen end on either, or its links hide each other.
pub(super) fn best_angles(bodies: &[Spots], count: usize, is_jointed: bool, obstacles: &[Form]) -> [f64; 2] {
    let sights = SIDES.map(|side| Sight::new([side, HOME[1]], bodies));
    let longest = sights.iter().map(|sight| sight.travel(count)).fold(f64::MIN_POSITIVE, f64::max);
    let widest = sights.iter().map(|sight| sight.width(count)).fold(f64::MIN_POSITIVE, f64::max);
    let cost = |side: usize| {
        let hidden = sights[side].hidden_by(obstacles.iter().map(|form| &form.mesh));
        let share = hidden.iter().map(|hidden| hidden.share()).sum::<f64>() / hidden.len().max(1) as f64;
        let width = if is_jointed { sights[side].width(count) / widest } else { 0.0 };
        HIDING * share - sights[side].travel(count) / longest - width + if side == 0 { 0.0 } else { LOYALTY }
    };
    let best = (0..SIDES.len()).map(|side| (cost(side), SIDES[side])).min_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(HOME, |(_, side)| [side, HOME[1]])
}
