//! Where things stand in a picture for a given configuration, and how they move along a path.

use std::sync::Arc;

use nalgebra::UnitQuaternion;

use super::frame::Frame;
use super::point::{Chain, Point, point};
use crate::cspace::ConfigurationSpace;
use crate::kinematics::Linkage;
use crate::number::Rational;
use crate::path::Path;
use crate::scene::{Measure, Scene};

/// Between two keys, angles change by at most this much in all, so that arcs look round.
const DEGREES_PER_KEY: f64 = 3.0;
const MOST_KEYS_PER_STEP: f64 = 720.0;

/// A turn, then a shift.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Pose {
    pub shift: Point,
    /// About the z axis.
    pub degrees: f64,
    /// The whole turn of a body that turns in space, whose `degrees` are zero.
    pub attitude: Option<UnitQuaternion<f64>>,
}

/// The map from configurations to the poses of a picture's movers.
#[derive(Clone)]
pub(super) struct Stage {
    pub scene: Arc<Scene>,
    pub frame: Frame,
    pub cast: Cast,
}

#[derive(Clone)]
pub(super) enum Cast {
    /// Some of the robot's bodies, each by its number and with the point of it that its pose places.
    /// The linkage of a URDF is kept, since it takes longer to make than to pose.
    Bodies(Vec<(usize, Point)>, Option<Arc<Linkage>>),
    /// One marker, at some of the configuration's coordinates.
    Marker(Vec<ShownAxis>),
}

#[derive(Clone, Copy)]
pub(super) struct ShownAxis {
    pub coordinate: usize,
    /// Whether it is an angle that leaves by one side of the frame and comes back by the other.
    pub wraps: bool,
}

/// Poses at rising shares of a path's length, from 0 to 1, to be joined linearly.
pub(super) struct Motion {
    pub keys: Vec<Key>,
    /// The share halfway through the waypoints, which crowd where the way is tight.
    pub highlight: f64,
}

pub(super) struct Key {
    pub share: f64,
    pub poses: Vec<Pose>,
    /// Whether the marker has just crossed a seam, so that no line leads here.
    pub has_jumped: bool,
}

impl Pose {
    pub fn apply(&self, point: &Point) -> Point {
        if let Some(attitude) = self.attitude {
            return attitude * point + self.shift;
        }
        let (sin, cos) = libm::sincos(self.degrees.to_radians());
        Point::new(cos * point.x - sin * point.y, sin * point.x + cos * point.y, point.z) + self.shift
    }

    /// The pose that undoes this one's turn.
    #[cfg(any(test, feature = "viewer"))]
    pub fn turned_back(&self) -> Self {
        Self {
            shift: Point::zeros(),
            degrees: -self.degrees,
            attitude: self.attitude.map(|turn| turn.inverse()),
        }
    }
}

pub(super) fn degrees_between(from: &UnitQuaternion<f64>, to: &UnitQuaternion<f64>) -> f64 {
    let turn = from.inverse() * to;
    2.0 * libm::atan2(turn.imag().norm(), turn.w.abs()).to_degrees()
}

pub(super) fn floats(numbers: &[Rational]) -> Vec<f64> {
    numbers.iter().map(Rational::to_f64).collect()
}

impl Stage {
    pub fn poses(&self, configuration: &[f64]) -> Vec<Pose> {
        match &self.cast {
            Cast::Bodies(anchors, linkage) => {
                let bodies = match linkage {
                    Some(linkage) => linkage.link_poses(configuration),
                    None => self.scene.poses(configuration),
                };
                let tumbles = linkage.is_some() || self.scene.turns_in_space();
                let pose = |(body, anchor): &(usize, Point)| {
                    let (body, heading) = (bodies[*body], bodies[*body].rotation * Point::x());
                    let shift = self.frame.place(&(body.translation.vector + body.rotation * anchor));
                    match tumbles {
                        true => Pose { shift, degrees: 0.0, attitude: Some(body.rotation) },
                        false => Pose {
                            shift,
                            degrees: libm::atan2(heading.y, heading.x).to_degrees(),
                            attitude: None,
                        },
                    }
                };
                anchors.iter().map(pose).collect()
            }
            Cast::Marker(axes) => {
                let shown = axes.iter().zip(self.frame.world.min.iter()).map(|(axis, low)| {
                    let value = configuration[axis.coordinate];
                    let is_beyond = axis.wraps && !(*low..=low + 360.0).contains(&value);
                    if is_beyond { low + (value - low).rem_euclid(360.0) } else { value }
                });
                vec![Pose { shift: self.frame.place(&point(shown)), ..Pose::default() }]
            }
        }
    }

    /// Whether the short way between two places of the marker leads across a seam.
    pub fn is_seam_between(&self, from: &Point, to: &Point) -> bool {
        let Cast::Marker(axes) = &self.cast else { return false };
        let half = self.frame.scaled(&Point::repeat(180.0));
        axes.iter().enumerate().any(|(k, axis)| axis.wraps && (to[k] - from[k]).abs() > half[k])
    }

