//! The connected components of the free part of one closed box: its *cells* in the roadmap.
//!
//! **Sliding.** If every atom that is left holds at least as well further along an axis, every free
//! point moves freely to the face at that end. The face's free part then has the same components,
//! in one dimension fewer. What sliding does not settle is decomposed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::price::Bulk;
use crate::budget::{Budget, Limit};
use crate::cad::{CellId, Decomposition, Extent, Partition, Problem, ProjectionOperator, Stop};
use crate::formula::{Formula, Predicate, evaluate, unflatten};
use crate::number::{BigInterval, Enclosure, Interval, Rational, Relation, Sign};
use crate::space::{Atom, FreeSpace, Parity, Region, Remainder, Verdict};

/// Box tests count coefficients; this many of them take about a microsecond.
pub(super) const COEFFICIENTS_PER_UNIT: u64 = 150;

/// A closed box of a chart, with what is left of the formula in it.
#[derive(Clone, Copy)]
pub(super) struct Patch<'a> {
    pub free: &'a FreeSpace,
    pub parity: Parity,
    pub region: &'a [Interval],
    pub remainder: &'a Remainder,
}

/// How the atoms of a patch depend on one axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lean {
    /// Whether every atom allows sliding to the lower face, and to the upper.
    may_slide: [bool; 2],
    is_used: bool,
    /// How much splitting the axis would help to settle the atoms. A guide only.
    pub share: f64,
}

pub(super) type Leans = SmallVec<[Lean; 4]>;

/// A patch that has slid as far as it can.
#[derive(Debug)]
pub(super) struct Slid {
    /// The axes slid along, in order; each is one point in `region`.
    slides: SmallVec<[u8; 8]>,
    region: Region,
    verdict: Verdict,
    /// The axes that what is left depends on.
    axes: SmallVec<[usize; 4]>,
}

/// The components of a patch's free part.
#[derive(Debug)]
pub(super) struct Solution {
    slid: Slid,
    core: Option<Box<Core>>,
}

/// The decomposition of what sliding left. Variable `i` is `axes[i]`.
#[derive(Debug)]
struct Core {
    axes: Vec<usize>,
    decomposition: Decomposition,
    components: Partition,
}

impl Patch<'_> {
    pub fn leans(&self, cost: &mut u64) -> Leans {
        let mut leans =
            Leans::from_elem(Lean { may_slide: [true; 2], is_used: false, share: 0.0 }, self.region.len());
        for (clause, tokens) in self.remainder.parts() {
            let literals = self.free.literals(clause, tokens).count() as f64;
            for (atom, relation) in self.free.literals(clause, tokens) {
                *cost += 60;
                atom.trends_on(self.parity, self.region, |axis, trend| {
                    let better = match relation {
                        Relation::Greater => trend.slope,
                        Relation::Less => trend.slope.map(|slope| -slope),
                        _ => None,
                    };
                    let lean = &mut leans[axis];
                    lean.may_slide[0] &= better == Some(Sign::Negative);
                    lean.may_slide[1] &= better == Some(Sign::Positive);
                    lean.is_used = !self.region[axis].is_point();
                    lean.share += trend.share / literals.sqrt();
                });
            }
        }
        leans
    }

    /// Slides as far as possible. The remainder must be examined, and `leans` must be its leans.
    pub fn slide(&self, leans: &Leans, cost: &mut u64) -> Slid {
        let (mut slides, mut region, mut leans) =
            (SmallVec::new(), Region::from_slice(self.region), leans.clone());
        let mut verdict = Verdict::Mixed(self.remainder.clone());
        while let Verdict::Mixed(remainder) = &verdict {
            let before = slides.len();
            for (axis, lean) in leans.iter().enumerate().filter(|(_, lean)| lean.is_used) {
                let faces = [region[axis].low, region[axis].high];
                if let Some(end) = (0..2).find(|&end| lean.may_slide[end] && faces[end].is_finite()) {
                    region[axis] = Interval::point(faces[end]);
                    slides.push(axis as u8);
                }
            }
            if slides.len() == before {
                break;
            }
            verdict = self.free.restrict(remainder, self.parity, &region, true, cost);
            if let Verdict::Mixed(remainder) = &verdict {
                leans = Patch { region: &region, remainder, ..*self }.leans(cost);
            }
        }
        let axes = (0..leans.len()).filter(|&axis| leans[axis].is_used).collect();
        Slid { slides, region, verdict, axes }
    }
}

impl Slid {
    /// A box that is wholly free or wholly blocked.
    pub fn settled(region: &[Interval], verdict: Verdict) -> Self {
        Self { slides: SmallVec::new(), region: region.into(), verdict, axes: SmallVec::new() }
    }

