//! A bounding-box tree whose nodes have four children, which one vector instruction tests together.

use std::ops::ControlFlow;

use smallvec::SmallVec;
use wide::f64x4;

/// The points whose dot product with `axis` is from `low` to `high`.
#[derive(Clone, Copy)]
pub(crate) struct Slab {
    pub axis: [f64; 2],
    pub low: f64,
    pub high: f64,
}

/// A convex set to look in: the common part of a box and two slabs.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub low: [f64; 2],
    pub high: [f64; 2],
    pub slabs: [Slab; 2],
}

impl Window {
    pub fn of_box(low: [f64; 2], high: [f64; 2]) -> Self {
        Self { low, high, slabs: [Slab { axis: [0.0; 2], low: 0.0, high: 0.0 }; 2] }
    }
}

/// Marks a child that is an item, and not a node.
const ITEM: u32 = 1 << 31;

struct Node {
    /// For each coordinate, the children's boxes. An absent child has an empty one.
    low: [f64x4; 2],
    high: [f64x4; 2],
    children: [u32; 4],
}

/// The root is the last node.
pub(super) struct EdgeTree {
    nodes: Vec<Node>,
}

/// A box as its lowest and highest corner.
type Corners = [[f64; 2]; 2];

const EMPTY: Corners = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];

/// An item's number, and twice the middle of its box.
type Entry = (u32, [f32; 2]);

impl EdgeTree {
    /// Items are numbered as their boxes are.
    pub fn new(boxes: &[Corners]) -> Self {
        let entry = |([low, high], item): (&Corners, u32)| (item, [0, 1].map(|k| (low[k] + high[k]) as f32));
        let mut entries: Vec<Entry> = boxes.iter().zip(0..).map(entry).collect();
        let mut tree = Self { nodes: Vec::with_capacity(boxes.len() / 3 + 16) };
        tree.add_node(&mut entries, boxes);
        tree
    }

    /// Gives the new node, and the box around it.
    fn add_node(&mut self, entries: &mut [Entry], boxes: &[Corners]) -> (u32, Corners) {
        // Every child but the last is a full tree, so that few lanes are empty.
        let capacity =
            std::iter::successors(Some(1), |size| Some(4 * size)).find(|size| 4 * size >= entries.len());
        let capacity = capacity.unwrap_or(1);
        let (first, second) = partition(entries, 2 * capacity);
        let quarters = [partition(first, capacity), partition(second, capacity)].map(<[_; 2]>::from);
        let mut lanes = [(0, EMPTY); 4];
        for (lane, quarter) in lanes.iter_mut().zip(quarters.into_iter().flatten()) {
            match quarter {
                [] => {}
                [(item, _)] => *lane = (ITEM | *item, boxes[*item as usize]),
                _ => *lane = self.add_node(quarter, boxes),
            }
        }
        let side = |end: usize| [0, 1].map(|k| lanes.map(|(_, corners)| corners[end][k]));
        let (low, high) = (side(0), side(1));
        let children = lanes.map(|(child, _)| child);
        self.nodes.push(Node { low: low.map(f64x4::from), high: high.map(f64x4::from), children });
        let low = low.map(|lanes| lanes.into_iter().fold(f64::INFINITY, f64::min));
        let high = high.map(|lanes| lanes.into_iter().fold(f64::NEG_INFINITY, f64::max));
        (self.nodes.len() as u32 - 1, [low, high])
    }

    /// Visits each item whose box may meet a window, until `visit` breaks. Adds the nodes tested to
    /// `work`. Rounding can lose an item that is within a few units in the last place of a slab's side.
    #[inline]
    pub fn visit(
        &self,
        window: &Window,
        work: &mut u64,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (low, high) = (window.low.map(f64x4::splat), window.high.map(f64x4::splat));
        let mut pending = SmallVec::<[u32; 64]>::from_elem(self.nodes.len() as u32 - 1, 1);
        while let Some(node) = pending.pop() {
            *work += 1;
            let node = &self.nodes[node as usize];
            let mut meets = node.low[0].simd_le(high[0])
                & node.high[0].simd_ge(low[0])
                & node.low[1].simd_le(high[1])
                & node.high[1].simd_ge(low[1]);
            for slab in &window.slabs {
                let [x, y] = slab.axis;
                let (near_x, far_x) =
                    if x < 0.0 { (node.high[0], node.low[0]) } else { (node.low[0], node.high[0]) };
                let (near_y, far_y) =
                    if y < 0.0 { (node.high[1], node.low[1]) } else { (node.low[1], node.high[1]) };
                meets &= (near_x * x + near_y * y).simd_le(f64x4::splat(slab.high))
                    & (far_x * x + far_y * y).simd_ge(f64x4::splat(slab.low));
            }
            let mut lanes = meets.to_bitmask();
            while lanes != 0 {
                let child = node.children[lanes.trailing_zeros() as usize];
                lanes &= lanes - 1;
                if child & ITEM == 0 { pending.push(child) } else { visit((child & !ITEM) as usize)? }
            }
        }
        ControlFlow::Continue(())
    }
}

/// Parts the first `count` entries, along the direction in which they spread most, from the rest.
fn partition(entries: &mut [Entry], count: usize) -> (&mut [Entry], &mut [Entry]) {
    if count < entries.len() && entries.len() > 4 {
        let spread = |k: usize| {
            let values = entries.iter().step_by(1 + entries.len() / 16).map(|entry| entry.1[k]);
            values.clone().fold(f32::MIN, f32::max) - values.fold(f32::MAX, f32::min)
        };
        let axis = usize::from(spread(1) > spread(0));
        entries.select_nth_unstable_by(count, |a, b| a.1[axis].total_cmp(&b.1[axis]));
    }
    entries.split_at_mut(count.min(entries.len()))
}
