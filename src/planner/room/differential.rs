//! A path of turns on the spot and straight drives.

use super::margin::with_margin;
use super::site::Site;
use crate::budget::Limit;
use crate::number::Rational;
use crate::path::Path;
use crate::path::drive::{Driven, drive, is_drivable};
use crate::path::room::{Gauge, PlaneGauge};

/// A route that costs this many times its guide's length is worth comparing with one through wider passages.
const AWKWARD: f64 = 4.0;

/// Those passages have this share of the body's reach to spare, where that can be had.
const ROOM_TO_MANOEUVRE: f64 = 0.25;

/// A verified path between the ends of another, for a scene with one body that turns in the plane.
pub(super) fn differential(site: Site, path: &Path, margin: Option<&Rational>) -> Result<Path, Limit> {
    let driven = PlaneGauge::new(site.scene, &path.waypoints()[0])
        .ok_or(Limit::Precision(f64::MANTISSA_DIGITS))
        .and_then(|gauge| verified_drive(site, &gauge, path, margin));
    let is_drivable = path.waypoints().windows(2).all(|pair| is_drivable(&pair[0], &pair[1]));
    driven.or_else(|limit| if is_drivable { Ok(path.clone()) } else { Err(limit) })
}

fn verified_drive(
    site: Site,
    gauge: &PlaneGauge,
    path: &Path,
    margin: Option<&Rational>,
) -> Result<Path, Limit> {
    let along =
        |guide: &Path| drive(gauge, guide, margin.map(|margin| margin.to_f64().min(1e60)), site.budget);
    let mut driven = along(path);
    let is_awkward = |driven: &Driven| driven.cost > AWKWARD * (path.length() + 4.0 * gauge.outer_radius());
    if margin.is_none() && driven.as_ref().map_or(true, is_awkward) {
        let room = site.scene.clearance() + Rational::from_finite(ROOM_TO_MANOEUVRE * gauge.outer_radius());
        if let Some(roomier) = with_margin(site, path, &room).filter(|roomier| roomier.is_detour)
            && let Ok(other) = along(&roomier.path)
            && driven.as_ref().map_or(true, |driven| other.cost < driven.cost)
        {
            driven = Ok(other);
        }
    }
    let path = gauge.path(driven?.waypoints);
    site.verifies(&path, site.scene.clearance())?
        .then_some(path)
        .ok_or(Limit::Precision(f64::MANTISSA_DIGITS))
}
