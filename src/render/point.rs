//! Points of a picture.

use nalgebra::Vector3;

pub(super) type Point = Vector3<f64>;

/// Points joined in order. As the edge of an area it is closed.
pub(super) type Chain = Vec<Point>;

/// The first three coordinates, with zeros for those that are missing.
pub(super) fn point(coordinates: impl IntoIterator<Item = f64>) -> Point {
    Point::from_iterator(coordinates.into_iter().chain([0.0; 3]).take(3))
}
