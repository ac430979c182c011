//! What a URDF and an SRDF say, before a scene places the robot, holds its joints or loads it.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::shape::Shape;
use crate::geometry::{Mesh, Placement};
use crate::number::Rational;

/// The links and joints of a URDF, with its collision meshes. A clone shares its data.
///
/// It comes from [`Urdf::load`], and [`builder::urdf`](crate::builder::urdf) makes a robot of it.
#[derive(Clone)]
pub struct Urdf(pub(crate) Arc<Description>);

pub(crate) struct Description {
    /// They form a tree, and parents come first.
    pub links: Vec<UrdfLink>,
    /// In the file's order.
    pub joints: Vec<UrdfJoint>,
    /// Whether some link has a shape for display.
    pub has_visuals: bool,
    /// Those of each link, once a picture has asked for them.
    pub visuals: OnceLock<Vec<Vec<Shape>>>,
    /// The XML, and each collision mesh in the order of the names that they have there. They are all
    /// that is needed to read it again.
    pub text: String,
    pub meshes: Vec<(String, Mesh)>,
    /// Where the search for its other files starts, unless it may open none.
    pub folder: Option<PathBuf>,
}

pub(crate) struct UrdfLink {
    pub name: String,
    /// The indices of its parent and of the joint between them. The root has neither.
    pub parent: Option<(usize, usize)>,
    pub shapes: Vec<Shape>,
}

pub(crate) struct UrdfJoint {
    pub name: String,
    pub origin: Placement,
    /// None for a fixed joint.
    pub motion: Option<Motion>,
}

pub(crate) struct Motion {
    pub slides: bool,
    /// Not zero.
    pub axis: [Rational; 3],
    pub drive: Drive,
}

/// What sets a joint's value.
pub(crate) enum Drive {
    /// It has a value of its own, within these limits unless it is continuous.
    Own(Option<(Rational, Rational)>),
    /// `multiplier * value + offset`, for the value of a joint that is no mimic itself.
    Mimic { leader: usize, multiplier: Rational, offset: Rational },
}

impl fmt::Debug for Urdf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let links: Vec<&str> = self.0.links.iter().map(|link| link.name.as_str()).collect();
        f.debug_struct("Urdf").field("links", &links).finish_non_exhaustive()
    }
}

/// The pairs of links that an SRDF allows to touch. A clone shares its data.
///
/// It comes from [`Srdf::load`], and goes to [`UrdfSpec::srdf`](crate::builder::UrdfSpec::srdf).
#[derive(Clone)]
pub struct Srdf(pub(crate) Arc<CollisionRules>);

#[derive(Default)]
pub(crate) struct CollisionRules {
    /// Pairs that may touch, whatever the other two lists say.
    pub disabled: Vec<[String; 2]>,
    /// Links that may touch any other, but for the `enabled` pairs.
    pub disabled_links: Vec<String>,
    pub enabled: Vec<[String; 2]>,
    pub text: String,
}

impl fmt::Debug for Srdf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Srdf").field("disabled", &self.0.disabled).finish_non_exhaustive()
    }
}
