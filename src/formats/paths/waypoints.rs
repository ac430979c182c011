//! From the numbers of a row to a waypoint as it is written.

use super::label::Unit;
use super::record::PathRecord;
use super::row;
use crate::input::{Allowance, Fault, Parsed, Span};
use crate::number::Rational;
use crate::scene::Scene;

/// The paths of a file, still in its own units and its own form of rotation.
#[derive(Default)]
pub(super) struct Written {
    pub paths: Vec<PathRecord>,
    /// The unit that is stated for each coordinate; empty if there is no header.
    pub units: Vec<Option<(Unit, Span)>>,
    pub author: Author,
    /// The units that titles and comments before the first row speak of.
    pub mentions: Vec<(Unit, Span)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Author {
    #[default]
    Unknown,
    /// The file has the form of `plan`'s output, so its units are the scene's.
    Plan,
    /// A message, whose angles are radians and do not wrap.
    Ros,
}

/// The numbers in the cells of the row at `span`, as many as a configuration has in one of its forms.
pub(super) fn read_row(
    scene: &Scene,
    text: &str,
    span: Span,
    cells: &[&str],
    allowance: &mut Allowance,
) -> Parsed<Vec<Rational>> {
    let number = |cell: &&str| Rational::read(text, Span::of(row::unquoted(cell), text), allowance);
    let counted = scene.robot().check_count(scene.dimension(), cells.len(), span);
    counted.and_then(|_| cells.iter().map(number).collect()).map_err(|fault| {
        let wanted = scene.robot().coordinate_count(scene.dimension());
        row::split_decimal(text, span, cells.len(), wanted).unwrap_or(fault)
    })
}

/// Checks the waypoints of one file, which all give rotations in the same form.
pub(super) struct Waypoints<'a> {
    scene: &'a Scene,
    /// The number of coordinates in the header or the first row. A row of a body in space that had
    /// lost a number would otherwise pass for one with angles.
    count: Option<usize>,
}

impl<'a> Waypoints<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        Self { scene, count: None }
    }

    /// The values of the row at `span`, in the `order` of their columns, if that is not empty.
    pub fn checked(
        &mut self,
        mut values: Vec<Rational>,
        order: &[usize],
        span: Span,
    ) -> Parsed<Vec<Rational>> {
        let (robot, dimension) = (self.scene.robot(), self.scene.dimension());
        let form = robot.check_count(dimension, values.len(), span)?;
        let count = *self.count.get_or_insert(if order.is_empty() { values.len() } else { order.len() });
        if values.len() != count {
            return Err(Fault::new(format!("expected {count} coordinates, found {}", values.len()), span)
                .help("give every row a quaternion, or every row a roll, a pitch and a yaw"));
        }
        if !order.is_sorted() {
            values = order.iter().map(|&column| values[column].clone()).collect();
        }
        robot.check_quaternions(dimension, &values, form, span)?;
        Ok(values)
    }
}
