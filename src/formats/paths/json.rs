//! The output of `plan --json`, and bare lists of waypoints.

use super::columns::Columns;
use super::label::Label;
use super::record::PathRecord;
use super::row::MAX_CELLS;
use super::waypoints::{Author, Waypoints, Written};
use crate::formats::document::Node;
use crate::input::{Allowance, Fault, Parsed};
use crate::number::{Rational, Sign};
use crate::scene::Scene;

pub(super) fn read(scene: &Scene, documents: &[Node], doubts: &mut Vec<Fault>) -> Parsed<Written> {
    let (mut written, mut waypoints, mut allowance) =
        (Written::default(), Waypoints::new(scene), Allowance::default());
    let Some(root) = documents.first() else { return Ok(written) };
    if let Some(second) = documents.get(1) {
        return Err(Fault::new("a second JSON value follows the first", second.span)
            .help("put all waypoints in one list, `[[0, 0], [1, 2]]`"));
    }
    let (mut order, mut width) = (Vec::new(), 0);
    if let Some(names) = root.get("coordinates")? {
        let labels = labels(names)?;
        let columns = Columns::of_header(scene, &labels, &Vec::from_iter(0..labels.len()), names.span)?;
        (order, width, written.units) = (columns.order, labels.len(), columns.units);
        doubts.extend(columns.doubts);
    }
    let mut read_rows = |rows: &[Node], allowance: &mut Allowance| {
        let row = |row: &Node| match order.is_empty() {
            true => {
                let values =
                    row.list()?.iter().map(|value| value.number(allowance)).collect::<Parsed<_>>()?;
                waypoints.checked(values, &[], row.span)
            }
            false => waypoints.checked(picked(row, &order, width, allowance)?, &[], row.span),
        };
        rows.iter().map(row).collect::<Parsed<Vec<_>>>()
    };

    if let Ok(rows) = root.list() {
        written.paths.push(PathRecord {
            query: None,
            waypoints: read_rows(rows, &mut allowance)?,
            tolerance: None,
        });
    } else {
        written.author = Author::Plan;
        let results = root.get("results")?.ok_or_else(|| {
            Fault::new(
                "this is not the output of `plan --json`, a `JointTrajectory` or a list of waypoints",
                root.span,
            )
        })?;
        for result in results.list()? {
            if result.entries().next().is_none() {
                return Err(Fault::new("expected a result, `{...}`", result.span));
            }
            let Some(rows) = result.get("waypoints")? else { continue };
            written.paths.push(PathRecord {
                query: result.get("query")?.map(Node::text).transpose()?.map(String::from),
                waypoints: read_rows(rows.list()?, &mut allowance)?,
                tolerance: result
                    .get("tolerance")?
                    .map(|node| tolerance(node, &mut allowance))
                    .transpose()?,
            });
        }
    }
    written.paths.retain(|path| !path.waypoints.is_empty());
    Ok(written)
}

/// The names in a list.
pub(super) fn labels<'a>(names: &'a Node) -> Parsed<Vec<Label<'a>>> {
    if names.list()?.len() > MAX_CELLS {
        return Err(Fault::new(format!("there are more than the limit of {MAX_CELLS} names"), names.span));
    }
    names.list()?.iter().map(|name| Ok(Label::new(name.text()?, name.span))).collect()
}

/// The numbers at these places of a list that has a value for each of `width` names.
pub(super) fn picked(
    row: &Node,
    order: &[usize],
    width: usize,
    allowance: &mut Allowance,
) -> Parsed<Vec<Rational>> {
    let values = row.list()?;
    if values.len() != width {
        let message = format!("expected {width} coordinates, one for each name, found {}", values.len());
        return Err(Fault::new(message, row.span));
    }
    order.iter().map(|&column| values[column].number(allowance)).collect()
}

fn tolerance(node: &Node, allowance: &mut Allowance) -> Parsed<Rational> {
    let tolerance = node.number(allowance)?;
    if tolerance.sign() == Sign::Negative {
        return Err(Fault::new("`tolerance` is negative", node.span));
    }
    Ok(tolerance)
}
