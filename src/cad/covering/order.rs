//! Choosing the order of the variables within each block of like quantifiers.
//!
//! The order only guides: it changes the work by orders of magnitude, and never the answer.

use std::cmp::Reverse;

use crate::budget::{Budget, Limit};
use crate::cad::coordinates::brown::brown_weight;
use crate::formula::{Formula, Quantifier, bind_inward, leading_block};
use crate::number::Relation;
use crate::poly::{Poly, scramble};

/// A way to order a block. No one of them is best, so they take turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// Brown's: the variable of the lowest degree, in the lowest terms and in the fewest, comes last.
    Brown,
    /// The variable whose degrees in all atoms have the least sum comes last.
    DegreeSum,
    /// Each variable that an equation fixes comes as soon as it does, and the others so as to
    /// complete atoms early.
    Triangular,
    /// One of many arbitrary orders.
    Shuffled(u64),
}

/// The formula with its blocks in this order, and each quantifier as far in as it can go.
pub(super) fn arranged(formula: &Formula, order: Order, budget: &Budget) -> Result<Formula, Limit> {
    let each = |parts: &[Formula]| -> Result<Vec<Formula>, Limit> {
        parts.iter().map(|part| arranged(part, order, budget)).collect()
    };
    Ok(match formula {
        Formula::Atom(..) => formula.clone(),
        Formula::And(parts) => Formula::all(each(parts)?),
        Formula::Or(parts) => Formula::any(each(parts)?),
        Formula::Quantified(quantifier, ..) => {
            let (mut variables, matrix) = leading_block(formula, *quantifier);
            let mut atoms = Vec::new();
            let fixing = if *quantifier == Quantifier::Exists { Relation::Equal } else { Relation::NotEqual };
            matrix.for_each_atom(&mut |poly, relation| atoms.push((poly, relation == fixing)));
            let polys = || atoms.iter().map(|&(poly, _)| poly);
            variables.sort_by_cached_key(|&variable| Reverse(brown_weight(polys(), variable)));
            match order {
                Order::Brown => {}
                Order::DegreeSum => {
                    variables.sort_by_cached_key(|&variable| {
                        Reverse(polys().map(|p| p.degree(variable)).sum::<usize>())
                    });
                }
                Order::Triangular => variables = triangular(variables, &atoms, budget)?,
                Order::Shuffled(seed) => {
                    variables.sort_by_key(|&variable| scramble(scramble(seed) ^ variable as u64));
                }
            }
            let inward =
                |scope, &variable: &usize| budget.check().map(|()| bind_inward(*quantifier, variable, scope));
            variables.iter().rev().try_fold(arranged(matrix, order, budget)?, inward)?
        }
    })
}

/// Each atom comes with whether it is an equation. Ties keep the order of `rest`.
fn triangular(mut rest: Vec<usize>, atoms: &[(&Poly, bool)], budget: &Budget) -> Result<Vec<usize>, Limit> {
    let mut order = Vec::new();
    while !rest.is_empty() {
        budget.check()?;
        let unknowns: Vec<usize> =
            atoms.iter().map(|(poly, _)| rest.iter().filter(|&&v| poly.degree(v) > 0).count()).collect();
        let rank = |&place: &usize| {
            let own = || atoms.iter().zip(&unknowns).filter(|((poly, _), _)| poly.degree(rest[place]) > 0);
            let equations = own().filter(|((_, is_equation), _)| *is_equation);
            let nearest = equations.map(|(_, &unknowns)| unknowns).min().unwrap_or(usize::MAX);
            (nearest, Reverse(own().map(|(_, &unknowns)| 720 / unknowns).sum::<usize>()))
        };
        order.push(rest.remove((0..rest.len()).min_by_key(rank).unwrap_or(0)));
    }
    Ok(order)
}
