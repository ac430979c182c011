//! Names and formulas, held against root isolation and against the decomposition's own decisions.

use fastrand::Rng;

use super::cell_formula::cell_formula;
use crate::cad::{Adjacency, Cad, CadOptions, Cell, CellSet, ProjectionOperator};
use crate::{Budget, Formula, Poly, Rational, Sign};

const NAMES: [&str; 5] = ["x", "y", "z", "w", "v"];

/// A sum of a few terms with small coefficients, so that degeneracy is common.
pub(in crate::cad) fn random_poly(rng: &mut Rng, variables: usize, degree: usize) -> String {
    let term = |rng: &mut Rng| {
        let powers: String =
            (0..rng.usize(0..=degree)).map(|_| format!("*{}", NAMES[rng.usize(..variables)])).collect();
        format!("({}){powers}", [-2, -1, -1, 1, 1, 3][rng.usize(..6)])
    };
    (0..rng.usize(2..=5)).map(|_| term(rng)).collect::<Vec<_>>().join(" + ")
}

pub(in crate::cad) fn random_formula(rng: &mut Rng, variables: usize, relations: &[&str]) -> String {
    let atom = |rng: &mut Rng| {
        format!("{} {} 0", random_poly(rng, variables, 2), relations[rng.usize(..relations.len())])
    };
    format!("({} {} {})", atom(rng), ["and", "or"][rng.usize(..2)], atom(rng))
}

/// Mostly small whole numbers, which often lie on sections.
pub(in crate::cad) fn random_point(rng: &mut Rng, variables: usize) -> Vec<Rational> {
    let coordinate = |_| match rng.usize(..4) {
        0 => Rational::from(0),
        1 => Rational::from(rng.i64(-2..=2)),
        _ => Rational::new(rng.i64(-24..=24), 8),
    };
    (0..variables).map(coordinate).collect()
}

pub(in crate::cad) fn of_formula(variables: usize, text: &str) -> Cad {
    let formula = Formula::parse(text, &NAMES[..variables]).unwrap();
    Cad::of_formula(variables, &formula, &CadOptions::default(), &Budget::default()).unwrap()
}

fn holds_at_sample(formula: &Formula, cell: Cell) -> bool {
    let (cad, budget) = (cell.cad, Budget::default());
    let sample = cad.inner.sample(cell.id(), &budget).unwrap();
    formula.truth(&mut |poly| sample.sign(&cad.change.to_own(poly), &budget).ok()).unwrap()
}

/// Checks the formula of up to 150 cells, at samples and at random points, and those points' names.
fn check_cells(variables: usize, polys: &[impl AsRef<str>], options: &CadOptions, rng: &mut Rng) {
    let (names, budget) = (&NAMES[..variables], Budget::default());
    let polys: Vec<Poly> = polys.iter().map(|text| Poly::parse(text.as_ref(), names).unwrap()).collect();
    let cad = Cad::of_polynomials(variables, &polys, options, &budget).unwrap();
    let points: Vec<_> = (0..100).map(|_| random_point(rng, variables)).collect();
    let locate = |point: &Vec<Rational>| {
        let number = cad.locate(point, &budget).unwrap().unwrap().number();
        assert_eq!(
            cad.locate_by_signs(point, &budget).unwrap().unwrap().number(),
            number,
            "{polys:?} {point:?}"
        );
        number
    };
    let homes: Vec<usize> = points.iter().map(locate).collect();
    // The second formula is the last resort, which never refines the decomposition.
    let both = |cell: Cell| {
        let counting = cad.in_users_coordinates(
            cell_formula(cad.inner.tree(), cell.id(), u32::MAX, &budget).unwrap().unwrap(),
        );
        let mut texts = [cell.formula(&budget).unwrap(), counting].map(|f| f.to_text(names)).to_vec();
        texts.dedup();
        texts
    };
    let cells = cad.cells().step_by(cad.cells().len().div_ceil(150));
    for (cell, text) in cells.flat_map(|cell| both(cell).into_iter().map(move |text| (cell, text))) {
        let formula = Formula::parse(&text, names).unwrap();
        for (point, &home) in points.iter().zip(&homes) {
            assert_eq!(
                formula.holds_at(point),
                Some(home == cell.number()),
                "{polys:?} {cell} {text} {point:?}"
            );
        }
        let near = cell.number().saturating_sub(9)..cell.number() + 10;
        for other in near.chain((0..5).map(|_| rng.usize(..cad.cells().len()))).filter_map(|n| cad.cell(n)) {
            let is_same = other.number() == cell.number();
            assert_eq!(holds_at_sample(&formula, other), is_same, "{polys:?} {cell} {text} {other}");
        }
    }
}

