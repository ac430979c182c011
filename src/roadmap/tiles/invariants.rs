//! Checks a [`TileTree`]'s invariant, on which every `no_path` from tiles rests. Tests call this.
//!
//! The structure is checked in full: neighbours are found afresh from the boxes. What the tree says of
//! the free space is held against the whole formula, exactly, at a few points of each leaf and face.

use super::ids::{NodeId, TileId};
use super::tile_tree::{Face, Passage, State, TileTree};
use crate::budget::Budget;
use crate::contact::ChartBox;
use crate::cspace::{ChartPoint, IntervalBox};
use crate::number::{Enclosure, Interval, Rational};

/// Only about this many leaves have points tested, evenly spread, since exact tests are slow.
const SAMPLED_LEAVES: usize = 60;

/// Says what is broken, if anything is.
pub(crate) fn check_invariants(tree: &TileTree) -> Result<(), String> {
    let mut leaves = tree.boxes().breadth_first();
    leaves.iter().try_for_each(|&tile| check_tile(tree, tile))?;
    leaves.retain(|&tile| tree.boxes().children(tile).is_none());
    let live_leaves = leaves.iter().filter(|&&leaf| tree.tile(leaf).node_count() > 0).count();
    let live_tiles = tree.tile_ids().filter(|&tile| tree.tile(tile).node_count() > 0).count();
    require(live_leaves == live_tiles, || "a tile outside the tree has nodes".into())?;
    for id in tree.face_ids().filter(|&id| tree.face(id).passage != Passage::Closed) {
        let face = tree.face(id);
        let is_listed =
            |&tile: &TileId| tree.tile(tile).node_count() > 0 && tree.tile(tile).faces().contains(&id);
        require(face.tiles.iter().all(is_listed), || format!("{face:?} is not listed by two live leaves"))?;
        let are_neighbours =
            upper_neighbours(tree, face.tiles[0], face.axis as usize).contains(&face.tiles[1]);
        require(are_neighbours, || format!("{face:?} joins tiles that share no face"))?;
    }
    let stride = leaves.len().div_ceil(SAMPLED_LEAVES);
    leaves.iter().step_by(stride).try_for_each(|&leaf| check_points(tree, leaf))
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

fn check_tile(tree: &TileTree, id: TileId) -> Result<(), String> {
    let (tile, ranges) = (tree.tile(id), tree.boxes().ranges(id));
    let children = tree.boxes().children(id);
    require(children.is_some() == matches!(tile.state(), State::Split(_)), || {
        format!("{id:?} is half split")
    })?;
    if let Some((cut, halves)) = children {
        let is_inside = ranges[cut.axis].low < cut.at && cut.at < ranges[cut.axis].high;
        let are_halves =
            halves.map(|half| IntervalBox::from_slice(tree.boxes().ranges(half))) == cut.halves(ranges);
        require(is_inside && are_halves, || format!("the halves of {id:?} do not cover it"))?;
    }
    let owns_nodes = (0..tile.node_count()).all(|cell| tree.tile_of(tile.first_node().of_cell(cell)) == id);
    require(owns_nodes, || format!("a node of {id:?} belongs to another tile"))?;
    let is_own = |face: &Face| face.passage == Passage::Closed || face.tiles.contains(&id);
    require(tile.faces().iter().all(|&face| is_own(tree.face(face))), || {
        format!("{id:?} lists another's face")
    })
}

/// The leaves that share more than an edge with a leaf's upper face.
fn upper_neighbours(tree: &TileTree, leaf: TileId, axis: usize) -> Vec<TileId> {
    let (boxes, chart) = (tree.boxes(), tree.boxes().chart(leaf));
    let own = boxes.ranges(leaf);
    let is_on_seam = own[axis].high == boxes.ranges(boxes.root(chart))[axis].high;
    let (root, level) = match tree.atlas().next(chart, axis) {
        _ if !is_on_seam => (boxes.root(chart), own[axis].high),
        Some(next) => (boxes.root(next), boxes.ranges(boxes.root(next))[axis].low),
        None => return Vec::new(),
    };
    let (mut pending, mut found) = (vec![root], Vec::new());
    while let Some(tile) = pending.pop() {
        let meets = |(k, (other, own)): (usize, (&Interval, &Interval))| {
            if k == axis {
                other.low <= level && level < other.high
            } else {
                other.low < own.high && own.low < other.high
            }
        };
        if boxes.ranges(tile).iter().zip(own).enumerate().all(meets) {
            match boxes.children(tile) {
                Some((_, halves)) => pending.extend(halves),
                None => found.push(tile),
            }
        }
    }
    found
}

/// The middle of a box, and two points near opposite corners.
fn samples(ranges: &[Interval]) -> [ChartPoint; 3] {
    [1, 8, 15].map(|sixteenths| {
        let coordinate =
            |range: &Interval| match (Rational::from_f64(range.low), Rational::from_f64(range.high)) {
                (Some(low), Some(high)) => &low + (high - &low) * Rational::new(sixteenths, 16),
                _ => Rational::from_finite(range.center()),
            };
        ranges.iter().map(coordinate).collect()
    })
}

/// The node of a point of a leaf if the whole formula holds there, and otherwise `None`.
fn node_at(tree: &TileTree, leaf: TileId, point: &ChartPoint) -> Result<Option<NodeId>, String> {
    let tile = tree.tile(leaf);
    let ranges = IntervalBox::from_iter(point.iter().map(|x| Interval::of_rational(x, 0)));
    let at_point = ChartBox { ranges: &ranges, ..tree.chart_box(leaf) };
    let is_free = at_point.holds_at(&tree.formula(tree.boxes().chart(leaf)), point);
    let is_said_free = match tile.remainder() {
        Some(remainder) => at_point.holds_at(remainder, point),
        None => matches!(tile.state(), State::Free),
    };
    require(is_free == is_said_free, || format!("{leaf:?} is wrong about {point:?}"))?;
    if !is_free {
        return Ok(None);
    }
    let cell = tile.locate(point, &Budget::default()).map_err(|limit| limit.to_string())?;
    Ok(Some(tile.first_node().of_cell(cell)))
}

fn check_points(tree: &TileTree, leaf: TileId) -> Result<(), String> {
    for point in samples(tree.boxes().ranges(leaf)) {
        node_at(tree, leaf, &point)?;
    }
    for axis in 0..tree.atlas().dimension() {
        for neighbour in upper_neighbours(tree, leaf, axis) {
            let face = Face { tiles: [leaf, neighbour], axis: axis as u32, passage: Passage::Closed };
            for point in samples(&tree.face_ranges(&face, 0)) {
                let Some(lower) = node_at(tree, leaf, &point)? else { continue };
                let upper = node_at(tree, neighbour, &tree.seen_from(&face, 1, point.clone()))?;
                let mut is_joined = false;
                tree.for_each_edge(lower, |edge| is_joined |= Some(edge.to) == upper);
                require(is_joined, || format!("nothing joins {leaf:?} and {neighbour:?} at {point:?}"))?;
            }
        }
    }
    Ok(())
}
