//! From the cells of a row to the coordinates of a configuration.

use super::row;
use crate::input::{Allowance, Fault, Parsed, Span, quoted};
use crate::number::Rational;
use crate::scene::{RotationForm, Scene};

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

/// Reads the waypoints of one file, which all give rotations in the same form.
pub(super) struct Rows<'a> {
    scene: &'a Scene,
    text: &'a str,
    /// The number of coordinates in the header or the first row. A row of a body in space that had
    /// lost a number would otherwise pass for one with angles.
    count: Option<usize>,
    pub allowance: Allowance,
}

impl<'a> Rows<'a> {
    pub fn new(scene: &'a Scene, text: &'a str) -> Self {
        Self { scene, text, count: None, allowance: Allowance::default() }
    }

    /// The values of the row at `span`, in the `order` that [`column_order`] gives, if that is not empty.
    pub fn waypoint(&mut self, span: Span, cells: &[&str], order: &[usize]) -> Parsed<Vec<Rational>> {
        let values = read_row(self.scene, self.text, span, cells, &mut self.allowance)?;
        let count = *self.count.get_or_insert(if order.is_empty() { values.len() } else { order.len() });
        if values.len() != count {
            return Err(Fault::new(format!("expected {count} coordinates, found {}", values.len()), span)
                .help("give every row a quaternion, or every row a roll, a pitch and a yaw"));
        }
        let values = reordered(values, order);
        let (robot, dimension) = (self.scene.robot(), self.scene.dimension());
        robot.check_quaternions(dimension, &values, robot.check_count(dimension, count, span)?, span)?;
        Ok(values)
    }
}

pub(super) fn coordinate_names(scene: &Scene, form: RotationForm) -> Vec<String> {
    scene.robot().written_coordinates(scene.dimension(), form).into_iter().map(|(name, _)| name).collect()
}

/// For each coordinate, the column that holds it, given the columns' names.
///
/// Our own names may come in any order. Other names are taken in the order written.
pub(super) fn column_order(scene: &Scene, text: &str, span: Span, names: &[&str]) -> Parsed<Vec<usize>> {
    let form = scene.robot().check_count(scene.dimension(), names.len(), span)?;
    let ours = coordinate_names(scene, form);
    let column = |our: &String| {
        let find =
            |same: fn(&str, &str) -> bool| names.iter().position(|name| same(row::unquoted(name), our));
        find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case))
    };
    let columns: Vec<_> = ours.iter().map(column).collect();
    if (0..names.len()).all(|index| columns.contains(&Some(index))) {
        return Ok(columns.into_iter().flatten().collect());
    }
    let misplaced =
        columns.iter().enumerate().find_map(|(place, column)| column.filter(|&column| column != place));
    if let Some(column) = misplaced {
        let message = format!("the column {} is out of place", quoted(row::unquoted(names[column])));
        return Err(Fault::new(message, Span::of(names[column], text))
            .help(format!("put the columns in the order {}, or name them all so", ours.join(", "))));
    }
    let turns_in_space = scene.robot().turns_in_space(scene.dimension());
    if let Some((name, our)) =
        names.iter().zip(&ours).find(|(name, our)| turns_in_space && !may_mean(name, our))
    {
        let message = format!(
            "of {} coordinates this would be `{our}`, but it is named {}",
            ours.len(),
            quoted(row::unquoted(name))
        );
        return Err(Fault::new(message, Span::of(name, text))
            .help("give a rotation the columns qx, qy, qz and qw, or roll, pitch and yaw, in any order"));
    }
    Ok((0..names.len()).collect())
}

/// A name in lower case, without the number of a member or a joint.
pub(super) fn stem(name: &str) -> String {
    row::unquoted(name).trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_ascii_lowercase()
}

/// Whether another name may stand for ours. Programs order the parts of a rotation in several ways,
/// so the name of such a part must show which it is, as `orientation.w` and `yaw_deg` do.
fn may_mean(name: &str, our: &str) -> bool {
    match stem(our).as_str() {
        part @ ("qx" | "qy" | "qz" | "qw") => stem(name).ends_with(&part[1..]),
        angle @ ("roll" | "pitch" | "yaw") => stem(name).contains(angle),
        _ => true,
    }
}

fn reordered(values: Vec<Rational>, order: &[usize]) -> Vec<Rational> {
    if order.is_sorted() { values } else { order.iter().map(|&column| values[column].clone()).collect() }
}
