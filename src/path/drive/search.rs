//! The cheapest route along some lanes, turning where they cross: A* over the turns onto each lane.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::course::Course;
use super::lane::Lane;
use super::route::{Pose, Route, drive_cost, nearest, turn_cost};
use crate::budget::Limit;
use crate::contact::plane::Vec2;

/// A way onto a lane is dropped unless it saves this share of a unit.
const LEAST_SAVING: f64 = 1.0 / 16.0;

/// An allowed turn onto a lane, or to the goal's heading.
#[derive(Clone, Copy)]
struct Turn {
    /// The turn before, which is followed by a drive to here.
    before: Option<usize>,
    /// The lane and the place on it; `None` at the goal.
    onto: Option<(usize, f64)>,
    /// Where the turn ends.
    pose: Pose,
    cost: f64,
}

/// A turn, as the lane that it leads onto lists it.
#[derive(Clone, Copy)]
struct Entry {
    turn: usize,
    place: f64,
    cost: f64,
}

impl Entry {
    /// Whether driving on from here is about as cheap as another way to a place of the lane.
    fn rivals(&self, place: f64, cost: f64, unit: f64) -> bool {
        self.cost + drive_cost(place - self.place, unit) <= cost + LEAST_SAVING * unit
    }
}

struct Search<'a> {
    course: &'a Course<'a>,
    lanes: &'a [Lane],
    ends: [Pose; 2],
    /// Only a route that costs less is wanted.
    bound: f64,
    turns: Vec<Turn>,
    /// By the bits of the least cost of a route through each, which are in the order of that cost.
    open: BinaryHeap<Reverse<(u64, usize)>>,
    /// For each lane, the ways onto it that no later one rivals.
    entries: Vec<Vec<Entry>>,
}

/// `None` if the lanes have no route that costs less than `bound`.
pub(super) fn cheapest_route(
    course: &Course,
    lanes: &[Lane],
    ends: [Pose; 2],
    bound: f64,
) -> Result<Option<Route>, Limit> {
    let entries = vec![Vec::new(); lanes.len()];
    let mut search =
        Search { course, lanes, ends, bound, turns: Vec::new(), open: BinaryHeap::new(), entries };
    let start = ends[0].position;
    for (number, lane) in lanes.iter().enumerate() {
        if let Some(place) = lane.place_of(start, course.blur(start)) {
            search.offer(None, 0.0, start, Some((number, place)));
        }
    }
    while let Some(Reverse((_, number))) = search.open.pop() {
        let Some((lane, place)) = search.turns[number].onto else { return Ok(Some(search.route_to(number))) };
        if search.entries[lane].iter().any(|entry| entry.turn == number) {
            course.budget.check()?;
            search.drive_on(number, lane, place);
        }
    }
    Ok(None)
}

impl Search<'_> {
    fn is_rivalled(&self, onto: Option<(usize, f64)>, cost: f64) -> bool {
        let unit = self.course.unit;
        onto.is_some_and(|(lane, place)| {
            self.entries[lane].iter().any(|entry| entry.rivals(place, cost, unit))
        })
    }

    /// Adds a turn at a position that has been reached at some cost, if it is worth making and is allowed either way round.
    fn offer(&mut self, before: Option<usize>, cost: f64, position: Vec2, onto: Option<(usize, f64)>) {
        let from = before.map_or(self.ends[0], |turn| self.turns[turn].pose).at(position);
        let heading = onto.map_or(self.ends[1].heading, |(lane, _)| self.lanes[lane].origin.heading);
        let short_way = nearest(heading, 360.0, from.heading);
        let left = (self.ends[1].position - position).norm();
        for heading in [short_way, short_way - 360.0_f64.copysign(short_way - from.heading)] {
            let (pose, cost) =
                (from.facing(heading), cost + turn_cost(heading - from.heading, self.course.unit));
            if cost + left >= self.bound || self.is_rivalled(onto, cost) {
                return;
            } else if self.course.allows(&from, &pose) {
                return self.add(Turn { before, onto, pose, cost }, left);
            }
        }
    }

    fn add(&mut self, turn: Turn, left: f64) {
        match turn.onto {
            Some((lane, place)) => {
                let entry = Entry { turn: self.turns.len(), place, cost: turn.cost };
                self.entries[lane].retain(|other| !entry.rivals(other.place, other.cost, self.course.unit));
                self.entries[lane].push(entry);
            }
            None => self.bound = turn.cost,
        }
        self.open.push(Reverse(((turn.cost + left).to_bits(), self.turns.len())));
        self.turns.push(turn);
    }

    /// Offers every turn off the lane that a turn has led onto.
    fn drive_on(&mut self, number: usize, lane: usize, entry: f64) {
        let (course, lanes, Turn { cost, pose, .. }) = (self.course, self.lanes, self.turns[number]);
        let (lane, goal) = (&lanes[lane], self.ends[1].position);
        let shortest = course.shortest_drive(pose.position);
        let cost_at = |place: f64| {
            ((place - entry).abs() >= shortest).then(|| cost + drive_cost(place - entry, course.unit))
        };
        let cost_at_goal = lane.place_of(goal, course.blur(goal)).and_then(cost_at);
        if let Some(cost) = if pose.position == goal { Some(cost) } else { cost_at_goal } {
            self.offer(Some(number), cost, goal, None);
        }
        for (other, crossing) in lanes.iter().enumerate() {
            if let Some([own, theirs]) = lane.crossing(crossing)
                && let Some(cost) = cost_at(own)
                && !self.is_rivalled(Some((other, theirs)), cost + turn_cost(f64::MIN_POSITIVE, course.unit))
            {
                self.offer(Some(number), cost, lane.position(own), Some((other, theirs)));
            }
        }
    }

    fn route_to(&self, last: usize) -> Route {
        let turns = std::iter::successors(Some(&self.turns[last]), |turn| Some(&self.turns[turn.before?]));
        let (mut route, turns): (_, Vec<&Turn>) = (Route::new(self.ends[0]), turns.collect());
        for pair in turns.windows(2).rev() {
            route.push(pair[1].pose.at(pair[0].pose.position));
        }
        route.push(turns[0].pose);
        route
    }
}
