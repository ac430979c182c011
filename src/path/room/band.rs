//! A path as a chain of points that are pushed away from what is near them.
//!
//! Each point climbs to more room, moving only across the path. A motion that has less room than its ends is
//! halved, and its middle climbs too. Every plane across a passage has a point with as much room as the passage
//! has at its narrowest, so the chain settles on the passage's ridge, and is fine only where it must be.

use super::ascent::Ascent;
use super::demand::Demand;
use super::gauge::{Gauge, dot};
use super::straighten::corners;
use crate::budget::Budget;
use crate::cspace::Configuration;
use crate::number::Rational;
use crate::verify::Floats;

const MAX_ROUNDS: u32 = 8;
const MAX_PASSES: u32 = 48;

/// Halving adds at most about this many points.
const MOST_NEW_POINTS: usize = 4096;

/// A point that cannot get to its summit at once tries this often.
const CLIMBS: u8 = 8;

/// In one try, the middle of a motion moves by at most this share of the distance between its neighbours. With more, it
/// makes a spike, whose sides then climb along the passage and not across it.
const STAGE: f64 = 0.125;

/// Where a margin does not fit, points are half of it apart, or else this share of the path's length.
const LEAST_SPACING: f64 = 1.0 / 1024.0;

/// Floats cannot show a gap that is less than this share of the robot's size.
const RESOLUTION: f64 = 1e-8;

#[derive(Clone)]
struct Node {
    point: Floats,
    /// The waypoint that it stands for, until it moves.
    exact: Option<Configuration>,
    /// Up to the demand's target.
    room: f64,
    climbs_left: u8,
    /// The room that the motion to the next node is shown to keep.
    kept: f64,
    /// Whether a motion from it was in the way of its last climb.
    is_held: bool,
    /// Whether it began as the middle of a motion.
    is_middle: bool,
}

pub(crate) struct Band<'a> {
    gauge: &'a dyn Gauge,
    demand: Demand,
    /// At least two. The first and the last never move.
    nodes: Vec<Node>,
}

impl<'a> Band<'a> {
    /// Widens a free path. If the budget runs out, it is left as it then is.
    pub fn new(gauge: &'a dyn Gauge, waypoints: &[Vec<Rational>], demand: Demand, budget: &Budget) -> Self {
        let mut band = Self { gauge, demand, nodes: Vec::new() };
        for waypoint in waypoints {
            let exact = Some(Configuration(waypoint.clone()));
            band.nodes.push(Node { exact, ..band.node(gauge.point(waypoint)) });
        }
        let (mut least, count) = (f64::NEG_INFINITY, waypoints.len() + MOST_NEW_POINTS);
        // A point may settle where it does only because the chain had a kink, so all start afresh on a straighter one.
        for round in 1.. {
            let has_changed = band.settle(count, budget);
            let before = std::mem::replace(&mut least, band.tightest().1);
            let has_gained = least > before + demand.precision.unwrap_or(f64::MAX) || round == 1;
            if !has_changed || !has_gained || round == MAX_ROUNDS || budget.check().is_err() {
                break;
            }
            band.straighten(budget);
            band.demand = demand;
            let afresh = |old: &Node| Node { exact: old.exact.clone(), ..band.node(old.point.clone()) };
            band.nodes = band.nodes.iter().map(afresh).collect();
        }
        band
    }

    /// Climbs and halves, up to about `count` points. False if there was nothing to do.
    fn settle(&mut self, count: usize, budget: &Budget) -> bool {
        let lengths = self.nodes.windows(2).map(|pair| self.gauge.distance(&pair[0].point, &pair[1].point));
        let spacing = (self.demand.enough / 2.0).max(LEAST_SPACING * lengths.sum::<f64>());
        for pass in 0..MAX_PASSES {
            let has_moved = self.climb_all(budget);
            let has_grown = self.nodes.len() < count && self.halve_motions(spacing, budget);
            if !has_moved && !has_grown {
                return pass > 0;
            }
        }
        true
    }

