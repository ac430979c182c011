//! A short formula without quantifiers for a union of cells.
//!
//! Signs of the projection factors are tried first. If a cell inside and a cell outside share them
//! all, derivatives and rational bounds join in: first where their signs happen to be known, then in
//! a finer decomposition. If that is too costly, such cells are given by their own formulas.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::cell_formula::cell_formula;
use super::member::{Shape, derivatives, offset_signs};
use super::refinement::{refined, refined_at};
use super::table::{Literal, Rows, Table};
use crate::budget::{Budget, Limit};
use crate::cad::decomposition::Decomposition;
use crate::cad::lifting::level::{CellId, Level, NOT_LIFTED};
use crate::cad::lifting::signs::cell_signs;
use crate::cad::lifting::stack::Stack;
use crate::cad::lifting::tree::CellTree;
use crate::formula::{Formula, Signs};
use crate::poly::Poly;

/// Refinements may take this many times the work of the decomposition, and this much more.
const REFINEMENT_WORK: (u64, u64) = (10, 2_000_000);

/// Lifting the cells that were left out may take this much work.
const WHOLE_SPACE_WORK: u64 = 1_000_000;

/// A formula for some cells that counts no roots, unless it is too costly to find.
pub(crate) fn formula_by_signs(
    decomposition: &Decomposition,
    members: &[bool],
    budget: &Budget,
) -> Result<Option<Formula>, Limit> {
    let mut allowance =
        decomposition.work().saturating_mul(REFINEMENT_WORK.0).saturating_add(REFINEMENT_WORK.1);
    let (mut finest, tree) = (None, decomposition.tree());
    // Regions leave out every cylinder that misses the set, and a formula would have to spell out each.
    let has_gaps = |level: &Level| level.stack_above.contains(&NOT_LIFTED);
    if tree.regions().is_some() && tree.levels().iter().any(has_gaps) {
        let inputs = tree.problem().polys.clone();
        finest = refined(tree, inputs, members, WHOLE_SPACE_WORK, budget)?;
    }
    loop {
        let (decomposition, members) =
            finest.as_ref().map_or((decomposition, members), |r| (&r.decomposition, &r.members));
        let unclear = match Space::new(decomposition.tree(), members).formula(None, budget)? {
            Ok(formula) => return Ok(Some(formula)),
            Err(cell) => cell,
        };
        let Some(finer) = refined_at(decomposition.tree(), unclear, members, allowance, budget)? else {
            return Ok(None);
        };
        allowance = allowance.saturating_sub(finer.decomposition.work());
        finest = Some(finer);
    }
}

/// A formula for some cells, in which those that signs do not tell apart have their own formulas.
/// `None` if one of them would count the roots of a polynomial above `max_degree`.
pub(crate) fn formula_naming_cells(
    tree: &CellTree,
    members: &[bool],
    max_degree: u32,
    budget: &Budget,
) -> Result<Option<Formula>, Limit> {
    Ok(Space::new(tree, members).formula(Some(max_degree), budget)?.ok())
}

/// A formula, or else the cell at which the search for one gave up.
type Attempt = Result<Formula, CellId>;

/// The number of terms in a formula's atoms, and one more for each atom.
fn size(formula: &Formula) -> usize {
    let mut size = 0;
    formula.for_each_atom(&mut |poly, _| size += 1 + poly.term_count());
    size
}

/// One row of the table: a cell of R^n, or the cylinder over a cell that was not lifted.
struct Piece {
    cell: CellId,
    is_inside: bool,
    /// The lowest cell under this one whose whole cylinder is on the same side, and its rows.
    cylinder: (CellId, Range<usize>),
}

/// All of R^n as rows, in the order of the indices.
struct Space<'a> {
    tree: &'a CellTree,
    pieces: Vec<Piece>,
    /// For each variable: every stack and position, with the rows above it.
    places: Vec<Vec<(&'a Stack, usize, Range<usize>)>>,
}

impl<'a> Space<'a> {
    fn new(tree: &'a CellTree, members: &[bool]) -> Self {
        let places = vec![Vec::new(); tree.problem().free_variables];
        let mut space = Self { tree, pieces: Vec::new(), places };
        space.visit(CellId { level: 0, index: 0 }, members);
        space
    }

