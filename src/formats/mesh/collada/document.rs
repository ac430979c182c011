//! The XML of a COLLADA file: its elements, its references, its numbers and their places.

use roxmltree::{Error, Node, ParsingOptions};
use rustc_hash::FxHashMap;

use crate::formats::mesh::number::read_number;
use crate::geometry::Coordinate;
use crate::input::limits::{XML_NAMESPACES, XML_NODES};
use crate::input::{Allowance, Fault, Parsed, Span, quoted};

pub(super) type Element<'a> = Node<'a, 'a>;

/// Parses XML that has no DTD, and so no entity that could name a file or expand.
pub(super) fn parse(text: &str) -> Parsed<roxmltree::Document<'_>> {
    if let Some((_, word)) = text.match_indices("xmlns").nth(XML_NAMESPACES) {
        let message = format!("the file passes the limit of {XML_NAMESPACES} declarations of namespaces");
        return Err(Fault::new(message, Span::of(word, text)));
    }
    let options = ParsingOptions { allow_dtd: false, nodes_limit: XML_NODES, ..ParsingOptions::default() };
    roxmltree::Document::parse_with_options(text, options).map_err(|error| {
        let at = |offset: usize| Span::new(offset, offset);
        match error {
            Error::DtdDetected => {
                Fault::new("a DTD is not supported", at(text.find("<!DOCTYPE").unwrap_or(0)))
                    .help("remove `<!DOCTYPE ...>`; COLLADA needs none")
            }
            Error::NodesLimitReached => {
                Fault::new(format!("the file passes the limit of {XML_NODES} XML nodes"), at(0))
            }
            Error::UnexpectedEndOfStream | Error::UnclosedRootNode => {
                Fault::new("the file ends inside an element", at(text.trim_end().len()))
                    .help("it may be cut short: export or copy it again")
            }
            _ => {
                let place = error.pos();
                let line: usize = text.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
                let column: usize =
                    text[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum();
                let reason: String =
                    error.to_string().replace(&format!(" at {place}"), "").chars().take(120).collect();
                Fault::new(format!("this is not valid XML: {reason}"), at(line + column))
            }
        }
    })
}

pub(super) fn tag<'a>(element: Element<'a>) -> &'a str {
    element.tag_name().name()
}

pub(super) fn children<'a>(element: Element<'a>, name: &'static str) -> impl Iterator<Item = Element<'a>> {
    element.children().filter(move |&child| tag(child) == name)
}

/// The place of an element's name.
pub(super) fn place(element: Element) -> Span {
    let start = element.range().start;
    Span::new(start, start + 1 + tag(element).len())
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

/// The place of a word in an element, or of the element if the parser had to copy its text.
pub(super) fn place_of(word: &str, element: Element) -> Span {
    let text = element.document().input_text();
    if text.as_bytes().as_ptr_range().contains(&word.as_ptr()) {
        Span::of(word, text)
    } else {
        place(element)
    }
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
