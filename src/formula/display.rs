//! Formulas as text that the parser reads back.

use super::tree::{Formula, Quantifier};

impl Formula {
    /// The formula as text, given the names of its free variables.
    pub fn to_text(&self, names: &[impl AsRef<str>]) -> String {
        self.write(&names.iter().map(|name| name.as_ref().to_owned()).collect::<Vec<_>>())
    }

    fn write(&self, names: &[String]) -> String {
        let join = |parts: &[Self], word: &str| {
            let bracketed = |part: &Self| match part {
                Self::Atom(..) => part.write(names),
                _ => format!("({})", part.write(names)),
            };
            parts.iter().map(bracketed).collect::<Vec<_>>().join(word)
        };
        match self {
            Self::Atom(poly, relation) => format!("{} {relation} 0", poly.to_text(names)),
            Self::And(parts) if parts.is_empty() => "0 = 0".into(),
            Self::Or(parts) if parts.is_empty() => "0 != 0".into(),
            Self::And(parts) => join(parts, " and "),
            Self::Or(parts) => join(parts, " or "),
            Self::Quantified(quantifier, variable, scope) => {
                let mut fresh = format!("q{variable}");
                while names.contains(&fresh) {
                    fresh.push('_');
                }
                let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                format!("{word} {fresh}: {}", scope.write(&[names, std::slice::from_ref(&fresh)].concat()))
            }
        }
    }
}
