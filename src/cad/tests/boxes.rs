//! The local box algorithms: the examples of McCallum and Collins, and agreement with validated numerics.

use super::*;
use crate::algebraic::{Fibre, FibrePoly, Known, Point, Root};
use crate::cad::adjacency::local_box::{Link, LocalBox};
use crate::number::Interval;

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn roots(text: &str, base: &Point, range: Interval) -> Vec<Root> {
    let fibre = Fibre { base, range, budget: &Budget::default() };
    let (restriction, _) =
        fibre.restrict(&FibrePoly::new(poly(text), base.dimension()), None).unwrap().unwrap();
    fibre.roots(&restriction, Known::default()).unwrap().into_iter().map(|(root, _)| root).collect()
}

fn box_from<'a>(start: &str, face: &str, budget: &'a Budget) -> LocalBox<'a> {
    let origin = Point::default();
    LocalBox::new(&origin, roots(start, &origin, Interval::ALL).remove(0), number(face), budget).unwrap()
}

fn indices(cells: Vec<Cell>) -> Vec<String> {
    cells.iter().map(Cell::to_string).collect()
}

#[test]
fn figures_1_to_3() {
    let (budget, ellipse, sphere) = (Budget::default(), "x^2 + 2*y^2 - 1", "x^2 + y^2 + z^2 - 1");
    let mut local = box_from("x + 1", "0", &budget);
    let face = |local: &LocalBox| Point::default().with_rational(local.face.clone());
    for side in ["-1/2", "1/2"] {
        assert!(local.try_to_clear(&poly(ellipse), &number(side)).unwrap());
    }
    assert_eq!(local.face, number("-3/4"));
    assert_eq!(roots(ellipse, &face(&local), Interval::new(-0.5, 0.5)).len(), 2);

    let counts = |local: &LocalBox| -> Vec<usize> {
        let curves = roots(ellipse, &face(local), Interval::new(-0.5, 0.5)).into_iter();
        let points = curves.map(|root| face(local).with_root(root, &budget).unwrap());
        points.map(|point| roots(sphere, &point, Interval::new(-0.25, 0.25)).len()).collect()
    };
    // Figure 2: the curves leave by the top and the bottom. Figure 3: by the face.
    assert_eq!(counts(&local), [0, 0]);
    local.links.push(Link::Root(poly(ellipse), 2));
    for side in ["-1/4", "1/4"] {
        assert!(local.try_to_clear(&poly(sphere), &number(side)).unwrap());
    }
    assert_eq!((&local.face, counts(&local)), (&number("-15/16"), vec![2, 2]));

    let cad = decompose(3, &polys(&[ellipse, sphere]), &by(Adjacency::None));
    let corner = cad.locate(&point(&["-1", "0", "0"]), &budget).unwrap().unwrap();
    let curves = corner.curves(CurveEnd::Here, &budget).unwrap();
    assert_eq!(curves.iter().filter(|curve| curve.signs().iter().all(|sign| sign.is_zero())).count(), 4);
}

/// Section 3.2. On the ray `y = x / t` the surface has the height `t^3 - t`, whose extremes for
/// `|t| < 1` are `±2 / sqrt(27)`, about 0.3849.
#[test]
fn the_surface_that_holds_the_z_axis() {
    let budget = Budget::default();
    let cad = decompose(3, &polys(&["y^3*z + x*y^2 - x^3"]), &by(Adjacency::Box));
    let at = |coordinates: &[&str]| cad.locate(&point(coordinates), &budget).unwrap().unwrap();
    let on_axis = cad.cells().filter(|cell| cell.index()[..2] == at(&["0", "0", "0"]).index()[..2]);
    let cuts: Vec<Cell> = on_axis.filter(|cell| cell.dimension() == 0).collect();
    let sample = |cell: &Cell| cad.inner.sample(cell.id(), &budget).unwrap();
    let vanishes = |text: &str| {
        cuts.iter().map(|cut| sample(cut).sign(&poly(text), &budget).unwrap().is_zero()).collect::<Vec<_>>()
    };
    assert_eq!((vanishes("27*z^2 - 4"), vanishes("z")), (vec![true, false, true], vec![false, true, false]));
    // Both sheets over 0 < x < y end on the stretch from -2 / sqrt(27) to 0, and on no other.
    for sheet in [at(&["1", "2", "-3/8"]), at(&["2", "3", "-10/27"])] {
        let bounds = |z: &str| {
            sorted_pairs(&cad).contains(&(sheet.number() as u32, at(&["0", "0", z]).number() as u32))
        };
        assert_eq!(["-0.385", "-0.384", "0.1", "1"].map(bounds), [false, true, false, false]);
    }
    let curves = cuts[0].curves(CurveEnd::Here, &budget).unwrap();
    assert_eq!(curves.iter().filter(|curve| curve.index()[0] != cuts[0].index()[0]).count(), 2);
}

#[test]
fn boxes_and_validated_numerics_find_the_same_pairs() {
    let mut cut = 0;
    for (variables, polys) in
        random_problems(6, &[(100, 2, &[4, 3]), (100, 3, &[3]), (80, 3, &[2, 2]), (20, 3, &[4])])
    {
        let boxes = decompose(variables, &polys, &by(Adjacency::Box));
        let validated =
            Cad::of_polynomials(variables, &polys, &by(Adjacency::Validated), &Budget::default()).unwrap();
        assert_eq!(sorted_pairs(&boxes), sorted_pairs(&validated), "{polys:?}");
        cut += usize::from(has_cut_fibre(&boxes));
    }
    assert!(cut > 5, "only {cut} cut fibres");
}

