//! The largest clearance with which a query has a path.
//!
//! Widening a path finds the most room on its way round the obstacles. A plan with a little more clearance than that
//! either proves that there is no more, or finds a wider way. So the plans count ways, and not bits.

use num_bigint::BigInt;

use super::site::{LITTLE_WORK, Site};
use crate::budget::Limit;
use crate::cspace::Configuration;
use crate::number::Rational;
use crate::path::Path;
use crate::path::room::{Band, Demand, Gauge, Tightest};
use crate::planner::outcome::{Outcome, PlanError};

/// When no plan is decided within a cap on work, the cap grows by this factor.
const CAP_GROWTH: u64 = 8;

/// How much room a query has. The scene's own clearance plays no part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clearance {
    /// The widest path found, which has a [`Path::bottleneck`]; or else the outcome with no clearance.
    pub outcome: Outcome,
    /// With this clearance, that path is verified.
    pub at_least: Option<Rational>,
    /// With this clearance there is no path, or an end is blocked.
    pub below: Option<Rational>,
    /// What ended the work before the two were within the precision.
    pub limit: Option<Limit>,
}

pub(in crate::planner) fn largest_clearance(
    site: Site,
    ends: [&Configuration; 2],
    precision: &Rational,
) -> Result<Clearance, PlanError> {
    let (scene, zero) = (site.scene, Rational::zero());
    if *precision <= zero {
        return Err(PlanError::Precision);
    } else if !scene.takes_clearance() {
        return Err(PlanError::NoClearance);
    }
    let path = match site.level(&zero).plan(ends, u64::MAX) {
        Outcome::Path(path) => path,
        outcome @ Outcome::Undecided(limit) => {
            return Ok(Clearance { outcome, at_least: None, below: None, limit: Some(limit) });
        }
        outcome => return Ok(Clearance { outcome, at_least: None, below: Some(zero), limit: None }),
    };
    // Within one robot, whatever can meet at all is far nearer than this.
    if scene.obstacles().is_empty()
        && scene.bounds().is_none()
        && scene.robot().members().len() == 1
        && site.blocks(ends, &BigInt::from(10).pow(24).into()) == Ok(false)
    {
        return Err(PlanError::NothingToAvoid);
    }
    let mut unit = Rational::from(1);
    while &unit * Rational::from(10) > *precision {
        unit = unit / Rational::from(10);
    }
    let gauge = site.gauge(&path.waypoints()[0]);
    let mut bracket = Bracket { site, ends, gauge, precision, unit, path, at_least: zero, below: None };
    let limit = bracket.close().err();
    Ok(bracket.finish(limit))
}

/// Invariant: the path is verified with `at_least`, and with `below` there is proved to be none.
struct Bracket<'a> {
    site: Site<'a>,
    ends: [&'a Configuration; 2],
    gauge: Option<Box<dyn Gauge>>,
    precision: &'a Rational,
    /// A power of ten, at most a tenth of the precision. Every clearance tried is a multiple of it.
    unit: Rational,
    path: Path,
    at_least: Rational,
    below: Option<Rational>,
}

