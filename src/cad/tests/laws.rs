//! What must hold for any input, tried on seeded random problems.

use super::*;
use crate::cad::coordinates::change::Change;
use ProjectionOperator::{Collins, Lazard};

const SHAPES: [(usize, usize, &[usize]); 5] =
    [(25, 2, &[4, 2]), (20, 3, &[3]), (20, 3, &[2, 2]), (10, 4, &[2]), (8, 4, &[2, 1])];

/// Small halves, which often lie on thin cells.
fn random_point(rng: &mut Rng, variables: usize) -> Vec<Rational> {
    (0..variables).map(|_| Rational::new(rng.i32(-3..=3), rng.i32(1..=2))).collect()
}

/// The same problem in another order of the variables, and after a shear.
fn moves(rng: &mut Rng, variables: usize) -> [Change; 2] {
    let mut order: Vec<usize> = (0..variables).collect();
    order.swap(rng.usize(..variables - 1), variables - 1);
    let mut slopes = vec![0; rng.usize(1..variables)];
    slopes[0] = if rng.bool() { 1 } else { -1 };
    [Change::of_order(&order), Change::identity(variables).sheared(&slopes)]
}

#[test]
fn located_points_have_the_signs_of_their_cells() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    let (mut cut, mut changed, mut thin) = (0, 0, 0);
    for (variables, polys) in random_problems(1, &SHAPES) {
        for adjacency in [Adjacency::Validated, Adjacency::None] {
            let cad = decompose(variables, &polys, &CadOptions { adjacency, ..CadOptions::default() });
            cut += usize::from(variables == 3 && has_cut_fibre(&cad));
            changed += usize::from(cad.coordinate_change().is_some());
            for _ in 0..25 {
                let point = random_point(&mut rng, variables);
                let cell = cad.locate(&point, &budget).unwrap().unwrap();
                let signs: Vec<_> = polys.iter().map(|poly| poly.sign_at(&point)).collect();
                assert_eq!(cell.signs(), signs, "{polys:?} at {point:?}");
                thin += usize::from(cell.dimension() < variables);
            }
        }
    }
    assert!(cut > 5 && changed > 2 && thin > 100, "too little degeneracy: {cut}, {changed}, {thin}");
}

#[test]
fn a_formula_holds_on_the_cells_of_its_points() {
    let (mut rng, budget) = (Rng::with_seed(2), Budget::default());
    for (variables, polys) in random_problems(2, &SHAPES) {
        let formula = random_formula(&mut rng, &polys, false);
        let cad = set_of(variables, &formula, &CadOptions::default());
        for _ in 0..25 {
            let point = random_point(&mut rng, variables);
            let is_in = cad.locate(&point, &budget).unwrap().is_some_and(|cell| cell.is_in_set());
            assert_eq!(Some(is_in), formula.holds_at(&point), "{formula:?} at {point:?}");
        }
    }
}

#[test]
fn clusters_depend_on_neither_coordinates_nor_projection() {
    let mut rng = Rng::with_seed(3);
    for (variables, polys) in
        random_problems(3, &[(20, 2, &[3, 2]), (12, 3, &[3]), (12, 3, &[2, 2]), (12, 4, &[2])])
    {
        let expected = decompose(variables, &polys, &by(Adjacency::Validated)).component_count();
        let collins =
            decompose(variables, &polys, &CadOptions { projection: Collins, ..CadOptions::default() });
        assert_eq!(collins.component_count(), expected, "{polys:?}");
        for change in moves(&mut rng, variables) {
            let moved: Vec<Poly> = polys.iter().map(|poly| change.to_own(poly)).collect();
            let cad = decompose(variables, &moved, &CadOptions::default());
            assert_eq!(cad.component_count(), expected, "{polys:?} after {change:?}");
        }
    }
}

#[test]
fn components_depend_on_neither_coordinates_nor_projection() {
    let mut rng = Rng::with_seed(4);
    for (variables, polys) in random_problems(4, &[(20, 2, &[3, 2, 1]), (20, 3, &[2, 2]), (8, 4, &[2, 1])]) {
        let formula = random_formula(&mut rng, &polys, false);
        let expected = set_of(variables, &formula, &by(Adjacency::Validated)).component_count();
        let options = CadOptions { projection: Collins, auto_order: true, ..CadOptions::default() };
        assert_eq!(set_of(variables, &formula, &options).component_count(), expected, "{formula:?}");
        for change in moves(&mut rng, variables) {
            let moved = formula.map_atoms(&mut |poly, relation| Formula::atom(change.to_own(poly), relation));
            let cad = set_of(variables, &moved, &CadOptions::default());
            assert_eq!(cad.component_count(), expected, "{formula:?} after {change:?}");
        }
    }
}

#[test]
fn clustered_lifting_gives_what_plain_lifting_does() {
    let (budget, mut inferred, mut all) = (Budget::default(), 0, 0);
    let methods =
        [(Adjacency::Validated, Lazard), (Adjacency::None, Lazard), (Adjacency::Validated, Collins)];
    for (variables, polys) in random_problems(5, &SHAPES) {
        for (adjacency, projection) in methods {
            let [plain, clustered] = [Lifting::Plain, Lifting::Clustered].map(|lifting| {
                Cad::of_polynomials(variables, &polys, &with(adjacency, lifting, projection), &budget)
                    .unwrap()
            });
            let stacks = &clustered.inner.tree().top().stacks;
            inferred += stacks.iter().filter(|stack| stack.samples.get().is_none()).count();
            all += stacks.len();
            let describe =
                |cell: Cell| (cell.index(), cell.signs(), cell.component(), cell.sample(6, &budget));
            assert!(plain.cells().map(describe).eq(clustered.cells().map(describe)), "{polys:?}");
            assert_eq!(sorted_pairs(&plain), sorted_pairs(&clustered), "{polys:?}");
        }
    }
    assert!(inferred * 4 > all, "only {inferred} of {all} stacks were inferred");
}

