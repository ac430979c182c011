//! Fibres of 3-space on which a factor f(x, y, z) vanishes (McCallum and Collins 2002, section 3).
//!
//! They stand over isolated points of the plane. Towards such a point a section of f over a curve
//! has one limit, and the fibre is cut there. The plane is also cut until the sections of f over
//! its regions are monotone in y; the limits of such a section then fill exactly the stretch
//! between its limits along the region's two sides, so its closure is a union of cells.

use rustc_hash::FxHashMap;

use super::stack::{Stack, lazard_residue};
use super::{CellId, Decomposition};
use crate::algebraic::Point;
use crate::budget::{Budget, Limit};
use crate::poly::{Poly, factor, resultant};

/// A polynomial in x and y off whose zeros each section of `nullified` is monotone in y.
pub(super) fn monotone_cut(nullified: &Poly, budget: &Budget) -> Result<Poly, Limit> {
    resultant(nullified, &nullified.derivative(1), 2, budget)
}

/// Irreducible polynomials in x and z whose zeros hold the shadow of every section of `nullified`
/// over `curve`, and so its limits too.
pub(super) fn shadow(nullified: &Poly, curve: &Poly, budget: &Budget) -> Result<Vec<Poly>, Limit> {
    const SWAP: [usize; 3] = [0, 2, 1];
    let shadow =
        resultant(&nullified.renumbered(&SWAP), &curve.renumbered(&SWAP), 2, budget)?.renumbered(&SWAP);
    let factors = factor(&shadow, budget)?.factors.into_iter().map(|(factor, _)| factor);
    Ok(factors.filter(|factor| factor.degree(2) > 0).collect())
}

impl Decomposition {
    /// A polynomial that is not nullified over `point`, and that must vanish at a height for a
    /// section of `nullified` over the 1-cell `side` to pass that height on its way to the point.
    pub(super) fn guard_on_cut_fibre(
        &self,
        nullified: &Poly,
        side: CellId,
        point: &Point,
        budget: &Budget,
    ) -> Result<Poly, Limit> {
        let (stack, position) = self.place(side);
        match (position % 2 == 1).then(|| stack.simplest_factor_on(position / 2)).flatten() {
            Some(curve) => {
                let factors = shadow(nullified, &self.projection.factors[1][curve].poly.poly, budget)?;
                Ok(factors.into_iter().fold(Poly::constant(1), |product, factor| product * factor))
            }
            // The side is vertical. By Rolle's theorem a second zero along it forces one of the residue.
            None => lazard_residue(nullified, point, budget),
        }
    }

    /// The sections over regions of the plane, paired with the stretches of cut fibres they end on.
    pub(super) fn pairs_on_cut_fibres(&self, budget: &Budget) -> Result<Vec<(u32, u32)>, Limit> {
        let above = |index: u32| self.stack_above(CellId { level: 2, index });
        let is_cut = |stack: &&Stack| stack.has_nullified();
        if !self.levels[3].stacks.iter().any(|stack| is_cut(&stack)) {
            return Ok(Vec::new());
        }
        let mut fibres_at_ends: FxHashMap<u32, Vec<&Stack>> = FxHashMap::default();
        for &(side, end) in &self.levels[2].adjacent {
            fibres_at_ends.entry(side).or_default().extend(above(end).filter(is_cut));
        }
        let (mut first_side, mut pairs) = (FxHashMap::default(), Vec::new());
        for &(region, side) in &self.levels[2].adjacent {
            let Some((sheets, edge)) = above(region).zip(above(side)) else {
                continue;
            };
            for fibre in fibres_at_ends.get(&side).into_iter().flatten() {
                let top = fibre.section_count as u32 + 1;
                let onward = [&[0], &self.limits(edge, fibre, budget)?[..], &[top]].concat();
                let mut limits = self.limits(sheets, edge, budget)?;
                limits.iter_mut().for_each(|limit| *limit = onward[*limit as usize]);
                let Some(others) = first_side.insert((region, fibre.base), limits.clone()) else {
                    continue;
                };
                for (section, (a, b)) in (0..).zip(limits.into_iter().zip(others)) {
                    let cell = sheets.first + 2 * section + 1;
                    pairs.extend((a.min(b)..a.max(b)).map(|sector| (cell, fibre.first + 2 * sector)));
                }
            }
        }
        Ok(pairs)
    }
}
