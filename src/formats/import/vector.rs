//! What WKT and GeoJSON share: exact numbers, and shapes made of them.
//!
//! The crates that parse these formats read numbers as machine numbers. So they are handed a copy
//! of the text with each number replaced by its offset, which leads back to the digits and the place.

use std::fmt::Write;

use super::imported::Imported;
use crate::input::limits::{DEPTH, IMPORTED_VERTICES, VALUES, too_deep, too_many_values};
use crate::input::{Fault, Parsed, Span, counted};
use crate::number::Rational;
use crate::scene::builder::{Point, convex_hull, polygon_with_holes, polyline};

/// The offsets of a point's `x` and `y`.
pub(super) type Position = [usize; 2];

/// Gathers the shapes of one text.
pub(super) struct Collector<'a> {
    text: &'a str,
    imported: Imported,
    vertices: usize,
    /// Whether some point has more than two coordinates.
    pub flattened: bool,
}

impl<'a> Collector<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, imported: Imported::default(), vertices: 0, flattened: false }
    }

    /// The number that starts at `offset`, with anything stuck to it.
    fn number_at(&self, offset: usize) -> Span {
        let rest = &self.text[offset..];
        let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '.' | '+' | '-'));
        Span::new(offset, offset + length.unwrap_or(rest.len()))
    }

    /// The text at `span` with offsets for numbers, except in strings. It is within the limits on
    /// nesting and size, so it is safe to parse.
    pub fn with_offsets(&self, span: Span) -> Parsed<String> {
        let mut copy = String::with_capacity(span.end - span.start);
        let (mut offset, mut depth, mut values) = (span.start, 0_usize, 0);
        let (mut in_string, mut escaped) = (false, false);
        while let Some(c) = self.text[offset..span.end].chars().next() {
            let here = Span::new(offset, offset + c.len_utf8());
            offset = here.end;
            match c {
                _ if in_string => (in_string, escaped) = (escaped || c != '"', !escaped && c == '\\'),
                '"' => in_string = true,
                '(' | '[' | '{' if depth == DEPTH => return Err(too_deep(here)),
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                ',' if values == VALUES => return Err(too_many_values(here)),
                ',' => values += 1,
                '0'..='9' | '+' | '-' | '.' => {
                    offset = self.number_at(here.start).end.min(span.end);
                    _ = write!(copy, "{}", here.start);
                    continue;
                }
                _ => {}
            }
            copy.push(c);
        }
        Ok(copy)
    }

    fn place(&self, [x, y]: Position) -> Span {
        self.number_at(x).to(self.number_at(y))
    }

    fn vertex(&mut self, position: Position) -> Parsed<Vec<Rational>> {
        self.vertices += 1;
        if self.vertices > IMPORTED_VERTICES {
            let message = format!("there are more than the limit of {IMPORTED_VERTICES} vertices");
            return Err(Fault::new(message, self.place(position)).help("simplify or crop the geometry"));
        }
        position
            .map(|at| Rational::read(self.text, self.number_at(at), &mut self.imported.allowance))
            .into_iter()
            .collect()
    }

    /// Adds a line through the positions, which is a point if there is one, and nothing if none.
    pub fn line(&mut self, positions: &[Position]) -> Parsed<()> {
        let points = positions.iter().map(|&position| self.vertex(position)).collect::<Parsed<Vec<_>>>()?;
        let points = points.into_iter().map(Point::checked);
        match points.len() {
            0 => {}
            1 | 2 => self.imported.obstacles.push(convex_hull(points)),
            _ => self.imported.obstacles.push(polyline(points)),
        }
        Ok(())
    }

    /// Adds a polygon, given its outer ring and then its holes. An empty one adds nothing.
    pub fn polygon(&mut self, positions: &[Vec<Position>]) -> Parsed<()> {
        let Some(&first) = positions.iter().flatten().next() else { return Ok(()) };
        let mut rings = Vec::with_capacity(positions.len());
        for ring in positions {
            let mut points =
                ring.iter().map(|&position| self.vertex(position)).collect::<Parsed<Vec<_>>>()?;
            if points.len() < 3 {
                let place = self.place(ring.first().copied().unwrap_or(first));
                return Err(Fault::new("a ring needs at least 3 points", place));
            }
            if points.len() > 3 && points.first() == points.last() {
                points.pop();
            }
            rings.push(points.into_iter().map(Point::checked));
        }
        let places: Vec<Vec<_>> =
            positions.iter().map(|ring| ring.iter().map(|&at| self.place(at)).collect()).collect();
        self.imported.places.0.insert(self.imported.obstacles.len(), places);
        self.imported.obstacles.push(polygon_with_holes(rings.remove(0), rings));
        Ok(())
    }

    pub fn finish(self) -> Parsed<Imported> {
        if self.imported.obstacles.is_empty() {
            return Err(Fault::new("the file holds no polygon, line or point", Span::default()));
        }
        let mut notes = vec![
            format!(
                "{}, with coordinates as written, taken as x and y in a plane.",
                counted(self.imported.obstacles.len(), "obstacle")
            ),
            "The workspace is unbounded; `bounds: (min: (x, y), max: (x, y))` would confine the robot."
                .into(),
        ];
        if self.flattened {
            notes.push("Heights and measures are left out.".into());
        }
        Ok(Imported { notes, ..self.imported })
    }
}
