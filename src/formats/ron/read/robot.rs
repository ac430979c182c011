//! Reading robots.

use super::place::{fault_in, find};
use super::shape::{SHAPES, read_shape};
use super::urdf::read_urdf_robot;
use super::values::{LIST, Reader};
use crate::formats::ron::syntax::{Node, parse};
use crate::formula::{Formula, check_variable};
use crate::input::{Fault, InputError, Parsed, quoted, suggestion};
use crate::scene::builder::{self, LinkSpec, RobotSpec};
use crate::scene::{Robot, check_robot};

const ROBOTS: &[&str] = &["Point", "Translating", "Rigid", "Arm", "Team", "Custom", "Urdf"];

/// Reads a valid robot on its own, for a scene of shapes in the plane.
pub(in crate::formats) fn read_planar_robot(text: &str) -> Result<RobotSpec, InputError> {
    let read = |node: Node| {
        let robot = read_robot(&mut Reader::default(), &node)?;
        match check_robot(robot.clone()).map_err(|error| fault_in(&node, &error))? {
            (Robot::Custom { .. }, _) => Err(Fault::new("a `Custom` robot takes no obstacles", node.head())
                .help("use a robot with a body, such as `Translating(Circle(radius: 0.2))`")),
            (_, Some((3, part))) => {
                Err(Fault::new("this is 3D, but the scene is 2D", find(&node, &part).head())
                    .help("use planar shapes, such as `Circle` and `Rect`"))
            }
            _ => Ok(robot),
        }
    };
    parse(text).and_then(read).map_err(|fault| fault.in_source("robot", text))
}

pub(super) fn read_robot(reader: &mut Reader, node: &Node) -> Parsed<RobotSpec> {
    let name = node.name().ok_or_else(|| node.expected("a robot, such as `Point`"))?;
    Ok(match name {
        "Point" => node.arguments("Point").map(|[]| Robot::Point.into())?,
        "Translating" => {
            let [shape] = node.arguments("Translating(shape)")?;
            builder::translating(read_shape(reader, shape)?)
        }
        "Rigid" => {
            let [shape] = node.arguments("Rigid(shape)")?;
            builder::rigid(read_shape(reader, shape)?)
        }
        "Arm" => {
            let fields = node.structure("Arm", &["base", "links"])?;
            let base = reader.optional_point(&fields, "base", 2)?;
            builder::arm(base, fields.required("links")?.each(LIST, |link| read_link(reader, link))?)
        }
        "Team" => {
            let [members] = node.arguments("Team([robot, ...])")?;
            builder::team(members.each(LIST, |member| read_robot(reader, member))?)
        }
        "Custom" => read_custom(reader, node)?,
        "Urdf" => read_urdf_robot(reader, node)?.into(),
        _ if SHAPES.contains(&name) => {
            return Err(Fault::new(format!("`{name}` is a shape, not a robot"), node.head())
                .help(format!("say how it moves: `Translating({name}(...))` or `Rigid({name}(...))`")));
        }
        _ => {
            return Err(Fault::new(format!("unknown robot {}", quoted(name)), node.head())
                .help(suggestion(name, "robots", ROBOTS)));
        }
    })
}

fn read_link(reader: &mut Reader, node: &Node) -> Parsed<LinkSpec> {
    let fields = node.structure("Link", &["length", "radius", "limits"])?;
    let length = reader.number(fields.required("length")?)?;
    let link = builder::link(length).radius(reader.optional_number(&fields, "radius")?);
    let Some(limits) = fields.optional("limits") else { return Ok(link) };
    limits.list("limits, `(low, high)`")?;
    let [low, high] = limits.arguments("(low, high)")?;
    Ok(link.limits(reader.number(low)?, reader.number(high)?))
}

fn read_custom(reader: &mut Reader, node: &Node) -> Parsed<RobotSpec> {
    let fields = node.structure("Custom", &["variables", "free"])?;
    let list = fields.required("variables")?;
    let variables = list.each(LIST, Node::string)?;
    let names: Vec<&str> = variables.iter().map(String::as_str).collect();
    // The formula can be read only with good names. Validation reports that there are none.
    for (index, node) in list.items().iter().enumerate() {
        check_variable(names[index], &names[..index], node.span())?;
    }
    let free = if names.is_empty() {
        Formula::constant(true)
    } else {
        reader.formula(fields.required("free")?, &names)?
    };
    Ok(builder::custom(variables, free))
}
