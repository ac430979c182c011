//! Lifting: the stacks of cells over each cell, and the signs and truth values on them.

pub(super) mod clusters;
pub(super) mod level;
pub(super) mod lifter;
pub(super) mod regions;
pub(super) mod signs;
pub(super) mod stack;
pub(super) mod tree;
pub(super) mod truth;
