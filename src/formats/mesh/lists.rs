//! The vertices and triangles read so far, held to the limits.

use crate::geometry::{Coordinate, triangulate};
use crate::input::limits::{MESH_TRIANGLES, MESH_VERTICES};
use crate::input::{Allowance, Fault, Parsed, Span};

#[derive(Default)]
pub(super) struct Lists {
    pub vertices: Vec<[Coordinate; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

pub(super) fn too_many_triangles(span: Span) -> Fault {
    Fault::new(format!("this passes the limit of {MESH_TRIANGLES} triangles"), span)
        .help("simplify the mesh, or use the one that was made for collisions")
}

pub(super) fn too_many_vertices(span: Span) -> Fault {
    Fault::new(format!("this passes the limit of {MESH_VERTICES} vertices"), span)
        .help("simplify the mesh, or use the one that was made for collisions")
}

impl Lists {
    /// Adds the vertex at `span`, and gives its index.
    pub fn add_vertex(&mut self, vertex: [Coordinate; 3], span: Span) -> Parsed<u32> {
        if self.vertices.len() == MESH_VERTICES {
            return Err(too_many_vertices(span));
        }
        self.vertices.push(vertex);
        Ok(self.vertices.len() as u32 - 1)
    }

    /// Checks that so many more triangles, at `span`, stay within the limit.
    pub fn check_room(&self, triangles: usize, span: Span) -> Parsed<()> {
        if self.triangles.len() + triangles > MESH_TRIANGLES { Err(too_many_triangles(span)) } else { Ok(()) }
    }

    /// Adds the face at `span`, given the vertices of its outline and then of its holes.
    pub fn add_face(&mut self, rings: &[&[u32]], span: Span, allowance: &mut Allowance) -> Parsed<()> {
        if rings.is_empty() || rings.iter().any(|ring| ring.len() < 3) {
            return Err(Fault::new("this face has fewer than 3 corners", span));
        }
        self.check_room(rings.iter().map(|ring| ring.len()).sum::<usize>() - 2, span)?;
        if let [&[a, b, c]] = *rings {
            self.triangles.push([a, b, c]);
            return Ok(());
        }
        let triangles = triangulate(&self.vertices, rings, allowance).ok_or_else(|| {
            Fault::new("the edges of this face cross, so it has no clear inside", span)
                .help("export the mesh as triangles")
        })?;
        self.triangles.extend(triangles);
        self.check_room(0, span)
    }
}
