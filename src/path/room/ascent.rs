//! Moving one point across a path, to where it has more room.
//!
//! Room is the least of many smooth distances, and is greatest on a ridge where several are equal. So each step
//! maximises the least of their tangent planes, less a penalty on its length: a proximal bundle method.

use super::gauge::{Gauge, dot};
use crate::contact::NearPlace;
use crate::cspace::solid::{Frame, Vec3};
use crate::verify::Floats;

const MAX_STEPS: u32 = 32;

/// The tangent planes that are taken from one point.
const MOST_PLANES: usize = 12;

/// A plane whose slope is this near to that of a lower one adds nothing.
const ALIKE: f64 = 1.0 / 64.0;

const MAX_EXCHANGES: u32 = 400;

/// One distance, to first order in a step whose coordinates are lengths.
#[derive(Clone)]
struct Plane {
    height: f64,
    slope: Floats,
}

impl Plane {
    fn at(&self, step: &[f64]) -> f64 {
        self.height + dot(&self.slope, step)
    }
}

pub(super) struct Ascent<'a> {
    pub gauge: &'a dyn Gauge,
    /// The path's direction, as a unit step. No step has a part along it.
    pub along: Floats,
    /// The room at which to stop.
    pub target: f64,
    /// The least gain that is worth a step.
    pub least_gain: f64,
    /// How far the point may move.
    pub reach: f64,
    /// The longest step that a slope of 1 is worth.
    pub longest_stride: f64,
}

/// Where an ascent ended.
pub(super) struct Summit {
    pub point: Floats,
    pub room: f64,
    /// False if it ran out of reach or of steps.
    pub is_final: bool,
}

impl Ascent<'_> {
    pub fn climb_from(&self, start: &[f64]) -> Summit {
        let (gauge, mut point) = (self.gauge, Floats::from_slice(start));
        let (mut room, mut planes) = self.survey(&point);
        // The length of a step up a slope of 1.
        let (mut stride, mut longest_stride) = (4.0 * self.target, self.longest_stride);
        for _ in 0..MAX_STEPS {
            let mut step = self.best_step(&point, &planes, stride);
            let gain = planes.iter().map(|plane| plane.at(&step)).fold(self.target, f64::min) - room;
            if gain < self.least_gain {
                if stride >= longest_stride || room + self.least_gain >= self.target {
                    return Summit { point, room, is_final: true };
                }
                stride = (8.0 * stride).min(longest_stride);
                continue;
            }
            let left = self.reach - gauge.distance(start, &point);
            if left < self.reach / 8.0 {
                break;
            }
            let share = (left / dot(&step, &step).sqrt()).min(1.0);
            step.iter_mut().for_each(|length| *length *= share);
            let trial = self.moved(&point, &step);
            let (trial_room, trial_planes) = self.survey(&trial);
            if trial_room > room + share * gain / 8.0 && gauge.keeps(&point, &trial, room / 2.0) {
                point = trial;
                room = trial_room;
                planes = trial_planes;
                continue;
            }
            // What spoilt this step bounds the next, but says nothing against staying.
            planes.extend(
                trial_planes.into_iter().map(|plane| Plane {
                    height: (plane.height - dot(&plane.slope, &step)).max(room),
                    ..plane
                }),
            );
            stride *= share / 2.0;
            longest_stride = stride;
        }
        Summit { point, room, is_final: false }
    }

    fn moved(&self, point: &[f64], step: &[f64]) -> Floats {
        let moved = self.gauge.scales().iter().zip(point.iter().zip(step));
        let mut moved: Floats = moved
            .map(|(scale, (x, length))| (x + length / scale.weight).max(scale.range[0]).min(scale.range[1]))
            .collect();
        self.gauge.normalize(&mut moved);
        moved
    }

    /// The room at a point, up to the target, and the lowest tangent planes there.
    fn survey(&self, point: &[f64]) -> (f64, Vec<Plane>) {
        let mut places = self.gauge.near_places(point, self.target);
        places.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let Some(room) = places.first().map(|place| place.distance) else { return (self.target, Vec::new()) };
        let (rates, mut planes) = (Rates::new(self.gauge, point), Vec::<Plane>::new());
        for place in &places {
            let mut slope = rates.slope(place);
            let along = dot(&slope, &self.along);
            slope.iter_mut().zip(&self.along).for_each(|(rate, unit)| *rate -= along * unit);
            if planes.iter().all(|plane| squared_distance(&plane.slope, &slope) > ALIKE * ALIKE) {
                planes.push(Plane { height: place.distance, slope });
            }
            if planes.len() == MOST_PLANES {
                break;
            }
        }
        (room, planes)
    }

    /// The best step, in which a joint that presses against its limit takes no part.
    fn best_step(&self, point: &[f64], planes: &[Plane], stride: f64) -> Floats {
        let mut planes = planes.to_vec();
        planes.push(Plane { height: self.target, slope: Floats::from_elem(0.0, point.len()) });
        loop {
            let step = proximal_step(&planes, stride, self.least_gain / 4.0);
            let presses = |&axis: &usize| {
                let [low, high] = self.gauge.scales()[axis].range;
                (step[axis] < 0.0 && point[axis] <= low) || (step[axis] > 0.0 && point[axis] >= high)
            };
            let Some(axis) = (0..point.len()).find(presses) else { return step };
            planes.iter_mut().for_each(|plane| plane.slope[axis] = 0.0);
        }
    }
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The step that maximises the lowest plane less `|step|² / (2 stride)`. By duality it is `stride` times a mean of
/// the slopes, with weight only on the planes that end lowest. Weight is passed from high to low until that holds.
fn proximal_step(planes: &[Plane], stride: f64, tolerance: f64) -> Floats {
    let last = planes.len() - 1;
    let mut step: Floats = planes[last].slope.iter().map(|rate| stride * rate).collect();
    let mut weights = vec![0.0; planes.len()];
    weights[last] = 1.0;
    for _ in 0..MAX_EXCHANGES {
        let (mut low, mut high) = ((last, f64::INFINITY), (last, f64::NEG_INFINITY));
        for (number, plane) in planes.iter().enumerate() {
            let height = plane.at(&step);
            if height < low.1 {
                low = (number, height);
            }
            if height > high.1 && weights[number] > 0.0 {
                high = (number, height);
            }
        }
        if high.1 - low.1 <= tolerance {
            break;
        }
        let (to, from) = (&planes[low.0].slope, &planes[high.0].slope);
        let passed = ((high.1 - low.1) / (stride * squared_distance(to, from))).min(weights[high.0]);
        weights[low.0] += passed;
        weights[high.0] -= passed;
        step.iter_mut()
            .zip(to.iter().zip(from))
            .for_each(|(x, (to, from))| *x += stride * passed * (to - from));
    }
    step
}

