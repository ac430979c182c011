//! Well-known text: any number of geometries, one after another.

use wkt::Wkt;
use wkt::types::{Coord, LineString, Point, Polygon};

use super::imported::Imported;
use super::vector::{Collector, Position};
use crate::input::{Fault, Parsed, Span};

const BEGINNINGS: [&str; 6] = ["POINT", "LINE", "POLYGON", "MULTI", "GEOMETRYCOLLECTION", "SRID="];

fn begins_with(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

pub(super) fn is_wkt(text: &str) -> bool {
    BEGINNINGS.iter().any(|word| begins_with(text.trim_start(), word))
}

pub(super) fn read(text: &str) -> Parsed<Imported> {
    let (mut collector, mut rest) = (Collector::new(text), text);
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ',');
        if rest.is_empty() {
            return collector.finish();
        }
        let skipped =
            if rest.starts_with('#') { Some('\n') } else { begins_with(rest, "SRID=").then_some(';') };
        if let Some(end) = skipped {
            rest = rest.split_once(end).map_or(&rest[rest.len()..], |(_, after)| after);
            continue;
        }
        let written;
        (written, rest) = rest.split_at(geometry_length(rest));
        let span = Span::of(written, text);
        let geometry: Wkt<usize> = collector.with_offsets(span)?.parse().map_err(|reason| {
            Fault::new(format!("this geometry is not valid WKT: {reason}"), span)
                .help("write a polygon as `POLYGON ((0 0, 4 0, 4 3, 0 0))`; curves are not supported")
        })?;
        add(&mut collector, &geometry)?;
    }
}

/// A geometry ends where its first bracket closes, or at `EMPTY`.
fn geometry_length(text: &str) -> usize {
    let mut depth = 0;
    for (offset, c) in text.char_indices() {
        match c {
            '(' => depth += 1,
            ')' if depth <= 1 => return offset + 1,
            ')' => depth -= 1,
            _ if depth == 0 && begins_with(&text[offset..], "EMPTY") => return offset + "EMPTY".len(),
            _ => {}
        }
    }
    text.len()
}

fn add(collector: &mut Collector, geometry: &Wkt<usize>) -> Parsed<()> {
    let position = |coord: &Coord<usize>| [coord.x, coord.y];
    let point = |point: &Point<usize>| point.coord().map(position);
    let line = |line: &LineString<usize>| line.coords().iter().map(position).collect::<Vec<Position>>();
    let rings = |polygon: &Polygon<usize>| polygon.rings().iter().map(line).collect::<Vec<_>>();
    collector.flattened |= geometry.dimension() != wkt::types::Dimension::XY;
    match geometry {
        Wkt::Point(one) => collector.line(point(one).as_slice()),
        Wkt::LineString(one) => collector.line(&line(one)),
        Wkt::Polygon(one) => collector.polygon(&rings(one)),
        Wkt::MultiPoint(all) => all.points().iter().try_for_each(|one| collector.line(point(one).as_slice())),
        Wkt::MultiLineString(all) => all.line_strings().iter().try_for_each(|one| collector.line(&line(one))),
        Wkt::MultiPolygon(all) => all.polygons().iter().try_for_each(|one| collector.polygon(&rings(one))),
        Wkt::GeometryCollection(all) => all.geometries().iter().try_for_each(|one| add(collector, one)),
    }
}
