//! Errors in JSON, with their places.

use crate::input::{Fault, Span};

/// The fault that `serde_json` found in `text`, which should have been `what`.
pub(super) fn json_fault(error: &serde_json::Error, text: &str, what: &str) -> Fault {
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(text);
    let start = Span::of(line, text).start + error.column().saturating_sub(1).min(line.len());
    Fault::new(format!("this is not {what}: {}", reason(error)), Span::new(start, start + 1))
}

/// An error's message without its place, and without most of any long text that it repeats.
pub(super) fn reason(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason).chars().take(200).collect()
}
