//! Parallel projection from a picture's coordinates to pixels.

use nalgebra::{Matrix3, Vector2};

use super::drawing::Drawing;
use super::frame::Block;
use super::point::Point;

/// Right of and below the top left corner.
pub(super) type Pixel = Vector2<f64>;

/// The direction that space is first seen from, in degrees round from -y and up from the floor.
pub(super) const HOME: [f64; 2] = [28.0, 27.0];

/// The room left for labels, left and right and then above and below, with axes and without.
const AXES_MARGIN: Pixel = Pixel::new(62.0, 42.0);
const PLAIN_MARGIN: Pixel = Pixel::new(20.0, 14.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Camera {
    /// Its rows point right, up and towards the eye.
    pub rotation: Matrix3<f64>,
    /// Pixels for one unit.
    pub scale: f64,
    /// Where the origin appears.
    pub centre: Pixel,
}

pub(super) fn rotation([around, above]: [f64; 2]) -> Matrix3<f64> {
    let (sin, cos) = libm::sincos(around.to_radians());
    let (rise, run) = libm::sincos(above.to_radians());
    Matrix3::new(cos, sin, 0.0, -rise * sin, rise * cos, run, run * sin, -run * cos, rise)
}

impl Camera {
    /// The camera that fits a drawing into a panel whose corner is at `corner`, and the size that
    /// the drawing then takes.
    pub fn fitting(drawing: &Drawing, corner: Pixel, size: Pixel) -> (Self, Pixel) {
        let frame = &drawing.stage.frame;
        let rotation = if frame.is_spatial() { rotation(drawing.angles) } else { Matrix3::identity() };
        let extent = Block::EMPTY.with((0..8).map(|k| rotation * frame.picture().corner(k))).size().xy();
        let margins = 2.0 * if drawing.has_axes { AXES_MARGIN } else { PLAIN_MARGIN };
        let scale = (size - margins).component_div(&extent).min().max(1.0);
        let used = (scale * extent + margins).inf(&size).sup(&margins);
        (Self { rotation, scale, centre: corner + size / 2.0 }, used)
    }

    /// The way to the eye.
    pub fn eye(&self) -> Point {
        self.rotation.row(2).transpose()
    }

    /// How a displacement appears.
    pub fn offset(&self, vector: &Point) -> Pixel {
        let seen = self.rotation * vector * self.scale;
        Pixel::new(seen.x, -seen.y)
    }
}

#[cfg(any(test, feature = "viewer"))]
impl Camera {
    pub fn project(&self, point: &Point) -> Pixel {
        self.centre + self.offset(point)
    }

    /// The displacement, square to the line of sight, that appears as these pixels.
    pub fn displacement(&self, pixels: Pixel) -> Point {
        self.rotation.transpose() * Point::new(pixels.x, -pixels.y, 0.0) / self.scale
    }
}
