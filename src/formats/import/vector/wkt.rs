//! Well-known text.

use super::drawing::{Drawing, Position};
use crate::input::limits::{DEPTH, too_deep};
use crate::input::{Fault, Parsed, Span, counted, quoted};
use crate::number::Rational;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Point,
    Line,
    Polygon,
    /// Members of one kind, which need not name it.
    Several(&'static Kind),
    Collection,
    Arcs,
}

const KINDS: [(&str, Kind); 17] = [
    ("POINT", Kind::Point),
    ("LINESTRING", Kind::Line),
    ("LINEARRING", Kind::Line),
    ("POLYGON", Kind::Polygon),
    ("TRIANGLE", Kind::Polygon),
    ("CURVEPOLYGON", Kind::Polygon),
    ("MULTIPOINT", Kind::Several(&Kind::Point)),
    ("MULTILINESTRING", Kind::Several(&Kind::Line)),
    ("MULTICURVE", Kind::Several(&Kind::Line)),
    ("COMPOUNDCURVE", Kind::Several(&Kind::Line)),
    ("MULTIPOLYGON", Kind::Several(&Kind::Polygon)),
    ("MULTISURFACE", Kind::Several(&Kind::Polygon)),
    ("POLYHEDRALSURFACE", Kind::Several(&Kind::Polygon)),
    ("TIN", Kind::Several(&Kind::Polygon)),
    ("GEOMETRYCOLLECTION", Kind::Collection),
    ("GEOMCOLLECTION", Kind::Collection),
    ("CIRCULARSTRING", Kind::Arcs),
];

/// The tags for further coordinates, and how many numbers a position then has.
const TAGS: [(&str, usize); 3] = [("ZM", 4), ("Z", 3), ("M", 3)];

/// Whether the text begins with a geometry, sound or not.
pub(super) fn begins_with_geometry(text: &str) -> bool {
    let mut cursor = Cursor { text, rest: text };
    cursor.system();
    cursor.heading().is_some() && (cursor.take("(") || cursor.take("EMPTY"))
}

