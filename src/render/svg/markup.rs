//! The SVG elements for marks and their motion.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::render::camera::{Camera, Pixel};
use crate::render::colour::Colour;
use crate::render::drawing::{Drawing, Figure, Mark, Mesh, Pen};
use crate::render::point::Point;
use crate::render::stage::{Motion, Pose};
use crate::render::xml::escaped;

/// One showing of the motion, and the share of it spent resting at each end.
const SECONDS: f64 = 8.0;
const REST: f64 = 0.08;

/// Shorter markup is repeated, not referred to.
const WORTH_SHARING: usize = 400;

#[derive(Default)]
pub(super) struct Document {
    pub definitions: String,
    pub body: String,
    numbers: FxHashMap<String, usize>,
}

/// To a number of decimal places, with no trailing zeros.
fn number(value: f64, places: i32) -> f64 {
    let scale = 10_f64.powi(places);
    if value.is_nan() { 0.0 } else { (value.clamp(-1e7, 1e7) * scale).round() / scale + 0.0 }
}

fn pair(pixel: Pixel) -> String {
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

/// The figure, with the picture's origin at (0, 0).
fn figure(figure: &Figure, camera: &Camera) -> String {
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
        Figure::Label { text: content, at, offset, colour } => {
            let at = camera.offset(at) + Pixel::new(offset[0], offset[1] + 4.5);
            let style = r#"font-size="13" text-anchor="middle""#;
            let halo = format!("{style} {}", stroke(Colour::PAPER.faded(0.85).pen(3.5)));
            text(content, at, Colour::PAPER, &halo) + &text(content, at, *colour, style)
        }
    }
}

/// The faces from back to front, lit from over the viewer's left shoulder.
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
        let light = (normal * normal.z.signum()).dot(&Point::new(-0.35, 0.6, 0.72)).max(0.0);
        let shade = colour.over(Colour::INK, 0.5 + 0.5 * light);
        // Opaque faces overlap a little, or the background would show between them.
        let seam = if colour.alpha == 1.0 { format!(" stroke=\"{shade}\"") } else { String::new() };
        let corners = face.iter().map(|&corner| &mesh.vertices[corner]);
        let _ = write!(markup, "<path fill=\"{shade}\"{seam} d=\"{}\"/>", data(corners, camera, "Z"));
    }
    markup + "</g>\n"
}

impl Document {
    /// A reference to some markup, which is defined once however often it is used.
    fn reference(&mut self, markup: String) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(markup).or_insert_with_key(|markup| {
            let _ = writeln!(self.definitions, "<g id=\"f{next}\">{}</g>", markup.trim_end());
            next
        })
    }

    fn mark(&mut self, mark: &Mark, camera: &Camera) -> String {
        let markup = figure(&mark.figure, camera);
        let Some(poses) = &mark.poses else {
            let is_shared = markup.len() > WORTH_SHARING;
            return if is_shared {
                format!("<use xlink:href=\"#f{}\"/>\n", self.reference(markup))
            } else {
                markup
            };
        };
        let id = self.reference(markup);
        let copy = |pose: &Pose| {
            let (shift, turn) = (pair(camera.offset(&pose.shift)), number(-pose.degrees, 1));
            format!("<use xlink:href=\"#f{id}\" transform=\"translate({shift})rotate({turn})\"/>\n")
        };
        poses.iter().map(copy).collect()
    }

    pub fn draw(&mut self, drawing: &Drawing, camera: &Camera) {
        let is_label = |mark: &&Mark| matches!(mark.figure, Figure::Label { .. });
        let (labels, marks): (Vec<&Mark>, Vec<&Mark>) = drawing.marks.iter().partition(is_label);
        let mut markup = format!("<g transform=\"translate({})\">\n", pair(camera.centre));
        markup.extend(marks.into_iter().map(|mark| self.mark(mark, camera)));
        if let Some(motion) = &drawing.motion {
            for (mover, marks) in drawing.movers.iter().enumerate() {
                markup += &animated("translate", motion, mover, |pose| pair(camera.offset(&pose.shift)));
                markup += &animated("rotate", motion, mover, |pose| number(-pose.degrees, 2).to_string());
                markup.extend(marks.iter().map(|mark| self.mark(mark, camera)));
                markup += "</g></g>\n";
            }
        }
        markup.extend(labels.into_iter().map(|mark| self.mark(mark, camera)));
        self.body += &(markup + "</g>\n");
    }
}

/// Opens a group whose transform of one kind follows a mover. A renderer that does not animate shows
/// the motion's highlight.
fn animated(kind: &str, motion: &Motion, mover: usize, value: impl Fn(&Pose) -> String) -> String {
    let mut steps = vec![(0.0, value(&motion.keys[0].poses[mover]))];
    for key in &motion.keys {
        let time = REST + key.share * (1.0 - 2.0 * REST);
        if key.has_jumped {
            steps.push((time, steps[steps.len() - 1].1.clone()));
        }
        steps.push((time, value(&key.poses[mover])));
    }
    steps.push((1.0, steps[steps.len() - 1].1.clone()));
    let group = format!("<g transform=\"{kind}({})\">", value(&motion.at(motion.highlight)[mover]));
    if steps.iter().all(|(_, value)| *value == steps[0].1) {
        return group;
    }
    let (times, values): (Vec<String>, Vec<String>) =
        steps.into_iter().map(|(time, value)| (number(time, 4).to_string(), value)).unzip();
    let (times, values) = (times.join(";"), values.join(";"));
    format!(
        "{group}<animateTransform attributeName=\"transform\" type=\"{kind}\" dur=\"{SECONDS}s\" \
         repeatCount=\"indefinite\" keyTimes=\"{times}\" values=\"{values}\"/>\n"
    )
}
