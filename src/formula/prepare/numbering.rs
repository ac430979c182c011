//! Two ways to number bound variables: by their roles, and by their depth.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::blocks::leading_block;
use crate::formula::tree::Formula;

/// How many times the roles of variables are refined by those of their neighbours.
const ROUNDS: usize = 3;

/// Gives each quantifier the number that `choose` gives for its depth. `numbers`
/// has the new numbers of the variables in scope.
fn rebound(
    formula: &Formula,
    numbers: &mut Vec<usize>,
    depth: usize,
    choose: &mut impl FnMut(usize) -> usize,
) -> Formula {
    match formula {
        Formula::Atom(poly, relation) => Formula::atom(poly.renumbered(numbers), *relation),
        Formula::And(parts) => Formula::all(parts.iter().map(|part| rebound(part, numbers, depth, choose))),
        Formula::Or(parts) => Formula::any(parts.iter().map(|part| rebound(part, numbers, depth, choose))),
        Formula::Quantified(quantifier, variable, scope) => {
            let number = choose(depth);
            numbers.resize(numbers.len().max(variable + 1), usize::MAX);
            let outer = std::mem::replace(&mut numbers[*variable], number);
            let scope = rebound(scope, numbers, depth + 1, choose);
            numbers[*variable] = outer;
            Formula::Quantified(*quantifier, number, Box::new(scope))
        }
    }
}

/// A sentence numbered as [`Formula::Quantified`] requires. Each of its variables belongs to the
/// innermost quantifier with that number.
pub(crate) fn numbered_by_depth(sentence: &Formula) -> Formula {
    rebound(sentence, &mut Vec::new(), 0, &mut |depth| depth)
}

/// Gives every quantifier a number of its own from `*next` up. Variables that it does not bind
/// are below that, and stay.
pub(super) fn freshly_numbered(formula: &Formula, next: &mut usize) -> Formula {
    rebound(formula, &mut (0..*next).collect(), 0, &mut |_| {
        *next += 1;
        *next - 1
    })
}

/// Numbers the bound variables by the terms in which they occur, and sorts each block of
/// quantifiers. Names and order within a block then have no effect, except among variables that
/// play like roles. Also gives the new number for each quantifier, in the order of the text.
pub(crate) fn canonically_numbered(formula: &Formula, free: usize) -> (Formula, Vec<usize>) {
    let mut count = free;
    let distinct = freshly_numbered(formula, &mut count);
    let mut roles: Vec<u64> = (0..count).map(|variable| variable.min(free) as u64).collect();
    for _ in 0..ROUNDS {
        roles = refined_roles(&distinct, &roles);
    }
    let mut ranked: Vec<usize> = (free..count).collect();
    ranked.sort_by_key(|&variable| roles[variable]);
    let mut numbers: Vec<usize> = (0..count).collect();
    ranked.into_iter().zip(free..).for_each(|(variable, number)| numbers[variable] = number);
    (with_sorted_blocks(&distinct.renumbered(&numbers)), numbers.split_off(free))
}

/// A hash for each variable of the terms that hold it. Sums make it blind to the order of variables,
/// and so is the size of a coefficient, though not its sign.
fn refined_roles(formula: &Formula, roles: &[u64]) -> Vec<u64> {
    let hash = |words: [u64; 4]| FxBuildHasher.hash_one(words);
    let (mut refined, mut atom) = (roles.to_vec(), 0);
    formula.for_each_atom(&mut |poly, _| {
        atom += 1;
        poly.for_each_term(|exponents, coefficient| {
            let powers = || exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
            let size = coefficient.iter_u64_digits().next().unwrap_or(0);
            let term = powers().fold(0, |sum: u64, (variable, &exponent)| {
                sum.wrapping_add(hash([roles[variable], exponent as u64, size, 1]))
            });
            for (variable, &exponent) in powers() {
                refined[variable] = refined[variable].wrapping_add(hash([term, exponent as u64, atom, 2]));
            }
        });
    });
    refined
}

fn with_sorted_blocks(formula: &Formula) -> Formula {
    match formula {
        Formula::Atom(..) => formula.clone(),
        Formula::And(parts) => Formula::all(parts.iter().map(with_sorted_blocks)),
        Formula::Or(parts) => Formula::any(parts.iter().map(with_sorted_blocks)),
        Formula::Quantified(quantifier, ..) => {
            let (mut variables, scope) = leading_block(formula, *quantifier);
            variables.sort_unstable();
            Formula::bound(*quantifier, &variables, with_sorted_blocks(scope))
        }
    }
}
