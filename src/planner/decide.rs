//! One query, from its ends to its outcome.

use super::check::Geometry;
use super::engine::{Engine, Settings};
use super::outcome::{Outcome, PlanError};
use crate::budget::Budget;
use crate::cspace::Configuration;

/// Tests the ends, and hands free ones to the engine. A limit is an error here, and never an outcome.
pub(super) fn decide(
    geometry: &Geometry,
    engine: &mut Engine,
    ends: [&Configuration; 2],
    settings: &Settings,
    budget: &Budget,
) -> Result<Outcome, PlanError> {
    budget.check()?;
    if let Some(contact) = geometry.contact(ends[0], budget)? {
        return Ok(Outcome::StartBlocked(contact));
    } else if let Some(contact) = geometry.contact(ends[1], budget)? {
        return Ok(Outcome::GoalBlocked(contact));
    }
    Ok(engine.plan(ends, settings, budget)?.map_or(Outcome::NoPath, Outcome::Path))
}
