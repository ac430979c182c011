//! The files that a scene names.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::formats::mesh::MeshFiles;
use crate::formats::ron::syntax::Node;
use crate::formats::urdf::{Meshes, load_urdf, read_urdf};
use crate::geometry::Mesh;
use crate::input::{Fault, InputError, Parsed};
use crate::scene::{Srdf, Urdf};

#[derive(Default)]
pub(super) struct Files {
    /// What their names are relative to. The working directory is the empty path.
    folder: PathBuf,
    are_refused: bool,
    meshes: MeshFiles,
}

impl Files {
    /// For a scene in this file. One that comes through a pipe or a device has no folder of its own.
    pub fn beside(scene: &Path) -> Self {
        let is_stream = scene == Path::new("/dev/stdin") || scene.starts_with("/dev/fd") || !scene.is_file();
        Self {
            folder: scene.parent().filter(|_| !is_stream).unwrap_or(Path::new("")).into(),
            ..Self::default()
        }
    }

    /// For a scene that must hold all that it needs.
    pub fn refused() -> Self {
        Self { are_refused: true, ..Self::default() }
    }

    /// The mesh in the file that a string names.
    pub fn mesh(&mut self, name: &Node) -> Parsed<Mesh> {
        let mesh = self.open(name, "this mesh", MeshFiles::load)?;
        self.meshes.count(&mesh, name.span())?;
        Ok(mesh)
    }

    /// The URDF in the file that a string names. The meshes `given` stand in for files that it names.
    pub fn urdf(&mut self, name: &Node, given: FxHashMap<String, Mesh>) -> Parsed<Urdf> {
        self.open(name, "this URDF", |meshes, path| load_urdf(path, meshes, given))
    }

    /// The same for a URDF that a string holds, as if it were beside the scene.
    pub fn written_urdf(&mut self, text: &Node, given: FxHashMap<String, Mesh>) -> Parsed<Urdf> {
        let folder = (!self.are_refused).then(|| self.folder.clone());
        text.read_string(|text| read_urdf(text, Meshes::new(&mut self.meshes, folder, given)))
    }

    pub fn srdf(&mut self, name: &Node) -> Parsed<Srdf> {
        self.open(name, "this SRDF", |_, path| Srdf::load(path))
    }

    fn open<T>(
        &mut self,
        name: &Node,
        label: &str,
        load: impl FnOnce(&mut MeshFiles, &Path) -> Result<T, InputError>,
    ) -> Parsed<T> {
        if self.are_refused {
            return Err(Fault::new("this scene may not name a file", name.span()));
        }
        let written = name.string()?;
        let path = self.folder.join(&written);
        load(&mut self.meshes, &path).map_err(|error| {
            let fault = error.as_fault(name.span()).label(label);
            match error.help() {
                _ if written.contains("://") => fault.help("give a path, not a URL"),
                None if !path.exists() => fault.help(
                    "a file is named relative to its scene; for one on standard input, to the working directory",
                ),
                _ => fault,
            }
        })
    }
}
