//! Areas and surfaces as triangles, which is all that a graphics card fills.

use crate::render::colour::Colour;
use crate::render::drawing::{Figure, Mesh};
use crate::render::point::{Chain, Point};

/// What a figure fills, as convex faces, and with what colour.
pub(super) fn filling(figure: &Figure) -> Option<(Mesh, Colour)> {
    match figure {
        Figure::Areas { areas, fill, .. } if fill.alpha > 0.0 => {
            let mut mesh = Mesh::default();
            areas.iter().for_each(|rings| add_trapezoids(rings, &mut mesh));
            Some((mesh, *fill))
        }
        // Several faces of a faded solid lie behind each pixel, and here they all show.
        Figure::Solid { mesh, fill, .. } if fill.alpha < 1.0 => {
            Some((mesh.clone(), fill.faded(fill.alpha / 4.0)))
        }
        Figure::Surface(mesh, colour) | Figure::Solid { mesh, fill: colour, .. } if colour.alpha > 0.0 => {
            Some((mesh.clone(), *colour))
        }
        _ => None,
    }
}

/// Cuts a level area into slabs at the heights of its corners. In each slab, the edges bound it in pairs.
fn add_trapezoids(rings: &[Chain], mesh: &mut Mesh) {
    let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let mut edges: Vec<[Point; 2]> = edges.map(|(&a, &b)| if a.y < b.y { [a, b] } else { [b, a] }).collect();
    edges.retain(|[low, high]| low.y < high.y);
    edges.sort_by(|a, b| b[0].y.total_cmp(&a[0].y));
    let mut levels: Vec<f64> = edges.iter().flatten().map(|corner| corner.y).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let at = |[low, high]: &[Point; 2], y: f64| low.lerp(high, (y - low.y) / (high.y - low.y));
    let mut crossed: Vec<[Point; 2]> = Vec::new();
    for slab in levels.windows(2) {
        let (bottom, middle, top) = (slab[0], slab[0].midpoint(slab[1]), slab[1]);
        crossed.retain(|[_, high]| high.y > bottom);
        crossed.extend(std::iter::from_fn(|| edges.pop_if(|[low, _]| low.y <= bottom)));
        crossed.sort_by(|a, b| at(a, middle).x.total_cmp(&at(b, middle).x));
        for [left, right] in crossed.as_chunks().0 {
            mesh.add_face([at(left, bottom), at(right, bottom), at(right, top), at(left, top)]);
        }
    }
}
