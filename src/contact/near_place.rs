//! A place where a robot is near something, in floats. This only guides.

use super::solid::{PiecePair, TreePair};
use crate::cspace::solid::{Frame, Vec3};

/// After this many pairs of pieces, only those nearer than all before are looked at.
const PATIENCE: u32 = 48;

#[derive(Clone, Copy, Debug)]
pub(crate) struct NearPlace {
    pub body: usize,
    /// The body that it is near, unless that is an obstacle or the bounds.
    pub other: Option<usize>,
    /// The clearance does not count.
    pub distance: f64,
    /// In the workspace: a point of the shortest line between the two, and the way for `body` to leave.
    pub point: Vec3,
    pub normal: Vec3,
}

impl NearPlace {
    /// Adds some of the places where two sets of pieces in space are within a distance, the nearest among them.
    /// The fixed set is in the frame `outer`.
    pub fn add_between(
        trees: TreePair,
        outer: &Frame,
        (body, other): (usize, Option<usize>),
        within: f64,
        found: &mut Vec<Self>,
    ) {
        let (mut least, mut visits) = (within, 0);
        trees.visit_near(within, &mut 0, |nodes, [a, b], ticks| {
            let pair =
                |gap| PiecePair::new(&trees.moving.pieces()[a], trees.frame, &trees.fixed.pieces()[b], gap);
            let rough = pair(0.0).nearest(&trees.offset(nodes), within, ticks);
            if rough.gap < within {
                // The search is precise in proportion to the gap, so most of that is taken away first.
                let known = rough.gap.max(0.0);
                let fine = pair(known).nearest(&rough.normal, f64::INFINITY, ticks);
                let distance = known + fine.gap.max(0.0);
                let (point, normal) = (outer.place(&fine.closest.moving), outer.rotation * fine.normal);
                found.push(Self { body, other, distance, point, normal });
                least = least.min(distance);
                visits += 1;
            }
            (least > 0.0).then_some(if visits < PATIENCE { within } else { least })
        });
    }
}
