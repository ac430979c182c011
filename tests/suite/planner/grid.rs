//! A translating box among boxes, against a flood fill that knows nothing of formulas.
//!
//! With whole numbers everywhere, the free space is a union of the unit grid's open squares, edges
//! and vertices. Points with coordinates in halves stand for those, so the flood fill is exact.

use std::collections::BTreeMap;

use fastrand::Rng;
use pianomover::{Outcome, Planner, Rational};

use super::{plan, random, scene};

const SIZE: i32 = 7;

/// Each free point, in halves, with a label for its component.
fn flood(robot: [i32; 2], boxes: &[[[i32; 2]; 2]]) -> BTreeMap<[i32; 2], usize> {
    let is_free = |at: &[i32; 2]| {
        let is_apart = |[min, max]: &[[i32; 2]; 2]| {
            (0..2).any(|k| at[k] + 2 * robot[k] < 2 * min[k] || at[k] > 2 * max[k])
        };
        (0..2).all(|k| 0 < at[k] && at[k] + 2 * robot[k] < 2 * SIZE) && boxes.iter().all(is_apart)
    };
    let mut labels = BTreeMap::new();
    for (label, seed) in (0..2 * SIZE).flat_map(|x| (0..2 * SIZE).map(move |y| [x, y])).enumerate() {
        let mut pending = vec![seed];
        while let Some(at @ [x, y]) = pending.pop() {
            if is_free(&at) && !labels.contains_key(&at) {
                labels.insert(at, label);
                pending.extend([[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]]);
            }
        }
    }
    labels
}

#[test]
fn a_flood_fill_agrees() {
    let mut seen = [0; 3];
    for seed in random::seeds(60) {
        let mut rng = Rng::with_seed(seed);
        let robot = [(); 2].map(|()| rng.i32(0..2));
        let mut random_box = |_| {
            let (min, long) = ([(); 2].map(|()| rng.i32(0..SIZE)), rng.usize(..2));
            [min, [0, 1].map(|k| min[k] + rng.i32(0..if k == long { 5 } else { 2 }))]
        };
        let boxes: Vec<[[i32; 2]; 2]> = (0..9).map(&mut random_box).collect();
        let hull = |[[a, b], [c, d]]: [[i32; 2]; 2]| {
            format!("ConvexHull([({a}, {b}), ({c}, {b}), ({c}, {d}), ({a}, {d})])")
        };
        let (shape, obstacles) =
            (hull([[0, 0], robot]), Vec::from_iter(boxes.iter().copied().map(hull)).join(", "));
        let scene = scene(&format!(
            "robot: Translating({shape}), bounds: (min: (0, 0), max: ({SIZE}, {SIZE})), obstacles: [{obstacles}]"
        ));
        let (labels, mut planner) = (flood(robot, &boxes), Planner::new(&scene));
        for _ in 0..12 {
            let ends = [(); 2].map(|()| [(); 2].map(|()| rng.i32(1..2 * SIZE)));
            let [start, goal] = ends.map(|end| end.map(|halves| Rational::new(halves, 2)));
            match (plan(&mut planner, &start, &goal), ends.map(|end| labels.get(&end))) {
                (Outcome::Path(_), [Some(a), Some(b)]) if a == b => seen[0] += 1,
                (Outcome::NoPath, [Some(a), Some(b)]) if a != b => seen[1] += 1,
                (Outcome::StartBlocked(_), [None, _]) | (Outcome::GoalBlocked(_), [Some(_), None]) => {
                    seen[2] += 1
                }
                (outcome, labels) => {
                    panic!("{outcome:?} for {labels:?} from {start:?} to {goal:?} in {scene:?}")
                }
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 0), "{seen:?}");
}
