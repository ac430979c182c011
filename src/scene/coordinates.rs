//! The coordinates of a configuration.

use super::model::{Robot, Scene};
use crate::input::{Fault, Parsed, Span, counted};
use crate::number::Rational;

/// What a coordinate measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Length,
    /// An angle for which 370 is 10.
    EndlessAngle,
    /// The angle of a joint with limits.
    LimitedAngle,
}

impl Robot {
    /// The name and measure of each coordinate, in a workspace of this dimension.
    pub(crate) fn named_coordinates(&self, dimension: usize) -> Vec<(String, Measure)> {
        let position = ["x", "y", "z"].into_iter().take(dimension).map(|name| (name.into(), Measure::Length));
        match self {
            Self::Point | Self::Translating(_) => position.collect(),
            Self::Rigid(_) => position.chain([("angle".into(), Measure::EndlessAngle)]).collect(),
            Self::Arm { links, .. } => {
                let measure = |limited| if limited { Measure::LimitedAngle } else { Measure::EndlessAngle };
                links
                    .iter()
                    .zip(1..)
                    .map(|(link, n)| (format!("joint{n}"), measure(link.limits.is_some())))
                    .collect()
            }
            Self::Team(members) => {
                let own = members.iter().map(|member| member.named_coordinates(dimension));
                let numbered = own.zip(1..).flat_map(|(coordinates, n)| {
                    coordinates.into_iter().map(move |(name, measure)| (format!("{name}_{n}"), measure))
                });
                numbered.collect()
            }
            Self::Custom { variables, .. } => {
                variables.iter().map(|name| (name.clone(), Measure::Length)).collect()
            }
        }
    }

    /// How many coordinates a configuration has, in a workspace of this dimension.
    pub(crate) fn coordinate_count(&self, dimension: usize) -> usize {
        match self {
            Self::Point | Self::Translating(_) => dimension,
            Self::Rigid(_) => 3,
            Self::Arm { links, .. } => links.len(),
            Self::Team(members) => members.iter().map(|member| member.coordinate_count(dimension)).sum(),
            Self::Custom { variables, .. } => variables.len(),
        }
    }

    /// Checks that the configuration at `span`, with `count` coordinates, suits this robot.
    pub(crate) fn check_count(&self, dimension: usize, count: usize, span: Span) -> Parsed<()> {
        let wanted = self.coordinate_count(dimension);
        if count == wanted {
            return Ok(());
        }
        let names: Vec<_> = self.named_coordinates(dimension).into_iter().map(|(name, _)| name).collect();
        Err(Fault::new(format!("expected {}, found {count}", counted(wanted, "coordinate")), span)
            .help(format!("a configuration of this robot is ({})", names.join(", "))))
    }
}

impl Scene {
    /// The names of a configuration's coordinates: `x`, `y`, `z`, `angle`, `joint1`, `joint2`, ...
    /// or a `Custom` robot's variables. In a team each ends in its member's number, as in `x_2`.
    pub fn coordinates(&self) -> Vec<String> {
        self.robot.named_coordinates(self.dimension).into_iter().map(|(name, _)| name).collect()
    }

    /// The greatest difference between two configurations in any coordinate. An angle with no
    /// limits is measured the short way round.
    pub fn gap(&self, a: &[Rational], b: &[Rational]) -> Rational {
        let turn = Rational::from(360);
        let gap = |((_, measure), step): ((String, Measure), Rational)| match measure {
            Measure::EndlessAngle => (&step - (&step / &turn).round_to_places(0) * &turn).abs(),
            Measure::Length | Measure::LimitedAngle => step.abs(),
        };
        let steps = a.iter().zip(b).map(|(a, b)| a - b);
        self.robot.named_coordinates(self.dimension).into_iter().zip(steps).map(gap).fold(0.into(), Ord::max)
    }
}
