//! A formula's logic in a flat array, quick to evaluate and to restrict.

use super::logic::combine;
use super::tree::{Formula, Quantifier};
use crate::number::Relation;
use crate::poly::Poly;

/// One node in prefix order. A connective gives the number of tokens in its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// The number of a polynomial in a table kept elsewhere, and its relation to zero.
    Atom(u32, Relation),
    And(u32),
    Or(u32),
    Quantified(Quantifier, u32),
}

/// Tokens that are usually few.
pub(crate) type Tokens = smallvec::SmallVec<[Token; 4]>;

impl Token {
    pub fn constant(truth: bool) -> Self {
        if truth { Self::And(0) } else { Self::Or(0) }
    }

    /// How many tokens the subformula that starts here has.
    #[inline]
    pub fn span(self) -> usize {
        match self {
            Self::Atom(..) => 1,
            Self::And(inner) | Self::Or(inner) | Self::Quantified(_, inner) => 1 + inner as usize,
        }
    }
}

/// The subformulas that lie one after another in `tokens`.
pub(crate) fn operands(mut tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    std::iter::from_fn(move || tokens.split_off(..tokens.first()?.span()))
}

/// A formula as tokens and a table of its distinct polynomials.
#[derive(Clone, Debug)]
pub(crate) struct Predicate {
    pub tokens: Vec<Token>,
    pub polys: Vec<Poly>,
}

impl Predicate {
    pub fn new(formula: Formula) -> Self {
        Self::after(Vec::new(), formula)
    }

    /// With a table that begins with some distinct polynomials.
    pub fn after(first: Vec<Poly>, formula: Formula) -> Self {
        let mut numbers: rustc_hash::FxHashMap<Poly, u32> = first.into_iter().zip(0..).collect();
        let mut tokens = Vec::new();
        flatten(formula, &mut tokens, &mut |poly| {
            let next = numbers.len() as u32;
            *numbers.entry(poly).or_insert(next)
        });
        let mut polys = vec![Poly::ZERO; numbers.len()];
        numbers.into_iter().for_each(|(poly, number)| polys[number as usize] = poly);
        Self { tokens, polys }
    }
}

fn flatten(formula: Formula, tokens: &mut Vec<Token>, number: &mut impl FnMut(Poly) -> u32) {
    let head = tokens.len();
    tokens.push(Token::And(0));
    let mut inner = |parts: Vec<Formula>| {
        parts.into_iter().for_each(|part| flatten(part, tokens, number));
        (tokens.len() - head - 1) as u32
    };
    tokens[head] = match formula {
        Formula::And(parts) => Token::And(inner(parts)),
        Formula::Or(parts) => Token::Or(inner(parts)),
        Formula::Quantified(quantifier, _, scope) => Token::Quantified(quantifier, inner(vec![*scope])),
        Formula::Atom(poly, relation) => Token::Atom(number(poly), relation),
    };
}

/// The formula that quantifier-free tokens stand for, given each atom.
pub(crate) fn unflatten(tokens: &[Token], atom: &mut impl FnMut(u32, Relation) -> Formula) -> Formula {
    match tokens[0] {
        Token::Atom(poly, relation) => atom(poly, relation),
        Token::Or(_) => Formula::any(operands(&tokens[1..]).map(|part| unflatten(part, atom))),
        _ => Formula::all(operands(&tokens[1..]).map(|part| unflatten(part, atom))),
    }
}

/// The truth value that follows from the atoms whose truth is known. A quantifier's scope counts
/// when it is settled whatever its variable is.
pub(crate) fn evaluate(
    tokens: &[Token],
    atom: &mut impl FnMut(u32, Relation) -> Option<bool>,
) -> Option<bool> {
    let decisive = match tokens[0] {
        Token::Atom(poly, relation) => return atom(poly, relation),
        connective => matches!(connective, Token::Or(_)),
    };
    combine(operands(&tokens[1..]).map(|part| evaluate(part, atom)), decisive)
}

/// As [`evaluate`]. When the truth stays open, appends to `rest` the formula that remains.
pub(crate) fn restrict(
    tokens: &[Token],
    atom: &mut impl FnMut(u32, Relation) -> Option<bool>,
    rest: &mut Tokens,
) -> Option<bool> {
    if let Token::Atom(poly, relation) = tokens[0] {
        let truth = atom(poly, relation);
        if truth.is_none() {
            rest.push(tokens[0]);
        }
        return truth;
    }
    let (head, decisive) = (rest.len(), matches!(tokens[0], Token::Or(_)));
    rest.push(tokens[0]);
    for part in operands(&tokens[1..]) {
        if restrict(part, atom, rest) == Some(decisive) {
            rest.truncate(head);
            return Some(decisive);
        }
    }
    let inner = rest.len() - head - 1;
    match tokens[0] {
        _ if inner == 0 => {
            rest.truncate(head);
            return Some(!decisive);
        }
        Token::Quantified(quantifier, _) => rest[head] = Token::Quantified(quantifier, inner as u32),
        _ if rest[head + 1].span() == inner => drop(rest.remove(head)),
        _ if decisive => rest[head] = Token::Or(inner as u32),
        _ => rest[head] = Token::And(inner as u32),
    }
    None
}
