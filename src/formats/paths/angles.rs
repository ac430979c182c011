//! From another planner's angles to unwrapped degrees, and to quaternions.

use super::record::{PathOptions, PathRecord};
use crate::number::{BigInterval, Enclosure, Rational, Sign};
use crate::scene::{Measure, RotationForm, Scene};

/// The decimal places that an angle keeps when it is converted from radians.
const PLACES: u32 = 30;
/// The bits of pi needed beyond those of an angle's whole part: 100 for the places, and to spare.
const GUARD_BITS: u32 = 160;

/// Converts one path or more, whose rows all have one form.
pub(super) fn convert(scene: &Scene, paths: &mut [PathRecord], options: PathOptions) {
    let (robot, dimension) = (scene.robot(), scene.dimension());
    let has_quaternions = paths[0].waypoints[0].len() == robot.coordinate_count(dimension);
    let form = if has_quaternions { RotationForm::Quaternion } else { RotationForm::RollPitchYaw };
    convert_angles(paths, &robot.written_coordinates(dimension, form), options);
    for waypoints in paths.iter_mut().map(|path| &mut path.waypoints) {
        if !has_quaternions {
            *waypoints = waypoints.iter().filter_map(|row| scene.full_configuration(row)).collect();
        }
        if !has_quaternions || options.radians || options.wrapped {
            robot.quaternion_starts(dimension).into_iter().for_each(|start| choose_signs(waypoints, start));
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

fn convert_angles(paths: &mut [PathRecord], coordinates: &[(String, Measure)], options: PathOptions) {
    for (index, &(_, measure)) in coordinates.iter().enumerate() {
        if options.radians && matches!(measure, Measure::EndlessAngle | Measure::LimitedAngle) {
            to_degrees(
                paths.iter_mut().flat_map(|path| &mut path.waypoints).map(|row| &mut row[index]).collect(),
            );
        }
        if (options.radians || options.wrapped) && measure == Measure::EndlessAngle {
            for waypoints in paths.iter_mut().map(|path| &mut path.waypoints) {
                for next in 1..waypoints.len() {
                    waypoints[next][index] =
                        nearest_turn(&waypoints[next][index], &waypoints[next - 1][index]);
                }
            }
        }
    }
}

fn to_degrees(angles: Vec<&mut Rational>) {
    let whole_bits = angles.iter().map(|angle| angle.floor().bits()).max().unwrap_or(0);
    let degree = BigInterval::degree(whole_bits as u32 + GUARD_BITS);
    let (degree, _) = degree.ends().expect("an interval of big numbers has finite ends");
    for angle in angles {
        *angle = (&*angle / &degree).round_to_places(PLACES);
    }
}

/// The angle, give or take whole turns, that is nearest `previous`. A half turn keeps its direction.
fn nearest_turn(angle: &Rational, previous: &Rational) -> Rational {
    let step = angle - previous;
    let turns = -((Rational::from(180) - step.abs()) / Rational::from(360)).floor();
    let surplus = Rational::from(turns * 360);
    if step.sign() == Sign::Negative { angle + surplus } else { angle - surplus }
}
