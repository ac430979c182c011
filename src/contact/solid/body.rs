//! Preparing a body: its pivot, its symmetry, and a ball inside it.

use super::convex::{Convex, Core};
use super::distance::PiecePair;
use super::exact::{ExactPiece, root};
use super::rigid_set::RigidSet;
use super::tree::{Tree, TreePair};
use crate::contact::constraint::Touched;
use crate::cspace::solid::{BodySpace, Frame, Symmetry, Vec3, rounded};
use crate::geometry::{Ball, Piece, ball_at, inscribed_ball};
use crate::kinematics::FreeBody;
use crate::number::Rational;

/// A ball is sought in this many of the pieces, the thickest first.
const BALL_CANDIDATES: usize = 8;

/// The ball's centre is the pivot if it is within this share of the body's radius from its middle.
const CENTRAL: f64 = 0.35;

/// A mesh's inside is searched for a ball on a grid with this many points along each side.
const GRID: u32 = 7;

/// The sizes at which an `f32` has all of its bits to spare.
const IN_SINGLE_PRECISION: std::ops::Range<f64> = 1e-30..1e30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PivotChoice {
    /// Near the middle, so that turning moves the body least.
    Central,
    /// The centre of the inner ball, which no obstacle can hold.
    InBall,
}

#[derive(Clone)]
pub(crate) struct SolidBody {
    /// Measured from the pivot.
    pub set: RigidSet,
    /// A ball inside the body, in the user's frame.
    pub ball: Ball,
    /// The same ball as a piece, measured from the pivot.
    pub ball_tree: Tree,
}

impl SolidBody {
    /// `least_size` stands in for the size of a body that is a single point.
    pub fn new(body: &FreeBody, number: usize, least_size: f64, pivot: PivotChoice) -> (Self, BodySpace) {
        let about = |origin: &[Rational]| RigidSet::new([(&*body.shape, Touched::Body(number))], origin);
        // Floats measured from a point of the body keep its detail, wherever it is drawn.
        let corner = about(&[0.into(), 0.into(), 0.into()]).exact(0).points()[0].clone();
        let rough = about(&corner);
        let (line, ball) = (common_line(&rough), inner_ball(&rough, &corner));
        let (middle, radius) =
            rough.tree.root().map_or((Vec3::zeros(), 0.0), |root| (root.center, root.radius));
        let is_central = pivot == PivotChoice::InBall
            || (rounded(&ball.center, &corner) - middle).norm() <= CENTRAL * radius;
        let pivot = match &line {
            _ if is_central && (line.is_none() || !rough.has_hollow_meshes()) => ball.center.clone(),
            Some([from, to]) => from.iter().zip(to).map(|(a, b)| a.midpoint(b)).collect(),
            None => near(&middle, &corner),
        };
        let symmetry = match &line {
            _ if !body.turns => Symmetry::Full,
            Some([from, to]) if from == to => Symmetry::Full,
            Some([from, to]) => rounded(to, from).try_normalize(0.0).map_or(Symmetry::None, Symmetry::Axial),
            None => Symmetry::None,
        };
        let set = about(&pivot);
        let reach =
            set.tree.pieces().iter().map(|piece| piece.reach_from(&Vec3::zeros())).fold(0.0, f64::max);
        let least_spread = if reach > 0.0 { reach / 16.0 } else { least_size };
        let spread = set.tree.root().map_or(Vec3::zeros(), |root| root.half / 3.0_f64.sqrt());
        let spread = spread.map(|spread| spread.max(least_spread));
        let ball_tree = Tree::new(vec![Convex::hull([rounded(&ball.center, &pivot)], ball.radius.to_f64())]);
        (
            Self { set, ball, ball_tree },
            BodySpace { first: body.first, turns: body.turns, pivot, symmetry, reach, spread },
        )
    }
}

/// An exact point at about this offset from another.
fn near(offset: &Vec3, origin: &[Rational]) -> Vec<Rational> {
    let short = |x: f64| Rational::from_f64(f64::from(x as f32)).unwrap_or_else(Rational::zero);
    origin.iter().zip(offset).map(|(origin, &offset)| origin + short(offset)).collect()
}

/// The ends of a segment that holds every piece's core or axis, if there is one. The body is then
/// symmetric about its line.
fn common_line(set: &RigidSet) -> Option<[Vec<Rational>; 2]> {
    let first = set.exact(0).points()[0].clone();
    let mut ends = [first.clone(), first];
    for piece in 0..set.tree.pieces().len() {
        for point in set.exact(piece).points() {
            let [along, to_point] = [&ends[1], point].map(|to| [0, 1, 2].map(|k| &to[k] - &ends[0][k]));
            if (0..3).any(|k| &along[k] * &to_point[(k + 1) % 3] != &along[(k + 1) % 3] * &to_point[k]) {
                return None;
            }
            // Along a line, the lexicographic order is the order of place.
            if *point < ends[0] {
                ends[0] = point.clone();
            } else if *point > ends[1] {
                ends[1] = point.clone();
            }
        }
    }
    Some(ends)
}

