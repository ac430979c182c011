//! The connected components of the free part of one closed box: its *cells* in the roadmap.
//! What sliding does not settle is decomposed.

use super::core::Core;
use super::patch::Slid;
use crate::budget::{Budget, Limit};
use crate::cad::{CellId, Decomposition, Extent, Problem, ProjectionOperator, Stop};
use crate::formula::{Formula, Predicate, unflatten};
use crate::number::{Interval, Rational};
use crate::space::{FreeSpace, Parity, Verdict};

/// The components of a patch's free part.
#[derive(Debug)]
pub(super) struct Solution {
    slid: Slid,
    core: Option<Box<Core>>,
}

impl Slid {
    /// Decomposes what is left, unless that takes more than `max_work`. Adds the work to `work`.
    pub fn solve(
        self,
        free: &FreeSpace,
        parity: Parity,
        max_work: u64,
        work: &mut u64,
        budget: &Budget,
    ) -> Result<Solution, Stop> {
        let Verdict::Mixed(remainder) = &self.verdict else {
            return Ok(Solution { slid: self, core: None });
        };
        let fixed: Vec<(usize, Rational)> = (self.region.iter().enumerate().rev())
            .filter(|(_, range)| range.is_point())
            .map(|(axis, range)| (axis, Rational::from_finite(range.low)))
            .collect();
        let formula = Formula::all(remainder.parts().map(|(clause, tokens)| {
            unflatten(tokens, &mut |atom, relation| {
                let mut poly = free.clause(clause).atoms[atom as usize].in_chart(parity).into_owned();
                for (axis, value) in &fixed {
                    if poly.degree(*axis) > 0 {
                        poly = poly.substitute(*axis, value);
                    }
                }
                *work += 2;
                Formula::atom(poly, relation)
            })
        }));
        let Predicate { tokens, polys } = Predicate::new(formula);

        // The variable of least degree is projected first: for a rigid body, a length.
        let mut axes = self.axes.to_vec();
        let load = |axis: usize| {
            polys.iter().map(|poly| poly.degree(axis)).fold((0, 0), |(most, sum), d| (d.max(most), sum + d))
        };
        axes.sort_by_cached_key(|&axis| std::cmp::Reverse(load(axis)));
        let mut numbers = vec![0; self.region.len()];
        axes.iter().enumerate().for_each(|(variable, &axis)| numbers[axis] = variable);
        let problem = Problem {
            region: axes.iter().map(|&axis| self.region[axis]).collect(),
            free_variables: axes.len(),
            polys: polys.iter().map(|poly| poly.renumbered(&numbers)).collect(),
            formula: Some(tokens),
            operator: ProjectionOperator::Lazard,
            extent: Extent::Walls,
            max_work,
        };
        let decomposition = Decomposition::new(problem, budget)?;
        *work += decomposition.work();
        let components = decomposition.components();
        Ok(Solution { slid: self, core: Some(Box::new(Core { axes, decomposition, components })) })
    }
}

/// A stretch of a free curve in a chart.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub to: Vec<Rational>,
    /// The open cell whose cylindrical coordinates it is straight in; `None` if it is straight.
    pub cell: Option<CellId>,
}

impl Solution {
    pub fn free(region: &[Interval]) -> Self {
        Self { slid: Slid::settled(region, Verdict::Free), core: None }
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        match &self.core {
            Some(core) => core.components.count,
            None => usize::from(matches!(self.slid.verdict, Verdict::Free)),
        }
    }

    /// The work that its decomposition took.
    pub fn work(&self) -> u64 {
        self.core.as_ref().map_or(0, |core| core.decomposition.work())
    }

    /// How many cells of the decomposition it holds on to.
    pub fn size(&self) -> usize {
        self.core.as_ref().map_or(0, |core| core.decomposition.cell_count())
    }

    /// A free point of each component. Where the choice is open, it is near `preferred`.
    pub fn witnesses(&self, preferred: &[f64], budget: &Budget) -> Result<Vec<Vec<Rational>>, Limit> {
        let nearest =
            |(range, value): (&Interval, &f64)| Rational::from_finite(value.clamp(range.low, range.high));
        let point: Vec<Rational> = self.slid.region.iter().zip(preferred).map(nearest).collect();
        let Some(core) = &self.core else {
            return Ok(vec![point; self.count()]);
        };
        let mut witnesses = Vec::new();
        for (cell, class) in core.components.class_of.iter().enumerate() {
            if *class == Some(witnesses.len() as u32) {
                let sample = core.decomposition.sample(core.decomposition.top_cell(cell), budget)?;
                witnesses.push(core.embed(&point, sample.rationals()));
            }
        }
        Ok(witnesses)
    }

    /// Where a free point of the box gets to, after each slide.
    fn slide_point(&self, point: &[Rational]) -> Vec<Vec<Rational>> {
        let mut point = point.to_vec();
        let slid = self.slid.slides.iter().map(|&axis| {
            point[usize::from(axis)] = Rational::from_finite(self.slid.region[usize::from(axis)].low);
            point.clone()
        });
        slid.collect()
    }

    /// The component of a free point of the closed box.
    pub fn locate(&self, point: &[Rational], budget: &Budget) -> Result<usize, Limit> {
        match &self.core {
            Some(core) if core.components.count > 1 => {
                let (cell, _) = core.enter(point, budget)?;
                Ok(core.components.class_of[cell.index as usize].expect("a free point is in a component")
                    as usize)
            }
            _ => Ok(0),
        }
    }

    /// A free curve between two points of one component.
    pub fn curve(&self, from: &[Rational], to: &[Rational], budget: &Budget) -> Result<Vec<Stretch>, Limit> {
        let straight = |to: Vec<Rational>| Stretch { to, cell: None };
        let [mut out, mut back] = [from, to].map(|end| [vec![end.to_vec()], self.slide_point(end)].concat());
        let mut middle = Vec::new();
        if let Some(core) = &self.core {
            let (first, entry) = core.enter(from, budget)?;
            let (last, exit) = core.enter(to, budget)?;
            let (near, far) = (out[out.len() - 1].clone(), back[back.len() - 1].clone());
            out.push(core.embed(&near, entry));
            let mut cell = first;
            for (wall, next) in core.crossings(first, last) {
                let [before, after] =
                    [cell, next].map(|side| core.decomposition.adjacency_point(side, wall, None, budget));
                middle.push(Stretch { to: core.embed(&near, before?.rationals()), cell: Some(cell) });
                middle.push(straight(core.embed(&near, after?.rationals())));
                cell = next;
            }
            middle.push(Stretch { to: core.embed(&far, exit), cell: Some(cell) });
        }
        back.reverse();
        Ok(out
            .into_iter()
            .skip(1)
            .map(straight)
            .chain(middle)
            .chain(back.into_iter().map(straight))
            .collect())
    }

    /// A point of a stretch within a cell, halfway along it.
    pub fn halfway(
        &self,
        cell: CellId,
        ends: [&[Rational]; 2],
        bits: u32,
        budget: &Budget,
    ) -> Result<Vec<Rational>, Limit> {
        let middle: Vec<Rational> = ends[0].iter().zip(ends[1]).map(|(a, b)| a.midpoint(b)).collect();
        let Some(core) = &self.core else {
            return Ok(middle);
        };
        let [from, to] = ends.map(|end| core.own(end));
        Ok(core.embed(&middle, core.decomposition.halfway(cell, [&from, &to], bits, budget)?))
    }
}
