//! From a complete tiling to a file.

use super::bytes::Writer;
use super::tag;
use crate::budget::{Budget, Limit};
use crate::parallel;
use crate::roadmap::tiling::{State, TileId, Tiling};

impl Tiling {
    /// Completes the roadmap, and gives the file that holds it with the text of its scene.
    pub fn save(&mut self, scene: &str, budget: &Budget) -> Result<Vec<u8>, Limit> {
        self.complete(budget)?;
        let mut out = Writer::default();
        out.bytes(scene.as_bytes());
        self.free.axes().iter().for_each(|axis| out.rational(&axis.origin()));
        out.count(self.atlas.charts.len() as u64);
        for chart in &self.atlas.charts {
            for (&window, range) in chart.windows.iter().zip(&chart.region) {
                out.integer(&window.into());
                out.float(range.low);
                out.float(range.high);
            }
        }

        let order = self.breadth_first();
        let witnesses =
            parallel::map(&order, order.len() as u64, |&tile| self.witnesses(self.tile(tile), budget))?;
        let (mut first_cell, mut cells) = (vec![0; self.tiles.len()], 0);
        for (&id, witnesses) in order.iter().zip(witnesses) {
            first_cell[id as usize] = cells;
            cells += self.tile(id).cell_count();
            match self.tile(id).state {
                State::Free => out.count(tag::FREE),
                State::Split { axis, lower, .. } => {
                    out.count(tag::SPLIT);
                    out.count(axis as u64);
                    out.float(self.tile(lower).region[axis].high);
                }
                _ if witnesses.is_empty() => out.count(tag::BLOCKED),
                _ => {
                    out.count(tag::MIXED);
                    out.count(witnesses.len() as u64);
                    witnesses.iter().flatten().for_each(|coordinate| out.rational(coordinate));
                }
            }
        }

        let cell = |node: u32| {
            let tile = self.tile_of[node as usize];
            first_cell[tile as usize] + (node - self.tile(tile).first_node)
        };
        out.count(self.portals().count() as u64);
        for ([lower, upper], link) in self.portals() {
            let record = [self.links[link as usize].axis, cell(lower), cell(upper)];
            record.into_iter().for_each(|number| out.count(number.into()));
        }
        Ok(out.sealed())
    }

    /// The charts, and then the halves of each split tile in its turn.
    fn breadth_first(&self) -> Vec<TileId> {
        let (mut order, mut next): (Vec<TileId>, _) = ((0..self.atlas.charts.len() as TileId).collect(), 0);
        while let Some(&tile) = order.get(next) {
            if let State::Split { lower, .. } = self.tile(tile).state {
                order.extend([lower, lower + 1]);
            }
            next += 1;
        }
        order
    }
}
