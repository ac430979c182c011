//! XML with no DTD, and so with no entity that could name a file or expand.

use roxmltree::{Document, Error, Node, ParsingOptions};

use crate::input::limits::{XML_ATTRIBUTES, XML_NAMESPACES, XML_NODES};
use crate::input::{Fault, Parsed, Span};

pub(super) type Element<'a> = Node<'a, 'a>;

/// Each costs another pass of the parser.
const UNDECLARED_PREFIXES: usize = 16;

/// Parses the text, and reads its root element.
///
/// Two slips that ROS allows are allowed: blank lines before the declaration, and a prefix such as
/// `sensor:` that is never declared. The namespace of such a prefix is the prefix itself.
pub(super) fn read_xml<T>(text: &str, read: impl FnOnce(Element) -> Parsed<T>) -> Parsed<T> {
    check_counts(text)?;
    let start = text.len() - text.trim_start().len();
    let text = &text[start..];
    let (mut mended, mut place, mut prefixes) = (String::new(), 0, 0);
    loop {
        let current = if prefixes == 0 { text } else { &mended };
        let options =
            ParsingOptions { allow_dtd: false, nodes_limit: XML_NODES, ..ParsingOptions::default() };
        let result = match Document::parse_with_options(current, options) {
            Ok(document) => read(document.root_element()),
            Err(Error::UnknownNamespace(prefix, _)) if prefixes < UNDECLARED_PREFIXES => {
                place = end_of_root_name(text);
                mended = format!("{} xmlns:{prefix}='{prefix}'{}", &current[..place], &current[place..]);
                prefixes += 1;
                continue;
            }
            Err(error) => Err(syntax_fault(&error, current)),
        };
        let added = current.len() - text.len();
        let original = |offset: usize| offset.saturating_sub(added).max(offset.min(place));
        return result.map_err(|fault| fault.moved(|offset| start + original(offset)));
    }
}

/// The parser's work grows as the square of these counts.
fn check_counts(text: &str) -> Parsed<()> {
    if let Some((_, word)) = text.match_indices("xmlns").nth(XML_NAMESPACES) {
        let message = format!("the file passes the limit of {XML_NAMESPACES} declarations of namespaces");
        return Err(Fault::new(message, Span::of(word, text)));
    }
    // No attribute holds a `<`.
    let is_crowded = |tag: &&str| {
        tag.len() > 4 * XML_ATTRIBUTES
            && !tag.starts_with(['!', '?'])
            && tag.matches('=').count() > XML_ATTRIBUTES
    };
    text.split('<').find(is_crowded).map_or(Ok(()), |tag| {
        let start = Span::of(tag, text).start;
        let message = format!("this element passes the limit of {XML_ATTRIBUTES} attributes");
        Err(Fault::new(message, Span::new(start, start)))
    })
}

/// For a text that is well formed up to there.
fn end_of_root_name(text: &str) -> usize {
    let mut rest = text;
    while let Some(end) = [("<!--", "-->"), ("<?", "?>")]
        .into_iter()
        .find_map(|(open, close)| rest.trim_start().strip_prefix(open)?.split_once(close))
    {
        rest = end.1;
    }
    let rest = rest.trim_start();
    text.len() - rest.len() + rest.find([' ', '\t', '\n', '/', '>']).unwrap_or(0)
}

fn syntax_fault(error: &Error, text: &str) -> Fault {
    let at = |offset: usize| Span::new(offset, offset);
    match error {
        Error::DtdDetected => Fault::new("a DTD is not supported", at(text.find("<!DOCTYPE").unwrap_or(0)))
            .help("remove `<!DOCTYPE ...>`, and write out any entity that it defines"),
        Error::NodesLimitReached => {
            Fault::new(format!("the file passes the limit of {XML_NODES} XML nodes"), at(0))
        }
        Error::NoRootNode => {
            Fault::new("the file holds no XML element", at(0)).help("export or copy it again")
        }
        Error::UnexpectedEndOfStream | Error::UnclosedRootNode => {
            Fault::new("the file ends inside an element", at(text.trim_end().len()))
                .help("it may be cut short: export or copy it again")
        }
        _ => {
            let place = error.pos();
            let line: usize = text.split_inclusive('\n').take(place.row as usize - 1).map(str::len).sum();
            let column: usize = text[line..].chars().take(place.col as usize - 1).map(char::len_utf8).sum();
            let reason: String =
                error.to_string().replace(&format!(" at {place}"), "").chars().take(120).collect();
            Fault::new(format!("this is not valid XML: {reason}"), at(line + column))
        }
    }
}

/// The name of an element, without any prefix.
pub(super) fn tag<'a>(element: Element<'a>) -> &'a str {
    element.tag_name().name()
}

/// The place of an element's name.
pub(super) fn place(element: Element) -> Span {
    let start = element.range().start;
    let written = &element.document().input_text()[element.range()];
    Span::new(start, start + written.find([' ', '\t', '\n', '/', '>']).unwrap_or(0))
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
