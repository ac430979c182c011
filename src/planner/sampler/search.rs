//! Growing the two trees until they meet.

use fastrand::Rng;

use super::guide::{Guide, Proposal};
use super::targets::Targets;
use super::tree::Tree;
use crate::budget::Limit;
use crate::cspace::{ConfigurationSpace, Offsets};
use crate::planner::gaps::GapMap;
use crate::verify::{Floats, Verifier, Waypoint};

/// The budget is consulted after this many samples.
const SAMPLES_PER_CHECK: u64 = 32;

/// About this many neighbours are tried in a microsecond.
const TRIES_PER_UNIT: u64 = 70;

/// One query's sampling, which can be put aside and taken up again.
pub(crate) struct Sampler<'a> {
    verifier: Verifier<'a>,
    space: &'a ConfigurationSpace,
    ends: [&'a Offsets; 2],
    /// From the start, and from the goal.
    trees: [Tree<'a>; 2],
    targets: Targets<'a>,
    guide: Option<Guide<'a>>,
    rng: Rng,
    samples: u64,
    neighbours_tried: u64,
    /// The nodes that the budget has been told of.
    counted: u64,
}

/// Verified paths from the start and from the goal, as far as the trees have followed their guide.
pub(crate) struct Frontier(pub [Vec<Waypoint>; 2]);

impl<'a> Sampler<'a> {
    /// `map` must be for the robot's only body. `None` if floats cannot show the ends to be free.
    pub fn new(
        verifier: Verifier<'a>,
        ends: [&'a Offsets; 2],
        map: Option<&'a GapMap>,
    ) -> Result<Option<Self>, Limit> {
        let (space, waypoints) = (verifier.free.space(), ends.map(|end| Waypoint::new(end.clone())));
        let mut roots = Vec::new();
        for end in &waypoints {
            // An end may be exactly at a joint limit that is no float.
            let inside = space.axes().iter().zip(end.floats()).map(|(axis, x)| {
                axis.limits().map_or(x, |limits| x.max(limits.inner()[0]).min(limits.inner()[1]))
            });
            match Waypoint::of_floats(inside) {
                Some(root) if verifier.is_clear(end, &root)? => roots.push(root.floats()),
                _ => return Ok(None),
            }
        }
        let roots = [&roots[0][..], &roots[1][..]];
        Ok(Some(Self {
            trees: roots.map(|root| Tree::new(space.axes(), root)),
            targets: Targets::new(space, roots),
            guide: map.zip(verifier.free.floats()).and_then(|(map, scene)| Guide::new(map, scene, roots)),
            verifier,
            space,
            ends,
            rng: Rng::with_seed(0),
            samples: 0,
            neighbours_tried: 0,
            counted: 0,
        }))
    }

    /// A new sampler for the same query, with another sequence of samples.
    pub(super) fn with_seed(&self, seed: u64) -> Result<Option<Self>, Limit> {
        let verifier = Verifier::new(self.verifier.free, self.verifier.budget);
        let sampler = Self::new(verifier, self.ends, self.guide.as_ref().map(Guide::map))?;
        Ok(sampler.map(|sampler| Self { rng: Rng::with_seed(seed), ..sampler }))
    }

    /// About the least length that a path could have.
    pub(super) fn least_length(&self) -> f64 {
        let straight = self.space.distance(self.trees[0].point(0), self.trees[1].point(0));
        self.guide.as_ref().map_or(straight, |guide| guide.route_length().max(straight))
    }

    /// As [`Self::advance`], and then for as long as the trees keep moving along their guide's route.
    pub fn advance_while_moving(&mut self, least_work: u64) -> Result<Option<Vec<Waypoint>>, Limit> {
        let mut found = self.advance(least_work)?;
        while found.is_none() && self.guide.as_ref().is_some_and(Guide::is_going_well) {
            found = self.advance(self.work() + 1)?;
        }
        Ok(found)
    }

    /// The work so far, in about microseconds.
    pub fn work(&self) -> u64 {
        let routes = self.guide.as_ref().map_or(0, Guide::work);
        self.verifier.work() + self.neighbours_tried / TRIES_PER_UNIT + self.samples / 2 + routes
    }

    /// Samples until it has a verified path, or its work reaches `max_work`.
    pub(super) fn advance(&mut self, max_work: u64) -> Result<Option<Vec<Waypoint>>, Limit> {
        while self.work() < max_work {
            if self.samples.is_multiple_of(SAMPLES_PER_CHECK) {
                let nodes = (self.trees[0].len() + self.trees[1].len()) as u64;
                self.verifier.budget.grow(nodes - std::mem::replace(&mut self.counted, nodes), nodes)?;
            }
            self.samples += 1;
            // While the guide does well it has every sample, so that the path goes the way that it shows.
            let is_guided =
                self.guide.as_ref().is_some_and(|guide| guide.is_going_well() || self.rng.u8(0..3) > 0);
            let side = if is_guided || self.samples.is_multiple_of(4) {
                usize::from(self.rng.bool())
            } else {
                usize::from(self.trees[1].len() < self.trees[0].len())
            };
            let grown = if is_guided { self.follow_guide(side)? } else { self.explore(side)? };
            if let Some(node) = grown
                && !(is_guided && self.guide.as_ref().is_some_and(Guide::has_far_to_go))
                && let Some(path) = self.connect(side, node, !is_guided)?
            {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    /// How far the guided trees have come; `None` if there is no guide.
    pub fn frontier(&self) -> Result<Option<Frontier>, Limit> {
        let Some(guide) = &self.guide else { return Ok(None) };
        let path =
            |side: usize| self.verified(self.ends[side], &self.trees[side].branch(guide.front(side)), None);
        Ok(path(0)?.zip(path(1)?).map(|paths| Frontier(paths.into())))
    }

    fn follow_guide(&mut self, side: usize) -> Result<Option<usize>, Limit> {
        let Some(guide) = &mut self.guide else { return Ok(None) };
        let Proposal { from, target, along, least_step } =
            guide.propose(side, &self.trees[side], &mut self.rng);
        let from = from.unwrap_or_else(|| self.nearest(side, &target));
        let point = self.trees[side].point(from);
        if self.space.distance(point, &self.space.rounded_toward(&target, point)) < least_step {
            return Ok(None);
        }
        let node = self.step(side, from, &target, 1.0)?;
        if let (Some(node), Some(guide)) = (node, &mut self.guide) {
            guide.reached(side, node, along);
        }
        Ok(node)
    }

    fn explore(&mut self, side: usize) -> Result<Option<usize>, Limit> {
        let (target, reach) = if self.rng.u8(0..4) == 0 {
            // Late nodes are likelier to lie where the tree is still thin.
            let tree = &self.trees[side];
            let node = self.rng.usize(..tree.len()).max(self.rng.usize(..tree.len()));
            (self.targets.near(tree.point(node), &mut self.rng), f64::INFINITY)
        } else {
            self.targets.draw(&mut self.rng)
        };
        let from = self.nearest(side, &target);
        let point = self.trees[side].point(from);
        let distance = self.space.distance(point, &self.space.rounded_toward(&target, point));
        self.step(side, from, &target, (reach / distance).min(1.0))
    }

    /// Tries to join a new node to the other tree. If `may_grow`, that tree also grows part of the way.
    fn connect(&mut self, side: usize, node: usize, may_grow: bool) -> Result<Option<Vec<Waypoint>>, Limit> {
        let target = Floats::from_slice(self.trees[side].point(node));
        let from = self.nearest(1 - side, &target);
        if let Some(met) = self.step(1 - side, from, &target, 1.0)? {
            let nodes = if side == 0 { [node, met] } else { [met, node] };
            let mut points = self.trees[0].branch(nodes[0]);
            points.extend(self.trees[1].branch(nodes[1]).into_iter().rev().skip(1));
            return self.verified(self.ends[0], &points, Some(self.ends[1]));
        }
        for share in [0.5, 0.2].into_iter().filter(|_| may_grow) {
            if self.step(1 - side, from, &target, share)?.is_some() {
                break;
            }
        }
        Ok(None)
    }

    fn nearest(&mut self, side: usize, to: &[f64]) -> usize {
        let (node, tried) = self.trees[side].nearest(to);
        self.neighbours_tried += tried;
        node
    }

    /// Adds a node at a share of the short way from a node to a target, if the motion to it is verified.
    fn step(&mut self, side: usize, from: usize, target: &[f64], share: f64) -> Result<Option<usize>, Limit> {
        let point = self.trees[side].point(from);
        let target = self.space.rounded_toward(target, point);
        let end = point
            .iter()
            .zip(target)
            .map(|(from, to)| if share == 1.0 { to } else { from + share * (to - from) });
        let (Some(first), Some(last)) =
            (Waypoint::of_floats(point.iter().copied()), Waypoint::of_floats(end))
        else {
            return Ok(None);
        };
        Ok(self.verifier.is_clear(&first, &last)?.then(|| self.trees[side].add(from, &last.floats())))
    }

    /// The path through some nodes, with the exact ends in place of the roots. The goal's tree counts
    /// its turns from the goal, so its nodes move by whole turns and are rounded anew. Every motion is
    /// therefore verified again; `None` if one fails.
    fn verified(
        &self,
        first: &Offsets,
        points: &[Floats],
        last: Option<&Offsets>,
    ) -> Result<Option<Vec<Waypoint>>, Limit> {
        let mut path = vec![Waypoint::new(first.clone())];
        let inner = &points[1..(points.len() - usize::from(last.is_some())).max(1)];
        for point in inner {
            let turned = self.space.rounded_toward(point, &path[path.len() - 1].floats());
            path.extend(Waypoint::of_floats(turned.into_iter()));
        }
        if let Some(last) = last {
            path.push(Waypoint::new(self.space.turned_toward(last, &path[path.len() - 1].exact())));
        }
        for pair in path.windows(2) {
            if !self.verifier.is_clear(&pair[0], &pair[1])? {
                return Ok(None);
            }
        }
        Ok(Some(path))
    }
}
