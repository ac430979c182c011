//! The shapes that a URDF gives for display. They are read only when a picture needs them.

use rustc_hash::FxHashMap;

use super::element::children;
use super::geometry::read_shape;
use super::meshes::Meshes;
use crate::formats::mesh::MeshFiles;
use crate::formats::xml::{Element, read_xml};
use crate::input::limits::URDF_SHAPES;
use crate::scene::{Description, Shape, Urdf};

impl Urdf {
    /// For each link, parents first, its `visual` shapes. It has none unless all of them can be read.
    pub(crate) fn visuals(&self) -> &[Vec<Shape>] {
        self.0.visuals.get_or_init(|| {
            let mut visuals =
                read_xml(&self.0.text, |robot| Ok(read_visuals(robot, &self.0))).unwrap_or_default();
            self.0.links.iter().map(|link| visuals.remove(&link.name).unwrap_or_default()).collect()
        })
    }
}

fn read_visuals(robot: Element, urdf: &Description) -> FxHashMap<String, Vec<Shape>> {
    let (mut files, mut count) = (MeshFiles::default(), 0);
    let mut meshes = Meshes::new(&mut files, urdf.folder.clone(), urdf.meshes.iter().cloned().collect());
    let read = |link: Element| {
        let shapes = children(link, "visual").map(|visual| {
            count += 1;
            (count <= URDF_SHAPES).then(|| read_shape(visual, &mut meshes).ok())?
        });
        Some((link.attribute("name")?.to_owned(), shapes.collect::<Option<_>>()?))
    };
    children(robot, "link").filter_map(read).collect()
}
