//! What a file gives.

use crate::input::{Warning, printable};
use crate::scene::Scene;
use crate::scene::builder::{Point, ShapeSpec};

/// The result of [`Importer::load`](crate::Importer::load).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The scene, which has no queries.
    pub scene: Scene,
    /// What may have been misunderstood. A program should show these to its user.
    pub warnings: Vec<Warning>,
    /// Sentences on how the file was understood.
    pub notes: Vec<String>,
}

impl Import {
    /// The scene as text, with the notes as comments.
    pub fn to_ron(&self) -> String {
        let mut text: String = self.notes.iter().map(|note| format!("// {}\n", printable(note))).collect();
        text += self.scene.to_ron().trim_end().strip_suffix(')').unwrap_or_default();
        let coordinates = self.scene.coordinates().join(", ");
        text += "    // Add queries here, or give `plan` one with --from and --to.\n";
        text + &format!(
            "    // queries: [(name: \"first\", start: ({coordinates}), goal: ({coordinates}))],\n)\n"
        )
    }
}

/// The parts of a scene that one file holds.
pub(super) struct Surroundings {
    pub bounds: Option<(Point, Point)>,
    pub obstacles: Vec<ShapeSpec>,
    pub notes: Vec<String>,
}
