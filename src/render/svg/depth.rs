//! The faces of a solid in an order in which they can be painted, from whatever side it is seen.
//!
//! Planes part the faces, and cut those that cross them (Fuchs, Kedem and Naylor), so the order is
//! right even where pieces run through each other. Small faces are only sorted by their middles.

use std::f64::consts::TAU;

use rustc_hash::FxHashSet;

use crate::render::creases::edge_key;
use crate::render::drawing::Mesh;
use crate::render::frame::Block;
use crate::render::point::{Chain, Point};

/// A face is small if its box's diagonal is under this share of the solid's.
const SMALL: f64 = 0.1;

/// A point is on a plane if it is within this share of the solid's diagonal.
const THICKNESS: f64 = 1e-6;

/// How many of the largest faces are tried as a plane, and how many faces in all may be held against planes.
const TRIALS: usize = 6;
const MOST_WORK: usize = 400_000;

const SIDES_OF_A_DISC: usize = 20;

/// A convex part of a face.
#[derive(Clone)]
pub(super) struct Facet {
    /// Each with whether a crease leads from it to the next.
    pub corners: Vec<(Point, bool)>,
    /// Of unit length, to either side.
    pub normal: Point,
    /// The number of the solid that it belongs to.
    pub solid: usize,
    /// The area and the diagonal of the whole face.
    area: f64,
    span: f64,
}

#[derive(Clone, Copy)]
struct Plane {
    normal: Point,
    level: f64,
}

#[derive(Default)]
struct Node {
    /// Those in the plane; or all that are left, if there is none.
    facets: Vec<Facet>,
    /// The plane's normal, and the nodes behind it and ahead of it.
    parting: Option<(Point, [usize; 2])>,
}

pub(super) struct DepthTree(Vec<Node>);

impl Facet {
    /// None if the ring has next to no area.
    fn new(ring: &[Point], is_crease: impl Fn(&Point, &Point) -> bool, solid: usize) -> Option<Self> {
        let edges = || ring.iter().zip(ring.iter().cycle().skip(1));
        let normal: Point = edges().map(|(from, to)| (from - ring[0]).cross(&(to - ring[0]))).sum();
        let (area, span) = (normal.norm(), Block::EMPTY.with(ring.iter().copied()).size().norm());
        let corners = edges().map(|(from, to)| (*from, is_crease(from, to))).collect();
        (area.is_normal() && area > 1e-9 * span * span).then(|| Self {
            corners,
            normal: normal / area,
            solid,
            area,
            span,
        })
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        self.corners.iter().map(|(point, _)| *point)
    }

    fn middle(&self) -> Point {
        self.points().sum::<Point>() / self.corners.len() as f64
    }

    /// Whether it reaches behind the plane, and ahead of it.
    fn sides(&self, plane: Plane, thickness: f64) -> [bool; 2] {
        [-1.0, 1.0].map(|sign| self.points().any(|p| sign * (plane.normal.dot(&p) - plane.level) > thickness))
    }

    /// The part on the side of a plane that has this sign. The cut is no crease.
    fn part(&self, plane: Plane, sign: f64) -> Self {
        let height = |point: &Point| sign * (plane.normal.dot(point) - plane.level);
        let mut corners = Vec::new();
        for (&(from, is_crease), (to, _)) in self.corners.iter().zip(self.corners.iter().cycle().skip(1)) {
            let (here, there) = (height(&from), height(to));
            corners.extend((here >= 0.0).then_some((from, is_crease)));
            if (here >= 0.0) != (there >= 0.0) {
                corners.push((from.lerp(to, here / (here - there)), is_crease && there >= 0.0));
            }
        }
        Self { corners, ..*self }
    }
}

/// Of the largest faces' planes and those along the axes, the one that cuts fewest and parts most evenly.
fn best_plane(facets: &[Facet], thickness: f64) -> Option<Plane> {
    let own = facets.iter().take(TRIALS).map(|facet| (facet.normal, facet.normal.dot(&facet.corners[0].0)));
    let along_axes = (0..3).map(|axis| {
        let ends = facets.iter().map(|facet| facet.points().map(|p| p[axis]).fold(f64::MIN, f64::max));
        let mut ends: Vec<f64> = ends.collect();
        (Point::ith(axis, 1.0), *ends.select_nth_unstable_by(facets.len() / 2, f64::total_cmp).1)
    });
    let cost = |plane: Plane| {
        let mut counts = [[0_usize; 2]; 2];
        for [behind, ahead] in facets.iter().map(|facet| facet.sides(plane, thickness)) {
            counts[usize::from(behind)][usize::from(ahead)] += 1;
        }
        let [[within, ahead], [behind, cut]] = counts;
        (within > 0 || ahead.min(behind) > 0).then(|| (12 * cut + ahead.abs_diff(behind), plane))
    };
    let costs = own.chain(along_axes).filter_map(|(normal, level)| cost(Plane { normal, level }));
    costs.min_by_key(|(cost, _)| *cost).map(|(_, plane)| plane)
}

/// The faces of one solid. A disc that faces the eye stands for each globe.
fn facets_of(solid: usize, mesh: &Mesh, creases: &[Chain], eye: &Point) -> Vec<Facet> {
    let edges = creases.iter().flat_map(|chain| chain.windows(2));
    let sharp: FxHashSet<_> = edges.map(|ends| edge_key(&ends[0], &ends[1])).collect();
    let ring = |face: &Vec<usize>| face.iter().map(|&corner| mesh.vertices[corner]).collect::<Chain>();
    let (mut facets, mut next) = (Vec::new(), 0);
    let last = mesh.faces.len()..mesh.faces.len();
    for globe in mesh.globes.iter().chain([&last]) {
        let is_crease = |from: &Point, to: &Point| sharp.contains(&edge_key(from, to));
        facets.extend(
            mesh.faces[next..globe.start].iter().filter_map(|face| Facet::new(&ring(face), is_crease, solid)),
        );
        let points: Chain = mesh.faces[globe.clone()].iter().flat_map(ring).collect();
        facets.extend(points.first().and_then(|first| {
            let centre = Block::EMPTY.with(points.iter().copied()).centre();
            Facet::new(&disc(centre, (first - centre).norm(), eye), |_, _| true, solid)
        }));
        next = globe.end;
    }
    facets
}

