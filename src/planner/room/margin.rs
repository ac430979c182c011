//! A path that keeps a margin wherever there is room, and takes the middle elsewhere.
//!
//! Widening cannot take a path past an obstacle. So where it stays tight, plans with more clearance look for other ways.

use std::ops::RangeInclusive;

use super::site::{LITTLE_WORK, Level, Site};
use crate::cspace::Configuration;
use crate::number::{Rational, Sign};
use crate::path::room::{Band, Demand, Gauge, decimal_near};
use crate::path::{Path, with_grace};
use crate::planner::outcome::Outcome;
use crate::scene::Scene;

/// Another way is sought if it would have this many times the room.
const WORTH_A_DETOUR: f64 = 1.06;

/// Unless it keeps the margin all the way, a path with detours is at most this many times as long as the first.
const LONGEST_DETOUR: f64 = 2.5;

/// A way with the whole margin is sought from each roomy stretch to so many of the next, and from the first to the last.
const STRETCHES_AHEAD: usize = 3;

/// No more plans are tried for one path than this, and none after so many were undecided.
const MOST_PLANS: u32 = 64;
const MOST_UNDECIDED: u32 = 2;

/// Well under the 1e-12 within which an end is printed.
const END_DRIFT: f64 = 5e-13;

/// A verified path with more room than another, and the same ends.
pub(super) struct Roomier {
    pub path: Path,
    /// Whether it may take another way round the obstacles.
    pub is_detour: bool,
}

/// `None` if nothing comes of it, which is no failure, since a margin is only a wish.
pub(super) fn with_margin(site: Site, path: &Path, margin: &Rational) -> Option<Roomier> {
    let waypoints = path.waypoints();
    let ends = [0, waypoints.len() - 1].map(|end| Configuration(waypoints[end].clone()));
    let (gauge, wanted) = (site.gauge(&ends[0]), margin.to_f64().min(1e60));
    let mut search =
        Detours { site, longest: LONGEST_DETOUR * path.length(), plans: 0, undecided: 0, has_found: false };
    let mut level = site.level(margin);
    let may_fit = |gauge: &dyn Gauge| ends.iter().all(|end| gauge.room(&gauge.point(end), wanted) >= wanted);
    if gauge.as_deref().is_none_or(may_fit)
        && let Some(roomy) = search.plan(&mut level, ends.each_ref())
    {
        return Some(Roomier { path: roomy, is_detour: true });
    }
    let gauge = gauge.as_deref()?;
    // No place that the path visits has much more room than this, and lengths near a greater one would be too coarse.
    let most =
        ends.iter().map(|end| gauge.room(&gauge.point(end), wanted)).fold(0.0, f64::max) + path.length();
    let demand = Demand::margin(site.scene.clearance().to_f64(), wanted.min(most));
    let widened = |waypoints: &[Vec<Rational>]| Band::new(gauge, waypoints, demand, site.budget);
    let mut band = widened(waypoints);
    let mut tried = 0.0;
    while let Some(room) =
        bottleneck(&band).map(|room| WORTH_A_DETOUR * room.max(tried)).filter(|&room| room < wanted)
    {
        let stretches = roomy_stretches(&band, room);
        let (Some(first), Some(last)) = (stretches.first(), stretches.last()) else { break };
        let mut level = site.level(&decimal_near(&Rational::zero(), room, room / 256.0));
        let Some(detour) = search.between(&mut level, &band, *first.start()..=*last.end()) else { break };
        (band, tried) = (widened(&detour), room);
    }
    let mut passed = 0;
    loop {
        let stretches = roomy_stretches(&band, wanted);
        let Some([from, later @ ..]) = stretches.get(passed..) else { break };
        let (near, far) = later.split_at(later.len().min(STRETCHES_AHEAD));
        let mut targets = far.last().filter(|_| passed == 0).into_iter().chain(near.iter().rev());
        let detour = targets.find_map(|to| search.between(&mut level, &band, *from.start()..=*to.end()));
        band = detour.map_or(band, |detour| widened(&detour));
        passed += 1;
    }
    let _ = with_grace(site.budget, |budget| {
        band.straighten(budget);
        budget.check()
    });
    let wider = gauge.path(band.waypoints());
    // Whole turns in radians are not exact, so a detour may have shifted the end.
    let gap = site.scene.gap(&wider.waypoints()[wider.waypoints().len() - 1], &ends[1]);
    let is_verified = gap.to_f64() < END_DRIFT && site.verifies(&wider, site.scene.clearance()) == Ok(true);
    is_verified.then_some(Roomier { path: wider, is_detour: search.has_found })
}

