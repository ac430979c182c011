//! A scene with a linkage as convex pieces in floats, the pairs that may not touch, and a bound on their rounding.

use std::f64::consts::TAU;

use super::chain::Chain;
use super::envelope::WrappedSet;
use crate::contact::constraint::Touched;
use crate::contact::solid::{RigidSet, obstacle_set, rounding_margin};
use crate::cspace::linkage::{JointMotion, JointSpace, Joints};
use crate::cspace::solid::{Frame, Vec3, rounded};
use crate::kinematics::{BodyJoint, LaneFrame, Linkage, Movement, Travel};
use crate::number::{Lanes, MAX_RADIANS};
use crate::scene::{Scene, Shape};

pub(crate) struct LinkageWorld {
    pub scene: Scene,
    pub linkage: Linkage,
    pub space: JointSpace,
    /// The first is the obstacles, with a thick plate for each side of the bounds.
    pub groups: Vec<Group>,
    /// Those with the obstacles come first, the outermost body's foremost, since those are likeliest to touch.
    pub pairs: Vec<GroupPair>,
    pub clearance: f64,
    /// At least the distance from the centre to any point of a link, while all slides are at zero.
    pub reach: f64,
    /// The same for the obstacles. It is infinite if any piece is beyond the range of floats.
    extent: f64,
}

/// The links of one body that must avoid the same other links, or else the obstacles.
pub(crate) struct Group {
    pub body: usize,
    /// In the body's frame.
    pub shapes: Vec<Shape>,
    pub pieces: WrappedSet,
}

/// A group, and an earlier one that it may not touch.
pub(crate) struct GroupPair {
    pub groups: [usize; 2],
    /// Its levers reach all of the box round the first group.
    pub chain: Chain,
}

impl Group {
    fn new(linkage: &Linkage, links: &[usize]) -> Self {
        let (body, mut shapes, mut owners) = (linkage.links()[links[0]].body, Vec::new(), Vec::new());
        for &link in links {
            let placement = &linkage.links()[link].placement;
            shapes.extend(linkage.shapes(link).iter().map(|shape| shape.placed(placement)));
            owners.resize(shapes.len(), Touched::Body(link));
        }
        let set = RigidSet::new(shapes.iter().zip(owners), &linkage.origin_of(body));
        Self { body, shapes, pieces: WrappedSet::new(set) }
    }

    /// A ball round its tree's box, if it has any pieces.
    pub fn ball(&self) -> Option<(Vec3, f64)> {
        self.pieces.set.tree.root().map(|root| (root.center, root.half.norm()))
    }
}

/// The links that have shapes, in groups and in the order of their bodies.
fn grouped_links(linkage: &Linkage) -> Vec<Vec<usize>> {
    let mut links: Vec<usize> =
        (0..linkage.links().len()).filter(|&link| !linkage.shapes(link).is_empty()).collect();
    links.sort_by_key(|&link| linkage.links()[link].body);
    let are_alike = |a: usize, b: usize| {
        linkage.links()[a].body == linkage.links()[b].body
            && links.iter().all(|&other| linkage.must_avoid(a, other) == linkage.must_avoid(b, other))
    };
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for &link in &links {
        match groups.iter_mut().find(|group| are_alike(group[0], link)) {
            Some(group) => group.push(link),
            None => groups.push(vec![link]),
        }
    }
    groups
}

