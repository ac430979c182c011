//! Numbers, points and formulas in a scene.

use super::Reader;
use crate::formula::Formula;
use crate::input::{Fault, Parsed, Span, counted};
use crate::number::{Rational, Sign};
use crate::scene::ron::{Fields, Node};

impl Reader<'_> {
    pub(super) fn number(&mut self, node: &Node) -> Parsed<Rational> {
        node.number(self.source, &mut self.allowance)
    }

    pub(super) fn numbers(&mut self, node: &Node, what: &str) -> Parsed<Vec<Rational>> {
        self.each(node.list(what)?, Self::number)
    }

    /// Reads each node in the same way.
    pub(super) fn each<T>(
        &mut self,
        nodes: &[Node],
        read: impl Fn(&mut Self, &Node) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut values = Vec::with_capacity(nodes.len());
        for node in nodes {
            values.push(read(self, node)?);
        }
        Ok(values)
    }

    /// A field whose number may not be negative.
    pub(super) fn size(&mut self, fields: &Fields, key: &str) -> Parsed<Rational> {
        self.non_negative(fields.required(key)?, key)
    }

    /// A size that is zero unless it is given.
    pub(super) fn optional_size(&mut self, fields: &Fields, key: &str) -> Parsed<Rational> {
        fields.optional(key).map_or(Ok(Rational::zero()), |node| self.non_negative(node, key))
    }

    fn non_negative(&mut self, node: &Node, key: &str) -> Parsed<Rational> {
        let size = self.number(node)?;
        if size.sign() == Sign::Negative {
            return Err(
                Fault::new(format!("`{key}` is negative"), node.span()).help("it must be zero or more")
            );
        }
        Ok(size)
    }

    /// Records that what stands at `place` has this dimension, which must be the scene's.
    pub(super) fn settle(&mut self, dimension: usize, place: Span) -> Parsed<()> {
        let (known, origin) = *self.dimension.get_or_insert((dimension, place));
        if known != dimension {
            return Err(Fault::new("the scene mixes 2D and 3D", place)
                .label(format!("this is {dimension}D"))
                .also(origin, format!("this is {known}D"))
                .help(
                    "give every point the same number of coordinates; `Circle`, `Rect`, polygons, `Rigid` and \
                     `Arm` are 2D, and `Sphere` and `Cuboid` are 3D",
                ));
        }
        Ok(())
    }

    pub(super) fn point(&mut self, node: &Node) -> Parsed<Vec<Rational>> {
        let point = self.numbers(node, "a point, such as `(1, 2)`")?;
        let checked = match point.len() {
            2 | 3 => self.settle(point.len(), node.span()),
            count => Err(Fault::new(format!("this point has {}", counted(count, "coordinate")), node.span())
                .help("write `(x, y)` or `(x, y, z)`")),
        };
        checked.map_err(|fault| node.decimal_comma().unwrap_or(fault))?;
        Ok(point)
    }

    /// A point that is the origin unless it is given.
    pub(super) fn optional_point(&mut self, node: Option<&Node>, dimension: usize) -> Parsed<Vec<Rational>> {
        node.map_or_else(|| Ok(vec![Rational::zero(); dimension]), |node| self.point(node))
    }

    pub(super) fn points(&mut self, node: &Node, least: usize) -> Parsed<Vec<Vec<Rational>>> {
        self.each(at_least(node, least, "point")?, Self::point)
    }

    pub(super) fn formula(&mut self, node: &Node, variables: &[&str]) -> Parsed<Formula> {
        let text = node.string(self.source)?;
        Formula::read(&text.value, variables, &mut self.allowance)
            .map_err(|fault| fault.moved(|offset| text.source_offset(offset)))
    }
}

/// The items of a list that needs `least` of them.
pub(super) fn at_least<'n, 'a>(node: &'n Node<'a>, least: usize, noun: &str) -> Parsed<&'n [Node<'a>]> {
    let items = node.list("a list, `[...]`")?;
    if items.len() < least {
        return Err(Fault::new(format!("this list needs at least {}", counted(least, noun)), node.span())
            .label(format!("it has {}", items.len())));
    }
    Ok(items)
}

/// Checks that no coordinate of a box's `min` is above that of its `max`.
pub(super) fn check_corners(min: (&[Rational], &Node), max: (&[Rational], &Node)) -> Parsed<()> {
    match min.0.iter().zip(max.0).position(|(low, high)| low > high) {
        None => Ok(()),
        Some(axis) => {
            Err(Fault::new(format!("`min` is above `max` in coordinate {}", axis + 1), min.1.span())
                .label("`min`")
                .also(max.1.span(), "`max`")
                .help("`min` holds the least value of each coordinate, and `max` the greatest"))
        }
    }
}
