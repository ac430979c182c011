//! Describing a robot from a URDF.

use crate::scene::mechanism::Mechanism;
use crate::scene::spec::{Number, Point, RobotForm, RobotSpec, Rotation, ShapeSpec, UrdfSpec};
use crate::scene::urdf::{Srdf, Urdf};

/// The robot that a URDF describes, with its root at the origin. Its coordinates are the joints that
/// move, in the file's order, and in radians and metres.
///
/// ```no_run
/// use pianomover::builder::{sphere, urdf};
/// use pianomover::{Scene, Srdf, Urdf};
///
/// let arm = urdf(Urdf::load("arm.urdf")?)
///     .srdf(Srdf::load("arm.srdf")?)
///     .hold("finger", 0.04)
///     .carry("hand", sphere([0.0, 0.0, 0.1], 0.04))
///     .at([0.0, 0.0, 0.8]);
/// let scene = Scene::builder(arm).build()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn urdf(urdf: Urdf) -> UrdfSpec {
    let (ignore, held, carries) = Default::default();
    UrdfSpec { urdf, srdf: None, ignore, held, carries, at: None, rotation: None }
}

impl UrdfSpec {
    /// Takes the pairs of links that may touch from an SRDF. Without one, the two bodies on either
    /// side of each joint may.
    #[must_use]
    pub fn srdf(self, srdf: Srdf) -> Self {
        Self { srdf: Some(srdf), ..self }
    }

    /// Allows two more links to touch.
    #[must_use]
    pub fn ignore(mut self, link: impl Into<String>, other: impl Into<String>) -> Self {
        self.ignore.push([link.into(), other.into()]);
        self
    }

    /// Keeps a joint at a value, in radians or metres, so that it is no coordinate.
    #[must_use]
    pub fn hold(mut self, joint: impl Into<String>, value: impl Into<Number>) -> Self {
        self.held.push((joint.into(), value.into()));
        self
    }

    /// Fixes a shape in a link's frame, as part of that link.
    #[must_use]
    pub fn carry(mut self, link: impl Into<String>, shape: impl Into<ShapeSpec>) -> Self {
        self.carries.push((link.into(), shape.into()));
        self
    }

    /// Puts the origin of the root link at this point.
    #[must_use]
    pub fn at(self, at: impl Into<Point>) -> Self {
        Self { at: Some(at.into()), ..self }
    }

    /// Turns the root link about its origin. As for any shape, angles are in degrees here.
    #[must_use]
    pub fn rotation(self, rotation: impl Into<Rotation>) -> Self {
        Self { rotation: Some(rotation.into().0), ..self }
    }
}

impl From<Mechanism> for UrdfSpec {
    fn from(mechanism: Mechanism) -> Self {
        let (source, root) = (mechanism.source(), &mechanism.links()[0].origin);
        Self {
            urdf: source.urdf.clone(),
            srdf: source.srdf.clone(),
            ignore: source.ignore.clone(),
            held: source.held.iter().map(|(joint, value)| (joint.clone(), value.into())).collect(),
            carries: source.carries.iter().map(|(link, shape)| (link.clone(), shape.into())).collect(),
            at: Some(root.at().into()),
            rotation: Some(root.quaternion().into()),
        }
    }
}

impl From<UrdfSpec> for RobotSpec {
    fn from(robot: UrdfSpec) -> Self {
        Self(RobotForm::Urdf(Box::new(robot)))
    }
}
