//! The files that a scene names.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::formats::mesh::too_many_triangles;
use crate::formats::ron::syntax::Node;
use crate::geometry::Mesh;
use crate::input::limits::MESH_TRIANGLES;
use crate::input::{Fault, Parsed};

#[derive(Default)]
pub(super) struct Files {
    /// What their names are relative to. The working directory is the empty path.
    folder: PathBuf,
    are_refused: bool,
    /// Each file is read once, and its mesh is shared.
    meshes: FxHashMap<PathBuf, Mesh>,
    /// The triangles of the meshes so far, counted at each use.
    triangles: usize,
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
        if self.are_refused {
            return Err(Fault::new("this scene may not name a file", name.span()));
        }
        let written = name.string()?;
        let path = self.folder.join(&written);
        let mesh = match self.meshes.get(&path) {
            Some(mesh) => mesh.clone(),
            None => Mesh::load(&path).map_err(|error| {
                let help = match error.help() {
                    _ if written.contains("://") => Some("give a path, not a URL"),
                    None if !path.exists() => {
                        Some("a file is named relative to its scene; for one on standard input, to the working directory")
                    }
                    help => help,
                };
                help.into_iter().fold(Fault::new(error.to_string(), name.span()).label("this mesh"), Fault::help)
            })?,
        };
        self.triangles += mesh.triangles().len();
        if self.triangles > MESH_TRIANGLES {
            return Err(too_many_triangles(name.span()).label("with the meshes before it"));
        }
        self.meshes.insert(path, mesh.clone());
        Ok(mesh)
    }
}
