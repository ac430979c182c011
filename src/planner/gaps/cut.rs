//! Exact proof that a disc's centre cannot get from one point to another.
//!
//! A *cut* is a set of segments such that
//!
//! 1. each of its points is the end of an even number of segments, so that it is a cycle modulo 2;
//! 2. the disc is blocked wherever its centre is on a segment;
//! 3. the straight line between the two points crosses it an odd number of times.
//!
//! By 1, the parity in 3 is the same for every curve between the points. So every curve meets the
//! cut, and by 2 none is free. Nothing here trusts where the segments came from.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::sites::{Corner, Site, Source};
use crate::contact::FreeSpace;
use crate::contact::plane::{ExactEdge, FloatScene, Vec2, Window, outlines};
use crate::number::{Rational, Sign};

#[derive(Default)]
pub(super) struct Cut {
    pub sites: Vec<Site>,
    /// Each joins two sites.
    pub segments: Vec<[usize; 2]>,
}

type Point = [Rational; 2];

/// An exact point, and edges that it is shown to lie on: at least one.
struct Foothold {
    at: Point,
    edges: SmallVec<[usize; 4]>,
}

/// Whether a proposed cut separates two points, given in the coordinates of `scene`, for a disc that
/// is blocked when an edge's thickened set is within `radius` of its centre.
pub(super) fn separates(
    cut: &Cut,
    free: &FreeSpace,
    scene: &FloatScene,
    radius: &Rational,
    points: [Vec2; 2],
) -> bool {
    let outlines = outlines(free.scene());
    let edges: Vec<ExactEdge> = outlines.iter().flat_map(|outline| outline.edges()).collect();
    let footholds = cut.sites.iter().map(|site| foothold(site, scene, &edges));
    let Some(footholds) = footholds.collect::<Option<Vec<Foothold>>>() else { return false };
    let ends = points.map(|point| [0, 1].map(|k| Rational::from_finite(point[k]) + &free.center()[k]));
    is_cycle(cut)
        && cut.segments.iter().all(|&[a, b]| is_blocked([&footholds[a], &footholds[b]], &edges, radius))
        && is_crossed_oddly(cut, &footholds, &ends)
}

fn is_cycle(cut: &Cut) -> bool {
    let mut is_odd = vec![false; cut.sites.len()];
    cut.segments.iter().flatten().for_each(|&site| is_odd[site] ^= true);
    !is_odd.contains(&true)
}

/// A segment is blocked if it lies along one edge, or if the blocked discs about its ends cover it.
fn is_blocked([a, b]: [&Foothold; 2], edges: &[ExactEdge], radius: &Rational) -> bool {
    if a.edges.iter().any(|edge| b.edges.contains(edge)) {
        return true;
    }
    let reach =
        |end: &Foothold| end.edges.iter().map(|&edge| edges[edge].radius).max().map(|own| own + radius);
    let step = difference(&a.at, &b.at);
    reach(a).zip(reach(b)).is_some_and(|(first, second)| {
        let both = first + second;
        dot(&step, &step) <= &both * &both
    })
}

/// A point on the line counts as to its right, which is as if the line were moved a little to the
/// left. That changes nothing unless an end is on the cut. An end is free, so then the cut is not
/// blocked there, and has been refused already.
fn is_crossed_oddly(cut: &Cut, footholds: &[Foothold], [from, to]: &[Point; 2]) -> bool {
    let along = difference(to, from);
    let level = cross(&along, from);
    let is_left: Vec<bool> = footholds.iter().map(|point| cross(&along, &point.at) > level).collect();
    let crosses = |&&[a, b]: &&[usize; 2]| {
        let side = |end: &Point| turn(&footholds[a].at, &footholds[b].at, end);
        is_left[a] != is_left[b] && side(from) != side(to)
    };
    cut.segments.iter().filter(crosses).count() % 2 == 1
}

fn foothold(site: &Site, scene: &FloatScene, edges: &[ExactEdge]) -> Option<Foothold> {
    let at = exact_place(site.source, edges)?;
    // Floats say which edges to try.
    let (reach, mut found) = (1e-12 * scene.magnitude, SmallVec::new());
    let window = Window::of_box(site.at.add_scalar(-reach).into(), site.at.add_scalar(reach).into());
    let _ = scene.edges_in(&window, &mut 0, |edge| {
        let [a, b] = scene.edges[edge].ends;
        if (b - a).perp(&(site.at - a)).abs() <= reach * (b - a).norm() && lies_on(&at, edges[edge].ends) {
            found.push(edge);
        }
        ControlFlow::Continue(())
    });
    (!found.is_empty()).then_some(Foothold { at, edges: found })
}

/// A proposal, which [`lies_on`] then tests.
fn exact_place(source: Source, edges: &[ExactEdge]) -> Option<Point> {
    let corner = |Corner { edge, end }| edges[edge as usize].ends[usize::from(end)];
    let along = |edge: u32, numerator: Rational, denominator: Rational| {
        let [a, b] = edges[edge as usize].ends;
        let share = (!denominator.is_zero()).then(|| numerator / denominator)?;
        Some([0, 1].map(|k| &a[k] + (&b[k] - &a[k]) * &share))
    };
    match source {
        Source::Corner(of) => Some([0, 1].map(|k| corner(of)[k].clone())),
        Source::Foot { edge, of } => {
            let [a, b] = edges[edge as usize].ends;
            let step = difference(b, a);
            along(edge, dot(&difference(corner(of), a), &step), dot(&step, &step))
        }
        Source::Crossing([first, second]) => {
            let ([a, b], [c, d]) = (edges[first as usize].ends, edges[second as usize].ends);
            let other = difference(d, c);
            along(first, cross(&difference(c, a), &other), cross(&difference(b, a), &other))
        }
        Source::Frame => None,
    }
}

/// Whether a point is on a closed segment.
fn lies_on(point: &[Rational], [a, b]: [&[Rational]; 2]) -> bool {
    point == a
        || point == b
        || (turn(a, b, point) == Sign::Zero
            && dot(&difference(a, point), &difference(b, point)).sign() == Sign::Negative)
}

fn difference(a: &[Rational], b: &[Rational]) -> Point {
    [&a[0] - &b[0], &a[1] - &b[1]]
}

fn dot(a: &Point, b: &Point) -> Rational {
    &a[0] * &b[0] + &a[1] * &b[1]
}

fn cross(a: &Point, b: &Point) -> Rational {
    &a[0] * &b[1] - &a[1] * &b[0]
}

fn turn(a: &[Rational], b: &[Rational], c: &[Rational]) -> Sign {
    cross(&difference(b, a), &difference(c, a)).sign()
}
