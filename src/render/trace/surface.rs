//! The surface of a set in space, as a net over a lattice (Gibson's surface nets).

use super::sampling::edge_between;
use crate::render::drawing::Mesh;
use crate::render::frame::Block;
use crate::render::point::Point;

/// The surface between where a test holds and where it fails, with about `resolution` faces along
/// the picture's longest side. It is open where it leaves the block.
pub fn surface(block: &Block, resolution: usize, mut holds: impl FnMut(&Point) -> bool) -> Mesh {
    let steps =
        [0, 1, 2].map(|k| ((block.size()[k] / 2.0 * resolution as f64) as usize).clamp(8, resolution));
    // A layer of repeated sites on every side carries the net right up to the block's faces.
    let counts = steps.map(|steps| steps + 3);
    let strides = [1, counts[0], counts[0] * counts[1]];
    let site = |index: usize| [0, 1, 2].map(|k| index / strides[k] % counts[k]);
    let position = |index: usize| {
        let site = site(index);
        let shares = Point::from_fn(|k, _| site[k].saturating_sub(1).min(steps[k]) as f64 / steps[k] as f64);
        block.min + block.size().component_mul(&shares)
    };
    let is_in: Vec<bool> = (0..strides[2] * counts[2]).map(|index| holds(&position(index))).collect();

    // Each crossed edge gives a face, whose corners are in the four cubes around it. A cube's vertex
    // is the mean of its crossings.
    let (mut mesh, mut vertex_of, mut weights) = (Mesh::default(), vec![None; is_in.len()], Vec::new());
    for (index, axis) in (0..is_in.len()).flat_map(|index| (0..3).map(move |axis| (index, axis))) {
        let (site, next) = (site(index), index + strides[axis]);
        if (0..3).any(|k| site[k] == 0 || site[k] + 1 == counts[k]) || is_in[index] == is_in[next] {
            continue;
        }
        let [inner, outer] = if is_in[index] { [index, next] } else { [next, index] };
        let crossing = edge_between(position(inner), position(outer), &mut holds);
        let [u, v] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
        let mut face = [index, index - u, index - u - v, index - v].map(|cube| {
            let vertex = *vertex_of[cube].get_or_insert_with(|| {
                mesh.vertices.push(Point::zeros());
                weights.push(0.0);
                weights.len() - 1
            });
            mesh.vertices[vertex] += crossing;
            weights[vertex] += 1.0;
            vertex
        });
        if !is_in[index] {
            face.reverse();
        }
        mesh.faces.push(face.to_vec());
    }
    mesh.vertices.iter_mut().zip(weights).for_each(|(sum, weight)| *sum /= weight);
    mesh
}
