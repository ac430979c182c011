//! Formulas as text that the parser reads back.

use num_traits::One;

use super::roots::IndexedRoot;
use super::tree::{Formula, Quantifier};
use crate::number::Relation;
use crate::poly::Poly;

impl Formula {
    /// The formula as text, given the names of its free variables.
    pub fn to_text(&self, names: &[impl AsRef<str>]) -> String {
        Writer::new(names, false).formula(self)
    }

    /// As [`Formula::to_text`], but quantifiers that only pick out a root of a polynomial are written
    /// as the indexed root that they stand for.
    ///
    /// ```
    /// let formula = pianomover::Formula::parse("y < root(2, t: t^3 - x*t + 1)", &["x", "y"])?;
    /// assert_eq!(formula.to_text_with_roots(&["x", "y"]), "y < root(2, t: t^3 - x*t + 1)");
    /// # Ok::<(), pianomover::InputError>(())
    /// ```
    pub fn to_text_with_roots(&self, names: &[impl AsRef<str>]) -> String {
        // A variable named `root` takes that word away.
        Writer::new(names, names.iter().all(|name| name.as_ref() != "root")).formula(self)
    }
}

struct Writer {
    /// The variables in scope.
    names: Vec<String>,
    shows_roots: bool,
}

impl Writer {
    fn new(names: &[impl AsRef<str>], shows_roots: bool) -> Self {
        Self { names: names.iter().map(|name| name.as_ref().to_owned()).collect(), shows_roots }
    }

    /// The writer for a scope with one more variable, and that one's name.
    fn inner(&self, mut name: String) -> (Self, String) {
        while self.names.contains(&name) {
            name.push('_');
        }
        (Self { names: [&self.names[..], std::slice::from_ref(&name)].concat(), ..*self }, name)
    }

    fn formula(&self, formula: &Formula) -> String {
        if let Some((text, _)) = self.root_comparison(std::slice::from_ref(formula), Relation::Equal) {
            return text;
        }
        match formula {
            Formula::Atom(poly, relation) => format!("{} {relation} 0", poly.to_text(&self.names)),
            Formula::And(parts) if parts.is_empty() => "0 = 0".into(),
            Formula::Or(parts) if parts.is_empty() => "0 != 0".into(),
            Formula::And(parts) => self.parts(parts, Relation::Equal).join(" and "),
            Formula::Or(parts) => self.parts(parts, Relation::NotEqual).join(" or "),
            Formula::Quantified(quantifier, variable, scope) => {
                let (inner, name) = self.inner(format!("q{variable}"));
                let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                format!("{word} {name}: {}", inner.formula(scope))
            }
        }
    }

    /// The parts of a connective, in which two inequalities with one root make the relation `of_pair`.
    fn parts(&self, mut parts: &[Formula], of_pair: Relation) -> Vec<String> {
        let mut texts = Vec::new();
        while let Some(part) = parts.first() {
            let (text, count) = self.root_comparison(parts, of_pair).unwrap_or_else(|| match part {
                Formula::Atom(..) => (self.formula(part), 1),
                _ => (format!("({})", self.formula(part)), 1),
            });
            texts.push(text);
            parts = &parts[count..];
        }
        texts
    }

    /// The comparison with a root with which some parts begin, and how many of them it stands for.
    fn root_comparison(&self, parts: &[Formula], of_pair: Relation) -> Option<(String, usize)> {
        let (root, gap, relation) = self.shows_roots.then(|| IndexedRoot::recognized(&parts[0]))??;
        let (relation, count) = match root.compared(&gap, of_pair) {
            Formula::And(pair) | Formula::Or(pair) if parts.starts_with(&pair) => (of_pair, 2),
            _ => (relation, 1),
        };
        let (inner, name) = self.inner("t".into());
        let (value, poly) = (self.zero_of(&gap, root.variable), root.poly.to_text(&inner.names));
        Some((format!("{value} {} root({}, {name}: {poly})", relation.mirrored(), root.number), count))
    }

    fn zero_of(&self, gap: &Poly, variable: usize) -> String {
        let value = (-gap.coefficients(variable)[0].clone()).to_text(&self.names);
        if gap.leading_integer().is_one() { value } else { format!("({value})/{}", gap.leading_integer()) }
    }
}
