//! Topology, held against known spaces and against laws that any set obeys.

use fastrand::Rng;
use petgraph::algo::has_path_connecting;

use crate::cad::naming::tests::{of_formula, random_formula, random_point};
use crate::{Budget, Cad, CadError, CadOptions, CellSet, Poly, Sign};

const NAMES: [&str; 3] = ["x", "y", "z"];

fn betti(variables: usize, text: &str) -> Result<Vec<usize>, CadError> {
    of_formula(variables, text).set().betti_numbers(&Budget::default())
}

#[test]
fn known_spaces_have_their_betti_numbers() {
    let cases: [(&str, &[usize]); 8] = [
        ("x^2 = 1 or 2 <= x <= 3", &[3, 0]),
        ("1 <= x^2 + y^2 <= 4", &[1, 1, 0]),
        ("(x^2 + y^2)^2 = 2*(x^2 - y^2)", &[1, 2, 0]),
        ("x^2 + y^2 < 0", &[0, 0, 0]),
        ("(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + y^2)", &[1, 2, 1, 0]),
        // A sphere with a diameter, and one cut into eight chambers.
        ("x^2 + y^2 + z^2 = 1 or (x = 0 and y = 0 and z^2 <= 1)", &[1, 1, 1, 0]),
        ("x^2 + y^2 + z^2 = 1 or (x*y*z = 0 and x^2 + y^2 + z^2 <= 1)", &[1, 0, 8, 0]),
        // A saddle, which holds the whole fibre over the origin, parts a hollow ball in two.
        ("x^2 + y^2 + z^2 = 1 or (x*z = y and x^2 + y^2 + z^2 <= 1)", &[1, 0, 2, 0]),
    ];
    for (text, expected) in cases {
        assert_eq!(betti(expected.len() - 1, text).unwrap(), expected, "{text}");
    }
}

#[test]
fn sets_that_are_not_compact_are_refused() {
    for text in ["x^2 + y^2 < 1", "0 < x^2 + y^2 <= 1", "x > 0"] {
        assert!(matches!(betti(2, text), Err(CadError::NotClosed(_))), "{text}");
    }
    let unbounded = [
        (1, "x >= 0"),
        (2, "0 = 0"),
        (2, "x*y = 1 and 0 <= x <= 1"),
        // These stand over bounded cells, and have no boundary at all.
        (2, "y*(1 - x^2) = 1 and x^2 <= 1"),
        (3, "z*(1 - x^2 - y^2) = 1 and x^2 + y^2 <= 1"),
        (3, "z*(x^2 + y^2) = 1 and x^2 + y^2 <= 1"),
    ];
    for (variables, text) in unbounded {
        assert!(matches!(betti(variables, text), Err(CadError::NotBounded(_))), "{text}");
    }
    let error = betti(2, "0 < (x - 3)^2 + y^2 <= 1").unwrap_err();
    assert!(error.to_string().contains("at (3, 0)"), "{error}");
}

#[test]
fn betti_numbers_obey_euler_poincare_and_alexander() {
    let mut rng = Rng::with_seed(1);
    for (variables, cases, ball) in [(2, 60, "x^2 + y^2 <= 4"), (3, 12, "x^2 <= 4 and y^2 <= 4 and z^2 <= 4")]
    {
        for _ in 0..cases {
            let text = format!("{} and {ball}", random_formula(&mut rng, variables, &["<=", "="]));
            let cad = of_formula(variables, &text);
            let betti = cad.set().betti_numbers(&Budget::default()).unwrap();
            let alternating = betti.iter().rev().fold(0, |sum, &b| b as i64 - sum);
            assert_eq!(alternating, cad.set().euler_characteristic(), "{text}");
            assert_eq!((Some(betti[0]), betti[variables]), (cad.component_count(), 0), "{text}");
            let outside = of_formula(variables, &format!("not ({text})"));
            assert_eq!(Some(betti[variables - 1] + 1), outside.component_count(), "{text}");
        }
    }
}

