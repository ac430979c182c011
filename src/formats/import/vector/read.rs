//! The steps from a file of geometry to obstacles.

use super::drawing::Drawing;
use super::filter::Filter;
use super::table::Table;
use super::{geojson, projection, shapes, wkt};
use crate::formats::import::imported::Surroundings;
use crate::formats::import::options::Importer;
use crate::input::{Fault, Parsed};

pub(in crate::formats::import) enum Syntax {
    /// Alone, or in a table.
    Wkt,
    GeoJson,
}

pub(in crate::formats::import) fn holds_wkt(text: &str) -> bool {
    wkt::begins_with_geometry(wkt::skip_padding(text)) || !matches!(Table::find(text), Ok(None))
}

pub(in crate::formats::import) fn read(
    syntax: Syntax,
    text: &str,
    importer: &Importer,
    doubts: &mut Vec<Fault>,
) -> Parsed<Surroundings> {
    let (mut drawing, mut filter) = (Drawing::default(), Filter::new(&importer.conditions));
    match syntax {
        Syntax::GeoJson => geojson::read(text, &mut drawing, &mut filter, doubts)?,
        Syntax::Wkt => match Table::find(text)? {
            Some(table) => table.read(&mut drawing, &mut filter, doubts)?,
            None => wkt::read(text, text, &mut drawing)?,
        },
    }
    let mut notes = Vec::from_iter(filter.finish(doubts)?);
    if drawing.figures.is_empty() {
        return Err(Fault::of_whole("the file holds no polygon, line or point"));
    }
    // The projection keeps a polygon sound or faulty, and an error should quote the file's own numbers.
    let faulty = shapes::find_faulty(&drawing.figures, importer.repair, &mut drawing.allowance, doubts)?;
    if let Some(centre) = &importer.projection {
        notes.push(projection::project(&mut drawing, centre, doubts)?);
    } else {
        doubts.extend(projection::doubt_about_units(&drawing));
        notes.push("Coordinates are as written, taken as x and y in a plane.".into());
    }
    if drawing.is_flattened {
        notes.push("Heights and measures are left out.".into());
    }
    let mut found = match importer.floor {
        true => shapes::round_floor(drawing.figures, doubts)?,
        false => shapes::obstacles(drawing.figures, &faulty)?,
    };
    found.notes.splice(..0, notes);
    Ok(found)
}
