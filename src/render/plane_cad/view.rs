//! Which part of the plane is shown, and its axes.

use num_bigint::BigInt;

use crate::budget::{Budget, Limit};
use crate::cad::{CellSet, Column, End};
use crate::number::Rational;

/// The length in pixels of the picture's longer side.
const SIDE: i64 = 640;
/// Coordinates are found to this many bits below the size of the view.
const SPARE_BITS: u32 = 24;
/// How many points of a bounded curve are looked at to keep it in view.
const PROBES: i64 = 16;

/// A range of one coordinate, laid over some pixels. It is exact, so that a picture of any size,
/// anywhere in the plane, comes out the same.
pub(super) struct Axis {
    low: Rational,
    per_pixel: Rational,
    pub pixels: f64,
}

/// The marks along an axis.
pub(super) struct Scale {
    pub title: String,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    fn around(centre: &Rational, per_pixel: Rational, pixels: i64) -> Self {
        Self { low: centre - &per_pixel * Rational::new(pixels, 2), per_pixel, pixels: pixels as f64 }
    }

    /// Pixels from the low end. What is far out of view is brought nearer.
    pub fn pixel(&self, value: &Rational) -> f64 {
        ((value - &self.low) / &self.per_pixel).to_f64().clamp(-self.pixels, 2.0 * self.pixels)
    }

    pub fn value(&self, pixel: f64) -> Rational {
        &self.low + &self.per_pixel * Rational::from_finite(pixel)
    }

    /// Round numbers about 80 pixels apart. If they are long, the title takes an offset and a unit.
    pub fn scale(&self, name: &str) -> Scale {
        let least = &self.per_pixel * Rational::from(56);
        let mut exponent = (log2(&least) as f64 * std::f64::consts::LOG10_2) as i32 - 2;
        while power_of_ten(exponent) * Rational::from(5) < least {
            exponent += 1;
        }
        let unit = power_of_ten(exponent);
        let steps = [1, 2, 5].map(|times| Rational::from(times) * &unit);
        let step = steps.iter().find(|step| **step >= least).unwrap_or(&steps[2]);
        let round_down = |value: &Rational, step: &Rational| Rational::from((value / step).floor()) * step;
        let next = |value: &Rational| Some(value + step);
        let values: Vec<Rational> = std::iter::successors(next(&round_down(&self.low, step)), next)
            .take_while(|value| self.pixel(value) < self.pixels)
            .collect();
        let (mut title, mut offset, mut divisor) = (name.to_owned(), Rational::zero(), Rational::from(1));
        if values.iter().any(|value| value.to_string().len() > 7) {
            offset = round_down(
                &(&self.low + power_of_ten(exponent + 2) * Rational::from(5)),
                &power_of_ten(exponent + 3),
            );
            if !offset.is_zero() {
                title = format!(
                    "({name} {} {})",
                    if offset < Rational::zero() { '+' } else { '−' },
                    offset.abs()
                );
            }
            if exponent != 0 {
                (title, divisor) = (format!("{title} / 1e{exponent}"), unit);
            }
        }
        let tick = |value: &Rational| (self.pixel(value), ((value - &offset) / &divisor).to_string());
        Scale { title, ticks: values.iter().map(tick).collect() }
    }
}

/// The base-2 logarithm of a positive number, within one.
fn log2(value: &Rational) -> i64 {
    value.numerator().bits() as i64 - value.denominator().bits() as i64
}

fn power_of_ten(exponent: i32) -> Rational {
    let power = BigInt::from(10).pow(exponent.unsigned_abs());
    if exponent < 0 { Rational::new(1, power) } else { power.into() }
}

/// A rectangle that holds every vertex of interest and some of every curve.
pub(super) struct View {
    pub x: Axis,
    pub y: Axis,
    /// Coordinates within `2^-bits` are right to far less than a pixel.
    pub bits: u32,
}

impl View {
    pub fn of(columns: &[Option<Column>], shown: &CellSet, budget: &Budget) -> Result<Self, Limit> {
        let mut bits = 32;
        loop {
            let landmarks = Landmarks::find(columns, shown, bits, budget)?;
            let noise = Rational::dyadic(1.into(), i64::from(SPARE_BITS) - i64::from(bits));
            let [x, y] = [&landmarks.xs, &landmarks.ys].map(|values| extent(values, &noise));
            if x.1.is_some() || y.1.is_some() || !landmarks.are_several {
                return Ok(Self::holding(x, y, bits));
            }
            bits *= 2;
        }
    }