    /// How much is left to decompose, if anything is.
    pub fn bulk(&self, free: &FreeSpace) -> Option<Bulk> {
        let Verdict::Mixed(remainder) = &self.verdict else {
            return None;
        };
        let mut polys = SmallVec::<[&Atom; 16]>::new();
        for (atom, _) in
            remainder.parts().flat_map(|(clause, tokens)| free.literals(clause, tokens)).take(200)
        {
            if !polys.iter().any(|known| known.is_same_as(atom)) {
                polys.push(atom);
            }
        }
        // A polynomial in one variable meets the others simply.
        let thirds = polys.iter().map(|atom| if atom.axes().count() > 1 { 3 } else { 1 }).sum();
        Some(Bulk { dimension: self.axes.len(), thirds })
    }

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
            .filter_map(|(axis, range)| range.is_point().then(|| (axis, Rational::from_finite(range.low))))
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
        let t0 = std::time::Instant::now();
        let (np, pr) = (problem.polys.len(), 0);
        let text = if crate::tune("LOG", 0.0) > 1.0 {
            format!("{:?} {:?} {:?}", problem.region, problem.polys, problem.formula)
        } else {
            String::new()
        };
        let decomposition = Decomposition::new(problem, budget);
        if crate::tune("LOG", 0.0) > 0.0 {
            eprintln!(
                "CAD {} {np} {pr} {max_work} {} {} {text}",
                axes.len(),
                t0.elapsed().as_micros(),
                match &decomposition {
                    Ok(d) => format!("ok {} {} {}", d.work(), d.cell_count(), d.components().count),
                    Err(Stop::TooDear(w)) => format!("dear {w} 0 0"),
                    _ => "x 0 0 0".into(),
                }
            );
        }
        let decomposition = decomposition?;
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

impl Core {
    fn own(&self, point: &[Rational]) -> Vec<Rational> {
        self.axes.iter().map(|&axis| point[axis].clone()).collect()
    }

    /// `point` with the decomposition's coordinates replaced.
    fn embed(&self, point: &[Rational], own: Vec<Rational>) -> Vec<Rational> {
        let mut point = point.to_vec();
        self.axes.iter().zip(own).for_each(|(&axis, value)| point[axis] = value);
        point
    }

    /// An open cell, and a point of it that a free point of the closed box reaches in a straight line.
    ///
    /// The free set is open in the box, so small steps inward stay free. Walls cannot hold all the
    /// steps tried, whose directions run along a curve that no hypersurface contains.
    fn enter(&self, point: &[Rational], budget: &Budget) -> Result<(CellId, Vec<Rational>), Limit> {
        let (Problem { region, polys, formula, .. }, point) = (self.decomposition.problem(), self.own(point));
        let (mut rng, mut depth) = (1_u64, 3_i64);
        loop {
            budget.check()?;
            let mut step = |(range, value): (&Interval, &Rational)| {
                rng = rng.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
                // In floats, no width is less than their underflow, and the step could leave the box.
                let size =
                    if range.is_bounded() { BigInterval::of_interval(range, 64).log2_width() - 2 } else { 0 };
                let step = Rational::dyadic((rng >> 56 | 257).into(), size - 9 - depth);
                let is_high = range.high.is_finite()
                    && (!range.low.is_finite() || *value > Rational::from_finite(range.center()));
                if is_high { value - step } else { value + step }
            };
            let moved: Vec<Rational> = region.iter().zip(&point).map(&mut step).collect();
            let is_free = |sign: &dyn Fn(usize) -> Option<Sign>| {
                let mut atom = |poly: u32, relation: Relation| Some(relation.holds_for(sign(poly as usize)?));
                formula.as_ref().is_none_or(|tokens| evaluate(tokens, &mut atom) == Some(true))
            };
            let stays_free = if depth < 36 {
                let span = span::<Interval>(&point, &moved, 0);
                is_free(&|poly| polys[poly].enclose(&span, 0).sign())
            } else {
                let bits = 2 * depth as u32 + 64;
                let span = span::<BigInterval>(&point, &moved, bits);
                is_free(&|poly| polys[poly].enclose(&span, bits).sign())
            };
            if stays_free
                && let Some(cell) = self.decomposition.locate(&moved, budget)?
                && self.decomposition.dimension(cell) == self.axes.len()
            {
                return Ok((cell, moved));
            }
            depth += 2 + depth / 3;
        }
    }

    /// The fewest free walls between two cells of a component, each with the cell beyond it.
    fn crossings(&self, first: CellId, last: CellId) -> Vec<(CellId, CellId)> {
        let mut neighbours: FxHashMap<u32, SmallVec<[u32; 4]>> = FxHashMap::default();
        for &(cell, wall) in
            self.decomposition.adjacent().iter().filter(|(_, wall)| self.decomposition.holds(*wall as usize))
        {
            neighbours.entry(cell).or_default().push(wall);
            neighbours.entry(wall).or_default().push(cell);
        }
        let (mut toward_last, mut queue) =
            (FxHashMap::default(), std::collections::VecDeque::from([last.index]));
        while let Some(cell) = queue.pop_front().filter(|&cell| cell != first.index) {
            for &next in neighbours.get(&cell).into_iter().flatten() {
                toward_last.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    cell
                });
            }
        }
        let chain =
            std::iter::successors(Some(first.index), |cell| (*cell != last.index).then(|| toward_last[cell]));
        let chain: Vec<CellId> = chain.skip(1).map(|index| CellId { index, ..first }).collect();
        chain.chunks(2).map(|pair| (pair[0], pair[1])).collect()
    }
}

/// The smallest box around two points.
fn span<E: Enclosure>(a: &[Rational], b: &[Rational], bits: u32) -> Vec<E> {
    a.iter().zip(b).map(|(a, b)| E::of_rational(a, bits).hull(&E::of_rational(b, bits))).collect()
}
