//! Whether every pose in a box of one body's poses is blocked by the obstacles.
//!
//! Each pair of pieces gives an affine function, and touches wherever that is positive. The box is blocked
//! if one is positive throughout, or a blend of several is. In a blend, contacts on opposite sides cancel to
//! first order, so the boxes that cover a passage too narrow by `m` are about `√m` wide.

use smallvec::SmallVec;

use super::blend::{MOST_FUNCTIONS, best_weights, blended};
use super::convex::Convex;
use super::distance::PiecePair;
use super::overlap::{MovingPair, Prospect};
use super::tree::{NodePair, Tree, TreePair};
use super::world::SolidWorld;
use crate::cspace::solid::{Affine, Frame, PoseBox, PoseDomain, Variation, Vec3};

/// At most this many pairs of pieces are looked at.
const MOST_PAIRS: usize = 32;

/// The work of making a box's pose and variation, and of blending.
const TICKS_PER_BOX: u64 = 8;
const TICKS_PER_BLEND: u64 = 30;

/// A box with more spin than this is wide in rotation.
const WIDE: f64 = 0.5;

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

    /// Whether floats can serve for the whole domain.
    pub fn is_within_range(&self) -> bool {
        self.margin.is_finite()
    }

    /// The ball inside the body, if the pivot is its centre.
    pub fn central_ball(&self) -> Option<&'a Tree> {
        let body = &self.world.bodies[0];
        (body.ball.center == self.world.space.bodies[0].pivot).then_some(&body.ball_tree)
    }

    /// Tests a box's positions with the central ball, which is the same at every rotation. `None` if it
    /// blocks them all, and otherwise about the room that it has in the middle, up to zero.
    pub fn test_positions(&self, poses: &PoseBox, ticks: &mut u64) -> Option<f64> {
        let Some(ball) = self.central_ball() else { return Some(0.0) };
        let frame = Frame { origin: self.domain.middle_position(poses), ..Frame::identity() };
        let variation = self.domain.shifts(poses);
        let mut contacts = Contacts::new(self, ball, &frame, &variation);
        (!contacts.block_the_box(0.0, ticks)).then_some(contacts.room.min(0.0))
    }

    /// Tests a box. One that spans the charts is tested with the ball alone, and if the axis that it gets is one of
    /// rotation, it should be parted into its charts. The ball is not tried if `has_ball_failed` on the same positions.
    pub fn test(&self, poses: &PoseBox, has_ball_failed: bool, ticks: &mut u64) -> BoxVerdict {
        *ticks += TICKS_PER_BOX;
        let (body, reach) = (&self.world.bodies[0], self.world.space.bodies[0].reach);
        let spans_charts = self.domain.spans_charts(poses);
        let variation = if spans_charts { self.domain.shifts(poses) } else { self.domain.variation(poses) };
        // Where a box is wide in rotation, the ball does better than the whole body.
        if spans_charts || !has_ball_failed && variation.spin > WIDE {
            let Some(room) = self.test_positions(poses, ticks) else { return BoxVerdict::Blocked };
            let is_deep = room < -variation.shift / 8.0 && variation.shift > reach / 8.0;
            if is_deep || spans_charts {
                let axis = if is_deep || variation.shift > reach {
                    self.domain.longest_axis(poses, 0.0).0
                } else {
                    3
                };
                return BoxVerdict::Unknown { room: room - reach, axis, seems_free: false };
            }
        }
        let (frame, moved) = (self.domain.middle_pose(poses).frame(), variation.displacement(reach));
        let mut contacts = Contacts::new(self, &body.set.tree, &frame, &variation);
        if contacts.block_the_box(reach, ticks) {
            return BoxVerdict::Blocked;
        } else if contacts.room >= 0.0 {
            contacts.add_near(moved, ticks);
        }
        // An axis costs its slope in the best blend, and a part in what is lost at second order.
        let mut costs =
            self.domain.lengths(poses, reach).map(|length| length * variation.spin.clamp(0.25, 1.0));
        (0..3)
            .chain(poses.turning_axes())
            .zip(contacts.slopes)
            .for_each(|(axis, slope)| costs[axis] += slope.abs());
        let axis = (0..costs.len()).rev().max_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0);
        BoxVerdict::Unknown { room: contacts.room.min(moved), axis, seems_free: contacts.room >= moved }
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

/// The pairs of pieces that may help to block one box.
struct Contacts<'a> {
    tester: &'a BoxTester<'a>,
    trees: TreePair<'a>,
    variation: &'a Variation,
    pairs: Vec<(MovingPair<'a>, Prospect)>,
    /// About the least room of those seen.
    room: f64,
    /// Those of the best blend so far.
    slopes: [f64; 6],
}

