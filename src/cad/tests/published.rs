//! The papers' own examples.

use super::*;

struct Example {
    name: &'static str,
    variables: usize,
    polys: Vec<Poly>,
    cells: Option<usize>,
    clusters: Option<usize>,
}

fn arnon() -> Vec<Example> {
    let lines = include_str!("../../../tests/data/arnon.txt").lines().filter(|line| !line.starts_with('#'));
    let read = |line: &'static str| {
        let fields: Vec<&str> = line.split(" | ").collect();
        let names: Vec<&str> = fields[1].split(' ').collect();
        let polys = fields[4].split(", ").map(|text| Poly::parse(text, &names).unwrap()).collect();
        let (cells, clusters) = (fields[2].parse().ok(), fields[3].parse().ok());
        Example { name: fields[0], variables: names.len(), polys, cells, clusters }
    };
    lines.map(read).collect()
}

#[test]
fn arnons_clusters_and_plane_cells() {
    assert_eq!(arnon().len(), 18);
    for Example { name, variables, polys, cells, clusters } in arnon() {
        let cad = decompose(variables, &polys, &CadOptions::default());
        if variables == 2 && cells.is_some() {
            assert_eq!(Some(cad.cells().len()), cells, "{name}");
        }
        // He has 715 for Ellipse. An independent count gave 779, as do both methods of adjacency.
        let clusters = if name == "Ellipse" { Some(779) } else { clusters };
        let by_box = Cad::of_polynomials(variables, &polys, &by(Adjacency::Box), &Budget::default()).unwrap();
        assert!(
            clusters.is_none() || cad.component_count() == clusters,
            "{name}: {:?}",
            cad.component_count()
        );
        assert_eq!(sorted_pairs(&by_box), sorted_pairs(&cad), "{name}");
    }
}

/// Two are left out. His count for CADIII is with fibres cut for adjacency. That for Implicit takes
/// every subresultant coefficient in the plane as well, which that for SphereCatas does not.
#[test]
fn collinss_projection_gives_arnons_cells_in_space() {
    let options = with(Adjacency::None, Lifting::Clustered, ProjectionOperator::Collins);
    let examples =
        arnon().into_iter().filter(|example| ["Quartic", "SphereCatas", "Ellipse"].contains(&example.name));
    let (found, published): (Vec<_>, Vec<_>) =
        examples.map(|e| (decompose(3, &e.polys, &options).cells().len(), e.cells.unwrap())).unzip();
    assert_eq!((found.len(), found), (3, published));
}

/// Section 1.2: the stacks of the 3-sphere stand on three clusters of the plane, and three of space.
#[test]
fn arnons_sphere_is_lifted_three_times_a_level() {
    let cad = decompose(4, &polys(&["x^2 + y^2 + z^2 + w^2 - 1"]), &CadOptions::default());
    for level in &cad.inner.tree().levels()[2..4] {
        assert_eq!((0..).zip(&level.representative).filter(|(cell, model)| cell == *model).count(), 3);
    }
    assert_eq!((cad.inner.tree().levels()[2].dimensions.len(), cad.component_count()), (13, Some(3)));
}

/// Strzeboński's example 1: four curves and three points, in two components.
#[test]
fn strzebonskis_curve() {
    let formula = Formula::parse("y^2 = x*(x^4 - 1)", &NAMES[..2]).unwrap();
    let cad = set_of(2, &formula, &CadOptions::default());
    assert_eq!(cad.cells_by_dimension(), [3, 4, 0]);
    assert_eq!((cad.adjacency_count(), cad.component_count()), (Some(6), Some(2)));
}

/// His example 6: the closure of one sheet of the cone holds just the upper half of the z axis.
#[test]
fn strzebonskis_cone_that_is_not_well_based() {
    let sheet = "x*y + x*z + y*z = 0 and x > 0 and y > -x";
    for (height, expected) in [(1, 1), (0, 1), (-1, 2)] {
        let with_point = format!("({sheet}) or (x = 0 and y = 0 and z = {height})");
        assert_eq!(components(3, &with_point), expected, "{height}");
    }
}

/// Two closed balls that touch are connected, and two open ones are not.
#[test]
fn touching_balls_in_four_dimensions() {
    let balls = |relation: &str| {
        format!("x^2 + y^2 + z^2 + w^2 {relation} 1 or (x-1)^2 + (y-1)^2 + (z-1)^2 + (w-1)^2 {relation} 1")
    };
    assert_eq!([components(4, &balls("<=")), components(4, &balls("<"))], [1, 2]);
}

/// Sections that run off to infinity bound nothing there.
#[test]
fn asymptotes_join_nothing() {
    assert_eq!(components(2, "x*y = 1 or x = 0"), 3);
    assert_eq!(components(2, "x^2*y^2 - y + 1 = 0 or x = 0"), 1);
    assert_eq!(components(3, "(x^2 + y^2)*z = 1 or x^2 + y^2 = 0"), 2);
}

#[test]
fn an_adjacency_point_lies_in_the_larger_cell() {
    let (cad, budget) = (
        decompose(3, &polys(&["x^2 + y^2 + z^2 - 2", "x*y - z^2"]), &CadOptions::default()),
        Budget::default(),
    );
    for &(upper, lower) in cad.inner.adjacent() {
        let [larger, smaller] = [upper, lower].map(|cell| cad.cell(cell as usize).unwrap());
        let point = cad.inner.adjacency_point(larger.id(), smaller.id(), None, &budget).unwrap();
        let signs: Vec<_> = cad.polynomials().iter().map(|poly| point.sign(poly, &budget).unwrap()).collect();
        assert_eq!(signs, larger.signs(), "{larger} beside {smaller}");
    }
}
