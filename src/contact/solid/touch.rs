//! Whether the robot touches anything at one configuration.

use super::distance::PiecePair;
use super::exact::{ROOT_BITS, touch};
use super::tree::TreePair;
use super::world::{Parties, SolidWorld};
use crate::budget::{Budget, Limit};
use crate::contact::constraint::Touched;
use crate::cspace::Configuration;
use crate::cspace::solid::{Frame, Pose, Vec3, rounded};
use crate::geometry::Placement;
use crate::number::Rational;
use crate::scene::Bounds;

/// A piece of a body, and a piece of what it must avoid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PieceNumbers {
    pub parties: Parties,
    pub pieces: [usize; 2],
}

/// A body, and what it touches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BodyTouch {
    pub body: usize,
    pub touched: Touched,
    /// About where, measured from the centre of the space.
    pub at: Vec3,
}

impl SolidWorld {
    /// Describes two pieces that touch at some poses, or nearly do.
    pub fn touch(&self, pair: PieceNumbers, poses: &[Pose]) -> BodyTouch {
        let point = self.piece_pair(pair, &pair.parties.frame(poses)).meeting_point();
        BodyTouch {
            body: pair.parties.body,
            touched: self.sets(pair.parties)[1].owner(pair.pieces[1]),
            at: pair.parties.other.map_or(point, |other| poses[other].frame().place(&point)),
        }
    }

    fn piece_pair<'a>(&'a self, pair: PieceNumbers, frame: &'a Frame) -> PiecePair<'a> {
        let [moving, fixed] = self.sets(pair.parties).map(|set| set.tree.pieces());
        PiecePair::new(&moving[pair.pieces[0]], frame, &fixed[pair.pieces[1]], self.clearance)
    }

    /// Whether floats prove that two pieces touch, with the first at `frame` as seen from the second.
    pub fn surely_touch(&self, pair: PieceNumbers, frame: &Frame, margin: f64) -> bool {
        self.piece_pair(pair, frame).surely_touches(margin)
    }

    /// Whether two pieces touch as the bodies slide, without turning, from one configuration to the positions
    /// of another. `None` if a cylinder comes too near to tell.
    pub fn touch_exactly(&self, pair: PieceNumbers, [from, to]: [&Configuration; 2]) -> Option<bool> {
        let (Parties { body, other }, [moving, fixed]) = (pair.parties, self.sets(pair.parties));
        let shift = |body: usize, k: usize| {
            let coordinate = self.space.bodies[body].first + k;
            &to[coordinate] - &from[coordinate]
        };
        let sweep =
            [0, 1, 2].map(|k| shift(body, k) - other.map_or_else(Rational::zero, |other| shift(other, k)));
        let moving = moving.exact(pair.pieces[0]).placed(&self.space.bodies[body].placement(from));
        let fixed = fixed.exact(pair.pieces[1]);
        let fixed =
            other.map(|other| fixed.placed(&self.space.bodies[other].placement(from))).unwrap_or(fixed);
        touch(&moving, &sweep, &fixed, self.scene.clearance())
    }

    /// A body that is not free at a configuration, and what it touches. No quaternion may be zero.
    pub fn contact(&self, at: &Configuration, budget: &Budget) -> Result<Option<BodyTouch>, Limit> {
        let poses = self.space.poses(at);
        let (margin, mut is_unclear) = (self.margin_at(&poses), false);
        if margin.is_infinite() {
            return Err(Limit::Precision(f64::MANTISSA_DIGITS));
        }
        for parties in self.parties() {
            let frame = parties.frame(&poses);
            let [moving, fixed] = self.sets(parties).map(|set| &set.tree);
            let (trees, mut found) = (TreePair { moving, frame: &frame, fixed }, Ok(None));
            trees.visit_near(self.clearance + margin, &mut 0, |nodes, pieces, ticks| {
                let pair = PieceNumbers { parties, pieces };
                if self.piece_pair(pair, &frame).nearest(&trees.offset(nodes), margin, ticks).gap <= margin {
                    let touches = self
                        .surely_touch(pair, &frame, margin)
                        .then_some(true)
                        .or_else(|| self.touch_exactly(pair, [at; 2]));
                    is_unclear |= touches.is_none();
                    found = if touches == Some(true) {
                        Ok(Some(self.touch(pair, &poses)))
                    } else {
                        budget.check().map(|()| None)
                    };
                }
                (found == Ok(None)).then_some(self.clearance + margin)
            });
            if found != Ok(None) {
                return found;
            }
        }
        if is_unclear { Err(Limit::Precision(ROOT_BITS)) } else { self.enclosure(at, budget) }
    }

    /// With no pieces touching: a part that is wholly outside the bounds, or wholly inside a mesh.
    fn enclosure(&self, at: &Configuration, budget: &Budget) -> Result<Option<BodyTouch>, Limit> {
        let placements: Vec<Placement> = self.space.bodies.iter().map(|body| body.placement(at)).collect();
        for parties @ Parties { body, other } in self.parties() {
            let [moving, fixed] = self.sets(parties);
            let (into_body, into_other) =
                (placements[body].inverse(), other.map(|other| placements[other].inverse()));
            let touch_at = |point: &[Rational], touched| {
                Ok(Some(BodyTouch { body, touched, at: rounded(point, &self.space.center) }))
            };
            let is_hollow = fixed.has_hollow_meshes();
            for &piece in moving.part_pieces() {
                budget.check()?;
                let point = placements[body].apply(&moving.exact(piece).points()[0]);
                let is_outside =
                    |bounds: &Bounds| (0..3).any(|k| point[k] < bounds.min[k] || point[k] > bounds.max[k]);
                if self.scene.bounds().is_some_and(is_outside) {
                    return touch_at(&point, Touched::Bounds);
                }
                let seen = into_other.as_ref().map_or_else(|| point.clone(), |into| into.apply(&point));
                if let Some(touched) = is_hollow.then(|| fixed.enclosing(&seen)).flatten() {
                    return touch_at(&point, touched);
                }
            }
            for &piece in if moving.has_hollow_meshes() { fixed.part_pieces() } else { &[] } {
                budget.check()?;
                let point = fixed.exact(piece).points()[0].clone();
                let point = other.map(|other| placements[other].apply(&point)).unwrap_or(point);
                if moving.enclosing(&into_body.apply(&point)).is_some() {
                    return touch_at(&point, fixed.owner(piece));
                }
            }
        }
        Ok(None)
    }
}