#[test]
fn cells_of_random_polynomials_are_named_and_defined() {
    let mut rng = Rng::with_seed(1);
    for (variables, degree, count, cases) in
        [(1, 6, 3, 10), (2, 5, 1, 25), (2, 3, 2, 20), (3, 2, 2, 8), (3, 3, 1, 10)]
    {
        for _ in 0..cases {
            let polys: Vec<String> = (0..count).map(|_| random_poly(&mut rng, variables, degree)).collect();
            check_cells(variables, &polys, &CadOptions::default(), &mut rng);
        }
    }
}

#[test]
fn degenerate_cells_are_named_and_defined() {
    let cases: [(usize, &[&str]); 12] = [
        (2, &["y^4 - 2*y^3 + y^2 - 3*x^2*y + 2*x^4"]),
        // Over x^2 = 2 the roots are double and irrational, and the leading coefficient vanishes.
        (2, &["(x^2 - 2)*y^5 + (y^2 - x)^2"]),
        (2, &["y^5 - 5*y^3 + 4*y - x"]),
        // Many real roots beside complex ones.
        (2, &["(y^2 - 1)*(y^2 - 4)*(y^2 + x^2 + 1) + x"]),
        (2, &["x*y^3 - 3*y + 1", "y^2 - x"]),
        (3, &["(z^2 - x)^2 - y^2*z"]),
        (3, &["x*z + y"]),
        (3, &["y^3*z + x*y^2 - x^3"]),
        (3, &["x^2 - y^2*z", "z - 1"]),
        (4, &["x*w + y*z"]),
        (4, &["x*(z^2 - 2) + y*(z - 1)", "w - z"]),
        (5, &["y*(w^3 - 3*w + x) + z", "v - w"]),
    ];
    let mut rng = Rng::with_seed(2);
    for (variables, polys) in cases {
        let cells_only = CadOptions { adjacency: Adjacency::None, ..CadOptions::default() };
        check_cells(variables, polys, &cells_only, &mut rng);
        if variables < 5 {
            check_cells(
                variables,
                polys,
                &CadOptions { auto_order: true, ..CadOptions::default() },
                &mut rng,
            );
        }
        if variables == 3 {
            check_cells(variables, polys, &CadOptions::default(), &mut rng);
            check_cells(
                variables,
                polys,
                &CadOptions { projection: ProjectionOperator::Collins, ..cells_only },
                &mut rng,
            );
        }
    }
}

#[test]
fn a_cell_s_formula_defines_one_open_cube() {
    let budget = Budget::default();
    let quartic = Poly::parse("y^4 - 4*y^2 + x*y + 1", &NAMES[..2]).unwrap();
    let cad = Cad::of_polynomials(2, &[quartic], &CadOptions::default(), &budget).unwrap();
    for cell in cad.cells() {
        let again = of_formula(2, &cell.formula(&budget).unwrap().to_text(&NAMES[..2]));
        assert_eq!((again.component_count(), again.set().dimension()), (Some(1), Some(cell.dimension())));
        assert_eq!(again.set().euler_characteristic(), (-1_i64).pow(cell.dimension() as u32));
    }
}

fn eliminated(variables: usize, text: &str) -> String {
    let formula = of_formula(variables, text).set().formula(&Budget::default()).unwrap();
    assert_eq!(formula.quantifier_depth(), 0);
    formula.to_text(&NAMES[..variables])
}

fn are_equivalent(variables: usize, a: &str, b: &str) -> bool {
    let differ = format!("(({a}) and not ({b})) or (({b}) and not ({a}))");
    of_formula(variables, &differ).set().dimension().is_none()
}

