//! Checking placements, and applying them to shapes.

use super::checker::{Checked, Checker};
use crate::geometry::{Placement, roll_pitch_yaw};
use crate::input::limits::BITS;
use crate::input::{Span, counted};
use crate::number::{Rational, too_long};
use crate::scene::coordinates::zero_quaternion;
use crate::scene::error::SceneError;
use crate::scene::error::Step::Field;
use crate::scene::shape::Shape;
use crate::scene::spec::Point;

/// The placement with these fields, after which comes the one that is in force.
pub(super) fn check_placement(
    checker: &mut Checker,
    at: Option<Point>,
    rotation: Option<Point>,
) -> Checked<Placement> {
    let at = at.map(|at| checker.point_field("at", at)).transpose()?.unwrap_or_default();
    let quaternion = match rotation {
        Some(rotation) => checker.within(Field("rotation"), |checker| check_rotation(checker, rotation))?,
        None => Placement::default().quaternion(),
    };
    let own = Placement::new(&at, &quaternion);
    let placement = checker.placement.as_ref().map_or_else(|| own.clone(), |outer| outer.after(&own));
    check_length(checker, placement.bits(), 1)?;
    Ok(placement)
}

fn check_rotation(checker: &mut Checker, rotation: Point) -> Checked<[Rational; 4]> {
    let help = "in the plane give an angle, and in space `(roll, pitch, yaw)` or `(qx, qy, qz, qw)`";
    let (numbers, zero) = (checker.coordinates(rotation)?, Rational::zero());
    let (dimension, quaternion) = match &numbers[..] {
        [angle] => (2, roll_pitch_yaw([&zero, &zero, angle])),
        [roll, pitch, yaw] => (3, roll_pitch_yaw([roll, pitch, yaw])),
        [_, _, _, _] if numbers.iter().all(Rational::is_zero) => {
            return Err(SceneError::of_fault(&zero_quaternion(Span::default()), checker.part(&[])));
        }
        [x, y, z, w] => (3, [x, y, z, w].map(Rational::clone)),
        _ => {
            let message = format!("this rotation has {}", counted(numbers.len(), "number"));
            return Err(checker.error(message).with_help(help).miscounted());
        }
    };
    checker.settle(dimension).map_err(|error| error.with_help(help))?;
    Ok(quaternion)
}

/// Applies the placement that is in force. The parts of a union have had it applied.
pub(super) fn place(checker: &mut Checker, shape: Shape) -> Checked<Shape> {
    let Some(placement) = checker.placement.clone() else { return Ok(shape) };
    let shape = match shape {
        Shape::Union(_) => return Ok(shape),
        Shape::Region(_) => {
            return Err(checker
                .error("a `Region` cannot be placed")
                .with_help("move it in its formula: write `x - 2` for `x` to move it by 2"));
        }
        Shape::Mesh(mesh) => {
            let mesh = mesh.placed(&placement);
            check_length(checker, mesh.placement().bits(), mesh.vertex_count())?;
            return Ok(Shape::Mesh(mesh));
        }
        _ => shape,
    };
    // The work is paid for before it is done, by the numbers that go into it.
    let (mut count, mut bits) = (0, 0);
    shape.for_each_point(&mut |_, _| count += 1);
    check_length(checker, placement.bits(), count)?;
    let shape = shape.placed(&placement);
    shape.for_each_point(&mut |point, _| bits = point.iter().map(Rational::bits).fold(bits, u64::max));
    check_length(checker, bits, 1)?;
    Ok(shape)
}

/// Holds a computed number to the limit on digits, and pays for its use on so many points.
pub(super) fn check_length(checker: &mut Checker, bits: u64, points: usize) -> Checked<()> {
    /// The length, in words, up to which arithmetic costs about as much as reading a point.
    const SHORT: u64 = 8;
    let paid = if bits > BITS {
        Err(too_long(Span::default()))
    } else {
        checker.allowance.spend((bits / 64).saturating_sub(SHORT) * points as u64, Span::default())
    };
    paid.map_err(|fault| {
        SceneError::of_fault(&fault, checker.part(&[])).with_help("scale and place it with shorter numbers")
    })
}
