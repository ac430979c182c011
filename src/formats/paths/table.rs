//! Paths as rows of numbers.

use super::header::Header;
use super::label::{Unit, words};
use super::lines::Lines;
use super::record::PathRecord;
use super::row::{cells, separator, unquoted};
use super::waypoints::{Author, Waypoints, Written, read_row};
use crate::input::limits::{VALUES, too_many_values};
use crate::input::{Allowance, Fault, Parsed, Span};
use crate::number::Rational;
use crate::scene::Scene;

pub(super) fn read(scene: &Scene, text: &str, doubts: &mut Vec<Fault>) -> Parsed<Written> {
    let mut lines = Lines::new(text);
    let header = Header::take(scene, text, &mut lines, doubts)?;
    // Columns that are no coordinates may hold any character, so the separator is then the
    // header's, and not found anew in each row.
    let wide = header.as_ref().filter(|header| header.width > header.columns.order.len());
    lines.wide = wide.and_then(|header| Some((header.separator, *header.columns.order.iter().max()?)));
    let mut table = Table {
        scene,
        text,
        header: header.as_ref(),
        waypoints: Waypoints::new(scene),
        allowance: Allowance::default(),
    };

    let (mut paths, mut first_rows, mut values, mut breaks) =
        (Vec::<PathRecord>::new(), Vec::new(), 0, Breaks::default());
    while let Some(row) = lines.next_row() {
        let span = Span::of(row.text, text);
        let cells =
            cells(text, row.text, wide.map_or_else(|| separator(row.text), |header| header.separator))?;
        values += cells.len();
        if values > VALUES {
            return Err(too_many_values(span));
        }
        let waypoint = table.waypoint(row.text, &cells)?;
        let cell = |column: Option<usize>| {
            column.map(|column| unquoted(cells.get(column).copied().unwrap_or_default()))
        };
        let query = cell(wide.and_then(|header| header.query)).map(|name| name.replace("\"\"", "\""));
        let count = cell(wide.and_then(|header| header.counter)).and_then(|count| count.parse().ok());
        match paths.last_mut() {
            Some(path) if path.query == query => {
                path.waypoints.push(waypoint);
                breaks.step(row.blank.map(|blank| Span::of(blank, text)), count, span);
            }
            _ => {
                paths.push(PathRecord { query, waypoints: vec![waypoint], tolerance: None });
                first_rows.push(span);
            }
        }
        breaks.count = count;
    }
    // A slip in one name would otherwise cut a path in two, and leave the steps there unchecked.
    if let Some(lone) = paths.iter().position(|path| path.waypoints.len() == 1).filter(|_| paths.len() > 1) {
        return Err(Fault::new("this row's query differs from those beside it", first_rows[lone])
            .help("give all rows of a path the same name, and each path two rows or more"));
    }
    doubts.extend(breaks.doubt());

    let is_plans = |header: &Header| {
        header.query == Some(0)
            && text
                .lines()
                .next()
                .is_some_and(|line| line == format!("query,{}", scene.coordinates().join(",")))
    };
    Ok(Written {
        author: if header.as_ref().is_some_and(is_plans) { Author::Plan } else { Author::Unknown },
        mentions: mentions(scene, text, first_rows.first().map_or(0, |first| first.start)),
        units: header.map(|header| header.columns.units).unwrap_or_default(),
        paths,
    })
}

struct Table<'a> {
    scene: &'a Scene,
    text: &'a str,
    header: Option<&'a Header>,
    waypoints: Waypoints<'a>,
    allowance: Allowance,
}

impl Table<'_> {
    fn waypoint(&mut self, row: &str, cells: &[&str]) -> Parsed<Vec<Rational>> {
        let span = Span::of(row, self.text);
        let mut read = |cells: &[&str]| read_row(self.scene, self.text, span, cells, &mut self.allowance);
        let (values, order) = match self.header {
            None => (read(cells).map_err(|fault| self.without_header(fault, cells.len()))?, &[][..]),
            Some(header) if header.width == header.columns.order.len() => {
                (read(cells)?, &header.columns.order[..])
            }
            Some(header) if cells.len() <= header.width => {
                let cell = |&column: &usize| cells.get(column).copied().unwrap_or(&row[row.len()..]);
                (read(&Vec::from_iter(header.columns.order.iter().map(cell)))?, &[][..])
            }
            Some(header) => {
                let surplus =
                    Fault::new(format!("this row has more than the header's {} columns", header.width), span);
                return Err(
                    surplus.help("write decimals with a point, and put quotes round a name with a comma")
                );
            }
        };
        self.waypoints.checked(values, order, span)
    }

    /// Only a header can tell whether one more column is a time before the coordinates, or a coordinate after them.
    fn without_header(&self, fault: Fault, cells: usize) -> Fault {
        let ours = self.scene.coordinates();
        match fault.advice().filter(|_| cells == ours.len() + 1 && fault.message().starts_with("expected")) {
            Some(advice) => {
                let help =
                    format!("{advice}; for a time or an index, add a header such as `t,{}`", ours.join(","));
                fault.help(help)
            }
            None => fault,
        }
    }
}

/// Signs that the rows of one path may be meant as several.
#[derive(Default)]
struct Breaks {
    steps: usize,
    blanks: usize,
    first_blank: Option<Span>,
    /// The time or the number of the last row, and the first row where that falls.
    count: Option<f64>,
    first_fall: Option<Span>,
}

impl Breaks {
    fn step(&mut self, blank: Option<Span>, count: Option<f64>, row: Span) {
        self.steps += 1;
        self.blanks += usize::from(blank.is_some());
        self.first_blank = self.first_blank.or(blank);
        if count.zip(self.count).is_some_and(|(now, before)| now < before) {
            self.first_fall.get_or_insert(row);
        }
    }

    fn doubt(&self) -> Option<Fault> {
        // A blank line after every row comes of doubled line ends.
        let blank = self.first_blank.filter(|_| self.blanks < self.steps || self.steps == 1);
        let (sign, place) = (blank.map(|place| ("this blank line may part two paths", place)))
            .or(self.first_fall.map(|place| ("the time or the index goes back here", place)))?;
        let doubt =
            Fault::new(format!("{sign}, but the rows are checked as one path, in the order written"), place);
        Some(doubt.help("to check several paths, name them in a column headed `query`"))
    }
}

/// The first line before `end` that speaks of each unit of angle, other than in a joint's name.
fn mentions(scene: &Scene, text: &str, end: usize) -> Vec<(Unit, Span)> {
    let first = |unit: Unit| {
        let speaks = |text: &str| words(text).iter().any(|word| Unit::of(word) == Some(unit));
        let names: Vec<String> = scene.coordinates().into_iter().filter(|name| speaks(name)).collect();
        let without_names =
            |line: &str| names.iter().fold(line.to_owned(), |line, name| line.replace(name, " "));
        let line = text[..end].lines().find(|line| speaks(&without_names(line)))?;
        Some((unit, Span::of(line, text)))
    };
    [Unit::Radians, Unit::Degrees].into_iter().filter_map(first).collect()
}