#[test]
fn known_eliminations_are_exact_and_as_short_as_the_textbook_s() {
    let cases = [
        (2, "forall t: t^2 + x*t + y > 0", "x^2 < 4*y"),
        (1, "exists t: x*t = 1", "x != 0"),
        (1, "exists t: t^2 = 2 and 0 < t < x", "x > 0 and x^2 > 2"),
        (2, "exists t: t^2 = x and 0 <= t < y", "x >= 0 and y > 0 and y^2 > x"),
        (2, "not exists t: x*t = y", "x = 0 and y != 0"),
        (2, "exists t: x^2 + y^2 + t^2 = 1", "x^2 + y^2 <= 1"),
        (2, "x*y > 0", "x*y > 0"),
        (3, "exists t: x*t^2 + y*t + z = 0", "y^2 >= 4*x*z and (x != 0 or y != 0 or z = 0)"),
        (1, "forall t: t^2 + x^2 >= 0", "0 = 0"),
        (1, "exists t: t^2 + x^2 < 0", "0 != 0"),
    ];
    for (variables, text, known) in cases {
        let found = eliminated(variables, text);
        assert!(are_equivalent(variables, &found, known), "{text}: {found}");
        let atoms = |text: &str| text.matches(" and ").count() + text.matches(" or ").count() + 1;
        assert!(atoms(&found) <= atoms(known), "{text}: {found}");
    }
}

#[test]
fn derivatives_separate_what_the_factors_do_not() {
    // y is the middle one of three roots, or lies above the second of four.
    let middle = "y^3 - 3*y = x and exists s: exists t: s < y < t and s^3 - 3*s = x and t^3 - 3*t = x";
    assert!(are_equivalent(2, &eliminated(2, middle), "y^3 - 3*y = x and y^2 < 1"));
    let second = "x^2 < 1 and exists s: s < y and s^4 - 4*s^2 + x*s + 1 = 0 and s^2 < 1";
    assert!(are_equivalent(2, &eliminated(2, second), second));
}

#[test]
fn any_union_of_cells_has_a_formula_even_with_no_room_to_refine() {
    let (mut rng, budget) = (Rng::with_seed(5), Budget::default());
    for (variables, text) in [(2, "y^4 - 4*y^2 + x*y + 1"), (3, "z^3 + x*z + y"), (3, "x*(z^3 - 3*z) + y")] {
        let poly = Poly::parse(text, &NAMES[..variables]).unwrap();
        let cad = Cad::of_polynomials(variables, &[poly], &CadOptions::default(), &budget).unwrap();
        for _ in 0..5 {
            let set = CellSet { cad: &cad, members: cad.cells().map(|_| rng.bool()).collect() };
            for formula in [set.formula(&budget), set.formula_naming_cells(&budget)].map(Result::unwrap) {
                assert!(
                    cad.cells().all(|cell| holds_at_sample(&formula, cell) == set.contains(cell)),
                    "{text}"
                );
                for point in (0..100).map(|_| random_point(&mut rng, variables)) {
                    let cell = cad.locate(&point, &budget).unwrap().unwrap();
                    assert_eq!(formula.holds_at(&point), Some(set.contains(cell)), "{text} at {point:?}");
                }
            }
        }
    }
}

#[test]
fn random_eliminations_are_equivalent() {
    let (mut rng, budget) = (Rng::with_seed(3), Budget::default());
    for case in 0..60 {
        let variables = 1 + case % 2;
        let scope = random_formula(&mut rng, variables + 1, &["<", "<=", "=", "!="]);
        let text = format!("{} {}: {scope}", ["exists", "forall"][rng.usize(..2)], NAMES[variables]);
        let found = eliminated(variables, &text);
        assert!(are_equivalent(variables, &text, &found), "{text}: {found}");
        let (cad, formula) =
            (of_formula(variables, &text), Formula::parse(&found, &NAMES[..variables]).unwrap());
        for point in (0..30).map(|_| random_point(&mut rng, variables)) {
            let cell = cad.locate_by_signs(&point, &budget).unwrap();
            assert_eq!(formula.holds_at(&point), Some(cell.is_some_and(|cell| cell.is_in_set())), "{text}");
        }
    }
}

#[test]
fn a_named_cell_has_the_point_s_signs() {
    let (mut rng, budget) = (Rng::with_seed(4), Budget::default());
    let polys = ["x*w + y*z", "x - w"].map(|text| Poly::parse(text, &NAMES[..4]).unwrap());
    let cad = Cad::of_polynomials(4, &polys, &CadOptions::default(), &budget).unwrap();
    for point in (0..200).map(|_| random_point(&mut rng, 4)) {
        let signs: Vec<Sign> = polys.iter().map(|poly| poly.sign_at(&point)).collect();
        assert_eq!(cad.locate_by_signs(&point, &budget).unwrap().unwrap().signs(), signs);
    }
}
