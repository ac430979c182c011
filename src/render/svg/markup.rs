//! The SVG elements for figures.

use std::cell::OnceCell;
use std::fmt::Write;

use nalgebra::UnitQuaternion;

use super::cover::Cover;
use super::depth::DepthTree;
use crate::render::camera::{Camera, Pixel};
use crate::render::colour::Colour;
use crate::render::drawing::{Figure, Mesh, Pen};
use crate::render::point::Point;
use crate::render::xml::escaped;

/// The way to the light, which is over the viewer's left shoulder.
const LIGHT: Point = Point::new(-0.35, 0.6, 0.72);

/// To a number of decimal places, with no trailing zeros.
pub(super) fn number(value: f64, places: i32) -> f64 {
    let scale = 10_f64.powi(places);
    if value.is_nan() { 0.0 } else { (value.clamp(-1e7, 1e7) * scale).round() / scale + 0.0 }
}

pub(super) fn pair(pixel: Pixel) -> String {
    format!("{} {}", number(pixel.x, 1), number(pixel.y, 1))
}

pub(super) fn text(content: &str, at: Pixel, colour: Colour, style: &str) -> String {
    let (x, y) = (number(at.x, 1), number(at.y, 1));
    format!("<text x=\"{x}\" y=\"{y}\" fill=\"{colour}\" {style}>{}</text>\n", escaped(content))
}