/// A large ball inside a set whose floats are measured from `origin`. Of equal ones it takes the most central.
pub(crate) fn inner_ball(set: &RigidSet, origin: &[Rational]) -> Ball {
    let centers = set.tree.pieces().iter().map(Convex::corners).map(|[low, high]| 0.5 * (low + high));
    let middle = centers.sum::<Vec3>() / set.tree.pieces().len() as f64;
    let mut pieces: Vec<(usize, f64)> = set
        .tree
        .pieces()
        .iter()
        .map(|piece| piece.corners())
        .map(|[low, high]| (high - low).min())
        .enumerate()
        .collect();
    pieces.sort_by(|a, b| b.1.total_cmp(&a.1));
    let in_pieces = pieces.iter().take(BALL_CANDIDATES).filter_map(|&(piece, _)| match set.exact(piece) {
        ExactPiece::Hull { points, radius } => {
            let hull = Piece::hull(&points, radius);
            let ball = inscribed_ball(std::slice::from_ref(&hull))?;
            let slid = slid_toward(&set.tree.pieces()[piece], &middle).filter(|_| pieces.len() > 1);
            let slid = slid.and_then(|step| ball_at(&hull, near(&step, &ball.center)));
            Some(slid.filter(|slid| slid.radius >= ball.radius).unwrap_or(ball))
        }
        ExactPiece::Cylinder { ends: [from, to], radius } => {
            let center: Vec<Rational> = from.iter().zip(&to).map(|(a, b)| a.midpoint(b)).collect();
            let square = center.iter().zip(&to).fold(Rational::zero(), |sum, (a, b)| sum + (a - b) * (a - b));
            let [half_length, _] = root(&square);
            Some(Ball { center, radius: radius.min(half_length) })
        }
    });
    let centrality = |ball: &Ball| -(rounded(&ball.center, origin) - middle).norm();
    let balls = in_pieces.chain(enclosed_ball(set, origin));
    let best = balls.max_by(|a, b| a.radius.cmp(&b.radius).then(centrality(a).total_cmp(&centrality(b))));
    best.unwrap_or_else(|| Ball { center: origin.to_vec(), radius: Rational::zero() })
}

/// For a box, the step from its centre towards a point that its largest ball can take.
fn slid_toward(piece: &Convex, point: &Vec3) -> Option<Vec3> {
    let Core::Box { center, edges } = &piece.core else { return None };
    let radius = edges.iter().map(Vec3::norm).fold(f64::INFINITY, f64::min);
    let along = |edge: &Vec3| {
        let play = (1.0 - 1.0625 * radius / edge.norm()).max(0.0);
        edge * (edge.dot(&(point - center)) / edge.norm_squared()).clamp(-play, play)
    };
    (radius > 0.0).then(|| edges.iter().map(along).sum())
}

/// A ball in what a mesh encloses: its centre is enclosed exactly, and it is shown to touch no piece.
fn enclosed_ball(set: &RigidSet, origin: &[Rational]) -> Option<Ball> {
    let root = set.tree.root().filter(|root| {
        set.has_hollow_meshes() && IN_SINGLE_PRECISION.contains(&(root.radius + root.center.norm()))
    })?;
    let (point, margin) = (
        Tree::new(vec![Convex::hull([Vec3::zeros()], 0.0)]),
        (root.radius + root.center.norm()) / f64::from(1 << 20),
    );
    let room = |center: &Vec3| {
        let (frame, mut room) = (Frame { origin: *center, ..Frame::identity() }, root.radius);
        let trees = TreePair { moving: &point, frame: &frame, fixed: &set.tree };
        trees.visit_near(room, &mut 0, |nodes, [_, piece], ticks| {
            let pair = PiecePair::new(&point.pieces()[0], &frame, &set.tree.pieces()[piece], 0.0);
            room = room.min(pair.nearest(&trees.offset(nodes), room, ticks).gap);
            Some(room)
        });
        room - margin
    };
    let share = |index: u32| f64::from(2 * (index % GRID) + 1) / f64::from(GRID) - 1.0;
    let grid = (0..GRID.pow(3)).map(|k| Vec3::new(share(k), share(k / GRID), share(k / GRID / GRID)));
    let mut centers: Vec<(f64, Vec3)> = grid
        .map(|shares| root.center + root.half.component_mul(&shares))
        .map(|center| (room(&center), center))
        .collect();
    centers.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut radius, mut center) = centers
        .into_iter()
        .find(|(room, center)| *room > 0.0 && set.enclosing(&near(center, origin)).is_some())?;
    // No step leaves the last ball, so the centre stays enclosed.
    for round in 0..96 {
        let step =
            Vec3::ith(round % 3, if round % 2 == 0 { radius } else { -radius }) / (2 + round / 12) as f64;
        let larger = room(&(center + step));
        if larger > radius {
            radius = larger;
            center += step;
        }
    }
    // The margin covers the shortening of both.
    Some(Ball {
        center: near(&center, origin),
        radius: Rational::from_f64(f64::from((radius - margin).max(0.0) as f32))?,
    })
}
