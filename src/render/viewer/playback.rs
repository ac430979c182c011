//! How far along its path the robot is.

/// One showing of a path at normal speed, and the wait at its end.
const SECONDS: f64 = 7.0;
const REST_SECONDS: f64 = 1.0;

const FASTEST: f64 = 16.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Playback {
    /// From 0 to 1.
    pub share: f64,
    pub speed: f64,
    pub is_playing: bool,
    /// Seconds spent at the end.
    rested: f64,
}

impl Playback {
    pub fn new(share: f64, is_playing: bool) -> Self {
        Self { share, speed: 1.0, is_playing, rested: 0.0 }
    }

    /// Lets time pass. The motion rests at the goal, then starts again.
    pub fn advance(&mut self, seconds: f64) {
        if self.is_playing && self.share < 1.0 {
            self.share = (self.share + seconds * self.speed / SECONDS).min(1.0);
        } else if self.is_playing {
            self.rested += seconds;
            if self.rested >= REST_SECONDS {
                self.rewind();
            }
        }
    }

    pub fn rewind(&mut self) {
        (self.share, self.rested) = (0.0, 0.0);
    }

    /// Goes to a share of the way, and pauses there.
    pub fn scrub(&mut self, share: f64) {
        (self.share, self.rested, self.is_playing) = (share.clamp(0.0, 1.0), 0.0, false);
    }

    pub fn hasten(&mut self, factor: f64) {
        self.speed = (self.speed * factor).clamp(1.0 / FASTEST, FASTEST);
    }
}
