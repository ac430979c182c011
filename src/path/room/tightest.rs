//! Where a path has least room.

use super::gauge::Gauge;
use crate::number::Rational;
use crate::verify::Floats;

/// A motion is halved this often to find a place on it.
const PLACE_BITS: u32 = 24;

pub(crate) struct Tightest {
    /// Floats show every motion to keep this much, unless it is zero.
    pub room: f64,
    /// On the path, with at most about the precision more room than that.
    pub configuration: Vec<Rational>,
}

impl Tightest {
    /// For a free path that has at most `ceiling`.
    pub fn new(gauge: &dyn Gauge, waypoints: &[Vec<Rational>], ceiling: f64, precision: f64) -> Self {
        let points: Vec<Floats> = waypoints.iter().map(|waypoint| gauge.point(waypoint)).collect();
        let rooms = points.iter().map(|point| gauge.room(point, 2.0 * ceiling)).enumerate();
        let (corner, corner_room) = rooms.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a path has ends");
        let (fine, mut room, mut motion) = (precision / 8.0, corner_room.max(0.0), 0);
        for (number, pair) in points.windows(2).enumerate() {
            if !gauge.keeps(&pair[0], &pair[1], room) {
                let mut too_much = std::mem::replace(&mut room, 0.0);
                while too_much - room > fine {
                    let middle = room.midpoint(too_much);
                    if gauge.keeps(&pair[0], &pair[1], middle) { room = middle } else { too_much = middle }
                }
                motion = number;
            }
        }
        if corner_room <= room + 1.5 * precision {
            return Self { room, configuration: waypoints[corner].clone() };
        }
        let (mut from, mut to) = (points[motion].clone(), points[motion + 1].clone());
        for _ in 0..PLACE_BITS {
            let middle = gauge.between(&from, &to, 0.5);
            if gauge.keeps(&from, &middle, room + 2.0 * fine) { from = middle } else { to = middle }
        }
        Self { room, configuration: gauge.configuration(&to, fine).0 }
    }
}
