//! What comes before the numbers of a table: titles, the columns' names, and a row of units.

use super::columns::Columns;
use super::label::{Label, Unit};
use super::lines::{Lines, is_cell_error};
use super::row::{cells, is_word, separator, unquoted};
use crate::input::{Fault, Parsed, Span};
use crate::scene::{RotationForm, Scene};

/// The most rows that may come before the numbers.
const LEADING_ROWS: usize = 100;

pub(super) struct Header {
    pub columns: Columns,
    pub separator: char,
    pub width: usize,
    /// The column that names the query, and the first that holds a time or a row's number.
    pub query: Option<usize>,
    pub counter: Option<usize>,
}

impl Header {
    /// Takes all that comes before the first waypoint.
    pub fn take(
        scene: &Scene,
        text: &str,
        lines: &mut Lines,
        doubts: &mut Vec<Fault>,
    ) -> Parsed<Option<Self>> {
        let (mut leading, mut named, mut units, mut first_row) = (Vec::new(), None, None, None);
        let mut ahead = *lines;
        while let Some(row) = ahead.next_row().filter(|_| leading.len() < LEADING_ROWS) {
            if units.is_none() && (named.is_some() || !leading.is_empty()) && is_units(text, row.text)? {
                units = Some(row.text);
            } else if named.is_some() || units.is_some() {
                break;
            } else if let Some(header) =
                Self::new(scene, text, row.text).ok().filter(|header| header.columns.are_all_named())
            {
                named = Some(header);
            } else if is_data(text, row.text)? {
                first_row = Some(row);
                break;
            } else if row.text.strip_prefix("sep=").is_none_or(|rest| rest.len() != 1) {
                // The exception is a spreadsheet's note of its separator.
                leading.push(row.text);
            }
            *lines = ahead;
        }

        let mut header = named;
        if let Some(&last) = leading.last().filter(|_| header.is_none()) {
            header = Self::unless_title(scene, text, last)?;
            leading.truncate(leading.len() - usize::from(header.is_some()));
        }
        // NumPy and `rostopic echo -p` write the header as a comment.
        if let Some((row, comment)) =
            first_row.and_then(|row| Some((row.text, row.comment?))).filter(|_| header.is_none())
        {
            let width = cells(text, row, separator(row))?.len();
            let fits = |header: &Self| {
                header.width == width && (header.columns.are_all_named() || header.columns.named > 1)
            };
            header = Self::new(scene, text, comment).ok().filter(fits);
        }
        if let Some(title) = leading.iter().find(|title| title.contains(|c: char| c.is_ascii_digit())) {
            let doubt = Fault::new("this line is taken for a title, and skipped", Span::of(title, text));
            doubts.push(doubt.help("start it with `#` if it is one"));
        }
        if let Some(header) = &mut header {
            doubts.append(&mut header.columns.doubts);
            units.map(|row| header.set_units(text, row)).transpose()?;
        }
        Ok(header)
    }

    fn new(scene: &Scene, text: &str, row: &str) -> Parsed<Self> {
        let (separator, labels) = labels(text, row)?;
        let fewest = scene.robot().written_coordinates(scene.dimension(), RotationForm::RollPitchYaw).len();
        let query = labels
            .iter()
            .position(|label| labels.len() > fewest && label.written.eq_ignore_ascii_case("query"));
        let candidates: Vec<usize> = (0..labels.len()).filter(|&column| Some(column) != query).collect();
        let columns = Columns::of_header(scene, &labels, &candidates, Span::of(row, text))?;
        let counter = candidates
            .into_iter()
            .find(|column| labels[*column].is_counter() && !columns.order.contains(column));
        Ok(Self { columns, separator, width: labels.len(), query, counter })
    }

