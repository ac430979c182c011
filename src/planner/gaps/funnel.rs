//! A short route for a disc through open gaps: A* over gaps, with lengths from the funnel algorithm.
//!
//! Each gap is narrowed by the room that the route should keep. A search state holds the taut strings
//! from the start to the two ends of its gap, so that it knows the true length of its way so far.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::map::{Gap, GapMap, width};
use crate::contact::plane::Vec2;

/// The most states that may cross one gap.
const MAX_CROSSINGS: u8 = 4;

/// A route keeps this many outer radii from a corner, where there is room.
const ROOM: f64 = 1.15;

/// What is added to the length of a route for each of some gaps, by the gap's number.
pub(crate) type Penalties = FxHashMap<usize, f64>;

/// A gap that a route crosses.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    pub number: usize,
    pub middle: Vec2,
    /// The unit normal that points towards the goal.
    pub ahead: Vec2,
    pub width: f64,
}

pub(crate) struct DiscRoute {
    /// From the start to the goal.
    pub corners: Vec<Vec2>,
    pub gaps: Vec<Crossing>,
    /// The size of the features that the route steers round.
    pub scale: f64,
    /// What finding it took, in about microseconds.
    pub work: u64,
}

/// A bend of a taut string. Its predecessor has a lower number.
#[derive(Clone, Copy)]
struct Bend {
    at: Vec2,
    /// The site that it keeps away from.
    pivot: Vec2,
    length: f64,
    before: u32,
}

#[derive(Clone, Copy)]
struct State<'a> {
    gap: Gap<'a>,
    /// The last bends of the strings to the gap's left and right end.
    ends: [u32; 2],
    penalty: f64,
    before: Option<u32>,
}

struct Search<'a> {
    map: &'a GapMap,
    penalties: &'a Penalties,
    goal: Vec2,
    room: f64,
    bends: Vec<Bend>,
    states: Vec<State<'a>>,
    /// For each gap, how many states have crossed it, and the least costs to its ends and its middle.
    best: Vec<(u8, [f32; 3])>,
    /// A cost's bits, and a state.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

/// `None` if no open gaps lead from the start to the goal.
pub(crate) fn shortest_route(
    map: &GapMap,
    [start, goal]: [Vec2; 2],
    penalties: &Penalties,
) -> Option<DiscRoute> {
    let [first, last] = map.locate([start, goal])?;
    // Even a point keeps a little away from corners.
    let scale =
        if map.disc.outer_radius > 0.0 { map.disc.outer_radius } else { 2e-4 * (goal - start).norm() };
    if first == last {
        return Some(DiscRoute { corners: vec![start, goal], gaps: Vec::new(), scale, work: 0 });
    }
    let mut search = Search {
        map,
        penalties,
        goal,
        room: ROOM * scale,
        bends: vec![Bend { at: start, pivot: start, length: 0.0, before: 0 }],
        states: Vec::new(),
        best: vec![(0, [f32::INFINITY; 3]); map.gap_count()],
        queue: BinaryHeap::new(),
    };
    map.exits(first).for_each(|gap| search.cross(gap, None));
    while let Some(Reverse((_, number))) = search.queue.pop() {
        let gap = search.states[number as usize].gap;
        if gap.face().index() == last.index() {
            return Some(search.route(number, scale));
        }
        for side in [gap.next(), gap.prev()].into_iter().filter(|&side| map.is_open(side)) {
            search.cross(side.rev(), Some(number));
        }
    }
    None
}

impl Crossing {
    fn of(gap: Gap) -> Self {
        let ([left, right], width) = ([gap.from().data().0, gap.to().data().0], width(gap));
        let across = (right.at - left.at).normalize();
        let middle = left.at + across * (left.radius + 0.5 * width);
        Self { number: gap.as_undirected().index(), middle, ahead: Vec2::new(-across.y, across.x), width }
    }
}

impl<'a> Search<'a> {
    /// The last bend of the taut string to a point beyond a gap, and that string's length.
    fn tangent(&self, [mut left, mut right]: [u32; 2], point: Vec2) -> (u32, f64) {
        while left != right {
            // The later bend cannot be the one at which the two strings part.
            let (bend, outward) = if left > right { (&mut left, 1.0) } else { (&mut right, -1.0) };
            let Bend { at, before, .. } = self.bends[*bend as usize];
            let from = self.bends[before as usize].at;
            if outward * (at - from).perp(&(point - from)) > 0.0 {
                left = *bend;
                break;
            }
            *bend = before;
        }
        let bend = &self.bends[left as usize];
        (left, bend.length + (point - bend.at).norm())
    }

