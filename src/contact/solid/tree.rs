//! A tree of boxes round convex pieces.

use std::borrow::Cow;

use super::convex::{Convex, Core};
use super::distance::PiecePair;
use crate::cspace::solid::{Frame, Vec3};

/// A box that holds some pieces. The root is node 0.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub center: Vec3,
    pub half: Vec3,
    /// The pieces are within this distance of the centre.
    pub radius: f64,
    /// The first of two children, which follow each other; for a leaf, its piece.
    first: u32,
    is_leaf: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pieces: Vec<Convex>,
    nodes: Vec<Node>,
}

/// A node of a tree that moves, and one of a tree in whose frame it moves.
pub(crate) type NodePair = [u32; 2];

impl Node {
    pub fn piece(&self) -> Option<usize> {
        self.is_leaf.then_some(self.first as usize)
    }

    /// The first of its two children.
    pub fn children(&self) -> Option<u32> {
        (!self.is_leaf).then_some(self.first)
    }
}

impl Tree {
    pub fn new(pieces: Vec<Convex>) -> Self {
        let mut boxes: Vec<(u32, [Vec3; 2])> = (0..).zip(pieces.iter().map(Convex::corners)).collect();
        let mut tree = Self { nodes: Vec::with_capacity(2 * pieces.len()), pieces };
        if !boxes.is_empty() {
            tree.nodes.push(tree.node_round(&boxes));
            tree.divide(0, &mut boxes);
        }
        tree
    }

    fn node_round(&self, boxes: &[(u32, [Vec3; 2])]) -> Node {
        let join =
            |[low, high]: [Vec3; 2], (_, other): &(u32, [Vec3; 2])| [low.inf(&other[0]), high.sup(&other[1])];
        let [low, high] = boxes.iter().fold(boxes[0].1, join);
        let (center, half, first, is_leaf) =
            (0.5 * (low + high), 0.5 * (high - low), boxes[0].0, boxes.len() == 1);
        let radius = if is_leaf { self.pieces[first as usize].reach_from(&center) } else { half.norm() };
        Node { center, half, radius, first, is_leaf }
    }

    /// Parts the boxes at their median, along the axis on which their centres are most spread out.
    fn divide(&mut self, node: usize, boxes: &mut [(u32, [Vec3; 2])]) {
        if boxes.len() == 1 {
            return;
        }
        let centers = || boxes.iter().step_by(1 + boxes.len() / 64).map(|(_, [low, high])| low + high);
        let spread = centers().reduce(|a, b| a.sup(&b)).zip(centers().reduce(|a, b| a.inf(&b)));
        let (axis, middle) = (spread.map_or(0, |(high, low)| (high - low).iamax()), boxes.len() / 2);
        let along = |(_, [low, high]): &(u32, [Vec3; 2])| low[axis] + high[axis];
        boxes.select_nth_unstable_by(middle, |a, b| along(a).total_cmp(&along(b)));
        let ((below, above), first) = (boxes.split_at_mut(middle), self.nodes.len());
        self.nodes[node].first = first as u32;
        self.nodes.extend([self.node_round(below), self.node_round(above)]);
        self.divide(first, below);
        self.divide(first + 1, above);
    }

    pub fn pieces(&self) -> &[Convex] {
        &self.pieces
    }

    #[inline]
    pub fn convex(&self, number: u32) -> Cow<'_, Convex> {
        let node = self.node(number);
        let Some(piece) = node.piece() else {
            let edges = [0, 1, 2].map(|k| Vec3::ith(k, node.half[k]));
            return Cow::Owned(Convex { core: Core::Box { center: node.center, edges }, radius: 0.0 });
        };
        Cow::Borrowed(&self.pieces[piece])
    }

    /// Whether it has so many pieces that its boxes are worth measuring closely.
    pub fn is_large(&self) -> bool {
        self.pieces.len() > 16
    }

    pub fn root(&self) -> Option<&Node> {
        self.nodes.first()
    }

    #[inline]
    pub fn node(&self, number: u32) -> &Node {
        &self.nodes[number as usize]
    }
}

/// One tree, placed in the frame of another.
#[derive(Clone, Copy)]
pub(crate) struct TreePair<'a> {
    pub moving: &'a Tree,
    pub frame: &'a Frame,
    pub fixed: &'a Tree,
}

impl<'a> TreePair<'a> {
    pub fn roots(&self) -> Option<NodePair> {
        self.moving.root().and(self.fixed.root()).map(|_| [0, 0])
    }

