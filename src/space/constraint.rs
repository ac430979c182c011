//! The formula of each kind of constraint.

use super::body::Step;
use super::locus::{Locus, positive};
use super::model::{Constraint, Face, Part, Space};
use super::mover::Mover;
use super::planar::{self, View};
use super::spatial;
use crate::formula::Formula;
use crate::geometry::{Piece, Polytope, Scale, Vector};
use crate::number::{Rational, Relation};
use crate::poly::Poly;

/// A piece, and the steps to its frame.
type Placed<'a> = (&'a Piece, &'a [Step]);

impl Space {
    /// Exactly where a constraint holds, in pose variables. Nothing is cached.
    pub fn formula(&self, constraint: usize) -> Formula {
        match self.constraints[constraint] {
            Constraint::Obstacle { part, piece, .. } => {
                self.apart((&self.obstacles[piece], &[]), self.placed(part))
            }
            Constraint::Pair(later, earlier) => self.apart(self.placed(earlier), self.placed(later)),
            Constraint::Inside { body, face } => {
                self.inside(&self.movers[body], face).unwrap_or_else(|| Formula::constant(true))
            }
            Constraint::Given { body, ref free, .. } => {
                let Mover { origin, .. } = &self.movers[body];
                let first = self.movers[body].slide().unwrap_or(0);
                let bound = (0..free.quantifier_depth()).map(|depth| 2 * self.axes.len() + depth);
                let numbers: Vec<usize> = (0..origin.len()).map(|k| 2 * (first + k)).chain(bound).collect();
                in_pose_variables(free, origin, &numbers)
            }
        }
    }

    fn placed(&self, part: Part) -> Placed<'_> {
        let mover = &self.movers[part.body];
        (&mover.pieces[part.piece], &mover.steps)
    }

    /// Two pieces are further apart than the clearance.
    fn apart(&self, (a, a_steps): Placed, (b, b_steps): Placed) -> Formula {
        // Steps that move both pieces alike change no distance.
        let shared = a_steps.iter().zip(b_steps).take_while(|(a, b)| a == b).count();
        let (a_steps, b_steps) = (&a_steps[shared..], &b_steps[shared..]);
        let radii = [&a.radius, &b.radius, &self.clearance];
        let vertices = a.vertices.iter().chain(&b.vertices).flatten();
        let scale = Scale::clearing(vertices.chain(radii).chain(shifts(a_steps)).chain(shifts(b_steps)));
        let radius = radii.iter().map(|radius| scale.integer(radius)).sum();
        let (a_corners, b_corners) = (scale.vectors(&a.vertices), scale.vectors(&b.vertices));

        if a_steps.iter().chain(b_steps).any(|step| matches!(step, Step::Turn(_))) {
            let seen = |corners: &[Vector], from, to| -> Vec<Locus> {
                corners.iter().map(|corner| Locus::new(corner, from, to, &scale)).collect()
            };
            let first = View { corners: &a_corners, others: &seen(&b_corners, b_steps, a_steps) };
            let second = View { corners: &b_corners, others: &seen(&a_corners, a_steps, b_steps) };
            return planar::apart(&first, &second, &radius);
        }
        // The cores are as far apart as the origin of `b` is from their Minkowski difference.
        let zero = [Vector::default()];
        let origin = [Locus::new(&zero[0], b_steps, a_steps, &scale)];
        if a.vertices[0].len() == 2 {
            let core = View { corners: &planar::difference(a_corners, &b_corners), others: &origin };
            planar::apart(&core, &View { corners: &zero, others: &[] }, &radius)
        } else {
            let differences = a_corners.iter().flat_map(|a| b_corners.iter().map(move |b| a - b));
            spatial::apart(&Polytope::new(differences.collect()), &origin[0], &radius)
        }
    }

    /// A body is on the inner side of a face. `None` if there is no face, or no body.
    fn inside(&self, mover: &Mover, face: Face) -> Option<Formula> {
        if !mover.turns() {
            let (limit, axis) = (self.slide_limit(mover, face)?, mover.slide()? + face.coordinate);
            let relation = if face.is_upper { Relation::Less } else { Relation::Greater };
            return Some(Formula::atom(scaled_sum(2 * axis, &-limit), relation));
        }
        let (level, outline) = (self.level(face)?, mover.outline());
        let numbers = outline.iter().flat_map(|piece| piece.vertices.iter().flatten().chain([&piece.radius]));
        let scale = Scale::clearing(numbers.chain([&level]).chain(shifts(&mover.steps)));
        let mut base = Vector::default();
        base.0[face.coordinate] = scale.integer(&level);
        let unit = Vector::unit(face.coordinate);
        let inward = if face.is_upper { -&unit } else { unit };
        let discs = outline.iter().flat_map(|piece| piece.vertices.iter().map(|v| (v, &piece.radius)));
        Some(Formula::all(discs.map(|(center, radius)| {
            let depth = Locus::new(&scale.vector(center), &mover.steps, &[], &scale).height(&base, &inward);
            positive(depth - Poly::constant(scale.integer(radius)))
        })))
    }
}

/// The numbers in a chain of steps.
fn shifts(steps: &[Step]) -> impl Iterator<Item = &Rational> {
    steps.iter().flat_map(|step| if let Step::Shift(by) = step { &by[..] } else { &[] })
}

/// `variable + number`, times the number's denominator.
fn scaled_sum(variable: usize, number: &Rational) -> Poly {
    let coefficients = [number.numerator(), number.denominator()].map(|n| Poly::constant(n.clone()));
    Poly::from_coefficients(variable, coefficients.into())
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
                let (sum, degree) = (scaled_sum(variable, origin), poly.degree(variable));
                let power = |k| sum.pow(k).times(&origin.denominator().pow((degree - k) as u32));
                poly = poly.replace_powers(variable, &(0..=degree).map(power).collect::<Vec<_>>());
            }
            Formula::atom(poly.renumbered(numbers), *relation)
        }
    }
}