impl Bracket<'_> {
    fn rounded_down(&self, length: &Rational) -> Rational {
        Rational::from((length / &self.unit).floor()) * &self.unit
    }

    fn close(&mut self) -> Result<(), Limit> {
        let mut below = self.blocking_clearance()?;
        self.below = Some(below.clone());
        self.widen(&below);
        // A plan near the largest clearance can cost without bound, so each has a cap. `hard` is the greatest
        // clearance that was undecided with this one.
        let (mut cap, mut hard, mut has_gained) = (LITTLE_WORK, None::<(Rational, Limit)>, false);
        while &below - &self.at_least > *self.precision {
            let width = &below - &self.at_least;
            let step = match hard.as_ref().filter(|(hard, _)| self.at_least < *hard && *hard < below) {
                None if has_gained => (width / Rational::from(2)).max(self.precision.clone()),
                None => self.precision.clone(),
                Some((hard, limit)) => {
                    let step = hard - &self.at_least;
                    let ratio = (&width / &step).to_f64().min(f64::MAX);
                    if ratio >= 8.0 {
                        step * Rational::from_finite(ratio.sqrt())
                    } else if cap == u64::MAX || self.site.budget.for_work(cap).is_none() {
                        return Err(*limit);
                    } else {
                        cap = cap.saturating_mul(CAP_GROWTH);
                        self.precision.clone()
                    }
                }
            };
            let clearance = self.rounded_down(&(&self.at_least + step));
            has_gained = false;
            match self.site.level(&clearance).plan(self.ends, cap) {
                Outcome::Path(path) => {
                    self.path = path;
                    self.at_least = clearance;
                    self.widen(&below);
                    (hard, has_gained) = (None, true);
                }
                Outcome::Undecided(limit @ (Limit::Time | Limit::Cancelled)) => return Err(limit),
                Outcome::Undecided(limit) => hard = Some((clearance, limit)),
                Outcome::NoPath | Outcome::StartBlocked(_) | Outcome::GoalBlocked(_) => {
                    below = clearance;
                    self.below = Some(below.clone());
                }
            }
        }
        Ok(())
    }

    /// A clearance that blocks an end: barely, unless the scene is beyond floats.
    fn blocking_clearance(&self) -> Result<Rational, Limit> {
        let waypoints = self.path.waypoints();
        let room = self.gauge.as_ref().and_then(|gauge| {
            let rooms =
                [0, waypoints.len() - 1].map(|end| gauge.room(&gauge.point(&waypoints[end]), f64::INFINITY));
            Rational::from_f64(rooms[0].min(rooms[1]).max(0.0))
        });
        let (room, mut excess) = (self.rounded_down(&room.unwrap_or_else(Rational::zero)), self.unit.clone());
        while !self.site.blocks(self.ends, &(&room + &excess))? {
            excess = excess * Rational::from(4);
        }
        Ok(room + excess)
    }

    /// Takes a wider path near the present one, if one is verified, and finds the bottleneck.
    fn widen(&mut self, below: &Rational) {
        let Some(gauge) = self.gauge.as_deref() else { return };
        let (budget, ceiling) = (self.site.budget, below.to_f64());
        // A coarse precision is no reason to report much less room than there is.
        let precision = (self.precision.to_f64() / 4.0).min(ceiling / 16.0).max(1e-8 * gauge.size());
        let floor = (self.at_least.to_f64() - precision).max(0.0);
        let mut band =
            Band::new(gauge, self.path.waypoints(), Demand::widest(floor, ceiling, precision), budget);
        band.straighten(budget);
        let wider = gauge.path(band.waypoints());
        let tightest = Tightest::new(gauge, wider.waypoints(), ceiling, precision);
        let clearance = self.rounded_down(&Rational::from_finite(tightest.room));
        // A printed end may be rounded, and so have more room than the query's own.
        let is_verified = clearance >= self.at_least
            && self.site.verifies(&wider, &clearance) == Ok(true)
            && self.site.blocks(self.ends, &clearance) == Ok(false);
        self.path = if is_verified {
            self.at_least = clearance;
            wider.with_bottleneck(Some(tightest.configuration))
        } else {
            let tightest = Tightest::new(gauge, self.path.waypoints(), ceiling, precision);
            self.path.clone().with_bottleneck(Some(tightest.configuration))
        };
    }

    fn finish(self, limit: Option<Limit>) -> Clearance {
        let mut path = self.path;
        if let (None, None, Some(below)) = (path.bottleneck(), limit, &self.below) {
            let bottleneck = self.site.level(below).first_contact(&path).ok().flatten();
            path = path.with_bottleneck(bottleneck);
        }
        Clearance { outcome: Outcome::Path(path), at_least: Some(self.at_least), below: self.below, limit }
    }
}
