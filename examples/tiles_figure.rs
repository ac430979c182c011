//! Draws the tiles, cells and portals of a small roadmap, as the figure in `docs/how-it-works.md`.
//!
//! `cargo run --example tiles_figure > tiles.svg`

use std::fmt::Write;

use petgraph::graph::NodeIndex;
use pianomover::builder::{capsule, circle};
use pianomover::{Budget, FreeCell, Planner, Rational, Robot, Scene};

const ROOM: [f64; 2] = [8.0, 4.0];
const POSTS: [([f64; 2], f64); 4] =
    [([1.3, 1.2], 0.6), ([2.7, 1.7], 0.6), ([5.1, 0.8], 0.5), ([6.6, 3.1], 0.5)];
const WALL: [[f64; 2]; 2] = [[4.6, 4.0], [7.2, 0.9]];

const WALL_RADIUS: f64 = 0.05;

/// Pixels for one unit, and around the room.
const SCALE: f64 = 80.0;
const MARGIN: f64 = 12.0;

const TILE: &str = "fill='#dcecf7' stroke='#7a8794'";
const OBSTACLE: &str = "fill='#4d5761' stroke='#4d5761'";
const CELL: &str = "fill='#0072b2'";
const PORTAL: &str = "stroke='#d55e00' stroke-width='4'";

fn pixel(point: &[f64]) -> [f64; 2] {
    [MARGIN + SCALE * point[0], MARGIN + SCALE * (ROOM[1] - point[1])]
}

fn rectangle([x, y]: [f64; 2], [width, height]: [f64; 2], style: &str) -> String {
    format!("<rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' {style}/>")
}

fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], style: &str) -> String {
    format!("<line x1='{x1:.1}' y1='{y1:.1}' x2='{x2:.1}' y2='{y2:.1}' {style}/>")
}

fn disc([x, y]: [f64; 2], radius: f64, style: &str) -> String {
    format!("<circle cx='{x:.1}' cy='{y:.1}' r='{radius:.1}' {style}/>")
}

fn tile(cell: &FreeCell) -> String {
    let size = [0, 1].map(|axis| SCALE * (cell.max[axis] - cell.min[axis]));
    rectangle(pixel(&[cell.min[0], cell.max[1]]), size, TILE)
}

fn exact(point: &[f64]) -> Vec<Rational> {
    point.iter().filter_map(|&x| Rational::from_f64(x)).collect()
}

/// Of the points of a grid that lie in a cell, the one with most others near it. The cell's own sample may
/// be on its tile's edge.
fn inner_point(planner: &mut Planner, vertex: NodeIndex, cell: &FreeCell) -> [f64; 2] {
    const STEPS: u32 = 24;
    let at = |axis: usize, step: u32| {
        cell.min[axis] + (cell.max[axis] - cell.min[axis]) * f64::from(step) / f64::from(STEPS)
    };
    let grid = (1..STEPS).flat_map(|x| (1..STEPS).map(move |y| [at(0, x), at(1, y)]));
    let inside = Vec::from_iter(
        grid.filter(|point| planner.locate(&exact(point), &Budget::default()) == Ok(Some(vertex))),
    );
    let crowd = |[x, y]: &[f64; 2]| {
        inside.iter().map(|[u, v]| 1.0 / (0.1 + (x - u).powi(2) + (y - v).powi(2))).sum::<f64>()
    };
    inside
        .iter()
        .copied()
        .max_by(|a, b| crowd(a).total_cmp(&crowd(b)))
        .unwrap_or([cell.sample[0], cell.sample[1]])
}

/// The face that two cells' tiles share, as short steps.
fn shared_face(a: &FreeCell, b: &FreeCell) -> Vec<[f64; 2]> {
    const STEPS: u32 = 64;
    let point = |step: u32| {
        [0, 1].map(|axis| {
            let (low, high) = (a.min[axis].max(b.min[axis]), a.max[axis].min(b.max[axis]));
            low + (high - low) * f64::from(step) / f64::from(STEPS)
        })
    };
    (0..=STEPS).map(point).collect()
}

/// The middle part of each free stretch of a face.
fn portals(planner: &Planner, face: &[[f64; 2]]) -> Vec<String> {
    let is_free = |point: &[f64; 2]| matches!(planner.contact(&exact(point), &Budget::default()), Ok(None));
    let stretches = face.split(|point| !is_free(point)).filter(|stretch| stretch.len() > 2);
    let middle = |stretch: &[[f64; 2]]| {
        let margin = stretch.len() / 4;
        line(pixel(&stretch[margin]), pixel(&stretch[stretch.len() - 1 - margin]), PORTAL)
    };
    stretches.map(middle).collect()
}

fn legend(top: f64) -> Vec<String> {
    let swatch = |x: f64, style| rectangle([x, top - 8.0], [22.0, 16.0], style);
    let entries = [
        (12.0, swatch(12.0, TILE), "tile"),
        (92.0, disc([108.0, top], 4.0, CELL), "a point of each cell"),
        (292.0, line([292.0, top], [314.0, top], PORTAL), "portal"),
    ];
    let labelled = |(x, mark, label): (f64, String, &str)| {
        format!(
            "{mark}<text x='{}' y='{}' font-family='sans-serif' font-size='14'>{label}</text>",
            x + 30.0,
            top + 5.0
        )
    };
    entries.map(labelled).into()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scene = Scene::builder(Robot::Point)
        .bounds([0.0, 0.0], ROOM)
        .obstacles(POSTS.map(|(center, radius)| circle(center, radius)))
        .obstacle(capsule(WALL[0], WALL[1], WALL_RADIUS))
        .build()?;
    let (mut planner, budget) = (Planner::new(&scene), Budget::default());
    planner.build(&budget)?;
    let roadmap = planner.roadmap(&budget)?.clone();

    let [width, bottom] = ROOM.map(|side| SCALE * side + 2.0 * MARGIN);
    let mut marks = vec![rectangle([0.0; 2], [width, bottom + 32.0], "fill='#ffffff'")];
    marks.extend(roadmap.node_weights().map(tile));
    marks.extend(POSTS.map(|(center, radius)| disc(pixel(&center), SCALE * radius, OBSTACLE)));
    marks.push(line(
        pixel(&WALL[0]),
        pixel(&WALL[1]),
        &format!("{OBSTACLE} stroke-width='{}'", 2.0 * SCALE * WALL_RADIUS),
    ));
    for edge in roadmap.raw_edges() {
        marks.extend(portals(&planner, &shared_face(&roadmap[edge.source()], &roadmap[edge.target()])));
    }
    for vertex in roadmap.node_indices() {
        marks.push(disc(pixel(&inner_point(&mut planner, vertex, &roadmap[vertex])), 4.0, CELL));
    }
    marks.extend(legend(bottom + 12.0));

    let mut svg =
        format!("<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{}'>\n", bottom + 32.0);
    marks.iter().try_for_each(|mark| writeln!(svg, "{mark}"))?;
    println!("{svg}</svg>");
    Ok(())
}
