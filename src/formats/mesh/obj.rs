//! Wavefront OBJ. Only vertices and faces count, and no other file is opened.

use std::borrow::Cow;

use super::lists::{Lists, too_many_triangles};
use super::number::read_number;
use crate::input::limits::MESH_TRIANGLES;
use crate::input::{Allowance, Fault, Parsed, Span, quoted};

/// Statements that add no surface: looks, groups, points, lines and curves.
const IGNORED: &[&str] = &[
    "vt",
    "vn",
    "vp",
    "vc",
    "o",
    "g",
    "s",
    "mg",
    "l",
    "p",
    "usemtl",
    "mtllib",
    "usemap",
    "maplib",
    "lod",
    "bevel",
    "c_interp",
    "d_interp",
    "shadow_obj",
    "trace_obj",
    "ctech",
    "stech",
    "cstype",
    "deg",
    "bmat",
    "step",
    "curv",
    "curv2",
    "parm",
    "end",
    "\u{1a}",
];

pub(super) fn read(text: &str) -> Parsed<Lists> {
    let text = &*with_lines_joined(text);
    let (mut lists, mut allowance) = (Lists::default(), Allowance::default());
    // A face may come before its vertices, so each waits as its place and the end of its corners.
    let (mut faces, mut corners) = (Vec::new(), Vec::new());
    // Normals and texture coordinates are about half of the lines.
    for line in text.split('\n').filter(|line| !matches!(line.as_bytes(), [b'v', b'n' | b't', b' ', ..])) {
        let line = split_at_byte(line, b'#').0.trim_ascii();
        let (span, mut words) = (Span::of(line, text), line.split_ascii_whitespace());
        match words.next() {
            Some("v") => {
                let mut next = || {
                    let word = words
                        .next()
                        .ok_or_else(|| Fault::new("this vertex has fewer than 3 numbers", span))?;
                    read_number(word, Span::of(word, text), &mut allowance)
                };
                lists.add_vertex([next()?, next()?, next()?], span)?;
                // A weight or a colour may follow, but not what is left of another line.
                words
                    .try_for_each(|word| read_number(word, Span::of(word, text), &mut allowance).map(drop))?;
            }
            Some("f" | "fo") => {
                for word in words {
                    corners.push(read_corner(word, Span::of(word, text), lists.vertices.len())?);
                    if corners.len() > MESH_TRIANGLES + 2 * (faces.len() + 1) || faces.len() == MESH_TRIANGLES
                    {
                        return Err(too_many_triangles(span));
                    }
                }
                if corners.len() < faces.last().map_or(0, |&(_, end)| end) + 3 {
                    return Err(Fault::new("this face has fewer than 3 corners", span));
                }
                faces.push((span, corners.len()));
            }
            Some("surf") => {
                return Err(
                    Fault::new("free-form surfaces are not supported", span).help("export it as polygons")
                );
            }
            Some(word) if !IGNORED.contains(&word) => {
                return Err(Fault::new(
                    format!("{} is no statement of OBJ that can be read", quoted(word)),
                    Span::of(word, text),
                )
                .help("a vertex is `v x y z`, a face is `f 1 2 3`, and a comment starts with `#`"));
            }
            _ => {}
        }
    }
    let mut start = 0;
    for (span, end) in faces {
        let face = &corners[std::mem::replace(&mut start, end)..end];
        if let Some(index) = face.iter().find(|&&index| index as usize >= lists.vertices.len()) {
            return Err(Fault::new(format!("there is no vertex {}", index + 1), span)
                .label(format!("the file has {}", lists.vertices.len())));
        }
        lists.add_face(&[face], span, &mut allowance)?;
    }
    Ok(lists)
}

/// What precedes the first such ASCII byte, and the rest. On short texts this is quicker than `split_once`.
fn split_at_byte(text: &str, byte: u8) -> (&str, &str) {
    text.split_at(text.bytes().position(|other| other == byte).unwrap_or(text.len()))
}

/// Blanks each backslash that ends a statement's line, and that line end, so every offset stays.
fn with_lines_joined(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut joined = String::with_capacity(text.len());
    let mut is_continued = false;
    for line in text.split_inclusive('\n') {
        // A comment or a name may end in a Windows path, and must not swallow the next statement.
        is_continued |=
            matches!(line.split_ascii_whitespace().next(), Some("v" | "vt" | "vn" | "f" | "fo" | "l" | "p"));
        let head =
            line.trim_ascii_end().strip_suffix('\\').filter(|head| is_continued && !head.contains('#'));
        joined += head.unwrap_or(line);
        joined.extend(std::iter::repeat_n(' ', head.map_or(0, |head| line.len() - head.len())));
        is_continued = head.is_some();
    }
    joined.into()
}

/// The vertex, counted from 0, of a corner `v`, `v/vt`, `v//vn` or `v/vt/vn` that follows `count` vertices.
fn read_corner(word: &str, span: Span, count: usize) -> Parsed<u32> {
    let (vertex, rest) = split_at_byte(word, b'/');
    let is_rest_sound = rest.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'/' | b'-'));
    let number = vertex.parse::<i32>().ok().filter(|_| is_rest_sound);
    let number =
        number.ok_or_else(|| Fault::new(format!("{} is not the number of a vertex", quoted(word)), span))?;
    u32::try_from(if number < 0 { count as i32 + number } else { number - 1 }).map_err(|_| {
        Fault::new(format!("there is no vertex {number}"), span)
            .help("vertices are counted from 1, or back from -1 for the last so far")
    })
}