#[test]
fn interior_is_the_complement_of_the_complement_s_closure() {
    let (mut rng, budget) = (Rng::with_seed(2), Budget::default());
    for case in 0..60 {
        let variables = 1 + case % 3;
        // A condition on the base alone leaves part of space unbuilt.
        let base = ["x >= 0", "x != 0", "x^2 <= 1", "x = 0"][rng.usize(..4)];
        let text = format!("{base} and {}", random_formula(&mut rng, variables, &["<", "<=", "=", "!="]));
        let (cad, rest) = (of_formula(variables, &text), of_formula(variables, &format!("not ({text})")));
        let sets = [cad.set().interior(), rest.set().closure(), cad.set().boundary(), rest.set().boundary()];
        let sets = sets.map(Result::unwrap);
        let formulas = sets.each_ref().map(|set| set.formula(&budget).unwrap());
        for point in (0..60).map(|_| random_point(&mut rng, variables)) {
            let holds =
                |set: &CellSet| set.cad.locate(&point, &budget).unwrap().is_some_and(|c| set.contains(c));
            let truths = sets.each_ref().map(holds);
            assert!(truths[0] != truths[1] && truths[2] == truths[3], "{text} at {point:?}");
            assert_eq!(
                formulas.each_ref().map(|f| f.holds_at(&point).unwrap()),
                truths,
                "{text} at {point:?}"
            );
        }
    }
}

#[test]
fn closure_is_more_than_relaxing_inequalities() {
    // Relaxing would add the origin, which is far from the set.
    let cad = of_formula(2, "x^3 - x^2 - y^2 > 0");
    let closure = cad.set().closure().unwrap();
    assert_eq!(closure.components().unwrap().len(), 1);
    let formula = closure.formula(&Budget::default()).unwrap();
    assert_eq!([0, 1, 2].map(|x| formula.holds_at(&[x.into(), 0.into()])), [false, true, true].map(Some));
}

#[test]
fn dimension_and_euler_characteristic_of_sets_that_are_not_compact() {
    for (text, dimension, euler) in [
        ("x^2 + y^2 < 1", Some(2), 1),
        ("x*y = 1", Some(1), -2),
        ("y >= 0", Some(2), 0),
        ("x^2 + y^2 <= 0", Some(0), 1),
        ("x^2 < 0", None, 0),
    ] {
        let cad = of_formula(2, text);
        assert_eq!((cad.set().dimension(), cad.set().euler_characteristic()), (dimension, euler), "{text}");
    }
}

fn of_polynomials(variables: usize, texts: &[&str]) -> Cad {
    let polys: Vec<Poly> = texts.iter().map(|text| Poly::parse(text, &NAMES[..variables]).unwrap()).collect();
    Cad::of_polynomials(variables, &polys, &CadOptions::default(), &Budget::default()).unwrap()
}

#[test]
fn the_closure_graph_is_what_the_cell_graph_reaches() {
    let cad = of_polynomials(3, &["x^2 + y^2 + z^2 - 1", "z"]);
    let (steps, whole) = (cad.cell_graph().unwrap(), cad.closure_graph(&Budget::default()).unwrap());
    for (a, b) in steps.node_indices().flat_map(|a| steps.node_indices().map(move |b| (a, b))) {
        assert_eq!(whole.contains_edge(a, b), a != b && has_path_connecting(&steps, a, b, None));
    }
}

#[test]
fn the_clusters_of_three_planes_form_their_face_lattice() {
    let cad = of_polynomials(3, &["x + y", "y + z", "x + z"]);
    let graph = cad.cluster_graph(&Budget::default()).unwrap();
    assert_eq!(graph.node_count(), 27);
    for a in graph.node_indices() {
        let signs = graph[a].signs();
        assert_eq!(graph[a].dimension(), signs.iter().filter(|&&sign| sign != Sign::Zero).count());
        for b in graph.node_indices() {
            let is_face = graph[b].signs().iter().zip(&signs).all(|(b, a)| b == a || *b == Sign::Zero);
            assert_eq!(graph.contains_edge(a, b), a != b && is_face);
        }
    }
}