    /// Queues the state that crosses a gap next, unless others have crossed it at less cost.
    fn cross(&mut self, gap: Gap<'a>, before: Option<u32>) {
        let number = gap.as_undirected().index();
        if self.best[number].0 == MAX_CROSSINGS {
            return;
        }
        let (ends, penalty) = before.map_or(([0; 2], 0.0), |state| {
            let state = &self.states[state as usize];
            (state.ends, state.penalty)
        });
        let ([left, right], width) = ([gap.from().data().0, gap.to().data().0], width(gap));
        let across = (right.at - left.at) / (width + left.radius + right.radius);
        let room = self.room.min(0.5 * width);
        let points = [left.at + across * (left.radius + room), right.at - across * (right.radius + room)];
        let strings = points.map(|point| self.tangent(ends, point));
        let penalty = penalty + self.penalty(number, width);

        let middle = self.tangent(ends, 0.5 * (points[0] + points[1])).1;
        let mut costs = [strings[0].1, middle, strings[1].1].map(|length| (length + penalty) as f32);
        if gap.from().index() > gap.to().index() {
            costs.reverse();
        }
        let (crossings, best) = &mut self.best[number];
        if *crossings > 0 && costs.iter().zip(*best).all(|(&cost, best)| cost >= 0.9995 * best) {
            return;
        }
        *crossings += 1;
        *best = std::array::from_fn(|k| costs[k].min(best[k]));

        let ends = [0, 1].map(|side| {
            let (before, length) = strings[side];
            self.bends.push(Bend { at: points[side], pivot: [left.at, right.at][side], length, before });
            self.bends.len() as u32 - 1
        });
        // A way to a goal on the near side is as long as one to its mirror image.
        let ahead = Vec2::new(-across.y, across.x);
        let image = self.goal - 2.0 * ahead.dot(&(self.goal - left.at)).min(0.0) * ahead;
        let estimate = self.tangent(ends, image).1 + penalty;
        self.queue.push(Reverse((estimate.abs().to_bits(), self.states.len() as u32)));
        self.states.push(State { gap, ends, penalty, before });
    }

    /// A body that is more than its inner disc is unlikely to pass a gap that the disc barely does.
    fn penalty(&self, gap: usize, width: f64) -> f64 {
        let disc = &self.map.disc;
        let tightness = if disc.is_whole_body() { 0.0 } else { 2.0 * disc.radius / width };
        let fourth = tightness * tightness * tightness * tightness;
        4.0 * disc.outer_radius * fourth * fourth + self.penalties.get(&gap).copied().unwrap_or(0.0)
    }

    fn route(&self, last: u32, scale: f64) -> DiscRoute {
        let first = self.tangent(self.states[last as usize].ends, self.goal).0;
        let bends =
            std::iter::successors(Some(first), |&bend| (bend > 0).then(|| self.bends[bend as usize].before));
        let (mut corners, mut pivot) = (vec![self.goal], self.goal);
        for bend in bends.map(|bend| self.bends[bend as usize]) {
            if bend.pivot == pivot {
                add_arc(&mut corners, pivot, bend.at, 2);
            }
            corners.push(bend.at);
            pivot = bend.pivot;
        }
        corners.reverse();
        corners.dedup();
        let states = std::iter::successors(Some(last), |&state| self.states[state as usize].before);
        let gaps = states.map(|state| Crossing::of(self.states[state as usize].gap)).collect();
        DiscRoute { corners, gaps, scale, work: self.states.len() as u64 / 4 }
    }
}

/// Adds points of the arc about `pivot` from the last corner to `to`, where its chord would cut in far.
fn add_arc(corners: &mut Vec<Vec2>, pivot: Vec2, to: Vec2, depth: u32) {
    let (a, b) = (corners[corners.len() - 1] - pivot, to - pivot);
    let bisector = (a / a.norm() + b / b.norm()).try_normalize(1e-9);
    if let Some(bisector) = bisector.filter(|_| depth > 0 && a.dot(&b) < 0.7 * a.norm() * b.norm()) {
        let middle = pivot + bisector * a.norm().min(b.norm());
        add_arc(corners, pivot, middle, depth - 1);
        corners.push(middle);
        add_arc(corners, pivot, to, depth - 1);
    }
}
