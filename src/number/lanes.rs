//! Several floats that one vector instruction works on. Each lane gets the result of plain arithmetic, with no
//! fused operation, so results are the same on every processor.

use std::f64::consts::TAU;

pub(crate) type Lanes = wide::f64x4;
pub(crate) const LANES: usize = 4;

/// A set of lanes, with one bit for each.
pub(crate) type LaneSet = u32;
pub(crate) const ALL_LANES: LaneSet = (1 << LANES) - 1;

/// The largest angle, in radians, that [`cos_sin`] takes.
pub(crate) const MAX_RADIANS: f64 = (1 << 30) as f64;

/// The reciprocals of 0!, 1!, 2!, ...
const TAYLOR: [f64; 17] = {
    let (mut terms, mut factorial, mut k) = ([1.0; 17], 1.0, 1);
    while k < terms.len() {
        factorial *= k as f64;
        terms[k] = 1.0 / factorial;
        k += 1;
    }
    terms
};

/// The members of a set of lanes, in order.
#[inline]
pub(crate) fn each_lane(set: LaneSet) -> impl Iterator<Item = usize> {
    (0..LANES).filter(move |lane| set >> lane & 1 == 1)
}

/// The cosine and sine of an angle that differs from this one by under 2⁻⁵¹ of it, each to within 2⁻⁴⁷.
///
/// What is left after whole turns is quartered, to under 0.8. The series then err by under 2⁻⁵¹, nearly all of it
/// rounding, and each of the two doublings at most triples that.
#[inline(always)]
pub(crate) fn cos_sin(radians: Lanes) -> [Lanes; 2] {
    // Floats of this size are whole numbers.
    let whole = Lanes::splat((3_u64 << 51) as f64);
    let x = (radians - (radians * (1.0 / TAU) + whole - whole) * TAU) * 0.25;
    let square = x * x;
    let (mut cos, mut sin) = (Lanes::splat(TAYLOR[16]), Lanes::ZERO);
    for k in (0..8).rev() {
        cos = Lanes::splat(TAYLOR[2 * k]) - cos * square;
        sin = Lanes::splat(TAYLOR[2 * k + 1]) - sin * square;
    }
    sin *= x;
    for _ in 0..2 {
        (cos, sin) = ((cos - sin) * (cos + sin), (sin + sin) * cos);
    }
    [cos, sin]
}

#[test]
fn cosines_and_sines_are_within_their_bound() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let angles: [f64; LANES] =
            std::array::from_fn(|_| (2.0 * rng.f64() - 1.0) * 2.0_f64.powi(rng.i32(-8..30)));
        let [cos, sin] = cos_sin(angles.into()).map(Lanes::to_array);
        for (lane, angle) in angles.into_iter().enumerate() {
            let error = (cos[lane] - libm::cos(angle)).abs().max((sin[lane] - libm::sin(angle)).abs());
            assert!(error < 2.0_f64.powi(-47) + angle.abs() * 2.0_f64.powi(-51), "{angle}");
        }
    }
}
