//! How much room is asked of a path.

/// Where the room that is wanted does not fit, this share of what there is may be lost.
const LOSS: f64 = 0.05;

/// Points aim this much above the room that is wanted, so that the motions between them have it too.
const OVERSHOOT: f64 = 1.08;

/// A margin is raised by this factor, for what rounding takes from it.
const ROUNDING: f64 = 1.005;

#[derive(Clone, Copy)]
pub(crate) struct Demand {
    /// No change may leave less room than this.
    pub(super) floor: f64,
    /// More room than this is not wanted.
    pub(super) enough: f64,
    /// If only the tightest place matters, how nearly it must have the most room that it can.
    pub(super) precision: Option<f64>,
}

impl Demand {
    /// The margin where it fits, and elsewhere nearly all the room that there is.
    pub fn margin(floor: f64, margin: f64) -> Self {
        Self { floor, enough: ROUNDING * margin, precision: None }
    }

    /// All the room that there is at the tightest place, which is at most `ceiling`, and a little more elsewhere.
    pub fn widest(floor: f64, ceiling: f64, precision: f64) -> Self {
        let mut demand = Self { floor, enough: f64::INFINITY, precision: Some(precision) };
        demand.note_ceiling(ceiling);
        demand
    }

    /// Takes note of a place where there is no more room than this.
    pub(super) fn note_ceiling(&mut self, room: f64) {
        if let Some(precision) = self.precision {
            self.enough = self.enough.min(1.2 * room.max(0.0) + 8.0 * precision);
        }
    }

    /// The room that points aim at.
    pub(super) fn target(&self) -> f64 {
        OVERSHOOT * self.enough
    }

    /// How much may be lost where there is `room`, on a path whose tightest point has `least`.
    pub(super) fn tolerance(&self, room: f64, least: f64) -> f64 {
        let room = room.min(self.enough);
        match self.precision {
            Some(precision) => (precision + (room - least).max(0.0) / 2.0).min(room / 2.0),
            None => LOSS * (room - self.floor).max(0.0),
        }
    }

    /// What a motion must keep whose tighter end has `room`, if it may use a share of the tolerance.
    pub(super) fn level(&self, room: f64, least: f64, share: f64) -> f64 {
        match room > ROUNDING * self.enough {
            true => self.enough,
            false => (room - share * self.tolerance(room, least)).max(self.floor),
        }
    }
}
