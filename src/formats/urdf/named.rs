//! Links and joints by their names.

use rustc_hash::FxHashMap;

use super::element::{attribute, children};
use crate::formats::xml::{Element, place};
use crate::input::limits::URDF_LINKS;
use crate::input::{Fault, Parsed, quoted, suggestion};

/// The links, or the joints, of a URDF in the file's order. Their names are distinct.
pub(super) struct Named<'a> {
    kind: &'static str,
    pub elements: Vec<Element<'a>>,
    pub names: Vec<&'a str>,
    indices: FxHashMap<&'a str, usize>,
}

impl<'a> Named<'a> {
    pub fn new(robot: Element<'a>, kind: &'static str) -> Parsed<Self> {
        let elements: Vec<Element> = children(robot, kind).collect();
        if let Some(&extra) = elements.get(URDF_LINKS) {
            return Err(Fault::new(format!("this passes the limit of {URDF_LINKS} {kind}s"), place(extra))
                .help("merge links that are fixed to each other"));
        }
        let (mut names, mut indices) = (Vec::new(), FxHashMap::default());
        for (index, &element) in elements.iter().enumerate() {
            let (name, span) = attribute(element, "name")?;
            if let Some(first) = indices.insert(name, index) {
                return Err(Fault::new(format!("two {kind}s are named {}", quoted(name)), span)
                    .also(place(elements[first]), "the first is here")
                    .help(format!("give each {kind} its own name")));
            }
            names.push(name);
        }
        Ok(Self { kind, elements, names, indices })
    }

    /// The index of the one that an element names, as `<parent link="...">` does.
    pub fn named_by(&self, element: Element) -> Parsed<usize> {
        let (name, span) = attribute(element, self.kind)?;
        self.indices.get(name).copied().ok_or_else(|| {
            Fault::new(format!("no {} is named {}", self.kind, quoted(name)), span).help(suggestion(
                name,
                &format!("{}s", self.kind),
                &self.names,
            ))
        })
    }
}
