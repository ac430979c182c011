//! Scenes as tidy RON.

use super::model::box_corners;
use super::ron::to_literal;
use super::{Link, Robot, Scene, Shape};
use crate::input::limits::DIGITS;
use crate::number::Rational;

/// A list longer than this is broken into lines.
const WIDTH: usize = 80;

impl Scene {
    /// The scene as text that reads back to an equal scene.
    pub fn to_ron(&self) -> String {
        let mut fields = Vec::new();
        fields.extend(self.name.iter().map(|name| format!("name: {}", to_literal(name))));
        fields.push(format!("robot: {}", self.write_robot(&self.robot)));
        fields.extend(
            self.bounds.iter().map(|b| format!("bounds: (min: {}, max: {})", tuple(&b.min), tuple(&b.max))),
        );
        if !self.clearance.is_zero() {
            fields.push(format!("clearance: {}", number(&self.clearance)));
        }
        if !self.obstacles.is_empty() {
            fields
                .push(format!("obstacles: [{}]", block(self.obstacles.iter().map(|s| self.write_shape(s)))));
        }
        if !self.queries.is_empty() {
            let queries = self.queries.iter().map(|query| {
                let name = to_literal(&query.name);
                format!("(name: {name}, start: {}, goal: {})", tuple(&query.start), tuple(&query.goal))
            });
            fields.push(format!("queries: [{}]", block(queries)));
        }
        format!("Scene({})\n", block(fields))
    }

    fn write_robot(&self, robot: &Robot) -> String {
        match robot {
            Robot::Point => "Point".into(),
            Robot::Translating(shape) => format!("Translating({})", self.write_shape(shape)),
            Robot::Rigid(shape) => format!("Rigid({})", self.write_shape(shape)),
            Robot::Arm { base, links } => {
                format!("Arm(base: {}, links: {})", tuple(base), list(links.iter().map(link)))
            }
            Robot::Team(members) => {
                format!("Team({})", list(members.iter().map(|robot| self.write_robot(robot))))
            }
            Robot::Custom { variables, free } => {
                let names = list(variables.iter().map(|name| to_literal(name)));
                format!("Custom(variables: {names}, free: {})", to_literal(&free.to_text(variables)))
            }
        }
    }

    fn write_shape(&self, shape: &Shape) -> String {
        match shape {
            Shape::Convex { points, radius } => convex(points, radius),
            Shape::Polyline(vertices) => format!("Polyline({})", points(vertices)),
            Shape::Polygon { rings } if rings.len() == 1 => format!("Polygon({})", points(&rings[0])),
            Shape::Polygon { rings } => {
                let holes = list(rings[1..].iter().map(|ring| points(ring)));
                format!(
                    "PolygonWithHoles({})",
                    block([format!("outer: {}", points(&rings[0])), format!("holes: {holes}")])
                )
            }
            Shape::Union(parts) => {
                format!("Union({})", list(parts.iter().map(|part| self.write_shape(part))))
            }
            Shape::Region(formula) => {
                format!("Region({})", to_literal(&formula.to_text(&["x", "y", "z"][..self.dimension])))
            }
        }
    }
}

/// The simplest shape with these points. Of those that can be read, only balls and capsules are thick.
fn convex(vertices: &[Vec<Rational>], radius: &Rational) -> String {
    let planar = vertices[0].len() == 2;
    match vertices {
        [center] => {
            let name = if planar { "Circle" } else { "Sphere" };
            let at_origin = center.iter().all(Rational::is_zero);
            let center = if at_origin { String::new() } else { format!("center: {}, ", tuple(center)) };
            format!("{name}({center}radius: {})", number(radius))
        }
        [from, to] if radius.is_zero() => format!("Segment({}, {})", tuple(from), tuple(to)),
        [from, to] => {
            format!("Capsule(from: {}, to: {}, radius: {})", tuple(from), tuple(to), number(radius))
        }
        [min, .., max, _]
            if min.iter().zip(max).all(|(a, b)| a <= b) && vertices == box_corners(min, max) =>
        {
            format!("{}(min: {}, max: {})", if planar { "Rect" } else { "Cuboid" }, tuple(min), tuple(max))
        }
        _ => format!("ConvexHull({})", points(vertices)),
    }
}

fn link(link: &Link) -> String {
    let mut fields = format!("length: {}", number(&link.length));
    if !link.radius.is_zero() {
        fields += &format!(", radius: {}", number(&link.radius));
    }
    if let Some((low, high)) = &link.limits {
        fields += &format!(", limits: ({}, {})", number(low), number(high));
    }
    format!("({fields})")
}

fn number(value: &Rational) -> String {
    let text = value.to_string();
    let digits = text.trim_start_matches(['-', '0']).bytes().filter(u8::is_ascii_digit).count();
    if text.contains('/') || digits > DIGITS {
        return format!("\"{}/{}\"", value.numerator(), value.denominator());
    }
    text
}

pub(super) fn tuple(values: &[Rational]) -> String {
    format!("({})", values.iter().map(number).collect::<Vec<_>>().join(", "))
}

/// A list of points, as many to a line as fit.
fn points(points: &[Vec<Rational>]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for point in points.iter().map(|point| tuple(point)) {
        match lines.last_mut() {
            Some(line) if line.len() + point.len() < WIDTH => line.extend([", ", &point]),
            _ => lines.push(point),
        }
    }
    if let [line] = &lines[..] { format!("[{line}]") } else { format!("[{}]", block(lines)) }
}

/// A list on one line if it is short, and else with a line for each item.
fn list(items: impl Iterator<Item = String>) -> String {
    let items: Vec<_> = items.collect();
    let short = items.iter().map(|item| item.len() + 2).sum::<usize>() <= WIDTH;
    format!("[{}]", if short { items.join(", ") } else { block(items) })
}

/// Indented items, each on its own line, to go between brackets.
fn block(items: impl IntoIterator<Item = String>) -> String {
    let mut text = String::from("\n");
    for item in items {
        text.extend(["    ", &item.replace('\n', "\n    "), ",\n"]);
    }
    text
}
