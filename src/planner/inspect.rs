//! Looking at the free space and the roadmap.

use petgraph::graph::NodeIndex;

use super::{Outcome, PlanError, Planner};
use crate::budget::{Budget, Limit};
use crate::formula::Formula;
use crate::number::Rational;
use crate::roadmap::{Atlas, Roadmap, Snapshot};
use crate::space::AxisKind;

/// Rational coordinates for part of the configuration space, with the free space's formula in them.
///
/// Variable `i` stands for coordinate `i`. A length is `origin[i] + x`, and an angle is
/// `origin[i] + 2 atan(x)` in degrees, for `x` from -1 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chart {
    /// The configuration at which every variable is zero.
    pub origin: Vec<Rational>,
    /// Holds exactly where nothing touches. Joint limits are not part of it.
    pub free: Formula,
}

impl Planner {
    /// Charts that cover the configuration space.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn charts(&self, budget: &Budget) -> Result<Vec<Chart>, Limit> {
        let mut charts = Vec::new();
        for chart in Atlas::new(&self.free, budget)?.charts {
            budget.check()?;
            let origin = self.free.axes().iter().zip(&chart.windows).map(|(axis, window)| match &axis.kind {
                AxisKind::Length { origin, .. } => origin.clone(),
                AxisKind::Angle { .. } => Rational::from(180 * window),
            });
            charts.push(Chart { origin: origin.collect(), free: self.free.formula_in(chart.parity) });
        }
        Ok(charts)
    }

    /// Builds the whole roadmap, where [`Self::plan`] builds only what a query needs.
    ///
    /// # Errors
    /// If the budget runs out. What was built is kept.
    pub fn build(&mut self, budget: &Budget) -> Result<(), Limit> {
        if let Some(thin) = &self.thin {
            return thin.complex(&self.free, budget).map(drop);
        }
        if self.saved.is_some() { Ok(()) } else { self.tiling(false, budget)?.complete(budget) }
    }

    /// Builds the roadmap outward from a configuration, until it has grown by about `max_tiles`
    /// tiles. True if it then holds all that the configuration can reach.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn explore(
        &mut self,
        from: &[Rational],
        max_tiles: usize,
        budget: &Budget,
    ) -> Result<bool, PlanError> {
        if self.contact(from, budget)?.is_some() || self.saved.is_some() {
            return Ok(true);
        } else if let Some(thin) = &self.thin {
            return Ok(thin.explore(&self.free, max_tiles < usize::MAX, budget)?);
        }
        let offsets = self.free.offsets(from);
        Ok(self.tiling(false, budget)?.flood(&offsets, max_tiles, budget)?)
    }

    fn snapshot(&mut self, budget: &Budget) -> Result<&Snapshot, Limit> {
        let kept = self.snapshot.take();
        let snapshot = if let Some(saved) = &self.saved {
            kept.map_or_else(|| saved.snapshot(budget), Ok)?
        } else {
            let tiling = self.tiling(false, budget)?;
            kept.filter(|kept| kept.shows(tiling)).map_or_else(|| tiling.snapshot(budget), Ok)?
        };
        Ok(self.snapshot.insert(snapshot))
    }

    /// The free cells found so far, for petgraph's algorithms. Further work renumbers them.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn roadmap(&mut self, budget: &Budget) -> Result<&Roadmap, Limit> {
        match self.thin {
            Some(ref mut thin) => thin.roadmap(&self.free, budget),
            None => Ok(&self.snapshot(budget)?.graph),
        }
    }

    /// The vertex of [`Self::roadmap`] whose cell holds a configuration; `None` if it is not free.
    /// Unless the roadmap is built, this may add to it.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn locate(
        &mut self,
        configuration: &[Rational],
        budget: &Budget,
    ) -> Result<Option<NodeIndex>, PlanError> {
        if self.contact(configuration, budget)?.is_some() {
            return Ok(None);
        }
        let offsets = self.free.offsets(configuration);
        if let Some(thin) = &self.thin {
            let complex = thin.complex(&self.free, budget)?;
            return Ok(complex.locate(&offsets, budget)?.map(|cell| complex.vertex(cell)));
        }
        let node = match &mut self.saved {
            Some(saved) => saved.locate(&offsets, budget)?,
            None => self.tiling(false, budget)?.settled_node(&offsets, budget)?,
        };
        Ok(self.snapshot(budget)?.vertex(node))
    }

    /// Whether a path joins two configurations. On a built or loaded roadmap this takes two point
    /// locations and a comparison, unless a joint limit is not a multiple of 90 degrees: a "yes" is
    /// then confirmed by planning.
    ///
    /// # Errors
    /// [`PlanError::Coordinates`] or [`PlanError::Limit`].
    pub fn are_connected(
        &mut self,
        start: &[Rational],
        goal: &[Rational],
        budget: &Budget,
    ) -> Result<bool, PlanError> {
        if self.contact(start, budget)?.is_some() || self.contact(goal, budget)?.is_some() {
            return Ok(false);
        }
        let [from, to] = [start, goal].map(|end| self.free.offsets(end));
        let known = match (&self.thin, &mut self.saved, &self.tilings[0]) {
            (Some(thin), ..) => thin.are_connected([&from, &to], budget)?,
            (_, Some(saved), _) => Some(saved.are_connected([&from, &to], budget)?),
            (.., Some(tiling)) => tiling.are_connected([&from, &to], budget)?,
            _ => None,
        };
        if let Some(answer) = known.filter(|&answer| !answer || self.free.end_stops.is_empty()) {
            return Ok(answer);
        }
        match self.plan(start, goal, budget)? {
            Outcome::Undecided(limit) => Err(limit.into()),
            outcome => Ok(matches!(outcome, Outcome::Path(_))),
        }
    }
}
