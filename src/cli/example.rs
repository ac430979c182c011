//! `pianomover example`: the gallery's scenes, to start from.

use clap::builder::PossibleValuesParser;
use pianomover::Scene;

use super::outcome::{Exit, Failure};
use super::output;

macro_rules! gallery {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../scenes/", $name, ".ron")))),*] };
}

/// Each scene's name and text.
const GALLERY: &[(&str, &str)] = gallery![
    "ladder",
    "piano",
    "sofa",
    "maze",
    "curves",
    "drone",
    "arm",
    "shelf",
    "team",
    "cubics",
    "four-bar",
    "stairwell",
    "hallway",
    "wardrobe",
    "packer"
];

const EXAMPLES: &str = "\
Examples:
  pianomover example
  pianomover example ladder > ladder.ron
  pianomover example sofa | pianomover plan -";

/// Print a scene of the gallery, or list them all
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The scene to print
    #[arg(value_parser = PossibleValuesParser::new(GALLERY.iter().map(|(name, _)| name)))]
    name: Option<String>,
}

pub fn run(args: &Args) -> Result<Exit, Failure> {
    if let Some((_, text)) = GALLERY.iter().find(|(name, _)| Some(*name) == args.name.as_deref()) {
        output::print(|out| out.write_all(text.as_bytes()))?;
        return Ok(Exit::Success);
    }
    for (name, text) in GALLERY {
        let scene: Scene = text.parse()?;
        output::print(|out| writeln!(out, "{name:10}{}", scene.name().unwrap_or_default()))?;
    }
    Ok(Exit::Success)
}
