//! The members of a robot in space, each one body that slides and may turn.

use std::borrow::Cow;

use nalgebra::{Isometry3, Quaternion, UnitQuaternion, Vector3};

use crate::number::Rational;
use crate::scene::{Robot, Scene, Shape};

/// A body whose coordinates are a position and, if it turns, a quaternion.
pub(crate) struct FreeBody<'a> {
    pub shape: Cow<'a, Shape>,
    /// The number of its first coordinate.
    pub first: usize,
    pub turns: bool,
}

impl FreeBody<'_> {
    /// Where a configuration puts it.
    pub fn isometry(&self, configuration: &[f64]) -> Isometry3<f64> {
        let own = &configuration[self.first..];
        let rotation = match own {
            [_, _, _, x, y, z, w, ..] if self.turns => {
                let quaternion = Quaternion::new(*w, *x, *y, *z);
                UnitQuaternion::new_normalize(quaternion / quaternion.coords.amax())
            }
            _ => UnitQuaternion::identity(),
        };
        Isometry3::from_parts(Vector3::from_column_slice(&own[..3]).into(), rotation)
    }
}

impl Scene {
    /// The robot's bodies; none unless the robot is made of shapes in space, with no URDF.
    pub(crate) fn free_bodies(&self) -> Vec<FreeBody<'_>> {
        let members = if self.dimension() == 3 { self.robot().members() } else { &[] };
        let (mut bodies, mut first) = (Vec::new(), 0);
        for member in members {
            let shape = match member {
                Robot::Translating(shape) | Robot::Rigid(shape) => Cow::Borrowed(shape),
                Robot::Point => Cow::Owned(Shape::Convex {
                    points: vec![vec![Rational::zero(); 3]],
                    radius: Rational::zero(),
                }),
                Robot::Arm { .. } | Robot::Team(_) | Robot::Custom { .. } | Robot::Urdf(_) => {
                    return Vec::new();
                }
            };
            bodies.push(FreeBody { shape, first, turns: matches!(member, Robot::Rigid(_)) });
            first += member.coordinate_count(3);
        }
        bodies
    }

    /// Whether some body of the robot turns in space.
    pub(crate) fn turns_in_space(&self) -> bool {
        self.robot().turns_in_space(self.dimension())
    }

    /// Whether there is a URDF, a body turns in space, or a shape is a cylinder or a mesh. Contact is then
    /// not tested by formulas.
    pub(crate) fn is_solid(&self) -> bool {
        self.has_urdf() || self.turns_in_space() || self.shapes().any(Shape::has_mesh_or_cylinder)
    }

    /// Whether contact between its pieces has formulas: nothing turns in space, and no shape is a cylinder.
    pub(crate) fn has_exact_pieces(&self) -> bool {
        !self.has_urdf() && !self.turns_in_space() && !self.shapes().any(has_cylinder)
    }

    fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.robot().members().iter().filter_map(Robot::shape).chain(self.obstacles())
    }
}

fn has_cylinder(shape: &Shape) -> bool {
    match shape {
        Shape::Union(parts) => parts.iter().any(has_cylinder),
        _ => matches!(shape, Shape::Cylinder { .. }),
    }
}
