//! The connected components of the free part of one closed box: its *cells* in the roadmap.
//! What sliding does not settle is decomposed.

use super::box_problem::{BoxProblem, ReducedBox};
use super::decomposed_box::{DecomposedBox, DecompositionPoint};
use crate::budget::{Budget, Limit};
use crate::cad::{CellId, Decomposition, Extent, Problem, ProjectionOperator, Stop};
use crate::contact::{ChartBox, Verdict};
use crate::cspace::ChartPoint;
use crate::formula::{Formula, Predicate, unflatten};
use crate::number::{Interval, Rational};

/// The components of a box's free part.
#[derive(Debug)]
pub(crate) struct BoxCells {
    reduced: ReducedBox,
    decomposed: Option<Box<DecomposedBox>>,
}

/// Why a box was not solved.
pub(crate) enum SolveError {
    Limit(Limit),
    /// It would take at least this much work, which is more than was allowed.
    OverWorkLimit(u64),
}

impl From<Stop> for SolveError {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Limit(limit) => Self::Limit(limit),
            Stop::OverWorkLimit(needed) => Self::OverWorkLimit(needed),
            Stop::NotWellBased { .. } => unreachable!("a primitive factor is not nullified over a wall"),
        }
    }
}

/// A stretch of a free curve in a chart.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub to: ChartPoint,
    /// The open cell whose cylindrical coordinates it is straight in; `None` if it is straight.
    pub cell: Option<CellId>,
}

impl BoxCells {
    /// Examines, slides and decomposes a box, whatever that takes.
    pub fn solve(problem: BoxProblem, budget: &Budget) -> Result<Self, Limit> {
        let mut uncounted = 0;
        let (_, reduced) = problem.examine_and_slide(&mut uncounted);
        Self::new(reduced, &problem.place, u64::MAX, &mut uncounted, budget).map_err(|error| match error {
            SolveError::Limit(limit) => limit,
            SolveError::OverWorkLimit(_) => Limit::Cells(budget.max_cells()),
        })
    }

