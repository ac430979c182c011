//! Scenes as tidy RON. The `ron` crate writes one line, which is then broken into many.

mod layout;
mod schema;
mod values;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;

use crate::scene::Scene;

impl Scene {
    /// The scene as text that reads back to an equal scene.
    pub fn to_ron(&self) -> String {
        // Validation has limited the nesting.
        let options = ron::Options::default()
            .without_recursion_limit()
            .with_default_extension(Extensions::IMPLICIT_SOME);
        let line = options
            .to_string_pretty(&schema::File::of(self), PrettyConfig::new().depth_limit(0))
            .expect("the schema's names are identifiers, and its raw values are decimals");
        layout::broken_into_lines(line.trim_end()) + "\n"
    }
}
