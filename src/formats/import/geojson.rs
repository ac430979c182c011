//! GeoJSON: a geometry, a feature or a collection of features.

use geojson::{GeoJson, Geometry, GeometryValue};
use serde::de::IgnoredAny;

use super::imported::Imported;
use super::vector::{Collector, Position};
use crate::formats::json::{json_fault, reason};
use crate::input::{Fault, Parsed, Span};

pub(super) fn read(text: &str) -> Parsed<Imported> {
    let mut collector = Collector::new(text);
    let with_offsets = collector.with_offsets(Span::new(0, text.len()))?;
    serde_json::from_str::<IgnoredAny>(text).map_err(|error| json_fault(&error, text, "valid JSON"))?;
    let document = serde_json::from_str(&with_offsets).map_err(|error| {
        // Offsets have shifted the columns, but not the lines.
        let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(text);
        Fault::new(format!("this is not GeoJSON: {}", reason(&error)), Span::of(line.trim(), text))
            .label("noticed on this line")
    })?;
    let geometries = match document {
        GeoJson::Geometry(geometry) => vec![geometry],
        GeoJson::Feature(feature) => feature.geometry.into_iter().collect(),
        GeoJson::FeatureCollection(all) => {
            all.features.into_iter().filter_map(|feature| feature.geometry).collect()
        }
    };
    geometries.iter().try_for_each(|geometry| add(&mut collector, geometry))?;
    collector.finish()
}

fn add(collector: &mut Collector, geometry: &Geometry) -> Parsed<()> {
    match &geometry.value {
        GeometryValue::Point { coordinates } => line(collector, std::slice::from_ref(coordinates)),
        GeometryValue::MultiPoint { coordinates } => {
            coordinates.chunks(1).try_for_each(|one| line(collector, one))
        }
        GeometryValue::LineString { coordinates } => line(collector, coordinates),
        GeometryValue::MultiLineString { coordinates } => {
            coordinates.iter().try_for_each(|one| line(collector, one))
        }
        GeometryValue::Polygon { coordinates } => polygon(collector, coordinates),
        GeometryValue::MultiPolygon { coordinates } => {
            coordinates.iter().try_for_each(|one| polygon(collector, one))
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|one| add(collector, one))
        }
    }
}

fn line(collector: &mut Collector, points: &[geojson::Position]) -> Parsed<()> {
    let positions = positions(collector, points)?;
    collector.line(&positions)
}

fn polygon(collector: &mut Collector, rings: &[Vec<geojson::Position>]) -> Parsed<()> {
    let rings = rings.iter().map(|ring| positions(collector, ring)).collect::<Parsed<Vec<_>>>()?;
    collector.polygon(&rings)
}

fn positions(collector: &mut Collector, points: &[geojson::Position]) -> Parsed<Vec<Position>> {
    collector.flattened |= points.iter().any(|point| point.as_slice().len() > 2);
    let position = |point: &geojson::Position| match *point.as_slice() {
        [x, y, ..] => Ok([x as usize, y as usize]),
        ref short => {
            let start = short.first().map_or(0, |&x| x as usize);
            Err(Fault::new("a position needs two coordinates", Span::new(start, start + 1)))
        }
    };
    points.iter().map(position).collect()
}
