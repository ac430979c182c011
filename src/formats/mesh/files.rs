//! The mesh files of one scene, or of one URDF.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::lists::too_many_triangles;
use crate::geometry::Mesh;
use crate::input::limits::MESH_TRIANGLES;
use crate::input::{InputError, Parsed, Span};

#[derive(Default)]
pub(in crate::formats) struct MeshFiles {
    meshes: FxHashMap<PathBuf, Result<Mesh, InputError>>,
    triangles: usize,
}

impl MeshFiles {
    /// Each file is read once, and its mesh is shared.
    pub fn load(&mut self, path: &Path) -> Result<Mesh, InputError> {
        self.meshes.entry(path.into()).or_insert_with(|| Mesh::load(path)).clone()
    }

    /// Counts one more use of a mesh, at `span`, against the limit on triangles.
    pub fn count(&mut self, mesh: &Mesh, span: Span) -> Parsed<()> {
        self.triangles += mesh.triangles().len();
        if self.triangles > MESH_TRIANGLES {
            return Err(too_many_triangles(span).label("with the meshes before it"));
        }
        Ok(())
    }
}
