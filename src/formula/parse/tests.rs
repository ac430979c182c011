use fastrand::Rng;

use crate::formula::{Formula, Quantifier};
use crate::input::InputError;
use crate::input::tests::{assert_says, fuzz};
use crate::number::{Rational, Relation};
use crate::poly::Poly;

const NAMES: [&str; 3] = ["x", "y", "z"];

fn parse(text: &str) -> Result<Formula, InputError> {
    Formula::parse(text, &NAMES)
}

/// A random expression, fully bracketed, and its value at a point.
fn expression(rng: &mut Rng, point: &[Rational], depth: u32) -> (String, Rational) {
    if depth == 0 {
        let (variable, tenths) = (rng.usize(..3), rng.i32(0..30));
        let constant = Rational::new(tenths, 10);
        return if rng.bool() {
            (NAMES[variable].into(), point[variable].clone())
        } else {
            (constant.to_string(), constant)
        };
    }
    let ((a, u), (b, v)) = (expression(rng, point, depth - 1), expression(rng, point, depth - 1));
    match rng.u8(..6) {
        0 => (format!("({a} + {b})"), u + v),
        1 => (format!("({a} - {b})"), u - v),
        2 => (format!("({a} * {b})"), u * v),
        3 => (format!("(-{a}^2)"), -(&u * &u)),
        4 => (format!("({a} / -7)"), u / Rational::from(-7)),
        _ => (format!("(({a})({b}))"), u * v),
    }
}

/// A random statement, and whether it holds at a point.
fn statement(rng: &mut Rng, point: &[Rational], depth: u32) -> (String, bool) {
    if depth == 0 {
        let [(a, u), (b, v), (c, w)] = [2, 1, 0].map(|depth| expression(rng, point, depth));
        return match rng.u8(..5) {
            0 => (format!("{a} < {b} <= {c}"), u < v && v <= w),
            1 => (format!("{b} = {c}"), v == w),
            2 => (format!("{b} != {c}"), v != w),
            3 => (format!("{a} >= {b}"), u >= v),
            _ => (format!("{a} > {c}"), u > w),
        };
    }
    let [(a, p), (b, q), (c, r)] = [(); 3].map(|()| statement(rng, point, depth - 1));
    match rng.u8(..5) {
        3 => (format!("({a} ==> {b} ==> {c})"), !p || !q || r),
        4 => (format!("not ({a} <==> {b} implies {c})"), p != (!q || r)),
        0 => (format!("({a} or {b} and {c})"), p || (q && r)),
        1 => (format!("(not {a} and {b})"), !p && q),
        _ => (format!("not ({a} or not {b})"), !p && q),
    }
}

#[test]
fn random_formulas_mean_what_they_say_and_print_back() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let point = [(); 3].map(|()| Rational::new(rng.i32(-4..5), 2));
        let (text, truth) = statement(&mut rng, &point, 2);
        let formula = parse(&text).unwrap();
        assert_eq!(formula.holds_at(&point), Some(truth), "{text} at {point:?}");
        assert_eq!(parse(&formula.to_text(&NAMES)).unwrap(), formula);
    }
}

#[test]
fn other_spellings_mean_the_same() {
    let pairs = [
        ("x**2 == y && y ≤ 1 || !(z ≥ −1)", "(x^2 = y and y <= 1) or z < -1"),
        ("2x + 3(y - 1)(y + 1) + x y ≠ 2x^2z", "2*x + 3*y*y - 3 + x*y != 2*x*x*z"),
        ("x^2^3 - -y > 10^-2 + .5 + 5. + 1E1 + 1_0", "x^8 + y > 25.51"),
        ("x - y - z < x/2/3*y", "6*x - 6*y - 6*z < x*y"),
        ("x > 0 ==> y > 0 implies z > 0 or x = 1", "x <= 0 or y <= 0 or z > 0 or x = 1"),
        ("not (x > 0 and y > 0 ⇒ z > 0)", "x > 0 and y > 0 and z <= 0"),
        ("x > 0 <==> y > 0", "x > 0 and y > 0 or x <= 0 and y <= 0"),
        ("forall a: a > x ==> a > y", "forall a: a <= x or a > y"),
        ("exists implies, root: x implies > root(x + 1)", "exists a, b: x*a > b*x + b"),
        ("1 < 2 and x > 0 or false", "x > 0"),
        ("not true or (x + 1)^0 = x - x + 1", "true"),
        ("∀ a, b: a*b > x ∨ y > 0", "forall c: (forall d: (c*d > x or y > 0))"),
        ("not exists a: a > x and not forall b: b > a", "forall a: a <= x or forall b: b > a"),
    ];
    for (loose, plain) in pairs {
        assert_eq!(parse(loose).unwrap(), parse(plain).unwrap(), "{loose}");
    }
}

