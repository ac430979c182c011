//! Strategies taking turns by counted work, so that a wrong guess costs only a small factor.
//!
//! Nothing here reads a clock or depends on the number of threads. Each strategy in a round does the
//! same work wherever it runs, and the first in the list that has an answer gives it.

use rayon::prelude::*;

use crate::budget::{Budget, Limit};
use crate::verify::Waypoint;

/// The work of a round, in about microseconds, is this or an eighth of all before it.
const LEAST_ROUND: u64 = 1000;

/// From this much work on, a round is worth several threads.
const PARALLEL_ROUND: u64 = 2000;

/// When the complete strategy has reached a limit, the others may work for one microsecond more
/// for each this many cells of the budget.
const CELLS_PER_EXTRA_WORK: u64 = 10;

/// Where a strategy stands.
pub(super) enum Progress<P = Vec<Waypoint>> {
    Working,
    /// It has nothing more to try.
    GaveUp,
    /// Verified from the start to the goal.
    Path(P),
    NoPath,
}

pub(super) trait Strategy<P = Vec<Waypoint>>: Send {
    /// Works until it has an answer, or until all its work on this query comes to `max_work`.
    fn advance(&mut self, max_work: u64) -> Result<Progress<P>, Limit>;
}

/// A strategy, and its place in the turns.
pub(super) struct Entrant<'a, P> {
    pub strategy: &'a mut dyn Strategy<P>,
    /// The work that it has done already.
    pub head_start: u64,
    /// Its work for each unit of the complete strategy's, in quarters.
    pub quarters: u64,
    /// Whether it is the last resort, so that the others go on only a little once it has reached a limit.
    pub is_complete: bool,
}

impl<P> Entrant<'_, P> {
    fn take_turn(&mut self, work: u64) -> Result<Progress<P>, Limit> {
        self.strategy.advance(self.head_start + work / 4 * self.quarters)
    }
}

/// A strategy, with what an [`Entrant`] says of it.
pub(super) struct Entry<'a, P> {
    strategy: Box<dyn Strategy<P> + 'a>,
    quarters: u64,
    pub is_last_resort: bool,
}

impl<'a, P> Entry<'a, P> {
    pub fn new(strategy: impl Strategy<P> + 'a, quarters: u64, is_last_resort: bool) -> Self {
        Self { strategy: Box::new(strategy), quarters, is_last_resort }
    }

    pub fn entrant(&mut self) -> Entrant<'_, P> {
        let (quarters, is_complete) = (self.quarters, self.is_last_resort);
        Entrant { strategy: &mut *self.strategy, head_start: 0, quarters, is_complete }
    }
}

/// Several strategies that share the work of one. It gives up when they all have, or have reached a limit.
impl<P> Strategy<P> for Vec<Entry<'_, P>> {
    fn advance(&mut self, max_work: u64) -> Result<Progress<P>, Limit> {
        let quarters: u64 = self.iter().map(|entry| entry.quarters).sum();
        for mut entry in std::mem::take(self) {
            match entry.strategy.advance(max_work / quarters * entry.quarters) {
                Ok(Progress::Working) => self.push(entry),
                Ok(Progress::GaveUp) | Err(_) => {}
                answer => return answer,
            }
        }
        Ok(if self.is_empty() { Progress::GaveUp } else { Progress::Working })
    }
}

/// The first answer: a path, or `None` if there is none.
pub(super) fn take_turns<P: Send>(
    mut entrants: Vec<Entrant<P>>,
    budget: &Budget,
) -> Result<Option<P>, Limit> {
    // The limit that stopped the complete strategy, and how long the others may go on.
    let (mut work, mut stopped) = (0, None);
    let mut last_limit = Limit::Precision(f64::MANTISSA_DIGITS);
    loop {
        let round = LEAST_ROUND.max(work / 8);
        work += round;
        let results: Vec<Result<Progress<P>, Limit>> = if round >= PARALLEL_ROUND && entrants.len() > 1 {
            entrants.par_iter_mut().with_max_len(1).map(|entrant| entrant.take_turn(work)).collect()
        } else {
            let mut is_answered = false;
            let turn = |entrant: &mut Entrant<P>| {
                let result = if is_answered { Ok(Progress::Working) } else { entrant.take_turn(work) };
                is_answered |= matches!(result, Ok(Progress::Path(_) | Progress::NoPath));
                result
            };
            entrants.iter_mut().map(turn).collect()
        };
        let mut remaining = Vec::new();
        for (entrant, result) in entrants.into_iter().zip(results) {
            match result {
                Ok(Progress::Path(path)) => return Ok(Some(path)),
                Ok(Progress::NoPath) => return Ok(None),
                Ok(Progress::Working) => remaining.push(entrant),
                Err(limit) if entrant.is_complete => {
                    stopped = Some((limit, work + budget.max_cells() / CELLS_PER_EXTRA_WORK))
                }
                Err(limit) => last_limit = limit,
                Ok(Progress::GaveUp) => {}
            }
        }
        entrants = remaining;
        budget.check()?;
        if let Some((limit, _)) = stopped.filter(|&(_, last)| entrants.is_empty() || work >= last) {
            return Err(limit);
        } else if entrants.is_empty() {
            return Err(last_limit);
        }
    }
}
