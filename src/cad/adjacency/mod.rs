//! Adjacency: which cells lie in the closure of which, and the connected sets that they make.

pub(super) mod approach;
mod boxes;
pub(super) mod connectivity;
pub(super) mod curves;
mod cut_fibres;
mod fences;
pub(super) mod limits;
pub(super) mod local_box;
pub(super) mod pairs;
mod shared;
