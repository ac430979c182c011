//! What every reader shares: decoding, limits, and errors that point into the text.

mod decode;
mod error;
mod excerpt;
mod fault;
pub(crate) mod limits;
mod source;
mod warning;
mod wording;

pub(crate) use decode::{check_size, decode, normalize, read_file, read_file_within, read_regular_file};
pub use error::InputError;
pub(crate) use fault::{Fault, Parsed, Span};
pub(crate) use limits::Allowance;
pub(crate) use source::Source;
pub use warning::Warning;
pub use wording::printable;
pub(crate) use wording::{closest, counted, listed, quoted, suggestion};

#[cfg(test)]
pub(crate) mod tests;
