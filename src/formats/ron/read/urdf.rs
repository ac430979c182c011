//! Reading a robot that is given by a URDF.

use rustc_hash::FxHashMap;

use super::mesh::read_mesh;
use super::place::fault_in;
use super::shape::read_shape;
use super::values::{LIST, Reader};
use crate::formats::ron::syntax::{Fields, Node};
use crate::formats::urdf::read_srdf;
use crate::geometry::Mesh;
use crate::input::{Fault, Parsed, quoted};
use crate::scene::builder::{self, UrdfSpec};
use crate::scene::{Urdf, check_lone_mesh};

const FIELDS: &[&str] =
    &["file", "text", "meshes", "srdf", "srdf_text", "ignore", "held", "carries", "at", "rotation"];

pub(super) fn read_urdf_robot(reader: &mut Reader, node: &Node) -> Parsed<UrdfSpec> {
    let fields = node.structure("Urdf", FIELDS)?;
    let meshes = read_meshes(reader, &fields)?;
    let urdf = match (fields.optional("file"), fields.optional("text")) {
        (Some(file), None) => reader.files.urdf(file, meshes)?,
        (None, Some(text)) => reader.files.written_urdf(text, meshes)?,
        _ => {
            return Err(Fault::new("`Urdf` needs either `file` or `text`", node.head())
                .help("write `Urdf(file: \"arm.urdf\")`"));
        }
    };
    check_meshes_are_used(&fields, &urdf)?;
    let mut robot = builder::urdf(urdf);
    robot = match (fields.optional("srdf"), fields.optional("srdf_text")) {
        (None, None) => robot,
        (Some(file), None) => robot.srdf(reader.files.srdf(file)?),
        (None, Some(text)) => robot.srdf(text.read_string(read_srdf)?),
        (Some(_), Some(text)) => {
            return Err(Fault::new("the SRDF is given twice", text.span()).help("keep `srdf` or `srdf_text`"));
        }
    };
    for item in items(&fields, "ignore")? {
        let [link, other] = pair(item, "(\"link\", \"link\")")?;
        robot = robot.ignore(link.string()?, other.string()?);
    }
    for item in items(&fields, "held")? {
        let [joint, value] = pair(item, "(\"joint\", value)")?;
        robot = robot.hold(joint.string()?, reader.number(value)?);
    }
    for item in items(&fields, "carries")? {
        let load = item.structure("Load", &["link", "shape"])?;
        robot = robot.carry(load.required("link")?.string()?, read_shape(reader, load.required("shape")?)?);
    }
    if let Some(at) = fields.optional("at") {
        robot = robot.at(reader.point(at)?);
    }
    if let Some(rotation) = fields.optional("rotation") {
        robot = robot.rotation(reader.rotation(rotation)?);
    }
    Ok(robot)
}

/// The items of a list that may be left out.
fn items<'n, 'a>(fields: &Fields<'n, 'a>, key: &str) -> Parsed<&'n [Node<'a>]> {
    fields.optional(key).map_or(Ok(&[]), |list| list.list(LIST))
}

fn pair<'n, 'a>(item: &'n Node<'a>, usage: &str) -> Parsed<&'n [Node<'a>; 2]> {
    item.list(&format!("a pair, `{usage}`"))?;
    item.arguments(usage)
}

/// The meshes that stand in for files of the URDF.
fn read_meshes(reader: &mut Reader, fields: &Fields) -> Parsed<FxHashMap<String, Mesh>> {
    let mut meshes = FxHashMap::default();
    for item in items(fields, "meshes")? {
        let [name, node] = pair(item, "(\"filename\", Mesh(...))")?;
        let mesh = check_lone_mesh(read_mesh(reader, node)?, &mut reader.allowance)
            .map_err(|error| fault_in(node, &error))?;
        if meshes.insert(name.string()?, mesh).is_some() {
            return Err(Fault::new(format!("{} is given twice", quoted(&name.string()?)), name.span())
                .help("keep one of them"));
        }
    }
    Ok(meshes)
}

/// After a slip in a name, the file would be read in place of the mesh that is given.
fn check_meshes_are_used(fields: &Fields, urdf: &Urdf) -> Parsed<()> {
    let used: Vec<&str> = urdf.0.meshes.iter().map(|(name, _)| name.as_str()).collect();
    for node in items(fields, "meshes")?.iter().map(|item| &item.items()[0]) {
        let name = node.string()?;
        if used.binary_search(&name.as_str()).is_err() {
            return Err(Fault::new(
                format!("the URDF has no collision mesh named {}", quoted(&name)),
                node.span(),
            )
            .help("write the `filename` exactly as the URDF does"));
        }
    }
    Ok(())
}
