//! File formats. Every reader of scenes goes through the builder.

mod document;
mod import;
mod mesh;
mod paths;
mod ron;
mod smt;
mod urdf;
mod xml;

pub use import::{Import, ImportOptions, Importer, import};
pub use paths::{PathFile, PathOptions, PathRecord};
pub use smt::{SmtResponse, SmtScript};
