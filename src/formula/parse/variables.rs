//! Which names can be variables, and what to say about one that is not.

use super::token::{Token, keyword, name_length};
use crate::input::limits::VARIABLES;
use crate::input::{Fault, Parsed, Span, closest, listed, quoted, suggestion};

/// Checks that `name`, written at `span`, can be declared after `earlier`.
pub(crate) fn check_variable(name: &str, earlier: &[&str], span: Span) -> Parsed<()> {
    if name.is_empty() || name_length(name) < name.len() {
        return Err(Fault::new(format!("{} cannot name a variable", quoted(name)), span)
            .help("a name is a letter or `_`, followed by letters, digits and `_`"));
    }
    if keyword(name) != Token::Name {
        return Err(Fault::new(format!("`{name}` is a keyword, so it cannot name a variable"), span)
            .help("choose another name"));
    }
    if earlier.contains(&name) {
        return Err(Fault::new(format!("the variable {} is listed twice", quoted(name)), span)
            .help("give each variable its own name"));
    }
    check_room(earlier, span)
}

/// Checks that there is room for one more variable.
pub(super) fn check_room(scope: &[&str], span: Span) -> Parsed<()> {
    if scope.len() >= VARIABLES {
        return Err(Fault::new(format!("there are more than the limit of {VARIABLES} variables"), span));
    }
    Ok(())
}

/// The fault for a name that is not in scope. `called` tells whether a bracket follows it.
pub(super) fn unknown_name(name: &str, called: bool, scope: &[&str], span: Span) -> Fault {
    let lower = name.to_lowercase();
    if keyword(&lower) != Token::Name {
        return Fault::new(format!("unknown word `{name}`"), span).help(format!("did you mean `{lower}`?"));
    }
    let factors = factors(name, scope);
    if called && factors.is_none() {
        let help = match lower.as_str() {
            "sin" | "cos" | "tan" => "give the cosine and the sine a variable each, with `c^2 + s^2 = 1`",
            "sqrt" => "square both sides, or name the root: `exists r: r >= 0 and r^2 = x and ...`",
            "abs" => "compare squares, or use a chain: `-1 < x < 1`",
            _ => "use only `+ - * ^`, and `/` by a constant",
        };
        return Fault::new(format!("{} is a function, but only polynomials are allowed", quoted(name)), span)
            .help(help);
    }
    let help = match factors {
        Some(factors) => format!("for a product, write `{}`", factors.join("*")),
        None if matches!(lower.as_str(), "pi" | "π") => {
            "numbers are rational: write a decimal for it".into()
        }
        None if scope.is_empty() => "no variable is declared".into(),
        None => match closest(name, &["exists", "forall"]) {
            Some(word) => format!("did you mean `{word}`? The variables are {}", listed(scope)),
            None => suggestion(name, "variables", scope),
        },
    };
    Fault::new(format!("unknown variable {}", quoted(name)), span).help(help)
}

/// The few variables whose names, run together, make this one.
fn factors<'a>(mut name: &str, scope: &[&'a str]) -> Option<Vec<&'a str>> {
    let mut factors = Vec::new();
    while !name.is_empty() && factors.len() < 8 {
        let first = scope.iter().filter(|variable| name.starts_with(**variable)).max_by_key(|v| v.len())?;
        factors.push(*first);
        name = &name[first.len()..];
    }
    name.is_empty().then_some(factors)
}
