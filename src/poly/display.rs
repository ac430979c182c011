//! Polynomials as text that the formula parser reads back.

use std::fmt;

use num_traits::{One, Signed};

use super::polynomial::Poly;

impl Poly {
    /// The polynomial as text. A variable beyond `names` is written `x0`, `x1`, ... by its number.
    pub fn to_text(&self, names: &[impl AsRef<str>]) -> String {
        let mut text = String::new();
        self.for_each_term(|exponents, coefficient| {
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let mut factors = Vec::new();
            if !coefficient.magnitude().is_one() || exponents.iter().all(|&power| power == 0) {
                factors.push(coefficient.magnitude().to_string());
            }
            for (variable, &power) in exponents.iter().enumerate().filter(|(_, power)| **power > 0) {
                let name = names.get(variable).map_or(format!("x{variable}"), |name| name.as_ref().into());
                factors.push(if power == 1 { name } else { format!("{name}^{power}") });
            }
            text += &factors.join("*");
        });
        if text.is_empty() { "0".into() } else { text }
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(&[""; 0]))
    }
}