    fn visit(&mut self, cell: CellId, members: &[bool]) -> Range<usize> {
        let (variable, first) = (cell.level as usize, self.pieces.len());
        let is_top = variable == self.places.len();
        match self.tree.stack_above(cell).filter(|_| !is_top) {
            None => {
                let is_inside = is_top && members[cell.index as usize];
                self.pieces.push(Piece { cell, is_inside, cylinder: (cell, first..first + 1) });
            }
            Some(stack) => {
                for (position, index) in (0..stack.len()).zip(stack.first..) {
                    let rows = self.visit(CellId { level: cell.level + 1, index }, members);
                    self.places[variable].push((stack, position, rows));
                }
            }
        }
        let rows = first..self.pieces.len();
        if self.pieces[first..].iter().all(|piece| piece.is_inside == self.pieces[first].is_inside) {
            self.pieces[first..].iter_mut().for_each(|piece| piece.cylinder = (cell, rows.clone()));
        }
        rows
    }

    /// The signs of a derivative of a factor, on runs of rows.
    fn runs(
        &self,
        variable: usize,
        member: usize,
        order: u32,
    ) -> impl Iterator<Item = (Range<usize>, Signs)> {
        self.places[variable].iter().map(move |(stack, position, rows)| {
            let shape = Shape { profile: stack.profiles[member], crossings: stack.crossings_of(member) };
            (rows.clone(), shape.signs(order, *position))
        })
    }

    /// The factors in the free variables, and the input's products of them.
    fn table_of_factors(&self, budget: &Budget) -> Result<Table, Limit> {
        let (projection, problem) = (self.tree.projection(), self.tree.problem());
        let mut table = Table::new(self.pieces.len());
        for (variable, factors) in projection.factors[..self.places.len()].iter().enumerate() {
            for (member, factor) in factors.iter().enumerate() {
                table.add(factor.poly.poly.clone(), self.runs(variable, member, 0), budget)?;
            }
        }
        for (number, (poly, product)) in problem.polys.iter().zip(&projection.inputs).enumerate() {
            if product.factors.len() > 1 && poly.main_variable() < Some(self.places.len()) {
                let runs = self.pieces.iter().enumerate().filter_map(|(row, piece)| {
                    Some((row..row + 1, cell_signs(self.tree, piece.cell)[number]?.into()))
                });
                table.add(poly.clone(), runs, budget)?;
            }
        }
        Ok(table)
    }

    /// Adds polynomials whose sign is known on some cells only: a number between each two sections
    /// of the first variable, and the derivatives of the other variables' factors.
    fn add_separators(&self, table: &mut Table, budget: &Budget) -> Result<(), Limit> {
        for (stack, position, _) in self.places[0].iter().step_by(2) {
            let runs =
                self.places[0].iter().map(|(_, at, rows)| (rows.clone(), offset_signs(position / 2, *at)));
            let sample = self.tree.samples(stack, budget)?.in_sector(position / 2);
            table.add(Poly::offset(0, &sample), runs, budget)?;
        }
        for variable in 1..self.places.len() {
            for (member, factor) in self.tree.factors(variable).iter().enumerate() {
                for (order, poly) in derivatives(&factor.poly.poly, variable).skip(1) {
                    table.add(poly, self.runs(variable, member, order), budget)?;
                }
            }
        }
        Ok(())
    }

    fn formula(&self, max_counted_degree: Option<u32>, budget: &Budget) -> Result<Attempt, Limit> {
        let mut table = self.table_of_factors(budget)?;
        if let Ok(formula) = self.shortest(&table, None, budget)? {
            return Ok(Ok(formula));
        }
        self.add_separators(&mut table, budget)?;
        self.shortest(&table, max_counted_degree, budget)
    }

