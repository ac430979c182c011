//! Answering from a saved roadmap. Formulas are worked out again only in the leaves that a query needs.

use petgraph::algo::astar;
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::bytes::Reader;
use super::{Kind, Saved, Setback};
use crate::budget::{Budget, Limit};
use crate::cad::Stop;
use crate::number::{Interval, Rational};
use crate::roadmap::anchor::Anchor;
use crate::roadmap::cut::halves;
use crate::roadmap::graph::{Sketch, Snapshot};
use crate::roadmap::patch::Patch;
use crate::roadmap::route::Stage;
use crate::roadmap::solve::Solution;
use crate::roadmap::tiling::{Node, State, TileId, Tiling};
use crate::space::{Clause, Remainder, Verdict};

/// How much longer a way counts where it enters a mixed leaf, which must be worked out again.
const MIXED_STRETCH: f64 = 3.0;

fn require(holds: bool, otherwise: &'static str) -> Result<(), Setback> {
    if holds { Ok(()) } else { Err(Setback::Contradiction(otherwise)) }
}

fn is_inside(point: &[Rational], region: &[Interval]) -> bool {
    point.iter().zip(region).all(|(x, range)| {
        let [low, high] = [range.low, range.high].map(Rational::from_f64);
        low.is_none_or(|low| low <= *x) && high.is_none_or(|high| *x <= high)
    })
}

impl Saved {
    /// The cell of a free configuration, given as offsets.
    pub fn locate(&mut self, offsets: &[Rational], budget: &Budget) -> Result<Node, Setback> {
        let Anchor { chart, point } = Anchor::new(&self.free, &self.atlas, offsets, false, budget)?;
        let mut tile = self.roots[chart];
        require(is_inside(&point, self.region(tile)), "a free configuration lies outside its charts")?;
        let (first, count) = loop {
            match self.tile(tile).kind {
                Kind::Leaf { first, count } => break (first, count),
                Kind::Split { axis, lower } => {
                    let cut = Rational::from_finite(self.region(lower)[usize::from(axis)].high);
                    tile = lower + TileId::from(point[usize::from(axis)] > cut);
                }
            }
        };
        require(count > 0, "a free configuration lies in a blocked tile")?;
        if count == 1 {
            return Ok(first);
        } else if !self.solved.contains_key(&tile) {
            let solved = self.solve(tile, first..first + count, budget)?;
            self.solved.insert(tile, solved);
        }
        let (solution, cells) = &self.solved[&tile];
        Ok(cells[solution.locate(&point, budget)?])
    }

    /// Solves a leaf, and tells by their witnesses which of the file's cells is which.
    fn solve(
        &self,
        tile: TileId,
        cells: std::ops::Range<Node>,
        budget: &Budget,
    ) -> Result<(Solution, Vec<Node>), Setback> {
        let (free, region) = (&*self.free, self.region(tile));
        let parity = self.atlas.charts[self.tile(tile).chart as usize].parity;
        let nearby: Remainder = free.near(region);
        let patch = Patch { free, parity, region, remainder: &nearby };
        let (remainder, slid) = patch.examine_and_slide(SmallVec::new(), &mut 0);
        let solution = slid.solve(free, parity, u64::MAX, &mut 0, budget).map_err(|stop| match stop {
            Stop::Limit(limit) => limit,
            _ => Limit::Cells(budget.max_cells()),
        })?;
        require(solution.count() == cells.len(), "a tile has another number of cells")?;
        let mut named = vec![Node::MAX; cells.len()];
        for cell in cells {
            let point = self.witness(cell).unwrap_or_default();
            let sign =
                |_, clause: &Clause, atom: usize| Some(clause.atoms[atom].in_chart(parity).sign_at(&point));
            let is_free = || matches!(free.restrict_by(&remainder, region, true, sign), Verdict::Free);
            require(is_inside(&point, region) && is_free(), "a witness is not a free point of its tile")?;
            let earlier = std::mem::replace(&mut named[solution.locate(&point, budget)?], cell);
            require(earlier == Node::MAX, "two witnesses lie in one cell")?;
        }
        Ok((solution, named))
    }

    /// The file's point of a cell, unless the cell is a whole tile.
    fn witness(&self, cell: Node) -> Option<Vec<Rational>> {
        let mut reader = Reader::at(&self.file, self.graph[NodeIndex::from(cell)].witness? as usize);
        (0..self.atlas.dimension()).map(|_| reader.rational().ok()).collect()
    }

    /// Whether two free configurations, given as offsets, are connected.
    pub fn are_connected(&mut self, ends: [&[Rational]; 2], budget: &Budget) -> Result<bool, Setback> {
        let cells = [self.locate(ends[0], budget)?, self.locate(ends[1], budget)?];
        Ok(self.labels[cells[0] as usize] == self.labels[cells[1] as usize])
    }