    /// The header in a row with other names than ours, unless that is more like a title.
    fn unless_title(scene: &Scene, text: &str, row: &str) -> Parsed<Option<Self>> {
        let (separator, labels) = labels(text, row)?;
        let ours = scene.coordinates();
        let is_coordinate = |label: &Label| ours.iter().any(|our| label.means(our));
        let are_names = labels.iter().all(|label| is_word(label.written) || label.written.is_empty());
        let known = labels.iter().filter(|label| is_coordinate(label)).count();
        let is_listing = known > usize::from(separator == ' ')
            || known == labels.len()
            || scene.robot().check_count(scene.dimension(), labels.len(), Span::default()).is_ok();
        match Self::new(scene, text, row) {
            Ok(header) if are_names => Ok(Some(header)),
            Err(fault) if are_names && is_listing => Err(fault),
            _ => Ok(None),
        }
    }

    fn set_units(&mut self, text: &str, row: &str) -> Parsed<()> {
        let cells = cells(text, row, self.separator)?;
        // Blanks cannot show which column has no unit.
        if cells.len() > self.width || (self.separator == ' ' && cells.len() < self.width) {
            return Err(Fault::new("these units do not match the header's columns", Span::of(row, text))
                .help("give each column a unit, or write it in the header, as in `theta [rad]`"));
        }
        for (unit, &column) in self.columns.units.iter_mut().zip(&self.columns.order) {
            if let Some(cell) =
                cells.get(column).filter(|cell| cell.contains(|c: char| c.is_alphabetic() || c == '°'))
            {
                *unit = Some((Unit::of(unquoted(cell)).unwrap_or(Unit::Other), Span::of(cell, text)));
            }
        }
        Ok(())
    }
}

/// The separator of a header, and its names.
fn labels<'a>(text: &'a str, row: &'a str) -> Parsed<(char, Vec<Label<'a>>)> {
    let separator =
        Some(separator(row)).filter(|&found| found != ' ' || !row.trim().contains('\t')).unwrap_or('\t');
    let mut spans = Vec::<Span>::new();
    for cell in cells(text, row, separator)? {
        let span = Span::of(unquoted(cell).trim(), text);
        match spans.last_mut() {
            // A word in brackets is the unit of the column before.
            Some(last) if cell.starts_with(['(', '[']) => *last = last.to(span),
            // Tabs may only align. Before the first name, as after a comma, a gap is a column with no name.
            Some(_) if cell.is_empty() && separator == '\t' => {}
            _ => spans.push(span),
        }
    }
    Ok((separator, spans.into_iter().map(|span| Label::new(span.text(text), span)).collect()))
}

fn may_be_number(cell: &str) -> bool {
    let cell = unquoted(cell);
    let is_special = cell.parse::<f64>().is_ok() || is_cell_error(cell);
    is_special || (!is_word(cell) && cell.contains(|c: char| c.is_ascii_digit()))
}

/// Whether a row is meant as a waypoint, even if a faulty one.
fn is_data(text: &str, row: &str) -> Parsed<bool> {
    let separator = separator(row);
    let mut cells = cells(text, row, separator)?;
    cells.retain(|cell| !cell.is_empty());
    let numbers = cells.iter().filter(|cell| may_be_number(cell)).count();
    let starts_with_number = cells.first().is_some_and(|first| unquoted(first).parse::<f64>().is_ok());
    Ok(starts_with_number || 2 * numbers + usize::from(separator != ' ') > cells.len())
}

/// Whether a row holds short words alone, with a unit or a dash among them, as `s, m, m, rad` does.
fn is_units(text: &str, row: &str) -> Parsed<bool> {
    let cells = cells(text, row, separator(row))?;
    let is_unit = |cell: &&&str| unquoted(cell) == "-" || Unit::of(unquoted(cell)).is_some();
    let is_short = |cell: &&str| is_unit(&cell) || (cell.len() <= 9 && !may_be_number(cell));
    let is_sentence = cells.iter().any(|cell| cell.eq_ignore_ascii_case("in") || cell.ends_with(':'));
    Ok(cells.iter().any(|cell| is_unit(&cell)) && cells.iter().all(is_short) && !is_sentence)
}
