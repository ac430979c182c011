//! From RON to a checked [`Scene`].

mod robot;
mod shape;
mod size;
mod values;

use std::path::Path;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::ron::{self, Kind, Node};
use super::{Bounds, Query, Robot, Scene};
use crate::input::{Allowance, Fault, InputError, Parsed, Span, decode, normalize, quoted, read_file};
use crate::number::Rational;

impl Scene {
    /// Reads a scene file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_bytes(&path.as_ref().to_string_lossy(), &read_file(path.as_ref())?)
    }

    /// Reads a scene in UTF-8, UTF-16 or Windows-1252. Errors call it `source_name`.
    pub fn from_bytes(source_name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        read_scene(source_name, &decode(source_name, bytes)?)
    }
}

impl FromStr for Scene {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        read_scene("scene", &normalize(text.into()))
    }
}

fn read_scene(name: &str, text: &str) -> Result<Scene, InputError> {
    ron::parse(text)
        .and_then(|node| Reader::new(text).scene(&node))
        .map_err(|fault| fault.in_source(name, text))
}

/// Reads a robot on its own, for a scene of shapes in the plane.
pub(super) fn read_planar_robot(text: &str) -> Result<Robot, InputError> {
    let read = |node: Node| {
        let mut reader = Reader::new(text);
        match (reader.robot(&node)?, reader.dimension) {
            (Robot::Custom { .. }, _) => Err(Fault::new("a `Custom` robot takes no obstacles", node.head())
                .help("use a robot with a body, such as `Translating(Circle(radius: 0.2))`")),
            (_, Some((3, place))) => Err(Fault::new("this is 3D, but the scene is 2D", place)
                .help("use planar shapes, such as `Circle` and `Rect`")),
            (robot, _) => Ok(robot),
        }
    };
    ron::parse(text).and_then(read).map_err(|fault| fault.in_source("robot", text))
}

