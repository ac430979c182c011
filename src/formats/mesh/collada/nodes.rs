//! Walking the nodes of a COLLADA scene, and placing each instance of a geometry.

use std::collections::hash_map::Entry;

use roxmltree::NodeId;
use rustc_hash::FxHashMap;

use super::document::{Ids, children};
use super::geometry::read_geometry;
use super::transform::Transform;
use crate::formats::mesh::lists::Lists;
use crate::formats::mesh::number::read_number;
use crate::formats::xml::{Element, place, place_of, read_xml, tag};
use crate::input::limits::{DEPTH, too_deep};
use crate::input::{Allowance, Fault, Parsed, quoted};
use crate::number::{Rational, Sign};

/// The steps of expansion that a transform of short numbers costs.
const TRANSFORM_STEPS: u64 = 10;
/// The length, in words, up to which a transform's numbers cost a vertex no steps.
const SHORT: u64 = 8;

/// The triangles, and the length of their unit in metres if the file states it.
pub(in crate::formats::mesh) fn read(text: &str) -> Parsed<(Lists, Option<Rational>)> {
    read_xml(text, read_document)
}

fn read_document(root: Element) -> Parsed<(Lists, Option<Rational>)> {
    if tag(root) != "COLLADA" {
        return Err(Fault::new(format!("expected `COLLADA`, found {}", quoted(tag(root))), place(root)));
    }
    let mut walk = Walk {
        ids: Ids::of(root.descendants()),
        geometries: FxHashMap::default(),
        lists: Lists::default(),
        allowance: Allowance::default(),
    };
    let unit = read_unit(root, &mut walk.allowance)?;
    match shown_scene(root, &walk.ids)? {
        Some(scene) => walk.visit(scene, &Ok(Transform::identity()), 0)?,
        None => {
            for geometry in children(root, "library_geometries").flat_map(|all| children(all, "geometry")) {
                walk.add(geometry, geometry, &Transform::identity())?;
            }
        }
    }
    Ok((walk.lists, unit))
}

fn read_unit(root: Element, allowance: &mut Allowance) -> Parsed<Option<Rational>> {
    let mut units = children(root, "asset").flat_map(|asset| children(asset, "unit"));
    let Some((unit, metres)) = units.find_map(|unit| Some((unit, unit.attribute("meter")?))) else {
        return Ok(None);
    };
    let span = place_of(metres, unit);
    let metres = read_number(metres, span, allowance)?.exact();
    if metres.sign() == Sign::Positive {
        Ok(Some(metres))
    } else {
        Err(Fault::new("the unit is not positive", span))
    }
}

/// The scene that the file says to show, or else its only one.
fn shown_scene<'a>(root: Element<'a>, ids: &Ids<'a>) -> Parsed<Option<Element<'a>>> {
    if let Some(instance) =
        children(root, "scene").flat_map(|scene| children(scene, "instance_visual_scene")).next()
    {
        return ids.follow(instance, "url", "visual_scene").map(Some);
    }
    let mut scenes = children(root, "library_visual_scenes").flat_map(|all| children(all, "visual_scene"));
    match (scenes.next(), scenes.next()) {
        (_, Some(second)) => {
            Err(Fault::new("the file does not say which of its scenes to use", place(second))
                .help("name one in `<scene><instance_visual_scene url=\"#...\"/></scene>`"))
        }
        (only, None) => Ok(only),
    }
}

/// The map from a node to the scene, or an element of it that is not supported. That is no error
/// until geometry needs it, since cameras and lights have such elements.
type Frame<'a> = Result<Transform, Element<'a>>;

struct Walk<'a> {
    ids: Ids<'a>,
    /// Each is read once, however many instances it has.
    geometries: FxHashMap<NodeId, Lists>,
    lists: Lists,
    allowance: Allowance,
}

impl<'a> Walk<'a> {
    /// Instances of instances can multiply without end, so all work on them is paid for.
    fn spend(&mut self, steps: u64, element: Element) -> Parsed<()> {
        (self.allowance.spend(steps, place(element)))
            .map_err(|fault| fault.help("export it with its instances and transforms applied"))
    }

    fn visit(&mut self, node: Element<'a>, outer: &Frame<'a>, depth: usize) -> Parsed<()> {
        if depth > DEPTH {
            return Err(too_deep(place(node)).help("a node may be an instance of itself"));
        }
        let frame = self.frame(node, outer)?;
        for element in node.children() {
            let lookup = element.attributes().map(|attribute| 1 + attribute.value().len() as u64 / 256);
            self.spend(1 + lookup.sum::<u64>(), node)?;
            let unsupported = |element: Element| {
                Fault::new(format!("{} is not supported", quoted(tag(element))), place(element))
                    .help("export it with its modifiers and transforms applied")
            };
            match tag(element) {
                "node" => self.visit(element, &frame, depth + 1)?,
                "instance_node" => self.visit(self.ids.follow(element, "url", "node")?, &frame, depth + 1)?,
                "instance_geometry" => {
                    let transform = frame.as_ref().map_err(|&element| unsupported(element))?;
                    self.add(self.ids.follow(element, "url", "geometry")?, element, transform)?;
                }
                "instance_controller" => return Err(unsupported(element)),
                _ => {}
            }
        }
        Ok(())
    }

    fn frame(&mut self, node: Element<'a>, outer: &Frame<'a>) -> Parsed<Frame<'a>> {
        let Ok(mut transform) = outer.clone() else { return Ok(outer.clone()) };
        for element in node.children() {
            match tag(element) {
                "matrix" | "translate" | "scale" | "rotate" => {
                    transform = transform.after(&Transform::read(element, &mut self.allowance)?);
                    let (words, length) = (transform.bits() / 64, element.range().len() as u64);
                    self.spend(TRANSFORM_STEPS + length / 32 + words * words / SHORT, element)?;
                }
                "lookat" | "skew" => return Ok(Err(element)),
                _ => {}
            }
        }
        Ok(Ok(transform))
    }

    fn add(&mut self, geometry: Element, instance: Element, transform: &Transform) -> Parsed<()> {
        let span = place(instance);
        let own = match self.geometries.entry(geometry.id()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(read_geometry(geometry, &mut self.allowance)?),
        };
        self.lists.check_room(own.triangles.len(), span)?;
        let steps = (transform.bits() / 64).saturating_sub(SHORT) * own.vertices.len() as u64;
        self.allowance
            .spend(steps, span)
            .map_err(|fault| fault.help("export it with its transforms applied"))?;
        let (first, is_identity) = (self.lists.vertices.len() as u32, transform.is_identity());
        for vertex in &own.vertices {
            self.lists
                .add_vertex(if is_identity { vertex.clone() } else { transform.apply(vertex) }, span)?;
        }
        self.lists.triangles.extend(own.triangles.iter().map(|corners| corners.map(|index| first + index)));
        Ok(())
    }
}
