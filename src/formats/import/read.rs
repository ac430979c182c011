//! Telling a file's format, and making the scene that it gives.

use std::path::Path;

use super::imported::{Import, Surroundings};
use super::options::{ImportOptions, Importer};
use super::{raster, vector};
use crate::formats::ron::read_planar_robot;
use crate::input::{Fault, InputError, Parsed, Source, Warning, read_file};
use crate::scene::{Robot, Scene};

/// The text of the scene that [`Importer::load`] makes with these options, without its warnings.
pub fn import(path: impl AsRef<Path>, options: &ImportOptions) -> Result<String, InputError> {
    Ok(Importer::new(options.clone()).load(path)?.to_ron())
}

impl Importer {
    /// Imports a ROS `map_server` map (its YAML file), a Moving AI map, WKT, a table with a column
    /// of WKT, or GeoJSON. The extension tells the format; failing that, the contents do.
    ///
    /// # Errors
    /// If a file cannot be read or is faulty, or a choice has no meaning for its format.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Import, InputError> {
        let (path, mut warnings) = (path.as_ref(), Vec::new());
        let robot = self.options.robot.as_deref().map_or(Ok(Robot::Point.into()), read_planar_robot)?;
        let mut found = read_with(path, &mut warnings, |text, doubts| self.read(path, text, doubts))?;
        found.notes.insert(0, format!("Imported from {}.", file_name(path)));
        for mask in &self.masks {
            let read = |text: &str, doubts: &mut _| raster::read_mask(mask, text, self, doubts);
            let zones = read_with(mask, &mut warnings, read)?;
            let count = zones.len();
            found.notes.push(format!("The keep-out mask {} adds {count} of the obstacles.", file_name(mask)));
            found.obstacles.extend(zones);
        }

        let mut scene = Scene::builder(robot).obstacles(found.obstacles);
        if let Some(stem) = path.file_stem() {
            scene = scene.name(stem.to_string_lossy());
        }
        if let Some((min, max)) = found.bounds {
            scene = scene.bounds(min, max);
        }
        let name = path.to_string_lossy();
        let would_not_load =
            |reason: &str| InputError::new(&name, format!("the scene would not load: {reason}"));
        let scene = scene
            .build_from_text(&mut Default::default())
            .map_err(|error| would_not_load(error.message()))?;
        let import = Import { scene, warnings, notes: found.notes };
        // Numbers grow when they are scaled or written out, and could pass a limit on scenes.
        Scene::from_bytes(&name, import.to_ron().as_bytes())
            .map_err(|error| would_not_load(error.message()))?;
        Ok(import)
    }

    fn read(&self, path: &Path, text: &str, doubts: &mut Vec<Fault>) -> Parsed<Surroundings> {
        let format = Format::of(&extension(path), text).ok_or_else(|| {
            Fault::of_whole("the file's format is not known").help(
                "import takes a ROS map (.yaml), a Moving AI map (.map), WKT (.wkt, .csv) or GeoJSON (.geojson)",
            )
        })?;
        let for_geometry = [
            ("--floor", self.floor),
            ("--project", self.projection.is_some()),
            ("--where", !self.conditions.is_empty()),
        ];
        match (format, for_geometry.iter().find(|(_, is_given)| *is_given)) {
            (Format::Geometry(syntax), _) => vector::read(syntax, text, self, doubts),
            (_, Some((option, _))) => Err(Fault::of_whole(format!(
                "`{option}` is for WKT and GeoJSON, but this is a grid of cells"
            ))),
            (Format::Ros, None) => raster::read_ros(path, text, self, doubts),
            (Format::MovingAi, None) => raster::read_moving_ai(text),
        }
    }
}

/// Runs a reader on the text of a file, and gathers its warnings.
fn read_with<T>(
    path: &Path,
    warnings: &mut Vec<Warning>,
    reader: impl FnOnce(&str, &mut Vec<Fault>) -> Parsed<T>,
) -> Result<T, InputError> {
    let name = path.to_string_lossy();
    if image::ImageFormat::from_extension(extension(path)).is_some() {
        return Err(InputError::new(&name, "an image alone has no scale or origin")
            .with_help("give the map's YAML file, which names the image"));
    }
    let bytes = read_file(path)?;
    let mut source = Source::new(&name, &bytes)?;
    let result = source.read(reader)?;
    warnings.append(&mut source.warnings);
    Ok(result)
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

enum Format {
    Ros,
    MovingAi,
    Geometry(vector::Syntax),
}

impl Format {
    fn of(extension: &str, text: &str) -> Option<Self> {
        use vector::Syntax::{GeoJson, Wkt};
        match extension {
            "yaml" | "yml" => Some(Self::Ros),
            "wkt" => Some(Self::Geometry(Wkt)),
            "geojson" | "json" => Some(Self::Geometry(GeoJson)),
            _ if text.trim_start().starts_with(['{', '[', '\u{1e}']) => Some(Self::Geometry(GeoJson)),
            _ if text.lines().any(|line| line.starts_with("image:")) => Some(Self::Ros),
            _ if raster::is_moving_ai(text) => Some(Self::MovingAi),
            _ => vector::holds_wkt(text).then_some(Self::Geometry(Wkt)),
        }
    }
}
