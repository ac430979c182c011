//! Limits end a blow-up early, and bad input is refused.

use std::time::Duration;

use super::*;
use crate::budget::Limit;

/// Planes in general position, which the projection squares at every level.
fn planes(count: usize, variables: usize) -> Vec<Poly> {
    let mut rng = Rng::with_seed(10);
    let mut plane = || {
        let constant = Poly::constant(rng.i32(-999..=999));
        (0..variables).fold(constant, |sum, v| sum + Poly::variable(v).times(&rng.i32(1..=999).into()))
    };
    (0..count).map(|_| plane()).collect()
}

fn failure(variables: usize, polys: &[Poly], options: &CadOptions, budget: &Budget) -> CadError {
    Cad::of_polynomials(variables, polys, options, budget).map(|cad| cad.cells().len()).unwrap_err()
}

#[test]
fn the_cap_on_cells_is_exact() {
    // The origin, 5 cells of the line and 13 of the plane.
    let circle = polys(&["x^2 + y^2 - 1"]);
    let build =
        |cap| Cad::of_polynomials(2, &circle, &CadOptions::default(), &Budget::default().with_max_cells(cap));
    assert_eq!(build(18).unwrap_err(), Limit::Cells(18).into());
    assert_eq!(build(19).unwrap().cells().len(), 13);
}

#[test]
fn lifting_stops_at_the_first_stacks_past_the_cap() {
    // 60 lines make about 3,500 stacks of 121 cells.
    for lifting in [Lifting::Plain, Lifting::Clustered] {
        let budget = Budget::default().with_max_cells(10_000);
        let options = CadOptions { lifting, ..CadOptions::default() };
        assert_eq!(failure(2, &planes(60, 2), &options, &budget), Limit::Cells(10_000).into());
        assert!(budget.progress() <= 10_000 + 121 * rayon::current_num_threads() as u64 * 32);
    }
}

#[test]
fn the_cap_ends_a_projection_before_any_cell_is_built() {
    for projection in [ProjectionOperator::Lazard, ProjectionOperator::Collins] {
        let (budget, options) =
            (Budget::default().with_max_cells(1000), CadOptions { projection, ..CadOptions::default() });
        // Too many resultants.
        assert_eq!(failure(5, &planes(12, 5), &options, &budget), Limit::Cells(1000).into());
        // Fewer resultants than there is room for, but too many terms in them.
        assert_eq!(failure(5, &planes(200, 5), &options, &budget), Limit::Cells(1000).into());
        assert_eq!(budget.progress(), 0);
    }
}

#[test]
fn a_time_limit_ends_one_huge_projection() {
    let dense: Vec<Poly> =
        planes(6, 4).chunks(2).map(|two| two[0].pow(6) + two[1].pow(5) + poly("x*y*z*w")).collect();
    let budget = Budget::default().with_time_limit(Duration::from_millis(100));
    assert_eq!(failure(4, &dense, &CadOptions::default(), &budget), Limit::Time.into());
}

#[test]
fn a_cancelled_budget_builds_nothing_more() {
    let budget = Budget::default();
    budget.cancel();
    assert_eq!(failure(2, &planes(3, 2), &CadOptions::default(), &budget), Limit::Cancelled.into());
}

#[test]
fn the_search_for_coordinates_obeys_the_cap() {
    let budget = Budget::default().with_max_cells(500);
    let link = polys(&["x*w + y*z", "x^2 + y^2 + z^2 + w^2 - 1"]);
    assert_eq!(failure(4, &link, &CadOptions::default(), &budget), Limit::Cells(500).into());
}

#[test]
fn trivial_and_wrong_input() {
    let (options, budget) = (CadOptions::default(), Budget::default());
    assert_eq!(decompose(0, &polys(&["0", "-2"]), &options).cells_by_dimension(), [1]);
    assert_eq!(decompose(3, &[], &options).cells_by_dimension(), [0, 0, 0, 1]);
    assert_eq!(decompose(2, &polys(&["0", "3", "y^2", "-y"]), &options).cells_by_dimension(), [0, 1, 2]);
    assert_eq!(failure(2, &polys(&["z"]), &options, &budget), CadError::UnknownVariable(2));
    let wrong_length = decompose(2, &[], &options).locate(&point(&["1"]), &budget).unwrap_err();
    assert_eq!(wrong_length, CadError::PointLength { expected: 2, found: 1 });
}

#[test]
fn scales_far_beyond_floating_point() {
    for scale in ["10^400", "1/10^400", "1 + 1/10^60"] {
        assert_eq!(components(2, &format!("x^2 + y^2 = 1 or x^2 + y^2 = {scale}")), 2, "{scale}");
        assert_eq!(
            components(2, &format!("x^2 + y^2 = 1 or (x - 1 - ({scale}))^2 + y^2 = ({scale})^2")),
            1,
            "{scale}"
        );
        let hyperbola = Formula::parse(&format!("x*y^2 != {scale}"), &NAMES[..2]).unwrap();
        assert_eq!(set_of(2, &hyperbola, &by(Adjacency::Box)).component_count(), Some(3), "{scale}");
    }
}