/// How the bodies move with each coordinate, by finite differences.
struct Rates {
    frames: Vec<Frame>,
    /// For each coordinate, the frames after a step of `length` along it.
    nudged: Vec<Vec<Frame>>,
    length: f64,
}

impl Rates {
    fn new(gauge: &dyn Gauge, point: &[f64]) -> Self {
        let length = gauge.size() / f64::from(1 << 22);
        let nudged = |axis: usize| {
            let mut point = Floats::from_slice(point);
            point[axis] += length / gauge.scales()[axis].weight;
            gauge.frames(&point)
        };
        Self { frames: gauge.frames(point), nudged: (0..point.len()).map(nudged).collect(), length }
    }

    /// The gradient of the distance at a place.
    fn slope(&self, place: &NearPlace) -> Floats {
        let shift = |body: usize, nudged: &[Frame]| {
            let own = self.frames[body].unturned(&(place.point - self.frames[body].origin));
            nudged[body].place(&own) - place.point
        };
        let rate = |nudged: &Vec<Frame>| {
            let other = place.other.map_or_else(Vec3::zeros, |other| shift(other, nudged));
            place.normal.dot(&(shift(place.body, nudged) - other)) / self.length
        };
        self.nudged.iter().map(rate).collect()
    }
}

#[test]
fn a_long_step_ends_where_opposite_planes_meet() {
    // 1 + x and 4 - 2 x are both 2 at x = 1, and a short stride ends at x = stride, on the first.
    let planes = [(1.0, 1.0), (4.0, -2.0), (9.0, 0.0)]
        .map(|(height, rate)| Plane { height, slope: Floats::from_slice(&[rate]) });
    for (stride, expected) in [(100.0, 1.0), (0.25, 0.25)] {
        assert!((proximal_step(&planes, stride, 1e-12)[0] - expected).abs() < 1e-9);
    }
}
