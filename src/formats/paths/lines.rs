//! The rows of a table, between its comments and its blank lines.

use super::row::{cells, is_word, outside_quotes};

/// What a spreadsheet shows for a formula that failed. A row that starts so is no comment.
const CELL_ERRORS: &[&str] = &["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    /// Where some columns are no coordinates: the separator, and the last column that is one.
    pub wide: Option<(char, usize)>,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub text: &'a str,
    /// The first blank line since the row before.
    pub blank: Option<&'a str>,
    /// The last comment since the row before, without its mark.
    pub comment: Option<&'a str>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, wide: None }
    }

    /// Takes the next row that is not blank or a comment. A line end inside quotes does not end it.
    pub fn next_row(&mut self) -> Option<Row<'a>> {
        let (mut blank, mut comment) = (None, None);
        while !self.rest.is_empty() {
            let rest = self.rest;
            let line = rest.split('\n').next()?;
            // A query's name may begin like a comment, but then a whole waypoint follows it.
            let has_waypoint = self.wide.is_some_and(|(separator, last)| {
                cells(line, line, separator)
                    .is_ok_and(|cells| cells.get(last).is_some_and(|cell| !is_word(cell)))
            });
            let is_data = has_waypoint || is_cell_error(line.trim_start());
            if !is_data && ["#", "%", "//"].iter().any(|mark| line.trim_start().starts_with(mark)) {
                comment = Some(line.trim_start().trim_start_matches(['#', '%', '/']));
                self.rest = &rest[(line.len() + 1).min(rest.len())..];
                continue;
            }
            let ends = |c: char| c == '\n' || (c == '#' && self.wide.is_none() && !is_data);
            let (text, rest) = rest
                .split_at(outside_quotes(rest).find(|&(_, c)| ends(c)).map_or(rest.len(), |(end, _)| end));
            self.rest = rest.strip_prefix('\n').unwrap_or(rest);
            // A spreadsheet saves a blank row as its separators.
            if !text.chars().all(|c| c.is_whitespace() || c == ',' || c == ';') {
                return Some(Row { text, blank, comment });
            }
            blank = blank.or(Some(text));
        }
        None
    }
}

pub(super) fn is_cell_error(text: &str) -> bool {
    CELL_ERRORS.iter().any(|error| text.starts_with(error))
}
