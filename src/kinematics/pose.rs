//! Forward kinematics, written once for every kind of number.

use super::joint::{Joint, Translation};
use crate::poly::Poly;

/// A ring in which poses are computed.
pub(crate) trait Scalar: Clone {
    fn zero() -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn product(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
}

/// What each joint stands at, in one kind of number.
pub(crate) trait JointValues {
    type Scalar: Scalar;

    /// One coordinate of a fixed joint's vector.
    fn fixed(&self, by: &Translation, coordinate: usize) -> Self::Scalar;
    /// The length on an axis.
    fn length(&self, axis: usize) -> Self::Scalar;
    /// The cosine and sine of the angle on an axis.
    fn cos_sin(&self, axis: usize) -> [Self::Scalar; 2];
}

/// A rigid motion: a turn about z, and then a translation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pose<S> {
    /// The turn's cosine and sine; `None` if no joint turns.
    pub rotation: Option<[S; 2]>,
    pub translation: [S; 3],
}

impl<S: Scalar> Pose<S> {
    pub fn identity() -> Self {
        Self { rotation: None, translation: [S::zero(), S::zero(), S::zero()] }
    }

    /// The frame at the end of a chain of joints.
    pub fn of_chain(chain: &[Joint], values: &impl JointValues<Scalar = S>) -> Self {
        Self::relative(chain, &[], values)
    }

    /// The frame at the end of `chain`, as seen from the frame at the end of `observer`.
    ///
    /// Each joint enters once, so if the chains share no turn the result is linear in each angle's
    /// cosine and sine.
    pub fn relative(chain: &[Joint], observer: &[Joint], values: &impl JointValues<Scalar = S>) -> Self {
        let back =
            observer.iter().rev().fold(Self::identity(), |pose, joint| pose.step(joint, values, S::negated));
        chain.iter().fold(back, |pose, joint| pose.then(joint, values))
    }

    /// The frame of a joint whose parent has this pose.
    #[inline]
    pub fn then(self, joint: &Joint, values: &impl JointValues<Scalar = S>) -> Self {
        self.step(joint, values, S::clone)
    }

    /// Applies a joint, or its inverse if `signed` negates.
    #[inline]
    fn step(self, joint: &Joint, values: &impl JointValues<Scalar = S>, signed: impl Fn(&S) -> S) -> Self {
        let by = match joint {
            Joint::Fixed(by) => padded(by.exact().len(), |k| signed(&values.fixed(by, k))),
            Joint::Slide(axes) => padded(axes.len(), |k| signed(&values.length(axes.start + k))),
            Joint::Turn(axis) => {
                let [cos, sin] = values.cos_sin(*axis);
                let [cos, sin, _] = self.rotate(&[cos, signed(&sin), S::zero()]);
                return Self { rotation: Some([cos, sin]), ..self };
            }
        };
        Self { translation: self.apply(&by), ..self }
    }

    #[inline]
    pub fn rotate(&self, vector: &[S; 3]) -> [S; 3] {
        let (Some([cos, sin]), [x, y, z]) = (&self.rotation, vector) else {
            return vector.clone();
        };
        [cos.product(x).plus(&sin.product(y).negated()), sin.product(x).plus(&cos.product(y)), z.clone()]
    }

    /// Where it puts a point.
    #[inline]
    pub fn apply(&self, point: &[S; 3]) -> [S; 3] {
        let turned = self.rotate(point);
        std::array::from_fn(|k| turned[k].plus(&self.translation[k]))
    }
}

/// The first three of `count` coordinates, with zeros for those that are missing.
#[inline]
fn padded<S: Scalar>(count: usize, coordinate: impl Fn(usize) -> S) -> [S; 3] {
    std::array::from_fn(|k| if k < count { coordinate(k) } else { S::zero() })
}

impl Scalar for Poly {
    fn zero() -> Self {
        Self::ZERO
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn product(&self, other: &Self) -> Self {
        self * other
    }

    fn negated(&self) -> Self {
        -self.clone()
    }
}