fn paint(property: &str, colour: Colour) -> String {
    match colour.alpha {
        0.0 => format!(r#"{property}="none""#),
        1.0 => format!(r#"{property}="{colour}""#),
        alpha => format!(r#"{property}="{colour}" {property}-opacity="{alpha}""#),
    }
}

fn stroke(pen: Pen) -> String {
    format!(r#"{} stroke-width="{}""#, paint("stroke", pen.colour), pen.width)
}

/// The path data for a chain, and then `ending`.
fn data<'a>(chain: impl IntoIterator<Item = &'a Point>, camera: &Camera, ending: &str) -> String {
    let pairs: Vec<String> = chain.into_iter().map(|point| pair(camera.offset(point))).collect();
    format!("M{}{ending}", pairs.join(" "))
}

/// A figure, ready to be written as it is seen from any side.
pub(super) struct Model<'a> {
    figure: &'a Figure,
    /// For a solid, once it has been drawn.
    tree: OnceCell<DepthTree>,
}

impl<'a> Model<'a> {
    pub fn new(figure: &'a Figure) -> Self {
        Self { figure, tree: OnceCell::new() }
    }

    /// With the picture's origin at (0, 0), after a turn about it.
    pub fn markup(&self, camera: &Camera, attitude: Option<UnitQuaternion<f64>>) -> String {
        let turned = attitude.map(|turn| camera.rotation * turn.to_rotation_matrix().matrix());
        figure(self, &Camera { rotation: turned.unwrap_or(camera.rotation), ..*camera })
    }
}

fn figure(Model { figure, tree }: &Model, camera: &Camera) -> String {
    let path = |data: String, pen: Pen| format!("<path fill=\"none\" {} d=\"{data}\"/>\n", stroke(pen));
    match figure {
        Figure::Areas { areas, fill, edge } => {
            let rings =
                |area: &Vec<Vec<Point>>| area.iter().map(|ring| data(ring, camera, "Z")).collect::<String>();
            let paths: String = areas.iter().map(|area| format!("<path d=\"{}\"/>", rings(area))).collect();
            format!("<g {} {}>{paths}</g>\n", paint("fill", *fill), stroke(*edge))
        }
        Figure::Lines(chains, pen) => {
            path(chains.iter().map(|chain| data(chain, camera, "")).collect(), *pen)
        }
        Figure::Dots(points, pen) => {
            path(points.iter().map(|point| data([point], camera, "h.01")).collect(), *pen)
        }
        Figure::Surface(mesh, colour) => faces(mesh, *colour, camera),
        Figure::Solid { mesh, creases, fill, edge } => {
            let tree = tree.get_or_init(|| DepthTree::new([(mesh, &creases[..])], &camera.eye()));
            solid(tree, &[*fill], *edge, camera)
        }
        Figure::Label { text: content, at, offset, colour } => {
            let at = camera.offset(at) + Pixel::new(offset[0], offset[1] + 4.5);
            let style = r#"font-size="13" text-anchor="middle""#;
            let halo = format!("{style} {}", stroke(Colour::PAPER.faded(0.85).pen(3.5)));
            text(content, at, Colour::PAPER, &halo) + &text(content, at, *colour, style)
        }
    }
}

/// The faces from back to front.
fn faces(mesh: &Mesh, colour: Colour, camera: &Camera) -> String {
    let seen: Vec<Point> = mesh.vertices.iter().map(|vertex| camera.rotation * vertex).collect();
    let depth = |face: &[usize]| face.iter().map(|&corner| seen[corner].z).sum::<f64>() / face.len() as f64;
    let mut faces: Vec<&Vec<usize>> = mesh.faces.iter().collect();
    faces.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
    let mut markup = format!("<g fill-opacity=\"{}\" stroke-width=\".5\">", colour.alpha);
    for face in faces {
        let arm = |corner: usize| seen[corner] - seen[face[0]];
        let normal: Point = face.windows(2).map(|edge| arm(edge[0]).cross(&arm(edge[1]))).sum();
        let Some(normal) = normal.try_normalize(1e-12) else { continue };
        let light = (normal * normal.z.signum()).dot(&LIGHT).max(0.0);
        let shade = colour.over(Colour::INK, 0.5 + 0.5 * light);
        // Opaque faces overlap a little, or the background would show between them.
        let seam = if colour.alpha == 1.0 { format!(" stroke=\"{shade}\"") } else { String::new() };
        let corners = face.iter().map(|&corner| &mesh.vertices[corner]);
        let _ = write!(markup, "<path fill=\"{shade}\"{seam} d=\"{}\"/>", data(corners, camera, "Z"));
    }
    markup + "</g>\n"
}

/// What can be seen of some solids, from back to front. If the first one's fill is faded, so is the whole.
pub(super) fn solid(tree: &DepthTree, fills: &[Colour], edge: Pen, camera: &Camera) -> String {
    let facets = tree.nearest_first(&camera.eye()).into_iter();
    let mut facets: Vec<_> = facets
        .map(|facet| (facet, Vec::from_iter(facet.corners.iter().map(|(corner, _)| camera.offset(corner)))))
        .collect();
    let mut cover = Cover::new(facets.iter().flat_map(|(_, ring)| ring.iter().copied()));
    facets.retain(|(_, ring)| cover.lay(ring));
    let mut markup = format!(
        r#"<g opacity="{}" fill="none" {}>"#,
        fills[0].alpha,
        stroke(edge.colour.faded(1.0).pen(edge.width))
    );
    for (facet, ring) in facets.iter().rev() {
        let normal = camera.rotation * facet.normal;
        let shade = fills[facet.solid]
            .over(Colour::INK, 0.62 + 0.38 * (normal * normal.z.signum()).dot(&LIGHT).max(0.0));
        let is_crease = |k: usize| facet.corners[k % ring.len()].1;
        let outline = steps(ring.iter().copied());
        let Some(smooth) = (0..ring.len()).find(|&k| !is_crease(k)) else {
            let _ = write!(markup, r#"<path fill="{shade}" d="{outline}z"/>"#);
            continue;
        };
        // Faces overlap a little, or the background would show between them.
        let _ = write!(markup, r#"<path fill="{shade}" stroke="{shade}" d="{outline}z"/>"#);
        let edges: Vec<usize> = (smooth..smooth + ring.len()).collect();
        let runs = edges.split(|&k| !is_crease(k)).filter(|run| !run.is_empty());
        let lines: String =
            runs.map(|run| steps((run[0]..=run[0] + run.len()).map(|k| ring[k % ring.len()]))).collect();
        if !lines.is_empty() {
            let _ = write!(markup, r#"<path d="{lines}"/>"#);
        }
    }
    markup + "</g>\n"
}

/// Path data as steps from each pixel to the next, which is shorter than their places.
fn steps(pixels: impl Iterator<Item = Pixel>) -> String {
    let pixels: Vec<Pixel> = pixels.map(|pixel| pixel.map(|x| number(x, 1))).collect();
    let steps: Vec<String> = pixels.windows(2).map(|ends| pair(ends[1] - ends[0])).collect();
    format!("M{}l{}", pair(pixels[0]), steps.join(" ")).replace(" -", "-")
}