    pub fn motion(&self, path: &Path, space: &ConfigurationSpace) -> Motion {
        self.keyed(path, |_, from, to| {
            let angles = from.iter().zip(to).zip(space.axes()).filter(|(_, axis)| axis.is_angle());
            (angles.map(|((from, to), _)| (to - from).abs()).sum(), space.travel(from, to))
        })
    }

    /// As [`Self::motion`], for a scene of solids.
    pub fn motion_in_space(&self, path: &Path) -> Motion {
        let measures = self.scene.robot().named_coordinates(self.scene.dimension());
        self.keyed(path, |number, from, to| {
            let bodies = self.scene.poses(from).into_iter().zip(self.scene.poses(to));
            let of_bodies = bodies.map(|(from, to)| degrees_between(&from.rotation, &to.rotation));
            // A joint may turn by more than half a turn, which the poses at the two ends do not show.
            let joints = (0..from.len())
                .filter(|&k| matches!(measures[k].1, Measure::EndlessRadians | Measure::LimitedRadians));
            let of_joints: f64 = joints.map(|k| (to[k] - from[k]).abs().to_degrees()).sum();
            let turn =
                if self.scene.has_urdf() { of_bodies.fold(of_joints, f64::max) } else { of_bodies.sum() };
            (turn, path.distances()[number + 1] - path.distances()[number])
        })
    }

    /// `measure` gives the degrees turned and the length, from the waypoint with some number to the next.
    fn keyed(&self, path: &Path, measure: impl Fn(usize, &[f64], &[f64]) -> (f64, f64)) -> Motion {
        let waypoints: Vec<Vec<f64>> = path.waypoints().iter().map(|waypoint| floats(waypoint)).collect();
        let mut keys = vec![Key { share: 0.0, poses: self.poses(&waypoints[0]), has_jumped: false }];
        let mut arrivals = vec![0];
        for (number, pair) in waypoints.windows(2).enumerate() {
            let changes = || pair[0].iter().zip(&pair[1]).map(|(from, to)| to - from);
            let (turn, length) = measure(number, &pair[0], &pair[1]);
            let steps = ((turn / DEGREES_PER_KEY).ceil().min(MOST_KEYS_PER_STEP) as u32).max(1);
            let length = length / f64::from(steps);
            for step in 1..=steps {
                let part = f64::from(step) / f64::from(steps);
                let between = pair[0].iter().zip(changes()).map(|(from, change)| from + part * change);
                let (mut poses, last) = (self.poses(&between.collect::<Vec<_>>()), &keys[keys.len() - 1]);
                for (pose, before) in poses.iter_mut().zip(&last.poses) {
                    pose.degrees -= 360.0 * ((pose.degrees - before.degrees) / 360.0).round();
                    if let Some((turn, _)) =
                        pose.attitude.zip(before.attitude).filter(|(a, b)| a.dot(b) < 0.0)
                    {
                        pose.attitude = Some(UnitQuaternion::new_unchecked(-*turn));
                    }
                }
                let has_jumped = self.is_seam_between(&last.poses[0].shift, &poses[0].shift);
                keys.push(Key { share: last.share + length, poses, has_jumped });
            }
            arrivals.push(keys.len() - 1);
        }
        let (total, last) = (keys[keys.len() - 1].share, keys.len() - 1);
        for (number, key) in keys.iter_mut().enumerate() {
            key.share = if total.is_normal() { key.share / total } else { number as f64 / last as f64 };
        }
        let [before, after] =
            [arrivals.len() - 1, arrivals.len()].map(|twice| keys[arrivals[twice / 2]].share);
        Motion { keys, highlight: before.midpoint(after).clamp(0.2, 0.8) }
    }
}

impl Motion {
    pub fn at(&self, share: f64) -> Vec<Pose> {
        let next = self.keys.partition_point(|key| key.share < share).clamp(1, self.keys.len() - 1);
        let (from, to) = (&self.keys[next - 1], &self.keys[next]);
        let part = if to.share > from.share { (share - from.share) / (to.share - from.share) } else { 1.0 };
        let part = if to.has_jumped { part.round() } else { part };
        let between = |(from, to): (&Pose, &Pose)| Pose {
            shift: from.shift.lerp(&to.shift, part),
            degrees: from.degrees + part * (to.degrees - from.degrees),
            attitude: from.attitude.zip(to.attitude).map(|(from, to)| from.nlerp(&to, part)),
        };
        from.poses.iter().zip(&to.poses).map(between).collect()
    }

    /// The way that a mover's anchor goes, in one piece for each stretch between seams.
    pub fn trail(&self, mover: usize) -> Vec<Chain> {
        let stretches = self.keys.chunk_by(|_, next| !next.has_jumped);
        stretches.map(|keys| keys.iter().map(|key| key.poses[mover].shift).collect()).collect()
    }
}
