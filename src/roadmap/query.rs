//! One query's rounds: search, settle what was taken on trust, and search again.

use super::anchor::Anchor;
use super::search::{End, Hop, Search};
use super::tiling::{Node, Tiling};
use crate::budget::{Budget, Limit};
use crate::number::Rational;

/// The price of taking one more thing on trust, as a distance. It is low in the plane, where tiles
/// are cheap to settle; and the longer the work goes on, the more a sure route is worth against a
/// short one.
fn toll(dimension: usize, distance: f32, work: u64) -> f32 {
    const WORK_TO_DOUBLE: f32 = 50_000.0;
    let share = if dimension > 2 { 0.01 } else { 0.0005 };
    share * distance.clamp(0.1, 4.0) * (1.0 + work as f32 / WORK_TO_DOUBLE)
}

impl Tiling {
    pub(super) fn node_at(&self, anchor: &Anchor, budget: &Budget) -> Result<Node, Limit> {
        let tile = self.tile(self.leaf_at(anchor.chart, &anchor.point));
        assert!(tile.cell_count() > 0, "a free point lies in no blocked tile");
        Ok(tile.first_node + tile.locate(&anchor.point, budget)?)
    }

    /// A chain of settled cells from one anchor to the other, or `None` if there is no path.
    pub(super) fn search(
        &mut self,
        anchors: [&Anchor; 2],
        budget: &Budget,
    ) -> Result<Option<Vec<Hop>>, Limit> {
        let mut search = std::mem::take(&mut self.search);
        let found = self.run_rounds(&mut search, anchors, budget);
        self.search = search;
        found
    }

    fn run_rounds(
        &mut self,
        search: &mut Search,
        anchors: [&Anchor; 2],
        budget: &Budget,
    ) -> Result<Option<Vec<Hop>>, Limit> {
        let mut ends = anchors.map(|anchor| {
            let measure =
                |(axis, x): (usize, &Rational)| self.atlas.measure(anchor.chart, axis, x.to_f64()) as f32;
            End { node: 0, at: anchor.point.iter().enumerate().map(measure).collect() }
        });
        let (mut effort, mut work, mut leaves) = ([0; 2], 0, [None; 2]);
        loop {
            for ((end, anchor), known) in ends.iter_mut().zip(anchors).zip(&mut leaves) {
                let first_node = Some(self.tile(self.leaf_at(anchor.chart, &anchor.point)).first_node);
                if std::mem::replace(known, first_node) != first_node {
                    end.node = self.node_at(anchor, budget)?;
                }
            }
            if self
                .labels
                .as_ref()
                .is_some_and(|labels| labels[ends[0].node as usize] != labels[ends[1].node as usize])
            {
                return Ok(None);
            }
            let touched = std::mem::take(&mut self.touched);
            search.update(self, &touched);
            search.toll = toll(self.atlas.dimension(), search.distance(&ends[0], &ends[1]), work);
            // Each end gets equal effort, so a small enclosed side soon runs dry.
            let side = usize::from(effort[1] < effort[0]);
            let (from, to) = (&ends[side], &ends[1 - side]);
            let found = search.run(self, from, to, budget)?;
            let doubts = found.then(|| search.doubts(self, from, to));
            match doubts {
                None => return Ok(None),
                Some(doubts) if doubts.is_empty() => return Ok(Some(search.route(from, to, side == 1))),
                Some(doubts) => work += self.refine(doubts, budget)?,
            }
            effort[side] += search.expanded + 1;
        }
    }
}
