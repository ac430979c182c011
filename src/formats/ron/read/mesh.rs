//! Reading meshes in a scene.

use num_traits::{One, ToPrimitive};

use super::values::{LIST, Reader};
use crate::formats::ron::syntax::Node;
use crate::input::{Fault, Parsed};
use crate::number::Rational;
use crate::scene::builder::{self, ShapeSpec};

const TRIANGLE: &str = "three indices of vertices, such as `(0, 1, 2)`";

pub(super) fn read_mesh(reader: &mut Reader, node: &Node) -> Parsed<ShapeSpec> {
    let fields = node.structure("Mesh", &["file", "vertices", "triangles", "scale"])?;
    let scale = fields.optional("scale").map_or(Ok(1.into()), |scale| reader.number(scale))?;
    match (fields.optional("file"), fields.optional("vertices").or(fields.optional("triangles"))) {
        (Some(file), None) => return Ok(builder::scaled_mesh(reader.files.mesh(file)?, scale)),
        (None, Some(_)) => {}
        _ => {
            return Err(Fault::new("`Mesh` needs either `file`, or `vertices` and `triangles`", node.head())
                .help("write `Mesh(file: \"part.stl\")`, or `Mesh(vertices: [...], triangles: [(0, 1, 2), ...])`"));
        }
    }
    let vertices = reader.points(fields.required("vertices")?)?;
    Ok(builder::mesh_with_scale(vertices, read_triangles(reader, fields.required("triangles")?)?, scale))
}

fn read_triangles(reader: &mut Reader, list: &Node) -> Parsed<Vec<[u32; 3]>> {
    // Validation reports an index that is out of range.
    let index = |number: &Rational| {
        number.denominator().is_one().then(|| number.numerator().to_u32().unwrap_or(u32::MAX))
    };
    let triangle = |numbers: &[Rational]| match numbers {
        [a, b, c] => Some([index(a)?, index(b)?, index(c)?]),
        _ => None,
    };
    let tuples = list.tuples([LIST, TRIANGLE], &mut reader.allowance)?;
    (tuples.iter().enumerate())
        .map(|(place, numbers)| triangle(numbers).ok_or_else(|| list.items()[place].expected(TRIANGLE)))
        .collect()
}
