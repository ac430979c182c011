use fastrand::Rng;

use super::script::SmtScript;
use crate::budget::Budget;
use crate::number::Rational;

const CONSTANTS: &str = "(declare-const x Real) (declare-fun y () Real) (declare-const p Bool)\n";

fn responses(commands: &str) -> String {
    let script: SmtScript = format!("{CONSTANTS}{commands}").parse().unwrap();
    script.responses(&Budget::default()).map(|response| response.to_string()).collect::<Vec<_>>().join(" ")
}

/// A random term of sort `Real`, and its value where `x` and `y` have these. No divisor is zero.
fn real(rng: &mut Rng, at: &[Rational; 2], depth: u32) -> (String, Rational) {
    if depth == 0 {
        let whole = rng.i32(0..4);
        return match rng.usize(..3) {
            2 => (format!("{whole}.5"), Rational::new(2 * whole + 1, 2)),
            variable => (["x", "|y|"][variable].into(), at[variable].clone()),
        };
    }
    let [(a, u), (b, v), (c, w)] = [depth - 1, depth - 1, 0].map(|depth| real(rng, at, depth));
    match rng.u8(..8) {
        0 => (format!("(- {a} {b} {c})"), u - v - w),
        1 => (format!("(* {a} (- {b}))"), -u * v),
        2 if !v.is_zero() => (format!("(/ {a} {b})"), u / v),
        3 => (format!("(abs {a})"), u.abs()),
        4 => {
            let (condition, holds) = boolean(rng, at, depth - 1);
            (format!("(ite {condition} {a} {b})"), if holds { u } else { v })
        }
        5 => (format!("(let ((x {a}) (y x)) (- x y))"), u - &at[0]),
        6 => (format!("(let ((x {c})) (shifted x))"), w + &at[0]),
        _ => (format!("(+ {a} (^ {c} 2))"), u + &w * &w),
    }
}

fn boolean(rng: &mut Rng, at: &[Rational; 2], depth: u32) -> (String, bool) {
    if depth == 0 || rng.bool() {
        let [(a, u), (b, v), (c, w)] = [depth, 0, 0].map(|depth| real(rng, at, depth));
        return match rng.u8(..4) {
            0 => (format!("(< {a} {b} {c})"), u < v && v < w),
            1 => (format!("(distinct {a} {b} {c})"), u != v && v != w && u != w),
            2 => (format!("(>= {a} {b})"), u >= v),
            _ => (format!("(= {b} {a})"), u == v),
        };
    }
    let [(a, p), (b, q), (c, r)] = [depth - 1, 0, 0].map(|depth| boolean(rng, at, depth));
    match rng.u8(..5) {
        0 => (format!("(=> {a} {b} {c})"), !p || !q || r),
        1 => (format!("(xor {a} {b} {c})"), p ^ q ^ r),
        2 => (format!("(= {a} {b})"), p == q),
        3 => (format!("(ite {a} {b} {c})"), if p { q } else { r }),
        _ => (format!("(or (and {a} (not {b})) (distinct {b} {c}))"), (p && !q) || q != r),
    }
}

#[test]
fn random_terms_have_their_values() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..300 {
        let halves = [rng.i32(-4..=4), rng.i32(-4..=4)];
        let (term, holds) = boolean(rng, &halves.map(|n| Rational::new(n, 2)), 2);
        let commands = format!(
            "(define-fun shifted ((a Real)) Real (+ a x)) (assert (= (* 2 x) {})) (assert (= y (/ {} 2)))
             (check-sat-assuming ({term})) (assert (not {term})) (check-sat)",
            halves[0], halves[1]
        );
        assert_eq!(responses(&commands), if holds { "sat unsat" } else { "unsat sat" }, "{commands}");
    }
}

#[test]
fn division_by_zero_is_some_function_of_the_dividend() {
    for (assertion, expected) in [
        ("(and (= y 0) (= (/ x y) 7))", "sat"),
        ("(and (= y 0) (= x 1) (distinct (/ x y) (/ 1 0)))", "unsat"),
        ("(and (= y 0) (distinct (/ x y) (/ 1 0)))", "sat"),
        ("(and (distinct y 0) (distinct (* y (/ x y)) x))", "unsat"),
        ("(forall ((a Real) (b Real)) (=> (< 0 a b) (< (/ a b) 1)))", "sat"),
        ("(forall ((a Real)) (> (/ 1 a) 0))", "unsat"),
        ("(forall ((a Real)) (= (/ a a) 1))", "unknown"),
    ] {
        assert_eq!(responses(&format!("(assert {assertion}) (check-sat)")), expected, "{assertion}");
    }
}

