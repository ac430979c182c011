//! Pictures: what to draw, then SVG.

mod palette;
mod plane_cad;
mod xml;
