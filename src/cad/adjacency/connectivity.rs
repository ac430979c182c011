//! Clusters and connected components.

use petgraph::unionfind::UnionFind;

use crate::budget::{Budget, Limit};
use crate::cad::lifting::signs::stack_signs;
use crate::cad::lifting::stack::Stack;
use crate::cad::lifting::tree::CellTree;
use crate::cad::problem::Extent;
use crate::number::Sign;
use crate::parallel;

/// A partition of some cells into classes, numbered in the order of their first cells.
#[derive(Clone, Debug)]
pub(crate) struct Partition {
    pub class_of: Vec<Option<u32>>,
    pub count: usize,
}

fn partition(
    tree: &CellTree,
    is_member: impl Fn(usize) -> bool,
    joins: impl Fn(usize, usize) -> bool + Sync,
) -> Partition {
    let mut sets = UnionFind::<u32>::new(tree.cell_count());
    let joined = parallel::flat_map(&tree.top().adjacent, tree.top().adjacent.len() as u64 / 200, |pairs| {
        pairs.iter().copied().filter(|&(upper, lower)| joins(upper as usize, lower as usize)).collect()
    });
    for (upper, lower) in joined {
        sets.union(upper, lower);
    }
    let (mut numbers, mut count) = (vec![None; tree.cell_count()], 0);
    let mut number = |cell: usize| {
        *numbers[sets.find_mut(cell as u32) as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        })
    };
    let class_of = (0..tree.cell_count()).map(|cell| is_member(cell).then(|| number(cell))).collect();
    Partition { class_of, count: count as usize }
}

/// The connected components of the formula's set.
pub(crate) fn components(tree: &CellTree) -> Partition {
    if tree.problem().extent == Extent::Walls {
        let is_open = |cell: usize| tree.dimension(tree.top_cell(cell)) == tree.problem().free_variables;
        return partition(tree, |cell| is_open(cell) && tree.holds(cell), |_, wall| tree.holds(wall));
    }
    components_of(tree, |cell| tree.holds(cell))
}

/// The connected components of a union of cells.
pub(crate) fn components_of(tree: &CellTree, is_member: impl Fn(usize) -> bool) -> Partition {
    let links = links(tree, &is_member);
    partition(tree, is_member, |upper, lower| links[upper] && links[lower])
}

/// The cells that join the set: its own, and those on a chain from one of its cells down to
/// another in that one's closure.
pub(crate) fn links(tree: &CellTree, is_member: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut below_set: Vec<bool> = (0..tree.cell_count()).map(is_member).collect();
    let mut above_set = below_set.clone();
    tree.top().close_downward(&mut below_set);
    tree.top().close_upward(&mut above_set);
    below_set.into_iter().zip(above_set).map(|(below, above)| below && above).collect()
}

/// The maximal connected sets on which every polynomial has one sign.
///
/// What vanishes on a cell vanishes on its boundary, and other signs persist up to it. So two
/// adjacent cells have the same signs exactly when as many polynomials vanish on each.
pub(crate) fn clusters(tree: &CellTree, budget: &Budget) -> Result<Partition, Limit> {
    budget.check()?;
    let mut zeros = vec![0_u32; tree.cell_count()];
    parallel::fill(
        &mut zeros,
        &tree.top().stacks,
        tree.cell_count() as u64 / 20,
        Stack::len,
        |stack, zeros| {
            for row in stack_signs(tree, stack).chunks(stack.len()) {
                zeros
                    .iter_mut()
                    .zip(row)
                    .for_each(|(count, sign)| *count += u32::from(*sign == Some(Sign::Zero)));
            }
        },
    );
    Ok(partition(tree, |_| true, |upper, lower| zeros[upper] == zeros[lower]))
}
