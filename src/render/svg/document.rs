//! Drawings as the body of an SVG file, and the definitions that it shares.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::animation::{animated, shown, tumbling};
use super::jointed::frames;
use super::markup::{Model, number, pair};
use crate::render::camera::Camera;
use crate::render::drawing::{Drawing, Figure, Mark};
use crate::render::stage::{Cast, Motion, Pose};

/// Shorter markup is repeated, not referred to.
const WORTH_SHARING: usize = 400;

#[derive(Default)]
pub(super) struct Document {
    pub definitions: String,
    pub body: String,
    numbers: FxHashMap<String, usize>,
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
        let model = Model::new(&mark.figure);
        let Some(poses) = &mark.poses else {
            let markup = model.markup(camera, None);
            let is_shared = markup.len() > WORTH_SHARING;
            return if is_shared {
                format!("<use xlink:href=\"#f{}\"/>\n", self.reference(markup))
            } else {
                markup
            };
        };
        let mut unturned = None;
        let copy = |pose: &Pose| {
            let id = match pose.attitude {
                None => *unturned.get_or_insert_with(|| self.reference(model.markup(camera, None))),
                attitude => self.reference(model.markup(camera, attitude)),
            };
            let (shift, turn) = (pair(camera.offset(&pose.shift)), number(-pose.degrees, 1));
            format!("<use xlink:href=\"#f{id}\" transform=\"translate({shift})rotate({turn})\"/>\n")
        };
        poses.iter().map(copy).collect()
    }

    fn mover(&mut self, marks: &[Mark], motion: &Motion, mover: usize, camera: &Camera) -> String {
        let mut markup = animated("translate", motion, mover, |pose| pair(camera.offset(&pose.shift)));
        markup += &animated("rotate", motion, mover, |pose| number(-pose.degrees, 2).to_string());
        if motion.keys[0].poses[mover].attitude.is_some() {
            let models: Vec<Model> = marks.iter().map(|mark| Model::new(&mark.figure)).collect();
            markup += &tumbling(motion, mover, |turn| {
                models.iter().map(|model| model.markup(camera, Some(turn))).collect()
            });
        } else {
            markup.extend(marks.iter().map(|mark| self.mark(mark, camera)));
        }
        markup + "</g></g>\n"
    }

    pub fn draw(&mut self, drawing: &Drawing, camera: &Camera) {
        let is_label = |mark: &&Mark| matches!(mark.figure, Figure::Label { .. });
        let (labels, marks): (Vec<&Mark>, Vec<&Mark>) = drawing.marks.iter().partition(is_label);
        let mut markup = format!("<g transform=\"translate({})\">\n", pair(camera.centre));
        let mut veils = String::new();
        for mark in marks {
            let own = self.mark(mark, camera);
            let Some(motion) = drawing.motion.as_ref().filter(|_| !mark.veils.is_empty()) else {
                markup += &own;
                continue;
            };
            // One copy lies under the movers and one over them, and they take turns.
            for (is_over, layer) in [(false, &mut markup), (true, &mut veils)] {
                let stretches = mark.veils.iter().enumerate();
                let changes =
                    stretches.map(|(k, &veils)| (k as f64 / mark.veils.len() as f64, veils == is_over));
                *layer += &shown(&own, motion, &changes.collect::<Vec<_>>());
            }
        }
        match (&drawing.motion, &drawing.stage.cast) {
            (Some(motion), Cast::Bodies(_, Some(_))) => markup += &frames(&drawing.movers, motion, camera),
            (Some(motion), _) => {
                let movers = drawing.movers.iter().enumerate();
                markup.extend(movers.map(|(mover, marks)| self.mover(marks, motion, mover, camera)));
            }
            (None, _) => {}
        }
        markup += &veils;
        markup.extend(labels.into_iter().map(|mark| self.mark(mark, camera)));
        self.body += &(markup + "</g>\n");
    }
}
