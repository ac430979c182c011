//! Reading a whole URDF.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::element::{check_root, check_spelling, children};
use super::geometry::read_shape;
use super::joint::read_joints;
use super::meshes::Meshes;
use super::named::Named;
use super::tree::branches;
use crate::formats::mesh::MeshFiles;
use crate::formats::xml::{Element, place, read_xml};
use crate::geometry::Mesh;
use crate::input::limits::URDF_SHAPES;
use crate::input::{Fault, InputError, Parsed, decode, read_regular_file};
use crate::scene::{Description, Urdf, UrdfLink};

impl Urdf {
    /// Reads a URDF file and its collision meshes. A `package://` file is sought beside and above it,
    /// and through `ROS_PACKAGE_PATH` and `AMENT_PREFIX_PATH`.
    ///
    /// # Errors
    /// If it or a collision mesh cannot be read, is not valid, or passes a limit.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        load_urdf(path.as_ref(), &mut MeshFiles::default(), FxHashMap::default())
    }

    /// As [`Self::load`], from a file's contents, as if it were in the working directory. Errors call
    /// them `source_name`.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn from_bytes(source_name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        let files = &mut MeshFiles::default();
        decode_urdf(source_name, bytes, Meshes::new(files, Some("".into()), FxHashMap::default()))
    }
}

/// Reads a file. The meshes `given` stand in for the files of those names.
pub(in crate::formats) fn load_urdf(
    path: &Path,
    files: &mut MeshFiles,
    given: FxHashMap<String, Mesh>,
) -> Result<Urdf, InputError> {
    let meshes = Meshes::new(files, Some(path.parent().unwrap_or(path).into()), given);
    decode_urdf(&path.to_string_lossy(), &read_regular_file(path)?, meshes)
}

fn decode_urdf(name: &str, bytes: &[u8], meshes: Meshes) -> Result<Urdf, InputError> {
    let text = decode(name, bytes)?;
    read_urdf(&text, meshes).map_err(|fault| fault.in_source(name, &text))
}

pub(in crate::formats) fn read_urdf(text: &str, mut meshes: Meshes) -> Parsed<Urdf> {
    read_xml(text, |robot| {
        check_root(robot, "URDF")?;
        let (links, joints) = (Named::new(robot, "link")?, Named::new(robot, "joint")?);
        if links.names.is_empty() {
            return Err(Fault::new("this robot has no `link`", place(robot))
                .help("an SRDF goes in `srdf`, beside its URDF"));
        }
        let all = |name| links.elements.iter().flat_map(move |&link| children(link, name));
        if let Some(extra) = all("collision").nth(URDF_SHAPES) {
            return Err(Fault::new(
                format!("this passes the limit of {URDF_SHAPES} collision shapes"),
                place(extra),
            )
            .help("use a mesh for a link of many parts"));
        }
        let (branches, joints) = (branches(&links, &joints)?, read_joints(&joints)?);
        let mut tree = Vec::with_capacity(branches.len());
        for branch in branches {
            let element: Element = links.elements[branch.link];
            check_spelling(element, "collision")?;
            let shapes = children(element, "collision").map(|collision| read_shape(collision, &mut meshes));
            let shapes = shapes.collect::<Parsed<_>>()?;
            tree.push(UrdfLink { name: links.names[branch.link].into(), parent: branch.parent, shapes });
        }
        Ok(Urdf(Arc::new(Description {
            links: tree,
            joints,
            has_visuals: all("visual").next().is_some(),
            visuals: OnceLock::new(),
            text: text.into(),
            folder: meshes.folder.take(),
            meshes: meshes.used(),
        })))
    })
}
