//! The `cad` command, and what all commands share: exit codes, limits and output files.

use std::fs;
use std::process::Stdio;

use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};
use pianomover::Formula;
use serde_json::{Value, json};

const CIRCLE: [&str; 4] = ["--vars", "x,y", "--poly", "-x^2 - y^2 + 1"];

/// The exit code, standard output and standard error.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = cargo_bin_cmd!("pianomover").arg("cad").args(arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

fn text(problem: &[&str], options: &[&str]) -> String {
    let (code, out, err) = run(&[problem, options].concat());
    assert_eq!((code, err.as_str()), (0, ""));
    out
}

fn report(problem: &[&str], options: &[&str]) -> Value {
    serde_json::from_str(&text(problem, &[options, &["--json"]].concat())).unwrap()
}

#[test]
fn a_circle_has_thirteen_cells_by_every_method() {
    let expected = json!({"cells": 13, "cells_by_dimension": [2, 6, 5], "adjacencies": 20, "clusters": 3});
    for options in [&[][..], &["--adjacency=box"], &["--projection=collins"], &["--threads=1"]] {
        assert_eq!(report(&CIRCLE, options), expected);
    }
    assert_eq!(report(&CIRCLE, &["--no-adjacency"]), json!({"cells": 13, "cells_by_dimension": [2, 6, 5]}));
}

#[test]
fn cells_are_listed_and_located() {
    let found = report(&CIRCLE, &["--list", "--exact", "--cell-formulas", "--locate", "-3/5,0.8"]);
    assert_eq!(found["list"].as_array().unwrap().len(), 13);
    let cell = &found["located"][0]["cell"];
    assert_eq!((&cell["index"], &cell["signs"]), (&json!([3, 4]), &json!("0")));
    let arc = Formula::parse(cell["formula"].as_str().unwrap(), &["x", "y"]).unwrap();
    assert_eq!([-1, 0, 1].map(|y| arc.holds_at(&[0.into(), y.into()]).unwrap()), [false, false, true]);
    assert_eq!(text(&CIRCLE, &["--list"]).lines().filter(|line| line.starts_with('(')).count(), 13);
}

#[test]
fn a_set_s_closure_interior_and_boundary_are_studied() {
    let ring = ["--vars", "x,y", "--formula", "1 < x^2 + y^2 <= 4"];
    assert_eq!(report(&ring, &["--closure", "--betti"])["betti"], json!([1, 1, 0]));
    let circles = report(&ring, &["--boundary", "--betti"]);
    assert_eq!([&circles["components"], &circles["dimension"], &circles["euler_characteristic"]], [2, 1, 0]);
    let open = report(&ring, &["--interior", "--locate", "2,0", "--locate", "1,1"]);
    assert_eq!([&open["located"][0]["in_set"], &open["located"][1]["in_set"]], [false, true]);
}

#[test]
fn quantifiers_are_eliminated_and_sentences_decided() {
    let positive = ["--vars", "b,c", "--formula", "forall x: x^2 + b*x + c > 0", "--eliminate"];
    let found = Formula::parse(report(&positive, &[])["formula"].as_str().unwrap(), &["b", "c"]);
    assert_eq!(found.unwrap(), Formula::parse("b^2 < 4*c", &["b", "c"]).unwrap());
    assert_eq!(text(&["--formula", "forall x: exists y: y^3 = x"], &[]), "true\n");
    assert_eq!(report(&["--vars=", "--formula", "forall x: exists y: y^2 = x"], &[])["truth"], false);
}

#[test]
fn another_order_is_reported() {
    let found = report(&["--vars", "x,y", "--poly", "y^4 - x"], &["--order", "auto"]);
    assert_eq!(found["order"], json!(["y", "x"]));
    assert_eq!(found["coordinate_change"], json!([[0, 1], [1, 0]]));
}

#[test]
fn graphs_are_written() {
    // Beyond the 20 adjacencies, each of the 5 regions has points in its closure: 1 + 1 + 3 * 2.
    for (graph, edges) in [("cells", 20), ("closure", 28), ("clusters", 2)] {
        let dot = text(&CIRCLE, &["--dot", "-", "--graph", graph]);
        assert!(dot.starts_with("digraph") && dot.ends_with("}\n"));
        assert_eq!(dot.matches("->").count(), edges);
    }
}

#[test]
fn bad_input_is_exit_2_with_its_cause() {
    let cases: [(&[&str], &str); 9] = [
        (&["--vars", "x", "--poly", "x + y"], "unknown variable `y`"),
        (&["--poly", "x"], "--vars"),
        (&["--vars", "x,x", "--poly", "x"], "twice"),
        (&["--vars", "x,\u{1b}[2J", "--poly", "x"], "cannot name a variable"),
        (&["--vars", "x", "--poly", "x", "--locate", "1,2"], "2 coordinates"),
        (&["--vars", "x", "--poly", "x", "--svg", "-"], "two variables"),
        (&["--vars", "x", "--poly", "x", "--time-limit", "nan"], "seconds"),
        (&["--vars", "x", "--formula", "x^2 < 1", "--betti"], "not closed"),
        (&["--vars", "x", "--formula", "x^2 >= 1", "--betti"], "not bounded"),
    ];
    for (arguments, cause) in cases {
        let (code, out, err) = run(arguments);
        assert!(code == 2 && out.is_empty() && err.contains(cause) && !err.contains("\u{1b}[2J"), "{err}");
    }
}

#[test]
fn a_limit_is_exit_3_and_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("cells.svg");
    fs::write(&file, "old").unwrap();
    let svg = ["--svg", file.to_str().unwrap()];
    for limit in [["--max-cells", "5"], ["--time-limit", "0"]] {
        let (code, _, err) = run(&[&CIRCLE[..], &svg, &limit].concat());
        assert!(code == 3 && err.contains(limit[0]), "{err}");
        assert_eq!(fs::read_to_string(&file).unwrap(), "old");
    }
    text(&CIRCLE, &svg);
    assert!(fs::read_to_string(&file).unwrap().starts_with("<svg"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["cells.dot", "link.dot"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("cells.dot", &link).unwrap();
    text(&CIRCLE, &["--dot", link.to_str().unwrap()]);
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap().starts_with("digraph"));
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut program = std::process::Command::new(cargo_bin!("pianomover"));
    let output = program.arg("cad").args(CIRCLE).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn output_does_not_depend_on_the_thread_count() {
    let problem = ["--vars", "x,y,z", "--poly", "x^2 + y^2 + z^2 - 2", "--poly", "z^3 + x*z + y", "--list"];
    assert_eq!(text(&problem, &["--threads", "1"]), text(&problem, &["--threads", "4"]));
}
