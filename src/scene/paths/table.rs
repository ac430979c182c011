//! Paths as rows of numbers.

use super::row::{cells, outside_quotes, separator, unquoted};
use super::{PathRecord, reordered};
use crate::input::limits::{VALUES, too_many_values};
use crate::input::{Allowance, Parsed, Span};
use crate::scene::Scene;

/// What the first row says about the others.
#[derive(Default)]
struct Layout {
    /// Set when the first column names the query. Names may hold any character, so the separator
    /// is then the header's, and not found anew in each row.
    named: Option<char>,
    /// The column of each coordinate; empty if there is no header.
    order: Vec<usize>,
}

pub(super) fn read(scene: &Scene, text: &str) -> Parsed<Vec<PathRecord>> {
    let (mut paths, mut layout) = (Vec::<PathRecord>::new(), None::<Layout>);
    let (mut rest, mut values, mut allowance) = (text, 0, Allowance::default());
    while let Some(row) = next_row(&mut rest, layout.as_ref()) {
        let Layout { named, order } = match &layout {
            Some(layout) => layout,
            None if is_header(&cells(text, row, separator(row))?) => {
                layout = Some(header(scene, text, row)?);
                continue;
            }
            None => layout.insert(Layout::default()),
        };
        let cells = cells(text, row, named.unwrap_or_else(|| separator(row)))?;
        let (name, numbers) = cells.split_at(usize::from(named.is_some()).min(cells.len()));
        values += cells.len();
        if values > VALUES {
            return Err(too_many_values(Span::of(row, text)));
        }
        let waypoint = reordered(scene.read_row(text, Span::of(row, text), numbers, &mut allowance)?, order);
        let query = name.first().map(|name| unquoted(name).replace("\"\"", "\""));
        match paths.last_mut() {
            Some(path) if path.query == query => path.waypoints.push(waypoint),
            _ => paths.push(PathRecord { query, waypoints: vec![waypoint], tolerance: None }),
        }
    }
    Ok(paths)
}

/// Takes the next row that is not blank or a comment. A line end inside quotes does not end it.
fn next_row<'a>(rest: &mut &'a str, layout: Option<&Layout>) -> Option<&'a str> {
    let named = layout.and_then(|layout| Some((layout.named?, layout.order.len())));
    while !rest.is_empty() {
        let line = rest.split('\n').next()?;
        // A query's name may begin like a comment, but then a whole waypoint follows it.
        let is_data = named.is_some_and(|(separator, count)| {
            cells(line, line, separator)
                .is_ok_and(|cells| cells.len() > count && !is_word(cells[cells.len() - 1]))
        });
        if !is_data && ["#", "%", "//"].iter().any(|mark| line.trim_start().starts_with(mark)) {
            *rest = &rest[(line.len() + 1).min(rest.len())..];
            continue;
        }
        let ends = |c: char| c == '\n' || (c == '#' && named.is_none());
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
    let named = names.len() > scene.robot.coordinate_count(scene.dimension)
        && unquoted(names[0]).eq_ignore_ascii_case("query");
    let order = scene.column_order(text, Span::of(row, text), &names[usize::from(named)..])?;
    Ok(Layout { named: named.then_some(separator), order })
}
