//! Path lengths against the visibility graph, which holds a point's shortest path among polygons.

use petgraph::algo::dijkstra;
use petgraph::graph::UnGraph;

use super::path;

type Spot = [f64; 2];

/// Whether a segment passes through the inside of a box.
fn cuts(from: Spot, to: Spot, [min, max]: [Spot; 2]) -> bool {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for axis in 0..2 {
        let step = to[axis] - from[axis];
        if step == 0.0 && (from[axis] <= min[axis] || max[axis] <= from[axis]) {
            return false;
        } else if step != 0.0 {
            let [a, b] = [min[axis], max[axis]].map(|side| (side - from[axis]) / step);
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        }
    }
    enters < leaves
}

fn shortest(start: Spot, goal: Spot, boxes: &[[Spot; 2]]) -> f64 {
    let corners = boxes.iter().flat_map(|&[a, b]| [a, b, [a[0], b[1]], [b[0], a[1]]]);
    let spots: Vec<Spot> = [start, goal].into_iter().chain(corners).collect();
    let mut graph = UnGraph::<(), f64>::default();
    let nodes: Vec<_> = spots.iter().map(|_| graph.add_node(())).collect();
    for (i, &from) in spots.iter().enumerate() {
        for (j, &to) in spots[..i].iter().enumerate() {
            if !boxes.iter().any(|&block| cuts(from, to, block)) {
                graph.add_edge(nodes[i], nodes[j], (to[0] - from[0]).hypot(to[1] - from[1]));
            }
        }
    }
    dijkstra(&graph, nodes[0], Some(nodes[1]), |edge| *edge.weight())[&nodes[1]]
}

#[test]
fn paths_among_boxes_are_within_a_few_percent_of_the_shortest() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut stretches = Vec::new();
    for _ in 0..20 {
        // One box in each square of a grid, so that none touch.
        let mut side = |square: u8| {
            let low = rng.u8(1..8);
            [low, rng.u8(low + 1..=9)].map(|offset| f64::from(10 * square + offset))
        };
        let boxes: Vec<[Spot; 2]> = (0..36)
            .map(|square| {
                let (x, y) = (side(square % 6), side(square / 6));
                [[x[0], y[0]], [x[1], y[1]]]
            })
            .collect();
        let rect = |[a, b]: &[Spot; 2]| format!("Rect(min: {a:?}, max: {b:?}),");
        let fields = format!("robot: Point, obstacles: [{}]", boxes.iter().map(rect).collect::<String>());
        let (first, last) = (f64::from(rng.u8(..60)), f64::from(rng.u8(..60)));
        let found = path(&fields, &format!("0, {first}"), &format!("60, {last}")).unwrap();
        stretches.push(found.length() / shortest([0.0, first], [60.0, last], &boxes));
    }
    assert!(stretches.iter().all(|stretch| (1.0..1.05).contains(stretch)), "{stretches:?}");
    assert!(stretches.iter().sum::<f64>() / 20.0 < 1.015, "{stretches:?}");
}
