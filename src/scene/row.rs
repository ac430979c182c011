//! Rows of cells, as in CSV or a printed matrix.

use crate::input::limits::VARIABLES;
use crate::input::{Fault, Parsed, Span};

/// More cells than any configuration and its name can fill.
const MAX_CELLS: usize = 4 * VARIABLES;

/// The characters outside double quotes, with their offsets.
pub(super) fn outside_quotes(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut quoted = false;
    text.char_indices().filter(move |&(_, c)| {
        quoted ^= c == '"';
        !quoted && c != '"'
    })
}

/// The cells of the row at `span`, trimmed.
///
/// Semicolons separate them if there are any, and else commas, tabs or spaces, in that order. So a
/// decimal comma ends up inside a cell, or leaves a blank inside one, and never passes for two numbers.
pub(super) fn cells(text: &str, span: Span) -> Parsed<Vec<Span>> {
    let row = span.text(text).trim();
    let occurs =
        |separator: &char| row.contains(*separator) && outside_quotes(row).any(|(_, c)| c == *separator);
    let separator = [';', ',', '\t'].into_iter().find(occurs).unwrap_or(' ');
    let ends = outside_quotes(row).filter(|&(_, c)| c == separator).map(|(end, _)| end).chain([row.len()]);
    let (mut cells, mut start) = (Vec::new(), 0);
    for end in ends {
        let cell = row[start..end].trim();
        start = end + 1;
        // Blanks may repeat, and a row may end in its separator.
        if !cell.is_empty() || !(separator.is_whitespace() || end == row.len()) {
            cells.push(Span::of(cell, text));
        }
        if cells.len() > MAX_CELLS {
            return Err(
                Fault::new("this row has too many values", span).help("put each waypoint on its own line")
            );
        }
    }
    Ok(cells)
}

/// A cell without the double quotes round it, if it has them.
pub(super) fn unquoted(text: &str, cell: Span) -> Span {
    let inner = cell.text(text).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.map_or(cell, |inner| Span::of(inner, text))
}
