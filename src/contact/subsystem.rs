//! Parts of a robot that can be asked about on their own.
//!
//! Leaving constraints out only enlarges the free space. So if the first links of an arm, or some
//! members of a team, cannot make their share of a motion, there is no path; and in their few
//! dimensions that is far cheaper to prove.

use super::free_space::FreeSpace;

/// For each set of axes, short of all, that some constraint involves: the constraints that
/// involve no others. The smallest come first.
pub(crate) fn subsystems(free: &FreeSpace) -> Vec<Vec<usize>> {
    if free.body_count() < 2 {
        return Vec::new();
    }
    let involved: Vec<u128> =
        (0..free.constraint_count()).map(|constraint| free.axes_of(constraint)).collect();
    let mut sets = involved.clone();
    sets.retain(|set| (set.count_ones() as usize) < free.space().dimension());
    sets.sort_unstable_by_key(|&set| (set.count_ones(), set));
    sets.dedup();
    let within =
        |set: u128| (0..involved.len()).filter(|&constraint| involved[constraint] & !set == 0).collect();
    sets.into_iter().map(within).collect()
}
