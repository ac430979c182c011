//! Text inside XML.

use crate::input::printable;

/// The text, made safe for an element's content or a quoted attribute.
pub(crate) fn escaped(text: &str) -> String {
    // XML has no escape for control characters, or for these two.
    quick_xml::escape::escape(printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")).into_owned()
}
