//! The choices for an import.

use std::path::PathBuf;

use crate::number::Rational;

/// The basic choices for [`import`](crate::import()) and for an [`Importer`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ImportOptions {
    /// The robot, in scene syntax, such as `Translating(Circle(radius: 0.22))`. The default is `Point`.
    pub robot: Option<String>,
    /// Whether a ROS map's unknown cells are free. Otherwise they are obstacles.
    pub unknown_is_free: bool,
}

/// Makes scenes from ROS maps, Moving AI maps, WKT and GeoJSON.
///
/// ```no_run
/// use pianomover::{ImportOptions, Importer};
///
/// let importer = Importer::new(ImportOptions::default()).floor(true).filter("level", "0");
/// let import = importer.load("rooms.geojson")?;
/// import.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
/// println!("{} obstacles", import.scene.obstacles().len());
/// # Ok::<(), pianomover::InputError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Importer {
    pub(super) options: ImportOptions,
    pub(super) floor: bool,
    pub(super) repair: bool,
    pub(super) ignore_yaw: bool,
    pub(super) projection: Option<Centre>,
    pub(super) conditions: Vec<(String, String)>,
    pub(super) masks: Vec<PathBuf>,
}

/// The place that a projection takes to the origin.
#[derive(Clone, Debug)]
pub(super) enum Centre {
    Middle,
    At([Rational; 2]),
}

impl Importer {
    /// An importer with these choices and no others.
    pub fn new(options: ImportOptions) -> Self {
        Self { options, ..Self::default() }
    }

    /// Whether the polygons are where the robot may go, with all else blocked.
    pub fn floor(self, floor: bool) -> Self {
        Self { floor, ..self }
    }

    /// Whether a ring that crosses itself stands for all that it goes round. Otherwise it is an error.
    pub fn repair(self, repair: bool) -> Self {
        Self { repair, ..self }
    }

    /// Whether to drop the yaw of a ROS map and of its masks, as nav2's costmap does.
    pub fn ignore_yaw(self, ignore_yaw: bool) -> Self {
        Self { ignore_yaw, ..self }
    }

    /// Turns degrees of longitude and latitude into metres east and north of this longitude and
    /// latitude or, for `None`, of the geometry's middle.
    pub fn project(self, centre: Option<[Rational; 2]>) -> Self {
        Self { projection: Some(centre.map_or(Centre::Middle, Centre::At)), ..self }
    }

    /// Keeps only the GeoJSON features, or the rows of a table, that have this property. Each key
    /// that is given must have one of the values that are given for it.
    pub fn filter(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.conditions.push((key.into(), value.into()));
        self
    }

    /// Adds the occupied cells of a nav2 keep-out mask, given its YAML file.
    pub fn keep_out(mut self, mask: impl Into<PathBuf>) -> Self {
        self.masks.push(mask.into());
        self
    }
}
