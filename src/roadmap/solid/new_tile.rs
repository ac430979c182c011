//! Making a box into a tile: testing it, and estimating its room.

use fastrand::Rng;
use nalgebra::UnitQuaternion;

use super::tiles::Tile;
use crate::contact::solid::{BoxTester, BoxVerdict};
use crate::cspace::solid::{Pose, PoseBox};

/// Further rotations tried for a tile of positions whose first one is blocked.
const ROTATIONS_TRIED: u32 = 2;

pub(super) struct TileMaker<'a> {
    pub tester: &'a BoxTester<'a>,
    /// The start's and the goal's, each with both signs.
    pub end_coordinates: &'a [[[f64; 7]; 2]; 2],
}

impl TileMaker<'_> {
    /// The tile of a box; `None` if that is blocked. `rotation` is the first to try, if the box has them all.
    pub fn tile(&self, poses: PoseBox, rotation: UnitQuaternion<f32>, ticks: &mut u64) -> Option<Tile> {
        let (domain, body) = (&self.tester.domain, &self.tester.world.space.bodies[0]);
        let holds =
            self.end_coordinates.map(|both| both.iter().any(|coordinates| poses.nearly_holds(coordinates)));
        let (room, rotation, axis, lever) = if domain.spans_charts(&poses) {
            let (room, rotation) = self.best_rotation(&poses, rotation, ticks)?;
            (room, rotation, Some(domain.longest_axis(&poses, 0.0).0), 0.0)
        } else {
            let BoxVerdict::Unknown { room, axis, seems_free } = self.tester.test(&poses, false, ticks)
            else {
                return None;
            };
            (room, rotation, (!seems_free || holds == [true; 2]).then_some(axis), body.reach)
        };
        let size = domain.longest_axis(&poses, lever).1 as f32;
        let room = if holds == [false; 2] { room as f32 } else { (room as f32).max(size / 16.0) };
        let axis = axis.filter(|&axis| poses.halves(axis).is_some()).map(|axis| axis as u8);
        Some(Tile { poses, room, rotation, size, axis, holds })
    }

    /// About the most room in the middle of a box of positions, and the rotation that has it. `None` if the box
    /// is blocked. Where the inner ball is blocked the room counts as least, since a cut is cheapest there.
    fn best_rotation(
        &self,
        poses: &PoseBox,
        first: UnitQuaternion<f32>,
        ticks: &mut u64,
    ) -> Option<(f64, UnitQuaternion<f32>)> {
        let (world, position) = (self.tester.world, self.tester.domain.middle_position(poses));
        let (ball_room, size) = (self.tester.test_positions(poses, ticks)?, world.space.size());
        if ball_room < 0.0 {
            return Some((ball_room - size, first));
        }
        let rng = &mut Rng::with_seed(position.iter().fold(0, |seed, x| seed.rotate_left(21) ^ x.to_bits()));
        let first = Pose { position, rotation: UnitQuaternion::new_normalize(first.cast().into_inner()) };
        let mut best = world.fitted(&[first], size / 4.0, true, ticks);
        for _ in 0..ROTATIONS_TRIED {
            if best.room <= 0.0 {
                let other =
                    world.fitted(&[Pose::with_random_rotation(position, rng)], size / 4.0, true, ticks);
                best = if other.room > best.room { other } else { best };
            }
        }
        Some((best.room, best.poses[0].rotation.cast()))
    }
}
