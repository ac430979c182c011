//! The roadmap around a query, built far enough to show.

use petgraph::graph::NodeIndex;

use super::colour::Colour;
use super::trace::{Collider, scattered};
use crate::budget::Budget;
use crate::cspace::AxisKind;
use crate::number::Rational;
use crate::planner::Planner;
use crate::roadmap::{FreeCell, Roadmap};
use crate::scene::Query;

/// How far the roadmap grows from each end, and in the plane how large a whole one may get.
/// Work is counted, not timed, so that a picture is the same every time.
const TILES_PER_END: usize = 2000;
const MOST_CELLS_IN_THE_PLANE: u64 = 500_000;

/// About how many configurations are tried in a component, before the most varied are picked.
const TRIALS: usize = 6000;

pub(super) struct Survey {
    pub roadmap: Roadmap,
    /// The components of the start and the goal.
    pub ends: [Option<usize>; 2],
    /// Whether a path is known, though the roadmap may not show it yet.
    is_joined: bool,
    /// Whether all that the ends can reach is in the roadmap.
    pub covers_ends: bool,
    is_complete: bool,
}

impl Survey {
    /// `None` if the budget ran out.
    pub fn new(
        planner: &mut Planner,
        query: Option<&Query>,
        is_joined: bool,
        budget: &Budget,
    ) -> Option<Self> {
        let ends: Vec<&[Rational]> = query.iter().flat_map(|query| [&query.start[..], &query.goal]).collect();
        let capped = budget.clone().with_max_cells(MOST_CELLS_IN_THE_PLANE.min(budget.max_cells()));
        let is_complete = planner.scene().coordinates().len() <= 2 && planner.build(&capped).is_ok();
        let mut covers_ends = true;
        for end in &ends {
            covers_ends &= is_complete || planner.explore(end, TILES_PER_END, budget).ok()?;
            // A free space that is not open has its whole roadmap or none, and locating would build it.
            (covers_ends || planner.roadmap(budget).ok()?.node_count() > 0).then_some(())?;
            planner.locate(end, budget).ok()?;
        }
        // Locating one end may have renumbered the other, but a second look changes nothing.
        let vertices: Vec<Option<NodeIndex>> =
            ends.iter().map(|end| planner.locate(end, budget).ok()?).collect();
        let roadmap = planner.roadmap(budget).ok()?.clone();
        let ends = [0, 1].map(|end| Some(roadmap[(*vertices.get(end)?)?].component));
        Some(Self { roadmap, ends, is_joined, covers_ends, is_complete })
    }

    /// In a partial roadmap, other pieces may yet turn out to be joined, so they are all grey.
    pub fn colour(&self, component: usize) -> Colour {
        match self.ends.iter().position(|&end| end == Some(component)) {
            Some(1) if !self.is_joined => Colour::GOAL,
            Some(_) => Colour::START,
            None if self.is_complete => Colour::series(component),
            None => Colour::FAINT,
        }
    }

    /// The cells of each tile.
    pub fn tiles(&self) -> Vec<Vec<&FreeCell>> {
        let cells: Vec<&FreeCell> = self.roadmap.node_weights().collect();
        cells.chunk_by(|a, b| a.min == b.min && a.max == b.max).map(<[_]>::to_vec).collect()
    }

    /// Configurations all over a component, many of them nearly in contact.
    pub fn spread(
        &self,
        component: usize,
        planner: &mut Planner,
        collider: &Collider,
        budget: &Budget,
    ) -> Vec<Vec<f64>> {
        // An unbounded tile is sampled where the scene is.
        let windows = collider.axes().iter().map(|axis| match &axis.kind {
            AxisKind::Length { origin, occupied, .. } => {
                [occupied.low, occupied.high].map(|end| end + origin.to_f64())
            }
            AxisKind::Angle { .. } => [-180.0, 180.0],
        });
        let (windows, mut tiles): (Vec<_>, _) = (windows.collect(), self.tiles());
        tiles.retain(|cells| cells.iter().any(|cell| cell.component == component));
        let (mut found, trials) = (Vec::new(), TRIALS.div_ceil(tiles.len().max(1)).clamp(2, 400));
        for (number, cells) in tiles.iter().enumerate().step_by(1 + tiles.len() / TRIALS) {
            let (own, others): (Vec<&FreeCell>, Vec<_>) =
                cells.iter().partition(|cell| cell.component == component);
            let FreeCell { min, max, sample, .. } = own[0];
            let low = |k: usize| if min[k].is_finite() { min[k] } else { windows[k][0].min(sample[k]) };
            let high = |k: usize| if max[k].is_finite() { max[k] } else { windows[k][1].max(sample[k]) };
            found.extend(own.iter().map(|cell| cell.sample.clone()));
            for trial in 0..trials {
                let shares = scattered(number * trials + trial, min.len()).enumerate();
                let aim = shares.map(|(k, share)| low(k) + share * (high(k) - low(k)));
                let reached = last_free(sample, aim.collect(), collider);
                if others.is_empty() || component_at(planner, &reached, budget) == Some(component) {
                    found.push(reached);
                }
            }
        }
        found
    }
}

/// The aim if it looks free, or else a free configuration next to contact on the way to it.
fn last_free(from: &[f64], mut aim: Vec<f64>, collider: &Collider) -> Vec<f64> {
    if collider.is_free(&aim) {
        return aim;
    }
    let mut free = from.to_vec();
    for _ in 0..5 {
        let middle: Vec<f64> = free.iter().zip(&aim).map(|(a, b)| a.midpoint(*b)).collect();
        let side = if collider.is_free(&middle) { &mut free } else { &mut aim };
        *side = middle;
    }
    free
}

/// The component of a configuration inside a tile that is already settled.
pub(super) fn component_at(planner: &mut Planner, configuration: &[f64], budget: &Budget) -> Option<usize> {
    let exact: Vec<Rational> = configuration.iter().filter_map(|&value| Rational::from_f64(value)).collect();
    let vertex = planner.locate(&exact, budget).ok()??;
    Some(planner.roadmap(budget).ok()?[vertex].component)
}
