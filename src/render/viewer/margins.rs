//! The parts of the window around the picture.

/// The heights kept free above and below the picture, and the margin at the sides.
pub(super) const HEADER: f64 = 58.0;
pub(super) const FOOTER: f64 = 36.0;
pub(super) const MARGIN: f64 = 20.0;

/// How far along the progress bar a column of pixels is.
pub(super) fn scrubbed_share(x: f64, width: f64) -> f64 {
    (x - MARGIN) / (width - 2.0 * MARGIN)
}
