//! Dropping atoms that others make needless within a box.
//!
//! Take one occurrence of an atom. If, wherever it holds, the rest of the formula is settled
//! without it, it may as well be false; if that is so wherever it fails, it may as well be true.
//! Either way the set is unchanged on the whole closed box, though a single clause's part may
//! no longer agree with that clause.

use smallvec::SmallVec;

use super::clause::Atom;
use super::free_space::FreeSpace;
use super::remainder::{Remainder, Verdict};
use crate::cspace::Parity;
use crate::formula::{Affine, Token};
use crate::number::{Interval, Relation, Sign};

/// The work grows with the square of a formula's length, so longer ones are left alone.
const MAX_TOKENS: usize = 64;

/// A set of the distinct atoms, one bit each.
type Atoms = u64;

/// For each sign in rising order, the atoms known not to have it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Knowledge([Atoms; 3]);

const SIGNS: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];

impl Knowledge {
    fn truth(&self, atom: u32, relation: Relation) -> Value {
        let may_be =
            |truth: bool| (0..3).any(|k| self.0[k] >> atom & 1 == 0 && relation.holds_for(SIGNS[k]) == truth);
        match (may_be(true), may_be(false)) {
            (true, true) => Value::Unknown,
            (truth, _) => Value::Settled(truth),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Value {
    Settled(bool),
    /// Not known, but the same whether or not the occurrence in question holds.
    Unknown,
    Dependent,
}

/// The value of the subformula at `at`, with the occurrence `hole` left open.
fn value(tokens: &[Token], at: usize, hole: usize, knowledge: &Knowledge) -> Value {
    let decisive = match tokens[at] {
        _ if at == hole => return Value::Dependent,
        Token::Atom(atom, relation) => return knowledge.truth(atom, relation),
        connective => matches!(connective, Token::Or(_)),
    };
    let (mut next, end, mut answer) = (at + 1, at + tokens[at].span(), Value::Settled(!decisive));
    while next < end {
        match value(tokens, next, hole, knowledge) {
            Value::Settled(truth) if truth == decisive => return Value::Settled(decisive),
            Value::Settled(_) => {}
            open if answer != Value::Dependent => answer = open,
            _ => {}
        }
        next += tokens[next].span();
    }
    answer
}

/// For each atom: what is known of the others where it is at most zero, and where at least zero.
fn consequences(forms: &[Option<Affine>]) -> SmallVec<[[Knowledge; 2]; 8]> {
    let mut known = SmallVec::<[[Knowledge; 2]; 8]>::from_elem(Default::default(), forms.len());
    let present = || forms.iter().enumerate().filter_map(|(atom, form)| Some((atom, form.as_ref()?)));
    for (a, first) in present() {
        for (b, second) in present().take_while(|&(b, _)| b < a) {
            for (own, its) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                if first.excludes([-1.0, 1.0][own], second, [-1.0, 1.0][its]) {
                    known[a][own].0[its..its + 2].iter_mut().for_each(|ruled_out| *ruled_out |= 1 << b);
                    known[b][its].0[own..own + 2].iter_mut().for_each(|ruled_out| *ruled_out |= 1 << a);
                }
            }
        }
    }
    known
}

/// What is known where `atom relation 0` holds.
fn assuming(atom: u32, relation: Relation, consequences: &[Knowledge; 2]) -> Knowledge {
    let mut knowledge = Knowledge(SIGNS.map(|sign| Atoms::from(!relation.holds_for(sign)) << atom));
    for (side, excluded) in [Sign::Positive, Sign::Negative].into_iter().enumerate() {
        if !relation.holds_for(excluded) {
            (0..3).for_each(|k| knowledge.0[k] |= consequences[side].0[k]);
        }
    }
    knowledge
}

/// A simpler description of the same part of a closed box, if one is found. Adds to `cost`.
pub(super) fn prune(
    free: &FreeSpace,
    remainder: &Remainder,
    parity: Parity,
    ranges: &[Interval],
    cost: &mut u64,
) -> Option<Verdict> {
    if !remainder.is_examined() || !(2..=MAX_TOKENS).contains(&remainder.weight()) {
        return None;
    }
    // The whole conjunction, with equal atoms of different clauses under one number.
    let (mut atoms, mut repeated) = (SmallVec::<[&Atom; 16]>::new(), 0);
    let mut tokens = SmallVec::<[Token; 32]>::from_elem(Token::And(remainder.weight() as u32), 1);
    for (clause, part) in remainder.parts() {
        tokens.extend(part.iter().map(|&token| {
            let Token::Atom(atom, relation) = token else {
                return token;
            };
            let atom = &free.clause(clause).atoms[atom as usize];
            let known = atoms.iter().position(|known| known.is_same_as(atom));
            repeated |= known.map_or(0, |number| (1 as Atoms) << number);
            if known.is_none() {
                atoms.push(atom);
            }
            Token::Atom(known.unwrap_or(atoms.len() - 1) as u32, relation)
        }));
    }
    let forms: SmallVec<[_; 8]> = atoms.iter().map(|atom| atom.affine_on(parity, ranges)).collect();
    let consequences = consequences(&forms);
    *cost += (40 + 4 * atoms.len() as u64) * atoms.len() as u64;

    let mut constants = SmallVec::<[(usize, bool); 8]>::new();
    for hole in 1..tokens.len() {
        let Token::Atom(atom, relation) = tokens[hole] else {
            continue;
        };
        for (case, constant) in [(relation, false), (relation.negated(), true)] {
            let knowledge = assuming(atom, case, &consequences[atom as usize]);
            let is_informative =
                knowledge.0.iter().any(|atoms| atoms & !(1 << atom) != 0) || repeated >> atom & 1 == 1;
            if !is_informative {
                continue;
            }
            *cost += tokens.len() as u64;
            if value(&tokens, 0, hole, &knowledge) != Value::Dependent {
                tokens[hole] = Token::constant(constant);
                constants.push((hole - 1, constant));
                break;
            }
        }
    }
    (!constants.is_empty()).then(|| remainder.with_constants(&constants))
}