/// The outline of a ball, at about the mean depth of its near side.
fn disc(centre: Point, radius: f64, eye: &Point) -> Chain {
    let first = eye.cross(&Point::ith(eye.iamin(), 1.0)).normalize();
    let rim = (0..SIDES_OF_A_DISC).map(|side| libm::sincos(TAU * side as f64 / SIDES_OF_A_DISC as f64));
    rim.map(|(sin, cos)| centre + radius * (cos * first + sin * eye.cross(&first) + 0.67 * eye)).collect()
}

impl DepthTree {
    /// Each solid is a mesh and its creases. If one has globes, the tree serves only an eye in this direction.
    pub fn new<'a>(solids: impl IntoIterator<Item = (&'a Mesh, &'a [Chain])>, eye: &Point) -> Self {
        let solids = solids.into_iter().enumerate();
        let mut facets: Vec<Facet> =
            solids.flat_map(|(solid, (mesh, creases))| facets_of(solid, mesh, creases, eye)).collect();
        facets.sort_by(|a, b| b.area.total_cmp(&a.area));
        let size = Block::EMPTY.with(facets.iter().flat_map(Facet::points)).size().norm();

        let (mut nodes, mut next, mut work) = (vec![Node { facets, parting: None }], 0, 0);
        while next < nodes.len() && work < MOST_WORK {
            let (first_child, node) = (nodes.len(), &mut nodes[next]);
            next += 1;
            let has_large =
                node.facets.len() > 1 && node.facets.iter().any(|facet| facet.span > SMALL * size);
            let Some(plane) = has_large.then(|| best_plane(&node.facets, THICKNESS * size)).flatten() else {
                continue;
            };
            work += node.facets.len();
            let [mut behind, mut ahead] = [Node::default(), Node::default()];
            for facet in std::mem::take(&mut node.facets) {
                match facet.sides(plane, THICKNESS * size) {
                    [false, false] => node.facets.push(facet),
                    [true, false] => behind.facets.push(facet),
                    [false, true] => ahead.facets.push(facet),
                    [true, true] => {
                        behind.facets.push(facet.part(plane, -1.0));
                        ahead.facets.push(facet.part(plane, 1.0));
                    }
                }
            }
            node.parting = Some((plane.normal, [first_child, first_child + 1]));
            nodes.extend([behind, ahead]);
        }
        Self(nodes)
    }

    /// The facets from the nearest to the furthest, for an eye far off in this direction.
    pub fn nearest_first(&self, eye: &Point) -> Vec<&Facet> {
        let (mut facets, mut waiting) = (Vec::new(), vec![(0, false)]);
        while let Some((number, is_opened)) = waiting.pop() {
            let (node, first) = (&self.0[number], facets.len());
            match node.parting {
                Some((normal, [behind, ahead])) if !is_opened => {
                    let [far, near] = if normal.dot(eye) > 0.0 { [behind, ahead] } else { [ahead, behind] };
                    waiting.extend([(far, false), (number, true), (near, false)]);
                }
                Some(_) => facets.extend(&node.facets),
                None => {
                    facets.extend(&node.facets);
                    facets[first..].sort_by(|a, b| b.middle().dot(eye).total_cmp(&a.middle().dot(eye)));
                }
            }
        }
        facets
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::form::Form;
    use crate::scene::Scene;

    /// How far towards the eye a line through a point meets a facet.
    fn height(facet: &Facet, point: &Point, eye: &Point) -> Option<f64> {
        let ring: Chain = facet.points().map(|corner| corner - point).collect();
        let turns = || ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a.cross(b).dot(eye));
        let is_met = turns().all(|turn| turn > -1e-12) || turns().all(|turn| turn < 1e-12);
        is_met.then(|| facet.normal.dot(&ring[0]) / facet.normal.dot(eye))
    }

    #[test]
    fn pieces_that_run_through_each_other_are_in_order_from_every_side() {
        let scene: Scene = "Scene(robot: Point, obstacles: [
            Cuboid(min: (-2, -0.3, -0.4), max: (2, 0.3, 0.4)), Cuboid(min: (-0.5, -2, -0.2), max: (0.5, 2, 0.6)),
            Cylinder(from: (-1, -1, -1), to: (1, 1.5, 1), radius: 0.3),
        ])"
        .parse()
        .unwrap();
        let (form, mut rng) = (Form::solid(scene.obstacles(), 1.0), fastrand::Rng::with_seed(1));
        let (tree, mut met) = (DepthTree::new([(&form.mesh, &form.creases[..])], &Point::z()), 0);
        for _ in 0..500 {
            let [point, eye] = [(); 2].map(|()| Point::from_fn(|_, _| 2.0 * rng.f64() - 1.0));
            let facets = tree.nearest_first(&eye);
            let heights: Vec<f64> = facets.iter().filter_map(|facet| height(facet, &point, &eye)).collect();
            assert!(
                heights.len().is_multiple_of(2) && heights.is_sorted_by(|a, b| *a >= b - 1e-9),
                "{heights:?}"
            );
            met += heights.len();
        }
        assert!(met > 1000);
    }
}