    /// The numbers of the pieces, if both nodes are leaves.
    #[inline]
    pub fn leaves(&self, [moving, fixed]: NodePair) -> Option<[usize; 2]> {
        Some([self.moving.node(moving).piece()?, self.fixed.node(fixed).piece()?])
    }

    /// The pairs that result from opening the larger node that is no leaf.
    #[inline]
    pub fn opened(&self, [moving, fixed]: NodePair) -> [NodePair; 2] {
        let (a, b) = (self.moving.node(moving), self.fixed.node(fixed));
        if b.is_leaf || !a.is_leaf && a.radius > b.radius {
            [[a.first, fixed], [a.first + 1, fixed]]
        } else {
            [[moving, b.first], [moving, b.first + 1]]
        }
    }

    /// The vector between the centres of two nodes.
    #[inline]
    pub fn offset(&self, [moving, fixed]: NodePair) -> Vec3 {
        self.frame.place(&self.moving.node(moving).center) - self.fixed.node(fixed).center
    }

    /// At most the distance between the boxes of two nodes, apart from rounding. It tries less hard once that
    /// is over `enough`.
    #[inline]
    pub fn rough_gap(&self, [moving, fixed]: NodePair, enough: f64, ticks: &mut u64) -> f64 {
        *ticks += 1;
        let (a, b) = (self.moving.node(moving), self.fixed.node(fixed));
        let offset = self.frame.place(&a.center) - b.center;
        let length = |beyond: Vec3| beyond.map(|part| part.max(0.0)).norm();
        let gap = length(offset.abs() - b.half) - a.radius;
        if gap > enough {
            return gap;
        }
        // The axes of each box, as directions that may separate them.
        let spans = self.frame.rotation.abs();
        let beyond_fixed = offset.abs() - b.half - spans * a.half;
        let beyond_moving = self.frame.unturned(&offset).abs() - a.half - spans.tr_mul(&b.half);
        length(beyond_fixed).max(length(beyond_moving)).max(gap)
    }

    /// What two nodes hold, or for one that is no leaf, its box.
    #[inline]
    pub fn convex(&self, [moving, fixed]: NodePair) -> [Cow<'a, Convex>; 2] {
        [self.moving.convex(moving), self.fixed.convex(fixed)]
    }

    /// As [`Self::rough_gap`]. A large piece may fill little of its box, and would be tried against every small
    /// one there, so it is itself measured against the boxes of a large tree.
    #[inline]
    fn gap(&self, pair @ [moving, fixed]: NodePair, enough: f64, ticks: &mut u64) -> f64 {
        let (gap, a, b) =
            (self.rough_gap(pair, enough, ticks), self.moving.node(moving), self.fixed.node(fixed));
        let dwarfs = |leaf: &Node, other: &Node, tree: &Tree| {
            leaf.is_leaf && !other.is_leaf && leaf.radius > 2.0 * other.radius && tree.is_large()
        };
        if gap > enough || !dwarfs(a, b, self.fixed) && !dwarfs(b, a, self.moving) {
            return gap;
        }
        let [moving, fixed] = self.convex(pair);
        PiecePair::new(&moving, self.frame, &fixed, 0.0)
            .nearest(&self.offset(pair), enough, ticks)
            .gap
            .max(gap)
    }

    /// Visits the pairs of leaves that may be within a distance, the nearer ones about first. The visitor gives
    /// the distance that still matters, or `None` to stop.
    pub fn visit_near(
        &self,
        mut within: f64,
        ticks: &mut u64,
        mut visit: impl FnMut(NodePair, [usize; 2], &mut u64) -> Option<f64>,
    ) {
        let mut stack = smallvec::SmallVec::<[(f64, NodePair); 32]>::new();
        stack.extend(self.roots().map(|roots| (self.gap(roots, within, ticks), roots)));
        while let Some((gap, pair)) = stack.pop() {
            if gap > within {
                continue;
            } else if let Some(pieces) = self.leaves(pair) {
                let Some(less) = visit(pair, pieces, ticks) else { return };
                within = less;
            } else {
                let [a, b] = self.opened(pair).map(|pair| (self.gap(pair, within, ticks), pair));
                let rank = |(gap, pair): (f64, NodePair)| (gap, self.offset(pair).norm_squared());
                stack.extend(if rank(a) < rank(b) { [b, a] } else { [a, b] });
            }
        }
    }
}
