//! Doubts about input that was read all the same.

use std::fmt;

use super::error::InputError;
use super::fault::Fault;

/// Input that was read, but perhaps not as its author meant: what was assumed, where, and how to
/// settle it. It displays as `file:line:column: message`.
#[derive(Clone, Debug)]
pub struct Warning(InputError);

impl Warning {
    /// The name of the file.
    pub fn source_name(&self) -> &str {
        self.0.source_name()
    }

    /// The line and the column, in characters from 1, unless it is about the whole file.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.position()
    }

    /// What was assumed, without the place.
    pub fn message(&self) -> &str {
        self.0.message()
    }

    /// How to settle it.
    pub fn help(&self) -> Option<&str> {
        self.0.help()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Fault {
    /// The warning for this doubt about the text that was read.
    pub fn warning_in(self, name: &str, text: &str) -> Warning {
        Warning(self.in_source(name, text))
    }
}
