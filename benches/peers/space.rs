//! The problems of a body that turns in space, for OMPL with FCL.

use pianomover::{Rational, Robot, Shape};

use crate::ompl::{Peer, race};
use crate::problems::{self, Problem};
use crate::process::Bench;

/// The resolution is OMPL's default. A finer one would slow it, and so raise our ratios.
const PEER: Peer = Peer {
    source: include_str!("rrt_connect_fcl.cpp"),
    libraries: &["ompl", "fcl", "ccd"],
    time_limit: 10.0,
    resolution: 0.01,
    check_option: "--slerp",
};

pub fn compare(bench: &Bench) -> Result<(), String> {
    race(bench, &PEER, problems::solids().into_iter().map(|problem| (describe(&problem), problem)))
}

/// The problem as `rrt_connect_fcl.cpp` reads it.
fn describe(Problem { scene, query, name, .. }: &Problem) -> String {
    let (Robot::Rigid(robot), Some(bounds)) = (scene.robot(), scene.bounds()) else {
        panic!("{name} is not a rigid body within bounds");
    };
    let mut lines = Vec::from([&bounds.min, &bounds.max, &query.start, &query.goal].map(|row| words(row)));
    for shapes in [std::slice::from_ref(robot), scene.obstacles()] {
        let solids = Vec::from_iter(shapes.iter().flat_map(solids));
        lines.push(solids.len().to_string());
        lines.extend(solids);
    }
    lines.join("\n")
}

fn words(numbers: &[Rational]) -> String {
    Vec::from_iter(numbers.iter().map(|number| number.to_f64().to_string())).join(" ")
}

fn solids(shape: &Shape) -> Vec<String> {
    match shape {
        Shape::Convex { points, radius } if radius.to_f64() == 0.0 => {
            vec![format!("hull {} {}", points.len(), words(&points.concat()))]
        }
        Shape::Cylinder { from, to, radius, .. } => {
            vec![format!("cylinder {} {} {}", words(from), words(to), radius.to_f64())]
        }
        // The only mesh among the problems.
        Shape::Mesh(_) => {
            let (vertices, triangles) = problems::ring();
            let corners = triangles.iter().flatten().flat_map(|&corner| vertices[corner]);
            vec![format!(
                "mesh {} {}",
                3 * triangles.len(),
                Vec::from_iter(corners.map(|x| x.to_string())).join(" ")
            )]
        }
        Shape::Union(parts) => parts.iter().flat_map(solids).collect(),
        _ => panic!("FCL is not given shapes such as {shape:?}"),
    }
}
