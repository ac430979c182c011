//! The planar problems that have a path, for OMPL.

use parry2d_f64::math::Vector;
use parry2d_f64::transformation::convex_hull;
use pianomover::{Rational, Robot, Shape};

use crate::ompl::{Peer, race};
use crate::problems::{self, Problem};
use crate::process::Bench;

const PEER: Peer = Peer {
    source: include_str!("rrt_connect.cpp"),
    libraries: &["ompl"],
    time_limit: 2.0,
    resolution: 0.001,
    check_option: "--radians",
};

pub fn compare(bench: &Bench) -> Result<(), String> {
    let problems = problems::bodies().into_iter().chain(problems::growth().into_iter().flatten());
    let solvable = problems.filter(|problem| problem.has_path);
    race(bench, &PEER, solvable.filter_map(|problem| Some((describe(&problem)?, problem))))
}

/// The problem as `rrt_connect.cpp` reads it; `None` if that cannot take it.
fn describe(Problem { scene, query, .. }: &Problem) -> Option<String> {
    let robot = match scene.robot() {
        Robot::Point => vec![outline(0.0, false, &[vec![Vector::ZERO; 2]])],
        Robot::Translating(shape) | Robot::Rigid(shape) => outlines(std::slice::from_ref(shape))?,
        _ => return None,
    };
    let bounds =
        scene.bounds().filter(|bounds| bounds.min.len() == 2 && scene.clearance().to_f64() == 0.0)?;
    let numbers = [&bounds.min, &bounds.max, &query.start, &query.goal].into_iter().flatten();
    let mut lines = vec![query.start.len().to_string()];
    lines.extend(numbers.map(|number| number.to_f64().to_string()));
    for list in [robot, outlines(scene.obstacles())?] {
        lines.push(list.len().to_string());
        lines.extend(list);
    }
    Some(lines.join("\n"))
}

fn outlines(shapes: &[Shape]) -> Option<Vec<String>> {
    let chain = |points: &[Vec<Rational>]| -> Vec<Vector> {
        points.iter().map(|point| Vector::new(point[0].to_f64(), point[1].to_f64())).collect()
    };
    let closed = |ring: Vec<Vector>| [&ring[..], &ring[..1]].concat();
    let mut all = Vec::new();
    for shape in shapes {
        match shape {
            Shape::Convex { points, radius } => all.push(match chain(points)[..] {
                [center] => outline(radius.to_f64(), false, &[vec![center; 2]]),
                [from, to] => outline(radius.to_f64(), false, &[vec![from, to]]),
                ref corners => outline(radius.to_f64(), true, &[closed(convex_hull(corners))]),
            }),
            Shape::Polygon { rings } => {
                all.push(outline(0.0, true, &Vec::from_iter(rings.iter().map(|ring| closed(chain(ring))))));
            }
            Shape::Polyline(points) => all.push(outline(0.0, false, &[chain(points)])),
            Shape::Union(parts) => all.extend(outlines(parts)?),
            _ => return None,
        }
    }
    Some(all)
}

fn outline(radius: f64, is_filled: bool, chains: &[Vec<Vector>]) -> String {
    let edges = chains.iter().flat_map(|chain| chain.windows(2));
    let edges =
        Vec::from_iter(edges.map(|ends| format!("{} {} {} {}", ends[0].x, ends[0].y, ends[1].x, ends[1].y)));
    format!("{radius} {} {} {}", u8::from(is_filled), edges.len(), edges.join(" "))
}
