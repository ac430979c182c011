//! The invariant checker must notice a tree that has been made wrong on purpose.

use std::sync::Arc;

use super::{Clauses, Cut, Passage, State, TileId, TileTree, check_invariants};
use crate::budget::Budget;
use crate::contact::{ChartBox, Examine, FreeSpace};
use crate::cspace::Atlas;

/// A room with a post in its left half, split down the middle. `right` may change the right half's state.
fn room(right: impl Fn(State) -> State) -> TileTree {
    let scene = "Scene(robot: Point, bounds: (min: (0, 0), max: (8, 4)), obstacles: [Circle(center: (2, 2), radius: 1)])";
    let (free, budget) = (Arc::new(FreeSpace::new(&scene.parse().unwrap())), Budget::default());
    let atlas = Atlas::new(free.space().axes(), &budget).unwrap();
    let mut tree = TileTree::new(free, atlas, Clauses::Constraints, |_| true, &budget).unwrap();
    let (root, cut) = (TileId(0), Cut { axis: 0, at: 4.0 });
    let [lower, upper] = cut.halves(tree.boxes().ranges(root)).map(|half| {
        State::from(
            ChartBox { ranges: &half, ..tree.chart_box(root) }.restrict(&tree.formula(0), Examine::All),
        )
    });
    tree.split(root, cut, [lower, right(upper)]);
    tree
}

#[test]
fn a_sound_tree_passes() {
    assert_eq!(check_invariants(&room(|state| state)), Ok(()));
}

#[test]
fn a_tile_that_is_wrongly_blocked_is_noticed() {
    assert!(check_invariants(&room(|_| State::Blocked)).unwrap_err().contains("is wrong about"));
}

#[test]
fn a_face_that_is_wrongly_closed_is_noticed() {
    let mut tree = room(|state| state);
    tree.face_ids().for_each(|face| tree.set_passage(face, Passage::Closed));
    assert!(check_invariants(&tree).unwrap_err().contains("nothing joins"));
}
