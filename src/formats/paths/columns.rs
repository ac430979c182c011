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

pub(super) fn coordinate_names(scene: &Scene, form: RotationForm) -> Vec<String> {
    scene.robot().written_coordinates(scene.dimension(), form).into_iter().map(|(name, _)| name).collect()
}

/// For each coordinate, the column that holds it, given the columns' names.
///
/// Our own names may come in any order. Other names are taken in the order written.
pub(super) fn column_order(scene: &Scene, text: &str, span: Span, names: &[&str]) -> Parsed<Vec<usize>> {
    let ours = coordinate_names(scene, scene.robot().check_count(scene.dimension(), names.len(), span)?);
    let column = |our: &String| {
        let find =
            |same: fn(&str, &str) -> bool| names.iter().position(|name| same(row::unquoted(name), our));
        find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case))
    };
    let columns: Vec<_> = ours.iter().map(column).collect();
    if (0..names.len()).all(|index| columns.contains(&Some(index))) {
        return Ok(columns.into_iter().flatten().collect());
    }
    match columns.iter().enumerate().find_map(|(place, column)| column.filter(|&column| column != place)) {
        None => Ok((0..names.len()).collect()),
        Some(column) => {
            let message = format!("the column {} is out of place", quoted(row::unquoted(names[column])));
            Err(Fault::new(message, Span::of(names[column], text))
                .help(format!("put the columns in the order {}, or name them all so", ours.join(", "))))
        }
    }
}

/// The values in the order that [`column_order`] gives.
pub(super) fn reordered(values: Vec<Rational>, order: &[usize]) -> Vec<Rational> {
    if order.is_sorted() { values } else { order.iter().map(|&column| values[column].clone()).collect() }
}
