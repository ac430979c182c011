//! Whether all the joint values in a box are blocked.
//!
//! From the middle of the box, joint `j` moves all that it carries by `Eⱼ`, a turn about its axis or a slide by at
//! most `hⱼ`. A piece is then moved by `E₁ E₂ …`, with the joint nearest the fixed set first. That is bounded by a box
//! of poses about a point `c` of the piece, for the [test that free bodies use](crate::contact::solid).
//!
//! - With `Rⱼ` for the rotation of `Eⱼ`, the point is shifted by the sum of the terms `R₁ … Rⱼ₋₁ (Eⱼ c - c)`. If `c` is
//!   `ρ` from the axis, such a term is within `ρ hⱼ (hⱼ / 2 + h₁ + … + hⱼ₋₁)` of its tangent. A point on an axis does
//!   not move, however wide the box is there.
//! - The piece is turned by the product of the quaternions `(1, tⱼ zⱼ)`, where `zⱼ` is the axis and
//!   `|tⱼ| ≤ tan(hⱼ / 2)`. That is within `∏ (1 + |tⱼ|) - 1 - Σ |tⱼ|` of `(1, Σ tⱼ zⱼ)`.

use smallvec::SmallVec;

use super::envelope::WrappedSet;
use super::world::{GroupPair, LinkageWorld};
use crate::contact::solid::{Convex, MARGIN_BITS, MovingPair, PiecePair, Tree, TreePair};
use crate::cspace::linkage::{JointBox, Joints};
use crate::cspace::solid::{Frame, Variation, Vec3};
use crate::kinematics::{LaneFrame, Movement};

/// At most this many overlapping pairs of pieces are looked at for each pair of groups.
const MOST_PAIRS: usize = 24;

/// The work of placing the bodies, and of bounding how one piece moves.
const TICKS_PER_BOX: u64 = 20;
const TICKS_PER_VARIATION: u64 = 8;

/// A box is halved on its widest side once that is this many times as wide as the side that seems to matter.
const LOPSIDED: f64 = 256.0;

/// What is known of a box.
pub(crate) enum JointBoxVerdict {
    Blocked,
    Unknown {
        /// About the room in the middle, up to about the box's size. Negative if that is blocked.
        room: f64,
        /// About how far the robot moves within it.
        size: f64,
        /// The coordinate to halve next; `None` if all of the box seems free.
        axis: Option<usize>,
    },
}

/// Tests boxes for some of a world's pairs, whose joints all turn or slide within their ranges.
pub(crate) struct JointBoxTester<'a> {
    pub world: &'a LinkageWorld,
    pairs: Vec<usize>,
    margin: f64,
}

/// A joint in the middle of a box, in the frame of a pair's second set.
struct JointRange {
    coordinate: usize,
    point: Vec3,
    axis: Vec3,
    slides: bool,
    /// How far it goes each way.
    half: f64,
    lever: f64,
}

/// The contact that comes nearest to blocking a box, or else the nearest to being one.
struct Lead {
    /// Its depth, which is negative for a gap, over how far it moves.
    promise: f64,
    /// The coordinate that moves it most, and about how far that moves its group.
    axis: usize,
    size: f64,
}

struct Findings {
    room: f64,
    lead: Option<Lead>,
}

impl JointRange {
    /// At least how far it moves a point.
    fn displacement(&self, point: &Vec3) -> f64 {
        if self.slides {
            self.half
        } else {
            self.axis.cross(&(point - self.point)).norm() * self.half.min(2.0)
        }
    }

    /// About how far it moves any point of the first set.
    fn most_displacement(&self) -> f64 {
        if self.slides { self.half } else { self.lever * self.half }
    }
}

impl<'a> JointBoxTester<'a> {
    /// `None` if floats cannot serve for the whole of the joints' ranges.
    pub fn new(world: &'a LinkageWorld, pairs: Vec<usize>) -> Option<Self> {
        let margin = 2.0 * world.margin(&world.space.widest_motion());
        margin.is_finite().then_some(Self { world, pairs, margin })
    }