    fn node(&self, point: Floats) -> Node {
        let room = self.gauge.room(&point, self.demand.target());
        Node {
            point,
            exact: None,
            room,
            climbs_left: CLIMBS,
            kept: f64::NEG_INFINITY,
            is_held: false,
            is_middle: false,
        }
    }

    pub fn gauge(&self) -> &dyn Gauge {
        self.gauge
    }

    /// Each point, and its room up to a little more than is wanted.
    pub fn points(&self) -> impl ExactSizeIterator<Item = (&[f64], f64)> {
        self.nodes.iter().map(|node| (&node.point[..], node.room))
    }

    /// The number of the first point with the least room, and that room.
    fn tightest(&self) -> (usize, f64) {
        let rooms = self.nodes.iter().map(|node| node.room).enumerate();
        rooms.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a path has ends")
    }

    /// The points, as short decimals.
    pub fn waypoints(&self) -> Vec<Configuration> {
        let least = self.tightest().1;
        self.nodes.iter().map(|node| self.rounded(node, least)).collect()
    }

    pub fn waypoint(&self, number: usize) -> Configuration {
        self.rounded(&self.nodes[number], self.tightest().1)
    }

    fn rounded(&self, node: &Node, least: f64) -> Configuration {
        let error =
            (self.demand.tolerance(node.room, least) / 16.0).max(f64::EPSILON * self.gauge.size() / 16.0);
        node.exact.clone().unwrap_or_else(|| self.gauge.configuration(&node.point, error))
    }

    /// Drops the points that straight motions can do without. If the tightest place matters, its point stays.
    pub fn straighten(&mut self, budget: &Budget) {
        let (tightest, least) = self.tightest();
        let level = |pair: &[Node]| self.demand.level(pair[0].room.min(pair[1].room), least, 0.9);
        let levels: Vec<f64> = self.nodes.windows(2).map(level).collect();
        let points: Vec<&[f64]> = self.nodes.iter().map(|node| &node.point[..]).collect();
        let middle = if self.demand.precision.is_some() { tightest } else { 0 };
        let mut kept = corners(self.gauge, &points[..=middle], &levels, budget);
        let later = corners(self.gauge, &points[middle..], &levels[middle..], budget);
        kept.extend(later[1..].iter().map(|number| middle + number));
        self.nodes = kept.into_iter().map(|number| self.nodes[number].clone()).collect();
    }

    /// True if any point has tried.
    fn climb_all(&mut self, budget: &Budget) -> bool {
        let (least, mut has_tried) = (self.tightest().1, false);
        for number in 1..self.nodes.len() - 1 {
            let node = &self.nodes[number];
            if node.climbs_left > 0 && node.room < self.demand.target().midpoint(self.demand.enough) {
                if budget.check().is_err() {
                    return false;
                }
                self.climb(number, least);
                has_tried = true;
            }
        }
        has_tried
    }

    fn climb(&mut self, number: usize, least: f64) {
        let (gauge, demand) = (self.gauge, self.demand);
        let [before, own, after] = [number - 1, number, number + 1].map(|number| &self.nodes[number].point);
        let least_gain = demand.precision.unwrap_or_else(|| demand.tolerance(self.nodes[number].room, least));
        let ascent = Ascent {
            gauge,
            along: self.direction(number),
            target: demand.target(),
            least_gain: (least_gain / 8.0).max(RESOLUTION * gauge.size() / 16.0),
            reach: match self.nodes[number].is_middle {
                true => STAGE * gauge.distance(before, after),
                false => gauge.distance(before, after).max(demand.target()),
            },
            // A margin is not worth a long way up a gentle slope.
            longest_stride: 4.0 * (demand.target() + demand.precision.map_or(0.0, |_| gauge.size())),
        };
        let summit = ascent.climb_from(own);
        if summit.point == *own || !gauge.keeps(&summit.point, &summit.point, demand.floor) {
            self.demand.note_ceiling(summit.room);
            self.nodes[number].climbs_left = 0;
            return;
        }
        let is_joined = |point: &Floats| {
            gauge.keeps(before, point, demand.floor) && gauge.keeps(point, after, demand.floor)
        };
        let trials = [1.0, 0.5, 0.25, 0.0625].map(|share| (share, gauge.between(own, &summit.point, share)));
        let reached = trials.into_iter().find(|(_, point)| is_joined(point));
        let is_held = reached.as_ref().is_none_or(|&(share, _)| share < 1.0);
        let climbs_left = if summit.is_final && !is_held { 0 } else { self.nodes[number].climbs_left - 1 };
        if let Some((_, point)) = reached {
            self.nodes[number] = Node { is_middle: self.nodes[number].is_middle, ..self.node(point) };
            self.nodes[number - 1].kept = f64::NEG_INFINITY;
        }
        self.nodes[number].climbs_left = climbs_left;
        self.nodes[number].is_held = is_held;
        if climbs_left == 0 {
            self.demand.note_ceiling(self.nodes[number].room);
        }
    }

