//! Proposing paths for bodies in space.
//!
//! Trees grow from the ends and from poses in narrow places, and try to meet. A step that is blocked slides along
//! what blocks it, which follows a passage that random steps would almost never stay in. The sequence of samples
//! is fixed, the verifier accepts every motion, and nothing here can say that there is no path.

use fastrand::Rng;
use petgraph::graph::NodeIndex;

use super::forest::{Forest, Node};
use super::hints::Hint;
use super::targets::Targets;
use crate::budget::Limit;
use crate::contact::solid::{SolidWorld, Stance};
use crate::cspace::solid::{Pose, Twists, moved};
use crate::verify::solid::SolidVerifier;

/// The most trees that are kept besides those of the ends.
const MOST_SEEDS: usize = 16;

/// The most steps towards a random target, on along a passage, and towards another tree.
const EXPLORING_STEPS: u32 = 6;
const COASTING_STEPS: u32 = 12;
const JOINING_STEPS: u32 = 24;

/// A step is quartered at most this many times.
const RETRIES: u32 = 3;

/// What a node counts as in the cap on cells.
const CELLS_PER_NODE: u64 = 16;

/// At first steps do not slide and there are no seeds, since a roomy scene needs neither. That lasts this long, in
/// about microseconds, and longer for each piece of the robot, up to a limit.
const PLAIN_WORK: u64 = 1000;
const PLAIN_WORK_PER_PIECE: u64 = 20;
const MOST_PLAIN_WORK: u64 = 50_000;

pub(super) struct Sampler<'a> {
    verifier: SolidVerifier<'a>,
    world: &'a SolidWorld,
    forest: Forest<'a>,
    targets: Targets<'a>,
    rng: Rng,
    plain_work: u64,
    seeding_work: u64,
    /// The cells that the budget has been told of.
    counted: u64,
}

/// How far a walk came.
struct Walk {
    tip: NodeIndex,
    has_arrived: bool,
}

impl<'a> Sampler<'a> {
    pub fn new(verifier: SolidVerifier<'a>, ends: [Stance; 2]) -> Self {
        let world = verifier.world;
        Self {
            targets: Targets::new(world, ends.each_ref().map(|end| &end.poses[..])),
            forest: Forest::new(&world.space, ends.map(|stance| Node { stance, step: world.space.size() })),
            verifier,
            world,
            rng: Rng::with_seed(0),
            plain_work: (PLAIN_WORK + PLAIN_WORK_PER_PIECE * world.body_pieces() as u64).min(MOST_PLAIN_WORK),
            seeding_work: 0,
            counted: 0,
        }
    }

    /// The work so far, in about microseconds.
    pub fn work(&self) -> u64 {
        self.verifier.work()
    }

    /// The work of its first, plain phase.
    pub fn plain_work(&self) -> u64 {
        self.plain_work
    }

    pub fn hint(&mut self, hints: Vec<Hint>) {
        hints.into_iter().for_each(|hint| self.targets.hint(hint));
    }

    /// Samples until it has a verified path, or its work reaches `max_work`.
    pub fn advance(&mut self, max_work: u64) -> Result<Option<Vec<Stance>>, Limit> {
        while self.work() < max_work {
            let (before, cells) =
                (self.work(), CELLS_PER_NODE * self.forest.node_count() as u64 + self.work() / 16);
            self.verifier.budget.grow(cells - std::mem::replace(&mut self.counted, cells), cells)?;
            self.verifier.counting(|ticks| *ticks += 30);
            if self.plain_work + 3 * self.seeding_work < before {
                self.seed()?;
                self.seeding_work += self.work() - before;
                continue;
            }
            let trees = self.forest.trees();
            let group = if trees.len() > 2 && self.rng.bool() { 2..trees.len() } else { 0..2 };
            let tree = group.min_by_key(|&tree| trees[tree].work).unwrap_or(0);
            let tip = self.explore(tree)?;
            let met = tip.map_or(Ok(None), |tip| self.join(tree, tip))?;
            self.forest.charge(tree, self.work() - before);
            match met {
                Some(other) if tree.max(other) == 1 => return Ok(self.forest.path()),
                Some(other) => self.forest.merge(tree, other),
                None => {}
            }
        }
        Ok(None)
    }

    /// Starts a tree at proposed poses, if they settle in a narrow place that no tree has reached.
    fn seed(&mut self) -> Result<(), Limit> {
        let (enough, (mut poses, is_placed)) =
            (self.world.space.size() / 8.0, self.targets.seed(&mut self.rng));
        if is_placed {
            // Left to slide, it would be pushed out of a short passage before it had turned to fit.
            poses = self.verifier.counting(|ticks| self.world.fitted(&poses, enough, true, ticks)).poses;
        }
        let stance = self.verifier.counting(|ticks| self.world.fitted(&poses, enough, false, ticks));
        if stance.room <= 0.0 || stance.room >= 0.75 * enough {
            return Ok(());
        }
        for tree in 0..self.forest.trees().len() {
            let near = self.nearest(tree, &stance.poses);
            let near = &self.forest.node(near).stance;
            let twists = self.world.space.least_twists(&near.poses, &stance.poses);
            if self.world.space.norm(&near.poses, &twists) < 2.0 * enough
                && self
                    .verifier
                    .joins(near, &Stance { poses: moved(&near.poses, &twists, 1.0), room: stance.room })?
            {
                return Ok(());
            }
        }
        let trees = self.forest.trees();
        if trees.len() == 2 + MOST_SEEDS {
            // A tree is kept for longer as the search goes on.
            let tired = (2..trees.len())
                .max_by_key(|&tree| trees[tree].work)
                .filter(|&tree| trees[tree].work > self.work() / 256);
            let Some(tired) = tired else { return Ok(()) };
            self.forest.abandon(tired);
        }
        self.forest.plant(Node { step: enough, stance });
        Ok(())
    }

