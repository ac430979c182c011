//! A polytope inside the difference of two pieces, grown one corner at a time (the expanding polytope
//! algorithm). The difference here includes the pair's radius.
//!
//! Invariant: the faces are a cycle, in which each edge is met as often one way as the other. Growing
//! replaces some faces by a cone on their boundary, which keeps that true whatever rounding does.

use smallvec::SmallVec;

use super::distance::{Corner, Nearest, PiecePair};
use crate::cspace::solid::Vec3;

const MAX_CORNERS: usize = 28;

/// The work of making one face.
const TICKS_PER_FACE: u64 = 2;

#[derive(Clone, Copy)]
pub(super) struct Face {
    /// Counter-clockwise from outside.
    corners: [u8; 3],
    /// Outward, of unit length.
    pub normal: Vec3,
    /// The distance of its plane from the origin, which is negative if the origin is outside.
    pub level: f64,
    /// Whether growing has been tried here, and gains nothing.
    pub is_final: bool,
    /// Whether it is known to miss the origin throughout a box of poses.
    pub is_safe: bool,
}

pub(super) struct Polytope<'a> {
    pair: PiecePair<'a>,
    corners: SmallVec<[Corner; MAX_CORNERS]>,
    pub faces: SmallVec<[Face; 32]>,
    /// The middle of the first tetrahedron.
    pub inside: Vec3,
}

impl<'a> Polytope<'a> {
    /// With no corners yet. It is large, so it is filled where it stands.
    pub fn new(pair: PiecePair<'a>) -> Self {
        Self { pair, corners: SmallVec::new(), faces: SmallVec::new(), inside: Vec3::zeros() }
    }

    /// Makes it a tetrahedron that includes a search's simplex; `None` if the difference is about flat.
    pub fn begin(&mut self, nearest: &Nearest, margin: f64) -> Option<()> {
        let flat = 1024.0 * margin;
        // Unit vectors that span the corners so far.
        let mut basis = SmallVec::<[Vec3; 3]>::new();
        let mut given = nearest.simplex();
        let first = given.next()?;
        self.corners.push(first);
        while basis.len() < 3 {
            let rest = |vector: Vec3| basis.iter().fold(vector, |rest, unit| rest - unit * unit.dot(&rest));
            let height = |corner: &Corner| rest(corner.point - first.point).norm();
            let corner = given.find(|corner| height(corner) > flat).or_else(|| {
                let axes = [0, 1, 2].map(|k| rest(Vec3::ith(k, 1.0)));
                let across = axes
                    .into_iter()
                    .max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))?
                    .normalize();
                let [a, b] = [across, -across].map(|direction| self.support(&direction));
                Some(if height(&a) > height(&b) { a } else { b }).filter(|corner| height(corner) > flat)
            })?;
            let unit = rest(corner.point - first.point).normalize();
            basis.push(unit);
            self.corners.push(corner);
        }
        if basis[0].cross(&basis[1]).dot(&basis[2]) > 0.0 {
            self.corners.swap(0, 1);
        }
        self.inside = self.corners.iter().map(|corner| corner.point).sum::<Vec3>() / 4.0;
        [[0, 1, 2], [1, 0, 3], [2, 1, 3], [0, 2, 3]]
            .into_iter()
            .try_for_each(|corners| self.add_face(corners))
    }

    #[inline]
    fn support(&self, unit: &Vec3) -> Corner {
        let corner = self.pair.support(unit);
        Corner { point: corner.point + unit * self.pair.radius, ..corner }
    }

    pub fn corners_of(&self, face: &Face) -> [Corner; 3] {
        face.corners.map(|corner| self.corners[usize::from(corner)])
    }

    fn add_face(&mut self, corners: [u8; 3]) -> Option<()> {
        let [a, b, c] = corners.map(|corner| self.corners[usize::from(corner)].point);
        let normal = (b - a).cross(&(c - a)).try_normalize(0.0)?;
        self.faces.push(Face { corners, normal, level: normal.dot(&a), is_final: false, is_safe: false });
        Some(())
    }

    /// The face of least level among those that pass a test.
    pub fn lowest(&self, passes: impl Fn(&Face) -> bool) -> Option<usize> {
        let faces = self.faces.iter().enumerate().filter(|(_, face)| passes(face));
        faces.min_by(|a, b| a.1.level.total_cmp(&b.1.level)).map(|(number, _)| number)
    }

    /// Grows it until its face of least level is about a face of the difference.
    pub fn shallowest(&mut self, tolerance: f64, ticks: &mut u64) -> Option<Face> {
        loop {
            let number = self.lowest(|_| true)?;
            let face = self.faces[number];
            if !self.grow(number, tolerance + face.level.abs() / 32.0, ticks)? {
                self.faces[number].is_final = false;
                return Some(face);
            }
        }
    }

    /// Whether a point is behind every face, although rounding may have moved each corner by `margin`.
    pub fn surrounds(&self, point: &Vec3, margin: f64) -> bool {
        !self.faces.is_empty()
            && self.faces.iter().all(|face| {
                let [a, b, c] = self.corners_of(face).map(|corner| corner.point);
                let (ray, first, second) = (a - point, b - a, c - a);
                let [u, v, w] = [ray, first, second].map(|vector| vector.abs().sum() + 2.0 * margin);
                ray.dot(&first.cross(&second)) > 2.0 * margin * (u * v + v * w + w * u)
            })
    }

    /// Adds the corner furthest beyond a face, or else, if that is within `tolerance` of it, marks the face
    /// final and gives false. `None` if a face collapses, and the polytope is then of no use.
    pub fn grow(&mut self, face: usize, tolerance: f64, ticks: &mut u64) -> Option<bool> {
        *ticks += 1 + self.pair.moving.cost() + self.pair.fixed.cost();
        let apex = self.support(&self.faces[face].normal);
        let height = |face: &Face| face.normal.dot(&apex.point) - face.level;
        if height(&self.faces[face]) <= tolerance || self.corners.len() == MAX_CORNERS {
            self.faces[face].is_final = true;
            return Some(false);
        }
        let mut boundary = SmallVec::<[[u8; 2]; 24]>::new();
        self.faces.retain(|face| {
            let ([a, b, c], is_seen) = (face.corners, height(face) > tolerance / 1024.0);
            for [from, to] in [[a, b], [b, c], [c, a]].into_iter().filter(|_| is_seen) {
                match boundary.iter().position(|&edge| edge == [to, from]) {
                    Some(reverse) => drop(boundary.swap_remove(reverse)),
                    None => boundary.push([from, to]),
                }
            }
            !is_seen
        });
        let number = self.corners.len() as u8;
        self.corners.push(apex);
        *ticks += TICKS_PER_FACE * boundary.len() as u64;
        boundary.into_iter().try_for_each(|[from, to]| self.add_face([from, to, number]))?;
        Some(true)
    }
}

