//! A tree of free configurations, each joined to its parent by a verified motion.

use super::nearest::NearestIndex;
use crate::cspace::Axis;
use crate::verify::Floats;

/// Nodes are numbered from the root, which is 0. Angles run on from the parent's, with no wrapping.
pub(super) struct Tree<'a> {
    axes: &'a [Axis],
    points: Vec<f64>,
    parents: Vec<u32>,
    index: NearestIndex,
}

fn weighted(axes: &[Axis], point: &[f64]) -> impl Iterator<Item = f64> {
    axes.iter().zip(point).map(|(axis, x)| axis.weight * x)
}

impl<'a> Tree<'a> {
    pub fn new(axes: &'a [Axis], root: &[f64]) -> Self {
        let periods =
            axes.iter().map(|axis| if axis.is_endless() { 360.0 * axis.weight } else { f64::INFINITY });
        let mut tree = Self {
            axes,
            points: Vec::new(),
            parents: Vec::new(),
            index: NearestIndex::new(periods.collect()),
        };
        tree.add(0, root);
        tree
    }

    pub fn len(&self) -> usize {
        self.parents.len()
    }

    pub fn point(&self, node: usize) -> &[f64] {
        &self.points[node * self.axes.len()..][..self.axes.len()]
    }

    pub fn add(&mut self, parent: usize, point: &[f64]) -> usize {
        self.points.extend_from_slice(point);
        self.parents.push(parent as u32);
        self.index.add(weighted(self.axes, point));
        self.len() - 1
    }

    /// The nearest node, and how many were tried.
    pub fn nearest(&self, to: &[f64]) -> (usize, u64) {
        self.index.nearest(weighted(self.axes, to))
    }

    /// The configurations from the root to a node.
    pub fn branch(&self, node: usize) -> Vec<Floats> {
        let nodes =
            std::iter::successors(Some(node), |&node| (node > 0).then(|| self.parents[node] as usize));
        let mut branch: Vec<Floats> = nodes.map(|node| self.point(node).into()).collect();
        branch.reverse();
        branch
    }
}
