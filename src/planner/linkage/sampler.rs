//! Two trees that grow from the ends towards random joint values, and try to meet (RRT-Connect, by Kuffner and
//! LaValle). The sequence is fixed, and every motion is verified.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::route::Route;
use crate::budget::Limit;
use crate::cspace::linkage::{JointSpace, Joints};
use crate::planner::sampler::NearestIndex;
use crate::verify::linkage::LinkageVerifier;

/// The longest step towards a random target, and towards the other tree, in radians.
const STRIDE: f64 = 1.25;
const JOINING_STRIDE: f64 = 3.0;

/// This share of the targets lie near a node of the tree, which keeps paths short and finds the way out of a shelf.
const NEARBY: f64 = 0.85;

/// After this many tries, and each time that they are so many times more, steps may be half as long. From the third
/// time on, motions also keep less room.
const FIRST_HALVING: u64 = 2000;
const HALVING_FACTOR: u64 = 4;

/// What a node counts as in the cap on cells.
const CELLS_PER_NODE: u64 = 8;

pub(super) struct Sampler<'a> {
    verifier: LinkageVerifier<'a>,
    space: &'a JointSpace,
    ranges: Vec<[f64; 2]>,
    /// For each coordinate, the change that counts as a radian. It is more than 1 for a very long range.
    units: Joints,
    trees: [Tree; 2],
    /// What every motion so far keeps to spare.
    room: f64,
    tries: u64,
    halvings: u32,
    rng: Rng,
    /// The cells that the budget has been told of.
    counted: u64,
}

struct Tree {
    /// Each with its parent. The root is its own.
    nodes: Vec<(Joints, usize)>,
    index: NearestIndex,
    /// Rises by one for each step that it tries, and by more for each that it makes. The lesser tree is grown.
    turns_had: u64,
}

impl Tree {
    fn to_root(&self, node: usize) -> impl Iterator<Item = Joints> {
        let nodes = std::iter::successors(Some(node), |&node| (node > 0).then(|| self.nodes[node].1));
        nodes.map(|node| self.nodes[node].0.clone())
    }
}

impl<'a> Sampler<'a> {
    /// The ends have more than `room` to spare.
    pub fn new(verifier: LinkageVerifier<'a>, ends: [Joints; 2], room: f64) -> Self {
        let (space, ranges) = (&verifier.world.space, verifier.world.ranges_near(&ends));
        let units: Joints = ranges.iter().map(|[low, high]| ((high - low) / (2.0 * TAU)).max(1.0)).collect();
        let trees = [(); 2].map(|()| Tree {
            nodes: Vec::new(),
            index: NearestIndex::new(space.periods()),
            turns_had: 0,
        });
        let rng = Rng::with_seed(0);
        let mut sampler =
            Self { verifier, space, ranges, units, trees, room, tries: 0, halvings: 0, rng, counted: 0 };
        for (side, end) in ends.into_iter().enumerate() {
            sampler.add(side, end, 0);
        }
        sampler
    }

    /// Works until it has a path, or until all its work comes to `max_work`.
    pub fn advance(&mut self, max_work: u64) -> Result<Option<Route>, Limit> {
        let cells = CELLS_PER_NODE * self.trees.iter().map(|tree| tree.nodes.len() as u64).sum::<u64>()
            + self.tries / 4;
        self.verifier.budget.grow(cells - std::mem::replace(&mut self.counted, cells), cells)?;
        while self.verifier.work() < max_work {
            let side = usize::from(self.trees[1].turns_had <= self.trees[0].turns_had);
            if let Some(new) = self.explore(side)?
                && let Some(other) = self.join(1 - side, &self.trees[side].nodes[new].0.clone())?
            {
                let [first, last] = if side == 0 { [new, other] } else { [other, new] };
                let mut joints: Vec<Joints> = self.trees[0].to_root(first).collect();
                joints.reverse();
                joints.extend(self.trees[1].to_root(last));
                return Ok(Some(Route { joints, room: self.room, work: self.verifier.work() }));
            }
        }
        Ok(None)
    }

    fn add(&mut self, side: usize, joints: Joints, parent: usize) -> usize {
        let tree = &mut self.trees[side];
        tree.index.add(joints.iter().zip(&self.units).map(|(value, unit)| value / unit));
        tree.nodes.push((joints, parent));
        tree.turns_had += 16;
        tree.nodes.len() - 1
    }

    fn nearest(&self, side: usize, to: &[f64]) -> usize {
        let (node, tried) =
            self.trees[side].index.nearest(to.iter().zip(&self.units).map(|(value, unit)| value / unit));
        self.verifier.spend(6 + tried);
        node
    }

    /// Where a step of at most `stride` from a node towards a target ends, and whether that is the target, if the
    /// motion is verified.
    fn step(
        &self,
        side: usize,
        from: usize,
        target: &[f64],
        stride: f64,
    ) -> Result<Option<(Joints, bool)>, Limit> {
        let from = &self.trees[side].nodes[from].0;
        let steps =
            self.space.step(from, target).into_iter().zip(&self.units).map(|(step, unit)| step / unit);
        let share = (stride / steps.map(|step| step * step).sum::<f64>().sqrt()).min(1.0);
        let to = self.space.between(from, target, share);
        Ok(self.verifier.is_clear(from, &to, self.room)?.then_some((to, share == 1.0)))
    }

    /// Tries one step towards a random target, and gives the new node.
    fn explore(&mut self, side: usize) -> Result<Option<usize>, Limit> {
        self.tries += 1;
        self.trees[side].turns_had += 1;
        if self.tries == FIRST_HALVING.saturating_mul(HALVING_FACTOR.saturating_pow(self.halvings)) {
            self.halvings += 1;
            self.room /= if self.halvings > 2 { 4.0 } else { 1.0 };
        }
        let stride = STRIDE / f64::from(1 << self.rng.u32(..=self.halvings));
        let target = if self.rng.f64() < NEARBY {
            let (near, _) = &self.trees[side].nodes[self.rng.usize(..self.trees[side].nodes.len())];
            let moved = near
                .iter()
                .zip(&self.units)
                .map(|(value, unit)| value + stride * unit * (2.0 * self.rng.f64() - 1.0));
            self.space.allowed(moved.collect())
        } else {
            self.space.random(&self.ranges, &mut self.rng)
        };
        let from = self.nearest(side, &target);
        Ok(self.step(side, from, &target, stride)?.map(|(joints, _)| self.add(side, joints, from)))
    }

    /// Grows a tree straight towards some joint values, and gives its node from which they are reached.
    fn join(&mut self, side: usize, target: &[f64]) -> Result<Option<usize>, Limit> {
        let mut from = self.nearest(side, target);
        while let Some((joints, has_arrived)) = self.step(side, from, target, JOINING_STRIDE)? {
            if has_arrived {
                return Ok(Some(from));
            }
            from = self.add(side, joints, from);
        }
        Ok(None)
    }
}
