//! Parts of a robot that can be asked about on their own.
//!
//! Leaving constraints out only enlarges the free space. So if the first links of an arm, or some
//! members of a team, cannot make their share of a motion, there is no path; and in their few
//! dimensions that is far cheaper to prove.

use super::body::Step;
use super::model::{Constraint, Space};

impl Space {
    /// One bit for each axis that moves a body.
    fn axes_of_body(&self, body: usize) -> u128 {
        let axes = self.movers[body].steps.iter().flat_map(|step| match *step {
            Step::Shift(_) => 0..0,
            Step::Slide { first, count } => first..first + count,
            Step::Turn(axis) => axis..axis + 1,
        });
        axes.fold(0, |bits, axis| bits | 1 << axis)
    }

    fn axes_of(&self, constraint: &Constraint) -> u128 {
        match *constraint {
            Constraint::Obstacle { part, .. } => self.axes_of_body(part.body),
            Constraint::Inside { body, .. } | Constraint::Given { body, .. } => self.axes_of_body(body),
            Constraint::Pair(a, b) => self.axes_of_body(a.body) | self.axes_of_body(b.body),
        }
    }

    /// For each set of axes, short of all, that some constraint involves: the constraints that
    /// involve no others. The smallest come first.
    pub fn subsystems(&self) -> Vec<Vec<usize>> {
        if self.movers.len() < 2 {
            return Vec::new();
        }
        let involved: Vec<u128> =
            self.constraints.iter().map(|constraint| self.axes_of(constraint)).collect();
        let mut sets = involved.clone();
        sets.retain(|set| (set.count_ones() as usize) < self.axes.len());
        sets.sort_unstable_by_key(|&set| (set.count_ones(), set));
        sets.dedup();
        let within =
            |set: u128| (0..involved.len()).filter(|&constraint| involved[constraint] & !set == 0).collect();
        sets.into_iter().map(within).collect()
    }
}
