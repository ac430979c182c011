//! Scenes made, or changed, in code.
//!
//! [`Scene::builder`](crate::Scene::builder) starts a scene, and the functions here describe its
//! shapes and its robot as a scene file does. Nothing fails before [`SceneBuilder::build`], whose
//! error names the part at fault.
//!
//! ```
//! use pianomover::builder::{circle, polygon, rect, rigid};
//! use pianomover::{Budget, Outcome, Planner, Scene};
//!
//! let scene = Scene::builder(rigid(rect([-1.0, -0.25], [1.0, 0.25])))
//!     .bounds([0, 0], [8, 3])
//!     .clearance(0.02)
//!     .obstacle(circle([4.0, 1.2], 0.6))
//!     .obstacle(polygon([[0, 3], [1, 3], [0, 2]]))
//!     .query("across", (1.5, 1, 0), (7, 1.5, 90))
//!     .build()?;
//!
//! let query = scene.query("across")?;
//! let outcome = Planner::new(&scene).plan(&query.start, &query.goal, &Budget::default())?;
//! assert!(matches!(outcome, Outcome::Path(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Values
//!
//! | Where a function takes a | Give |
//! | --- | --- |
//! | [`Number`] | an integer, a [`Rational`](crate::Rational), or a float, which means its shortest decimal |
//! | [`Point`] | an array, slice, `Vec` or tuple of numbers; a `nalgebra` point or vector; a `geo-types` point |
//! | [`Rotation`] | an angle in the plane; in space, a point `(roll, pitch, yaw)` or `(qx, qy, qz, qw)` |
//! | [`ShapeSpec`] | the result of [`circle`], [`rect`], ...; a [`Shape`](crate::Shape); a [`Mesh`](crate::Mesh); a `geo-types` polygon or line |
//! | [`RobotSpec`] | the result of [`rigid`], [`arm`], [`urdf`], ...; a [`Robot`](crate::Robot), such as `Robot::Point` |
//!
//! A reference to any of these serves too.
//!
//! ```
//! use pianomover::builder::{circle, translating};
//! use pianomover::geo_types::polygon;
//! use pianomover::nalgebra::Point2;
//! use pianomover::{Rational, Scene};
//!
//! let built = Scene::builder(translating(circle(Point2::new(0.1, 0.0), Rational::new(1, 3))))
//!     .obstacle(polygon![(x: 1.0, y: 1.0), (x: 2.5, y: 1.0), (x: 1.0, y: 2.0)])
//!     .build()?;
//! let read: Scene = r#"Scene(
//!     robot: Translating(Circle(center: (0.1, 0), radius: "1/3")),
//!     obstacles: [Polygon([(1, 1), (2.5, 1), (1, 2)])],
//! )"#
//! .parse()?;
//! assert_eq!(built, read);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod nesting;
mod robots;
mod scene;
mod shapes;
mod urdf;
mod values;

pub use super::spec::{LinkSpec, Number, Point, RobotSpec, Rotation, ShapeSpec, UrdfSpec};
pub use robots::{arm, custom, link, rigid, team, translating};
pub use scene::SceneBuilder;
pub use shapes::{
    capsule, circle, convex_hull, cuboid, cylinder, mesh, placed, polygon, polygon_with_holes, polyline,
    rect, region, rounded_hull, scaled_mesh, segment, sphere, union,
};
pub(crate) use shapes::{mesh_with_scale, optionally_placed};
pub use urdf::urdf;

#[cfg(test)]
mod tests;
