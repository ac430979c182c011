//! Limits that many pairs of stacks have in common, after cluster-based lifting (Arnon 1988).

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::fences::Limits;
use super::limits::LimitFinder;
use crate::budget::{Budget, Limit};
use crate::cad::lifting::stack::Stack;
use crate::cad::problem::Extent;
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

/// Finds the limits once for each pair of cobounding subclusters (Arnon's theorem 4.1).
///
/// Sections extend continuously to the closure of their base. So a pair of neighbours has the
/// same limits as another whose two cells bound its own two within their clusters.
pub(super) fn shared_limits<'a>(
    finder: LimitFinder<'a>,
    level: usize,
    neighbours: &[(&Stack, &Stack)],
    budget: &Budget,
) -> Result<SharedLimits<'a>, Limit> {
    let tree = finder.tree();
    let representative = &tree.level(level).representative[..];
    let mut shared = SharedLimits { representative, places: FxHashMap::default(), limits: Vec::new() };
    if representative.is_empty() || tree.problem().extent != Extent::Complex {
        return Ok(shared);
    }
    let is_induced =
        |&(upper, lower): &(u32, u32)| representative[upper as usize] == representative[lower as usize];
    let mut induced: Vec<(u32, u32)> =
        tree.level(level).adjacent.iter().copied().filter(is_induced).collect();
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
        finder.limits(between[place].0, between[place].1, budget)
    })?;
    let mut place_of = vec![0; labels.len()];
    leaders.iter().enumerate().for_each(|(place, &leader)| place_of[leader] = place);
    shared.places.values_mut().for_each(|place| *place = place_of[labels[*place]]);
    Ok(shared)
}
