//! A formula for a union of cells that compares each coordinate with indexed roots.
//!
//! It follows the tree of cells. Over each cell, neighbouring cells of the stack that have the same
//! formula above them are taken together, between the two sections that bound them. It needs no search
//! and never fails, but its roots are quantifiers in a [`Formula`].

use super::member::{Member, members};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::tree::CellTree;
use crate::formula::{Formula, IndexedRoot, Signs};
use crate::number::Relation;
use crate::poly::Poly;

/// A formula for some cells of the free variables.
pub(crate) fn formula_by_roots(tree: &CellTree, members: &[bool], budget: &Budget) -> Result<Formula, Limit> {
    over(tree, CellId { level: 0, index: 0 }, members, budget)
}

/// A formula that is right in the cylinder over a cell.
fn over(tree: &CellTree, cell: CellId, is_member: &[bool], budget: &Budget) -> Result<Formula, Limit> {
    let free_variables = tree.problem().free_variables;
    if cell.level as usize == free_variables {
        return Ok(Formula::constant(is_member[cell.index as usize]));
    }
    let Some(stack) = tree.stack_above(cell) else {
        return Ok(Formula::constant(false));
    };
    let cells = (stack.first..).take(stack.len()).map(|index| CellId { level: cell.level + 1, index });
    let above = cells.map(|cell| over(tree, cell, is_member, budget)).collect::<Result<Vec<_>, _>>()?;
    let members = members(tree, stack, budget)?;
    let compared = |section, relation| compared(&members, section, relation, stack.variable, free_variables);
    let (mut parts, mut first) = (Vec::new(), 0);
    for run in above.chunk_by(|a, b| a == b) {
        let last = first + run.len() - 1;
        let mut bounds = Vec::new();
        if first == last && first % 2 == 1 {
            bounds.push(compared(first / 2, Relation::Equal));
        } else {
            if first > 0 {
                bounds.push(compared((first - 1) / 2, [Relation::Less, Relation::LessOrEqual][first % 2]));
            }
            if last + 1 < stack.len() {
                bounds.push(compared(last / 2, [Relation::Greater, Relation::GreaterOrEqual][last % 2]));
            }
        }
        parts.push(Formula::all(bounds.into_iter().chain([run[0].clone()])));
        first = last + 1;
    }
    let formula = Formula::any(parts);
    budget.grow(0, formula.size() as u64)?;
    Ok(formula)
}

/// Over a stack's base, the statement that a section stands in a relation to the stack's variable.
fn compared(
    members: &[Member],
    section: usize,
    relation: Relation,
    own: usize,
    free_variables: usize,
) -> Formula {
    let on_section = members.iter().filter_map(|member| Some((member, member.shape.root_on(section)?)));
    let simplest =
        on_section.min_by_key(|(member, _)| (member.shape.profile.degree, member.poly.term_count()));
    let (Member { poly, shape }, root) = simplest.expect("a member made the section");
    if shape.profile.degree == 1 {
        // Below its root, a linear polynomial has the sign opposite to its leading one.
        return Signs::of(relation).times(-shape.profile.top).atom(poly);
    }
    let poly = poly.renumbered(&(0..own).chain([free_variables]).collect::<Vec<_>>());
    let gap = Poly::variable(free_variables) - Poly::variable(own);
    IndexedRoot { variable: free_variables, poly, number: root + 1 }.compared(&gap, relation)
}
