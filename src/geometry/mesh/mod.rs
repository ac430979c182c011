//! Triangle meshes as they come: open, overlapping, with slivers, repeats and mixed winding.
//!
//! A mesh is its triangles and what they enclose. Vertices at one position count as one, in any order
//! round a triangle. A set of triangles is *closed* if each edge is on an even number of them, and
//! then *encloses* the points from which a ray crosses it an odd number of times.
//!
//! The mesh encloses what any one of these closed sets does:
//!
//! - a [shell](shells): a closed surface that the mesh marks out as a solid of its own. It also
//!   encloses the points that it [winds](winding) round twice or more, by passing through itself;
//! - any [other closed set](cycles), but for those made only of the triangles of shells.
//!
//! So solids that overlap or touch give their union, a flap changes nothing, and a room whose walls
//! are each a solid stays empty.

mod convex;
mod coordinate;
mod cycles;
mod edges;
mod face;
mod placed;
mod ray;
mod seams;
mod shells;
mod surface;
mod vertices;
mod winding;

pub(crate) use coordinate::Coordinate;
pub(crate) use cycles::TooTangled;
pub(crate) use face::triangulate;
pub use placed::Mesh;

#[cfg(test)]
mod tests;
