//! The exact affine maps of a COLLADA scene's nodes.

use std::array;

use num_bigint::BigInt;
use num_traits::Zero;

use super::document::numbers;
use crate::formats::xml::{Element, place, tag};
use crate::geometry::{Coordinate, Placement, Scale, about_axis};
use crate::input::{Allowance, Fault, Parsed};
use crate::number::Rational;

/// The first three rows of a 4 by 4 matrix, over a common denominator.
#[derive(Clone)]
pub(super) struct Transform {
    rows: [[BigInt; 4]; 3],
    denominator: BigInt,
}

impl Transform {
    fn new(entry: impl Fn(usize, usize) -> Rational) -> Self {
        let entries: [[Rational; 4]; 3] = array::from_fn(|row| array::from_fn(|column| entry(row, column)));
        let scale = Scale::clearing(entries.iter().flatten());
        Self { rows: entries.map(|row| row.map(|entry| scale.integer(&entry))), denominator: scale.0 }
    }

    pub fn identity() -> Self {
        Self::new(unit)
    }

    /// The map of a `matrix`, `translate`, `scale` or `rotate` element.
    pub fn read(element: Element, allowance: &mut Allowance) -> Parsed<Self> {
        let fault = |message: &str| Fault::new(message, place(element));
        let values: Vec<Rational> = numbers(element, 17, allowance)?.iter().map(Coordinate::exact).collect();
        Ok(match (tag(element), &values[..]) {
            ("matrix", all) if all.len() == 16 => {
                if (0..4).any(|column| all[12 + column] != unit(3, column)) {
                    return Err(fault("the last row of this matrix is not 0 0 0 1")
                        .help("COLLADA gives a matrix row by row, with the translation in its last column"));
                }
                Self::new(|row, column| all[4 * row + column].clone())
            }
            ("translate", shift @ [_, _, _]) => {
                Self::new(|row, column| if column == 3 { shift[row].clone() } else { unit(row, column) })
            }
            ("scale", factors @ [_, _, _]) => Self::new(|row, column| unit(row, column) * &factors[row]),
            ("rotate", [_, _, _, degrees]) if degrees.is_zero() => Self::identity(),
            ("rotate", [x, y, z, degrees]) => {
                let quaternion = about_axis([x, y, z], degrees).ok_or_else(|| fault("the axis is zero"))?;
                let matrix = Placement::new(&[], &quaternion).matrix();
                Self::new(|row, column| matrix[row].get(column).cloned().unwrap_or_else(Rational::zero))
            }
            _ => {
                return Err(fault("this has the wrong count of numbers")
                    .help("`matrix` has 16, `rotate` has 4, and `translate` and `scale` have 3"));
            }
        })
    }

    /// The map that is `first`, and then this one.
    pub fn after(&self, first: &Self) -> Self {
        let entry = |row: &[BigInt; 4], column: usize| {
            let sum: BigInt = (0..3).map(|k| &row[k] * &first.rows[k][column]).sum();
            if column == 3 { sum + &row[3] * &first.denominator } else { sum }
        };
        Self {
            rows: self.rows.each_ref().map(|row| array::from_fn(|column| entry(row, column))),
            denominator: &self.denominator * &first.denominator,
        }
    }

    /// The size of its longest number.
    pub fn bits(&self) -> u64 {
        self.rows.iter().flatten().map(BigInt::bits).fold(self.denominator.bits(), u64::max)
    }

    pub fn is_identity(&self) -> bool {
        let fits = |row: usize, column: usize| match &self.rows[row][column] {
            entry if row == column => *entry == self.denominator,
            entry => entry.is_zero(),
        };
        (0..3).all(|row| (0..4).all(|column| fits(row, column)))
    }

    pub fn apply(&self, point: &[Coordinate; 3]) -> [Coordinate; 3] {
        let point = point.each_ref().map(Coordinate::exact);
        let scale = Scale::clearing(&point);
        let (whole, below) = (scale.vector(&point).0, &scale.0 * &self.denominator);
        self.rows.each_ref().map(|row| {
            let above = (0..3).fold(&row[3] * &scale.0, |sum, k| sum + &row[k] * &whole[k]);
            Rational::new(above, below.clone()).into()
        })
    }
}

/// An entry of the identity matrix.
fn unit(row: usize, column: usize) -> Rational {
    i32::from(row == column).into()
}
