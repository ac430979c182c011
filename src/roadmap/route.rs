//! From a chain of cells to a free curve through them.

use super::anchor::Anchor;
use super::refine::portal_point;
use super::search::Step;
use super::solve::CostModel;
use super::tiles::{State, TileId, TileTree};
use crate::budget::{Budget, Limit};
use crate::cad::CellId;
use crate::cspace::{ChartPoint, Windows};

/// A free curve between two anchors, as one stage for each tile that it passes.
pub(crate) struct Route<'a> {
    tree: &'a TileTree,
    stages: Vec<Stage>,
}

/// The part of a route in one tile, between two free points of one of its cells.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    tile: TileId,
    /// The chart's windows, with endless ones counted on from the start's.
    pub windows: Windows,
    pub from: ChartPoint,
    pub to: ChartPoint,
}

/// A part of a stage that can be halved again and again.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    tile: TileId,
    /// The open cell whose cylindrical coordinates it is straight in; `None` if it is straight.
    cell: Option<CellId>,
    pub from: ChartPoint,
    pub to: ChartPoint,
}

impl<'a> Route<'a> {
    /// `steps` are resolved cells, from the start's to the goal's.
    pub(super) fn new(
        tree: &'a TileTree,
        [start, goal]: [Anchor; 2],
        steps: &[Step],
        costs: &CostModel,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (mut stages, mut from) = (Vec::new(), start.point);
        let mut windows = tree.atlas().charts[start.chart].windows.clone();
        for pair in steps.windows(2) {
            let face = tree.face(pair[1].face.expect("every step but the first crosses a face"));
            let tile = tree.tile_of(pair[0].node);
            let side = usize::from(face.tiles[1] == tile);
            let cells = [0, 1].map(|k| pair[k ^ side].node.cell_from(tree.tile(face.tiles[k]).first_node()));
            let point = portal_point(tree, face, cells, &pair[1].entry, costs, budget)?;
            let next = tree.seen_from(face, 1 - side, point.clone());
            stages.push(Stage {
                tile,
                windows: windows.clone(),
                from,
                to: tree.seen_from(face, side, point),
            });
            from = next;
            if tree.boxes().chart(face.tiles[0]) != tree.boxes().chart(face.tiles[1]) {
                windows[face.axis as usize] += if side == 0 { 1 } else { -1 };
            }
        }
        let tile = tree.boxes().leaf_at(goal.chart, &goal.point);
        stages.push(Stage { tile, windows, from, to: goal.point });
        Ok(Self { tree, stages })
    }

    /// At least one.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// Whether it may pass a joint limit by the overshoot of a chart's box.
    pub fn may_overshoot(&self) -> bool {
        !self.tree.has_end_stops()
    }

    /// The legs of a stage, in order.
    pub fn legs(&self, stage: &Stage, budget: &Budget) -> Result<Vec<Leg>, Limit> {
        let (tile, mut from) = (stage.tile, stage.from.clone());
        let State::Solved(_, cells) = self.tree.tile(tile).state() else {
            return Ok(vec![Leg { tile, cell: None, from, to: stage.to.clone() }]);
        };
        let legs = cells.curve(&stage.from, &stage.to, budget)?.into_iter().map(|next| Leg {
            tile,
            cell: next.cell,
            from: std::mem::replace(&mut from, next.to.clone()),
            to: next.to,
        });
        Ok(legs.filter(|leg| leg.from != leg.to).collect())
    }

    /// The two halves of a leg. `bits` must grow as they get shorter.
    pub fn halve(&self, leg: Leg, bits: u32, budget: &Budget) -> Result<[Leg; 2], Limit> {
        let middle = match (self.tree.tile(leg.tile).state(), leg.cell) {
            (State::Solved(_, cells), Some(cell)) => {
                cells.halfway(cell, [&leg.from, &leg.to], bits, budget)?
            }
            _ => leg.from.midpoint(&leg.to),
        };
        Ok([Leg { to: middle.clone(), ..leg.clone() }, Leg { from: middle, ..leg }])
    }
}
