//! Numbers, points and formulas in a scene.

use super::files::Files;
use crate::formats::ron::syntax::{Fields, Kind, Node};
use crate::formula::Formula;
use crate::input::{Allowance, Parsed};
use crate::scene::builder::{Number, Point};

pub(super) const LIST: &str = "a list, `[...]`";
const POINT: &str = "a point, such as `(1, 2)`";

/// The state of reading one text.
#[derive(Default)]
pub(super) struct Reader {
    pub allowance: Allowance,
    pub files: Files,
    /// Whether the last point read has two coordinates. It only chooses among error messages.
    seems_planar: bool,
}

impl Reader {
    pub fn new(files: Files) -> Self {
        Self { files, ..Self::default() }
    }

    pub fn number(&mut self, node: &Node) -> Parsed<Number> {
        node.number(&mut self.allowance).map(Number::checked)
    }

    /// A field that is zero unless it is given.
    pub fn optional_number(&mut self, fields: &Fields, key: &str) -> Parsed<Number> {
        fields.optional(key).map_or(Ok(0.into()), |node| self.number(node))
    }

    pub fn point(&mut self, node: &Node) -> Parsed<Point> {
        let coordinates = node.tuple(POINT, &mut self.allowance)?;
        self.seems_planar = coordinates.len() == 2;
        Ok(Point::checked(coordinates))
    }

    /// A field that is the origin unless it is given.
    pub fn optional_point(&mut self, fields: &Fields, key: &str, dimension: usize) -> Parsed<Point> {
        self.seems_planar = dimension == 2;
        fields.optional(key).map_or_else(|| Ok(vec![0; dimension].into()), |node| self.point(node))
    }

    pub fn points(&mut self, node: &Node) -> Parsed<Vec<Point>> {
        let points = node.tuples([LIST, POINT], &mut self.allowance)?;
        self.seems_planar = points.last().is_some_and(|point| point.len() == 2);
        Ok(points.into_iter().map(Point::checked).collect())
    }

    pub fn configuration(&mut self, node: &Node) -> Parsed<Point> {
        self.numbers(node, "a configuration, such as `(1, 2)`")
    }

    pub fn rotation(&mut self, node: &Node) -> Parsed<Point> {
        self.numbers(node, "an angle, `(roll, pitch, yaw)` or `(qx, qy, qz, qw)`")
    }

    /// Numbers in brackets, or one number alone.
    fn numbers(&mut self, node: &Node, what: &str) -> Parsed<Point> {
        Ok(Point::checked(match node.kind {
            Kind::Number | Kind::String => vec![node.number(&mut self.allowance)?],
            Kind::Group | Kind::Named => node.tuple(what, &mut self.allowance)?,
        }))
    }

    pub fn formula(&mut self, node: &Node, variables: &[&str]) -> Parsed<Formula> {
        node.read_string(|text| Formula::read(text, variables, &mut self.allowance))
    }

    /// A formula in `x` and `y`, or else with `z` too. Validation finds whether the scene has a `z`.
    pub fn region(&mut self, node: &Node) -> Parsed<Formula> {
        let allowance = self.allowance.clone();
        self.formula(node, &["x", "y"]).or_else(|planar| {
            self.allowance = allowance;
            self.formula(node, &["x", "y", "z"])
                .map_err(|spatial| if self.seems_planar { planar } else { spatial })
        })
    }
}
