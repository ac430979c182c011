//! Pictures: what to draw, then SVG and kiss3d.
//!
//! An [`artist::Artist`] turns a query and its outcome into a [`drawing::Drawing`], which both the
//! SVG writer and the viewer show. Pictures are made in floats and decide nothing.

mod artist;
mod axes;
mod camera;
mod cells;
mod coarse;
mod colour;
mod configuration;
mod creases;
mod cutaway;
mod drawing;
mod form;
mod frame;
mod framing;
mod links;
mod palette;
mod parts;
mod plane_cad;
mod point;
mod round;
mod sight;
mod stage;
mod survey;
mod svg;
#[cfg(test)]
mod tests;
mod trace;
#[cfg(any(test, feature = "viewer"))]
#[cfg_attr(not(feature = "viewer"), allow(dead_code))]
mod viewer;
mod workspace;
mod xml;

#[cfg(feature = "viewer")]
pub use artist::View;
pub use svg::SvgOptions;
#[cfg(feature = "viewer")]
pub use viewer::{Offscreen, ViewError, ViewOptions, Viewer};
