//! Measuring the room that a robot of any kind has.

use crate::contact::NearPlace;
use crate::cspace::Configuration;
use crate::cspace::solid::Frame;
use crate::number::Rational;
use crate::path::motion::Path;
use crate::path::round::places_for;
use crate::verify::Floats;

/// No scene that floats handle is this wide.
const FARTHEST: f64 = 1e40;

/// One coordinate of a gauge's points.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    /// How far bodies typically travel for one unit of it. Positive.
    pub weight: f64,
    pub range: [f64; 2],
}

impl Scale {
    pub fn unlimited(weight: f64) -> Self {
        Self { weight, range: [f64::NEG_INFINITY, f64::INFINITY] }
    }
}

/// A scene in floats. A configuration is a *point* in coordinates of the gauge's choice, and its *room* is the
/// least distance between things that may not touch. The scene's clearance does not count.
pub(crate) trait Gauge {
    fn scales(&self) -> &[Scale];

    /// A typical length of the robot. Positive.
    fn size(&self) -> f64;

    fn point(&self, configuration: &[Rational]) -> Floats;

    /// A configuration of short decimals, at which bodies are within about `error` of where a point has them.
    fn configuration(&self, point: &[f64], error: f64) -> Configuration;

    /// Makes any coordinates a point, by giving quaternions unit length.
    fn normalize(&self, _point: &mut [f64]) {}

    /// Where each body is.
    fn frames(&self, point: &[f64]) -> Vec<Frame>;

    /// Places with less room than `within`, the one with least among them, at a point that is free.
    fn places_within(&self, point: &[f64], within: f64) -> Vec<NearPlace>;

    /// Whether the straight motion from a free point is quickly shown to have more than this much room.
    fn keeps(&self, from: &[f64], to: &[f64], room: f64) -> bool;

    /// The path through some waypoints, with its length. It is yet to be verified.
    fn path(&self, waypoints: Vec<Configuration>) -> Path;

    /// As [`Self::places_within`], but places with far more room than the least may be left out.
    fn near_places(&self, point: &[f64], within: f64) -> Vec<NearPlace> {
        let mut radius = self.size() / 4.0;
        loop {
            let places = self.places_within(point, radius.min(within));
            if radius >= within.min(FARTHEST) || places.iter().any(|place| 1.5 * place.distance < radius) {
                return places;
            }
            radius *= 2.0;
        }
    }

    /// The room at a free point, or `most` if that is less.
    fn room(&self, point: &[f64], most: f64) -> f64 {
        self.near_places(point, most).iter().map(|place| place.distance).fold(most, f64::min)
    }

    /// The step between two points, with each coordinate as a length.
    fn step(&self, from: &[f64], to: &[f64]) -> Floats {
        self.scales().iter().zip(from.iter().zip(to)).map(|(scale, (a, b))| scale.weight * (b - a)).collect()
    }

    fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        let step = self.step(from, to);
        dot(&step, &step).sqrt()
    }

    fn between(&self, from: &[f64], to: &[f64], share: f64) -> Floats {
        let mut point: Floats = from.iter().zip(to).map(|(a, b)| a + share * (b - a)).collect();
        self.normalize(&mut point);
        point
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A short decimal within half of `unit` of `origin + offset`.
pub(crate) fn decimal_near(origin: &Rational, offset: f64, unit: f64) -> Rational {
    (origin + Rational::from_finite(offset)).round_to_places(places_for(unit))
}
