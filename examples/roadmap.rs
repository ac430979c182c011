//! Builds a scene's whole roadmap, and runs petgraph's algorithms on it.
//!
//! `cargo run --example roadmap [SCENE]`

use petgraph::algo::{connected_components, dijkstra};
use pianomover::{Budget, Planner};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut planner = Planner::load(std::env::args().nth(1).as_deref().unwrap_or("scenes/maze.ron"))?;
    let start = planner.scene().queries().first().ok_or("the scene has no queries")?.start.clone();
    let budget = Budget::default();
    planner.build(&budget)?;
    let home = planner.locate(&start, &budget)?.ok_or("the start is not free")?;

    let roadmap = planner.roadmap(&budget)?;
    println!("cells: {}, components: {}", roadmap.node_count(), connected_components(roadmap));
    let distances = dijkstra(roadmap, home, None, |edge| *edge.weight());
    let farthest = distances.iter().max_by(|a, b| a.1.total_cmp(b.1).then(a.0.cmp(b.0)));
    if let Some((&cell, distance)) = farthest {
        println!("the start reaches {} cells", distances.len());
        println!("the farthest is {distance:.2} away, at {:.2?}", roadmap[cell].sample);
    }
    Ok(())
}
