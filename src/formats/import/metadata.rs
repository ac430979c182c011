//! The YAML file of a ROS map.

use saphyr_parser::{Event, Marker, Parser};

use crate::input::limits::{DEPTH, MAP_YAML_BYTES, too_deep};
use crate::input::{Allowance, Fault, Parsed, Span, closest, quoted, suggestion};
use crate::number::{Rational, Sign};

/// How `map_server` turns a pixel into an occupancy.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Trinary,
    Scale,
    Raw,
}

pub(super) struct Metadata {
    pub image: String,
    pub image_place: Span,
    pub resolution: Rational,
    /// The lower left corner of the lower left pixel.
    pub origin: [Rational; 2],
    pub negate: bool,
    pub occupied_above: Rational,
    pub free_below: Rational,
    pub mode: Mode,
}

impl Metadata {
    pub fn read(text: &str) -> Parsed<Self> {
        let fields = fields(text)?;
        let find = |key: &str| fields.iter().find(|field| field.key.text == key);
        let required = |key: &str| find(key).ok_or_else(|| missing(key, &fields));
        let scalar = |key: &str| required(key)?.scalar();

        let resolution = scalar("resolution")?;
        if resolution.number()?.sign() != Sign::Positive {
            return Err(Fault::new("`resolution` must be above zero", resolution.span));
        }
        let (occupied, free) = (scalar("occupied_thresh")?, scalar("free_thresh")?);
        if free.threshold()? > occupied.threshold()? {
            return Err(Fault::new("`free_thresh` is above `occupied_thresh`", free.span)
                .also(occupied.span, "`occupied_thresh`")
                .help("the two may be swapped"));
        }
        let mode = find("mode").map_or(Ok(Mode::Trinary), |mode| mode.scalar()?.mode())?;
        let negate = scalar("negate")?;
        if negate.flag()? && mode == Mode::Raw {
            return Err(Fault::new("`negate` has no agreed meaning in the mode `raw`", negate.span)
                .help("invert the image itself, and set `negate: 0`"));
        }
        let image = scalar("image")?;
        Ok(Self {
            image: image.text.clone(),
            image_place: image.span,
            resolution: resolution.number()?,
            origin: origin(required("origin")?)?,
            negate: negate.flag()?,
            occupied_above: occupied.threshold()?,
            free_below: free.threshold()?,
            mode,
        })
    }
}

fn origin(field: &Field) -> Parsed<[Rational; 2]> {
    let [x, y, yaw] = &field.values[..] else {
        return Err(Fault::new("`origin` needs three numbers", field.key.span)
            .help("write `origin: [x, y, yaw]`, with decimal points"));
    };
    // The sine of a non-zero rational number of radians is irrational.
    if !yaw.number()?.is_zero() {
        return Err(Fault::new("a map that is turned has no exact coordinates", yaw.span)
            .label("this yaw is not 0")
            .help("set it to 0 to plan in a frame along the image's edges, as most of ROS does"));
    }
    Ok([x.number()?, y.number()?])
}

fn missing(key: &str, fields: &[Field]) -> Fault {
    let message = format!("the map has no `{key}`");
    match fields.iter().find(|field| closest(&field.key.text, &[key]).is_some()) {
        Some(field) => Fault::new(message, field.key.span).help(format!("did you mean `{key}`?")),
        None => Fault::new(message, Span::default())
            .help("a ROS map gives image, resolution, origin, negate, occupied_thresh and free_thresh"),
    }
}

struct Scalar {
    text: String,
    span: Span,
}

impl Scalar {
    fn number(&self) -> Parsed<Rational> {
        let place = |offset| if offset == 0 { self.span.start } else { self.span.end };
        Rational::read(&self.text, Span::new(0, self.text.len()), &mut Allowance::default())
            .map_err(|fault| fault.moved(place))
    }

    fn threshold(&self) -> Parsed<Rational> {
        let value = self.number()?;
        if value.sign() == Sign::Negative || value > 1.into() {
            return Err(Fault::new("a threshold lies between 0 and 1", self.span).help("write 65% as 0.65"));
        }
        Ok(value)
    }

    fn flag(&self) -> Parsed<bool> {
        match &*self.text.to_lowercase() {
            "0" | "false" => Ok(false),
            "1" | "true" => Ok(true),
            _ => Err(Fault::new(format!("expected 0 or 1, found {}", quoted(&self.text)), self.span)),
        }
    }

    fn mode(&self) -> Parsed<Mode> {
        match &*self.text.to_lowercase() {
            "trinary" => Ok(Mode::Trinary),
            "scale" => Ok(Mode::Scale),
            "raw" => Ok(Mode::Raw),
            _ => Err(Fault::new(format!("unknown mode {}", quoted(&self.text)), self.span).help(suggestion(
                &self.text,
                "modes",
                &["trinary", "scale", "raw"],
            ))),
        }
    }
}

/// A key of the top mapping, and the scalars in its value.
struct Field {
    key: Scalar,
    values: Vec<Scalar>,
}

impl Field {
    fn scalar(&self) -> Parsed<&Scalar> {
        match &self.values[..] {
            [value] => Ok(value),
            _ => Err(Fault::new(format!("`{}` needs one value", self.key.text), self.key.span)),
        }
    }
}

fn fields(text: &str) -> Parsed<Vec<Field>> {
    if text.len() > MAP_YAML_BYTES {
        let message =
            format!("this is longer than the limit of {} KiB for a map's YAML file", MAP_YAML_BYTES >> 10);
        return Err(Fault::new(message, Span::default()));
    }
    let offsets: Vec<usize> = text.char_indices().map(|(offset, _)| offset).collect();
    let offset = |marker: &Marker| offsets.get(marker.index()).copied().unwrap_or(text.len());
    let (mut fields, mut depth, mut at_key) = (Vec::<Field>::new(), 0, true);
    for event in Parser::new_from_str(text) {
        let (event, place) = event.map_err(|error| {
            let start = offset(error.marker());
            Fault::new(format!("this is not valid YAML: {}", error.info()), Span::new(start, start + 1))
        })?;
        let span = Span::new(offset(&place.start), offset(&place.end));
        match event {
            Event::MappingStart(..) | Event::SequenceStart(..) if depth == DEPTH => {
                return Err(too_deep(span));
            }
            Event::MappingStart(..) | Event::SequenceStart(..) => depth += 1,
            Event::MappingEnd | Event::SequenceEnd => (depth, at_key) = (depth - 1, depth <= 2),
            Event::Alias(_) => {
                return Err(Fault::new("aliases are not supported", span).help("write the value out"));
            }
            Event::Scalar(key, ..) if depth == 1 && at_key => {
                if let Some(first) = fields.iter().find(|field| field.key.text == key) {
                    return Err(Fault::new(format!("{} is given twice", quoted(&key)), span)
                        .also(first.key.span, "first given here"));
                }
                fields.push(Field { key: Scalar { text: key.into(), span }, values: Vec::new() });
                at_key = false;
            }
            Event::Scalar(value, ..) => {
                if let Some(field) = fields.last_mut() {
                    field.values.push(Scalar { text: value.into(), span });
                }
                at_key = depth == 1;
            }
            _ => {}
        }
    }
    Ok(fields)
}