    /// A route between two free configurations, given as offsets, with the tiling that it runs
    /// through; `None` if there is none.
    pub fn route(
        &mut self,
        ends: [&[Rational]; 2],
        budget: &Budget,
    ) -> Result<Option<(Tiling, Vec<Stage>)>, Setback> {
        let cells = [self.locate(ends[0], budget)?, self.locate(ends[1], budget)?];
        if self.labels[cells[0] as usize] != self.labels[cells[1] as usize] {
            return Ok(None);
        }
        let mut corridor = self.corridor(&self.chain(cells, budget)?, budget)?;
        let stages = corridor.route(ends, budget)?;
        let stages = stages.ok_or(Setback::Contradiction("cells that it joins are not connected"))?;
        Ok(Some((corridor, stages)))
    }

    /// A short chain of cells between two of one component.
    fn chain(&self, ends: [Node; 2], budget: &Budget) -> Result<Vec<NodeIndex>, Limit> {
        let (dimension, periods) = (self.atlas.dimension(), self.atlas.periods());
        let middle = |cell: NodeIndex| -> SmallVec<[f64; 4]> {
            let tile = self.graph[cell].tile;
            let (chart, region) = (self.tile(tile).chart as usize, self.region(tile));
            (0..dimension).map(|axis| self.atlas.measure(chart, axis, region[axis].center())).collect()
        };
        let distance = |from: &[f64], to: &[f64]| {
            let steps = from.iter().zip(to).map(|(a, b)| (a - b).abs());
            let steps = steps.zip(&periods).map(|(step, period)| step.min((period - step).abs()));
            // `min` also turns what is not a number into one.
            steps.map(|step| step * step).sum::<f64>().sqrt().min(f64::MAX.sqrt())
        };
        let [start, goal] = ends.map(NodeIndex::from);
        let aim = middle(goal);
        let found = astar(
            &self.graph,
            start,
            |cell| cell == goal || budget.check().is_err(),
            |portal| {
                let stretch = if self.graph[portal.target()].witness.is_some() { MIXED_STRETCH } else { 1.0 };
                stretch * distance(&middle(portal.source()), &middle(portal.target()))
            },
            |cell| distance(&middle(cell), &aim),
        );
        budget.check()?;
        Ok(found.expect("cells with one label are joined").1)
    }

    /// A tiling in which all but the tiles of these cells are walled off. Within them it takes
    /// nothing from the file, so that no false fact can put a route through an obstacle.
    fn corridor(&self, cells: &[NodeIndex], budget: &Budget) -> Result<Tiling, Limit> {
        let mut wanted = FxHashSet::default();
        for &cell in cells {
            let lineage = std::iter::successors(Some(self.graph[cell].tile), |&tile| self.tile(tile).parent);
            lineage.take_while(|&tile| wanted.insert(tile)).for_each(drop);
        }
        let formula = |tiling: &Tiling, chart: usize| {
            wanted.contains(&self.roots[chart]).then(|| tiling.whole_formula(chart))
        };
        let mut tiling = Tiling::of_charts(self.free.clone(), self.atlas.clone(), formula, false, budget)?;
        let mut pending: Vec<(TileId, TileId)> = self.roots.iter().copied().zip(0..).collect();
        while let Some((theirs, ours)) = pending.pop() {
            budget.check()?;
            let tile = tiling.tile(ours);
            let (Kind::Split { axis, lower }, State::Mixed(remainder)) =
                (self.tile(theirs).kind, &tile.state)
            else {
                continue;
            };
            let (axis, parity) = (usize::from(axis), tiling.patch(tile, remainder).parity);
            let cut = self.region(lower)[axis].high;
            let regions = halves(&tile.region, axis, cut);
            let states = [0, 1].map(|half| match wanted.contains(&(lower + half as TileId)) {
                true => self.free.restrict(remainder, parity, &regions[half], false, &mut 0).into(),
                false => State::Blocked,
            });
            pending.extend([0, 1].map(|half| (lower + half, tiling.tiles.len() as TileId + half)));
            tiling.split(ours, axis, cut, states);
            // The building of the roadmap found this tile too dear to solve whole.
            tiling.tiles[ours as usize].price = u64::MAX;
        }
        Ok(tiling)
    }

    pub fn snapshot(&self, budget: &Budget) -> Result<Snapshot, Limit> {
        let mut sketch = Sketch::new(&self.free, &self.atlas, &self.labels);
        for (cell, node) in self.graph.node_weights().zip(0..) {
            budget.check()?;
            sketch.add_cell(
                node,
                self.tile(cell.tile).chart,
                self.region(cell.tile),
                self.witness(node).as_deref(),
            );
        }
        for portal in self.graph.raw_edges() {
            let cells = [portal.source(), portal.target()].map(|cell| cell.index() as Node);
            sketch.add_portal(cells, portal.weight.into());
        }
        Ok(sketch.finish(0))
    }
}
