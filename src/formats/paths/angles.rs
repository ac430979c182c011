//! From another planner's units to the scene's, to unwrapped angles, and to quaternions.

use super::label::Unit;
use super::record::{PathOptions, PathRecord};
use super::waypoints::{Author, Written};
use crate::input::{Fault, Span, quoted};
use crate::number::{Rational, Sign, turn_in_radians};
use crate::scene::{Measure, Robot, RotationForm, Scene};

/// The decimal places that an angle keeps when pi enters it.
const PLACES: u32 = 30;
/// Angles that all lie within this, a little over 2 pi, are more likely radians than degrees.
const MOST_RADIANS: f64 = 6.3;
/// An angle beyond this, two turns, is more likely in degrees than in radians.
const LEAST_DEGREES: f64 = 12.6;

/// Converts one path or more, whose rows all have one form.
pub(super) fn convert(
    scene: &Scene,
    mut written: Written,
    options: PathOptions,
    doubts: &mut Vec<Fault>,
) -> Vec<PathRecord> {
    let (robot, dimension) = (scene.robot(), scene.dimension());
    let has_quaternions = written.paths[0].waypoints[0].len() == robot.coordinate_count(dimension);
    let form = if has_quaternions { RotationForm::Quaternion } else { RotationForm::RollPitchYaw };
    let coordinates = robot.written_coordinates(dimension, form);
    written.units.resize(coordinates.len(), None);
    if written.author == Author::Unknown && !options.radians {
        doubts.extend(
            [Unit::Degrees, Unit::Radians]
                .into_iter()
                .filter_map(|own| doubt_about_unit(&written, &coordinates, own)),
        );
    }

    let first_doubt = doubts.len();
    for (index, (name, measure)) in coordinates.iter().enumerate() {
        let mut column =
            Column { paths: &mut written.paths, index, name, stated: written.units[index], doubts };
        match own_unit(*measure) {
            Some(own) => {
                let is_endless = matches!(measure, Measure::EndlessAngle | Measure::EndlessRadians);
                // Between a roll, a pitch and a yaw and the next, the quaternion takes the short way.
                let may_wrap = is_endless && (has_quaternions || own == Unit::Radians);
                column.convert_angle(own, may_wrap, written.author, options);
            }
            None if *measure == Measure::Length && !matches!(robot, Robot::Custom { .. }) => {
                column.convert_length(scene.has_urdf())
            }
            None => {}
        }
    }
    // One column of each kind is enough to show.
    let mut about_columns = doubts.split_off(first_doubt);
    about_columns.dedup_by(|a, b| a.advice() == b.advice());
    doubts.append(&mut about_columns);

    for waypoints in written.paths.iter_mut().map(|path| &mut path.waypoints) {
        if !has_quaternions {
            *waypoints = waypoints.iter().filter_map(|row| scene.full_configuration(row)).collect();
        }
        if !has_quaternions || options.radians || options.wrapped {
            robot.quaternion_starts(dimension).into_iter().for_each(|start| choose_signs(waypoints, start));
        }
    }
    written.paths
}

/// The scene's unit for an angle.
fn own_unit(measure: Measure) -> Option<Unit> {
    match measure {
        Measure::EndlessAngle | Measure::LimitedAngle => Some(Unit::Degrees),
        Measure::EndlessRadians | Measure::LimitedRadians => Some(Unit::Radians),
        Measure::Length | Measure::Quaternion => None,
    }
}

/// The doubt about the angles that state no unit, and so are taken in the scene's `own`.
fn doubt_about_unit(written: &Written, coordinates: &[(String, Measure)], own: Unit) -> Option<Fault> {
    let is_unstated =
        |&index: &usize| own_unit(coordinates[index].1) == Some(own) && written.units[index].is_none();
    let rows = || written.paths.iter().flat_map(|path| &path.waypoints);
    let sizes = (0..coordinates.len())
        .filter(is_unstated)
        .flat_map(|index| rows().map(move |row| row[index].to_f64().abs()));
    let largest = sizes.reduce(f64::max).filter(|&largest| largest > 0.0)?;
    let (is_suspect, other, message, help) = match own {
        Unit::Degrees => (
            largest <= MOST_RADIANS,
            Unit::Radians,
            "the angles look like radians, but are taken as degrees",
            "give --radians, or a header with the unit, such as `theta [deg]`",
        ),
        _ => (
            largest >= LEAST_DEGREES,
            Unit::Degrees,
            "the angles look like degrees, but are taken as radians, as in the URDF",
            "give a header with the unit after each joint's name, `[deg]` or `[rad]`",
        ),
    };
    let mention =
        |unit: Unit| written.mentions.iter().find(|mention| mention.0 == unit).map(|mention| mention.1);
    match (mention(other), mention(own)) {
        (Some(place), _) => Some(Fault::new(message, place).help(help)),
        (None, None) if is_suspect => Some(Fault::of_whole(message).help(help)),
        _ => None,
    }
}

