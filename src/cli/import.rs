//! `pianomover import`: a scene from another program's map.

use std::path::{Path, PathBuf};

use pianomover::ImportOptions;

use super::outcome::{Exit, Failure};
use super::{output, source};

const EXAMPLES: &str = "\
Examples:
  pianomover import map.yaml --robot 'Translating(Circle(radius: 0.22))' -o floor.ron
  pianomover plan floor.ron --from -2,-0.5 --to 2,0.5
  pianomover import walls.geojson --robot 'Rigid(Rect(min: (-1, -0.4), max: (1, 0.4)))'";

/// Make a scene from a ROS map, WKT or GeoJSON
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A map_server YAML file, WKT or GeoJSON; - is standard input
    file: PathBuf,

    /// Where to write the scene [default: standard output]
    #[arg(short, long, value_name = "SCENE")]
    output: Option<PathBuf>,

    /// The robot, in scene syntax [default: Point]
    #[arg(long)]
    robot: Option<String>,

    /// Take a ROS map's unknown cells as free, not as obstacles
    #[arg(long)]
    unknown_is_free: bool,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    output::reserve(&args.file, &[&args.output], false)?;
    let options = ImportOptions { robot: args.robot.clone(), unknown_is_free: args.unknown_is_free };
    let scene = pianomover::import(source::input(&args.file), &options)?;
    output::save(args.output.as_deref().unwrap_or(Path::new("-")), |out| out.write_all(scene.as_bytes()))?;
    Ok(Exit::Success)
}
