//! Builds a scene in code, then changes it, to find the longest bench that turns a corner.
//!
//! `cargo run --example build_scene`

use pianomover::builder::{rect, rigid};
use pianomover::geo_types::polygon;
use pianomover::{Budget, Outcome, Planner, Scene};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bench = |length: f64| rigid(rect([-length / 2.0, -0.2], [length / 2.0, 0.2]));
    let corridor = Scene::builder(bench(1.0))
        .name("A corridor 1 wide")
        .bounds([0, 0], [6, 6])
        .obstacle(polygon![(x: 1, y: 1), (x: 6, y: 1), (x: 6, y: 6), (x: 1, y: 6)])
        .query("corner", (4, 0.5, 0), (0.5, 4, -90))
        .build()?;
    print!("{}", corridor.to_ron());

    // The limit is 2 sqrt(2) - 0.8, about 2.03.
    for length in [1.5, 2.0, 2.1] {
        let scene = corridor.to_builder().robot(bench(length)).build()?;
        let query = scene.query("corner")?;
        match Planner::new(&scene).plan(&query.start, &query.goal, &Budget::default())? {
            Outcome::Path(path) => println!("{length}: a path of {} waypoints", path.waypoints().len()),
            other => println!("{length}: {other:?}"),
        }
    }
    Ok(())
}