#[test]
fn the_curves_at_a_point_are_its_neighbours_in_the_cell_graph() {
    let (budget, mut points) = (Budget::default(), [0; 6]);
    let shapes: [(usize, usize, &[usize]); 4] =
        [(10, 2, &[3, 2]), (15, 3, &[2, 2]), (15, 4, &[2, 1]), (20, 5, &[2, 1, 1])];
    for (variables, polys) in random_problems(7, &shapes) {
        let cad = Cad::of_polynomials(variables, &polys, &CadOptions::default(), &budget).unwrap();
        let pairs = sorted_pairs(&cad);
        for cell in cad.cells().filter(|cell| cell.dimension() == 0).take(30) {
            let expected =
                pairs.iter().filter(|pair| pair.1 as usize == cell.number()).map(|pair| pair.0 as usize);
            let found: Vec<usize> =
                cell.curves(CurveEnd::Here, &budget).unwrap().iter().map(Cell::number).collect();
            assert_eq!(found, expected.collect::<Vec<_>>(), "{cell} of {polys:?}");
            points[variables] += 1;
        }
    }
    assert!(points[2..].iter().all(|&count| count >= 5), "{points:?}");
}

#[test]
fn curves_run_off_to_infinity_on_the_left_and_the_right() {
    let budget = Budget::default();
    let ends = |variables: usize, texts: &[&str]| {
        let cad = decompose(variables, &polys(texts), &by(Adjacency::None));
        let line = cad.locate(&vec![Rational::zero(); variables], &budget).unwrap().unwrap();
        [CurveEnd::Below, CurveEnd::Above].map(|end| indices(line.curves(end, &budget).unwrap()))
    };
    assert_eq!(ends(2, &["x*y - 1"]), [["(1,2)", "(2,1)"], ["(2,1)", "(3,2)"]]);
    assert_eq!(ends(2, &["x^2*y - 1"]), [vec!["(2,1)"], vec!["(1,2)", "(2,1)", "(3,2)"]]);
    // Over the line y = x, z = 1 / x; over the y axis there is no section.
    assert_eq!(ends(3, &["y - x", "x*z - 1"]), [["(1,2,2)", "(2,2,1)"], ["(2,2,1)", "(3,2,2)"]]);
}

#[test]
fn a_failure_is_mended_by_another_side_or_by_subresultants() {
    let budget = Budget::default();
    let new_box = |links: &[(&str, usize)]| {
        let mut local = box_from("x", "8", &budget);
        local.links.extend(links.iter().map(|&(text, degree)| Link::Root(poly(text), degree)));
        local
    };
    // The curve is y = 0, z = 1, w = x. Its twin with z = -1 lies in the side v = -1 of this surface.
    let (links, surface) = ([("y", 1), ("z^2 - 1 - y", 2), ("w - x", 1)], poly("v - z + (z + 1)*w"));
    let mut local = new_box(&links);
    assert!(!local.try_to_clear(&surface, &number("-1")).unwrap());
    // On the curve itself v = 1 - 2 x, which is -1 at x = 1 and 0 at x = 1/2.
    local.clear(&surface, &number("-1")).unwrap();
    assert!(number("1/8") < local.face && local.face < number("1"));
    assert!(local.try_to_clear(&surface, &number("0")).unwrap());
    assert!(local.face < number("1/2"));

    // In 4-space the same resultant is a multiple of the plane curve, which is divided out.
    let mut local = new_box(&links[..2]);
    assert!(local.try_to_clear(&poly("w - z + (z + 1)*x"), &number("-1")).unwrap());
    assert!(local.face < number("1"));
}

/// Both leading coefficients vanish over the curve, so every side fails.
#[test]
fn curves_are_found_where_every_resultant_vanishes() {
    let budget = Budget::default();
    let polys = polys(&["x", "y - x", "z - x", "(z - x)*w^2 + w - x", "v - (z - x)*w - x"]);
    let cad = decompose(5, &polys, &by(Adjacency::None));
    let at = |value: &str| cad.locate(&point(&[value; 5]), &budget).unwrap().unwrap();
    let curves = at("0").curves(CurveEnd::Here, &budget).unwrap();
    let diagonal = curves.into_iter().filter(|curve| curve.signs()[1..].iter().all(|sign| sign.is_zero()));
    assert_eq!(indices(diagonal.collect()), indices(vec![at("-1/1000"), at("1/1000")]));
}

#[test]
fn boxes_say_where_they_do_not_apply() {
    let budget = Budget::default();
    let refusal = Cad::of_polynomials(4, &polys(&["w"]), &by(Adjacency::Box), &budget);
    assert_eq!(refusal.unwrap_err(), CadError::BoxDimension(4));
    let cad = decompose(3, &polys(&["x*z - y", "z"]), &by(Adjacency::None));
    let curves = |at: &[&str], end| {
        cad.locate(&point(at), &budget).unwrap().unwrap().curves(end, &budget).unwrap_err()
    };
    assert_eq!(curves(&["0", "0", "0"], CurveEnd::Here), CadError::Nullified);
    assert_eq!(curves(&["0", "0", "1"], CurveEnd::Here), CadError::NotAPoint);
    assert_eq!(curves(&["1", "0", "0"], CurveEnd::Above), CadError::NotAPoint);
}
