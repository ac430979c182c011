//! Open cells and walls alone, and decompositions of boxes, against the whole complex of R^n.

use super::*;
use crate::formula::Predicate;
use crate::number::Interval;

fn in_region(formula: &Formula, region: &[Interval], extent: Extent) -> Decomposition {
    let Predicate { tokens, polys } = Predicate::new(formula.clone());
    let problem = Problem {
        region: [region, &vec![Interval::ALL; formula.quantifier_depth()]].concat(),
        free_variables: region.len(),
        polys,
        formula: Some(tokens),
        operator: ProjectionOperator::Lazard,
        extent,
        max_work: u64::MAX,
    };
    let decomposition = Decomposition::new(problem, &Budget::default()).unwrap();
    invariants::check(decomposition.tree());
    decomposition
}

fn with_faces(formula: &Formula, region: &[Interval]) -> Formula {
    let faces = region.iter().enumerate().flat_map(|(variable, range)| {
        [(range.low, Relation::Greater), (range.high, Relation::Less)].into_iter().filter_map(
            move |(end, side)| {
                let end = Rational::from_f64(end)?;
                let face = Poly::variable(variable).times(end.denominator())
                    - Poly::constant(end.numerator().clone());
                Some(Formula::atom(face, side))
            },
        )
    });
    Formula::all(faces.chain([formula.clone()]))
}

/// Faces at small halves, where the random polynomials often have special points.
fn random_range(rng: &mut Rng, unbounded_share: f64) -> Interval {
    let low = f64::from(rng.i32(-4..=1)) / 2.0;
    let high = low + f64::from(rng.i32(1..=6)) / 2.0;
    let mut end = |end: f64, far: f64| if rng.f64() < unbounded_share { far } else { end };
    Interval::new(end(low, f64::NEG_INFINITY), end(high, f64::INFINITY))
}

#[test]
fn walls_connect_open_sets_as_the_whole_complex_does() {
    let (mut rng, mut several) = (Rng::with_seed(8), 0);
    let shapes: [(usize, usize, &[usize]); 4] =
        [(200, 2, &[4, 2]), (100, 3, &[3]), (100, 3, &[2, 2]), (20, 4, &[2])];
    for (number, (variables, polys)) in random_problems(8, &shapes).into_iter().enumerate() {
        let formula = random_formula(&mut rng, &polys, true);
        let unbounded_share = if variables == 4 { 1.0 } else { [0.0, 0.0, 0.4, 1.0][number % 4] };
        let region: Vec<Interval> = (0..variables).map(|_| random_range(&mut rng, unbounded_share)).collect();
        let whole = Cad::of_formula(
            variables,
            &with_faces(&formula, &region),
            &CadOptions::default(),
            &Budget::default(),
        );
        let expected = whole.unwrap().component_count().unwrap();
        assert_eq!(
            in_region(&formula, &region, Extent::Walls).components().count,
            expected,
            "{formula:?} in {region:?}"
        );
        several += usize::from(expected > 1);
    }
    assert!(several > 30, "only {several} sets were disconnected");
}

#[test]
fn the_complex_of_a_box_connects_any_set() {
    let mut rng = Rng::with_seed(9);
    for (variables, polys) in random_problems(9, &[(40, 2, &[3, 2]), (20, 3, &[3]), (15, 3, &[2, 1])]) {
        let formula = random_formula(&mut rng, &polys, false);
        let region: Vec<Interval> = (0..variables).map(|_| random_range(&mut rng, 0.1)).collect();
        let whole = Cad::of_formula(
            variables,
            &with_faces(&formula, &region),
            &CadOptions::default(),
            &Budget::default(),
        );
        let found = in_region(&formula, &region, Extent::Complex).components().count;
        assert_eq!(Some(found), whole.unwrap().component_count(), "{formula:?} in {region:?}");
    }
}

/// The only witness is a single point, which lies over no wall of the bound variables.
#[test]
fn quantifiers_see_thin_cells_even_among_walls() {
    let text = "exists y: exists z: exists w: y^2 + z^2 + w^2 = 0 and x^2 > 1 + w";
    let formula = Formula::parse(text, &["x"]).unwrap();
    assert_eq!(in_region(&formula, &[Interval::ALL], Extent::Walls).components().count, 2);
}
