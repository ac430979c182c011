//! STL, binary and text. It repeats a vertex for each triangle, so equal vertices are joined.

use std::str::SplitAsciiWhitespace;

use rustc_hash::FxHashMap;

use super::lists::{Lists, too_many_triangles};
use super::number::read_number;
use crate::geometry::Coordinate;
use crate::input::limits::MESH_TRIANGLES;
use crate::input::{Allowance, Fault, InputError, Parsed, Span, counted, quoted};

/// A title of 80 bytes, and the number of triangles.
const HEADER: usize = 84;
/// A normal and three vertices, of 12 bytes each, and two spare bytes.
const RECORD: usize = 50;

/// The numbers of triangles that the header states, and that there is room for.
fn counts(bytes: &[u8]) -> Option<[usize; 2]> {
    let stated = u32::from_le_bytes(*bytes.get(..HEADER)?.last_chunk()?);
    Some([stated as usize, (bytes.len() - HEADER) / RECORD])
}

/// Whether the size is as a binary header states, but for some padding. The title proves nothing,
/// since many a binary one begins with `solid`.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    counts(bytes).is_some_and(|[stated, held]| stated == held)
}

pub(super) fn read_binary(name: &str, bytes: &[u8]) -> Result<Lists, InputError> {
    let damaged = |message: String| InputError::new(name, message).with_help("export or copy it again");
    let [stated, held] = counts(bytes)
        .ok_or_else(|| damaged(format!("the file ends at byte {}, inside the header", bytes.len())))?;
    if stated != held {
        let (stated, length) = (counted(stated, "triangle"), bytes.len());
        return Err(damaged(format!(
            "the header states {stated}, but the file's {length} bytes hold {held}"
        )));
    }
    if held > MESH_TRIANGLES {
        let fault = too_many_triangles(Span::default());
        let message = format!("the file holds {held} triangles: {}", fault.message());
        return Err(InputError::new(name, message).with_help(fault.advice().unwrap_or_default()));
    }
    let mut lists = Lists { vertices: Vec::with_capacity(held / 2), triangles: Vec::with_capacity(held) };
    let mut indices = FxHashMap::with_capacity_and_hasher(held / 2, Default::default());
    for (number, record) in bytes[HEADER..].as_chunks::<RECORD>().0.iter().enumerate() {
        let mut triangle = [0; 3];
        for (corner, floats) in record[12..].as_chunks::<4>().0.as_chunks::<3>().0.iter().enumerate() {
            // Adding zero turns -0 into 0.
            let floats = floats.map(|float| f32::from_le_bytes(float) + 0.0);
            triangle[corner] =
                *indices.entry(floats.map(f32::to_bits)).or_insert(lists.vertices.len() as u32);
            if triangle[corner] as usize == lists.vertices.len() {
                let [Some(x), Some(y), Some(z)] = floats.map(Coordinate::of_f32) else {
                    let place = format!("triangle {}, at byte {}", number + 1, HEADER + RECORD * number);
                    return Err(damaged(format!(
                        "{place}, has a coordinate that is infinite or not a number"
                    )));
                };
                lists.vertices.push([x, y, z]);
            }
        }
        lists.triangles.push(triangle);
    }
    Ok(lists)
}

pub(super) fn read_text(text: &str) -> Parsed<Lists> {
    let mut words = Words { text, rest: text.split_ascii_whitespace() };
    let (mut lists, mut allowance) = (Lists::default(), Allowance::default());
    let (mut indices, mut corners) = (FxHashMap::default(), Vec::new());
    loop {
        let (_, solid) = words.expect(&["solid"])?;
        words.skip_line(solid);
        let end = loop {
            let (keyword, facet) = words.expect(&["facet", "endsolid"])?;
            if keyword == "endsolid" {
                break facet;
            }
            if words.expect(&["normal", "outer"])?.0 == "normal" {
                // It is not used, and is often not a number.
                words.rest.nth(2);
                words.expect(&["outer"])?;
            }
            words.expect(&["loop"])?;
            corners.clear();
            while let ("vertex", span) = words.expect(&["vertex", "endloop"])? {
                let vertex = [
                    words.number(&mut allowance)?,
                    words.number(&mut allowance)?,
                    words.number(&mut allowance)?,
                ];
                let index = *indices.entry(vertex.clone()).or_insert(lists.vertices.len() as u32);
                corners.push(if index as usize == lists.vertices.len() {
                    lists.add_vertex(vertex, span)?
                } else {
                    index
                });
            }
            words.expect(&["endfacet"])?;
            lists.add_face(&[&corners], facet, &mut allowance)?;
        };
        words.skip_line(end);
        // Some old programs end a text file with Ctrl-Z.
        if words.rest.clone().all(|word| word == "\u{1a}") {
            return Ok(lists);
        }
    }
}

struct Words<'a> {
    text: &'a str,
    rest: SplitAsciiWhitespace<'a>,
}

impl Words<'_> {
    fn cut_short(&self, wanted: &str) -> Fault {
        let end = self.text.trim_end().len();
        Fault::new(format!("expected {wanted}, but the file ends"), Span::new(end, end))
            .help("it may be cut short: export or copy it again")
    }

    /// Takes one of the keywords, in any case, and gives it with its place.
    fn expect(&mut self, keywords: &[&'static str]) -> Parsed<(&'static str, Span)> {
        let wanted = || format!("`{}`", keywords.join("` or `"));
        let word = self.rest.next().ok_or_else(|| self.cut_short(&wanted()))?;
        let span = Span::of(word, self.text);
        match keywords.iter().find(|keyword| word.eq_ignore_ascii_case(keyword)) {
            Some(keyword) => Ok((keyword, span)),
            None => Err(Fault::new(format!("expected {}, found {}", wanted(), quoted(word)), span)),
        }
    }

    fn number(&mut self, allowance: &mut Allowance) -> Parsed<Coordinate> {
        let word = self.rest.next().ok_or_else(|| self.cut_short("a number"))?;
        read_number(word, Span::of(word, self.text), allowance)
    }

    /// Passes the solid's name, which follows the keyword at `span`.
    fn skip_line(&mut self, span: Span) {
        self.rest =
            self.text[span.end..].split_once('\n').map_or("", |(_, rest)| rest).split_ascii_whitespace();
    }
}
