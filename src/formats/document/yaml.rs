//! YAML. Tags are ignored, and every scalar is text.

use saphyr_parser::{Event, Marker, Parser};

use super::node::{Assembly, Node, Value};
use crate::input::{Fault, Parsed, Span};

/// The documents of a text.
pub(in crate::formats) fn parse_yaml(text: &str) -> Parsed<Vec<Node<'_>>> {
    // The parser counts characters, which in ASCII are bytes.
    let offsets: Option<Vec<u32>> =
        (!text.is_ascii()).then(|| text.char_indices().map(|(offset, _)| offset as u32).collect());
    let offset = |marker: &Marker| match &offsets {
        Some(offsets) => offsets.get(marker.index()).map_or(text.len(), |&offset| offset as usize),
        None => marker.index().min(text.len()),
    };
    let mut assembly = Assembly::default();
    for event in Parser::new_from_str(text) {
        let (event, place) = event.map_err(|error| {
            let start = offset(error.marker());
            Fault::new(format!("this is not valid YAML: {}", error.info()), Span::new(start, start + 1))
        })?;
        let span = Span::new(offset(&place.start), offset(&place.end));
        match event {
            Event::MappingStart(..) | Event::SequenceStart(..) => assembly.open(span)?,
            Event::MappingEnd => assembly.close(Value::Map, span.end)?,
            Event::SequenceEnd => assembly.close(Value::List, span.end)?,
            Event::Scalar(text, ..) => assembly.add(Value::Scalar(text), span)?,
            Event::Alias(_) => {
                return Err(Fault::new("aliases are not supported", span).help("write the value out"));
            }
            _ => {}
        }
    }
    Ok(assembly.documents())
}
