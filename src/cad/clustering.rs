//! Cluster-based lifting (Arnon 1988): one stack serves a whole connected set of cells.
//!
//! Collins's projection needs only its signs to be invariant on the set. The smaller one needs its
//! orders of vanishing to be, so cells join a cluster only where each factor that vanishes is
//! smooth at their samples. Its order is then 1 all along a curve from a cell to the sample of
//! one on its boundary, and the roots keep their number, order and multiplicities on the way.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::adjacency::Limits;
use super::projection::{Factor, FactorId};
use super::stack::Stack;
use super::{CellId, Decomposition, Extent, ProjectionOperator};
use crate::budget::{Budget, Limit};
use crate::number::Enclosure;
use crate::parallel;

/// The limits that clusters make it needless to find for each pair of neighbouring stacks.
pub(super) struct SharedLimits<'a> {
    representative: &'a [u32],
    /// For the bases of two stacks in cobounding subclusters, the place of their limits.
    places: FxHashMap<(u32, u32), usize>,
    limits: Vec<Limits>,
}

impl SharedLimits<'_> {
    pub fn get(&self, upper: &Stack, lower: &Stack) -> Option<Limits> {
        if self.representative.get(upper.base as usize)? == &self.representative[lower.base as usize] {
            // The induced adjacencies: each section goes on as itself.
            return Some((1..=upper.section_count as u32).collect());
        }
        self.places.get(&(upper.base, lower.base)).map(|&place| self.limits[place].clone())
    }
}

impl Decomposition {
    /// Clusters `bases`, and gives each cell of their level the cell to be lifted in its place: the
    /// first of the highest dimension, whose sample has the fewest irrational coordinates.
    pub(super) fn find_representatives(
        &self,
        level: usize,
        bases: &[u32],
        budget: &Budget,
    ) -> Result<Vec<u32>, Limit> {
        let (adjacent, dimensions) = (&self.levels[level].adjacent, &self.levels[level].dimensions);
        if adjacent.is_empty() {
            return Ok(Vec::new());
        }
        let cell = |index: u32| CellId { level: level as u32, index };
        // What vanishes on a cell vanishes on its boundary, so equal counts mean equal signs.
        let mut zeros = vec![None; dimensions.len()];
        let counts = parallel::flat_map(bases, bases.len() as u64 / 10, |bases| {
            bases.iter().map(|&base| self.projection_zeros(cell(base)).count()).collect()
        });
        bases.iter().zip(counts).for_each(|(&base, count)| zeros[base as usize] = Some(count));
        let mut joins = adjacent.clone();
        joins.retain(|&(upper, lower)| {
            zeros[upper as usize].is_some() && zeros[upper as usize] == zeros[lower as usize]
        });
        if self.problem.operator != ProjectionOperator::Collins {
            let mut is_rough = vec![false; dimensions.len()];
            for index in joins.iter().flat_map(|&(upper, lower)| [upper as usize, lower as usize]) {
                is_rough[index] = zeros[index] > Some(0);
            }
            let doubtful: Vec<u32> = bases.iter().copied().filter(|&base| is_rough[base as usize]).collect();
            let smooth = parallel::map(&doubtful, doubtful.len() as u64, |&index| {
                self.is_smooth(cell(index), budget)
            })?;
            doubtful.iter().zip(smooth).for_each(|(&index, smooth)| is_rough[index as usize] = !smooth);
            joins.retain(|&(upper, lower)| !is_rough[upper as usize] && !is_rough[lower as usize]);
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
    fn projection_zeros(&self, cell: CellId) -> impl Iterator<Item = (FactorId, &Factor)> {
        let (stack, position) = self.place(cell);
        let with_factor =
            |id: FactorId| (id, &self.projection.factors[id.variable as usize][id.member as usize]);
        let zeros = stack.vanishing_at(position).into_iter().map(with_factor);
        zeros.filter(move |(_, factor)| factor.comes_from.contains(&cell.level))
    }

    /// Whether each of those factors plainly has a non-zero partial derivative at the cell's sample.
    fn is_smooth(&self, cell: CellId, budget: &Budget) -> Result<bool, Limit> {
        budget.check()?;
        let lineage = self.lineage(cell);
        for (id, factor) in self.projection_zeros(cell) {
            let (stack, position) = lineage[id.variable as usize];
            let mut crossings = stack.crossings_of(id.member as usize).iter();
            if crossings.any(|c| 2 * c.section as usize + 1 == position && c.multiplicity == 1) {
                continue;
            }
            let sample = self.samples(stack, budget)?.at(position, budget)?;
            if factor.gradient().iter().all(|slope| slope.enclose(sample.approx(), 0).strict_sign().is_none())
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Finds the limits once for each pair of cobounding subclusters (Arnon's theorem 4.1).
    ///
    /// Sections extend continuously to the closure of their base. So a pair of neighbours has the
    /// same limits as another whose two cells bound its own two within their clusters.
    pub(super) fn shared_limits(
        &self,
        level: usize,
        neighbours: &[(&Stack, &Stack)],
        budget: &Budget,
    ) -> Result<SharedLimits<'_>, Limit> {
        let representative = &self.levels[level].representative[..];
        let mut shared = SharedLimits { representative, places: FxHashMap::default(), limits: Vec::new() };
        if representative.is_empty() || self.problem.extent != Extent::Complex {
            return Ok(shared);
        }
        let is_induced =
            |&(upper, lower): &(u32, u32)| representative[upper as usize] == representative[lower as usize];
        let mut induced: Vec<(u32, u32)> =
            self.levels[level].adjacent.iter().copied().filter(is_induced).collect();
        induced.sort_unstable();
        let boundary = |cell: u32| {
            let rest = induced[induced.partition_point(|&(upper, _)| upper < cell)..].iter();
            rest.take_while(move |&&(upper, _)| upper == cell).map(|&(_, lower)| lower)
        };
        let bases = |&(upper, lower): &(&Stack, &Stack)| (upper.base, lower.base);
        let between: Vec<_> = neighbours.iter().filter(|pair| !is_induced(&bases(pair))).collect();
        shared.places = between.iter().map(|pair| bases(pair)).zip(0..).collect();
        let mut classes = UnionFind::<usize>::new(between.len());
        let places: Vec<usize> = (0..between.len()).collect();
        let alike = parallel::flat_map(&places, places.len() as u64 / 4, |places| {
            let alike = |&place: &usize| {
                let (upper, lower) = between[place];
                let pairs = boundary(lower.base).flat_map(|b| boundary(upper.base).map(move |a| (a, b)));
                pairs.filter_map(|pair| shared.places.get(&pair)).map(move |&other| (place, other))
            };
            places.iter().flat_map(alike).collect()
        });
        for (place, other) in alike {
            classes.union(place, other);
        }
        let labels = classes.into_labeling();
        let leaders: Vec<usize> = (0..labels.len()).filter(|&place| labels[place] == place).collect();
        shared.limits = parallel::map(&leaders, 2 * leaders.len() as u64, |&place| {
            budget.check()?;
            self.limits(between[place].0, between[place].1, budget)
        })?;
        let mut place_of = vec![0; labels.len()];
        leaders.iter().enumerate().for_each(|(place, &leader)| place_of[leader] = place);
        shared.places.values_mut().for_each(|place| *place = place_of[labels[*place]]);
        Ok(shared)
    }
}
