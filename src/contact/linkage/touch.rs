//! Whether a linkage touches anything at one configuration.

use super::world::{GroupPair, LinkageWorld};
use crate::budget::{Budget, Limit};
use crate::contact::constraint::Touched;
use crate::contact::solid::{MARGIN_BITS, PiecePair, RigidSet, TreePair, touch};
use crate::cspace::Configuration;
use crate::cspace::solid::{Frame, Interpolation, Vec3, rounded};
use crate::geometry::Placement;
use crate::kinematics::LaneFrame;
use crate::number::Rational;

/// One of the world's pairs of groups, and a piece of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PairPieces {
    pub pair: usize,
    pub pieces: [usize; 2],
}

/// A link, and what it touches.
#[derive(Clone, Debug)]
pub(crate) struct Touch {
    pub link: usize,
    pub touched: Touched,
    /// About where, in the workspace.
    pub at: Vec3,
}

impl LinkageWorld {
    fn piece_pair<'a>(&'a self, PairPieces { pair, pieces }: PairPieces, frame: &'a Frame) -> PiecePair<'a> {
        let [moving, fixed] = self.sets(&self.pairs[pair]).map(|wrapped| wrapped.set.tree.pieces());
        PiecePair::new(&moving[pieces[0]], frame, &fixed[pieces[1]], self.clearance)
    }

    /// Whether floats prove that two pieces touch.
    pub fn surely_touch(&self, numbers: PairPieces, frames: &[LaneFrame], margin: f64) -> bool {
        self.piece_pair(numbers, &self.frame_of(&self.pairs[numbers.pair], frames)).surely_touches(margin)
    }

    /// Whether two pieces touch; `None` unless the joints between them are placed by rational numbers.
    pub fn touch_exactly(&self, PairPieces { pair, pieces }: PairPieces, at: &Configuration) -> Option<bool> {
        let groups = self.pairs[pair].groups.map(|group| &self.groups[group]);
        let [up, down] = self.linkage.joints_between(groups[0].body, groups[1].body);
        let placed = |side: usize, joints: &mut dyn Iterator<Item = &usize>| {
            let mut placement = Placement::default();
            for &joint in joints {
                placement = placement.after(&self.linkage.exact_placement(joint, at)?);
            }
            Some(groups[side].pieces.set.exact(pieces[side]).placed(&placement))
        };
        let (moving, fixed) = (placed(0, &mut up.iter().rev())?, placed(1, &mut down.iter())?);
        touch(&moving, &[0, 0, 0].map(Rational::from), &fixed, self.scene.clearance())
    }

    /// Describes two pieces that touch, or nearly do.
    pub fn touch(&self, numbers: PairPieces, frames: &[LaneFrame]) -> Touch {
        let pair = &self.pairs[numbers.pair];
        let point = self.piece_pair(numbers, &self.frame_of(pair, frames)).meeting_point();
        self.touch_at(
            pair,
            [0, 1].map(|side| self.sets(pair)[side].set.owner(numbers.pieces[side])),
            point,
            frames,
        )
    }

    /// `point` is in the frame of the pair's second group.
    fn touch_at(&self, pair: &GroupPair, owners: [Touched; 2], point: Vec3, frames: &[LaneFrame]) -> Touch {
        let [Touched::Body(link), touched] = owners else {
            unreachable!("a group that moves is made of links")
        };
        let center = Vec3::from_fn(|k, _| self.linkage.center[k].to_f64());
        Touch {
            link,
            touched,
            at: center + Frame::of_lane(&frames[self.groups[pair.groups[1]].body], 0).place(&point),
        }
    }

