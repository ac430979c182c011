//! A robot from a URDF, as the planner sees it: a tree of links, and the joints that move them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::shape::Shape;
use super::urdf::{Srdf, Urdf};
use crate::geometry::Placement;
use crate::number::Rational;

/// A tree of links and joints in space, from a URDF. A clone shares its data.
#[derive(Clone, Debug, PartialEq)]
pub struct Mechanism(pub(super) Arc<Parts>);

#[derive(Debug)]
pub(super) struct Parts {
    pub links: Vec<MechanismLink>,
    pub coordinates: Vec<JointCoordinate>,
    /// For each link, the first link of its body: of those with no moving joint between them.
    pub bodies: Vec<usize>,
    /// Links that may touch by the SRDF or the scene, with the lesser index first.
    pub may_touch: BTreeSet<(usize, usize)>,
    pub source: Source,
}

/// Equal robots move and collide alike, however their files are written.
impl PartialEq for Parts {
    fn eq(&self, other: &Self) -> bool {
        self.links == other.links
            && self.coordinates == other.coordinates
            && self.may_touch == other.may_touch
            && self.source.srdf.is_some() == other.source.srdf.is_some()
    }
}

/// What a mechanism was made from. With the origin of its root, it is enough to make it again.
#[derive(Debug)]
pub(crate) struct Source {
    pub urdf: Urdf,
    pub srdf: Option<Srdf>,
    pub ignore: Vec<[String; 2]>,
    pub held: Vec<(String, Rational)>,
    pub carries: Vec<(String, Shape)>,
}

/// A link, with the joint to its parent.
#[derive(Debug, PartialEq)]
pub(crate) struct MechanismLink {
    pub name: String,
    pub parent: Option<usize>,
    /// The joint's frame in the parent's, or for the root in the workspace. The value of a held
    /// joint, or of a mimic of one, is folded in.
    pub origin: Placement,
    /// None if it is fixed or held.
    pub joint: Option<MovingJoint>,
    /// Its collision shapes and then those that it carries, in its own frame. None is or holds a
    /// polygon or a region.
    pub shapes: Vec<Shape>,
}

/// A joint whose value, in radians or metres, is `multiplier * coordinate + offset`.
#[derive(Debug, PartialEq)]
pub(crate) struct MovingJoint {
    pub slides: bool,
    /// In the link's frame, and of any length but zero.
    pub axis: [Rational; 3],
    /// An index into [`Mechanism::coordinates`].
    pub coordinate: usize,
    pub multiplier: Rational,
    pub offset: Rational,
}

/// A joint that moves and follows no other.
#[derive(Debug, PartialEq)]
pub(crate) struct JointCoordinate {
    pub name: String,
    pub slides: bool,
    /// Inclusive, and they may be equal. None only for a continuous joint.
    pub limits: Option<(Rational, Rational)>,
}

impl Mechanism {
    /// The names of the links: the root first, and each link after its parent.
    pub fn link_names(&self) -> impl Iterator<Item = &str> {
        self.links().iter().map(|link| link.name.as_str())
    }

    /// Parents come first, so the first is the root.
    pub(crate) fn links(&self) -> &[MechanismLink] {
        &self.0.links
    }

    /// In the file's order. There is at least one.
    pub(crate) fn coordinates(&self) -> &[JointCoordinate] {
        &self.0.coordinates
    }

    pub(crate) fn source(&self) -> &Source {
        &self.0.source
    }

    /// Whether two links may not touch.
    pub(crate) fn must_avoid(&self, a: usize, b: usize) -> bool {
        let Parts { links, bodies, may_touch, source, .. } = &*self.0;
        let (earlier, later) = (bodies[a].min(bodies[b]), bodies[a].max(bodies[b]));
        let are_neighbours = links[later].parent.is_some_and(|parent| bodies[parent] == earlier);
        earlier != later
            && !(source.srdf.is_none() && are_neighbours)
            && !may_touch.contains(&(a.min(b), a.max(b)))
    }
}