#[test]
fn a_quantifier_binds_the_next_number_and_may_shadow() {
    let positive = |variable| Formula::Atom(Poly::variable(variable), Relation::Greater);
    let exists = |variable, scope| Formula::Quantified(Quantifier::Exists, variable, Box::new(scope));
    let expected =
        [exists(3, Formula::all([positive(3), exists(4, positive(4))])), positive(0), exists(3, positive(3))];
    let formula = parse("(exists x: x > 0 and exists x: x > 0) or x > 0 or exists w: w > 0").unwrap();
    assert_eq!(formula, Formula::any(expected));
}

#[test]
fn polynomials_keep_their_sign() {
    assert_eq!(Poly::parse("-x*y/6 + 0.25", &NAMES).unwrap().to_text(&NAMES), "-2*x*y + 3");
    assert_eq!(Poly::parse("(x - y)(x + y) + y^2 - x^2", &NAMES).unwrap(), Poly::ZERO);
    assert_says(Poly::parse("x = 0", &NAMES), "expected a polynomial");
}

#[test]
fn mistakes_are_named_at_their_column() {
    let cases = [
        ("sin(x) > 0", 1, "only polynomials"),
        ("1 < xy", 5, "`x*y`"),
        ("X > 0", 1, "did you mean `x`"),
        ("x > 0 AND y > 0", 7, "did you mean `and`"),
        ("(x > 0) AND y > 0", 9, "`and` or `or`"),
        ("x < 1,5", 5, "decimal comma"),
        ("1/x > 0", 3, "division by a constant"),
        ("x/(y - y) > 0", 3, "division by zero"),
        ("1/2x > 0", 3, "unclear"),
        ("x^0.5 > 0", 1, "whole number"),
        ("x^-1 > 0", 1, "division by a constant"),
        ("x² > 0", 2, "`x^2`"),
        ("x => 0", 3, "not an operator"),
        ("x + 1", 1, "expected a comparison"),
        ("x and y > 0", 1, "expected a comparison"),
        ("(x > 0) + 1 > 0", 1, "expected a polynomial"),
        ("(x > 0", 7, "still open"),
        ("x > 0)", 6, "closes nothing"),
        ("x > 1 2", 7, "expected an operator"),
        ("exists w w > 0", 10, "expected `:`"),
        ("(exists w: w > 0) and w > 0", 23, "unknown variable `w`"),
        ("exists e: 2e-1 > 0", 11, "exponent, or a product"),
        ("", 1, "found the end"),
    ];
    for (text, column, expected) in cases {
        assert_says(parse(text), expected);
        assert_eq!(parse(text).unwrap_err().position(), Some((1, column)), "{text}");
    }
    assert_says(Formula::parse("true", &["x", "x"]), "listed twice");
    assert_says(Formula::parse("true", &["or"]), "keyword");
    assert_says(Formula::parse("true", &["2a"]), "cannot name");
    assert_says(Formula::parse("true", &[""]), "cannot name");
}

#[test]
fn each_limit_refuses() {
    for opening in ["(", "-", "not ", "2^"] {
        assert_says(parse(&opening.repeat(100_000)), "nesting");
    }
    assert_says(parse(&"exists a: ".repeat(62)), "limit of 64 variables");
    assert_says(parse("(x + y + 1)^100000 > 0"), "degree");
    assert_says(parse("x^600 * y^600 > 0"), "degree");
    assert_says(parse("x > 9^9^9"), "digits");
    assert_says(parse("x > 1e9000 * 1e9000"), "digits");
    assert_says(parse("(x + 1)^50 * (y + 1)^50 * (z + 1)^50 > 0"), "terms");
    assert_says(parse("(x + y + z + 1)^1000 > 0"), "too large");
    assert_says(parse(&"x^1000 > 0 or ".repeat(100_000)), "too large");
}

#[test]
fn long_and_deep_formulas_within_the_limits_are_read() {
    let atom = |n: usize| format!("{n}*x^300*y^2 - 123456789012345678901234567890*x^150*z + {n} > 0");
    let formula = parse(&(1..=5000).map(atom).collect::<Vec<_>>().join(" or ")).unwrap();
    assert!(matches!(formula, Formula::Or(parts) if parts.len() == 5000));
    assert_eq!(Poly::parse("(x + y + 1)^100", &NAMES).unwrap().term_count(), 101 * 102 / 2);
    assert_eq!(
        parse(&format!("{}x{} > 0", "(".repeat(200), ")".repeat(200))).unwrap(),
        parse("x > 0").unwrap()
    );
}

#[test]
fn corrupted_formulas_are_refused_or_print_back() {
    let samples =
        ["not (0 < x^2 + 2y <= 1.5e1) or z/3 != -1", "forall a, b: exists c: (a - x)**2 ≥ b*c && true"];
    fuzz(&samples, 4000, |text| {
        let formula = parse(text)?;
        assert_eq!(parse(&formula.to_text(&NAMES)).unwrap(), formula, "{text}");
        Ok(())
    });
}
