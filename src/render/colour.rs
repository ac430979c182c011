//! What each colour means.

use std::fmt;

use super::palette::OKABE_ITO;

/// An sRGB colour, and how much it covers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Colour {
    pub rgb: [u8; 3],
    pub alpha: f64,
}

impl Colour {
    pub const NONE: Self = Self::PAPER.faded(0.0);
    pub const PAPER: Self = Self::hex("#ffffff");
    pub const FLOOR: Self = Self::hex("#f6f5f1");
    pub const INK: Self = Self::hex("#1f2630");
    pub const OBSTACLE: Self = Self::hex("#566070");
    pub const FAINT: Self = Self::hex("#aab1bb");
    pub const START: Self = Self::hex(OKABE_ITO[0]);
    pub const GOAL: Self = Self::hex(OKABE_ITO[1]);
    pub const CONTACT: Self = Self::hex(OKABE_ITO[5]);

    /// How much a face covers of an obstacle that is seen through.
    pub const GLASS: f64 = 0.1;

    const fn hex(text: &str) -> Self {
        let Ok(value) = u32::from_str_radix(text.split_at(1).1, 16) else { panic!("not a colour") };
        let [_, red, green, blue] = value.to_be_bytes();
        Self { rgb: [red, green, blue], alpha: 1.0 }
    }

    /// The colours with no fixed meaning, in turn: for a team's members, and for other components.
    pub fn series(number: usize) -> Self {
        Self::hex(OKABE_ITO[[2, 3, 6, 4][number % 4]])
    }

    pub const fn faded(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// This much of the colour, and the rest of another.
    pub fn over(self, other: Self, share: f64) -> Self {
        let mixed = |k: usize| share * f64::from(self.rgb[k]) + (1.0 - share) * f64::from(other.rgb[k]);
        Self { rgb: [0, 1, 2].map(|k| mixed(k).round() as u8), ..self }
    }

    pub fn tint(self, strength: f64) -> Self {
        self.over(Self::PAPER, strength)
    }

    pub fn darker(self) -> Self {
        self.over(Self::INK, 0.6)
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.rgb[0], self.rgb[1], self.rgb[2])
    }
}
