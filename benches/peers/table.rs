//! Markdown tables, printed a row at a time, and the figures in them.

use std::fmt::{self, Display};

/// The first column holds names, and the others figures.
pub fn header(titles: &[&str]) {
    println!("| {} |\n| --- |{}", titles.join(" | "), " ---: |".repeat(titles.len() - 1));
}

pub fn row(cells: &[&dyn Display]) {
    println!("| {} |", Vec::from_iter(cells.iter().map(ToString::to_string)).join(" | "));
}

/// A figure, or a dash where there is none.
pub fn or_dash(figure: Option<impl Display>) -> String {
    figure.map_or("-".into(), |figure| figure.to_string())
}

/// With at least two significant digits.
pub fn rounded(value: f64) -> String {
    format!("{value:.*}", (1.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

#[derive(Clone, Copy)]
pub struct Time {
    pub seconds: f64,
    /// If not, a limit stopped the run, and `seconds` is a lower bound.
    pub is_finished: bool,
}

impl Time {
    pub fn over(self, other: Self) -> Ratio {
        Ratio {
            value: self.seconds / other.seconds,
            may_be_more: !self.is_finished,
            may_be_less: !other.is_finished,
        }
    }
}

impl Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (value, unit) =
            if self.seconds < 1.0 { (1000.0 * self.seconds, "ms") } else { (self.seconds, "s") };
        write!(f, "{}{} {unit}", if self.is_finished { "" } else { "> " }, rounded(value))
    }
}

/// A quotient of times, either of which may be only a lower bound.
#[derive(Clone, Copy)]
pub struct Ratio {
    value: f64,
    may_be_more: bool,
    may_be_less: bool,
}

impl Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bound = match (self.may_be_more, self.may_be_less) {
            (true, true) => return f.write_str("unknown"),
            (true, false) => "> ",
            (false, true) => "< ",
            (false, false) => "",
        };
        write!(f, "{bound}{}", rounded(self.value))
    }
}
