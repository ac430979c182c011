//! Reading a whole scene.

use std::path::Path;
use std::str::FromStr;

use super::files::Files;
use super::place::fault_in;
use super::robot::read_robot;
use super::shape::read_shape;
use super::values::Reader;
use crate::formats::ron::syntax::{Node, parse};
use crate::input::{InputError, Parsed, decode, normalize, read_file};
use crate::scene::Scene;

impl Scene {
    /// Reads a scene file, and the mesh files that it names relative to itself.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_file(path.as_ref(), &read_file(path.as_ref())?)
    }

    /// Reads a scene in UTF-8, UTF-16 or Windows-1252. Errors call it `source_name`. Mesh files are
    /// named relative to the working directory.
    pub fn from_bytes(source_name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        read_text(source_name, &decode(source_name, bytes)?, Files::default())
    }

    /// As [`Self::load`], given the file's contents.
    pub(crate) fn from_file(path: &Path, bytes: &[u8]) -> Result<Self, InputError> {
        let name = path.to_string_lossy();
        read_text(&name, &decode(&name, bytes)?, Files::beside(path))
    }

    /// As [`Self::from_bytes`], for a scene inside another file. It opens no file.
    pub(crate) fn from_embedded(source_name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        read_text(source_name, &decode(source_name, bytes)?, Files::refused())
    }
}

impl FromStr for Scene {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        read_text("scene", &normalize(text.into()), Files::default())
    }
}

fn read_text(name: &str, text: &str, files: Files) -> Result<Scene, InputError> {
    let scene = parse(text).and_then(|root| read_scene(&mut Reader::new(files), &root));
    scene.map_err(|fault| fault.in_source(name, text))
}

fn read_scene(reader: &mut Reader, root: &Node) -> Parsed<Scene> {
    let fields =
        root.structure("Scene", &["name", "robot", "bounds", "clearance", "obstacles", "queries"])?;
    let name = fields.optional("name").map(Node::string).transpose()?;
    let robot = fields.required("robot")?;
    let mut scene = Scene::builder(read_robot(reader, robot)?);
    if let Some(name) = name {
        scene = scene.name(name);
    }
    if let Some(bounds) = fields.optional("bounds") {
        let bounds = bounds.structure("Bounds", &["min", "max"])?;
        let (min, max) = (bounds.required("min")?, bounds.required("max")?);
        let corner = if robot.name() == Some("Custom") { Reader::configuration } else { Reader::point };
        scene = scene.bounds(corner(reader, min)?, corner(reader, max)?);
    }
    scene = scene.clearance(reader.optional_number(&fields, "clearance")?);
    if let Some(obstacles) = fields.optional("obstacles") {
        scene =
            scene.obstacles(obstacles.each("a list of shapes, `[...]`", |shape| read_shape(reader, shape))?);
    }
    if let Some(queries) = fields.optional("queries") {
        for (query, number) in queries.list("a list of queries, `[...]`")?.iter().zip(1_usize..) {
            let fields = query.structure("Query", &["name", "start", "goal"])?;
            let name = fields.optional("name").map_or(Ok(number.to_string()), Node::string)?;
            let start = reader.configuration(fields.required("start")?)?;
            scene = scene.query(name, start, reader.configuration(fields.required("goal")?)?);
        }
    }
    scene.build_from_text(&mut reader.allowance).map_err(|error| fault_in(root, &error))
}
