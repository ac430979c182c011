//! Poses for the sampler to grow towards, and to start trees at.

use fastrand::Rng;

use super::hints::{Hint, Station};
use crate::contact::solid::SolidWorld;
use crate::cspace::solid::{BodySpace, Pose, Poses, Twist, Twists, Vec3, moved, rounded};
use crate::planner::sampler::{fraction, signed};

/// The most hinted poses that wait to be tried.
const MOST_HINTS: usize = 64;

pub(super) struct Targets<'a> {
    world: &'a SolidWorld,
    /// For each body, the corners of the box of its ends, and of all positions.
    boxes: Vec<[[Vec3; 2]; 2]>,
    /// For a robot of one body: the latest last.
    hinted: Vec<Pose>,
    /// For a robot of one body: the inner ball's route, from its tightest place to its roomiest.
    stations: Vec<Station>,
}

fn random_vector(rng: &mut Rng) -> Vec3 {
    Vec3::from_fn(|_, _| signed(rng))
}

fn any_rotation(body: &BodySpace, position: Vec3, rng: &mut Rng) -> Pose {
    if body.turns {
        Pose::with_random_rotation(position, rng)
    } else {
        Pose { position, rotation: Default::default() }
    }
}

impl<'a> Targets<'a> {
    pub fn new(world: &'a SolidWorld, ends: [&[Pose]; 2]) -> Self {
        // With no bounds, members of a team need room to pass each other.
        let others = if world.bounds.is_some() { 0 } else { world.bodies.len() - 1 };
        let spare = Vec3::repeat(2.0 * others as f64 * (world.space.size() + world.clearance));
        let boxes = (0..world.bodies.len()).map(|body| {
            let [a, b] = ends.map(|end| &end[body].position);
            let [low, high] = world.positions(body, [a, b]);
            [[a.inf(b), a.sup(b)], [low - spare, high + spare]]
        });
        Self { world, boxes: boxes.collect(), hinted: Vec::new(), stations: Vec::new() }
    }

    pub fn hint(&mut self, hint: Hint) {
        match hint {
            Hint::Pose(pose) => {
                self.hinted.push(pose);
                self.hinted.drain(..self.hinted.len().saturating_sub(MOST_HINTS));
            }
            Hint::Route(stations) => {
                self.stations = stations;
                self.stations.sort_by(|a, b| a.room.total_cmp(&b.room));
            }
        }
    }

    /// Poses on the inner ball's route, or anywhere.
    pub fn draw(&self, rng: &mut Rng) -> Poses {
        if self.stations.is_empty() || rng.bool() {
            return self.anywhere(rng);
        }
        let station = &self.stations[rng.usize(..self.stations.len())];
        self.at_station(station, self.ball_center(), rng)
    }

    /// Poses that may be near a narrow place, and whether their position was chosen with care.
    pub fn seed(&mut self, rng: &mut Rng) -> (Poses, bool) {
        match rng.u8(0..8) {
            0..2 if let Some(pose) = self.hinted.pop() => ([pose].into(), false),
            0..7 if !self.stations.is_empty() => {
                let station =
                    &self.stations[(fraction(rng, 6) * self.stations.len() as f64 * rng.f64()) as usize];
                // Every part of the body has to pass there.
                let (pieces, center) = (self.world.bodies[0].set.tree.pieces(), self.ball_center());
                let (piece, way) = (&pieces[rng.usize(..pieces.len())], random_vector(rng));
                let point = piece.support(&way).lerp(&piece.support(&-way), rng.f64());
                let is_central = rng.bool();
                (self.at_station(station, if is_central { center } else { point }, rng), is_central)
            }
            _ => (self.anywhere(rng), false),
        }
    }

    /// Poses a little way from given ones. Each body slides, turns, or does both.
    pub fn near(&self, poses: &[Pose], rng: &mut Rng) -> Poses {
        let twist = |body: &BodySpace| {
            let (kind, scale) = (if body.turns { rng.u8(0..4) } else { 0 }, fraction(rng, 3));
            let [shift, turn] = [3.0 * body.size(), 1.8].map(|length| length * scale * random_vector(rng));
            Twist {
                shift: if kind < 3 { shift } else { Vec3::zeros() },
                turn: if kind > 1 { turn } else { Vec3::zeros() },
            }
        };
        moved(poses, &self.world.space.bodies.iter().map(twist).collect::<Twists>(), 1.0)
    }

    fn ball_center(&self) -> Vec3 {
        rounded(&self.world.bodies[0].ball.center, &self.world.space.bodies[0].pivot)
    }

    /// A pose with a point of the body near a station.
    fn at_station(&self, station: &Station, point: Vec3, rng: &mut Rng) -> Poses {
        let spread = station.room.abs().min(self.world.space.size()) * fraction(rng, 3);
        let pose =
            any_rotation(&self.world.space.bodies[0], station.position + spread * random_vector(rng), rng);
        [Pose { position: pose.position - pose.rotation * point, ..pose }].into()
    }

    /// Poses near the query, on a scale between its own and the scene's.
    fn anywhere(&self, rng: &mut Rng) -> Poses {
        let pose = |(body, [ends, all]): (&BodySpace, &[[Vec3; 2]; 2])| {
            let (least, most) =
                ((ends[1] - ends[0]).norm() + self.world.space.size(), (all[1] - all[0]).max());
            let doublings = rng.u32(0..=((most / least) as u64).max(1).ilog2());
            let reach = Vec3::repeat(if rng.bool() { most } else { least * (1_u64 << doublings) as f64 });
            let (low, high) = (all[0].sup(&(ends[0] - reach)), all[1].inf(&(ends[1] + reach)));
            any_rotation(body, low.zip_map(&high, |low, high| low + rng.f64() * (high - low)), rng)
        };
        self.world.space.bodies.iter().zip(&self.boxes).map(pose).collect()
    }
}
