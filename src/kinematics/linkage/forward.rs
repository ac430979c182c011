//! Forward kinematics with velocities, at several times at once.
//!
//! Each joint adds under 2⁻⁴⁶ to the error of a frame's axes, besides the rounding of its angle.

use nalgebra::Vector3;

use super::frames::{LaneFrame, LaneVector};
use super::tree::{BodyJoint, Linkage, Movement};
use crate::number::{Lanes, cos_sin};

impl Linkage {
    /// Sets the frame of each body but the first, given each coordinate's value and its rate of change.
    #[inline]
    pub fn place(&self, coordinate: impl Fn(usize) -> [Lanes; 2], frames: &mut [LaneFrame]) {
        for (number, joint) in self.joints.iter().enumerate() {
            let mut frame = joint.mount(&frames[joint.parent]);
            let [value, rate] = coordinate(joint.coordinate);
            let (value, rate) = (value * joint.multiplier + joint.offset, rate * joint.multiplier);
            match joint.movement {
                Movement::Turn => joint.turn(&mut frame, value, rate),
                Movement::Slide => {
                    let axis = frame.turned(LaneVector::splat(&joint.axis));
                    frame.velocity = frame.velocity_at(axis * value) + axis * rate;
                    frame.origin = frame.origin + axis * value;
                }
                Movement::Quaternion => {
                    turn_freely(&mut frame, [0, 1, 2, 3].map(|k| coordinate(joint.coordinate + k)))
                }
            }
            frames[number + 1] = frame;
        }
    }
}

impl BodyJoint {
    /// Its body's frame if it stayed at zero.
    #[inline(always)]
    fn mount(&self, parent: &LaneFrame) -> LaneFrame {
        let lever = parent.turned(LaneVector::splat(&self.origin));
        let [x, y, z] = &self.rotation.data.0;
        LaneFrame {
            axes: if self.is_unturned {
                parent.axes
            } else {
                [
                    parent.turned(LaneVector::splat(&(*x).into())),
                    parent.turned(LaneVector::splat(&(*y).into())),
                    parent.turned(LaneVector::splat(&(*z).into())),
                ]
            },
            origin: parent.origin + lever,
            spin: parent.spin,
            velocity: parent.velocity_at(lever),
        }
    }

    #[inline(always)]
    fn turn(&self, frame: &mut LaneFrame, angle: Lanes, rate: Lanes) {
        let [cos, sin] = cos_sin(angle);
        // Most joints turn about an axis of their frame, which takes a fifth of the work.
        let axis = match (0..3).find(|&k| self.axis[(k + 1) % 3] == 0.0 && self.axis[(k + 2) % 3] == 0.0) {
            Some(k) => {
                let (first, second, sin) =
                    (frame.axes[(k + 1) % 3], frame.axes[(k + 2) % 3], sin * self.axis[k]);
                frame.axes[(k + 1) % 3] = first * cos + second * sin;
                frame.axes[(k + 2) % 3] = second * cos - first * sin;
                frame.axes[k] * Lanes::splat(self.axis[k])
            }
            None => {
                // The turn is made in the frame's own axes, so that their errors are not multiplied together.
                let axis = LaneVector::splat(&self.axis);
                let turned = |k: usize| {
                    let old = LaneVector::splat(&Vector3::ith(k, 1.0));
                    old * cos + axis.cross(old) * sin + axis * ((Lanes::ONE - cos) * self.axis[k])
                };
                frame.axes = [0, 1, 2].map(|k| frame.turned(turned(k)));
                frame.turned(axis)
            }
        };
        frame.spin = frame.spin + axis * rate;
    }
}

/// Turns a frame by a quaternion `(v, w)` of any length, whose parts are each given with their rate.
#[cold]
fn turn_freely(frame: &mut LaneFrame, [x, y, z, [w, w_rate]]: [[Lanes; 2]; 4]) {
    let [v, v_rate] = [0, 1].map(|order| frame.turned(LaneVector([x[order], y[order], z[order]])));
    let factor = Lanes::splat(2.0) / (v.dot(v) + w * w);
    frame.axes = frame.axes.map(|old| old + (v.cross(old) * w + v.cross(v.cross(old))) * factor);
    frame.spin = frame.spin + (v_rate * w - v * w_rate + v.cross(v_rate)) * factor;
}