impl<'a> Contacts<'a> {
    fn new(tester: &'a BoxTester, moving: &'a Tree, frame: &'a Frame, variation: &'a Variation) -> Self {
        let trees = TreePair { moving, frame, fixed: &tester.world.obstacles.tree };
        Self { tester, trees, variation, pairs: Vec::new(), room: f64::INFINITY, slopes: [0.0; 6] }
    }

    /// Whether they are proved to. The pieces' cores are within `reach` of the pivot.
    fn block_the_box(&mut self, reach: f64, ticks: &mut u64) -> bool {
        if self.add_overlapping(ticks) {
            return true;
        }
        // In the middle of the box, a blend is no better than its best function.
        let Some(best) = self
            .pairs
            .iter()
            .map(|(_, prospect)| prospect.bound)
            .max_by(|a, b| a.constant.total_cmp(&b.constant))
        else {
            return false;
        };
        if best.constant <= 0.0 {
            return false;
        }
        self.slopes = best.slopes;
        if self.pairs.len() > 1 && self.blend_blocks(ticks) {
            return true;
        }
        let count = self.pairs.len();
        self.add_near(self.variation.displacement(reach), ticks);
        self.pairs.len() > count && self.blend_blocks(ticks)
    }

    fn moving_pair(
        &self,
        nodes: NodePair,
        [a, b]: [usize; 2],
        enough: f64,
        ticks: &mut u64,
    ) -> MovingPair<'a> {
        let TreePair { moving, frame, fixed } = self.trees;
        let pair =
            PiecePair::new(&moving.pieces()[a], frame, &fixed.pieces()[b], self.tester.world.clearance);
        let nearest = pair.nearest(&self.trees.offset(nodes), enough, ticks);
        MovingPair {
            pair,
            nearest,
            variation: self.variation,
            pivot: frame.origin,
            margin: self.tester.margin,
        }
    }

    /// Adds the pairs that overlap in the middle of the box, unless one of them blocks it alone.
    fn add_overlapping(&mut self, ticks: &mut u64) -> bool {
        let (trees, clearance, mut count, mut blocks) = (self.trees, self.tester.world.clearance, 0, false);
        trees.visit_near(clearance, ticks, |nodes, pieces, ticks| {
            let pair = self.moving_pair(nodes, pieces, 0.0, ticks);
            if pair.nearest.gap <= 0.0 {
                let prospect = pair.prospect(ticks);
                blocks = prospect.is_sure && prospect.bound.least() > self.tester.margin;
                self.room = self.room.min(-prospect.depth.max(f64::MIN_POSITIVE));
                count += 1;
                if !blocks && prospect.bound.most() > 0.0 {
                    self.pairs.push((pair, prospect));
                }
            }
            (!blocks && count < MOST_PAIRS).then_some(clearance)
        });
        blocks
    }

    /// Adds pairs that are apart in the middle of the box, by less than a distance.
    fn add_near(&mut self, within: f64, ticks: &mut u64) {
        let (trees, clearance, mut count) = (self.trees, self.tester.world.clearance, 0);
        trees.visit_near(within + clearance, ticks, |nodes, pieces, ticks| {
            let pair = self.moving_pair(nodes, pieces, within, ticks);
            if pair.nearest.gap > 0.0 && pair.nearest.gap < within {
                self.room = self.room.min(pair.nearest.gap);
                let prospect = pair.prospect(ticks);
                if self.room < 0.0 && prospect.bound.most() > 0.0 {
                    self.pairs.push((pair, prospect));
                }
            }
            count += 1;
            let is_free = self.room >= 0.0;
            (is_free || count < MOST_PAIRS)
                .then_some(clearance + if is_free { within.min(0.75 * self.room) } else { within })
        });
    }

    /// Blends the bounds as they are. If that would block the box, those that it uses are made sure.
    fn blend_blocks(&mut self, ticks: &mut u64) -> bool {
        loop {
            self.pairs.retain(|(_, prospect)| prospect.bound.most() > 0.0);
            self.pairs.sort_by(|a, b| b.1.bound.constant.total_cmp(&a.1.bound.constant));
            let bounds: SmallVec<[Affine; MOST_FUNCTIONS]> =
                self.pairs.iter().take(MOST_FUNCTIONS).map(|(_, prospect)| prospect.bound).collect();
            *ticks += TICKS_PER_BLEND;
            let weights = best_weights(&bounds);
            let (blend, mut were_sure) = (blended(&bounds, &weights), true);
            let is_positive = blend.least() > self.tester.margin;
            if !is_positive {
                self.slopes = blend.slopes;
                return false;
            }
            for ((pair, prospect), _) in
                self.pairs.iter_mut().zip(weights).filter(|(_, weight)| *weight > 0.0)
            {
                if !std::mem::replace(&mut prospect.is_sure, true) {
                    prospect.bound = pair.sure_bound(ticks).unwrap_or_default();
                    were_sure = false;
                }
            }
            if were_sure {
                return true;
            }
        }
    }
}
