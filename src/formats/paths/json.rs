//! Paths as JSON. Numbers are kept as text, so none passes through a float.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::columns::{Rows, column_order};
use super::record::PathRecord;
use super::row::unquoted;
use crate::formats::json::json_fault;
use crate::input::limits::{VALUES, too_many_values};
use crate::input::{Fault, Parsed, Span};
use crate::number::{Rational, Sign};
use crate::scene::Scene;

#[derive(Deserialize)]
struct Output<'a> {
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    results: Vec<Outcome<'a>>,
}

#[derive(Deserialize)]
struct Outcome<'a> {
    query: Option<String>,
    #[serde(borrow)]
    waypoints: Option<Vec<&'a RawValue>>,
    tolerance: Option<&'a RawValue>,
}

/// Reads the output of `plan --json`, or a bare list of waypoints.
pub(super) fn read(scene: &Scene, text: &str) -> Parsed<Vec<PathRecord>> {
    if let Some((offset, _)) = text.match_indices(',').nth(VALUES) {
        return Err(too_many_values(Span::new(offset, offset + 1)));
    }
    let output = if text.trim_start().starts_with('[') {
        let outcome = |waypoints| Outcome { query: None, waypoints, tolerance: None };
        serde_json::from_str(text)
            .map(|waypoints| Output { coordinates: None, results: vec![outcome(waypoints)] })
    } else {
        serde_json::from_str(text)
    };
    let output: Output = output
        .map_err(|error| json_fault(&error, text, "the output of `plan --json` or a list of waypoints"))?;
    let place = |value: &RawValue| Span::of(value.get(), text);
    let order = output.coordinates.map(|names| column_order(scene, text, place(names), &items(text, names)?));
    let order = order.transpose()?.unwrap_or_default();

    let (mut paths, mut rows) = (Vec::new(), Rows::new(scene, text));
    for Outcome { query, waypoints, tolerance } in output.results {
        let waypoint = |row| rows.waypoint(place(row), &items(text, row)?, &order);
        let waypoints: Vec<_> = waypoints.into_iter().flatten().map(waypoint).collect::<Parsed<_>>()?;
        let tolerance = tolerance.map(|value| {
            let tolerance = Rational::read(text, Span::of(unquoted(value.get()), text), &mut rows.allowance)?;
            if tolerance.sign() == Sign::Negative {
                return Err(Fault::new("`tolerance` is negative", place(value)));
            }
            Ok(tolerance)
        });
        if !waypoints.is_empty() {
            paths.push(PathRecord { query, waypoints, tolerance: tolerance.transpose()? });
        }
    }
    Ok(paths)
}

/// The items of a list, as written.
fn items<'a>(text: &str, list: &'a RawValue) -> Parsed<Vec<&'a str>> {
    let items: Vec<&RawValue> = serde_json::from_str(list.get())
        .map_err(|_| Fault::new("expected a list, `[...]`", Span::of(list.get(), text)))?;
    Ok(items.into_iter().map(RawValue::get).collect())
}