/// The discriminant in z has one sign all along the nodal cubic, but its order rises at the node.
#[test]
fn a_cluster_ends_where_an_order_changes() {
    let nodal = decompose(3, &polys(&["z^2 - (x^3 + x^2 - y^2)"]), &CadOptions::default());
    let plane = &nodal.inner.tree().levels()[2];
    let cell = |at: &[&str]| nodal.inner.locate(&point(at), &Budget::default()).unwrap().unwrap().index;
    let representative = |at: &[&str]| plane.representative[cell(at) as usize];
    assert_eq!(representative(&["0", "0"]), cell(&["0", "0"]));
    assert_ne!(representative(&["3", "6"]), representative(&["3", "-6"]));
    // The loop is smooth at its vertical tangent.
    assert_eq!(representative(&["-1", "0"]), representative(&["-3/4", "3/8"]));
    // On the cusp a cubic has a double and a simple root, and at its tip one triple root.
    let cusp = decompose(3, &polys(&["z^3 + x*z + y"]), &CadOptions::default());
    assert_eq!(cusp.component_count(), Some(3));
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    let polys = polys(&["x^2 + y^2 + z^2 - 1", "z^3 + x*z + y", "x*z - y"]);
    let run = |threads: usize| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let cad = Cad::of_polynomials(3, &polys, &CadOptions::default(), &Budget::default()).unwrap();
            let samples: Vec<_> =
                cad.cells().step_by(37).map(|cell| cell.exact_sample(&Budget::default())).collect();
            (cad.inner.adjacent().to_vec(), samples)
        })
    };
    assert_eq!(run(1), run(3));
}

#[test]
fn quantifiers_range_over_every_cell() {
    for (variables, formula, expected) in [
        (1, "exists y: x*y = 1", 2),
        (1, "(exists y: y^2 = x) and (exists y: y^2 = 1 - x)", 1),
        (1, "(exists y: y > x) and (forall y: y^2 > x^2 - 4 or exists z: z^2 < y)", 1),
        (2, "not (exists z: x*z = y)", 2),
        (2, "exists z: exists w: z^2 + w^2 = 0 and x*z + y*w + x*y = 0", 1),
        (3, "exists w: x*w = y and z*w = 1", 2),
        (0, "forall x: exists y: y^3 + y = x", 1),
        (0, "exists x: forall y: y^2 + x*y + x < -1", 0),
    ] {
        assert_eq!(components(variables, formula), expected, "{formula}");
    }
}

/// No order is well-based. Over `x = y = 0` the sheet `w = -z y / x` comes to `-z <= w <= 0`.
#[test]
fn a_cheap_shear_is_found() {
    let sheet = "x*w + y*z = 0 and 0 < y < x and z > 0";
    for (height, expected) in [(-3, 2), (-1, 1)] {
        let text = format!("({sheet}) or (x = 0 and y = 0 and z = 2 and w = {height})");
        let formula = Formula::parse(&text, &NAMES[..4]).unwrap();
        let budget = Budget::default().with_max_cells(1_000_000);
        let cad = Cad::of_formula(4, &formula, &CadOptions::default(), &budget).unwrap();
        assert_eq!((cad.component_count(), cad.variable_order()), (Some(expected), None));
    }
}

#[test]
fn another_order_is_preferred_to_a_shear() {
    let cad = decompose(4, &polys(&["x*w + y + z^2*x + z"]), &CadOptions::default());
    assert!(cad.coordinate_change().is_some() && cad.variable_order().is_some());
    assert_eq!(cad.component_count(), Some(3));
}

/// Triple roots, and cut fibres with large shadows. Symbolic subresultants of subresultants take
/// minutes here.
#[test]
fn multiple_roots_over_special_points_do_not_stall_adjacency() {
    for (texts, clusters) in [
        (["x^2 - x*y*z + x*z + 2*y^2*z^3", "y + 2*y*z^3"], 24),
        (["y^2 - y*z - 1", "2*y^2 - x^2 - 4 + 3*(y^2 - 2)*z^3"], 21),
    ] {
        assert_eq!(decompose(3, &polys(&texts), &CadOptions::default()).component_count(), Some(clusters));
    }
}

/// At these degrees, greatest common divisors are taken after the point has been put in.
#[test]
fn clusters_of_high_degrees_do_not_depend_on_the_order() {
    for (variables, polys) in random_problems(17, &[(40, 3, &[5, 3])]) {
        let reordered: Vec<Poly> = polys.iter().map(|poly| poly.renumbered(&[1, 2, 0])).collect();
        let [given, other] = [polys.clone(), reordered].map(|polys| {
            Cad::of_polynomials(variables, &polys, &CadOptions::default(), &Budget::default()).unwrap()
        });
        assert_eq!(given.component_count(), other.component_count(), "{polys:?}");
    }
}
