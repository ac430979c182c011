//! The viewer. Only `canvas` and `show` touch kiss3d: the rest is plain state, tested without it.

#[cfg(feature = "viewer")]
mod canvas;
mod drag;
#[cfg(feature = "viewer")]
mod encode;
mod margins;
mod overlay;
mod playback;
#[cfg(feature = "viewer")]
mod show;
mod state;
#[cfg(test)]
mod tests;
mod triangles;
mod worker;

#[cfg(feature = "viewer")]
pub use show::{Offscreen, ViewError, ViewOptions, Viewer};
