//! Whether every pose in a box of one body's poses is blocked by the obstacles.
//!
//! Each pair of pieces gives an affine function, and touches wherever that is positive. The box is blocked
//! if one is positive throughout, or a blend of several is. In a blend, contacts on opposite sides cancel to
//! first order, so the boxes that cover a passage too narrow by `m` are about `√m` wide.

use smallvec::SmallVec;

use super::blend::{MOST_FUNCTIONS, cover_the_box};
use super::convex::Convex;
use super::distance::{Nearest, PiecePair};
use super::overlap::{Affine, MovingPair, Overlap};
use super::tree::{Tree, TreePair};
use super::world::SolidWorld;
use crate::cspace::solid::{Frame, PoseBox, PoseDomain, Variation, Vec3};

/// At most this many pairs of pieces are looked at.
const MOST_PAIRS: usize = 32;

/// The work of making a box's pose and variation, and of blending.
const TICKS_PER_BOX: u64 = 8;
const TICKS_PER_BLEND: u64 = 30;

/// What is known of a box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BoxVerdict {
    Blocked,
    Unknown {
        /// About the room at the middle pose, up to about the box's size. Negative if that is blocked.
        room: f64,
        /// The axis to halve next.
        axis: usize,
        /// Whether all of it seems free.
        seems_free: bool,
    },
}

/// Tests boxes of the poses of a world's only body.
pub(crate) struct BoxTester<'a> {
    pub world: &'a SolidWorld,
    pub domain: PoseDomain,
    margin: f64,
}

impl<'a> BoxTester<'a> {
    pub fn new(world: &'a SolidWorld, domain: PoseDomain) -> Self {
        let margin = world.margin(domain.middle.norm() + 2.0 * domain.axes.norm());
        Self { world, domain, margin }
    }

    /// The ball inside the body, if the pivot is its centre.
    pub fn central_ball(&self) -> Option<&'a Tree> {
        let body = &self.world.bodies[0];
        (body.ball.center == self.world.space.bodies[0].pivot).then_some(&body.ball_tree)
    }

    /// Tests a box's positions with the central ball, which is the same at every rotation. `None` if it
    /// blocks them all, and otherwise about the room that it has in the middle.
    pub fn test_positions(&self, poses: &PoseBox, ticks: &mut u64) -> Option<f64> {
        let Some(ball) = self.central_ball() else { return Some(f64::INFINITY) };
        let frame = Frame { origin: self.domain.middle_position(poses), ..Frame::identity() };
        self.room_unless_blocked(ball, &frame, &self.domain.shifts(poses), 0.0, ticks)
    }

    /// Tests a box within one chart.
    pub fn test(&self, poses: &PoseBox, ticks: &mut u64) -> BoxVerdict {
        *ticks += TICKS_PER_BOX;
        let (body, reach) = (&self.world.bodies[0], self.world.space.bodies[0].reach);
        let variation = self.domain.variation(poses);
        let (axis, _) = self.domain.longest_axis(poses, reach);
        // Where a box is wide in rotation, the ball does better than the whole body.
        let mut ball_room = f64::INFINITY;
        if variation.spin > 0.25 {
            let Some(room) = self.test_positions(poses, ticks) else { return BoxVerdict::Blocked };
            ball_room = room;
        }
        let (frame, moved) = (self.domain.middle_pose(poses).frame(), variation.displacement(reach));
        let Some(room) = self.room_unless_blocked(&body.set.tree, &frame, &variation, moved, ticks) else {
            return BoxVerdict::Blocked;
        };
        let axis =
            if ball_room < -variation.shift / 4.0 { self.domain.longest_axis(poses, 0.0).0 } else { axis };
        BoxVerdict::Unknown { room, axis, seems_free: room >= moved }
    }

    /// `None` if some pieces block the box. Otherwise about their room in its middle, up to `within`.
    fn room_unless_blocked(
        &self,
        moving: &Tree,
        frame: &Frame,
        variation: &Variation,
        within: f64,
        ticks: &mut u64,
    ) -> Option<f64> {
        let (fixed, clearance) = (&self.world.obstacles.tree, self.world.clearance);
        let trees = TreePair { moving, frame, fixed };
        let (mut functions, mut apart) =
            (SmallVec::<[Affine; MOST_FUNCTIONS]>::new(), SmallVec::<[(PiecePair, Nearest); 6]>::new());
        let (mut room, mut pairs, mut is_blocked) = (within, 0, false);
        let overlap = |pair: PiecePair, nearest: &Nearest, ticks: &mut u64| {
            MovingPair { pair, variation, margin: self.margin }.overlap(nearest, ticks)
        };
        trees.visit_near(within + clearance, ticks, |nodes, [a, b], ticks| {
            let pair = PiecePair::new(&moving.pieces()[a], frame, &fixed.pieces()[b], clearance);
            let nearest = pair.nearest(&trees.offset(nodes), within, ticks);
            if nearest.gap <= 0.0 {
                let Overlap { sure_where, depth } = overlap(pair, &nearest, ticks);
                is_blocked = sure_where.is_some_and(|bound| bound.least() > self.margin);
                functions.extend(sure_where);
                room = room.min(-depth.max(0.0));
                pairs += 1;
            } else if nearest.gap < within {
                room = room.min(nearest.gap);
                if apart.len() < MOST_FUNCTIONS
                    && nearest.gap < variation.displacement((nearest.closest.moving - frame.origin).norm())
                {
                    apart.push((pair, nearest));
                }
            }
            let matters = if apart.len() < MOST_FUNCTIONS { within } else { 0.5 * room.max(0.0) };
            (!is_blocked && pairs < MOST_PAIRS).then_some(matters + clearance)
        });
        // In the middle of the box, a blend is no better than its best function.
        if is_blocked || functions.iter().all(|function| function.constant <= 0.0) {
            return (!is_blocked).then_some(room);
        }
        functions
            .extend(apart.iter().filter_map(|(pair, nearest)| overlap(*pair, nearest, ticks).sure_where));
        functions.retain(|function| function.most() > 0.0);
        functions.sort_by(|a, b| b.constant.total_cmp(&a.constant));
        functions.truncate(MOST_FUNCTIONS);
        *ticks += TICKS_PER_BLEND;
        (functions.len() < 2 || !cover_the_box(&functions, self.margin)).then_some(room)
    }

    /// Whether the central ball seems to meet an obstacle on its way between two positions.
    pub fn stops_ball(&self, ends: [Vec3; 2], ticks: &mut u64) -> bool {
        let Some(ball) = self.central_ball() else { return false };
        let swept = Tree::new(vec![Convex::hull(ends, ball.pieces()[0].radius)]);
        let (frame, fixed, mut is_stopped) = (Frame::identity(), &self.world.obstacles.tree, false);
        let trees = TreePair { moving: &swept, frame: &frame, fixed };
        trees.visit_near(self.world.clearance, ticks, |nodes, [_, piece], ticks| {
            let pair =
                PiecePair::new(&swept.pieces()[0], &frame, &fixed.pieces()[piece], self.world.clearance);
            is_stopped = pair.nearest(&trees.offset(nodes), 0.0, ticks).gap <= 0.0;
            (!is_stopped).then_some(self.world.clearance)
        });
        is_stopped
    }
}