/// The weights of a triangle's second and third corners in the point of its plane nearest the origin.
pub(super) fn foot([a, b, c]: &[Corner; 3]) -> [f64; 2] {
    let (to_b, to_c) = (b.point - a.point, c.point - a.point);
    let normal = to_b.cross(&to_c);
    [to_c.cross(&a.point), a.point.cross(&to_b)].map(|area| area.dot(&normal) / normal.norm_squared())
}

/// About how far two pieces are from touching, and in which direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Approach {
    /// Negative if they overlap.
    pub gap: f64,
    /// The unit vector along which the moving piece would leave.
    pub normal: Vec3,
    /// The point of the moving core that is concerned.
    pub moving: Vec3,
}

impl Approach {
    /// Completes a search for the distance with one for the depth, if the cores overlap.
    pub fn new(pair: PiecePair, nearest: &Nearest, margin: f64, ticks: &mut u64) -> Self {
        let distance = nearest.closest.point.norm();
        let apart =
            Self { gap: distance - pair.radius, normal: nearest.normal, moving: nearest.closest.moving };
        if distance > margin {
            return apart;
        }
        let mut polytope = Polytope::new(pair);
        let face = polytope.begin(nearest, margin).and_then(|()| polytope.shallowest(1024.0 * margin, ticks));
        let Some(face) = face else { return Self { gap: -pair.radius, ..apart } };
        let corners @ [a, b, c] = polytope.corners_of(&face);
        let [of_b, of_c] = foot(&corners);
        let moving = a.moving + (b.moving - a.moving) * of_b + (c.moving - a.moving) * of_c;
        Self { gap: -face.level.max(0.0), normal: -face.normal, moving }
    }
}
