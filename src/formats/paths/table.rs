//! Paths as rows of numbers.

use super::columns::{Rows, column_order, coordinate_names, stem};
use super::record::PathRecord;
use super::row::{cells, outside_quotes, separator, unquoted};
use crate::input::limits::{VALUES, too_many_values};
use crate::input::{Fault, Parsed, Span};
use crate::scene::{RotationForm, Scene};

/// What a spreadsheet shows for a formula that failed. A row that starts so is no comment.
const CELL_ERRORS: &[&str] = &["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

/// What the first row says about the others.
#[derive(Default)]
struct Layout {
    /// Set when some columns are no coordinates. They may hold any character, so the separator is
    /// then the header's, and not found anew in each row.
    separator: Option<char>,
    /// The number of columns, and the one that names the query.
    width: usize,
    name: Option<usize>,
    /// The column of each coordinate; empty if there is no header.
    order: Vec<usize>,
}

pub(super) fn read(scene: &Scene, text: &str) -> Parsed<Vec<PathRecord>> {
    let (mut paths, mut first_rows, mut layout) = (Vec::<PathRecord>::new(), Vec::new(), None::<Layout>);
    let (mut rest, mut values, mut rows) = (text, 0, Rows::new(scene, text));
    while let Some(row) = next_row(&mut rest, layout.as_ref()) {
        let span = Span::of(row, text);
        let layout = match &layout {
            Some(layout) => layout,
            // A spreadsheet's note of its separator.
            None if row.strip_prefix("sep=").is_some_and(|rest| rest.len() == 1) => continue,
            None if is_header(&cells(text, row, separator(row))?) => {
                layout = Some(header(scene, text, row)?);
                continue;
            }
            None => layout.insert(Layout::default()),
        };
        let cells = cells(text, row, layout.separator.unwrap_or_else(|| separator(row)))?;
        values += cells.len();
        if values > VALUES {
            return Err(too_many_values(span));
        }
        let cell = |column: usize| cells.get(column).copied().unwrap_or(&row[row.len()..]);
        let waypoint = if layout.separator.is_none() {
            rows.waypoint(span, &cells, &layout.order)?
        } else if cells.len() <= layout.width {
            let numbers: Vec<&str> = layout.order.iter().map(|&column| cell(column)).collect();
            rows.waypoint(span, &numbers, &[])?
        } else {
            let surplus =
                Fault::new(format!("this row has more than the header's {} columns", layout.width), span);
            return Err(surplus.help("write decimals with a point, and put quotes round a name with a comma"));
        };
        let query = layout.name.map(|column| unquoted(cell(column)).replace("\"\"", "\""));
        match paths.last_mut() {
            Some(path) if path.query == query => path.waypoints.push(waypoint),
            _ => {
                paths.push(PathRecord { query, waypoints: vec![waypoint], tolerance: None });
                first_rows.push(span);
            }
        }
    }
    // A slip in one name would otherwise cut a path in two, and leave the steps there unchecked.
    match paths.iter().position(|path| path.waypoints.len() == 1).filter(|_| paths.len() > 1) {
        Some(lone) => Err(Fault::new("this row's query differs from those beside it", first_rows[lone])
            .help("give all rows of a path the same name, and each path two rows or more")),
        None => Ok(paths),
    }
}

/// Takes the next row that is not blank or a comment. A line end inside quotes does not end it.
fn next_row<'a>(rest: &mut &'a str, layout: Option<&Layout>) -> Option<&'a str> {
    let wide = layout.and_then(|layout| Some((layout.separator?, layout.order.iter().max()?)));
    while !rest.is_empty() {
        let line = rest.split('\n').next()?;
        // A query's name may begin like a comment, but then a whole waypoint follows it.
        let has_waypoint = wide.is_some_and(|(separator, &last)| {
            cells(line, line, separator).is_ok_and(|cells| cells.get(last).is_some_and(|cell| !is_word(cell)))
        });
        let starts_with = |marks: &[&str]| marks.iter().any(|mark| line.trim_start().starts_with(mark));
        let is_data = has_waypoint || starts_with(CELL_ERRORS);
        if !is_data && starts_with(&["#", "%", "//"]) {
            *rest = &rest[(line.len() + 1).min(rest.len())..];
            continue;
        }
        let ends = |c: char| c == '\n' || (c == '#' && wide.is_none() && !is_data);
        let row;
        (row, *rest) =
            rest.split_at(outside_quotes(rest).find(|&(_, c)| ends(c)).map_or(rest.len(), |(end, _)| end));
        *rest = rest.strip_prefix('\n').unwrap_or(rest);
        // A spreadsheet saves a blank row as its separators.
        if !row.chars().all(|c| c.is_whitespace() || c == ',' || c == ';') {
            return Some(row);
        }
    }
    None
}

/// Whether a cell cannot be meant as a number.
fn is_word(cell: &str) -> bool {
    let cell = unquoted(cell);
    cell.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !["nan", "inf", "infinity"].iter().any(|number| cell.eq_ignore_ascii_case(number))
}

fn is_header(cells: &[&str]) -> bool {
    cells.iter().all(|cell| {
        is_word(cell) || cell.starts_with(['(', '[']) && cell[1..].starts_with(char::is_alphabetic)
    })
}

fn header(scene: &Scene, text: &str, row: &str) -> Parsed<Layout> {
    let separator =
        Some(separator(row)).filter(|&found| found != ' ' || !row.trim().contains('\t')).unwrap_or('\t');
    let mut names = cells(text, row, separator)?;
    // Blanks and tabs only align; a word in brackets is the unit of the column before.
    names.retain(|name| !name.is_empty() && !name.starts_with(['(', '[']));
    let mut columns: Vec<usize> = (0..names.len()).collect();
    let is = |column: usize, name: &str| unquoted(names[column]).eq_ignore_ascii_case(name);
    let is_among = |column: usize, ours: &[String]| ours.iter().any(|our| is(column, our));
    let forms =
        [RotationForm::Quaternion, RotationForm::RollPitchYaw].map(|form| coordinate_names(scene, form));
    let name = columns.iter().copied().find(|&column| names.len() > forms[1].len() && is(column, "query"));
    columns.retain(|&column| Some(column) != name);
    if let Some(ours) =
        forms.iter().find(|ours| ours.iter().all(|our| columns.iter().any(|&column| is(column, our))))
    {
        // A column that may be a coordinate shows that the path is for another robot, unless it is
        // an angle beside a quaternion.
        columns.retain(|&column| {
            is_among(column, ours) || (may_be_coordinate(names[column]) && !is_among(column, &forms[1]))
        });
    }
    let kept: Vec<&str> = columns.iter().map(|&column| names[column]).collect();
    let order =
        column_order(scene, text, Span::of(row, text), &kept)?.into_iter().map(|k| columns[k]).collect();
    Ok(Layout { separator: (kept.len() < names.len()).then_some(separator), width: names.len(), name, order })
}

fn may_be_coordinate(name: &str) -> bool {
    ["x", "y", "z", "angle", "theta", "yaw", "heading", "joint", "q"].contains(&stem(name).as_str())
}
