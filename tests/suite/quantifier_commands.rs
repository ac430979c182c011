//! Sentences, elimination and SMT-LIB scripts, from the command line.

use serde_json::json;

use crate::program::Folder;

fn with_file(text: &str) -> Folder {
    let folder = Folder::with("");
    folder.write("input", text);
    folder
}

#[test]
fn a_sentence_comes_with_its_witness_or_its_counterexample() {
    let folder = with_file("\u{feff}exists b, a:\r\n  a^2 = 2 and a < 0\r\n  and 4*b = a^2\r\n");
    let lines = "true\nb = 0.5\na = root(1, t: t^2 - 2), about -1.4142135623730951\n";
    assert_eq!(folder.run("cad --formula-file input").ends(0), lines);
    let beside_a_root = "exists x: x^2 = 4 and x > root(2, t: t^2 - 2)";
    assert_eq!(folder.pipe(beside_a_root, "cad --formula-file -").ends(0), "true\nx = 2\n");
    let report =
        folder.pipe("(exists c: c > c) or not exists a: 2*a = 1", "cad --formula-file - --json").json(0);
    assert_eq!(report["truth"], false);
    assert_eq!(report["counterexample"], json!([{"variable": "a", "value": "0.5", "approximately": 0.5}]));
}

#[test]
fn a_mistake_in_a_file_is_shown_at_its_line() {
    with_file("x > 0 and\ny => 1").run("cad --vars x,y --formula-file input").refuses("input:2:3");
    with_file("x > 0").run("cad --vars x,y --formula-file input --svg input").refuses("would replace");
}

#[test]
fn the_formula_can_be_printed_alone() {
    let folder = with_file("forall x: x^2 + b*x + c > 0");
    assert_eq!(folder.run("cad --vars b,c --formula-file input --formula-only").ends(0), "4*c - b^2 > 0\n");
    let closure = folder.run("cad --vars b,c --formula-file input --formula-only --closure --json").json(0);
    assert_eq!(closure, json!({"formula": "4*c - b^2 >= 0"}));
}

#[test]
fn a_script_is_answered_and_a_limit_is_unknown() {
    let script = "(declare-const x Real) (assert (= (* x x x) (+ x 6))) (check-sat) (get-value (x))";
    let folder = with_file(script);
    assert_eq!(folder.run("smt input").ends(0), "sat\n((x 2.0))\n");
    let stopped = folder.pipe(script, "smt - --time-limit 0");
    assert_eq!((stopped.code, stopped.out.lines().next()), (3, Some("unknown")));
    with_file("(set-logic QF_NIA)\n(declare-const n Int)").run("smt input").refuses("input:2:18");
}

/// The roots of a septic with two parameters cannot be told apart by a few signs.
#[test]
fn indexed_roots_stand_in_for_a_long_formula() {
    let folder = with_file("exists a: a^7 - 7*a^5 + 14*a^3 - 7*a - x*a^2 + y = 0 and 0 < a < z");
    let text = folder.run("cad --vars x,y,z --formula-file input --formula-only").ends(0);
    assert!(text.contains("root(") && !text.contains("exists") && !text.contains("forall"));
    assert!(pianomover::Formula::parse(&text, &["x", "y", "z"]).is_ok());
}
