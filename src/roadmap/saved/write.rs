//! From a complete roadmap to a file.

use super::bytes::{Writer, tag};
use crate::budget::{Budget, Limit};
use crate::parallel;
use crate::roadmap::tile_roadmap::TileRoadmap;
use crate::roadmap::tiles::{NodeId, State};

/// Completes a roadmap, and gives the file that holds it with the text of its scene.
pub(crate) fn save(roadmap: &mut TileRoadmap, scene: &str, budget: &Budget) -> Result<Vec<u8>, Limit> {
    roadmap.complete(budget)?;
    let (tree, mut out) = (roadmap.tree(), Writer::default());
    out.bytes(scene.as_bytes());
    tree.free().space().axes().iter().for_each(|axis| out.rational(&axis.origin()));
    out.count(tree.atlas().charts.len() as u64);
    for chart in &tree.atlas().charts {
        for (&window, range) in chart.windows.iter().zip(&chart.ranges) {
            out.integer(&window.into());
            out.float(range.low);
            out.float(range.high);
        }
    }

    let order = tree.boxes().breadth_first();
    let witnesses = parallel::map(&order, order.len() as u64, |&tile| tree.witnesses(tile, budget))?;
    let (mut first_cell, mut cells) = (vec![0; tree.boxes().len()], 0);
    for (&id, witnesses) in order.iter().zip(witnesses) {
        first_cell[id.index()] = cells;
        cells += tree.tile(id).node_count();
        if let Some((cut, _)) = tree.boxes().children(id) {
            out.count(tag::SPLIT);
            out.count(cut.axis as u64);
            out.float(cut.at);
        } else if matches!(tree.tile(id).state(), State::Free) {
            out.count(tag::FREE);
        } else if witnesses.is_empty() {
            out.count(tag::BLOCKED);
        } else {
            out.count(tag::MIXED);
            out.count(witnesses.len() as u64);
            witnesses.iter().flat_map(|point| point.iter()).for_each(|coordinate| out.rational(coordinate));
        }
    }

    let cell = |node: NodeId| {
        let tile = tree.tile_of(node);
        first_cell[tile.index()] + node.cell_from(tree.tile(tile).first_node())
    };
    out.count(tree.portals().count() as u64);
    for ([lower, upper], face) in tree.portals() {
        [face.axis, cell(lower), cell(upper)].into_iter().for_each(|number| out.count(number.into()));
    }
    Ok(out.sealed())
}
