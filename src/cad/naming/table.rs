//! A table of the signs that polynomials may have on cells, and a greedy search in it for a short
//! conjunction that holds on some cells and fails on others.

use std::cmp::Reverse;
use std::ops::Range;

use crate::budget::{Budget, Limit};
use crate::formula::{Formula, SIGNS, Signs};
use crate::poly::Poly;

/// A set of a table's rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Rows(Vec<u64>);

impl Rows {
    pub fn of(count: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut rows = Self(vec![0; count.div_ceil(64)]);
        rows.extend(members);
        rows
    }

    fn extend(&mut self, members: impl IntoIterator<Item = usize>) {
        members.into_iter().for_each(|row| self.0[row / 64] |= 1 << (row % 64));
    }

    pub fn contains(&self, row: usize) -> bool {
        self.0[row / 64] >> (row % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn remove(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= !other);
    }
}

/// The statement that a column's polynomial has one of some signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal {
    column: usize,
    allowed: Signs,
}

impl Literal {
    fn negated(self) -> Self {
        Self { allowed: !self.allowed, ..self }
    }
}

struct Column {
    poly: Poly,
    /// The polynomial's degree and number of terms.
    cost: (usize, usize),
    /// For each sign, the rows on which the polynomial never has it.
    never: [Rows; 3],
}

/// Rows are cells and columns are polynomials.
pub(super) struct Table {
    rows: usize,
    columns: Vec<Column>,
}

impl Table {
    pub fn new(rows: usize) -> Self {
        Self { rows, columns: Vec::new() }
    }

    /// Adds a polynomial, with its signs on runs of rows. On other rows it may have any.
    pub fn add(
        &mut self,
        poly: Poly,
        runs: impl IntoIterator<Item = (Range<usize>, Signs)>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        // Some 256 entries take the memory of one cell.
        budget.grow(0, self.rows as u64 * self.columns.len() as u64 / 256)?;
        let mut never = SIGNS.map(|_| Rows::of(self.rows, []));
        for (run, signs) in runs {
            for sign in SIGNS.into_iter().filter(|&sign| !signs.contains(sign)) {
                never[sign as usize].extend(run.clone());
            }
        }
        self.columns.push(Column { cost: (poly.total_degree(), poly.term_count()), poly, never });
        Ok(())
    }

    pub fn atom(&self, literal: Literal) -> Formula {
        literal.allowed.atom(&self.columns[literal.column].poly)
    }

    /// The rows on all of which a literal fails, word by word.
    fn failing(&self, literal: Literal) -> impl Iterator<Item = u64> {
        let mut allowed = SIGNS.into_iter().filter(|&sign| literal.allowed.contains(sign));
        let first = allowed.next().expect("a literal allows one sign or two");
        let [a, b] = [first, allowed.next().unwrap_or(first)]
            .map(|sign| &self.columns[literal.column].never[sign as usize].0);
        a.iter().zip(b).map(|(a, b)| a & b)
    }

    fn count_failing(&self, literal: Literal, among: &Rows) -> u64 {
        self.failing(literal).zip(&among.0).map(|(a, b)| u64::from((a & b).count_ones())).sum()
    }

    /// Those of some rows on all of which a conjunction holds.
    pub fn covered(&self, term: &[Literal], among: &Rows) -> Rows {
        let mut rows = among.clone();
        for literal in term {
            rows.0.iter_mut().zip(self.failing(literal.negated())).for_each(|(word, holds)| *word &= holds);
        }
        rows
    }

    /// Those of some rows on part of which a conjunction may hold.
    pub fn touched(&self, term: &[Literal], among: &Rows) -> Rows {
        let mut rows = among.clone();
        for &literal in term {
            rows.0.iter_mut().zip(self.failing(literal)).for_each(|(word, fails)| *word &= !fails);
        }
        rows
    }

    /// A short conjunction that holds on `seed`, fails on every `unwanted` row that the table can
    /// tell from it, and holds on many `wanted` rows. The seed is one of those.
    pub fn term(
        &self,
        seed: usize,
        wanted: &Rows,
        unwanted: &Rows,
        budget: &Budget,
    ) -> Result<Vec<Literal>, Limit> {
        let literals = (0..self.columns.len())
            .flat_map(|column| Signs::PROPER.map(|allowed| Literal { column, allowed }));
        let holds_on_seed = |literal: &Literal| {
            let never = &self.columns[literal.column].never;
            SIGNS
                .into_iter()
                .all(|sign| literal.allowed.contains(sign) || never[sign as usize].contains(seed))
        };
        let mut candidates: Vec<Literal> = literals.filter(holds_on_seed).collect();
        let (mut term, mut kept, mut left) = (Vec::new(), wanted.clone(), unwanted.clone());
        loop {
            let mut scored = Vec::new();
            for &literal in &candidates {
                budget.check()?;
                let excluded = self.count_failing(literal, &left);
                if excluded > 0 {
                    let score = excluded * self.count_failing(literal.negated(), &kept);
                    scored.push((literal, (Reverse(score), self.columns[literal.column].cost)));
                }
            }
            let Some(&(best, _)) = scored.iter().min_by_key(|(_, rank)| *rank) else {
                return Ok(self.loosened(term, wanted, unwanted));
            };
            candidates = scored.into_iter().map(|(literal, _)| literal).collect();
            (kept, left) = (self.covered(&[best], &kept), self.touched(&[best], &left));
            match term.iter_mut().find(|literal: &&mut Literal| literal.column == best.column) {
                Some(earlier) => earlier.allowed = earlier.allowed & best.allowed,
                None => term.push(best),
            }
        }
    }

    /// Drops the literals that later ones made needless, and widens the rest where that gains rows.
    fn loosened(&self, mut term: Vec<Literal>, wanted: &Rows, unwanted: &Rows) -> Vec<Literal> {
        let touched = self.touched(&term, unwanted);
        term.sort_by_key(|literal| self.columns[literal.column].cost);
        for place in (0..term.len()).rev() {
            let literal = term.remove(place);
            if self.touched(&term, unwanted) != touched {
                term.insert(place, literal);
            }
        }
        for (place, sign) in (0..term.len()).flat_map(|place| SIGNS.map(|sign| (place, sign))) {
            let mut wider = term.clone();
            wider[place].allowed = wider[place].allowed | sign.into();
            if wider[place].allowed != Signs::ANY
                && self.touched(&wider, unwanted) == touched
                && self.covered(&wider, wanted) != self.covered(&term, wanted)
            {
                term = wider;
            }
        }
        term.sort_unstable();
        term
    }
}
