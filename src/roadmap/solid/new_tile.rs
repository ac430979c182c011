//! Making a box into a tile: testing it, and estimating its room and that of its faces.

use fastrand::Rng;

use super::tiles::Tile;
use crate::budget::{Budget, Limit};
use crate::contact::solid::{BoxTester, BoxVerdict, TICKS_PER_UNIT};
use crate::cspace::solid::{Pose, PoseBox};
use crate::verify::solid::SolidVerifier;

/// Further rotations tried for a tile of positions whose first one is blocked.
const ROTATIONS_TRIED: u32 = 2;

pub(super) struct TileMaker<'a> {
    pub tester: &'a BoxTester<'a>,
    pub ends: &'a [Pose; 2],
    /// The start's and the goal's, each with both signs.
    pub end_coordinates: &'a [[[f64; 7]; 2]; 2],
}

impl TileMaker<'_> {
    /// The tile of a box; `None` if that is blocked. With a pose to start from, it seeks the best pose in the box.
    pub fn tile(&self, poses: PoseBox, first: Option<&Pose>, ticks: &mut u64) -> Option<Tile> {
        let (domain, body) = (&self.tester.domain, &self.tester.world.space.bodies[0]);
        let holds = self.end_coordinates.map(|both| both.iter().any(|at| poses.nearly_holds(at)));
        let BoxVerdict::Unknown { room, axis, seems_free } = self.tester.test(&poses, false, ticks) else {
            return None;
        };
        let (longest, size) = domain.longest_axis(&poses, if first.is_some() { 0.0 } else { body.reach });
        let axis = Some(if first.is_some() { longest } else { axis });
        let axis = axis.filter(|&axis| (!seems_free || holds == [true; 2]) && poses.halves(axis).is_some());
        let end = holds.iter().position(|&holds| holds).map(|end| self.ends[end]);
        let (room, best) = match (first, end) {
            (Some(first), None) => {
                let (room, best) = self.best_pose(&poses, first, ticks);
                (room, Some(best))
            }
            (Some(_), Some(end)) => (body.size(), Some(end)),
            (None, Some(_)) => (room.max(size / 16.0), None),
            (None, None) => (room, None),
        };
        let (room, size, axis) = (room as f32, size as f32, axis.map(|axis| axis as u8));
        Some(Tile { poses, room, best: best.map(Box::new), size, axis, holds })
    }

    /// The pose that stands for a tile.
    pub fn pose_of(&self, tile: &Tile) -> Pose {
        match tile.holds {
            [true, _] => self.ends[0],
            [_, true] => self.ends[1],
            _ => tile.best.as_deref().copied().unwrap_or_else(|| self.tester.domain.middle_pose(&tile.poses)),
        }
    }

    /// The room of the tighter of two tiles, unless something is in the way between their poses.
    pub fn room_between(
        &self,
        tiles @ [a, b]: [&Tile; 2],
        budget: &Budget,
        ticks: &mut u64,
    ) -> Result<f32, Limit> {
        let (world, room) = (self.tester.world, a.room.min(b.room));
        let walled = -world.space.size() as f32;
        if room <= if a.best.is_some() { walled } else { 0.0 } {
            return Ok(room);
        }
        let [from, to] = tiles.map(|tile| self.pose_of(tile));
        if self.tester.stops_ball([from.position, to.position], ticks) {
            return Ok(walled);
        } else if a.best.is_some() {
            // A flat body fits close beside a thin wall on both sides, so only the wall's own plane tells.
            let face = a.poses.shared_face(&b.poses).filter(|face| self.tester.domain.is_in_wall(face));
            return Ok(face.map_or(room, |face| room.min(self.best_pose(&face, &from, ticks).0 as f32)));
        }
        let (verifier, to) =
            (SolidVerifier::new(world, budget), from.moved(&world.space.bodies[0].least_twist(&from, &to)));
        let is_clear = verifier.is_clear(&[from], &[to], 0.0)?;
        *ticks += (1 + verifier.work()) * TICKS_PER_UNIT;
        Ok(if is_clear { room } else { -0.25 * a.size.min(b.size) })
    }

    /// About the roomiest pose at a box's positions, and its room. Where the inner ball is blocked too, the room
    /// counts as least, since a cut is cheapest there.
    fn best_pose(&self, poses: &PoseBox, first: &Pose, ticks: &mut u64) -> (f64, Pose) {
        let (world, domain) = (self.tester.world, &self.tester.domain);
        let (middle, size) = (domain.middle_position(poses), world.space.size());
        let rng = &mut Rng::with_seed(middle.iter().fold(0, |seed, x| seed.rotate_left(21) ^ x.to_bits()));
        let is_inside = domain.nearest_position(poses, &first.position) == first.position;
        let mut best = (f64::NEG_INFINITY, *first);
        for attempt in 0..=if domain.spans_charts(poses) { ROTATIONS_TRIED } else { 1 } {
            let start = match attempt {
                0 => Pose { position: middle, ..*first },
                1 if is_inside => *first,
                _ if domain.spans_charts(poses) => Pose::with_random_rotation(middle, rng),
                _ => break,
            };
            let mut fitted = world.fitted(&[start], size / 4.0, false, ticks);
            let position = domain.nearest_position(poses, &fitted.poses[0].position);
            if position != fitted.poses[0].position {
                let held = Pose { position, ..fitted.poses[0] };
                if self.tester.stops_ball([position; 2], ticks) {
                    best = if attempt == 0 { (-size, held) } else { best };
                    continue;
                }
                fitted = world.fitted(&[held], size / 4.0, true, ticks);
            }
            if fitted.room > best.0 {
                best = (fitted.room, fitted.poses[0]);
            }
            if best.0 > 0.0 {
                break;
            }
        }
        best
    }
}