impl LinkageWorld {
    pub fn new(scene: &Scene) -> Self {
        let linkage = Linkage::new(scene);
        let obstacles = WrappedSet::new(obstacle_set(scene, &linkage.center));
        let (links, obstacles) =
            (grouped_links(&linkage), Group { body: 0, shapes: Vec::new(), pieces: obstacles });
        let groups: Vec<Group> =
            [obstacles].into_iter().chain(links.iter().map(|links| Group::new(&linkage, links))).collect();

        let later = || (1..groups.len()).rev().filter(|&group| groups[group].body > 0);
        let own = later().flat_map(|later| (1..later).map(move |earlier| [later, earlier]));
        let own =
            own.filter(|&[later, earlier]| linkage.must_avoid(links[later - 1][0], links[earlier - 1][0]));
        let pair = |numbers: [usize; 2]| {
            let (center, radius) = groups[numbers[1]].ball().and(groups[numbers[0]].ball())?;
            let chain = Chain::new(&linkage, numbers.map(|group| groups[group].body), center, radius);
            Some(GroupPair { groups: numbers, chain })
        };
        let pairs: Vec<GroupPair> = later().map(|group| [group, 0]).chain(own).filter_map(pair).collect();

        let reach_of = |group: &Group| {
            let mounts = linkage.joints_above(group.body).map(|joint| linkage.joints[joint].origin.norm());
            mounts.sum::<f64>() + group.ball().map_or(0.0, |(center, radius)| center.norm() + radius)
        };
        let reach = groups[1..].iter().map(reach_of).fold(0.0, f64::max);
        let is_moderate = groups.iter().all(|group| group.pieces.set.is_moderate());
        let extent = match (is_moderate, pairs.is_empty()) {
            // Nothing can touch, so any size will do.
            (_, true) => 1.0,
            (true, false) => reach_of(&groups[0]),
            (false, false) => f64::INFINITY,
        };

        let center = Vec3::from_fn(|k, _| linkage.center[k].to_f64());
        let positions = match scene.bounds() {
            Some(bounds) => {
                [&bounds.min, &bounds.max].map(|corner| rounded(corner, &linkage.center) + center)
            }
            None => [-1.0, 1.0].map(|side| center + Vec3::repeat(side * (extent.max(reach) + reach))),
        };
        let (space, clearance) = (JointSpace::new(&linkage.travels, positions), scene.clearance().to_f64());
        Self { scene: scene.clone(), linkage, space, groups, pairs, clearance, reach, extent }
    }

    /// Bounds the rounding of every length during a motion. It is infinite, and floats prove nothing, if the scene or
    /// the motion is beyond their range.
    ///
    /// Each joint turns all that it carries by an error of under 2⁻⁴⁶ times one more than its angle. A velocity
    /// adds up such errors once for each joint.
    #[inline]
    pub fn margin(&self, motion: &JointMotion) -> f64 {
        let (mut reach, mut angles) = (self.reach, 0.0);
        for joint in &self.linkage.joints {
            angles += 1.0;
            *if joint.movement == Movement::Slide { &mut reach } else { &mut angles } +=
                motion.magnitude(joint);
        }
        let factor = 2.0 + self.linkage.joints.len() as f64 * angles / 64.0;
        rounding_margin(if angles < MAX_RADIANS {
            self.extent + self.clearance + reach * factor
        } else {
            f64::INFINITY
        })
    }

    /// A path keeps this far from contact, where its ends and its passages allow.
    pub fn ample_room(&self) -> f64 {
        (if self.reach > 0.0 { self.reach } else { self.extent.max(1.0) / 64.0 }) / 2048.0
    }

    /// For each coordinate, the values that are worth trying between two ends: within its limits, and no further from
    /// the ends than a whole turn, or than the size of the scene.
    pub fn ranges_near(&self, ends: &[Joints; 2]) -> Vec<[f64; 2]> {
        let range = |(k, &[low, high]): (usize, &[f64; 2])| {
            let slides = |joint: &BodyJoint| joint.coordinate == k && joint.movement == Movement::Slide;
            let beyond =
                if self.linkage.joints.iter().any(slides) { 2.0 * (self.extent + self.reach) } else { TAU };
            let (least, most) = (ends[0][k].min(ends[1][k]), ends[0][k].max(ends[1][k]));
            match self.space.travels[k] {
                Travel::Limited(_) => [low.max(least - beyond), high.min(most + beyond)],
                Travel::Position(_) => [low.min(least), high.max(most)],
                Travel::Endless | Travel::Quaternion(_) => [low, high],
            }
        };
        self.space.ranges.iter().enumerate().map(range).collect()
    }

    /// The frame of each body at a time of a motion, in the first lane.
    pub fn frames(&self, motion: &JointMotion, time: f64) -> Vec<LaneFrame> {
        let mut frames = vec![LaneFrame::still(); self.linkage.joints.len() + 1];
        self.linkage.place(|coordinate| motion.coordinate(coordinate, Lanes::splat(time)), &mut frames);
        frames
    }

    /// The frame of a pair's first group, as seen from that of its second, in the first lane.
    pub fn frame_of(&self, pair: &GroupPair, frames: &[LaneFrame]) -> Frame {
        let [moving, fixed] = pair.groups.map(|group| Frame::of_lane(&frames[self.groups[group].body], 0));
        moving.seen_from(&fixed)
    }

    #[inline]
    pub fn sets(&self, pair: &GroupPair) -> [&WrappedSet; 2] {
        pair.groups.map(|group| &self.groups[group].pieces)
    }
}
