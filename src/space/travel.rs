//! The distance that bodies travel. It guides choices and decides nothing.

use super::body::Step;
use super::extent::Extent;
use super::model::Space;
use super::mover::Mover;
use crate::geometry::Piece;
use crate::number::{Enclosure, Interval};

/// The most that a body turns between two samples of its speed.
const DEGREES_PER_SAMPLE: f64 = 12.0;
const MOST_SAMPLES: f64 = 256.0;

/// The centre and the radius of gyration of the rectangle around a planar body.
pub(super) struct Inertia {
    center: [f64; 2],
    gyration: f64,
}

impl Inertia {
    /// A point is given a little girth, from the `size` of the scene, so that no spin is free.
    pub fn new(pieces: &[Piece], size: f64) -> Self {
        let planar = pieces.iter().filter(|piece| piece.vertices[0].len() == 2);
        let boxes = planar.map(|piece| Extent::new(piece, &[])).map(|e| [e.along(0), e.along(1)]);
        let [x, y] = boxes.reduce(|a, b| [a[0].hull(&b[0]), a[1].hull(&b[1])]).unwrap_or([Interval::ZERO; 2]);
        let gyration = ((x.width() * x.width() + y.width() * y.width()) / 12.0).sqrt();
        Self {
            center: [x.center(), y.center()],
            gyration: if gyration > 0.0 { gyration } else { size / 1024.0 },
        }
    }
}

impl Space {
    /// The sum over the bodies of how far their points travel, in root mean square, when every
    /// coordinate changes linearly. For a body that only slides this is the Euclidean distance.
    pub fn travel(&self, from: &[f64], to: &[f64]) -> f64 {
        self.movers.iter().map(|mover| mover.travel(from, to)).sum()
    }
}

impl Mover {
    fn travel(&self, from: &[f64], to: &[f64]) -> f64 {
        let change = |axis: usize| to[axis] - from[axis];
        let turned = |step: &Step| if let Step::Turn(axis) = *step { change(axis).abs() } else { 0.0 };
        let degrees: f64 = self.steps.iter().map(turned).sum();
        match self.steps[0] {
            Step::Slide { first, count } if degrees == 0.0 => {
                (first..first + count).map(|axis| change(axis) * change(axis)).sum::<f64>().sqrt()
            }
            Step::Slide { .. } if self.inertia.center == [0.0; 2] => self.speed(from, to, 0.0),
            _ => {
                let samples = (degrees / DEGREES_PER_SAMPLE).ceil().clamp(1.0, MOST_SAMPLES);
                let speeds =
                    (0..samples as u32).map(|k| self.speed(from, to, (f64::from(k) + 0.5) / samples));
                speeds.sum::<f64>() / samples
            }
        }
    }

    /// The root mean square speed of a planar body's points, at a time from 0 to 1.
    fn speed(&self, from: &[f64], to: &[f64], time: f64) -> f64 {
        // The velocity of a point at `arm` in a frame at this angle, relative to the frame's origin.
        let swing = |arm: [f64; 2], degrees: f64, spin: f64| {
            if spin == 0.0 || arm == [0.0; 2] {
                return [0.0; 2];
            }
            // These are the same on every platform, unlike `f64::sin_cos`.
            let (cos, sin) = Interval::point(degrees % 360.0).cos_sin();
            let (cos, sin) = (cos.center(), sin.center());
            [-spin * (sin * arm[0] + cos * arm[1]), spin * (cos * arm[0] - sin * arm[1])]
        };
        let (mut velocity, mut degrees, mut spin) = ([0.0; 2], 0.0, 0.0);
        for step in &self.steps {
            let added = match *step {
                Step::Slide { first, .. } => [to[first] - from[first], to[first + 1] - from[first + 1]],
                Step::Shift(ref by) => swing([by[0].to_f64(), by[1].to_f64()], degrees, spin),
                Step::Turn(axis) => {
                    degrees += from[axis] + time * (to[axis] - from[axis]);
                    spin += (to[axis] - from[axis]).to_radians();
                    continue;
                }
            };
            velocity = [velocity[0] + added[0], velocity[1] + added[1]];
        }
        let added = swing(self.inertia.center, degrees, spin);
        let parts = [velocity[0] + added[0], velocity[1] + added[1], spin * self.inertia.gyration];
        parts.iter().map(|part| part * part).sum::<f64>().sqrt()
    }
}