    pub fn test(&self, joints: &JointBox, ticks: &mut u64) -> JointBoxVerdict {
        let (world, [middle, half]) = (self.world, joints.values(&self.world.space));
        let middle = world.space.allowed(middle);
        let frames = world.frames(&world.space.motion(&middle, &middle), 0.0);
        *ticks += TICKS_PER_BOX;
        let (mut findings, mut widest) = (Findings { room: f64::INFINITY, lead: None }, (0.0, None));
        let pairs = self.pairs.iter().map(|&pair| &world.pairs[pair]);
        let views: Vec<PairInBox> = pairs.map(|pair| self.view(pair, &frames, &half)).collect();
        for view in &views {
            for tree in view.sets[0].inner_ball().into_iter().chain([&view.sets[0].set.tree]) {
                if view.overlaps_block(tree, &mut findings, ticks) {
                    return JointBoxVerdict::Blocked;
                }
            }
            for joint in &view.joints {
                if joint.most_displacement() > widest.0 {
                    widest = (joint.most_displacement(), Some(joint.coordinate));
                }
            }
        }
        if findings.lead.is_none() {
            views.iter().for_each(|view| view.measure_gap(&mut findings, ticks));
        }
        let axis = findings
            .lead
            .and_then(|lead| if lead.size * LOPSIDED < widest.0 { widest.1 } else { Some(lead.axis) });
        JointBoxVerdict::Unknown { room: findings.room.min(widest.0), size: widest.0, axis }
    }

    fn view(&self, pair: &GroupPair, frames: &[LaneFrame], half: &Joints) -> PairInBox<'a> {
        let (world, outer) = (self.world, Frame::of_lane(&frames[self.world.groups[pair.groups[1]].body], 0));
        let (relative, (center, radius)) =
            (world.frame_of(pair, frames), world.groups[pair.groups[0]].ball().unwrap_or_default());
        let range = |(number, lever): (usize, f64)| {
            let (joint, frame) = (&world.linkage.joints[number], Frame::of_lane(&frames[number + 1], 0));
            let (point, axis) = (
                outer.unturned(&(frame.origin - outer.origin)),
                outer.unturned(&(frame.rotation * joint.axis)),
            );
            JointRange {
                coordinate: joint.coordinate,
                point,
                axis,
                slides: joint.movement == Movement::Slide,
                half: joint.multiplier.abs() * half[joint.coordinate],
                // The chain's levers leave the slides out.
                lever: lever.max(axis.cross(&(relative.place(&center) - point)).norm() + radius),
            }
        };
        PairInBox {
            sets: world.sets(pair),
            frame: relative,
            joints: pair.chain.joints().rev().map(range).collect(),
            clearance: world.clearance,
            margin: self.margin,
        }
    }
}

/// One pair of groups, in the frame of the second.
struct PairInBox<'a> {
    sets: [&'a WrappedSet; 2],
    frame: Frame,
    /// From the second group to the first.
    joints: SmallVec<[JointRange; 8]>,
    clearance: f64,
    margin: f64,
}