    /// What a configuration touches; `None` if it is free. Joint limits are not tested.
    pub fn contact(&self, at: &Configuration, budget: &Budget) -> Result<Option<Touch>, Limit> {
        let still = self.space.played([at; 2], Interpolation::Linear);
        // Twice the margin, so that a point that is rounded once more is still on the same side of every piece.
        let (margin, mut is_unclear) = (2.0 * self.margin(&still), false);
        if margin.is_infinite() {
            return Err(Limit::Precision(f64::MANTISSA_DIGITS));
        }
        let frames = self.frames(&still, 0.0);
        for (number, pair) in self.pairs.iter().enumerate() {
            let (frame, [moving, fixed]) =
                (self.frame_of(pair, &frames), self.sets(pair).map(|of| &of.set.tree));
            let (trees, mut found) = (TreePair { moving, frame: &frame, fixed }, Ok(None));
            trees.visit_near(self.clearance + margin, &mut 0, |nodes, pieces, ticks| {
                let numbers = PairPieces { pair: number, pieces };
                if self.piece_pair(numbers, &frame).nearest(&trees.offset(nodes), margin, ticks).gap <= margin
                {
                    let is_sure = self.surely_touch(numbers, &frames, margin);
                    let touches = is_sure || self.touch_exactly(numbers, at) == Some(true);
                    is_unclear = true;
                    found = if touches { Ok(Some(numbers)) } else { budget.check().map(|()| None) };
                }
                (found == Ok(None)).then_some(self.clearance + margin)
            });
            if let Some(numbers) = found? {
                return Ok(Some(self.touch(numbers, &frames)));
            }
        }
        if is_unclear { Err(Limit::Precision(MARGIN_BITS)) } else { self.enclosure(&frames, budget) }
    }

    /// With no pieces touching: a part that is wholly outside the bounds, or wholly inside a mesh.
    fn enclosure(&self, frames: &[LaneFrame], budget: &Budget) -> Result<Option<Touch>, Limit> {
        for pair in &self.pairs {
            let (frame, [moving, fixed]) = (self.frame_of(pair, frames), self.sets(pair).map(|of| &of.set));
            let origins = pair.groups.map(|group| self.linkage.origin_of(self.groups[group].body));
            let bounds = self.scene.bounds().filter(|_| pair.groups[1] == 0);
            let bounds =
                bounds.map(|bounds| [&bounds.min, &bounds.max].map(|corner| rounded(corner, &origins[1])));
            for (piece, point) in points_of_parts(moving, bounds.is_some() || fixed.has_hollow_meshes()) {
                budget.check()?;
                let point = frame.place(&point);
                let is_outside = bounds.is_some_and(|[low, high]| point.sup(&low).inf(&high) != point);
                if let Some(touched) =
                    is_outside.then_some(Touched::Bounds).or_else(|| enclosing(fixed, &point, &origins[1]))
                {
                    return Ok(Some(self.touch_at(pair, [moving.owner(piece), touched], point, frames)));
                }
            }
            for (piece, point) in points_of_parts(fixed, moving.has_hollow_meshes()) {
                budget.check()?;
                if let Some(link) = enclosing(moving, &frame.unturned(&(point - frame.origin)), &origins[0]) {
                    return Ok(Some(self.touch_at(pair, [link, fixed.owner(piece)], point, frames)));
                }
            }
        }
        Ok(None)
    }
}

/// A piece of each connected part and a point of it, if they are wanted.
fn points_of_parts(set: &RigidSet, are_wanted: bool) -> impl Iterator<Item = (usize, Vec3)> {
    let pieces = if are_wanted { set.part_pieces() } else { &[] };
    pieces.iter().map(|&piece| (piece, set.tree.pieces()[piece].support(&Vec3::x())))
}

/// What encloses a point that is measured from `origin`, and is in no piece.
fn enclosing(set: &RigidSet, point: &Vec3, origin: &[Rational]) -> Option<Touched> {
    set.tree.root().filter(|root| ((point - root.center).abs() - root.half).max() <= 0.0)?;
    let exact: Vec<Rational> =
        origin.iter().zip(point).map(|(origin, &x)| origin + Rational::from_finite(x)).collect();
    set.has_hollow_meshes().then(|| set.enclosing(&exact))?
}
