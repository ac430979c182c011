//! Univariate polynomials with interval coefficients, lowest first: quotients, and
//! narrowing the bracket of a root.

use smallvec::SmallVec;

use crate::number::{Enclosure, Sign, horner};

pub(super) type Coefficients<E> = SmallVec<[E; 6]>;

/// The quotient of a division known to be exact; `None` if the divisor's leading sign is unclear.
pub(super) fn quotient<E: Enclosure>(dividend: &[E], divisor: &[E]) -> Option<Coefficients<E>> {
    let degree = divisor.len() - 1;
    let mut rest: Coefficients<E> = dividend[degree..].iter().cloned().collect();
    for power in (0..rest.len()).rev() {
        rest[power] = rest[power].div(&divisor[degree])?;
        for step in 1..=degree.min(power) {
            rest[power - step] = rest[power - step].sub(&rest[power].mul(&divisor[degree - step]));
        }
    }
    Some(rest)
}

/// Narrows a bracket that holds one root, which is simple, as far as the precision allows.
///
/// Bisection guarantees progress; the interval Newton step takes over once the slope has one sign.
pub(super) fn narrow<E: Enclosure>(coefficients: &[E], mut bracket: E, sign_above: Sign) -> E {
    if let [constant, slope] = coefficients {
        return constant.neg().div(slope).map_or(bracket.clone(), |root| root.intersect(&bracket));
    }
    let bits = bracket.bits();
    let slopes: Coefficients<E> = coefficients
        .iter()
        .zip(0..)
        .skip(1)
        .map(|(c, power)| c.mul(&E::of_f64(power.into(), bits)))
        .collect();
    let cut = |bracket: &mut E, at: &E, value: &E| {
        let side = match value.sign() {
            None => return false,
            Some(Sign::Zero) => at.clone(),
            Some(sign) if sign == sign_above => bracket.low().hull(at),
            Some(_) => at.hull(&bracket.high()),
        };
        *bracket = bracket.intersect(&side);
        true
    };
    while bracket.log2_width() > (bracket.log2_bound() + 4 - i64::from(bits)).max(-3 * i64::from(bits)) {
        let middle = bracket.middle();
        let value = horner(coefficients, &middle);
        let newton = value.div(&horner(&slopes, &bracket)).map(|step| middle.sub(&step));
        let mut halved = cut(&mut bracket, &middle, &value);
        if let Some(newton) = newton {
            bracket = bracket.intersect(&newton);
        } else if !halved {
            for quarter in [bracket.low().hull(&middle).middle(), middle.hull(&bracket.high()).middle()] {
                halved |= cut(&mut bracket, &quarter, &horner(coefficients, &quarter));
            }
        }
        if !halved {
            break;
        }
    }
    bracket
}