    /// Decomposes what sliding left of `place`, unless that takes more than `max_work`. Adds the work to `work`.
    pub fn new(
        reduced: ReducedBox,
        place: &ChartBox,
        max_work: u64,
        work: &mut u64,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        let Verdict::Mixed(remainder) = &reduced.verdict else {
            return Ok(Self { reduced, decomposed: None });
        };
        let fixed: Vec<(usize, Rational)> = (reduced.ranges.iter().enumerate().rev())
            .filter(|(_, range)| range.is_point())
            .map(|(axis, range)| (axis, Rational::from_finite(range.low)))
            .collect();
        let formula = Formula::all(remainder.parts().map(|(clause, tokens)| {
            unflatten(tokens, &mut |atom, relation| {
                let mut poly =
                    place.free.clause(clause).atoms[atom as usize].in_chart(place.parity).into_owned();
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
        let mut axes = reduced.axes.to_vec();
        let load = |axis: usize| {
            polys.iter().map(|poly| poly.degree(axis)).fold((0, 0), |(most, sum), d| (d.max(most), sum + d))
        };
        axes.sort_by_cached_key(|&axis| std::cmp::Reverse(load(axis)));
        let mut numbers = vec![0; reduced.ranges.len()];
        axes.iter().enumerate().for_each(|(variable, &axis)| numbers[axis] = variable);
        let problem = Problem {
            region: axes.iter().map(|&axis| reduced.ranges[axis]).collect(),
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
        Ok(Self { reduced, decomposed: Some(Box::new(DecomposedBox { axes, decomposition, components })) })
    }

    pub fn free(ranges: &[Interval]) -> Self {
        Self { reduced: ReducedBox::settled(ranges, Verdict::Free), decomposed: None }
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        match &self.decomposed {
            Some(decomposed) => decomposed.components.count,
            None => usize::from(matches!(self.reduced.verdict, Verdict::Free)),
        }
    }

    /// The work that its decomposition took.
    pub fn work(&self) -> u64 {
        self.decomposed.as_ref().map_or(0, |decomposed| decomposed.decomposition.work())
    }

    /// How many cells of the decomposition it holds on to.
    pub fn size(&self) -> usize {
        self.decomposed.as_ref().map_or(0, |decomposed| decomposed.decomposition.cell_count())
    }

    /// A free point of each component. Where the choice is open, it is near `preferred`.
    pub fn witnesses(&self, preferred: &[f64], budget: &Budget) -> Result<Vec<ChartPoint>, Limit> {
        let nearest =
            |(range, value): (&Interval, &f64)| Rational::from_finite(value.clamp(range.low, range.high));
        let point: ChartPoint = self.reduced.ranges.iter().zip(preferred).map(nearest).collect();
        let Some(decomposed) = &self.decomposed else {
            return Ok(vec![point; self.count()]);
        };
        let mut witnesses = Vec::new();
        for (cell, class) in decomposed.components.class_of.iter().enumerate() {
            if *class == Some(witnesses.len() as u32) {
                let sample =
                    decomposed.decomposition.sample(decomposed.decomposition.top_cell(cell), budget)?;
                witnesses.push(decomposed.embed(&point, DecompositionPoint(sample.rationals())));
            }
        }
        Ok(witnesses)
    }

    /// Where a free point of the box gets to, after each slide.
    fn slide_point(&self, point: &ChartPoint) -> Vec<ChartPoint> {
        let mut point = point.clone();
        let slid = self.reduced.slides.iter().map(|&axis| {
            point[usize::from(axis)] = Rational::from_finite(self.reduced.ranges[usize::from(axis)].low);
            point.clone()
        });
        slid.collect()
    }

    /// The component of a free point of the closed box.
    pub fn locate(&self, point: &ChartPoint, budget: &Budget) -> Result<usize, Limit> {
        match &self.decomposed {
            Some(decomposed) if decomposed.components.count > 1 => {
                let (cell, _) = decomposed.enter(point, budget)?;
                Ok(decomposed.components.class_of[cell.index as usize]
                    .expect("a free point is in a component") as usize)
            }
            _ => Ok(0),
        }
    }

    /// A free curve between two points of one component.
    pub fn curve(&self, from: &ChartPoint, to: &ChartPoint, budget: &Budget) -> Result<Vec<Stretch>, Limit> {
        let straight = |to: ChartPoint| Stretch { to, cell: None };
        let [mut out, mut back] = [from, to].map(|end| [vec![end.clone()], self.slide_point(end)].concat());
        let mut middle = Vec::new();
        if let Some(decomposed) = &self.decomposed {
            let (first, entry) = decomposed.enter(from, budget)?;
            let (last, exit) = decomposed.enter(to, budget)?;
            let (near, far) = (out[out.len() - 1].clone(), back[back.len() - 1].clone());
            out.push(decomposed.embed(&near, entry));
            let mut cell = first;
            for (wall, next) in decomposed.crossings(first, last) {
                let [before, after] = [cell, next]
                    .map(|side| decomposed.decomposition.adjacency_point(side, wall, None, budget));
                middle.push(Stretch {
                    to: decomposed.embed(&near, DecompositionPoint(before?.rationals())),
                    cell: Some(cell),
                });
                middle.push(straight(decomposed.embed(&near, DecompositionPoint(after?.rationals()))));
                cell = next;
            }
            middle.push(Stretch { to: decomposed.embed(&far, exit), cell: Some(cell) });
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
        ends: [&ChartPoint; 2],
        bits: u32,
        budget: &Budget,
    ) -> Result<ChartPoint, Limit> {
        let middle = ends[0].midpoint(ends[1]);
        let Some(decomposed) = &self.decomposed else {
            return Ok(middle);
        };
        let [from, to] = ends.map(|end| decomposed.project(end).0);
        Ok(decomposed.embed(
            &middle,
            DecompositionPoint(decomposed.decomposition.halfway(cell, [&from, &to], bits, budget)?),
        ))
    }
}
