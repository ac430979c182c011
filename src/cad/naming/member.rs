//! The polynomials whose roots make a stack, and what the stack tells of their derivatives.

use crate::algebraic::{Crossing, Fibre, FibrePoly};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::stack::{Profile, Stack};
use crate::cad::lifting::tree::CellTree;
use crate::formula::Signs;
use crate::number::Sign;
use crate::poly::Poly;

/// A polynomial's degree, leading sign and roots. They are the same over every point of a cell.
#[derive(Clone, Copy)]
pub(crate) struct Shape<'a> {
    pub profile: Profile,
    pub crossings: &'a [Crossing],
}

/// One of a stack's polynomials, without the terms that vanish over the base. It is not nullified.
pub(crate) struct Member<'a> {
    pub poly: Poly,
    pub shape: Shape<'a>,
}

/// The stack's factors, with their stand-ins in place of those that are nullified.
pub(crate) fn members<'a>(
    tree: &CellTree,
    stack: &'a Stack,
    budget: &Budget,
) -> Result<Vec<Member<'a>>, Limit> {
    let variable = stack.variable;
    let factors = tree.factors(variable);
    let member = |number: usize, poly: &Poly, profile: Profile| Member {
        poly: poly.truncated(variable, profile.degree as usize),
        shape: Shape { profile, crossings: stack.crossings_of(number) },
    };
    let point = || tree.samples(stack, budget).map(|samples| &samples.point);
    let (mut members, mut stand_ins) = (Vec::new(), Vec::new());
    for (number, (factor, &profile)) in factors.iter().zip(&stack.profiles).enumerate() {
        if profile.top.is_zero() {
            stand_ins.extend(tree.stand_ins(&factor.poly.poly, point()?, &stack.vanishing, budget)?);
        } else {
            members.push(member(number, &factor.poly.poly, profile));
        }
    }
    for (poly, number) in stand_ins.into_iter().zip(factors.len()..) {
        let fibre = Fibre { base: point()?, range: stack.range, budget };
        if let Some((here, top)) = fibre.restrict(&FibrePoly::new(poly, variable), None)? {
            members.push(member(number, &here.source.poly, Profile { degree: here.degree as u32, top }));
        }
    }
    Ok(members)
}

impl Shape<'_> {
    /// Which of its roots a section is, counted from 0, if any.
    pub fn root_on(&self, section: usize) -> Option<usize> {
        self.crossings.iter().position(|crossing| crossing.section as usize == section)
    }

    /// The signs that the derivative of some order may have on the cell at a position.
    pub fn signs(&self, order: u32, position: usize) -> Signs {
        let Profile { degree, top } = self.profile;
        let (mut below, mut here, mut above) = (0, 0, 0);
        for crossing in self.crossings {
            *match Sign::from((2 * crossing.section as usize + 1).cmp(&position)) {
                Sign::Negative => &mut below,
                Sign::Zero => &mut here,
                Sign::Positive => &mut above,
            } += crossing.multiplicity;
        }
        let flipped = |times: u32| Signs::from(top * Sign::Negative.pow(times as usize));
        // If all roots are real, those of every derivative lie between the outermost two.
        let all_real = below + here + above == degree;
        match order {
            _ if order > degree || order < here => Sign::Zero.into(),
            _ if order == here => flipped(above),
            _ if order == degree || (all_real && above == 0) => flipped(0),
            _ if all_real && below == 0 => flipped(degree - order),
            _ => Signs::ANY,
        }
    }
}

/// A polynomial and its derivatives that still hold the variable, each with its order.
pub(crate) fn derivatives(poly: &Poly, variable: usize) -> impl Iterator<Item = (u32, Poly)> {
    let all = std::iter::successors(Some(poly.clone()), move |poly| Some(poly.derivative(variable)));
    (0..).zip(all.take(poly.degree(variable)))
}

/// The signs at a position of the offset from a sector's sample, in a stack over a point.
pub(crate) fn offset_signs(sector: usize, position: usize) -> Signs {
    if position == 2 * sector { Signs::ANY } else { Sign::from(position.cmp(&(2 * sector))).into() }
}
