//! File formats. Every reader of scenes goes through the builder.

mod import;
mod json;
mod mesh;
mod paths;
mod ron;
mod smt;
mod urdf;
mod xml;

pub use import::{ImportOptions, import};
pub use paths::{PathOptions, PathRecord};
pub use smt::{SmtResponse, SmtScript};
