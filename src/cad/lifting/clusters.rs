//! Cluster-based lifting (Arnon 1988): one stack serves a whole connected set of cells.
//!
//! Collins's projection needs only its signs to be invariant on the set. The smaller one needs its
//! orders of vanishing to be, so cells join a cluster only where each factor that vanishes is
//! smooth at their samples. Its order is then 1 all along a curve from a cell to the sample of
//! one on its boundary, and the roots keep their number, order and multiplicities on the way.

use petgraph::unionfind::UnionFind;

use super::level::CellId;
use super::tree::CellTree;
use crate::budget::{Budget, Limit};
use crate::cad::options::ProjectionOperator;
use crate::cad::projection::factor::{Factor, FactorId};
use crate::number::Enclosure;
use crate::parallel;

/// Clusters `bases`, and gives each cell of their level the cell to be lifted in its place: the
/// first of the highest dimension, whose sample has the fewest irrational coordinates.
pub(crate) fn find_representatives(
    tree: &CellTree,
    level: usize,
    bases: &[u32],
    budget: &Budget,
) -> Result<Vec<u32>, Limit> {
    let (adjacent, dimensions) = (&tree.level(level).adjacent, &tree.level(level).dimensions);
    if adjacent.is_empty() {
        return Ok(Vec::new());
    }
    let cell = |index: u32| CellId { level: level as u32, index };
    // What vanishes on a cell vanishes on its boundary, so equal counts mean equal signs.
    let mut zeros = vec![None; dimensions.len()];
    let counts = parallel::flat_map(bases, bases.len() as u64 / 10, |bases| {
        bases.iter().map(|&base| projection_zeros(tree, cell(base)).count()).collect()
    });
    bases.iter().zip(counts).for_each(|(&base, count)| zeros[base as usize] = Some(count));
    let mut joins = adjacent.clone();
    joins.retain(|&(upper, lower)| {
        zeros[upper as usize].is_some() && zeros[upper as usize] == zeros[lower as usize]
    });
    if tree.problem().operator != ProjectionOperator::Collins {
        let mut may_be_singular = vec![false; dimensions.len()];
        for index in joins.iter().flat_map(|&(upper, lower)| [upper as usize, lower as usize]) {
            may_be_singular[index] = zeros[index] > Some(0);
        }
        let doubtful: Vec<u32> =
            bases.iter().copied().filter(|&base| may_be_singular[base as usize]).collect();
        let smooth =
            parallel::map(&doubtful, doubtful.len() as u64, |&index| is_smooth(tree, cell(index), budget))?;
        doubtful.iter().zip(smooth).for_each(|(&index, smooth)| may_be_singular[index as usize] = !smooth);
        joins.retain(|&(upper, lower)| !may_be_singular[upper as usize] && !may_be_singular[lower as usize]);
    }
    let mut clusters = UnionFind::<u32>::new(dimensions.len());
    for (upper, lower) in joins {
        clusters.union(upper, lower);
    }
    let labels = clusters.into_labeling();
    let mut best: Vec<Option<u32>> = vec![None; labels.len()];
    for (&label, index) in labels.iter().zip(0..) {
        let best = &mut best[label as usize];
        if best.is_none_or(|best| dimensions[best as usize] < dimensions[index as usize]) {
            *best = Some(index);
        }
    }
    Ok(labels.into_iter().filter_map(|label| best[label as usize]).collect())
}

/// The factors that vanish on a cell and occur in the projection of the next variable.
fn projection_zeros(tree: &CellTree, cell: CellId) -> impl Iterator<Item = (FactorId, &Factor)> {
    let (stack, position) = tree.place(cell);
    let with_factor = |id: FactorId| (id, &tree.factors(id.variable as usize)[id.member as usize]);
    let zeros = stack.vanishing_at(position).into_iter().map(with_factor);
    zeros.filter(move |(_, factor)| factor.comes_from.contains(&cell.level))
}

/// Whether each of those factors plainly has a non-zero partial derivative at the cell's sample.
fn is_smooth(tree: &CellTree, cell: CellId, budget: &Budget) -> Result<bool, Limit> {
    budget.check()?;
    let lineage = tree.lineage(cell);
    for (id, factor) in projection_zeros(tree, cell) {
        let (stack, position) = lineage[id.variable as usize];
        let mut crossings = stack.crossings_of(id.member as usize).iter();
        if crossings.any(|c| 2 * c.section as usize + 1 == position && c.multiplicity == 1) {
            continue;
        }
        let sample = tree.samples(stack, budget)?.at(position, budget)?;
        if factor.gradient().iter().all(|slope| slope.enclose(sample.approx(), 0).strict_sign().is_none()) {
            return Ok(false);
        }
    }
    Ok(true)
}