    /// Both axes get one scale, unless that would flatten the picture.
    fn holding(
        (x, width): (Rational, Option<Rational>),
        (y, height): (Rational, Option<Rational>),
        bits: u32,
    ) -> Self {
        let longer = width.clone().max(height.clone()).unwrap_or(Rational::from(2));
        let axis = |centre: &Rational, span: Option<Rational>| {
            let share = span.as_ref().map_or(0.5, |span| (span / &longer).to_f64());
            let own = span.filter(|_| share < 0.125);
            let fill = if own.is_some() { Rational::new(1, 2) } else { Rational::new(3, 4) };
            let pixels = (SIDE as f64 * (0.25 + 0.75 * share).max(0.625)) as i64;
            Axis::around(centre, own.unwrap_or(longer.clone()) / (fill * Rational::from(SIDE)), pixels)
        };
        Self { x: axis(&x, width), y: axis(&y, height), bits }
    }
}

/// The middle of some values, and their spread if it is more than `noise`.
fn extent(values: &[Rational], noise: &Rational) -> (Rational, Option<Rational>) {
    match values.iter().min().zip(values.iter().max()) {
        Some((low, high)) => (low.midpoint(high), Some(high - low).filter(|span| span > noise)),
        None => (Rational::zero(), None),
    }
}

/// The coordinates that must be in view.
#[derive(Default)]
struct Landmarks {
    xs: Vec<Rational>,
    ys: Vec<Rational>,
    /// Whether two of them are known to differ.
    are_several: bool,
}

impl Landmarks {
    fn find(columns: &[Option<Column>], shown: &CellSet, bits: u32, budget: &Budget) -> Result<Self, Limit> {
        let mut found = Self::default();
        for (place, column) in columns.iter().enumerate() {
            let Some(column) = column else { continue };
            let neighbours = [place.wrapping_sub(1), place + 1].map(|at| columns.get(at)?.as_ref());
            let mut finite_ends = vec![0; column.cells().len() / 2];
            for neighbour in neighbours.iter().flatten().filter(|_| place.is_multiple_of(2)) {
                for (count, end) in finite_ends.iter_mut().zip(column.ends_on(neighbour, budget)?) {
                    *count += u8::from(matches!(end, End::Section(_)));
                }
            }
            let heights = |over: Option<&Rational>, ends: u8| -> Result<Vec<Rational>, Limit> {
                let is_wanted = |section: usize| {
                    let cell = shown.cad().cell(column.cells().start + 2 * section + 1);
                    finite_ends[section] == ends && cell.is_some_and(|cell| shown.contains(cell))
                };
                let all = column.heights(over, bits, budget)?.into_iter().enumerate();
                Ok(all.filter_map(|(section, height)| is_wanted(section).then_some(height)).collect())
            };
            // A curve with a vertex is seen there. Any other needs a point of its own.
            let at_sample = heights(None, 0)?;
            found.are_several |= at_sample.len() > 1;
            if place % 2 == 1 || !at_sample.is_empty() {
                found.xs.push(column.abscissa(bits, budget)?.0);
            }
            found.ys.extend(at_sample);
            if let ([Some(left), Some(right)], true) = (neighbours, finite_ends.contains(&2)) {
                let (low, high) = interval_between(left, right, bits, budget)?;
                for probe in 1..PROBES {
                    found
                        .ys
                        .extend(heights(Some(&(&low + (&high - &low) * Rational::new(probe, PROBES))), 2)?);
                }
            }
        }
        found.are_several |= found.xs.len() > 1;
        Ok(found)
    }
}

/// Nearly all of the interval between two columns over points, and nothing outside it.
pub(super) fn interval_between(
    left: &Column,
    right: &Column,
    mut bits: u32,
    budget: &Budget,
) -> Result<(Rational, Rational), Limit> {
    loop {
        let (low, high) = (left.abscissa(bits, budget)?.1, right.abscissa(bits, budget)?.0);
        if &high - &low > Rational::dyadic(1.into(), i64::from(SPARE_BITS) - i64::from(bits)) {
            return Ok((low, high));
        }
        bits *= 2;
    }
}
