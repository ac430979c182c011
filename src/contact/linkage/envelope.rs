//! Simple sets round each node of a tree of pieces. They are made when first needed, since a query reaches few of a
//! mesh's nodes.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::outline::Outline;
use crate::contact::solid::{Convex, Core, RigidSet, Tree, inner_ball};
use crate::cspace::solid::{Vec3, rounded};
use crate::geometry::Ball;
use crate::number::Rational;

/// A node of at most this many triangles gets their hull. For more, balls round its parts are quicker.
const HULL_TRIANGLES: usize = 64;

pub(crate) struct WrappedSet {
    pub set: RigidSet,
    envelopes: Vec<OnceLock<Box<Envelope>>>,
    inner_ball: OnceLock<Option<Tree>>,
}

/// Each of its sets holds all the pieces of a node.
pub(crate) struct Envelope {
    /// A ball, whose centre is in the box of the tree's root.
    pub center: Vec3,
    pub radius: f64,
    pub outline: Outline,
    /// The piece itself for a leaf; otherwise the hull, if the pieces are a few triangles.
    pub hull: Option<Convex>,
    /// The first of the node's two children, which follow each other; `None` for a leaf.
    pub children: Option<u32>,
    /// The number of a leaf's piece.
    pub piece: Option<usize>,
    /// Whether the node is one piece, which is that ball.
    pub is_ball: bool,
}

impl WrappedSet {
    pub(super) fn new(set: RigidSet) -> Self {
        let envelopes = (0..2 * set.tree.pieces().len()).map(|_| OnceLock::new()).collect();
        Self { set, envelopes, inner_ball: OnceLock::new() }
    }

    /// A large ball in a set that is measured from zero, if it has meshes whose triangles may enclose one.
    pub(super) fn inner_ball(&self) -> Option<&Tree> {
        let find = || {
            let zero = [0, 0, 0].map(Rational::from);
            let Ball { center, radius } = inner_ball(&self.set, &zero);
            (!radius.is_zero())
                .then(|| Tree::new(vec![Convex::hull([rounded(&center, &zero)], radius.to_f64())]))
        };
        self.inner_ball.get_or_init(|| self.set.has_hollow_meshes().then(find)?).as_ref()
    }

    /// About a piece's three widths, the least first. They are zero for a triangle of a mesh.
    pub fn widths(&self, piece: usize) -> [f64; 3] {
        let piece = &self.set.tree.pieces()[piece];
        if is_triangle(piece) { [0.0; 3] } else { Outline::of_piece(piece).widths() }
    }

    #[inline]
    pub fn envelope(&self, node: u32) -> &Envelope {
        self.envelopes[node as usize].get_or_init(|| Box::new(self.wrapped(node)))
    }

    #[cold]
    fn wrapped(&self, number: u32) -> Envelope {
        let (tree, node) = (&self.set.tree, self.set.tree.node(number));
        let (center, children) = (node.center, node.children());
        if let Some(piece) = node.piece().map(|piece| &tree.pieces()[piece]) {
            let is_ball = piece.is_ball();
            let (outline, hull) = (Outline::of_piece(piece), Some(piece.clone()));
            return Envelope {
                center,
                radius: node.radius,
                outline,
                hull,
                children,
                piece: node.piece(),
                is_ball,
            };
        }
        let (mut pieces, mut stack) = (Vec::new(), SmallVec::<[u32; 32]>::from_slice(&[number]));
        while let Some(node) = stack.pop().map(|number| tree.node(number)) {
            pieces.extend(node.piece().map(|piece| &tree.pieces()[piece]));
            stack.extend(node.children().into_iter().flat_map(|first| [first, first + 1]));
        }
        let radius = pieces.iter().map(|piece| piece.reach_from(&center)).fold(0.0, f64::max);
        let (outline, hull) = (Outline::of_box(center, node.half), hull_of_triangles(&pieces));
        Envelope { center, radius, outline, hull, children, piece: None, is_ball: false }
    }
}

fn is_triangle(piece: &Convex) -> bool {
    matches!(&piece.core, Core::Hull(points) if points.len() == 3) && piece.radius == 0.0
}

fn hull_of_triangles(pieces: &[&Convex]) -> Option<Convex> {
    if pieces.len() > HULL_TRIANGLES || !pieces.iter().all(|piece| is_triangle(piece)) {
        return None;
    }
    let mut corners = Vec::with_capacity(3 * pieces.len());
    for piece in pieces {
        if let Core::Hull(points) = &piece.core {
            corners.extend_from_slice(points);
        }
    }
    corners.sort_unstable_by_key(|corner| corner.data.0[0].map(f64::to_bits));
    corners.dedup();
    Some(Convex { core: Core::Hull(corners.into()), radius: 0.0 })
}
