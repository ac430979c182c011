//! Tables with a column of WKT, as GIS programs and databases export them.

use super::drawing::Drawing;
use super::filter::{Filter, short_key};
use super::wkt::{self, begins_with_geometry};
use crate::input::limits::{VALUES, too_many_values};
use crate::input::{Fault, Parsed, Span, counted};

/// The names of the column to read, where several hold geometry.
const COLUMN_NAMES: [&str; 5] = ["wkt", "geometry", "geom", "the_geom", "shape"];

pub(super) struct Table<'a> {
    text: &'a str,
    /// The cells of each row that is not blank, trimmed and without their quotes.
    rows: Vec<Vec<&'a str>>,
    /// The first row that has a geometry.
    first: usize,
}

impl<'a> Table<'a> {
    /// The table in a text, unless it has no geometry for a cell, or has nothing else.
    pub fn find(text: &'a str) -> Parsed<Option<Self>> {
        let mut best: Option<Self> = None;
        for separator in ['\t', ';', '|', ','] {
            let rows = rows(text, separator)?;
            let Some(first) = rows.iter().position(|row| row.iter().any(|cell| is_geometry(cell))) else {
                continue;
            };
            if best.as_ref().is_none_or(|best| rows[first].len() > best.rows[best.first].len()) {
                best = Some(Self { text, rows, first });
            }
        }
        // With no header, only a value beside the first geometry tells a table from a list.
        let has_value = |table: &Self| {
            let mut others =
                table.rows[table.first].iter().filter(|cell| !cell.is_empty() && !begins_with_geometry(cell));
            others.clone().next().is_some()
                && others.all(|cell| !cell.starts_with('#') && !may_hold_position(cell))
        };
        Ok(best.filter(|table| !begins_with_geometry(wkt::skip_padding(text)) || has_value(table)))
    }

    pub fn read(&self, drawing: &mut Drawing, filter: &mut Filter, doubts: &mut Vec<Fault>) -> Parsed<()> {
        let width = self.rows[self.first].len();
        // A spreadsheet pads a title with empty cells, so the header is the first of the fullest rows.
        let may_be_header = |&row: &usize| {
            self.rows[row].len() == width && !self.rows[row].iter().any(|cell| may_hold_position(cell))
        };
        let gaps = |&row: &usize| self.rows[row].iter().filter(|cell| cell.is_empty()).count();
        let header = (0..self.first).filter(may_be_header).min_by_key(gaps);
        let names = header.map_or(&[][..], |header| &self.rows[header]);
        let start = header.map_or(self.first, |header| header + 1);
        let mut skipped = self.rows[..header.unwrap_or(self.first)].iter().flatten();
        if let Some(cell) = skipped.find(|cell| may_hold_position(cell)) {
            // It is a faulty geometry, whose fault this shows.
            wkt::read(self.text, cell, drawing)?;
        }
        let column = self.column(names, doubts)?;
        for row in &self.rows[start..] {
            let cell = row.get(column).copied().unwrap_or_default();
            self.check_row(row, width, cell)?;
            let properties = names.iter().zip(row).map(|(name, &value)| (short_key(name).into(), value));
            if filter.keeps(&Vec::from_iter(properties))
                && !cell.is_empty()
                && !cell.eq_ignore_ascii_case("null")
            {
                wkt::read(self.text, cell, drawing)?;
            }
        }
        Ok(())
    }

    /// A separator or a quote out of place would shift a geometry from its column, or hide whole rows.
    fn check_row(&self, row: &[&str], width: usize, geometry: &str) -> Parsed<()> {
        let is_too_long = row.iter().skip(width).any(|cell| !cell.is_empty());
        if is_too_long || (row.len() < width && !begins_with_geometry(geometry)) {
            let message = format!("this row has {}, not {width}", counted(row.len(), "column"));
            return Err(Fault::new(message, Span::of(row[0], self.text)).help(
                "put quotes round a value that holds a separator, and remove lines that are not rows",
            ));
        }
        let hides_rows = |cell: &&&str| {
            !begins_with_geometry(cell)
                && cell
                    .lines()
                    .skip(1)
                    .any(|line| line.split(['"', ',', ';', '\t', '|']).any(begins_with_geometry))
        };
        match row.iter().find(hides_rows) {
            Some(cell) => Err(Fault::new("this value runs on over the next row", Span::of(cell, self.text))
                .help("close its quotes")),
            None => Ok(()),
        }
    }

