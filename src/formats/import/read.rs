//! Telling a file's format, and writing the scene that it gives.

use std::path::Path;

use super::{geojson, ros, wkt};
use crate::formats::ron::read_planar_robot;
use crate::input::{InputError, decode, printable, read_file};
use crate::scene::{Robot, Scene};

/// Choices for [`import`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ImportOptions {
    /// The robot, in scene syntax, such as `Translating(Circle(radius: 0.22))`. The default is `Point`.
    pub robot: Option<String>,
    /// Whether a ROS map's unknown cells are free. Otherwise they are obstacles.
    pub unknown_is_free: bool,
}

/// The text of a scene made from a ROS `map_server` map (its YAML file), from WKT or from GeoJSON.
///
/// The extension tells the format; failing that, the contents do.
pub fn import(path: impl AsRef<Path>, options: &ImportOptions) -> Result<String, InputError> {
    let path = path.as_ref();
    let name = path.to_string_lossy();
    let robot = options.robot.as_deref().map_or(Ok(Robot::Point.into()), read_planar_robot)?;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if matches!(&*extension, "pgm" | "png") {
        return Err(InputError::new(&name, "an image alone has no scale or origin")
            .with_help("import the map's YAML file, which names the image"));
    }
    let bytes = read_file(path)?;
    let text = decode(&name, &bytes)?;
    let imported = match Format::of(&extension, &text) {
        Some(Format::Ros) => ros::read(path, &text, options.unknown_is_free),
        Some(Format::Wkt) => wkt::read(&text),
        Some(Format::GeoJson) => geojson::read(&text),
        None => {
            return Err(InputError::new(&name, "the file's format is not known")
                .with_help("import takes a ROS map (.yaml), WKT (.wkt) or GeoJSON (.geojson)"));
        }
    };
    let mut imported = imported.map_err(|fault| fault.in_source(&name, &text))?;

    let would_not_load = |reason: &str| InputError::new(&name, format!("the scene would not load: {reason}"));
    let mut scene = Scene::builder(robot).obstacles(imported.obstacles);
    if let Some(stem) = path.file_stem() {
        scene = scene.name(stem.to_string_lossy());
    }
    if let Some((min, max)) = imported.bounds {
        scene = scene.bounds(min, max);
    }
    let scene = scene.build_from_text(&mut imported.allowance).map_err(|error| {
        match imported.places.fault(&error) {
            Some(fault) => fault.in_source(&name, &text),
            None => would_not_load(error.message()),
        }
    })?;
    let text = commented(&scene, &path.file_name().unwrap_or_default().to_string_lossy(), &imported.notes);
    // Numbers grow when they are scaled or written out, and could pass a limit on scenes.
    Scene::from_bytes(&name, text.as_bytes()).map_err(|error| would_not_load(error.message()))?;
    Ok(text)
}

enum Format {
    Ros,
    Wkt,
    GeoJson,
}

impl Format {
    fn of(extension: &str, text: &str) -> Option<Self> {
        match extension {
            "yaml" | "yml" => Some(Self::Ros),
            "wkt" => Some(Self::Wkt),
            "geojson" | "json" => Some(Self::GeoJson),
            _ if text.trim_start().starts_with('{') => Some(Self::GeoJson),
            _ if text.lines().any(|line| line.starts_with("image:")) => Some(Self::Ros),
            _ => wkt::is_wkt(text).then_some(Self::Wkt),
        }
    }
}

fn commented(scene: &Scene, file: &str, notes: &[String]) -> String {
    let mut text = format!("// Imported from {}.\n", printable(file));
    text.extend(notes.iter().map(|note| format!("// {}\n", printable(note))));
    text += scene.to_ron().trim_end().strip_suffix(')').unwrap_or_default();
    let coordinates = scene.coordinates().join(", ");
    text += "    // Add queries here, or give `plan` one with --from and --to.\n";
    text + &format!(
        "    // queries: [(name: \"first\", start: ({coordinates}), goal: ({coordinates}))],\n)\n"
    )
}
