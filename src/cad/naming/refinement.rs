//! Finer decompositions, in which derivatives keep their signs too.
//!
//! By Thom's lemma, the signs of a polynomial and all its derivatives tell its roots apart.

use rustc_hash::FxHashSet;

use super::member::derivatives;
use crate::budget::{Budget, Limit};
use crate::cad::decomposition::Decomposition;
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::tree::CellTree;
use crate::cad::options::ProjectionOperator;
use crate::cad::problem::{Extent, Problem};
use crate::cad::work::Stop;
use crate::poly::Poly;

/// A finer decomposition of the free variables' space, and which of its cells make up a set.
pub(super) struct Refinement {
    pub decomposition: Decomposition,
    pub members: Vec<bool>,
}

/// Adds the derivatives of the factors that bound a cell and the cells under it. `None` if that adds
/// nothing, and as for [`refined`].
pub(super) fn refined_at(
    tree: &CellTree,
    cell: CellId,
    members: &[bool],
    max_work: u64,
    budget: &Budget,
) -> Result<Option<Refinement>, Limit> {
    let free_variables = tree.problem().free_variables;
    let factor_count =
        |tree: &CellTree| (0..free_variables).map(|variable| tree.factors(variable).len()).sum::<usize>();
    let finer = refined(tree, derivatives_at(tree, cell), members, max_work, budget)?;
    Ok(finer.filter(|finer| factor_count(finer.decomposition.tree()) > factor_count(tree)))
}

/// Lifts every cell, for the same factors and some `extra` polynomials. `None` if that takes more than
/// `max_work`, or if a stand-in made some section.
pub(super) fn refined(
    tree: &CellTree,
    extra: Vec<Poly>,
    members: &[bool],
    max_work: u64,
    budget: &Budget,
) -> Result<Option<Refinement>, Limit> {
    let free_variables = tree.problem().free_variables;
    let factors =
        tree.projection().factors[..free_variables].iter().flatten().map(|factor| &factor.poly.poly);
    let polys = factors.clone().cloned().chain(extra).collect();
    let old: FxHashSet<&Poly> = factors.collect();
    let problem = Problem {
        region: tree.problem().region[..free_variables].to_vec(),
        free_variables,
        polys,
        formula: None,
        operator: ProjectionOperator::Lazard,
        extent: Extent::Cells,
        max_work,
    };
    let finer = match Decomposition::new(problem, budget) {
        Ok(finer) => finer,
        Err(Stop::Limit(limit @ (Limit::Time | Limit::Cancelled))) => return Err(limit),
        Err(_) => return Ok(None),
    };
    let are_old = finer
        .tree()
        .projection()
        .factors
        .iter()
        .map(|all| all.iter().map(|f| old.contains(&f.poly.poly)).collect());
    let are_old: Vec<Vec<bool>> = are_old.collect();
    Ok(cells_holding(tree, finer.tree(), &are_old).map(|cells| Refinement {
        members: cells.into_iter().map(|cell| cell.is_some_and(|cell| members[cell as usize])).collect(),
        decomposition: finer,
    }))
}

/// The first variable needs none: rational numbers part its sections.
fn derivatives_at(tree: &CellTree, cell: CellId) -> Vec<Poly> {
    let mut found = Vec::new();
    for (stack, position) in tree.lineage(cell).into_iter().skip(1) {
        let sides = position.saturating_sub(1) / 2..=position / 2;
        for member in sides.filter_map(|section| stack.simplest_factor_on(section)) {
            let poly = &tree.factors(stack.variable)[member].poly.poly;
            found.extend(derivatives(poly, stack.variable).skip(1).map(|(_, derivative)| derivative));
        }
    }
    found
}

/// For each cell of a refinement, the cell here that holds it, if that was built. The sections
/// here are those on which an old factor vanishes, or all of them if no factor is new.
fn cells_holding(tree: &CellTree, finer: &CellTree, are_old: &[Vec<bool>]) -> Option<Vec<Option<u32>>> {
    let (mut holders, is_same) = (vec![Some(0)], !are_old.concat().contains(&false));
    for (level, is_old) in (0..).zip(are_old) {
        let mut above = Vec::new();
        for stack in &finer.level(level as usize + 1).stacks {
            let holder = holders[stack.base as usize].map(|index| CellId { level, index });
            let Some(coarse) = holder.and_then(|cell| tree.stack_above(cell)) else {
                above.resize(above.len() + stack.len(), None);
                continue;
            };
            let mut sector = coarse.first;
            above.push(Some(sector));
            for section in 0..stack.section_count {
                let step = u32::from(is_same || stack.factors_on(section).any(|member| is_old[member]));
                above.extend([Some(sector + step), Some(sector + 2 * step)]);
                sector += 2 * step;
            }
            if (sector - coarse.first) as usize + 1 != coarse.len() {
                return None;
            }
        }
        holders = above;
    }
    Some(holders)
}
