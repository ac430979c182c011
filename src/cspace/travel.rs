//! The distance that bodies travel. It guides choices and decides nothing.

use crate::kinematics::{Dual, Interpolated, Joint, MovingJoints, Pose};
use crate::number::Interval;

/// The most that a body turns between two samples of its speed.
const DEGREES_PER_SAMPLE: f64 = 12.0;
const MOST_SAMPLES: f64 = 256.0;

/// The centre and the radius of gyration of the rectangle around a planar body.
#[derive(Clone, Copy)]
pub(crate) struct Inertia {
    center: [f64; 2],
    gyration: f64,
}

impl Inertia {
    /// A point is given a small radius, from the size of the scene, so that every turn has a cost.
    pub fn of_rectangle([x, y]: [Interval; 2], scene_size: f64) -> Self {
        let gyration = ((x.width() * x.width() + y.width() * y.width()) / 12.0).sqrt();
        Self {
            center: [x.center(), y.center()],
            gyration: if gyration > 0.0 { gyration } else { scene_size / 1024.0 },
        }
    }
}

/// Each body's chain of joints, and its inertia.
pub(crate) struct Travel(pub Vec<(Vec<Joint>, Inertia)>);

impl Travel {
    /// The sum over the bodies of how far their points travel, in root mean square, when every
    /// coordinate changes linearly. For a body that only slides this is the Euclidean distance.
    pub fn between(&self, from: &[f64], to: &[f64]) -> f64 {
        self.0.iter().map(|(chain, inertia)| body_travel(chain, inertia, from, to)).sum()
    }

    /// The travel for one degree on one of `count` axes, from the configuration that is all zeros.
    pub fn per_degree(&self, axis: usize, count: usize) -> f64 {
        let turned: Vec<f64> = (0..count).map(|other| f64::from(other == axis)).collect();
        let travel = self.between(&vec![0.0; count], &turned);
        if travel.is_normal() { travel } else { 1.0 }
    }
}

fn body_travel(chain: &[Joint], inertia: &Inertia, from: &[f64], to: &[f64]) -> f64 {
    let change = |axis: usize| to[axis] - from[axis];
    let turns = || chain.iter().filter(|joint| joint.turns()).flat_map(Joint::axes).map(change);
    let degrees: f64 = turns().map(f64::abs).sum();
    let spin: f64 = turns().map(f64::to_radians).sum();
    // The root mean square speed of the body's points.
    let speed = |time: f64| {
        let center = [inertia.center[0], inertia.center[1], 0.0].map(Dual::constant);
        let [x, y, _] = Pose::of_chain(chain, &MovingJoints(Interpolated { from, to, time })).apply(&center);
        [x.rate, y.rate, spin * inertia.gyration].iter().map(|part| part * part).sum::<f64>().sqrt()
    };
    match &chain[0] {
        Joint::Slide(axes) if degrees == 0.0 => {
            axes.clone().map(|axis| change(axis) * change(axis)).sum::<f64>().sqrt()
        }
        Joint::Slide(_) if inertia.center == [0.0; 2] => speed(0.0),
        _ => {
            let samples = (degrees / DEGREES_PER_SAMPLE).ceil().clamp(1.0, MOST_SAMPLES);
            (0..samples as u32).map(|k| speed((f64::from(k) + 0.5) / samples)).sum::<f64>() / samples
        }
    }
}
