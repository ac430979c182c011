//! The meshes that a URDF names.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::packages::{Found, Packages, package_and_path};
use crate::formats::mesh::MeshFiles;
use crate::geometry::{Mesh, TooTangled};
use crate::input::{Fault, Parsed, Span};
use crate::number::Rational;

pub(in crate::formats) struct Meshes<'a> {
    files: &'a mut MeshFiles,
    /// The URDF's folder, unless no file may be opened.
    pub(super) folder: Option<PathBuf>,
    packages: Option<Packages>,
    /// Those that the scene gives, and those found so far.
    known: FxHashMap<String, Mesh>,
    /// For each file found: its first name, and whether that was found by its ending.
    names: FxHashMap<PathBuf, (String, bool)>,
    /// The names met.
    used: Vec<String>,
}

impl<'a> Meshes<'a> {
    /// `given` stands in for the files of those names. The empty path is the working directory.
    pub fn new(files: &'a mut MeshFiles, folder: Option<PathBuf>, given: FxHashMap<String, Mesh>) -> Self {
        // Visual meshes are sought later, when the working directory may be another.
        let folder = folder.map(|folder| folder.join(".").canonicalize().unwrap_or(folder));
        let packages = folder.clone().map(Packages::new);
        Self { files, folder, packages, known: given, names: FxHashMap::default(), used: Vec::new() }
    }

    /// The mesh with the name at `span`, multiplied along each axis.
    pub(super) fn named(&mut self, (name, span): (&str, Span), scale: Option<[Rational; 3]>) -> Parsed<Mesh> {
        if !self.known.contains_key(name) {
            let path = self.find(name, span)?;
            let mesh = self.files.load(&path).map_err(|error| error.as_fault(span).label("this mesh"))?;
            self.known.insert(name.into(), mesh);
        }
        self.used.push(name.into());
        let mesh = &self.known[name];
        self.files.count(mesh, span)?;
        let stretched = scale.map_or_else(|| Ok(mesh.clone()), |factors| mesh.stretched(&factors));
        stretched.map_err(|TooTangled| Fault::new(TooTangled::MESSAGE, span).help(TooTangled::HELP))
    }

    fn find(&mut self, name: &str, span: Span) -> Parsed<PathBuf> {
        let Some(packages) = &mut self.packages else {
            return Err(Fault::new("this scene may not name a file", span));
        };
        let Found { path, is_by_ending } = packages.find(name).ok_or_else(|| not_found(name, span))?;
        // Two packages may each have a `meshes/base.stl`, and only one of those can be this file.
        let (first, first_by_ending) = self.names.entry(path.clone()).or_insert((name.into(), is_by_ending));
        if first != name && (is_by_ending || *first_by_ending) {
            let lost = if is_by_ending { name } else { first };
            return Err(
                not_found(lost, span).label(format!("{} cannot be both this and the other", path.display()))
            );
        }
        Ok(path)
    }

    /// Each mesh that was named, as its file has it, in the order of their names.
    pub(super) fn used(mut self) -> Vec<(String, Mesh)> {
        self.used.sort();
        self.used.iter().filter_map(|name| self.known.remove_entry(name)).collect()
    }
}

fn not_found(name: &str, span: Span) -> Fault {
    let help = match package_and_path(name) {
        Some((package, _)) => format!(
            "put the package `{package:.80}` beside or above the URDF, or add the folder that holds it to \
             `ROS_PACKAGE_PATH`, or source the workspace that installs it"
        ),
        None if name.contains("://") && !name.starts_with("file://") => {
            "download it, and give its path".into()
        }
        None => "a path is relative to the URDF's folder, and its case matters".into(),
    };
    Fault::new(format!("cannot find the collision mesh `{name:.200}`"), span).help(help)
}