    fn column(&self, names: &[&str], doubts: &mut Vec<Fault>) -> Parsed<usize> {
        let row = &self.rows[self.first];
        let has_geometry = |column: &usize| {
            self.rows.iter().any(|other| other.len() == row.len() && is_geometry(other[*column]))
        };
        let columns: Vec<usize> = (0..row.len()).filter(has_geometry).collect();
        let is_named = |&&column: &&usize| {
            names
                .get(column)
                .is_some_and(|name| COLUMN_NAMES.iter().any(|known| name.eq_ignore_ascii_case(known)))
        };
        match (&columns[..], columns.iter().find(is_named)) {
            (&[only], _) => Ok(only),
            (_, Some(&named)) => {
                doubts.push(Fault::new(
                    "several columns hold geometry, and only this is read",
                    Span::of(names[named], self.text),
                ));
                Ok(named)
            }
            _ => Err(Fault::new("several columns hold geometry", Span::of(row[columns[0]], self.text))
                .help("head the one to read `WKT`")),
        }
    }
}

/// Whether a cell is a whole geometry, and no name such as `Point (north)`.
fn is_geometry(cell: &str) -> bool {
    let ending = cell.get(cell.len().saturating_sub("EMPTY".len())..).unwrap_or_default();
    begins_with_geometry(cell)
        && (ending.eq_ignore_ascii_case("EMPTY") || (cell.ends_with(')') && cell.contains(char::is_numeric)))
}

/// Whether it has two numbers in a row, as a geometry does however faulty it is.
fn may_hold_position(cell: &str) -> bool {
    let words = cell.split(|c: char| c.is_whitespace() || "(),".contains(c)).filter(|word| !word.is_empty());
    let numbers: Vec<bool> = words.map(|word| word.parse::<f64>().is_ok()).collect();
    numbers.windows(2).any(|pair| pair == [true, true])
}

fn rows(text: &str, separator: char) -> Parsed<Vec<Vec<&str>>> {
    let (mut rows, mut row, mut rest, mut cells) = (Vec::new(), Vec::new(), text, 0);
    loop {
        if row.is_empty()
            && rest.starts_with('#')
            && !rest.lines().next().is_some_and(|line| is_row(line, separator))
        {
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
        }
        let length = cell_length(rest, separator);
        let cell = rest[..length].trim();
        row.push(cell.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(cell).trim());
        cells += 1;
        if cells > VALUES {
            return Err(too_many_values(Span::of(cell, text)));
        }
        if !rest[length..].starts_with(separator) {
            // A database draws a rule under its header, and ends with a count such as `(3 rows)`.
            let is_count = |cell: &str| {
                cell.trim_start_matches(|c: char| c == '(' || c.is_ascii_digit()).replace('s', "") == " row)"
            };
            let is_blank =
                row.iter().all(|cell| cell.chars().all(|c| c == '-' || c == '+') || is_count(cell));
            let row = std::mem::take(&mut row);
            if !is_blank {
                rows.push(row);
            }
        }
        let Some(next) = rest.get(length + 1..) else { return Ok(rows) };
        rest = next;
    }
}

/// Whether a line that begins with `#` is a row such as `#3,"POINT (1 2)"`, and no comment.
fn is_row(line: &str, separator: char) -> bool {
    !line.starts_with("# ")
        && line.split(separator).skip(1).any(|cell| begins_with_geometry(cell.trim_start_matches([' ', '"'])))
}

/// A cell ends at a separator or a line end, but not within its quotes or a geometry's brackets.
fn cell_length(text: &str, separator: char) -> usize {
    let start = text.trim_start_matches(' ');
    let is_quoted = start.starts_with('"');
    let is_geometry = start.starts_with(char::is_alphabetic) && begins_with_geometry(start);
    let mut in_system = is_geometry && start.starts_with(['S', 's']);
    let (mut in_quotes, mut depth) = (false, 0_usize);
    let is_end = |c: char| {
        match c {
            '"' if is_quoted => in_quotes = !in_quotes,
            '(' if is_geometry => depth += 1,
            ')' if is_geometry => depth = depth.saturating_sub(1),
            ';' if std::mem::take(&mut in_system) => return false,
            _ => {}
        }
        (c == separator || c == '\n') && !in_quotes && depth == 0
    };
    text.find(is_end).unwrap_or(text.len())
}