    /// Grows a tree towards a target, or at random from one of its nodes. Gives the new tip, if it grew.
    fn explore(&mut self, tree: usize) -> Result<Option<NodeIndex>, Limit> {
        if self.rng.bool() {
            let target = self.targets.draw(&mut self.rng);
            let from = self.nearest(tree, &target);
            return Ok(Some(self.walk(tree, from, &target, EXPLORING_STEPS)?.tip).filter(|&tip| tip != from));
        }
        // Late nodes are likelier to lie where the tree is still thin.
        let (nodes, rng) = (&self.forest.trees()[tree].nodes, &mut self.rng);
        let from = nodes[rng.usize(..nodes.len()).max(rng.usize(..nodes.len()))];
        let target = self.targets.near(&self.forest.node(from).stance.poses, rng);
        let (mut before, mut tip) = (from, self.walk(tree, from, &target, 3)?.tip);
        // While it is hemmed in it keeps on the way that it went, which follows a passage round its bends.
        for _ in 0..COASTING_STEPS {
            let (space, [first, last]) =
                (&self.world.space, [before, tip].map(|node| self.forest.node(node)));
            let twists = space.least_twists(&first.stance.poses, &last.stance.poses);
            let length = space.norm(&first.stance.poses, &twists);
            if tip == before || last.step > space.size() || length == 0.0 {
                break;
            }
            let target = moved(&last.stance.poses, &twists, space.size() / length);
            before = tip;
            tip = self.walk(tree, tip, &target, 2)?.tip;
        }
        Ok(Some(tip).filter(|&tip| tip != from))
    }

    /// Tries to link a node to another tree, usually the nearest, and gives that tree if it does.
    fn join(&mut self, tree: usize, node: NodeIndex) -> Result<Option<usize>, Limit> {
        let here = self.forest.node(node).stance.poses.clone();
        let count = if self.rng.bool() { 2 } else { self.forest.trees().len() };
        let near = (0..count).filter(|&other| other != tree).map(|other| {
            let near = self.nearest(other, &here);
            let twists = self.world.space.least_twists(&here, &self.forest.node(near).stance.poses);
            (self.world.space.norm(&here, &twists), other, near)
        });
        let Some((_, other, near)) = near.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(None) };
        // It is easier to leave a narrow place than to enter it.
        let is_tighter = self.forest.node(node).stance.room < self.forest.node(near).stance.room;
        let (walker, from, to) =
            if is_tighter != (self.rng.u8(0..4) == 0) { (tree, node, near) } else { (other, near, node) };
        let target = self.forest.node(to).stance.clone();
        let Walk { tip, has_arrived } = self.walk(walker, from, &target.poses, JOINING_STEPS)?;
        // A symmetric body has yet to turn about its axis.
        let has_met = has_arrived && self.verifier.joins(&self.forest.node(tip).stance, &target)?;
        if has_met {
            self.forest.link(tip, to);
        }
        Ok(has_met.then_some(other))
    }

    fn nearest(&self, tree: usize, to: &[Pose]) -> NodeIndex {
        let (node, tried) = self.forest.nearest(tree, to);
        self.verifier.counting(|ticks| *ticks += 2 + tried / 2);
        node
    }

    /// Grows a tree towards a target, in steps that lengthen where there is room.
    fn walk(&mut self, tree: usize, mut tip: NodeIndex, target: &[Pose], steps: u32) -> Result<Walk, Limit> {
        for _ in 0..steps {
            let Some((node, has_arrived)) = self.step(self.forest.node(tip), target)? else { break };
            tip = self.forest.grow(tree, tip, node);
            if has_arrived {
                return Ok(Walk { tip, has_arrived });
            }
        }
        Ok(Walk { tip, has_arrived: false })
    }

    /// A node nearer to the target, and whether it is there.
    fn step(&self, from: &Node, target: &[Pose]) -> Result<Option<(Node, bool)>, Limit> {
        let (space, poses) = (&self.world.space, &from.stance.poses);
        let twists = space.least_twists(poses, target);
        let (distance, mut length) = (space.norm(poses, &twists), from.step);
        for _ in 0..=RETRIES {
            let share = (length / distance).min(1.0);
            length = length.min(distance);
            let aim = length.min(space.size()) / 16.0;
            let straight = self.verifier.counting(|ticks| {
                self.world.stance(moved(poses, &twists, share), aim.max(space.ample_room()), ticks)
            });
            let least_room = if share == 1.0 { 0.0 } else { 0.5 * aim.min(from.stance.room) };
            if straight.room > least_room && self.verifier.joins(&from.stance, &straight)? {
                return Ok(Some((
                    Node {
                        stance: straight,
                        step: (2.0 * length).max(if share == 1.0 { from.step } else { 0.0 }),
                    },
                    share == 1.0,
                )));
            } else if length <= space.size() && self.work() > self.plain_work {
                let wanted: Twists = twists.iter().map(|twist| twist.scaled(share)).collect();
                let slid =
                    self.verifier.counting(|ticks| self.world.slid(poses, &wanted, length, aim, ticks));
                let gain = |slid: &Stance| {
                    distance - space.norm(&slid.poses, &space.least_twists(&slid.poses, target))
                };
                if let Some(slid) = slid
                    .filter(|slid| gain(slid) > length / 32.0 && slid.room > from.stance.room.min(aim) / 8.0)
                    && self.verifier.joins(&from.stance, &slid)?
                {
                    return Ok(Some((Node { stance: slid, step: (2.0 * length).min(space.size()) }, false)));
                }
            }
            length = (length / 4.0).min(space.size());
        }
        Ok(None)
    }
}
