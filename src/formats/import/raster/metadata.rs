//! The YAML file of a ROS map.

use crate::formats::document::{Node, parse_yaml};
use crate::input::limits::MAP_YAML_BYTES;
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
    /// In radians; `None` if it is written as not a number, as some map savers do.
    pub yaw: Option<Rational>,
    pub yaw_place: Span,
    pub negate: bool,
    pub occupied_from: Rational,
    pub free_up_to: Rational,
    pub free_place: Span,
    pub mode: Mode,
}

impl Metadata {
    pub fn read(text: &str) -> Parsed<Self> {
        let root = document(text)?;
        let required = |key: &str| root.get(key)?.ok_or_else(|| missing(key, &root));

        let resolution = required("resolution")?;
        if number(resolution)?.sign() != Sign::Positive {
            return Err(Fault::new("`resolution` must be above zero", resolution.span));
        }
        let (occupied, free) = (required("occupied_thresh")?, required("free_thresh")?);
        if threshold(free)? > threshold(occupied)? {
            return Err(Fault::new("`free_thresh` is above `occupied_thresh`", free.span)
                .also(occupied.span, "`occupied_thresh`")
                .help("the two may be swapped"));
        }
        let mode = root.get("mode")?.map_or(Ok(Mode::Trinary), mode)?;
        let negate = required("negate")?;
        if flag(negate)? && mode == Mode::Raw {
            return Err(Fault::new("`negate` has no agreed meaning in the mode `raw`", negate.span)
                .help("invert the image itself, and set `negate: 0`"));
        }
        let (image, origin) = (required("image")?, required("origin")?);
        let Ok([x, y, yaw]) = origin.list() else {
            return Err(Fault::new("`origin` needs three numbers", origin.span)
                .help("write `origin: [x, y, yaw]`, with decimal points"));
        };
        let is_nan = yaw.text()?.trim_start_matches(['-', '+', '.']).to_lowercase().starts_with("nan");
        Ok(Self {
            image: image.text()?.into(),
            image_place: image.span,
            resolution: number(resolution)?,
            origin: [number(x)?, number(y)?],
            yaw: (!is_nan).then(|| number(yaw)).transpose()?,
            yaw_place: yaw.span,
            negate: flag(negate)?,
            occupied_from: threshold(occupied)?,
            free_up_to: threshold(free)?,
            free_place: free.span,
            mode,
        })
    }
}

fn document(text: &str) -> Parsed<Node<'_>> {
    if text.len() > MAP_YAML_BYTES {
        let limit = MAP_YAML_BYTES >> 10;
        return Err(Fault::of_whole(format!(
            "this is longer than the limit of {limit} KiB for a map's YAML file"
        )));
    }
    let mut maps = parse_yaml(text)?.into_iter().filter(|document| document.entries().next().is_some());
    match (maps.next(), maps.next()) {
        (Some(only), None) => Ok(only),
        (_, Some(second)) => Err(Fault::new("the file has a second YAML document", second.span)
            .help("put each map in a file of its own")),
        (None, None) => Err(Fault::of_whole("the file describes no map").help(KEYS)),
    }
}

const KEYS: &str = "a ROS map gives image, resolution, origin, negate, occupied_thresh and free_thresh";

fn missing(key: &str, root: &Node) -> Fault {
    let message = format!("the map has no `{key}`");
    let is_near = |written: &&Node| written.as_text().is_some_and(|text| closest(text, &[key]).is_some());
    match root.entries().map(|(written, _)| written).find(is_near) {
        Some(written) => Fault::new(message, written.span).help(format!("did you mean `{key}`?")),
        None => Fault::of_whole(message).help(KEYS),
    }
}

fn number(node: &Node) -> Parsed<Rational> {
    node.number(&mut Allowance::default())
}

fn threshold(node: &Node) -> Parsed<Rational> {
    let value = number(node)?;
    if value.sign() == Sign::Negative || value > 1.into() {
        return Err(Fault::new("a threshold lies between 0 and 1", node.span).help("write 65% as 0.65"));
    }
    Ok(value)
}

fn flag(node: &Node) -> Parsed<bool> {
    let text = node.text()?;
    match &*text.to_lowercase() {
        "0" | "0.0" | "false" | "no" | "n" | "off" => Ok(false),
        "1" | "1.0" | "true" | "yes" | "y" | "on" => Ok(true),
        _ => Err(Fault::new(format!("expected 0 or 1, found {}", quoted(text)), node.span)),
    }
}

fn mode(node: &Node) -> Parsed<Mode> {
    let text = node.text()?;
    match &*text.to_lowercase() {
        "trinary" => Ok(Mode::Trinary),
        "scale" => Ok(Mode::Scale),
        "raw" => Ok(Mode::Raw),
        _ => Err(Fault::new(format!("unknown mode {}", quoted(text)), node.span).help(suggestion(
            text,
            "modes",
            &["trinary", "scale", "raw"],
        ))),
    }
}