/// The text after blanks, separators and lines of comment.
pub(super) fn skip_padding(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ',');
        if !text.starts_with('#') {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

/// Reads the geometries in `part`, which is a slice of `text`.
pub(super) fn read(text: &str, part: &str, drawing: &mut Drawing) -> Parsed<()> {
    let mut parser = Parser { cursor: Cursor { text, rest: skip_padding(part) }, drawing, numbers: None };
    while !parser.cursor.rest.is_empty() {
        parser.drawing.system = parser.cursor.system().or(parser.drawing.system);
        parser.numbers = None;
        parser.geometry(None, 0)?;
        parser.cursor.rest = skip_padding(parser.cursor.rest);
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    /// Takes this sign or these letters, in any case, if they come next.
    fn take(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let found =
            self.rest.split_at_checked(token.len()).filter(|(start, _)| start.eq_ignore_ascii_case(token));
        found.map(|(_, rest)| self.rest = rest).is_some()
    }

    /// Takes all up to the next blank or sign, which may be nothing.
    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let word;
        (word, self.rest) =
            rest.split_at(rest.find(|c: char| c.is_whitespace() || "(),;".contains(c)).unwrap_or(rest.len()));
        word
    }

    /// Takes `SRID=4326;`.
    fn system(&mut self) -> Option<(u32, Span)> {
        let code = (self.take("SRID") && self.take("=")).then(|| self.word())?;
        self.take(";");
        Some((code.parse().ok()?, Span::of(code, self.text)))
    }

    /// Takes the name of a kind of geometry, and any tag.
    fn heading(&mut self) -> Option<(Kind, Option<usize>)> {
        let kind = KINDS.iter().find(|(name, _)| self.take(name))?.1;
        Some((kind, TAGS.iter().find(|(tag, _)| self.take(tag)).map(|&(_, numbers)| numbers)))
    }

    fn expected(mut self, what: &str) -> Fault {
        let rest = self.rest.trim_start();
        let found =
            Some(self.word()).filter(|word| !word.is_empty()).unwrap_or(&rest[..rest.ceil_char_boundary(1)]);
        let shown = if found.is_empty() { "the end".into() } else { quoted(found) };
        Fault::new(
            format!("this is not valid WKT: expected {what}, found {shown}"),
            Span::of(found, self.text),
        )
        .help("write a polygon as `POLYGON ((0 0, 4 0, 4 3, 0 0))`")
    }
}

struct Parser<'a, 'd> {
    cursor: Cursor<'a>,
    drawing: &'d mut Drawing,
    /// How many numbers each position of this geometry has, once that is known. Without this rule
    /// a missing comma would make a height and a measure of the next vertex.
    numbers: Option<usize>,
}

impl Parser<'_, '_> {
    /// Reads a geometry, which needs no heading if its kind is `implied`.
    fn geometry(&mut self, implied: Option<Kind>, depth: usize) -> Parsed<()> {
        let start = self.cursor;
        if depth == DEPTH {
            return Err(too_deep(Span::of(start.rest, start.text)));
        }
        match self.heading()?.or(implied).ok_or_else(|| start.expected("a geometry"))? {
            Kind::Point if implied.is_some() && self.is_at_number() => {
                let point = self.position()?;
                self.drawing.add_line(vec![point]);
            }
            Kind::Point => {
                let points = self.list(Self::position)?;
                if let Some((_, second)) = points.get(1) {
                    return Err(Fault::new("this is not valid WKT: a point has one position", *second));
                }
                self.drawing.add_line(points);
            }
            Kind::Line => {
                let line = self.list(Self::position)?;
                if let ([(_, only)], Some(4)) = (&line[..], self.numbers) {
                    return Err(
                        Fault::new("this line has one position", *only).help("put a comma between positions")
                    );
                }
                self.drawing.add_line(line);
            }
            Kind::Polygon => {
                let rings = self.list(Self::ring)?;
                self.drawing.add_polygon(rings)?;
            }
            Kind::Several(&kind) => drop(self.list(|parser| parser.geometry(Some(kind), depth + 1))?),
            Kind::Collection | Kind::Arcs => drop(self.list(|parser| {
                parser.numbers = None;
                parser.geometry(None, depth + 1)
            })?),
        }
        Ok(())
    }

    fn heading(&mut self) -> Parsed<Option<Kind>> {
        let mut start = self.cursor;
        let Some((kind, numbers)) = self.cursor.heading() else { return Ok(None) };
        if kind == Kind::Arcs {
            return Err(Fault::new("arcs are not supported", Span::of(start.word(), start.text))
                .help("convert them to lines, as `ogr2ogr -nlt CONVERT_TO_LINEAR` does"));
        }
        self.numbers = numbers.or(self.numbers);
        Ok(Some(kind))
    }

    /// A ring of a `CURVEPOLYGON` may have a heading, and be made of several lines.
    fn ring(&mut self) -> Parsed<Vec<Position>> {
        let start = self.cursor;
        match self.heading()? {
            None | Some(Kind::Line) => self.list(Self::position),
            Some(Kind::Several(Kind::Line)) => {
                let part = |parser: &mut Self| parser.heading().and_then(|_| parser.list(Self::position));
                Ok(self.list(part)?.concat())
            }
            Some(_) => Err(start.expected("a ring")),
        }
    }

    /// Reads `EMPTY`, or items in brackets.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        if self.cursor.take("EMPTY") {
            return Ok(items);
        }
        if !self.cursor.take("(") {
            return Err(self.cursor.expected("`(` or `EMPTY`"));
        }
        while !self.cursor.take(")") {
            if !items.is_empty() && !self.cursor.take(",") {
                return Err(self.cursor.expected("`,` or `)`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn is_at_number(&self) -> bool {
        let word = self.cursor.clone().word();
        word.starts_with(|c: char| c.is_ascii_digit() || "+-−.".contains(c))
            || word.eq_ignore_ascii_case("nan")
    }

    fn position(&mut self) -> Parsed<Position> {
        let mut words = Vec::with_capacity(4);
        while words.len() < 4 && self.is_at_number() {
            words.push(Span::of(self.cursor.word(), self.cursor.text));
        }
        let [x, y, ..] = words[..] else { return Err(self.cursor.expected("a number")) };
        let (place, wanted) = (x.to(words[words.len() - 1]), *self.numbers.get_or_insert(words.len()));
        if words.len() != wanted {
            let message = format!(
                "this position has {}, where the geometry has {wanted}",
                counted(words.len(), "number")
            );
            return Err(Fault::new(message, place).help("a comma may be missing"));
        }
        self.drawing.count_vertex(place)?;
        self.drawing.is_flattened |= wanted > 2;
        let mut number = |span| Rational::read(self.cursor.text, span, &mut self.drawing.allowance);
        Ok(([number(x)?, number(y)?], x.to(y)))
    }
}
