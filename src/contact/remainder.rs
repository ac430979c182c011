//! What is left of the free space's formula in a closed set, once most atoms have a known sign.

use smallvec::SmallVec;

use crate::formula::{Token, Tokens, restrict};
use crate::number::Relation;

/// A conjunction of parts of clauses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remainder {
    parts: SmallVec<[Part; 2]>,
    tokens: Tokens,
}

/// What is left of one clause.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    clause: u32,
    /// How many tokens it has. Zero stands for the whole clause, not yet examined.
    length: u32,
    /// Pruning may have made it fail where its clause holds, and other parts may rely on that. So
    /// it counts even beyond the clause's reach.
    pub is_narrowed: bool,
}

/// What a test on a closed set showed.
#[derive(Debug)]
pub(crate) enum Verdict {
    Free,
    /// This clause fails throughout.
    Blocked(usize),
    Mixed(Remainder),
}

impl Part {
    pub fn clause(&self) -> usize {
        self.clause as usize
    }
}

impl Remainder {
    /// These whole clauses, unexamined.
    pub fn of_clauses(clauses: impl IntoIterator<Item = usize>) -> Self {
        let whole = |clause| Part { clause: clause as u32, length: 0, is_narrowed: false };
        Self { parts: clauses.into_iter().map(whole).collect(), tokens: SmallVec::new() }
    }

    /// Each clause's number and its tokens, which are none if it is unexamined.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = (usize, &[Token])> {
        self.entries().map(|(part, tokens)| (part.clause(), tokens))
    }

    #[inline]
    pub(super) fn entries(&self) -> impl ExactSizeIterator<Item = (Part, &[Token])> {
        let mut rest = &self.tokens[..];
        self.parts.iter().map(move |&part| (part, rest.split_off(..part.length as usize).unwrap_or_default()))
    }

    /// Whether every clause in it has been examined.
    pub fn is_examined(&self) -> bool {
        self.parts.iter().all(|part| part.length > 0)
    }

    /// A measure of its size.
    pub fn weight(&self) -> usize {
        self.tokens.len() + 16 * self.parts.iter().filter(|part| part.length == 0).count()
    }

    /// Adds a part that is still unexamined.
    #[inline]
    pub(super) fn push_unexamined(&mut self, part: Part) {
        self.parts.push(part);
    }

    /// Adds what is left of a part's tokens, given the atoms whose truth is known. If nothing is
    /// left, gives the part's truth instead.
    #[inline]
    pub(super) fn push_restricted(
        &mut self,
        part: Part,
        tokens: &[Token],
        atom: &mut impl FnMut(u32, Relation) -> Option<bool>,
    ) -> Option<bool> {
        let start = self.tokens.len();
        let truth = restrict(tokens, atom, &mut self.tokens);
        if truth.is_none() {
            self.parts.push(Part { length: (self.tokens.len() - start) as u32, ..part });
        }
        truth
    }

    #[inline]
    pub(super) fn into_verdict(self) -> Verdict {
        if self.parts.is_empty() { Verdict::Free } else { Verdict::Mixed(self) }
    }

    /// What an examined remainder comes to when the atoms at these places in it are constants.
    pub(super) fn with_constants(&self, constants: &[(usize, bool)]) -> Verdict {
        let (mut edited, mut rest) = (self.clone(), Self::default());
        constants.iter().for_each(|&(place, truth)| edited.tokens[place] = Token::constant(truth));
        for (part, tokens) in edited.entries() {
            let is_narrowed = part.is_narrowed || tokens.contains(&Token::constant(false));
            if rest.push_restricted(Part { is_narrowed, ..part }, tokens, &mut |_, _| None) == Some(false) {
                return Verdict::Blocked(part.clause());
            }
        }
        rest.into_verdict()
    }
}
