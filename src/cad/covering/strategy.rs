//! Several ways to prepare and order one formula, which take turns under a rising cap on counted work.
//!
//! All give the same truth values. So the work is within a constant factor of the best way's, and the
//! result does not depend on the clock.

use rustc_hash::FxHashSet;

use super::order::{Order, arranged};
use super::search::{Search, Turn};
use crate::budget::{Budget, Limit};
use crate::cad::work::Stop;
use crate::formula::{Effort, Formula};

const LIGHT: Effort = Effort { divides: false, max_cases: 8 };
const THOROUGH: Effort = Effort { divides: true, max_cases: 256 };

/// The ways to prepare a formula, in the order of their turns. A search often finds a witness sooner
/// than thorough preparation ends, but a set has to be covered whole.
pub(super) const SENTENCE_EFFORTS: [Effort; 2] = [LIGHT, THOROUGH];
pub(crate) const SET_EFFORTS: [Effort; 2] = [THOROUGH, LIGHT];

/// The cap in the first round, roughly in microseconds.
const FIRST_CAP: u64 = 4_000;

/// The cap on each turn in a round, counted from 0.
pub(super) fn cap(round: u32) -> u64 {
    FIRST_CAP.saturating_mul(3_u64.saturating_pow(round))
}

/// The searches for one prepared formula, one for each distinct order.
pub(super) struct Turns<'a> {
    formula: Formula,
    free: Vec<usize>,
    searches: Vec<(Formula, Search<'a>)>,
    places: Vec<(Order, usize)>,
    budget: &'a Budget,
}

impl<'a> Turns<'a> {
    /// For a formula in which `free[i]` is variable `i`.
    pub fn new(formula: Formula, free: Vec<usize>, budget: &'a Budget) -> Self {
        Self { formula, free, searches: Vec::new(), places: Vec::new(), budget }
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Gives each order its turn in a round, until one finishes.
    ///
    /// The simplest values are often special ones, from which a search gets away only by costly
    /// projections. So a sentence also has many short turns from scattered values, which share one cap.
    pub fn take<T>(
        &mut self,
        round: u32,
        mut task: impl FnMut(&mut Search<'a>, Turn) -> Result<T, Stop>,
    ) -> Result<Option<T>, Limit> {
        let max_work = cap(round);
        let mut turns = Vec::from(
            [Order::Triangular, Order::Brown, Order::DegreeSum]
                .map(|order| (order, Turn { max_work, seed: None })),
        );
        if self.free.is_empty() {
            let count = 4 << round.min(10);
            turns.extend(
                (count..2 * count)
                    .map(|seed| (Order::Triangular, Turn { max_work: max_work / count, seed: Some(seed) })),
            );
        }
        if round > 0 {
            turns.push((Order::Shuffled(round.into()), Turn { max_work, seed: Some(round.into()) }));
        }
        let mut taken = FxHashSet::default();
        for (order, turn) in turns {
            let place = self.search_in(order)?;
            if taken.insert((place, turn.seed)) {
                match task(&mut self.searches[place].1, turn) {
                    Ok(answer) => return Ok(Some(answer)),
                    Err(Stop::Limit(limit)) => return Err(limit),
                    Err(_) => {}
                }
            }
        }
        Ok(None)
    }

    /// The place of the search for an order. Orders that arrange the formula alike share one.
    fn search_in(&mut self, order: Order) -> Result<usize, Limit> {
        if let Some(&(_, place)) = self.places.iter().find(|(known, _)| *known == order) {
            return Ok(place);
        }
        let formula = arranged(&self.formula, order, self.budget)?;
        let place =
            self.searches.iter().position(|(other, _)| *other == formula).unwrap_or(self.searches.len());
        if place == self.searches.len() {
            let search = Search::new(&formula, &self.free, self.budget)?;
            self.searches.push((formula, search));
        }
        self.places.push((order, place));
        Ok(place)
    }
}