/// One coordinate of all the paths.
struct Column<'a> {
    paths: &'a mut [PathRecord],
    index: usize,
    name: &'a str,
    stated: Option<(Unit, Span)>,
    doubts: &'a mut Vec<Fault>,
}

impl Column<'_> {
    fn values(&mut self) -> impl Iterator<Item = &mut Rational> {
        let index = self.index;
        self.paths.iter_mut().flat_map(|path| &mut path.waypoints).map(move |row| &mut row[index])
    }

    fn doubt(&mut self, predicate: &str, help: &str) {
        let message = format!("{} {predicate}", quoted(self.name));
        let doubt = match self.stated {
            Some((_, place)) => Fault::new(message, place),
            None => Fault::of_whole(message),
        };
        self.doubts.push(doubt.help(help));
    }

    /// Only a URDF is known to be in metres. Any other scene has no unit to convert to.
    fn convert_length(&mut self, is_in_metres: bool) {
        match self.stated {
            None | Some((Unit::Length(1), _)) => {}
            Some((Unit::Length(parts), _)) if is_in_metres => {
                self.values().for_each(|length| *length = &*length / Rational::from(i64::from(parts)));
            }
            Some(_) => self.doubt(
                "is taken as it is written, whatever this unit",
                "lengths must be in the scene's unit",
            ),
        }
    }

    fn convert_angle(&mut self, own: Unit, may_wrap: bool, author: Author, options: PathOptions) {
        let unstated = if options.radians || author == Author::Ros { Unit::Radians } else { own };
        let unit = match self.stated {
            Some((unit @ (Unit::Radians | Unit::Degrees), _)) => unit,
            Some(_) => {
                let taken = if unstated == Unit::Radians { "radians" } else { "degrees" };
                self.doubt(
                    &format!("is taken in {taken}, since this is no known unit of angle"),
                    "write `[deg]` or `[rad]`",
                );
                unstated
            }
            None => unstated,
        };
        if options.radians && unit == Unit::Degrees {
            self.doubt("is taken in degrees, as the header says", "leave out --radians");
        }
        let largest = self.values().map(|angle| angle.abs()).max().unwrap_or_else(Rational::zero);
        let turn = |unit: Unit| if unit == Unit::Radians { turn_in_radians(&largest) } else { 360.into() };
        if unit != own {
            let factor = turn(own) / turn(unit);
            self.values().for_each(|angle| *angle = (&*angle * &factor).round_to_places(PLACES));
        }
        if !may_wrap {
            return;
        }
        let (turn, index) = (turn(own), self.index);
        let mut steps = self.paths.iter().flat_map(|path| path.waypoints.windows(2));
        let has_long_step =
            steps.any(|step| (&step[1][index] - &step[0][index]).abs() * Rational::from(2) > turn);
        match (options.radians || options.wrapped, author, unit) {
            _ if !has_long_step => {}
            (true, ..) => self.wrap(&turn),
            // A header's radians mean what --radians does.
            (_, Author::Unknown, Unit::Radians) if own == Unit::Degrees => {
                self.wrap(&turn);
                self.doubt(
                    "has a step of over half a turn, which is taken the short way round",
                    "add waypoints if the long way is meant",
                );
            }
            (_, Author::Unknown | Author::Ros, _) if own == Unit::Radians || author == Author::Ros => {
                self.doubt(
                    "has a step of over half a turn, which is taken as it is written",
                    "give --wrapped for the short way round",
                );
            }
            _ => {}
        }
    }

    /// Takes whole turns from each angle, to bring it nearest the one before. A half turn keeps its direction.
    fn wrap(&mut self, turn: &Rational) {
        let (half, index) = (turn / Rational::from(2), self.index);
        for waypoints in self.paths.iter_mut().map(|path| &mut path.waypoints) {
            for next in 1..waypoints.len() {
                let step = &waypoints[next][index] - &waypoints[next - 1][index];
                let turns = -((&half - step.abs()) / turn).floor();
                let surplus = (Rational::from(turns) * turn).round_to_places(PLACES);
                let angle = &mut waypoints[next][index];
                *angle = if step.sign() == Sign::Negative { &*angle + surplus } else { &*angle - surplus };
            }
        }
    }
}

/// Negates the quaternion at `start` wherever the step to it would turn the long way round.
fn choose_signs(waypoints: &mut [Vec<Rational>], start: usize) {
    for next in 1..waypoints.len() {
        let products = (start..start + 4).map(|k| &waypoints[next - 1][k] * &waypoints[next][k]);
        if products.fold(Rational::zero(), |sum, product| sum + product).sign() == Sign::Negative {
            waypoints[next][start..start + 4].iter_mut().for_each(|part| *part = -&*part);
        }
    }
}
