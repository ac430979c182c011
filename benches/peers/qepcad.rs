//! QEPCAD B's full sign-invariant decomposition against `cad`.

use pianomover::Poly;

use crate::problems::System;
use crate::process::{Bench, require};
use crate::race::{Ratios, Runner, is_installed};
use crate::table::{header, or_dash, row};

/// QEPCAD's heap, in words. It sets all of it up at the start, and collects garbage when it is full.
const HEAP: &str = "+N20000000";

const SYSTEMS: [System; 9] = [
    // Bernoulli's lemniscate, a heart, the folium of Descartes and a parabola.
    System {
        name: "four plane curves",
        variables: &["x", "y"],
        polynomials: &[
            "(x^2 + y^2)^2 - 6*(x^2 - y^2)",
            "(x^2 + y^2 - 1)^3 - x^2*y^3",
            "x^3 + y^3 - 3*x*y",
            "2*y - 4*x^2 + 1",
        ],
    },
    // T5(x) = T4(y) and T5(y) = T3(x).
    System {
        name: "Chebyshev curves and ellipse",
        variables: &["x", "y"],
        polynomials: &[
            "16*x^5 - 20*x^3 + 5*x - (8*y^4 - 8*y^2 + 1)",
            "16*y^5 - 20*y^3 + 5*y - (4*x^3 - 3*x)",
            "x^2 + x*y + 2*y^2 - 1",
        ],
    },
    // Contacts of the gallery's ladder, whose angle is 2 atan(t).
    System {
        name: "ladder at a corner",
        variables: &["t", "x", "y"],
        polynomials: &[
            "5*y*(1 + t^2) + 14*t",
            "5*x*(1 + t^2) - 7*(1 - t^2)",
            "2*t*(x - 1) - (1 - t^2)*(y - 1)",
            "x - 1",
            "y - 1",
        ],
    },
    System {
        name: "torus and saddle",
        variables: &["x", "y", "z"],
        polynomials: &["(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2)", "3*z - x*y - 1"],
    },
    System {
        name: "Cayley's cubic and ellipsoid",
        variables: &["x", "y", "z"],
        polynomials: &["x^2 + y^2 + z^2 + 2*x*y*z - 1", "(x - 1)^2 + y^2 + 2*z^2 - 3"],
    },
    System {
        name: "three spheres",
        variables: &["x", "y", "z"],
        polynomials: &[
            "x^2 + y^2 + z^2 - 4",
            "(x - 1)^2 + (y - 1)^2 + (z - 1)^2 - 3",
            "(x + 1)^2 + (y - 1)^2 + (z + 1)^2 - 5",
        ],
    },
    System {
        name: "five planes and sphere",
        variables: &["x", "y", "z"],
        polynomials: &[
            "x + y + z - 1",
            "2*x - y + 3*z",
            "x + 3*y - 2*z - 2",
            "3*x - 2*y - z + 1",
            "x - 4*y + 5*z - 3",
            "x^2 + y^2 + z^2 - 9",
        ],
    },
    System {
        name: "two spheres in 4 variables",
        variables: &["x", "y", "z", "w"],
        polynomials: &["x^2 + y^2 + z^2 + w^2 - 1", "(x - 1)^2 + (y - 1)^2 + (z - 1)^2 + (w - 1)^2 - 1"],
    },
    System {
        name: "two spheres in 5 variables",
        variables: &["x", "y", "z", "u", "v"],
        polynomials: &[
            "x^2 + y^2 + z^2 + u^2 + v^2 - 1",
            "(x - 1)^2 + (y - 1)^2 + (z - 1)^2 + (u - 1)^2 + (v - 1)^2 - 1",
        ],
    },
];

/// QEPCAD, whose start-up includes setting up its heap.
pub fn runner(bench: &Bench) -> Runner<'_> {
    Runner::new(bench, &["qepcad", "-noecho", HEAP], &[], "[]\n(x)\n1\n[x > 0].\nfinish\n")
}

/// Its exit code does not tell of a failure, nor of a projection that was not valid.
pub fn is_sound(said: &str) -> bool {
    !["WARNING", "Error", "Failure", "Too few cells"].iter().any(|word| said.contains(word))
}

pub fn compare(bench: &Bench) -> Result<(), String> {
    require(&[("qepcad", is_installed("qepcad"))])?;
    let (ours, qepcad) = (Runner::ours(bench), runner(bench));
    header(&[
        "Polynomials",
        "QEPCAD's cells",
        "Our cells",
        "QEPCAD",
        "Cells only",
        "Ratio",
        "With adjacency",
        "Ratio",
    ]);
    let (mut plain_ratios, mut adjacency_ratios) = (Ratios::default(), Ratios::default());
    for system in &SYSTEMS {
        let (theirs, said) = qepcad.run(&[], &dialogue(system));
        assert!(is_sound(&said), "QEPCAD on {}: {said}", system.name);
        let variables = system.variables.join(",");
        let polynomials = system.polynomials.iter().flat_map(|&text| ["--poly", text]);
        let arguments =
            Vec::from_iter(["--no-adjacency", "--vars", &variables].into_iter().chain(polynomials));
        let ((plain, printed), (adjacency, _)) = (ours.run(&arguments, ""), ours.run(&arguments[1..], ""));
        row(&[
            &system.name,
            &or_dash(number_after("Before Solution >", &said)),
            &or_dash(number_after("cells", &printed)),
            &theirs,
            &plain,
            &plain_ratios.add(theirs, plain),
            &adjacency,
            &adjacency_ratios.add(theirs, adjacency),
        ]);
    }
    row(&[&"**Median**", &"", &"", &"", &"", &plain_ratios.median(), &"", &adjacency_ratios.median()]);
    println!("\nStart-up: pianomover {}, QEPCAD {}.", ours.start_up(), qepcad.start_up());
    Ok(())
}

fn number_after(words: &str, text: &str) -> Option<u64> {
    text.split_once(words)?
        .1
        .split(|character: char| !character.is_ascii_digit())
        .find_map(|digits| digits.parse().ok())
}

/// Asks for every cell, steps through normalization, projection and lifting, and counts the cells.
fn dialogue(System { name, variables, polynomials }: &System) -> String {
    // It takes polynomials expanded, with a space for each product.
    let atom =
        |text: &&str| Poly::parse(text, variables).unwrap().to_text(variables).replace('*', " ") + " = 0";
    let formula = Vec::from_iter(polynomials.iter().map(atom)).join(" \\/ ");
    let input = format!("[{name}]\n({})\n{}\n[{formula}].", variables.join(","), variables.len());
    [&input, "full-cad", "go", "go", "go", "d-number-leaf-cells", "quit\n"].join("\n")
}
