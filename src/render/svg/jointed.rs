//! A robot of many links in motion, as whole frames that are shown in turn.
//!
//! Its links pass before and behind each other, so each frame sorts all of their faces together.

use super::animation::shown;
use super::depth::DepthTree;
use super::markup::{Model, pair, solid};
use crate::render::camera::Camera;
use crate::render::drawing::{Figure, Mark};
use crate::render::point::Chain;
use crate::render::stage::{Motion, Pose};

/// There are as many frames as fit in so many bytes, within these limits.
const BYTES_OF_FRAMES: usize = 1_000_000;
const FRAMES: [usize; 2] = [40, 160];

pub(super) fn frames(movers: &[Vec<Mark>], motion: &Motion, camera: &Camera) -> String {
    let frame = |share: f64| frame(movers, &motion.at(share), camera);
    let steps = (BYTES_OF_FRAMES / frame(0.5).len().max(1)).clamp(FRAMES[0], FRAMES[1]);
    let numbered = |step: usize| {
        let share = |offset: f64| ((step as f64 + offset) / steps as f64).max(0.0);
        let mut changes = vec![(0.0, step == 0), (share(-0.5), true)];
        changes.extend((step < steps).then(|| (share(0.5), false)));
        shown(&frame(share(0.0)), motion, &changes)
    };
    (0..=steps).map(numbered).collect()
}

fn frame(movers: &[Vec<Mark>], poses: &[Pose], camera: &Camera) -> String {
    let (mut solids, mut fills, mut pen, mut thin) = (Vec::new(), Vec::new(), None, String::new());
    for (mark, pose) in
        movers.iter().zip(poses).flat_map(|(marks, pose)| marks.iter().map(move |mark| (mark, pose)))
    {
        let Figure::Solid { mesh, creases, fill, edge } = &mark.figure else {
            let markup = Model::new(&mark.figure).markup(camera, pose.attitude);
            thin += &format!("<g transform=\"translate({})\">{markup}</g>", pair(camera.offset(&pose.shift)));
            continue;
        };
        let posed = |chain: &Chain| chain.iter().map(|point| pose.apply(point)).collect::<Chain>();
        let mut mesh = mesh.clone();
        mesh.vertices = posed(&mesh.vertices);
        solids.push((mesh, creases.iter().map(posed).collect::<Vec<_>>()));
        fills.push(*fill);
        pen.get_or_insert(*edge);
    }
    let tree = DepthTree::new(solids.iter().map(|(mesh, creases)| (mesh, &creases[..])), &camera.eye());
    pen.map(|pen| solid(&tree, &fills, pen, camera)).unwrap_or_default() + &thin
}
