//! When the position of a point satisfies a formula.

use super::locus::plus_constant;
use crate::contact::body::MovingBody;
use crate::formula::Formula;
use crate::number::Rational;

/// The formula in pose variables. Its bound variables follow those of the robot's `axis_count` axes.
pub(super) fn satisfies(point: &MovingBody, formula: &Formula, axis_count: usize) -> Formula {
    let free = point.slide().into_iter().flatten().map(|axis| 2 * axis);
    let bound = (0..formula.quantifier_depth()).map(|depth| 2 * axis_count + depth);
    in_pose_variables(formula, &point.origin, &Vec::from_iter(free.chain(bound)))
}

/// Writes each free variable as an offset from `origin`, and renumbers all variables.
fn in_pose_variables(formula: &Formula, origin: &[Rational], numbers: &[usize]) -> Formula {
    let convert = |part| in_pose_variables(part, origin, numbers);
    match formula {
        Formula::And(parts) => Formula::all(parts.iter().map(convert)),
        Formula::Or(parts) => Formula::any(parts.iter().map(convert)),
        Formula::Quantified(quantifier, variable, scope) => {
            Formula::Quantified(*quantifier, numbers[*variable], Box::new(convert(scope)))
        }
        Formula::Atom(poly, relation) => {
            let mut poly = poly.clone();
            for (variable, origin) in origin.iter().enumerate().filter(|(_, origin)| !origin.is_zero()) {
                let (sum, degree) = (plus_constant(variable, origin), poly.degree(variable));
                let power = |k| sum.pow(k).times(&origin.denominator().pow((degree - k) as u32));
                poly = poly.replace_powers(variable, &(0..=degree).map(power).collect::<Vec<_>>());
            }
            Formula::atom(poly.renumbered(numbers), *relation)
        }
    }
}
