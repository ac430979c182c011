//! `pianomover build`: the whole roadmap, saved for later queries.

mod export;

use std::path::PathBuf;

use clap::ArgGroup;
use pianomover::Planner;
use serde::Serialize;

use super::limits::Limits;
use super::outcome::{Exit, Failure};
use super::text::counted;
use super::{output, source};
use export::Graph;

const EXAMPLES: &str = "\
Examples:
  pianomover example maze > maze.ron
  pianomover build maze.ron -o maze.roadmap
  pianomover plan maze.roadmap
  pianomover build maze.roadmap --dot maze.dot --graphml maze.graphml";

/// Build a scene's whole roadmap, and save it for `plan` and `view`
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("files").required(true).multiple(true)))]
pub struct Args {
    /// A scene, or a roadmap saved earlier; - is standard input
    scene: PathBuf,

    /// Where to save the roadmap with its scene
    #[arg(short, long, value_name = "FILE", group = "files", help_heading = "Output")]
    output: Option<PathBuf>,

    /// Write the graph of cells for Graphviz
    #[arg(long, value_name = "FILE", group = "files", help_heading = "Output")]
    dot: Option<PathBuf>,

    /// Write the graph of cells as GraphML
    #[arg(long, value_name = "FILE", group = "files", help_heading = "Output")]
    graphml: Option<PathBuf>,

    /// Print the counts as JSON
    #[arg(long, help_heading = "Output")]
    json: bool,

    #[command(flatten)]
    limits: Limits,
}

#[derive(Serialize)]
struct Counts {
    cells: usize,
    edges: usize,
    components: usize,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    let prints_text = output::reserve(&args.scene, &[&args.output, &args.dot, &args.graphml], args.json)?;
    let mut builder = source::planner(&args.scene)?;
    let (name, coordinates) = (builder.scene().name().map(str::to_owned), builder.scene().coordinates());
    let mut loaded = None;
    let (file, roadmap) = args.limits.run(|budget| {
        let file = builder.to_bytes(budget)?;
        // Reporting from the file proves that it loads, and numbers the cells as later runs will.
        let loaded = loaded.insert(Planner::from_bytes("the new roadmap", file.clone())?);
        Ok((file, loaded.roadmap(budget)?))
    })?;

    let graph = Graph { name: name.as_deref().unwrap_or("roadmap"), coordinates: &coordinates, roadmap };
    if let Some(path) = &args.output {
        output::save(path, |out| out.write_all(&file))?;
    }
    if let Some(path) = &args.dot {
        output::save(path, |out| graph.write_dot(out))?;
    }
    if let Some(path) = &args.graphml {
        output::save(path, |out| graph.write_graphml(out))?;
    }
    let (cells, edges) = (roadmap.node_count(), roadmap.edge_count());
    let components = roadmap.node_weights().map(|cell| cell.component + 1).max().unwrap_or(0);
    if args.json {
        output::print_json(&Counts { cells, edges, components })?;
    } else if prints_text {
        let counts = [counted(cells, "cell"), counted(edges, "edge"), counted(components, "component")];
        output::print(|out| writeln!(out, "{}", counts.join(", ")))?;
    }
    Ok(Exit::Success)
}
