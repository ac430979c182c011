//! Reading robots.

use super::Reader;
use super::shape::SHAPES;
use super::values::at_least;
use crate::formula::check_variable;
use crate::input::limits::VARIABLES;
use crate::input::{Fault, Parsed, quoted, suggestion};
use crate::number::Rational;
use crate::scene::ron::Node;
use crate::scene::{Link, Robot, Shape};

const ROBOTS: &[&str] = &["Point", "Translating", "Rigid", "Arm", "Team", "Custom"];

impl Reader<'_> {
    pub(super) fn robot(&mut self, node: &Node) -> Parsed<Robot> {
        let name = node.name().ok_or_else(|| node.expected("a robot, such as `Point`"))?;
        let robot = match name {
            "Point" => node.arguments::<0>("Point").map(|_| Robot::Point)?,
            "Translating" => Robot::Translating(self.body(node, "Translating(shape)")?),
            "Rigid" => Robot::Rigid(self.body(node, "Rigid(shape)")?),
            "Arm" => self.arm(node)?,
            "Team" => self.team(node)?,
            "Custom" => self.custom(node)?,
            _ if SHAPES.contains(&name) => {
                return Err(Fault::new(format!("`{name}` is a shape, not a robot"), node.head())
                    .help(format!("say how it moves: `Translating({name}(...))` or `Rigid({name}(...))`")));
            }
            _ => {
                return Err(Fault::new(format!("unknown robot {}", quoted(name)), node.head())
                    .help(suggestion(name, "robots", ROBOTS)));
            }
        };
        if let (Robot::Rigid(_), Some((3, place))) = (&robot, self.dimension) {
            return Err(Fault::new("a `Rigid` robot in 3D space is not supported", node.head())
                .label("this turns in the plane only")
                .also(place, "this is 3D")
                .help("in space, use `Translating` or `Point`"));
        }
        if robot.coordinate_count(self.dimension.map_or(2, |(dimension, _)| dimension)) > VARIABLES {
            let message = format!("this robot has more than the limit of {VARIABLES} coordinates");
            return Err(Fault::new(message, node.head()));
        }
        robot.check_angles(node.head())?;
        Ok(robot)
    }

    fn body(&mut self, node: &Node, usage: &str) -> Parsed<Shape> {
        let shape = self.shape(&node.arguments::<1>(usage)?[0])?;
        match self.region {
            None => Ok(shape),
            Some(region) => Err(Fault::new("a `Region` cannot be part of a robot", region)
                .help("build the robot from shapes, or give its free space with `Custom`")),
        }
    }

    fn arm(&mut self, node: &Node) -> Parsed<Robot> {
        let fields = node.structure("Arm", &["base", "links"])?;
        self.settle(2, node.head())?;
        let base = self.optional_point(fields.optional("base"), 2)?;
        let links = self.each(at_least(fields.required("links")?, 1, "link")?, Self::link)?;
        Ok(Robot::Arm { base, links })
    }

    fn link(&mut self, node: &Node) -> Parsed<Link> {
        let fields = node.structure("Link", &["length", "radius", "limits"])?;
        Ok(Link {
            length: self.size(&fields, "length")?,
            radius: self.optional_size(&fields, "radius")?,
            limits: fields.optional("limits").map(|limits| self.limits(limits)).transpose()?,
        })
    }

    fn limits(&mut self, node: &Node) -> Parsed<(Rational, Rational)> {
        node.list("limits, `(low, high)`")?;
        let [low, high] = node.arguments("(low, high)")?;
        let (low, high) = (self.number(low)?, self.number(high)?);
        if low >= high {
            return Err(Fault::new("these limits leave the joint no range", node.span())
                .help("make `low` less than `high`; a range through 180° is written like `(170, 190)`"));
        }
        Ok((low, high))
    }

    /// A team inside a team adds its members to it.
    fn team(&mut self, node: &Node) -> Parsed<Robot> {
        let mut members = Vec::new();
        for member in at_least(&node.arguments::<1>("Team([robot, ...])")?[0], 1, "robot")? {
            if member.name() == Some("Custom") {
                return Err(Fault::new("a `Custom` robot cannot be in a team", member.head()).help(
                    "it has no body for the others to avoid; describe the whole team in one `Custom`",
                ));
            }
            match self.robot(member)? {
                Robot::Team(inner) => members.extend(inner),
                robot => members.push(robot),
            }
        }
        Ok(Robot::Team(members))
    }

    fn custom(&mut self, node: &Node) -> Parsed<Robot> {
        let fields = node.structure("Custom", &["variables", "free"])?;
        let nodes = at_least(fields.required("variables")?, 1, "variable")?;
        let variables = self.each(nodes, |reader, name| Ok(name.string(reader.source)?.value))?;
        let names: Vec<&str> = variables.iter().map(String::as_str).collect();
        for (index, node) in nodes.iter().enumerate() {
            check_variable(names[index], &names[..index], node.span())?;
        }
        let free = self.formula(fields.required("free")?, &names)?;
        self.dimension = Some((variables.len(), node.head()));
        Ok(Robot::Custom { variables, free })
    }
}
