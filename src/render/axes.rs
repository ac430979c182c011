//! Names and numbers along the sides of a configuration view.

use super::artist::brief;
use super::colour::Colour;
use super::drawing::{Figure, Layer, Mark};
use super::frame::Frame;

/// For each axis: the corner that its edge starts from, and how far off its numbers and its name
/// stand, in pixels.
type Side = (usize, [f64; 2], [f64; 2]);

const PLANE: [Side; 2] = [(0, [0.0, 14.0], [0.0, 33.0]), (0, [-8.0, 0.0], [-8.0, 0.0])];
const SPACE: [Side; 3] =
    [(0, [-6.0, 14.0], [-16.0, 36.0]), (1, [10.0, 8.0], [44.0, 24.0]), (0, [-8.0, 0.0], [-8.0, 0.0])];

/// The labels for axes with these names, each an angle or not.
pub(super) fn axes(frame: &Frame, names: &[(&str, bool)]) -> Vec<Mark> {
    let sides: &[Side] = if frame.is_spatial() { &SPACE } else { &PLANE };
    let mut labels = Vec::new();
    for (axis, (&(name, is_angle), &(corner, near, far))) in names.iter().zip(sides).enumerate() {
        let (low, high) = (frame.world.min[axis], frame.world.max[axis]);
        let mut label = |text: String, value: f64, [right, down]: [f64; 2], colour| {
            let mut at = frame.world.corner(corner);
            at[axis] = value;
            // Text that stands to one side keeps its near end there.
            let half_width = if right.abs() > down { 3.4 * text.chars().count() as f64 } else { 0.0 };
            let offset = [right + half_width.copysign(right), down];
            labels.push(Figure::Label { text, at: frame.place(&at), offset, colour }.on(Layer::Fixed));
        };
        let most =
            (3.2 * frame.picture().size()[axis]).clamp(2.0, if frame.is_spatial() { 4.5 } else { 7.0 });
        let step = round_step((high - low) / most, is_angle);
        let digits = 2 + libm::log10(low.abs().max(high.abs()) / step).clamp(0.0, 14.0) as usize;
        let values = (0..12).map(|k| ((low / step).ceil() + f64::from(k)) * step);
        for value in values.take_while(|&value| value <= high) {
            let text = brief(value, digits) + if is_angle { "°" } else { "" };
            label(text, value, near, Colour::OBSTACLE);
        }
        if axis + 1 == sides.len() {
            label(name.into(), high, [0.0, -17.0], Colour::INK);
        } else {
            label(name.into(), low.midpoint(high), far, Colour::INK);
        }
    }
    labels
}

/// The least round step that is at least this long.
fn round_step(least: f64, is_angle: bool) -> f64 {
    let power = libm::pow(10.0, libm::log10(least).floor());
    let angles = [15.0, 30.0, 45.0, 90.0, 180.0, 360.0].into_iter().filter(|_| is_angle && least > 10.0);
    angles.chain([power, 2.0 * power, 5.0 * power]).find(|&step| step >= least).unwrap_or(10.0 * power)
}
