//! All of a robot's bodies together: from the user's coordinates to poses and motions, and back.

use nalgebra::{Quaternion, UnitQuaternion};
use smallvec::SmallVec;

use super::body::BodySpace;
use super::motion::{BodyMotion, Interpolation, Motion, Turning};
use super::pose::{Pose, Poses, Twist, Twists, Vec3, rounded, turn_of};
use crate::cspace::coordinates::Configuration;
use crate::geometry::Placement;
use crate::number::{Rational, Sign};

#[derive(Clone, Debug)]
pub(crate) struct SolidSpace {
    /// The user's point from which positions are measured.
    pub center: Vec<Rational>,
    pub bodies: Vec<BodySpace>,
}

impl BodySpace {
    /// Its `qx, qy, qz, qw` in a configuration.
    pub fn quaternion(&self, at: &Configuration) -> [Rational; 4] {
        std::array::from_fn(|k| {
            if self.turns { at[self.first + 3 + k].clone() } else { i64::from(k == 3).into() }
        })
    }

    /// Exactly where a configuration puts it. The quaternion must not be zero.
    pub fn placement(&self, at: &Configuration) -> Placement {
        Placement::new(&at[self.first..][..3], &self.quaternion(at))
    }

    /// The cosine of the angle between its quaternions in two configurations: the sign, and whether it is ±1.
    pub fn alignment(&self, ends: [&Configuration; 2]) -> (Sign, bool) {
        let [a, b] = ends.map(|end| self.quaternion(end));
        let dot = |a: &[Rational], b: &[Rational]| {
            a.iter().zip(b).fold(Rational::zero(), |sum, (a, b)| sum + a * b)
        };
        let across = dot(&a, &b);
        (across.sign(), &across * &across == dot(&a, &a) * dot(&b, &b))
    }
}

/// Quaternions in floats, all divided by the largest coordinate among them.
fn rounded_quaternions<const N: usize>(exact: [[Rational; 4]; N]) -> [Quaternion<f64>; N] {
    let largest = exact.iter().flatten().map(Rational::abs).max().filter(|largest| !largest.is_zero());
    let largest = largest.unwrap_or_else(|| 1.into());
    exact.map(|quaternion| Quaternion::from(quaternion.map(|value| (value / &largest).to_f64())))
}

impl SolidSpace {
    pub fn poses(&self, at: &Configuration) -> Poses {
        let pose = |body: &BodySpace| {
            let [quaternion] = rounded_quaternions([body.quaternion(at)]);
            let position = rounded(&body.placement(at).apply(&body.pivot), &self.center);
            Pose { position, rotation: UnitQuaternion::new_normalize(quaternion) }
        };
        self.bodies.iter().map(pose).collect()
    }

    /// The configuration of some poses. Lengths have `places[0]` decimal places, and quaternions `places[1]`.
    pub fn configuration(&self, poses: &[Pose], places: [u32; 2]) -> Configuration {
        let mut values = Vec::new();
        for (body, pose) in self.bodies.iter().zip(poses) {
            let quaternion: [f64; 4] = pose.rotation.coords.into();
            let quaternion = quaternion.map(|value| Rational::from_finite(value).round_to_places(places[1]));
            let [turned] = rounded_quaternions([quaternion.clone()]);
            // The pivot stays where it was, although the rotation is rounded.
            let lever = UnitQuaternion::new_normalize(turned) * self.pivot(body);
            let position = (pose.position - lever).map(|x| if x.is_finite() { x } else { 0.0 });
            values.extend(
                (0..3).map(|k| {
                    (Rational::from_finite(position[k]) + &self.center[k]).round_to_places(places[0])
                }),
            );
            if body.turns {
                values.extend(quaternion);
            }
        }
        Configuration(values)
    }

    fn pivot(&self, body: &BodySpace) -> Vec3 {
        Vec3::from_fn(|k, _| body.pivot[k].to_f64())
    }

    /// The motion between two waypoints, as the user plays it.
    pub fn motion(&self, ends: [&Configuration; 2], interpolation: Interpolation) -> Motion {
        let motion = |body: &BodySpace| {
            let (side, is_parallel) = body.alignment(ends);
            let [first, last] = ends.map(|end| &end[body.first..][..3]);
            let [from, to] = ends.map(|end| rounded_quaternions([body.quaternion(end)])[0].normalize());
            let steady = |turn| Turning::Steady { from: UnitQuaternion::new_unchecked(from), turn };
            if is_parallel {
                let start = rounded(&body.placement(ends[0]).apply(&body.pivot), &self.center);
                let turning = steady(Vec3::zeros());
                return BodyMotion {
                    anchor: Vec3::zeros(),
                    from: start,
                    shift: rounded(last, first),
                    turning,
                };
            }
            let turning = match interpolation {
                Interpolation::Slerp => {
                    steady(turn_of(&(if side == Sign::Negative { -to } else { to } * from.conjugate())))
                }
                Interpolation::Linear => {
                    let [from, to] = rounded_quaternions(ends.map(|end| body.quaternion(end)));
                    Turning::Linear { from, step: to - from }
                }
            };
            BodyMotion {
                anchor: -self.pivot(body),
                from: rounded(first, &self.center),
                shift: rounded(last, first),
                turning,
            }
        };
        self.bodies.iter().map(motion).collect()
    }

    /// How far the bodies travel between two sets of poses, summed.
    pub fn travel(&self, from: &[Pose], to: &[Pose]) -> f64 {
        let bodies = self.bodies.iter().zip(from.iter().zip(to));
        bodies.map(|(body, (from, to))| body.travel(from, &from.twist_to(to))).sum()
    }

    /// The twists to poses at which the bodies fill the same space as at `to`.
    pub fn least_twists(&self, from: &[Pose], to: &[Pose]) -> Twists {
        self.bodies
            .iter()
            .zip(from.iter().zip(to))
            .map(|(body, (from, to))| body.least_twist(from, to))
            .collect()
    }

    /// The root of the sum of the squares of the bodies' travel under some twists.
    pub fn norm(&self, from: &[Pose], twists: &[Twist]) -> f64 {
        let bodies = self.bodies.iter().zip(from.iter().zip(twists));
        bodies
            .map(|(body, (from, twist))| body.travel(from, twist))
            .map(|travel| travel * travel)
            .sum::<f64>()
            .sqrt()
    }

    /// Coordinates whose Euclidean distance is about the norm of [`Self::least_twists`].
    pub fn embedded(&self, poses: &[Pose]) -> SmallVec<[f64; 12]> {
        let mut coordinates = SmallVec::new();
        self.bodies.iter().zip(poses).for_each(|(body, pose)| body.embed(pose, &mut coordinates));
        coordinates
    }

    /// Room beyond this is not worth a longer path.
    pub fn ample_room(&self) -> f64 {
        self.size() / 128.0
    }

    /// A typical length of the largest body.
    pub fn size(&self) -> f64 {
        self.bodies.iter().map(BodySpace::size).fold(0.0, f64::max)
    }
}
