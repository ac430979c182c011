//! Maps that are grids of cells: ROS maps with their keep-out masks, and Moving AI maps.

mod cells;
mod frame;
mod metadata;
mod moving_ai;
mod outline;
mod picture;
mod ros;

pub(super) use moving_ai::{is_moving_ai, read_moving_ai};
pub(super) use ros::{read_mask, read_ros};
