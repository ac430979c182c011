//! The name of a column: its words, its unit, and what it may stand for.

use crate::input::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    Radians,
    Degrees,
    /// So many to the metre.
    Length(u32),
    /// A unit that is not converted, or anything else in brackets.
    Other,
}

impl Unit {
    pub fn of(word: &str) -> Option<Self> {
        match &*word.trim_matches(|c: char| c.is_whitespace() || "[]()".contains(c)).to_lowercase() {
            "rad" | "rads" | "radian" | "radians" => Some(Self::Radians),
            "deg" | "degs" | "degree" | "degrees" | "°" => Some(Self::Degrees),
            "m" | "metre" | "metres" | "meter" | "meters" => Some(Self::Length(1)),
            "cm" => Some(Self::Length(100)),
            "mm" => Some(Self::Length(1000)),
            "mrad" | "gon" | "rev" | "ft" | "km" => Some(Self::Other),
            _ => None,
        }
    }
}

/// Words that do not change what a name stands for, as in `field.pose.position.x`.
const FILLERS: [&str; 8] = ["field", "pose", "pos", "position", "positions", "coord", "coordinate", "in"];
const HEADINGS: [&str; 15] = [
    "direction",
    "rz",
    "angle",
    "theta",
    "θ",
    "th",
    "yaw",
    "heading",
    "psi",
    "ψ",
    "phi",
    "φ",
    "orientation",
    "rotation",
    "rot",
];
const QUATERNIONS: [&str; 6] = ["q", "quat", "quaternion", "orientation", "rotation", "rot"];
/// The whole names of columns that count time or rows.
const COUNTERS: [&str; 18] = [
    "frame", "sample", "t", "sec", "secs", "seconds", "i", "k", "n", "no", "idx", "index", "id", "seq",
    "step", "row", "point", "waypoint",
];
/// Words that mark such a column anywhere in its name.
const CLOCKS: [&str; 4] = ["time", "timestamp", "stamp", "unnamed"];
const CLOCK_FRACTIONS: [&str; 3] = ["nanosec", "nsec", "nsecs"];
const RATES: [&str; 22] = [
    "v",
    "vx",
    "vy",
    "vz",
    "omega",
    "vel",
    "velocity",
    "velocities",
    "speed",
    "rate",
    "dot",
    "qd",
    "dq",
    "qdd",
    "ddq",
    "acc",
    "accel",
    "acceleration",
    "accelerations",
    "jerk",
    "effort",
    "torque",
];

pub(super) struct Label<'a> {
    /// Without quotes.
    pub written: &'a str,
    pub span: Span,
    /// In lower case, without the unit and the fillers.
    words: Vec<String>,
    pub unit: Option<Unit>,
}

impl<'a> Label<'a> {
    /// Finds the unit of `theta [rad]`, `yaw (deg)`, `yaw_rad`, `theta/rad` and `yawRad`.
    pub fn new(written: &'a str, span: Span) -> Self {
        let bracket = written.rfind(['[', '(']).filter(|&start| {
            written.ends_with([']', ')'])
                && written[start..].contains(|c: char| c.is_alphabetic() || c == '°')
        });
        let mut words = words(&written[..bracket.unwrap_or(written.len())]);
        let suffix = words.last().and_then(|last| Unit::of(last));
        if suffix.is_some() {
            words.pop();
        }
        let unit = bracket.map(|start| Unit::of(&written[start..]).unwrap_or(Unit::Other)).or(suffix);
        if bracket.is_some_and(|start| written[start..].contains("/s")) {
            words.push("rate".into());
        }
        Self { written, span, words: plain(words), unit }
    }

    /// Whether it is exactly this name, and then a known unit in brackets.
    pub fn is_with_unit(&self, our: &str) -> bool {
        self.written
            .strip_prefix(our)
            .is_some_and(|rest| rest.ends_with([']', ')']) && Unit::of(rest).is_some())
    }

    /// Whether it is another spelling of one of our names.
    pub fn means(&self, our: &str) -> bool {
        let ours = plain(words(our));
        match (self.words.split_first(), ours.split_first()) {
            (Some((first, rest)), Some((our, our_rest))) if our == "angle" && rest == our_rest => {
                HEADINGS.contains(&&**first)
            }
            _ => !ours.is_empty() && self.words == ours,
        }
    }

    /// Whether it names nothing but a unit.
    pub fn is_bare_unit(&self) -> bool {
        self.words.is_empty()
    }

    pub fn is_length(&self) -> bool {
        self.stem().is_some_and(|stem| ["x", "y", "z"].contains(&stem))
    }

    pub fn is_angle(&self) -> bool {
        self.stem().is_some_and(|stem| HEADINGS.contains(&stem) || ["roll", "pitch"].contains(&stem))
    }

    /// Whether it holds a time or a row's number, which only grow along a path.
    pub fn is_counter(&self) -> bool {
        let is_named = self.has_any(&CLOCKS)
            || matches!(&self.words[..], [only] if COUNTERS.contains(&&**only))
            || matches!(&self.words[..], [t, unit] if t == "t" && ["s", "sec", "ms", "us", "ns"].contains(&&**unit));
        (is_named && !self.has_any(&CLOCK_FRACTIONS)) || self.written.is_empty()
    }

    pub fn is_rate(&self) -> bool {
        self.has_any(&RATES)
    }

    /// Whether it is known to be no coordinate.
    pub fn is_auxiliary(&self) -> bool {
        self.is_counter() || self.is_rate() || self.has_any(&CLOCK_FRACTIONS)
    }

    /// The only word but for numbers.
    fn stem(&self) -> Option<&str> {
        let (first, rest) = self.words.split_first()?;
        rest.iter().all(|word| word.starts_with(char::is_numeric)).then_some(first)
    }

    fn has_any(&self, known: &[&str]) -> bool {
        self.words.iter().any(|word| known.contains(&&**word))
    }
}

/// The words and numbers of a text, in lower case. A capital after a small letter starts a word.
pub(super) fn words(text: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for c in text.chars() {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == c.is_numeric()
            && !(previous.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            Some(word) if continues && c.is_alphanumeric() => word.extend(c.to_lowercase()),
            _ if c.is_alphanumeric() || c == '°' => words.push(c.to_lowercase().collect()),
            _ => {}
        }
        previous = c;
    }
    words
}

/// Drops the fillers, and spells `px` as `x` and `orientation.w` as `qw`.
fn plain(mut words: Vec<String>) -> Vec<String> {
    words.retain(|word| !FILLERS.contains(&&**word));
    match &words[..] {
        [first, ..] if ["px", "py", "pz"].contains(&&**first) => drop(words[0].remove(0)),
        [first, axis, ..] if QUATERNIONS.contains(&&**first) && ["x", "y", "z", "w"].contains(&&**axis) => {
            words[0] = format!("q{}", words.remove(1));
        }
        _ => {}
    }
    words
}