    /// The shorter of a cover of the set and the negation of a cover of the rest.
    fn shortest(
        &self,
        table: &Table,
        max_counted_degree: Option<u32>,
        budget: &Budget,
    ) -> Result<Attempt, Limit> {
        let direct = self.cover(table, true, max_counted_degree, usize::MAX, budget)?;
        let to_beat = direct.as_ref().map_or(usize::MAX, size);
        Ok(match self.cover(table, false, max_counted_degree, to_beat, budget)? {
            Ok(rest) if size(&rest) < to_beat => Ok(rest.negated()),
            _ => direct,
        })
    }

    /// A disjunction that holds exactly on the inside, or on the outside. It gives up if the table
    /// cannot give one, or if that would be larger than `to_beat`. With a `max_counted_degree`, cells that
    /// the table cannot tell apart may have their own formulas.
    fn cover(
        &self,
        table: &Table,
        inside: bool,
        max_counted_degree: Option<u32>,
        to_beat: usize,
        budget: &Budget,
    ) -> Result<Attempt, Limit> {
        let count = self.pieces.len();
        let (mut seeds, others): (Vec<_>, Vec<_>) =
            (0..count).partition(|&row| self.pieces[row].is_inside == inside);
        let (mut wanted, unwanted) = (Rows::of(count, seeds.iter().copied()), Rows::of(count, others));
        // Large cells go first: their terms tend to take in their boundaries too.
        let codimension = |cell: CellId| cell.level as usize - self.tree.dimension(cell);
        seeds.sort_by_key(|&row| codimension(self.pieces[row].cell));
        let (mut needed, mut terms, mut named, mut spent) = (wanted.clone(), Vec::new(), Vec::new(), 0);
        for seed in seeds {
            if !wanted.contains(seed) {
                continue;
            }
            let term = table.term(seed, &wanted, &unwanted, budget)?;
            if table.touched(&term, &unwanted).is_empty() {
                wanted.remove(&table.covered(&term, &wanted));
                terms.push(term);
                spent += 1;
            } else if let Some(max_degree) = max_counted_degree
                && let (cell, rows) = self.pieces[seed].cylinder.clone()
                && let Some(formula) = cell_formula(self.tree, cell, max_degree, budget)?
            {
                let rows = Rows::of(count, rows);
                wanted.remove(&rows);
                needed.remove(&rows);
                spent += size(&formula);
                named.push(formula);
            } else {
                return Ok(Err(self.pieces[seed].cell));
            }
            if spent > to_beat {
                return Ok(Err(self.pieces[seed].cell));
            }
            budget.grow(0, spent as u64)?;
        }
        let terms = irredundant(table, terms, &needed, budget)?;
        Ok(Ok(Formula::any([factored(table, terms), Formula::any(named)])))
    }
}

/// Drops each term whose `needed` rows the others cover, the longest first.
fn irredundant(
    table: &Table,
    mut terms: Vec<Vec<Literal>>,
    needed: &Rows,
    budget: &Budget,
) -> Result<Vec<Vec<Literal>>, Limit> {
    terms.sort_by_key(Vec::len);
    for place in (0..terms.len()).rev() {
        budget.check()?;
        let term = terms.remove(place);
        let mut only_here = table.covered(&term, needed);
        terms.iter().for_each(|other| only_here.remove(&table.covered(other, &only_here)));
        if !only_here.is_empty() {
            terms.insert(place, term);
        }
    }
    Ok(terms)
}

/// The disjunction of some conjunctions, with shared literals written once.
fn factored(table: &Table, mut terms: Vec<Vec<Literal>>) -> Formula {
    let mut parts = Vec::new();
    loop {
        let mut uses = BTreeMap::new();
        terms.iter().flatten().for_each(|&literal| *uses.entry(literal).or_insert(0) += 1);
        let Some((shared, _)) = uses.into_iter().min_by_key(|&(_, uses)| Reverse(uses)) else {
            // Whatever terms are left are empty, and so true.
            return Formula::any(parts.into_iter().chain([Formula::constant(!terms.is_empty())]));
        };
        let mut sharing: Vec<_> = terms.extract_if(.., |term| term.contains(&shared)).collect();
        sharing.iter_mut().for_each(|term| term.retain(|&literal| literal != shared));
        parts.push(Formula::all([table.atom(shared), factored(table, sharing)]));
    }
}
