//! Mesh files: STL, OBJ and COLLADA. Numbers keep every digit.

mod collada;
mod lists;
mod number;
mod obj;
mod read;
mod stl;

pub(super) use lists::too_many_triangles;

#[cfg(test)]
mod tests;
