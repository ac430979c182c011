//! From figures to obstacles: as they are, repaired, or as all that lies round a floor.

use std::collections::BTreeSet;

use super::drawing::{Chain, Figure, extent};
use super::overlay::{Windings, overlay};
use crate::formats::import::imported::Surroundings;
use crate::geometry::check_rings;
use crate::input::limits::OVERLAY_STEPS;
use crate::input::{Allowance, Fault, Parsed, counted};
use crate::scene::Step::{Field, Index};
use crate::scene::builder::{Point, ShapeSpec, convex_hull, polygon_with_holes, polyline, union};
use crate::scene::{Part, Robot, Scene, box_corners};

/// For each figure, whether it needs repair. That is an error unless it `may_repair`.
pub(super) fn find_faulty(
    figures: &[Figure],
    may_repair: bool,
    allowance: &mut Allowance,
    doubts: &mut Vec<Fault>,
) -> Parsed<Vec<bool>> {
    let is_faulty = |figure: &Figure| {
        figure.is_polygon
            && (figure.chains.iter().any(|ring| ring.len() < 3)
                || check_rings(&figure.chains, allowance).is_err())
    };
    let faulty: Vec<bool> = figures.iter().map(is_faulty).collect();
    let Some(first) = faulty.iter().position(|&is_faulty| is_faulty) else { return Ok(faulty) };
    let fault = fault_of(&figures[first]);
    if !may_repair {
        return Err(fault.help("mend the polygon, or give --repair to take all that its rings go round"));
    }
    let count = counted(faulty.iter().filter(|&&is_faulty| is_faulty).count(), "polygon");
    let message =
        format!("repaired {count}, by taking all that the rings go round; in the first, {}", fault.message());
    doubts.push(Fault::new(message, figures[first].places[0][0]));
    Ok(faulty)
}

/// What is wrong with a faulty polygon, in the words of a scene's validation.
fn fault_of(polygon: &Figure) -> Fault {
    let start = polygon.places[0][0];
    if let Some(ring) = polygon.places.iter().zip(&polygon.chains).find(|(_, ring)| ring.len() < 3) {
        return Fault::new("a ring needs at least 3 points", ring.0[0]);
    }
    let place = |part: &Part| match part.0[..] {
        [.., Field("outer"), Index(vertex)] => polygon.places[0][vertex],
        [.., Field("holes"), Index(hole), Index(vertex)] => polygon.places[hole + 1][vertex],
        _ => start,
    };
    match Scene::builder(Robot::Point).obstacle(polygon_shape(polygon.chains.clone())).build() {
        Err(error) => error.placed(place),
        Ok(_) => Fault::new("too many edges of the file's polygons lie on top of each other", start),
    }
}

/// Each figure as an obstacle.
pub(super) fn obstacles(figures: Vec<Figure>, faulty: &[bool]) -> Parsed<Surroundings> {
    let mut steps = OVERLAY_STEPS;
    let shape = |(mut figure, &is_faulty): (Figure, &bool)| match (is_faulty, figure.is_polygon) {
        (true, _) => repaired(&figure.chains, &mut steps),
        (false, true) => Ok(polygon_shape(figure.chains)),
        (false, false) => Ok(line_shape(figure.chains.remove(0))),
    };
    let obstacles: Vec<_> = figures.into_iter().zip(faulty).map(shape).collect::<Parsed<_>>()?;
    let notes = vec![
        format!("{}.", counted(obstacles.len(), "obstacle")),
        "The workspace is unbounded; `bounds: (min: (x, y), max: (x, y))` would confine the robot.".into(),
    ];
    Ok(Surroundings { bounds: None, obstacles, notes })
}

/// Every edge, and all that a ring goes round, except where one hole lies within the outer ring.
/// So a stray hole, or one within another, is an obstacle: the safer of its two readings.
fn repaired(rings: &[Chain], steps: &mut u64) -> Parsed<ShapeSpec> {
    let is_blocked = |windings: &Windings| {
        let is_in_one_hole = windings.len() == 2 && windings.contains_key(&0);
        !windings.is_empty() && !is_in_one_hole
    };
    let found = overlay(&Vec::from_iter(rings), is_blocked, steps)?;
    let points =
        rings.iter().filter(|ring| ring.iter().all(|point| *point == ring[0])).map(|ring| ring[..1].into());
    let lines = found.loose_edges.into_iter().map(|(ends, _)| ends).chain(points).map(line_shape);
    let mut parts: Vec<_> = found.polygons.into_iter().map(polygon_shape).chain(lines).collect();
    Ok(if parts.len() == 1 { parts.remove(0) } else { union(parts) })
}

/// Bounds round the polygons, and obstacles wherever none of them is. Lines and points stay obstacles.
pub(super) fn round_floor(figures: Vec<Figure>, doubts: &mut Vec<Fault>) -> Parsed<Surroundings> {
    let (polygons, lines): (Vec<_>, Vec<_>) = figures.into_iter().partition(|figure| figure.is_polygon);
    let Some([min, max]) = extent(polygons.iter()).filter(|[min, max]| min[0] < max[0] && min[1] < max[1])
    else {
        return Err(Fault::of_whole("the file holds no polygon to be the floor")
            .help("without --floor, lines are walls"));
    };
    let frame = box_corners(&min, &max);
    // For each ring but the frame, which is last: the first ring of its polygon, and how many that has.
    let (mut rings, mut owners) = (Vec::new(), Vec::new());
    for polygon in &polygons {
        owners.extend(std::iter::repeat_n((rings.len(), polygon.chains.len()), polygon.chains.len()));
        rings.extend(&polygon.chains);
    }
    rings.push(&frame);
    let is_blocked = |windings: &Windings| {
        let is_floor = |&ring: &usize| {
            owners.get(ring).is_some_and(|&(outer, count)| {
                ring == outer && windings.range(outer..outer + count).nth(1).is_none()
            })
        };
        !windings.is_empty() && !windings.keys().any(is_floor)
    };
    let found = overlay(&rings, is_blocked, &mut { OVERLAY_STEPS })?;
    if let Some(line) = lines.first() {
        let message =
            format!("lines and points are no floor, and stay obstacles; the file has {}", lines.len());
        doubts.push(Fault::new(message, line.places[0][0]).help("--where can leave them out"));
    }
    // An edge that rooms share is open, but one that a single polygon runs along twice is a wall.
    let is_wall = |(_, rings): &(Chain, Vec<usize>)| {
        let mut seen = BTreeSet::new();
        rings.iter().filter_map(|&ring| owners.get(ring)).any(|owner| !seen.insert(owner))
    };
    let walls = found.loose_edges.into_iter().filter(is_wall).map(|(ends, _)| ends);
    let lines = lines.into_iter().flat_map(|line| line.chains).chain(walls).map(line_shape);
    Ok(Surroundings {
        bounds: Some((min.into(), max.into())),
        obstacles: found.polygons.into_iter().map(polygon_shape).chain(lines).collect(),
        notes: vec![format!(
            "The floor is the union of {}, and all else is blocked.",
            counted(polygons.len(), "polygon")
        )],
    })
}

fn polygon_shape(rings: Vec<Chain>) -> ShapeSpec {
    let mut rings = rings.into_iter().map(|ring| ring.into_iter().map(Point::checked));
    polygon_with_holes(rings.next().into_iter().flatten(), rings)
}

fn line_shape(points: Chain) -> ShapeSpec {
    let points = points.into_iter().map(Point::checked);
    if points.len() <= 2 { convex_hull(points) } else { polyline(points) }
}
