//! One query's rounds: search, settle what was taken on trust, and search again.

use super::anchor::Anchor;
use super::search::{End, Hop, Search};
use super::tiling::{Node, Tiling};
use crate::budget::{Budget, Limit};
use crate::number::Rational;
use crate::tune;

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
        let mut rounds = 0;
        loop {
            rounds += 1;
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
            // The longer the work goes on, the more a sure route is worth against a short one.
            let scale = search.distance(&ends[0], &ends[1]).clamp(0.1, 4.0);
            search.toll = scale
                * (if self.atlas.dimension() > 2 { tune("T0", 0.01) } else { tune("T2", 0.0005) }
                    * (1.0 + work as f64 / tune("T1", 50000.0))) as f32;
            // Each end gets equal effort, so a small enclosed side soon runs dry.
            let side = usize::from(effort[1] < effort[0]);
            let (from, to) = (&ends[side], &ends[1 - side]);
            let found = search.run(self, from, to, budget)?;
            let doubts = found.then(|| search.doubts(self, from, to));
            let capped = work + effort[0] / 4 + effort[1] / 4 > tune("CAP", 1e18) as u64;
            if (capped || doubts.as_ref().is_none_or(|d| d.is_empty())) && std::env::var("STATS").is_ok() {
                let solved = self
                    .tiles
                    .iter()
                    .filter(|t| matches!(&t.state, super::tiling::State::Solved(..)))
                    .count();
                let cads = self
                    .tiles
                    .iter()
                    .filter(|t| matches!(&t.state, super::tiling::State::Solved(_, s) if s.size() > 0))
                    .count();
                eprintln!(
                    "rounds {rounds} tiles {} solved {solved} cads {cads} size {} links {} work {} expanded {:?}",
                    self.tiles.len(),
                    self.size,
                    self.links.len(),
                    if capped { work * 3 } else { work },
                    effort
                );
                if tune("DUMP", 0.0) > 0.0
                    && let Some(d) = &doubts
                {
                    for &t in d.tiles.iter().take(4) {
                        for t in std::iter::successors(Some(t), |&t| self.tile(t).parent)
                            .take(tune("DUMP", 0.0) as usize)
                        {
                            let t = self.tile(t);
                            eprintln!(
                                "  {:?} w {} spent {} price {}",
                                t.region.iter().map(|r| (r.low as f32, r.high as f32)).collect::<Vec<_>>(),
                                t.remainder().unwrap().weight(),
                                t.spent,
                                t.price
                            );
                        }
                        eprintln!();
                    }
                }
                if capped {
                    return Err(Limit::Time);
                }
            }
            match doubts {
                None => return Ok(None),
                Some(doubts) if doubts.is_empty() => return Ok(Some(search.route(from, to, side == 1))),
                Some(doubts) => work += self.refine(doubts, budget)?,
            }
            effort[side] += search.expanded + 1;
        }
    }
}
