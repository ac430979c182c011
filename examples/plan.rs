//! Loads a scene, plans its first query and walks along the path.
//!
//! `cargo run --example plan [SCENE]`

use pianomover::{Budget, Outcome, Planner, Scene};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scene = Scene::load(std::env::args().nth(1).as_deref().unwrap_or("scenes/ladder.ron"))?;
    let query = scene.queries().first().ok_or("the scene has no queries")?;
    match Planner::new(&scene).plan(&query.start, &query.goal, &Budget::default())? {
        Outcome::Path(path) => path.samples(10).for_each(|configuration| println!("{configuration:.3?}")),
        other => println!("{other:?}"),
    }
    Ok(())
}