/// The least room of a point that has clearly more both before and after it.
fn bottleneck(band: &Band) -> Option<f64> {
    let rooms: Vec<f64> = band.points().map(|(_, room)| room).collect();
    let is_between_roomier = |&(number, &room): &(usize, &f64)| {
        let is_roomier = |&other: &f64| other > WORTH_A_DETOUR * WORTH_A_DETOUR * room;
        rooms[..number].iter().any(is_roomier) && rooms[number..].iter().any(is_roomier)
    };
    rooms.iter().enumerate().filter(is_between_roomier).map(|(_, &room)| room).min_by(f64::total_cmp)
}

/// The runs of points that have this much room, even once they are rounded.
fn roomy_stretches(band: &Band, room: f64) -> Vec<RangeInclusive<usize>> {
    let roomy = band.points().enumerate().filter(|(_, (_, own))| *own > 1.01 * room);
    let roomy: Vec<usize> = roomy.map(|(number, _)| number).collect();
    roomy.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]).collect()
}

/// The plans that look for wider ways.
struct Detours<'a> {
    site: Site<'a>,
    longest: f64,
    plans: u32,
    undecided: u32,
    has_found: bool,
}

impl Detours<'_> {
    fn plan(&mut self, level: &mut Level, ends: [&Configuration; 2]) -> Option<Path> {
        if self.plans == MOST_PLANS || self.undecided == MOST_UNDECIDED {
            return None;
        }
        self.plans += 1;
        match level.plan(ends, LITTLE_WORK) {
            Outcome::Path(path) => return Some(path),
            Outcome::Undecided(_) => self.undecided += 1,
            Outcome::NoPath | Outcome::StartBlocked(_) | Outcome::GoalBlocked(_) => {}
        }
        None
    }

    /// The band's waypoints, with a path of some level in place of a stretch of them.
    fn between(
        &mut self,
        level: &mut Level,
        band: &Band,
        stretch: RangeInclusive<usize>,
    ) -> Option<Vec<Vec<Rational>>> {
        let (first, last) = stretch.into_inner();
        let detour = self.plan(level, [&band.waypoint(first), &band.waypoint(last)])?;
        let old: Vec<Vec<Rational>> = band.waypoints().into_iter().map(|waypoint| waypoint.0).collect();
        let mut waypoints = [&old[..first], detour.waypoints()].concat();
        let arrival = waypoints[waypoints.len() - 1].clone();
        waypoints.extend(
            old[last + 1..].iter().map(|later| renamed(self.site.scene, later, [&old[last], &arrival])),
        );
        let length = band.gauge().path(waypoints.iter().cloned().map(Configuration).collect()).length();
        let is_short = length <= self.longest;
        self.has_found |= is_short;
        is_short.then_some(waypoints)
    }
}

/// A configuration with the whole turns, and the signs of quaternions, that change one name of a pose to another.
fn renamed(scene: &Scene, configuration: &[Rational], [old, new]: [&[Rational]; 2]) -> Vec<Rational> {
    let mut renamed: Vec<Rational> = (0..old.len()).map(|k| &configuration[k] + &new[k] - &old[k]).collect();
    for first in scene.robot().quaternion_starts(scene.dimension()) {
        let parts = first..first + 4;
        let alignment = parts.clone().fold(Rational::zero(), |sum, k| sum + &old[k] * &new[k]);
        for k in parts {
            renamed[k] = if alignment.sign() == Sign::Negative {
                -&configuration[k]
            } else {
                configuration[k].clone()
            };
        }
    }
    renamed
}
