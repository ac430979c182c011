//! Moving about in a cell of any dimension.
//!
//! All of this needs a well-based decomposition, in which every section extends continuously to the
//! closure of the cell below it. Points are in the decomposition's own coordinates.

use super::cell::Cell;
use crate::algebraic::{Point, Root};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::Stack;
use crate::number::Rational;
use crate::poly::Poly;

/// What confines one coordinate of a cell: polynomials that each vanish on the section below, and
/// on the section above. For a section both are the section itself. A side that confines nothing,
/// or that is the same over the whole cell, has none.
#[derive(Debug, Default)]
pub(crate) struct Rails {
    pub floor: Vec<Poly>,
    pub ceiling: Vec<Poly>,
}

impl Cell<'_> {
    /// The variables along which it is a sector.
    pub(crate) fn free_axes(&self) -> Vec<usize> {
        let lineage = self.cad.inner.tree().lineage(self.id());
        (0..lineage.len()).filter(|&variable| lineage[variable].1.is_multiple_of(2)).collect()
    }

    /// The rails of each coordinate.
    pub(crate) fn rails(&self) -> Vec<Rails> {
        let inner = &self.cad.inner;
        let vanishing_on = |stack: &Stack, section: usize| {
            let mut polys = Vec::new();
            for crossing in stack.crossings.iter().filter(|crossing| crossing.section as usize == section) {
                let poly = &inner.tree().factors(stack.variable)[crossing.member as usize].poly.poly;
                // A multiple root is a simple one of a derivative, which pins it down far better.
                let derivative = |poly: Poly, _| poly.derivative(stack.variable);
                polys.push((1..crossing.multiplicity).fold(poly.clone(), derivative));
                polys.extend((crossing.multiplicity > 1).then(|| poly.clone()));
            }
            polys.sort_by_key(Poly::term_count);
            polys
        };
        let rails = |(stack, position): (&Stack, usize)| match self.stands_on_a_point(stack) {
            true => Rails::default(),
            false => Rails {
                floor: position.checked_sub(1).map_or_else(Vec::new, |below| vanishing_on(stack, below / 2)),
                ceiling: vanishing_on(stack, position / 2),
            },
        };
        inner.tree().lineage(self.id()).into_iter().map(rails).collect()
    }

    /// A point of the cell. Each coordinate that is free to vary is its `aim`, unless that has to be
    /// moved to keep about `2^margin` from the cell's sides.
    pub(crate) fn place(&self, aim: &[Rational], margin: i64, budget: &Budget) -> Result<Point, Limit> {
        let mut point = Point::default();
        for ((stack, position), aim) in self.cad.inner.tree().lineage(self.id()).into_iter().zip(aim) {
            let section = |section: Option<usize>| {
                let section = section.filter(|&section| section < stack.section_count);
                section.map(|section| self.section_over(stack, section, &point, budget)).transpose()
            };
            point = match section(Some(position / 2))? {
                Some(root) if position % 2 == 1 => point.with_root(root, budget)?,
                above => {
                    let sides = [section((position / 2).checked_sub(1))?, above];
                    point.with_rational(clamp(aim, sides, margin, &point, budget)?)
                }
            };
        }
        Ok(point)
    }

    fn stands_on_a_point(&self, stack: &Stack) -> bool {
        self.cad.inner.dimension(CellId { level: stack.variable as u32, index: stack.base }) == 0
    }

    fn section_over(
        &self,
        stack: &Stack,
        section: usize,
        base: &Point,
        budget: &Budget,
    ) -> Result<Root, Limit> {
        let inner = &self.cad.inner;
        if self.stands_on_a_point(stack) {
            return Ok(inner.tree().samples(stack, budget)?.roots[section].clone());
        }
        stack.section_over(section, base, inner.tree().factors(stack.variable), budget)
    }
}

/// `aim` if it is well between two sections; otherwise a number about `2^margin` inside, or the
/// middle of a gap too narrow for that.
fn clamp(
    aim: &Rational,
    mut sides: [Option<Root>; 2],
    margin: i64,
    base: &Point,
    budget: &Budget,
) -> Result<Rational, Limit> {
    let (margin, two) = (Rational::dyadic(1.into(), margin), Rational::from(2));
    loop {
        let brackets = sides.each_ref().map(|side| side.as_ref().map(Root::ends));
        let (low, high) =
            (brackets[0].as_ref().map(|ends| &ends.1), brackets[1].as_ref().map(|ends| &ends.0));
        let room =
            low.zip(high).map_or(margin.clone(), |(low, high)| ((high - low) / &two).min(margin.clone()));
        let (half, slack) = (&room / &two, &room / Rational::from(32));
        if room > Rational::zero() {
            let value = match (low, high) {
                (Some(low), _) if aim - low < half => low + &room,
                (_, Some(high)) if high - aim < half => high - &room,
                _ => return Ok(aim.clone()),
            };
            if brackets.iter().flatten().all(|(low, high)| high - low < slack) {
                return Ok(Rational::simple_within(&(&value - &slack), &(&value + &slack)));
            }
        }
        for root in sides.iter_mut().flatten() {
            root.refine(base, budget)?;
        }
    }
}
