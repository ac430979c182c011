//! The scene or saved roadmap that a command works on, and the queries asked of it.

use std::mem::ManuallyDrop;
use std::path::Path;

use pianomover::{Planner, Query, Scene, Warning};

use super::outcome::{Failure, warn};

/// The file to read for a path given on the command line, where `-` is standard input.
pub fn input(path: &Path) -> &Path {
    if path == Path::new("-") { Path::new("/dev/stdin") } else { path }
}

/// The planner for a scene or a saved roadmap. It is never freed, which would only delay the exit.
pub fn planner(path: &Path) -> Result<ManuallyDrop<Planner>, Failure> {
    let planner = Planner::load(input(path))?;
    Warning::of_encoding(path).iter().for_each(warn);
    Ok(ManuallyDrop::new(planner))
}

/// Which queries to answer.
#[derive(clap::Args)]
#[command(next_help_heading = "Queries")]
pub struct Selection {
    /// Answer only the scene's query with this name
    #[arg(long, value_name = "NAME", conflicts_with_all = ["from", "to"], allow_hyphen_values = true)]
    query: Option<String>,

    /// Start here and ignore the scene's queries: coordinates such as -1,2/3,90, with angles in degrees
    #[arg(long, value_name = "START", requires = "to", allow_hyphen_values = true)]
    from: Option<String>,

    /// The goal that goes with --from
    #[arg(long, value_name = "GOAL", requires = "from", allow_hyphen_values = true)]
    to: Option<String>,
}

impl Selection {
    /// The chosen queries: all of the scene's, which may be none, unless an option says otherwise.
    pub fn queries(&self, scene: &Scene) -> Result<Vec<Query>, Failure> {
        let read =
            |option, text| scene.parse_configuration(text).map_err(|error| error.with_source_name(option));
        Ok(match (&self.query, &self.from, &self.to) {
            (Some(name), ..) => {
                vec![scene.query(name).map_err(|error| error.with_source_name("--query"))?.clone()]
            }
            (_, Some(from), Some(to)) => {
                vec![Query { name: "from-to".into(), start: read("--from", from)?, goal: read("--to", to)? }]
            }
            _ => scene.queries().to_vec(),
        })
    }
}
