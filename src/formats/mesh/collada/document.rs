//! The XML of a COLLADA file: its elements, its references and its numbers.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::formats::mesh::number::read_number;
use crate::formats::xml::{Element, place, place_of, tag};
use crate::geometry::Coordinate;
use crate::input::{Allowance, Fault, Parsed, quoted};

pub(super) fn children<'a>(element: Element<'a>, name: &'static str) -> impl Iterator<Item = Element<'a>> {
    element.children().filter(move |&child| tag(child) == name)
}

pub(super) fn child<'a>(element: Element<'a>, name: &'static str) -> Parsed<Element<'a>> {
    (children(element, name).next())
        .ok_or_else(|| Fault::new(format!("{} has no `{name}`", quoted(tag(element))), place(element)))
}

/// An attribute that is a count or an offset, if it is given.
pub(super) fn count(element: Element, name: &str) -> Parsed<Option<usize>> {
    let read = |value: &str| {
        let fault =
            |_| Fault::new(format!("`{name}` is {}, which is no count", quoted(value)), place(element));
        value.trim().parse::<u32>().map(|count| count as usize).map_err(fault)
    };
    element.attribute(name).map(read).transpose()
}

pub(super) fn words<'a>(element: Element<'a>) -> impl Iterator<Item = &'a str> {
    element
        .children()
        .filter(Node::is_text)
        .filter_map(|text| text.text())
        .flat_map(str::split_ascii_whitespace)
}

/// The first numbers of an element, up to `most`.
pub(super) fn numbers(element: Element, most: usize, allowance: &mut Allowance) -> Parsed<Vec<Coordinate>> {
    words(element).take(most).map(|word| read_number(word, place_of(word, element), allowance)).collect()
}

/// Elements by their kind and `id`. An `id` that two of one kind share has no element.
pub(super) struct Ids<'a>(FxHashMap<(&'a str, &'a str), Option<Element<'a>>>);

impl<'a> Ids<'a> {
    pub fn of(elements: impl Iterator<Item = Element<'a>>) -> Self {
        let mut ids = FxHashMap::default();
        for (element, id) in elements.filter_map(|element| Some((element, element.attribute("id")?))) {
            ids.entry((tag(element), id)).and_modify(|found| *found = None).or_insert(Some(element));
        }
        Self(ids)
    }

    /// The element of this kind that an attribute refers to.
    pub fn follow(&self, from: Element<'a>, attribute: &str, kind: &'a str) -> Parsed<Element<'a>> {
        let fault = |message: String| Fault::new(message, place(from));
        let url = from.attribute(attribute).ok_or_else(|| fault(format!("`{attribute}` is missing")))?;
        let id = url.trim().strip_prefix('#').unwrap_or(url);
        match self.0.get(&(kind, id)) {
            Some(Some(element)) => Ok(*element),
            Some(None) => Err(fault(format!("more than one `{kind}` has the id {}", quoted(id)))),
            None if id.contains('#') => Err(fault(format!("{} is in another file", quoted(url)))
                .help("export the whole model as one file")),
            None => Err(fault(format!("no `{kind}` has the id {}", quoted(id)))),
        }
    }
}
