//! The coordinates of a configuration.

use super::mechanism::JointCoordinate;
use super::model::{Robot, Scene};
use crate::geometry::roll_pitch_yaw;
use crate::input::{Fault, Parsed, Span, counted};
use crate::number::{Rational, turn_in_radians};

/// What a coordinate measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Length,
    /// An angle for which 370 is 10.
    EndlessAngle,
    /// The angle of a joint with limits.
    LimitedAngle,
    /// The angle of a URDF's continuous joint, in radians.
    EndlessRadians,
    /// The angle of a URDF's revolute joint, in radians.
    LimitedRadians,
    /// One of `qx, qy, qz, qw`, which come together and in that order.
    Quaternion,
}

/// How the rotation of each body in space is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RotationForm {
    Quaternion,
    RollPitchYaw,
}

/// The fault for a quaternion that is no rotation.
pub(super) fn zero_quaternion(span: Span) -> Fault {
    Fault::new("the quaternion is zero", span)
        .help("`qx, qy, qz, qw` may have any length but zero; 0, 0, 0, 1 leaves the body unturned")
}

impl Robot {
    /// The name and measure of each coordinate, in a workspace of this dimension.
    pub(crate) fn named_coordinates(&self, dimension: usize) -> Vec<(String, Measure)> {
        self.written_coordinates(dimension, RotationForm::Quaternion)
    }

    /// As [`Self::named_coordinates`], with rotations in space in this form.
    pub(crate) fn written_coordinates(&self, dimension: usize, form: RotationForm) -> Vec<(String, Measure)> {
        let position = ["x", "y", "z"].into_iter().take(dimension).map(|name| (name.into(), Measure::Length));
        match self {
            Self::Point | Self::Translating(_) => position.collect(),
            Self::Rigid(_) => {
                let (names, measure): (&[&str], _) = match (dimension, form) {
                    (3, RotationForm::Quaternion) => (&["qx", "qy", "qz", "qw"], Measure::Quaternion),
                    (3, RotationForm::RollPitchYaw) => (&["roll", "pitch", "yaw"], Measure::EndlessAngle),
                    _ => (&["angle"], Measure::EndlessAngle),
                };
                position.chain(names.iter().map(|&name| (name.into(), measure))).collect()
            }
            Self::Arm { links, .. } => {
                let measure = |limited| if limited { Measure::LimitedAngle } else { Measure::EndlessAngle };
                links
                    .iter()
                    .zip(1..)
                    .map(|(link, n)| (format!("joint{n}"), measure(link.limits.is_some())))
                    .collect()
            }
            Self::Team(members) => {
                let own = members.iter().map(|member| member.written_coordinates(dimension, form));
                let numbered = own.zip(1..).flat_map(|(coordinates, n)| {
                    coordinates.into_iter().map(move |(name, measure)| (format!("{name}_{n}"), measure))
                });
                numbered.collect()
            }
            Self::Custom { variables, .. } => {
                variables.iter().map(|name| (name.clone(), Measure::Length)).collect()
            }
            Self::Urdf(mechanism) => {
                let measure = |joint: &JointCoordinate| match joint.limits {
                    _ if joint.slides => Measure::Length,
                    Some(_) => Measure::LimitedRadians,
                    None => Measure::EndlessRadians,
                };
                mechanism.coordinates().iter().map(|joint| (joint.name.clone(), measure(joint))).collect()
            }
        }
    }

    /// How many coordinates a configuration has, in a workspace of this dimension.
    pub(crate) fn coordinate_count(&self, dimension: usize) -> usize {
        match self {
            Self::Point | Self::Translating(_) => dimension,
            Self::Rigid(_) if dimension == 3 => 7,
            Self::Rigid(_) => 3,
            Self::Arm { links, .. } => links.len(),
            Self::Team(members) => members.iter().map(|member| member.coordinate_count(dimension)).sum(),
            Self::Custom { variables, .. } => variables.len(),
            Self::Urdf(mechanism) => mechanism.coordinates().len(),
        }
    }

    /// The index of the first coordinate of each quaternion.
    pub(crate) fn quaternion_starts(&self, dimension: usize) -> Vec<usize> {
        let (mut starts, mut end) = (Vec::new(), 0);
        for member in self.members() {
            end += member.coordinate_count(dimension);
            if member.turns_in_space(dimension) {
                starts.push(end - 4);
            }
        }
        starts
    }

