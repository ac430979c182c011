//! Linear enclosures of polynomials on a box, and what one's sign says of another's.
//!
//! Two surfaces that run close together, as on the two sides of a narrow passage, pass through the
//! same boxes however small. A weighted sum of their polynomials tells them apart much sooner.

use smallvec::SmallVec;

/// With each axis of the box scaled to run from -1 to 1, the polynomial is within `error` of
/// `constant + slopes . u`.
#[derive(Clone, Debug)]
pub(crate) struct Affine {
    pub constant: f64,
    pub slopes: SmallVec<[f64; 4]>,
    pub error: f64,
}

impl Affine {
    /// Whether `own * self` and `its * other`, for signs `own` and `its`, are shown never to be
    /// at least zero together: some mean of the two is negative on the whole box.
    pub fn excludes(&self, own: f64, other: &Self, its: f64) -> bool {
        let pairs = || self.slopes.iter().zip(&other.slopes).map(|(a, b)| (own * a, its * b));
        // The bound is convex in the weights, and bends only where they cancel a slope.
        pairs().filter(|(a, b)| a * b < 0.0).any(|(a, b)| {
            let (first, second) = (b.abs(), a.abs());
            let (mut highest, mut size) = (first * own * self.constant + second * its * other.constant, 0.0);
            for (a, b) in pairs().chain([(self.error, other.error)]) {
                highest += (first * a + second * b).abs();
                size += first * a.abs() + second * b.abs();
            }
            size += first * self.constant.abs() + second * other.constant.abs();
            highest < -(size * (self.slopes.len() + 8) as f64 * f64::EPSILON + f64::MIN_POSITIVE)
        })
    }
}
