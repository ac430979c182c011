//! The choice between splitting a tile and solving it.
//!
//! Splitting is cheap and may never end; solving is costly and final. Each tile counts the work of
//! the splits within it that simplified nothing, and is solved, whole, once that would have paid for
//! its decomposition. So neither way costs much more than the better.

use crate::budget::{Budget, Limit};
use crate::contact::{ChartBox, Examine, FaceBounds, Remainder, Verdict};
use crate::roadmap::solve::{
    BoxCells, BoxProblem, COEFFICIENTS_PER_UNIT, CostModel, OVERRUN, ProblemSize, SolveError, choose_cut,
};
use crate::roadmap::tiles::{Cut, State, TileId, TileTree};

/// What solving any tile may cost.
const FIRST_ALLOWANCE: u64 = 25;

/// What each unit of wasted splitting adds to that. Its faces and searches cost far more than the
/// split itself.
const ALLOWANCE_PER_WASTE: u64 = 16;

/// The cost of a remainder with more tokens than this is estimated from its length alone.
const LONG_FORMULA: usize = 40;

/// What decides when one tile is solved.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Effort {
    /// The work in it and within it that simplified nothing.
    pub wasted: u64,
    /// The work that solving it is thought to take.
    pub estimate: u64,
}

impl Effort {
    /// What an attempt to solve the tile may cost.
    pub fn allowance(&self) -> u64 {
        FIRST_ALLOWANCE.saturating_add(self.wasted.saturating_mul(ALLOWANCE_PER_WASTE))
    }
}

/// The work that a refinement took.
#[derive(Default)]
pub(super) struct WorkReport {
    pub work: u64,
    /// The size of a decomposition that was tried, and the work that it took or would have taken.
    pub measurement: Option<(ProblemSize, u64)>,
}

/// A change to one tile.
pub(super) enum Refinement {
    Split {
        cut: Cut,
        halves: [State; 2],
        /// For each half that is mixed.
        face_bounds: [Option<FaceBounds>; 2],
        estimate: u64,
    },
    Solved(Remainder, BoxCells, FaceBounds),
    /// It is split already, and solving it would take at least this much.
    OverWorkLimit(u64),
}

/// Solves a mixed or split tile if its allowance covers that, and otherwise splits it, if it is a leaf.
pub(super) fn split_or_solve(
    tree: &TileTree,
    id: TileId,
    effort: Effort,
    costs: &CostModel,
    budget: &Budget,
) -> Result<(Refinement, WorkReport), Limit> {
    budget.check()?;
    let (tile, mut coefficients, mut report) = (tree.tile(id), 0, WorkReport::default());
    let remainder = tile.remainder().expect("only mixed and split tiles are refined");
    let problem = BoxProblem { place: tree.chart_box(id), remainder };
    let monotonicity = remainder.is_examined().then(|| problem.monotonicity(&mut coefficients));
    let length = |axis: usize| tile.extent()[axis].width();
    let cut = if tile.is_mixed() { choose_cut(&problem, monotonicity.as_ref(), length) } else { None };
    // A leaf that cannot be split must be solved, whatever that costs.
    let allowance = if cut.is_none() && tile.is_mixed() { u64::MAX } else { effort.allowance() };

    let mut estimate = effort.estimate;
    if !remainder.is_examined() || remainder.weight() > LONG_FORMULA {
        let size = ProblemSize::of_length(problem.place.ranges.len(), remainder.weight());
        estimate = estimate.max(costs.estimate(size));
    }
    if estimate <= allowance {
        let (examined, reduced) = match monotonicity {
            Some(monotonicity) => (remainder.clone(), problem.slide(monotonicity, &mut coefficients)),
            None => problem.examine_and_slide(&mut coefficients),
        };
        let size = reduced.size(tree.free());
        estimate = size.map_or(0, |size| costs.estimate(size));
        if estimate <= allowance {
            let max_work = allowance.saturating_mul(OVERRUN);
            match BoxCells::new(reduced, &problem.place, max_work, &mut report.work, budget) {
                Ok(cells) => {
                    report.work += 1 + coefficients / COEFFICIENTS_PER_UNIT;
                    report.measurement = size.map(|size| (size, cells.work()));
                    let face_bounds = problem.place.face_bounds(&examined);
                    return Ok((Refinement::Solved(examined, cells, face_bounds), report));
                }
                Err(SolveError::Limit(limit)) => return Err(limit),
                Err(SolveError::OverWorkLimit(needed)) => {
                    report.work += allowance;
                    report.measurement = size.map(|size| (size, needed.min(max_work.saturating_mul(2))));
                    estimate = needed;
                }
            }
        }
    }
    let Some((axis, at)) = cut else {
        return Ok((Refinement::OverWorkLimit(estimate), report));
    };
    let refinement = split(&problem, Cut { axis, at }, estimate, &mut coefficients);
    report.work += 3 + coefficients / COEFFICIENTS_PER_UNIT;
    Ok((refinement, report))
}

fn split(problem: &BoxProblem, cut: Cut, estimate: u64, coefficients: &mut u64) -> Refinement {
    let [(lower, lower_bounds), (upper, upper_bounds)] = cut.halves(problem.place.ranges).map(|ranges| {
        let half = ChartBox { ranges: &ranges, ..problem.place };
        let verdict = half.restrict_counting(problem.remainder, Examine::UntilPlainlyMixed, coefficients);
        let bounds = if let Verdict::Mixed(rest) = &verdict { Some(half.face_bounds(rest)) } else { None };
        (State::from(verdict), bounds)
    });
    Refinement::Split { cut, halves: [lower, upper], face_bounds: [lower_bounds, upper_bounds], estimate }
}
