//! Mesh files: STL, OBJ and COLLADA. Numbers keep every digit.

mod collada;
mod files;
mod lists;
mod number;
mod obj;
mod read;
mod stl;

pub(super) use files::MeshFiles;

#[cfg(test)]
mod tests;
