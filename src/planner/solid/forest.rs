//! Free poses joined by verified motions, in several trees that merge when they meet.

use petgraph::graph::{NodeIndex, UnGraph};

use crate::contact::solid::Stance;
use crate::cspace::solid::{Pose, SolidSpace};
use crate::planner::sampler::NearestIndex;

pub(super) struct Node {
    pub stance: Stance,
    /// The length of the next step to try from here.
    pub step: f64,
}

pub(super) struct Tree {
    pub nodes: Vec<NodeIndex>,
    index: NearestIndex,
    /// What has been spent on growing it, in about microseconds.
    pub work: u64,
}

/// The first two trees are those of the start and the goal, whose roots are nodes 0 and 1.
pub(super) struct Forest<'a> {
    space: &'a SolidSpace,
    graph: UnGraph<Node, f64>,
    trees: Vec<Tree>,
}

impl<'a> Forest<'a> {
    pub fn new(space: &'a SolidSpace, ends: [Node; 2]) -> Self {
        let mut forest = Self { space, graph: UnGraph::default(), trees: Vec::new() };
        for end in ends {
            forest.plant(end);
        }
        forest
    }

    pub fn node(&self, node: NodeIndex) -> &Node {
        &self.graph[node]
    }

    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    pub fn trees(&self) -> &[Tree] {
        &self.trees
    }

    pub fn charge(&mut self, tree: usize, work: u64) {
        self.trees[tree].work += work;
    }

    /// Starts a tree, and gives its number.
    pub fn plant(&mut self, root: Node) -> usize {
        let periods = vec![f64::INFINITY; self.space.embedded(&root.stance.poses).len()];
        self.trees.push(Tree { nodes: Vec::new(), index: NearestIndex::new(periods), work: 0 });
        let root = self.graph.add_node(root);
        self.enter(self.trees.len() - 1, root);
        self.trees.len() - 1
    }

    /// Gives up on a tree. The last one takes its number.
    pub fn abandon(&mut self, tree: usize) -> Tree {
        self.trees.swap_remove(tree)
    }

    fn enter(&mut self, tree: usize, node: NodeIndex) {
        self.trees[tree].index.add(self.space.embedded(&self.graph[node].stance.poses).into_iter());
        self.trees[tree].nodes.push(node);
    }

    pub fn link(&mut self, a: NodeIndex, b: NodeIndex) {
        let length = self.space.travel(&self.graph[a].stance.poses, &self.graph[b].stance.poses);
        self.graph.add_edge(a, b, length);
    }

    pub fn grow(&mut self, tree: usize, parent: NodeIndex, node: Node) -> NodeIndex {
        let node = self.graph.add_node(node);
        self.link(parent, node);
        self.enter(tree, node);
        node
    }

    /// Makes one tree of two that are linked, of which at most one holds an end.
    pub fn merge(&mut self, a: usize, b: usize) {
        let merged = self.abandon(a.max(b));
        merged.nodes.into_iter().for_each(|node| self.enter(a.min(b), node));
    }

    /// About the nearest node of a tree, and how many were tried.
    pub fn nearest(&self, tree: usize, to: &[Pose]) -> (NodeIndex, u64) {
        let (found, tried) = self.trees[tree].index.nearest(self.space.embedded(to).into_iter());
        (self.trees[tree].nodes[found], tried)
    }

    /// The way from the start to the goal, if they are linked.
    pub fn path(&self) -> Option<Vec<Stance>> {
        let found = petgraph::algo::astar(
            &self.graph,
            0.into(),
            |node| node.index() == 1,
            |edge| *edge.weight(),
            |_| 0.0,
        );
        Some(found?.1.into_iter().map(|node| self.graph[node].stance.clone()).collect())
    }
}