impl PairInBox<'_> {
    /// Whether a piece of a tree within the first set is proved to touch the second set throughout the box.
    fn overlaps_block(&self, moving: &Tree, findings: &mut Findings, ticks: &mut u64) -> bool {
        let (fixed, mut count, mut blocks) = (&self.sets[1].set.tree, 0, false);
        let trees = TreePair { moving, frame: &self.frame, fixed };
        trees.visit_near(self.clearance, ticks, |nodes, [a, b], ticks| {
            let pair = PiecePair::new(&moving.pieces()[a], &self.frame, &fixed.pieces()[b], self.clearance);
            let nearest = pair.nearest(&trees.offset(nodes), 0.0, ticks);
            if nearest.gap <= 0.0 {
                // A ball turns about its centre, and any other piece about where it touches.
                let pivot = nearest.closest.moving;
                let axes = match nearest.closest.point.try_normalize(self.margin) {
                    Some(normal) => axes_along(&normal),
                    None => self.sets[1].envelope(nodes[1]).outline.axes(),
                };
                let variation = self.variation(pair.moving, &pivot, &axes);
                let (is_bounded, variation) = (variation.is_some(), &variation.unwrap_or_default());
                let prospect =
                    MovingPair { pair, nearest, variation, pivot, margin: self.margin }.prospect(ticks);
                blocks = is_bounded && prospect.is_sure && prospect.bound.least() > self.margin;
                self.record(prospect.depth.max(f64::MIN_POSITIVE), &pivot, pair.moving, findings);
                *ticks += TICKS_PER_VARIATION;
                count += 1;
            }
            (!blocks && count < MOST_PAIRS).then_some(self.clearance)
        });
        blocks
    }

    /// Records about the least gap, if the box may close it.
    fn measure_gap(&self, findings: &mut Findings, ticks: &mut u64) {
        let [moving, fixed] = self.sets.map(|wrapped| &wrapped.set.tree);
        let trees = TreePair { moving, frame: &self.frame, fixed };
        let mut within =
            self.joints.iter().map(JointRange::most_displacement).sum::<f64>().min(2.0 * findings.room);
        trees.visit_near(within + self.clearance, ticks, |nodes, [a, b], ticks| {
            let pair = PiecePair::new(&moving.pieces()[a], &self.frame, &fixed.pieces()[b], self.clearance);
            let nearest = pair.nearest(&trees.offset(nodes), within, ticks);
            if nearest.gap < within {
                self.record(-nearest.gap, &nearest.closest.moving, pair.moving, findings);
                within = 0.75 * nearest.gap;
            }
            Some(within + self.clearance)
        });
    }

    fn record(&self, depth: f64, point: &Vec3, piece: &Convex, findings: &mut Findings) {
        // Every joint counts for a little, so that each is halved in the end.
        let share = if piece.is_ball() { 1.0 / 64.0 } else { 1.0 / 8.0 };
        let cost = |joint: &JointRange| joint.displacement(point) + share * joint.most_displacement();
        let promise = depth / self.joints.iter().map(cost).sum::<f64>().max(f64::MIN_POSITIVE);
        findings.room = findings.room.min(-depth);
        if findings.lead.as_ref().is_none_or(|lead| promise > lead.promise) {
            let costliest = self.joints.iter().max_by(|a, b| cost(a).total_cmp(&cost(b)));
            findings.lead = costliest.map(|joint| Lead {
                promise,
                axis: joint.coordinate,
                size: joint.most_displacement(),
            });
        }
    }

    /// Poses about `pivot` in which a piece fills every space that it does in the box; `None` if it turns too far.
    /// The axes are perpendicular unit vectors, and the pivot of a ball is its centre.
    fn variation(&self, piece: &Convex, pivot: &Vec3, axes: &[Vec3; 3]) -> Option<Variation> {
        let along = |vector: Vec3| Vec3::from_fn(|k, _| axes[k].dot(&vector).abs());
        let (mut shifts, mut stray, mut turned) = (Vec3::zeros(), self.margin, 0.0_f64);
        let (mut turns, mut sum, mut product) = (Vec3::zeros(), 0.0, 1.0);
        for joint in &self.joints {
            let displacement = joint.displacement(pivot);
            if joint.slides {
                shifts += along(joint.axis) * joint.half;
                stray += displacement * turned.min(2.0);
                continue;
            } else if 0.5 * joint.half + turned < 1.0 {
                shifts += along(joint.axis.cross(&(pivot - joint.point))) * joint.half;
                stray += displacement * (0.5 * joint.half + turned);
            } else {
                stray += displacement;
            }
            turned += joint.half;
            // At least the tangent of half the angle, up to 1 radian; beyond that the piece turns too far.
            let tangent = if joint.half <= 1.0 {
                joint.half * (0.5 + joint.half * joint.half / 20.0)
            } else {
                f64::INFINITY
            };
            turns += along(joint.axis) * tangent;
            sum += tangent;
            product *= 1.0 + tangent;
        }
        let shifts = [0, 1, 2].map(|k| axes[k] * (shifts[k] + stray));
        if piece.is_ball() {
            return Some(Variation::new(shifts, Default::default()));
        }
        let rest = product - 1.0 - sum + 1.0 / (1_u64 << MARGIN_BITS) as f64;
        (rest < 0.5)
            .then(|| Variation::new(shifts, [0, 1, 2].map(|k| axes[k] * ((turns[k] + rest) / (1.0 - rest)))))
    }
}

/// Perpendicular unit vectors, of which the first is given.
fn axes_along(unit: &Vec3) -> [Vec3; 3] {
    let across = unit.cross(&Vec3::ith(unit.iamin(), 1.0)).normalize();
    [*unit, across, unit.cross(&across)]
}