/// The state of reading one text.
struct Reader<'a> {
    source: &'a str,
    allowance: Allowance,
    /// The workspace's dimension, once known, and the place that settled it.
    dimension: Option<(usize, Span)>,
    /// The first `Region` read.
    region: Option<Span>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str) -> Self {
        Self { source, allowance: Allowance::default(), dimension: None, region: None }
    }

    fn scene(&mut self, node: &Node) -> Parsed<Scene> {
        let fields =
            node.structure("Scene", &["name", "robot", "bounds", "clearance", "obstacles", "queries"])?;
        let name = fields.optional("name").map(|name| name.string(self.source)).transpose()?;
        let robot_node = fields.required("robot")?;
        let robot = self.robot(robot_node)?;
        let bounds = fields.optional("bounds").map(|bounds| self.bounds(bounds, &robot)).transpose()?;
        let clearance = self.optional_size(&fields, "clearance")?;

        let obstacle_nodes = optional_list(fields.optional("obstacles"), "a list of shapes, `[...]`")?;
        let custom = matches!(robot, Robot::Custom { .. }).then_some(robot_node.head());
        if let (Some(custom), Some(obstacle)) = (custom, obstacle_nodes.first()) {
            return Err(Fault::new("a `Custom` robot takes no obstacles", obstacle.head())
                .also(custom, "its formula is the whole free space")
                .help("exclude the obstacle in `free`, with `and not (...)`"));
        }
        let settled = self.dimension.is_some();
        let mut obstacles = self.shapes(obstacle_nodes)?;
        if let Some(region) = self.region.filter(|_| robot != Robot::Point) {
            return Err(Fault::new("a `Region` is an obstacle only for a `Point` robot", region)
                .also(robot_node.head(), "this robot is not `Point`")
                .help("describe the obstacle with shapes, or use `robot: Point`"));
        }
        if let (Some(formula), Some(given)) = (custom.or(self.region), fields.optional("clearance"))
            && !clearance.is_zero()
        {
            return Err(Fault::new("`clearance` cannot be used with `Region` or `Custom`", given.span())
                .also(formula, "this set is given by a formula")
                .help("remove `clearance`, and build the margin into the formula"));
        }

        robot.check_pairs(&obstacles, robot_node.head())?;

        let query_nodes = optional_list(fields.optional("queries"), "a list of queries, `[...]`")?;
        let queries = self.queries(query_nodes, &robot)?;
        let (dimension, _) = *self.dimension.get_or_insert((2, node.head()));
        if !settled && self.region.is_some() {
            // The numbers of bound variables depend on the dimension, which is known only now.
            obstacles = self.shapes(obstacle_nodes)?;
        }
        Ok(Scene {
            name: name.map(|name| name.value),
            robot,
            bounds,
            clearance,
            obstacles,
            queries,
            dimension,
        })
    }

    fn bounds(&mut self, node: &Node, robot: &Robot) -> Parsed<Bounds> {
        let fields = node.structure("Bounds", &["min", "max"])?;
        let (min_node, max_node) = (fields.required("min")?, fields.required("max")?);
        let mut corner = |node| match robot {
            Robot::Custom { .. } => self.configuration(node, robot),
            _ => self.point(node),
        };
        let (min, max) = (corner(min_node)?, corner(max_node)?);
        values::check_corners((&min, min_node), (&max, max_node))?;
        if let Some(axis) = (0..min.len()).find(|&axis| min[axis] == max[axis]) {
            return Err(Fault::new("the bounds leave no room", min_node.span())
                .label(format!("coordinate {} is the same here", axis + 1))
                .also(max_node.span(), "and here")
                .help("make `min` less than `max` in every coordinate"));
        }
        Ok(Bounds { min, max })
    }

    fn queries(&mut self, nodes: &[Node], robot: &Robot) -> Parsed<Vec<Query>> {
        let mut places = FxHashMap::default();
        let mut queries = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter().enumerate() {
            let fields = node.structure("Query", &["name", "start", "goal"])?;
            let (name, place) = match fields.optional("name") {
                Some(name) => (name.string(self.source)?.value, name.span()),
                None => ((index + 1).to_string(), node.span()),
            };
            if let Some(first) = places.insert(name.clone(), place) {
                return Err(Fault::new(format!("two queries are named {}", quoted(&name)), place)
                    .also(first, "the first is here")
                    .help("give each query its own name; one with no name is named by its number"));
            }
            let start = self.configuration(fields.required("start")?, robot)?;
            let goal = self.configuration(fields.required("goal")?, robot)?;
            queries.push(Query { name, start, goal });
        }
        Ok(queries)
    }

    fn configuration(&mut self, node: &Node, robot: &Robot) -> Parsed<Vec<Rational>> {
        let values = match node.kind {
            Kind::Number | Kind::String => vec![self.number(node)?],
            _ => self.numbers(node, "a configuration, such as `(1, 2)`")?,
        };
        if self.dimension.is_none() {
            // Only points leave the dimension open, so the count of coordinates settles it.
            let fitting = [2, 3].into_iter().find(|&n| robot.coordinate_count(n) == values.len());
            self.dimension = fitting.map(|dimension| (dimension, node.span()));
        }
        let dimension = self.dimension.map_or(2, |(dimension, _)| dimension);
        robot.check_count(dimension, values.len(), node.span()).map_err(|fault| {
            let surplus = values.len() > robot.coordinate_count(dimension);
            match (node.decimal_comma().filter(|_| surplus), self.dimension) {
                (Some(comma), _) => comma,
                (None, Some((_, place))) if *robot == Robot::Point => {
                    fault.also(place, format!("this makes the scene {dimension}D"))
                }
                _ => fault,
            }
        })?;
        Ok(values)
    }
}

fn optional_list<'n, 'a>(node: Option<&'n Node<'a>>, what: &str) -> Parsed<&'n [Node<'a>]> {
    node.map_or(Ok(&[]), |node| node.list(what))
}

#[cfg(test)]
mod tests;