#[test]
fn names_keep_their_scopes() {
    for (commands, expected) in [
        (
            "(assert (let ((q (exists ((a Real)) (> a x)))) (forall ((b Real)) (and q (= b b))))) (check-sat)",
            "sat",
        ),
        (
            "(assert (let ((q (exists ((a Real)) (< a x)))) (forall ((b Real)) (and q (< b x))))) (check-sat)",
            "unsat",
        ),
        (
            "(define-fun q () Bool (forall ((a Real)) (>= (* a a) x))) (declare-const z Real) (assert (and q (> z 0) (= x z))) (check-sat)",
            "unsat",
        ),
        (
            "(define-fun above ((a Real)) Bool (exists ((b Real)) (< a b x))) (assert (forall ((b Real)) (above b))) (check-sat)",
            "unsat",
        ),
        ("(assert (forall ((q Bool)) (or q p))) (check-sat) (get-value (p))", "sat ((p true))"),
        (
            "(push 1) (declare-const z Real) (assert (< z z)) (check-sat) (pop 1) (declare-const z Bool) (check-sat)",
            "unsat sat",
        ),
        (
            "(assert (! (< x y) :named less)) (assert (not less)) (check-sat) (reset) (check-sat) (exit) (",
            "unsat sat",
        ),
    ] {
        assert_eq!(responses(commands), expected, "{commands}");
    }
}

#[test]
fn models_are_exact() {
    let found = responses(
        "(assert (and (= (* x x) 2) (< x 0) (= (* 3 y) (- (* x x))) (not p))) (check-sat) (get-model)",
    );
    let expected = "sat (
  (define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 1))
  (define-fun y () Real (- (/ 2.0 3.0)))
  (define-fun p () Bool false)
)";
    assert_eq!(found, expected);
    assert!(responses("(assert false) (check-sat) (get-model)").starts_with("unsat (error"));
    assert_eq!(
        responses("(declare-const |a b| Real) (assert (= |a b| 4)) (check-sat) (get-value (|a b|))"),
        "sat ((|a b| 4.0))"
    );
}

#[test]
fn what_is_wrong_or_not_supported_is_named_at_its_line() {
    let doubling: String =
        (0..40).map(|n| format!("(define-fun q{} () Bool (xor q{n} q{n} p))", n + 1)).collect();
    let calls: String =
        (0..40).map(|n| format!("(define-fun f{} ((a Real)) Real (f{n} (f{n} a)))", n + 1)).collect();
    for (commands, words) in [
        ("(declare-const n Int)".into(), "the sort `Int` is not supported"),
        ("(declare-fun f (Real) Real)".into(), "uninterpreted function"),
        ("(assert (> (sin x) 0))".into(), "`sin` is not supported"),
        ("(get-unsat-core)".into(), "`get-unsat-core` is not supported"),
        ("(assert (> z 0))".into(), "unknown name `z`"),
        ("(assert (+ x 1))".into(), "sort `Bool`"),
        ("(assert (< p 1))".into(), "sort `Real`"),
        ("(assert (not p p))".into(), "takes 1 operand"),
        ("(assert (> x 0)".into(), "never closed"),
        ("(declare-const x Real)".into(), "has a meaning already"),
        ("(get-model)".into(), "no model"),
        ("(pop)".into(), "no `push`"),
        ("(assert p)".into(), "asks nothing"),
        ("(assert (> (^ x 1001) 0))".into(), "limit of 1000"),
        ("(define-fun f ((a Real)) Real (f a)) (assert (> (f x) 0))".into(), "not defined before"),
        (
            "(define-fun f ((a Real)) Real z) (declare-const z Real) (assert (> (f x) 0))".into(),
            "unknown name `z`",
        ),
        ("(define-fun f ((a Real)) Bool (! (> a 0) :named n)) (assert (f x))".into(), "in a function"),
        ("(declare-const |a\nb| Real)".into(), "could not print"),
        (format!("(assert {}p{})", "(not ".repeat(200), ")".repeat(200)), "limit of 200"),
        ((0..62).map(|n| format!("(declare-const c{n} Real)")).collect(), "limit of 64"),
        (format!("(define-fun q0 () Bool (> x 0)) {doubling}"), "too large"),
        (format!("(define-fun f0 ((a Real)) Real a) {calls} (assert (> (f40 x) 0))"), "too large"),
    ] {
        let error = format!("{CONSTANTS}{commands}").parse::<SmtScript>().unwrap_err();
        assert!(
            error.message().contains(words) && error.position().unwrap().0 == 2,
            "{error} for {commands}"
        );
    }
}

#[test]
fn a_later_definition_does_not_change_a_function() {
    let functions = "(define-fun f ((a Real)) Real (abs a)) (define-fun abs ((a Real)) Real (- 1))";
    assert_eq!(responses(&format!("{functions} (assert (< (f x) 0)) (check-sat)")), "unsat");
}
