//! GeoJSON: geometries, features and collections of them, one after another.

use super::drawing::{Drawing, Position};
use super::filter::{Filter, short_key};
use crate::formats::document::{Node, Value, parse_json};
use crate::input::{Fault, Parsed, Span, quoted, suggestion};

const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
];

pub(super) fn read(
    text: &str,
    drawing: &mut Drawing,
    filter: &mut Filter,
    doubts: &mut Vec<Fault>,
) -> Parsed<()> {
    let mut reader = Reader { drawing, filter, circle: None };
    for document in parse_json(text)? {
        let objects = document.list().unwrap_or(std::slice::from_ref(&document));
        objects.iter().try_for_each(|object| reader.object(object))?;
    }
    if let Some(radius) = reader.circle {
        let doubt =
            Fault::new("a point with a `radius` is read as a point, since GeoJSON has no circles", radius);
        doubts.push(doubt.help("export circles as polygons, or give them their radius in the scene"));
    }
    Ok(())
}

struct Reader<'r, 'a> {
    drawing: &'r mut Drawing,
    filter: &'r mut Filter<'a>,
    /// The first `radius` of a point, which is how drawing programs save a circle.
    circle: Option<Span>,
}

impl Reader<'_, '_> {
    fn object(&mut self, object: &Node) -> Parsed<()> {
        if let Some(system) = object.get("crs")? {
            self.drawing.system = epsg_code(system)?.map(|code| (code, system.span));
        }
        match kind(object)? {
            "FeatureCollection" => {
                member(object, "features")?.list()?.iter().try_for_each(|one| self.object(one))
            }
            "Feature" => self.feature(object),
            _ if self.filter.keeps(&[]) => self.geometry(object),
            _ => Ok(()),
        }
    }

    fn feature(&mut self, feature: &Node) -> Parsed<()> {
        let (written, mut properties) = (feature.get("properties")?, Vec::new());
        for (key, value) in written.iter().flat_map(|written| written.entries()) {
            let key = short_key(key.text()?);
            add_values(key, value, &mut properties);
            for (inner, value) in value.entries() {
                add_values(&format!("{key}.{}", short_key(inner.text()?)), value, &mut properties);
            }
        }
        let is_kept = self.filter.keeps(&properties);
        let geometry = member(feature, "geometry")?;
        if !is_kept || is_empty(geometry) {
            return Ok(());
        }
        if let Some(written) = written.filter(|_| self.circle.is_none())
            && kind(geometry)? == "Point"
        {
            self.circle = written.get("radius")?.map(|radius| radius.span);
        }
        self.geometry(geometry)
    }

    fn geometry(&mut self, geometry: &Node) -> Parsed<()> {
        let kind = kind(geometry)?;
        if kind == "GeometryCollection" {
            return member(geometry, "geometries")?.list()?.iter().try_for_each(|one| self.geometry(one));
        }
        let coordinates = member(geometry, "coordinates")?;
        if is_empty(coordinates) {
            return Ok(());
        }
        let (kind, parts) = match kind.strip_prefix("Multi") {
            Some(single) => (single, coordinates.list()?),
            None => (kind, std::slice::from_ref(coordinates)),
        };
        for part in parts {
            if part.list()?.is_empty() {
                continue;
            }
            if kind == "Polygon" {
                let rings =
                    part.list()?.iter().map(|ring| self.positions(ring.list()?)).collect::<Parsed<_>>()?;
                self.drawing.add_polygon(rings)?;
            } else {
                let line =
                    self.positions(if kind == "Point" { std::slice::from_ref(part) } else { part.list()? })?;
                self.drawing.add_line(line);
            }
        }
        Ok(())
    }

    fn positions(&mut self, positions: &[Node]) -> Parsed<Vec<Position>> {
        let position = |position: &Node| {
            let Ok([x, y, rest @ ..]) = position.list() else {
                return Err(Fault::new("a position needs two coordinates, `[x, y]`", position.span));
            };
            self.drawing.count_vertex(position.span)?;
            self.drawing.is_flattened |= !rest.is_empty();
            let allowance = &mut self.drawing.allowance;
            Ok(([x.number(allowance)?, y.number(allowance)?], x.span.to(y.span)))
        };
        positions.iter().map(position).collect()
    }
}

/// A member that must be there, even if it is null: a misspelt key would otherwise lose an obstacle.
fn member<'n, 'a>(object: &'n Node<'a>, key: &str) -> Parsed<&'n Node<'a>> {
    let null =
        || object.entries().find(|(written, _)| written.as_text() == Some(key)).map(|(_, value)| value);
    let start = Span::new(object.span.start, object.span.start + 1);
    let found = object.get(key)?.or_else(null);
    found.ok_or_else(|| Fault::new(format!("this is not GeoJSON: it has no `{key}`"), start))
}

fn is_empty(node: &Node) -> bool {
    match &node.value {
        Value::Null => true,
        Value::List(items) | Value::Map(items) => items.is_empty(),
        Value::Scalar(_) => false,
    }
}

fn kind(object: &Node) -> Parsed<&'static str> {
    let node = member(object, "type")?;
    let written = node.text()?;
    TYPES.into_iter().find(|kind| kind.eq_ignore_ascii_case(written)).ok_or_else(|| {
        Fault::new(format!("this is not GeoJSON: {} is no type of it", quoted(written)), node.span)
            .help(suggestion(written, "types", &TYPES))
    })
}

fn add_values<'n>(key: &str, value: &'n Node, properties: &mut Vec<(String, &'n str)>) {
    for value in value.list().unwrap_or(std::slice::from_ref(value)) {
        if let Value::Scalar(text) = &value.value {
            properties.push((key.into(), text));
        }
    }
}

/// The code in the `crs` member of GeoJSON from before RFC 7946, which GIS programs still write.
fn epsg_code(system: &Node) -> Parsed<Option<u32>> {
    let name = system.get("properties")?.map(|properties| properties.get("name")).transpose()?.flatten();
    let last = name.and_then(Node::as_text).and_then(|name| name.rsplit([':', '/']).next());
    Ok(last.and_then(|last| if last == "CRS84" { Some(4326) } else { last.parse().ok() }))
}
