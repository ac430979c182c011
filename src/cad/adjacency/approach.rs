//! Adjacency points: a point of a cell just beside the sample of a cell on its boundary.
//!
//! The two cells part at one variable, where the larger is a sector and the smaller a section that
//! bounds it. A curve leaves the sample along that variable; later coordinates follow their section
//! or, in a sector, stay fixed. The curve is short enough when it stays in a box on which certain
//! polynomials keep their signs, which intervals validate.

use crate::algebraic::{Point, with_rising_precision};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::{Samples, Stack};
use crate::cad::lifting::tree::CellTree;
use crate::number::{Enclosure, Rational, horner};
use crate::poly::Poly;

/// A polynomial in the coordinates before `variable` and in that one, and values of that one at
/// which it must not vanish along the curve.
struct Fence<'a, E> {
    poly: &'a Poly,
    variable: usize,
    values: Vec<E>,
}

impl<E: Enclosure> Fence<'_, E> {
    fn holds(&self, region: &[E], bits: u32) -> bool {
        let coefficients: Vec<E> =
            self.poly.coefficients(self.variable).iter().map(|c| c.enclose(region, bits)).collect();
        self.values.iter().all(|value| horner(&coefficients, value).strict_sign().is_some())
    }
}

type Lineage<'a, T> = [(&'a T, usize)];

/// A point of `upper` that is joined to the sample of `lower` by a curve within `upper`.
///
/// `lower` has one dimension less and lies on the boundary of `upper`. The `guard` is a
/// polynomial in one more variable and values of that variable: it has no zero at them over the
/// sample, and will have none over the curve.
pub(crate) fn adjacency_point(
    tree: &CellTree,
    upper: CellId,
    lower: CellId,
    guard: Option<(&Poly, &[Rational])>,
    budget: &Budget,
) -> Result<Point, Limit> {
    let (larger, smaller) = (tree.lineage(upper), tree.lineage(lower));
    let parting = larger.iter().zip(&smaller).take_while(|(a, b)| a.1 == b.1).count();
    let sample = tree.sample(lower, budget)?;
    let smaller: Vec<(&Samples, usize)> = smaller
        .iter()
        .map(|&(stack, at)| Ok((tree.samples(stack, budget)?, at)))
        .collect::<Result<_, Limit>>()?;
    let step = with_rising_precision!(sample, budget, |at, bits| {
        step_aside(tree, &larger, &smaller, parting, guard, at, bits)
    });
    let mut point = sample.prefix(parting).with_rational(step);
    for (variable, (&(stack, position), &(its_samples, its_position))) in
        larger.iter().zip(&smaller).enumerate().skip(parting + 1)
    {
        let factors = tree.factors(variable);
        point = match position % 2 {
            0 => point.with_rational(its_samples.in_sector(its_position / 2)),
            _ => point.with_root(stack.section_over(position / 2, &point, factors, budget)?, budget)?,
        };
    }
    Ok(point)
}

/// The parting coordinate of the adjacency point; `None` asks for more precision. The box is
/// widened from the last variable down, each time as far as the fences so far allow.
fn step_aside<E: Enclosure>(
    tree: &CellTree,
    larger: &Lineage<Stack>,
    smaller: &Lineage<Samples>,
    parting: usize,
    guard: Option<(&Poly, &[Rational])>,
    sample: &[E],
    bits: u32,
) -> Option<Rational> {
    let enclose = |value: &Rational| E::of_rational(value, bits);
    let mut region = sample.to_vec();
    let mut fences: Vec<Fence<E>> = Vec::new();
    if let Some((poly, values)) = guard {
        fences.push(Fence { poly, variable: sample.len(), values: values.iter().map(enclose).collect() });
    }
    for variable in (parting..sample.len()).rev() {
        let ((stack, position), (its_samples, its_position)) = (larger[variable], smaller[variable]);
        let fence = |section: usize, values: Vec<E>| {
            let poly = &tree.factors(variable)[stack.simplest_factor_on(section)?].poly.poly;
            Some(Fence { poly, variable, values })
        };
        if its_position % 2 == 0 {
            let sides = (position / 2).checked_sub(1).into_iter().chain([position / 2]);
            fences.extend(sides.filter_map(|section| fence(section, vec![sample[variable].clone()])));
            continue;
        }
        let [below, above] = [0, 1].map(|side| enclose(&its_samples.in_sector(its_position / 2 + side)));
        let room = below.high().hull(&above.low());
        if !(below.precedes(&sample[variable]) && sample[variable].precedes(&above)) {
            return None;
        }
        region[variable] = widen(&mut region, variable, &room, &fences, bits)?;
        let ends = vec![region[variable].low(), region[variable].high()];
        if variable == parting {
            let is_above = position > its_position;
            let (near, far) = if is_above {
                (sample[variable].high(), &ends[1])
            } else {
                (sample[variable].low(), &ends[0])
            };
            let beside = near.hull(far).middle().hull(far);
            let (low, high) = beside.ends().filter(|(low, high)| low < high && !beside.overlaps(&near))?;
            return Some(Rational::simple_within(&low, &high));
        }
        fences.extend(fence(position / 2, ends));
    }
    None
}

/// A neighbourhood of one coordinate, within `room`, on which the fences hold with room to spare.
fn widen<E: Enclosure>(
    region: &mut [E],
    variable: usize,
    room: &E,
    fences: &[Fence<E>],
    bits: u32,
) -> Option<E> {
    let tight = region[variable].clone();
    let unit = E::of_f64(1.0, bits).symmetric();
    let within = |exponent: i64| tight.add(&unit.scaled(exponent)).intersect(room);
    let finest = tight.log2_width().max(room.log2_bound() - i64::from(bits)) + 6;
    let (mut exponent, mut stride) = (room.log2_width(), 2);
    while exponent > finest {
        region[variable] = within(exponent);
        if fences.iter().all(|fence| fence.holds(region, bits)) {
            return Some(within(exponent - 1));
        }
        exponent -= stride;
        stride += 1;
    }
    None
}
