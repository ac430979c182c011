//! Checking meshes.

use super::checker::{Checked, Checker};
use super::placed::check_length;
use crate::geometry::{Coordinate, Mesh, TooTangled};
use crate::input::Allowance;
use crate::number::Sign;
use crate::scene::error::SceneError;
use crate::scene::error::Step::{Field, Index};
use crate::scene::spec::{MeshSource, Number, Point, ShapeForm, ShapeSpec};

/// Validates a mesh with no scene. Parts are counted from the mesh.
pub(crate) fn check_lone_mesh(shape: ShapeSpec, allowance: &mut Allowance) -> Checked<Mesh> {
    let checker = &mut Checker::new(allowance);
    match shape.0 {
        ShapeForm::Mesh { source, scale } => check_mesh(checker, source, scale),
        _ => Err(checker.error("this is not a mesh")),
    }
}

pub(super) fn check_mesh(checker: &mut Checker, source: MeshSource, scale: Number) -> Checked<Mesh> {
    checker.settle(3)?;
    let scale = checker.number(Field("scale"), scale)?;
    if scale.sign() != Sign::Positive {
        return Err(SceneError::new("`scale` is not positive", checker.part(&[Field("scale")]))
            .with_help("it multiplies each coordinate: 0.001 turns millimetres into metres"));
    }
    let mesh = match source {
        MeshSource::Made(mesh) => mesh,
        MeshSource::Lists { vertices, triangles } => check_lists(checker, vertices, triangles)?,
    };
    let mesh = mesh.scaled(&scale);
    check_length(checker, mesh.scale().bits().max(mesh.placement().bits()), mesh.vertex_count())?;
    Ok(mesh)
}

fn check_lists(checker: &mut Checker, vertices: Vec<Point>, triangles: Vec<[u32; 3]>) -> Checked<Mesh> {
    let vertex = |checker: &mut Checker, point| {
        let mut coordinates = checker.point(point)?.into_iter().map(Coordinate::from);
        Ok([(); 3].map(|()| coordinates.next().expect("the scene is 3D")))
    };
    let vertices =
        checker.within(Field("vertices"), |checker| checker.list(vertices, (1, "point"), vertex))?;
    let count = vertices.len();
    let triangle = |checker: &mut Checker, corners: [u32; 3]| {
        let Some(corner) = corners.iter().position(|&index| index as usize >= count) else {
            return Ok(corners);
        };
        Err(SceneError::new("there is no vertex with this index", checker.part(&[Index(corner)]))
            .with_help(format!("the vertices are counted from 0 to {}", count - 1)))
    };
    let triangles =
        checker.within(Field("triangles"), |checker| checker.list(triangles, (1, "triangle"), triangle))?;
    Mesh::new(vertices, triangles)
        .map_err(|TooTangled| checker.error(TooTangled::MESSAGE).with_help(TooTangled::HELP))
}
