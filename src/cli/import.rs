//! `pianomover import`: a scene from another program's map.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use pianomover::{ImportOptions, Importer, InputError, Rational};

use super::outcome::{Exit, Failure, warn};
use super::{output, source};

const EXAMPLES: &str = "\
Examples:
  pianomover import map.yaml --robot 'Translating(Circle(radius: 0.22))' -o floor.ron
  pianomover plan floor.ron --from -2,-0.5 --to 2,0.5
  pianomover import map.yaml --keep-out mask.yaml --ignore-yaw
  pianomover import walls.geojson --robot 'Rigid(Rect(min: (-1, -0.4), max: (1, 0.4)))'
  pianomover import rooms.geojson --floor --where level=0 --project 11.57,48.14";

/// Make a scene from a ROS map, a Moving AI map, WKT or GeoJSON
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A map_server YAML file, a Moving AI map, WKT, CSV with a column of WKT, or GeoJSON; - is standard input
    file: PathBuf,

    /// Where to write the scene [default: standard output]
    #[arg(short, long, value_name = "SCENE")]
    output: Option<PathBuf>,

    /// The robot, in scene syntax [default: Point]
    #[arg(long)]
    robot: Option<String>,

    /// Add the occupied cells of a nav2 keep-out mask; may be repeated
    #[arg(long, value_name = "MASK.yaml")]
    keep_out: Vec<PathBuf>,

    /// Take unknown cells as free, not as obstacles
    #[arg(long, help_heading = "ROS maps")]
    unknown_is_free: bool,

    /// Drop the yaw, as nav2's costmap does, and do not turn the map
    #[arg(long, help_heading = "ROS maps")]
    ignore_yaw: bool,

    /// The polygons are where the robot may go, and all else is blocked
    #[arg(long, help_heading = "WKT and GeoJSON")]
    floor: bool,

    /// Turn longitude and latitude into metres east and north of this point [default: the middle]
    #[arg(long, value_name = "LON,LAT", require_equals = true, value_parser = centre, help_heading = "WKT and GeoJSON")]
    project: Option<Option<[Rational; 2]>>,

    /// Keep only the features, or rows, with this property; may be repeated
    #[arg(long = "where", value_name = "KEY=VALUE", value_parser = condition, help_heading = "WKT and GeoJSON")]
    conditions: Vec<(String, String)>,

    /// A ring that crosses itself stands for all that it goes round, and is no error
    #[arg(long, help_heading = "WKT and GeoJSON")]
    repair: bool,
}

/// Joins `--project` to a point that follows it. Left to itself, the parser would take either a
/// file's name for the point, or a western longitude for an option.
pub fn join_centre(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut joined = Vec::<OsString>::new();
    for argument in arguments {
        let is_numeric =
            |text: &str| text != "-" && text.chars().all(|c| c.is_ascii_digit() || "+-−., eE".contains(c));
        match joined.last_mut() {
            Some(last) if last == "--project" && argument.to_str().is_some_and(is_numeric) => {
                last.extend(["=".into(), argument]);
            }
            _ => joined.push(argument),
        }
    }
    joined
}

fn centre(text: &str) -> Result<[Rational; 2], String> {
    let number = |text: &str| text.parse().map_err(|error: InputError| error.message().to_owned());
    match text.split(',').collect::<Vec<_>>()[..] {
        [longitude, latitude] => Ok([number(longitude)?, number(latitude)?]),
        _ => Err("give a longitude and a latitude, such as -122.42,37.77".into()),
    }
}

fn condition(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("give a key and a value, such as level=0")?;
    Ok((key.trim().into(), value.trim().into()))
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    for input in args.keep_out.iter().chain([&args.file]) {
        output::reserve(input, &[&args.output], false)?;
    }
    let options = ImportOptions { robot: args.robot.clone(), unknown_is_free: args.unknown_is_free };
    let mut importer =
        Importer::new(options).floor(args.floor).repair(args.repair).ignore_yaw(args.ignore_yaw);
    if let Some(centre) = &args.project {
        importer = importer.project(centre.clone());
    }
    importer = args.conditions.iter().fold(importer, |importer, (key, value)| importer.filter(key, value));
    importer = args.keep_out.iter().map(|mask| source::input(mask)).fold(importer, Importer::keep_out);
    let import = importer.load(source::input(&args.file))?;
    import.warnings.iter().for_each(warn);
    output::save(args.output.as_deref().unwrap_or(Path::new("-")), |out| {
        out.write_all(import.to_ron().as_bytes())
    })?;
    Ok(Exit::Success)
}
