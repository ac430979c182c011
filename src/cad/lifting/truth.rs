//! The truth of the problem's formula on cells.

use super::level::CellId;
use super::signs::{cell_signs, sign_on_cylinder, stack_signs};
use super::stack::Stack;
use super::tree::CellTree;
use crate::budget::{Budget, Limit};
use crate::formula::{Quantifier, Token, combine, evaluate, operands};
use crate::parallel;

/// The formula's truth at level 0, if constants settle it. Empty without a set.
pub(crate) fn origin_truth(tree: &CellTree) -> Vec<Option<bool>> {
    let Some(formula) = &tree.problem().formula else {
        return tree.regions().iter().map(|regions| regions.as_uniform()).collect();
    };
    let signs = cell_signs(tree, CellId { level: 0, index: 0 });
    vec![evaluate(formula, &mut |poly, relation| Some(relation.holds_for(signs[poly as usize]?)))]
}

/// For each cell of a stack, the formula's truth if it is one on the whole cylinder.
pub(crate) fn stack_truth(tree: &CellTree, stack: &Stack) -> Vec<Option<bool>> {
    let below = tree.level(stack.variable).truth.get(stack.base as usize).copied().flatten();
    if let (Some(regions), None) = (tree.regions(), below) {
        let lineage = tree.lineage(CellId { level: stack.variable as u32, index: stack.base });
        let regions =
            lineage.iter().fold(regions, |regions, &(stack, at)| regions.over(stack, at, tree.projection()));
        return (0..stack.len()).map(|at| regions.over(stack, at, tree.projection()).as_uniform()).collect();
    }
    let (Some(formula), None) = (&tree.problem().formula, below) else {
        return vec![below; stack.len()];
    };
    let signs = stack_signs(tree, stack);
    let truth_at = |position: usize| {
        evaluate(formula, &mut |poly, relation| {
            Some(relation.holds_for(signs[poly as usize * stack.len() + position]?))
        })
    };
    (0..stack.len()).map(truth_at).collect()
}

/// [`stack_truth`] for each stack in turn. Empty without a set.
pub(crate) fn level_truth(
    tree: &CellTree,
    stacks: &[Stack],
    budget: &Budget,
) -> Result<Vec<Option<bool>>, Limit> {
    if !tree.has_set() {
        return Ok(Vec::new());
    }
    let size = tree.problem().formula.as_ref().map_or(tree.problem().polys.len(), Vec::len);
    let work = (stacks.iter().map(Stack::len).sum::<usize>() * size / 100) as u64;
    Ok(parallel::map(stacks, work, |stack| budget.check().map(|()| stack_truth(tree, stack)))?.concat())
}

/// Carries truth values down from the bound variables to the cells of the free ones.
pub(crate) fn settle_quantifiers(tree: &mut CellTree, budget: &Budget) -> Result<(), Limit> {
    let Some(formula) = &tree.problem().formula else {
        return Ok(());
    };
    let open: Vec<usize> = (0..tree.cell_count()).filter(|&cell| tree.top().truth[cell].is_none()).collect();
    if open.is_empty() {
        return Ok(());
    }
    let settled = parallel::map(&open, 10 * open.len() as u64, |&cell| {
        budget.check().map(|()| truth_on(tree, formula, tree.top_cell(cell)))
    })?;
    let mut truth = tree.top().truth.clone();
    for (cell, settled) in open.into_iter().zip(settled) {
        truth[cell] = settled;
    }
    tree.set_truth(tree.problem().free_variables, truth);
    Ok(())
}

/// The truth of a subformula on a cell of the variables in scope. Where a cell was not lifted,
/// the signs known on it settle the whole formula, so its scope's value there is enough.
fn truth_on(tree: &CellTree, tokens: &[Token], cell: CellId) -> Option<bool> {
    match (tokens[0], tree.stack_above(cell)) {
        (Token::Atom(poly, relation), _) => {
            let sign = sign_on_cylinder(&tree.projection().inputs[poly as usize], &tree.lineage(cell))?;
            Some(relation.holds_for(sign))
        }
        (Token::Quantified(quantifier, _), Some(stack)) => {
            let cells =
                (0..stack.len() as u32).map(|at| CellId { level: cell.level + 1, index: stack.first + at });
            combine(cells.map(|above| truth_on(tree, &tokens[1..], above)), quantifier == Quantifier::Exists)
        }
        (connective, _) => {
            let parts = operands(&tokens[1..]).map(|part| truth_on(tree, part, cell));
            combine(parts, matches!(connective, Token::Or(_)))
        }
    }
}
