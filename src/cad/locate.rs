//! Point location, and moving about within an open cell.

use std::cmp::Ordering;

use crate::algebraic::{Point, Root};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::Stack;
use crate::cad::lifting::tree::CellTree;
use crate::number::Rational;

/// One side of a sector over a point.
enum Side {
    Section(Root),
    Face(Rational),
    Infinite,
}

/// The stretch of a sector over a point.
struct Gap<'a> {
    base: &'a Point,
    sides: [Side; 2],
}

impl Gap<'_> {
    /// Rational ends just inside the gap, each off by at most `2^-bits` of its distance from
    /// `focus`, a point of the gap that may depend on the ends.
    fn inner_ends(
        &mut self,
        focus: impl Fn(&[Option<Rational>; 2]) -> Rational,
        bits: u32,
        budget: &Budget,
    ) -> Result<[Option<Rational>; 2], Limit> {
        let share = Rational::dyadic(1.into(), -i64::from(bits));
        loop {
            let brackets = self.sides.each_ref().map(|side| match side {
                Side::Section(root) => Some(root.ends()),
                Side::Face(face) => Some((face.clone(), face.clone())),
                Side::Infinite => None,
            });
            let ends = [brackets[0].clone().map(|b| b.1), brackets[1].clone().map(|b| b.0)];
            let at = focus(&ends);
            let distances = [ends[0].as_ref().map(|end| &at - end), ends[1].as_ref().map(|end| end - &at)];
            let is_close =
                |((low, high), distance): (&(Rational, Rational), &Rational)| high - low < distance * &share;
            if (0..2).all(|side| brackets[side].as_ref().zip(distances[side].as_ref()).is_none_or(is_close)) {
                return Ok(ends);
            }
            for side in &mut self.sides {
                if let Side::Section(root) = side {
                    root.refine(self.base, budget)?;
                }
            }
        }
    }
}

/// A number's cylindrical coordinate: its share of the way across, or its offset from the one side.
fn relative(value: &Rational, ends: &[Option<Rational>; 2]) -> Rational {
    match ends {
        [Some(low), Some(high)] => (value - low) / (high - low),
        [Some(end), None] | [None, Some(end)] => value - end,
        [None, None] => value.clone(),
    }
}

fn absolute(relative: &Rational, ends: &[Option<Rational>; 2]) -> Rational {
    match ends {
        [Some(low), Some(high)] => low + (high - low) * relative,
        [Some(end), None] | [None, Some(end)] => end + relative,
        [None, None] => relative.clone(),
    }
}

/// Moves a number away from the nearer side, by twice its distance from the middle of its chord.
/// A curve that hugs a bent side would otherwise need chords as short as its clearance is small.
fn bowed(value: Rational, straight: &Rational, ends: &[Option<Rational>; 2]) -> Rational {
    let bow = (&value - straight).abs() * Rational::from(2);
    match ends {
        [Some(low), Some(high)] => low.midpoint(high).clamp(&value - &bow, value + bow),
        [Some(_), None] => value + bow,
        [None, Some(_)] => value - bow,
        [None, None] => value,
    }
}

/// The cell that holds a point of the open region, unless a cell below it was not lifted.
pub(super) fn locate(
    tree: &CellTree,
    coordinates: &[Rational],
    budget: &Budget,
) -> Result<Option<CellId>, Limit> {
    let (mut cell, mut point) = (CellId { level: 0, index: 0 }, Point::default());
    for value in coordinates {
        let Some(stack) = tree.stack_above(cell) else {
            return Ok(None);
        };
        let mut roots = match tree.dimension(cell) {
            0 => tree.samples(stack, budget)?.roots.clone(),
            _ => tree.stack_at(&point, stack.vanishing.clone(), budget)?.into_samples().roots,
        };
        let mut position = 0;
        for root in &mut roots {
            match point.compare(root, value, budget)? {
                Ordering::Less => position += 2,
                order => {
                    position += u32::from(order == Ordering::Equal);
                    break;
                }
            }
        }
        cell = CellId { level: cell.level + 1, index: stack.first + position };
        point = point.with_rational(value.clone());
    }
    Ok(Some(cell))
}

fn gap<'a>(
    tree: &CellTree,
    stack: &Stack,
    sector: usize,
    base: &'a Point,
    budget: &Budget,
) -> Result<Gap<'a>, Limit> {
    let side = |section: Option<usize>, face: f64| -> Result<Side, Limit> {
        let factors = tree.factors(base.dimension());
        let root = match section.filter(|&section| section < stack.section_count) {
            Some(section) if base.dimension() == 0 => {
                Some(tree.samples(stack, budget)?.roots[section].clone())
            }
            Some(section) => Some(stack.section_over(section, base, factors, budget)?),
            None => None,
        };
        Ok(root.map(Side::Section).or(Rational::from_f64(face).map(Side::Face)).unwrap_or(Side::Infinite))
    };
    Ok(Gap {
        base,
        sides: [side(sector.checked_sub(1), stack.range.low)?, side(Some(sector), stack.range.high)?],
    })
}

/// A point of an open cell halfway between two others, in the cylindrical coordinates that map
/// the cell onto a cube, but bowed away from its sides.
/// `bits` is the accuracy, relative to the distance from the cell's sides.
pub(super) fn halfway(
    tree: &CellTree,
    cell: CellId,
    ends: [&[Rational]; 2],
    bits: u32,
    budget: &Budget,
) -> Result<Vec<Rational>, Limit> {
    let (mut bases, mut base, mut middle) =
        ([Point::default(), Point::default()], Point::default(), Vec::new());
    for (variable, (stack, position)) in tree.lineage(cell).into_iter().enumerate() {
        let mut shares = Vec::new();
        for (base, end) in bases.iter_mut().zip(ends) {
            let value = &end[variable];
            let sides =
                gap(tree, stack, position / 2, base, budget)?.inner_ends(|_| value.clone(), bits, budget)?;
            shares.push(relative(value, &sides));
            *base = base.with_rational(value.clone());
        }
        let share = shares[0].midpoint(&shares[1]);
        let sides = gap(tree, stack, position / 2, &base, budget)?.inner_ends(
            |s| absolute(&share, s),
            bits,
            budget,
        )?;
        let value = bowed(absolute(&share, &sides), &ends[0][variable].midpoint(&ends[1][variable]), &sides);
        let room = sides.iter().flatten().map(|side| (side - &value).abs()).min();
        let slack = room.unwrap_or_else(|| Rational::from(1)) * Rational::dyadic(1.into(), -i64::from(bits));
        let value = Rational::simple_within(&(&value - &slack), &(&value + &slack));
        base = base.with_rational(value.clone());
        middle.push(value);
    }
    Ok(middle)
}