    /// The path's direction at a point, as a unit step. Neighbours much nearer than the walls do not show it.
    fn direction(&self, number: usize) -> Floats {
        let (own, mut sum) = (&self.nodes[number], Floats::from_elem(0.0, self.gauge.scales().len()));
        let is_far = |other: &&Node| self.gauge.distance(&own.point, &other.point) > own.room / 4.0;
        let before = self.nodes[..number].iter().rev().find(is_far).unwrap_or(&self.nodes[0]);
        let after = self.nodes[number + 1..].iter().find(is_far).unwrap_or(&self.nodes[self.nodes.len() - 1]);
        for [from, to] in [[before, own], [own, after]] {
            sum.iter_mut().zip(unit(self.gauge.step(&from.point, &to.point))).for_each(|(sum, x)| *sum += x);
        }
        unit(sum)
    }

    /// True if any is halved.
    fn halve_motions(&mut self, spacing: f64, budget: &Budget) -> bool {
        let (least, count, mut nodes) = (self.tightest().1, self.nodes.len(), Vec::new());
        for number in 0..count - 1 {
            let needs_halving = budget.check().is_ok() && self.needs_halving(number, least, spacing);
            let [from, to] = [&self.nodes[number], &self.nodes[number + 1]];
            nodes.push(Node { is_held: false, ..from.clone() });
            if needs_halving {
                nodes.last_mut().expect("one was just added").kept = f64::NEG_INFINITY;
                nodes.push(Node {
                    is_middle: true,
                    ..self.node(self.gauge.between(&from.point, &to.point, 0.5))
                });
            }
        }
        nodes.push(self.nodes[count - 1].clone());
        self.nodes = nodes;
        self.nodes.len() > count
    }

    fn needs_halving(&mut self, number: usize, least: f64, spacing: f64) -> bool {
        let (gauge, [from, to]) = (self.gauge, [&self.nodes[number], &self.nodes[number + 1]]);
        let (room, length) = (from.room.min(to.room), gauge.distance(&from.point, &to.point));
        let level = self.demand.level(room, least, 0.5);
        // Where floats cannot show that a point has some room, no halving shows that a motion has.
        let shows = |node: &Node, room: f64| gauge.keeps(&node.point, &node.point, room);
        let is_spaced = self.demand.precision.is_some() || level == self.demand.enough || length <= spacing;
        if length < RESOLUTION * gauge.size() {
            return false;
        } else if !is_spaced {
            return shows(from, self.demand.floor) || shows(to, self.demand.floor);
        } else if room - level < RESOLUTION * gauge.size() / 16.0 {
            // A point of a taut path may be held by a motion that grazes something else.
            return [from, to].iter().any(|node| node.is_held && node.climbs_left > CLIMBS / 2);
        } else if from.kept < level && !gauge.keeps(&from.point, &to.point, level) {
            return shows(from, level.midpoint(room)) && shows(to, level.midpoint(room));
        }
        self.nodes[number].kept = self.nodes[number].kept.max(level);
        false
    }
}

fn unit(mut step: Floats) -> Floats {
    let length = dot(&step, &step).sqrt().max(f64::MIN_POSITIVE);
    step.iter_mut().for_each(|x| *x /= length);
    step
}