    /// The form of the configuration at `span`, which has `count` coordinates, if it suits this robot.
    pub(crate) fn check_count(&self, dimension: usize, count: usize, span: Span) -> Parsed<RotationForm> {
        let wanted = self.coordinate_count(dimension);
        if count == wanted {
            return Ok(RotationForm::Quaternion);
        }
        let with_angles = wanted - self.quaternion_starts(dimension).len();
        if count == with_angles {
            return Ok(RotationForm::RollPitchYaw);
        }
        let names = |form| {
            let names: Vec<_> =
                self.written_coordinates(dimension, form).into_iter().map(|(name, _)| name).collect();
            format!("({})", names.join(", "))
        };
        let (mut expected, mut forms) = (counted(wanted, "coordinate"), names(RotationForm::Quaternion));
        if with_angles != wanted {
            expected += &format!(" or {with_angles}");
            forms += &format!(" or {}", names(RotationForm::RollPitchYaw));
        }
        Err(Fault::new(format!("expected {expected}, found {count}"), span)
            .help(format!("a configuration of this robot is {forms}")))
    }

    /// The configuration that the values at `span` give, in either form.
    pub(crate) fn read_configuration(
        &self,
        dimension: usize,
        values: &[Rational],
        span: Span,
    ) -> Parsed<Vec<Rational>> {
        let form = self.check_count(dimension, values.len(), span)?;
        self.check_quaternions(dimension, values, form, span)?;
        Ok(self.with_quaternions(dimension, values, form))
    }

    /// Checks that the values at `span`, as many as their form has, hold no zero quaternion.
    pub(crate) fn check_quaternions(
        &self,
        dimension: usize,
        values: &[Rational],
        form: RotationForm,
        span: Span,
    ) -> Parsed<()> {
        let is_zero = |start: usize| values[start..start + 4].iter().all(Rational::is_zero);
        if form == RotationForm::Quaternion && self.quaternion_starts(dimension).into_iter().any(is_zero) {
            return Err(zero_quaternion(span));
        }
        Ok(())
    }

    fn with_quaternions(&self, dimension: usize, values: &[Rational], form: RotationForm) -> Vec<Rational> {
        let mut values = values.to_vec();
        if form == RotationForm::RollPitchYaw {
            for start in self.quaternion_starts(dimension) {
                let quaternion = roll_pitch_yaw([0, 1, 2].map(|k| &values[start + k]));
                values.splice(start..start + 3, quaternion);
            }
        }
        values
    }
}

impl Scene {
    /// The names of a configuration's coordinates: `x`, `y`, `z`, `angle`, `qx`, `qy`, `qz`, `qw`,
    /// `joint1`, `joint2`, ..., a URDF's joints or a `Custom` robot's variables.
    /// In a team each ends in its member's number, as in `x_2`.
    pub fn coordinates(&self) -> Vec<String> {
        self.robot.named_coordinates(self.dimension).into_iter().map(|(name, _)| name).collect()
    }

    /// The values with each roll, pitch and yaw as a quaternion, unless their number suits neither form.
    pub(crate) fn full_configuration(&self, values: &[Rational]) -> Option<Vec<Rational>> {
        let form = self.robot.check_count(self.dimension, values.len(), Span::default()).ok()?;
        Some(self.robot.with_quaternions(self.dimension, values, form))
    }

    /// The greatest difference between two configurations in any coordinate. An angle with no
    /// limits is measured the short way round. Quaternions are first scaled so that their largest
    /// parts are 1 in size, with the signs that bring them nearest, so one pose has no gap to itself.
    pub fn gap(&self, a: &[Rational], b: &[Rational]) -> Rational {
        let [a, b] = [a, b].map(|values| self.full_configuration(values).unwrap_or_else(|| values.to_vec()));
        let short_way =
            |step: &Rational, turn: Rational| (step - (step / &turn).round_to_places(0) * &turn).abs();
        let gap = |((_, measure), step): ((String, Measure), Rational)| match measure {
            Measure::EndlessAngle => short_way(&step, 360.into()),
            Measure::EndlessRadians => short_way(&step, turn_in_radians(&step)),
            Measure::Length | Measure::LimitedAngle | Measure::LimitedRadians => step.abs(),
            Measure::Quaternion => Rational::zero(),
        };
        let steps = a.iter().zip(&b).map(|(a, b)| a - b);
        let turns = (self.robot.quaternion_starts(self.dimension).into_iter())
            .filter_map(|start| Some(quaternion_gap(a.get(start..start + 4)?, b.get(start..start + 4)?)));
        let gaps = self.robot.named_coordinates(self.dimension).into_iter().zip(steps).map(gap);
        gaps.chain(turns).fold(0.into(), Ord::max)
    }
}

fn quaternion_gap(a: &[Rational], b: &[Rational]) -> Rational {
    let largest = |parts: &mut dyn Iterator<Item = Rational>| parts.map(|x| x.abs()).fold(0.into(), Ord::max);
    let [a, b] = [a, b].map(|parts| {
        let size = largest(&mut parts.iter().cloned());
        parts.iter().map(|part| if size.is_zero() { size.clone() } else { part / &size }).collect::<Vec<_>>()
    });
    let pairs = || a.iter().zip(&b);
    largest(&mut pairs().map(|(a, b)| a - b)).min(largest(&mut pairs().map(|(a, b)| a + b)))
}
