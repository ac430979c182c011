//! The drawn figures, held against the exact cells.

use super::layout::{Figure, Layout, Pixel};
use super::view::View;
use crate::{Budget, Cad, CadOptions, Poly};

const CASES: [&[&str]; 8] = [
    &["y^4 - 2*y^3 + y^2 - 3*x^2*y + 2*x^4"],
    &["x*y - 1", "x*y - 2", "x"],
    &["x*y - 1e-9", "x^2 + y^2 - 1"],
    &["y^2 - x^2*(x - 1)"],
    &["x^2 + y^2 - 1", "x^2 + y^2 - (1 + 1e-30)^2"],
    &["(x - 1)^2 + (y - 1e400)^2 - 1e-60"],
    &["y - 1e-50", "y"],
    &[],
];

fn drawn(texts: &[&str]) -> (Cad, View, Vec<Figure>) {
    let budget = Budget::default();
    let polys: Vec<Poly> = texts.iter().map(|text| Poly::parse(text, &["x", "y"]).unwrap()).collect();
    let cad = Cad::of_polynomials(2, &polys, &CadOptions::default(), &budget).unwrap();
    let columns = cad.columns().unwrap();
    let view = View::of(&columns, &cad.set(), &budget).unwrap();
    let mut figures = Layout::new(&columns, &view, &budget).unwrap().figures;
    figures.sort_by_key(|(cell, _)| *cell);
    assert!(figures.iter().map(|(cell, _)| *cell).eq(0..cad.cells().len()));
    (cad, view, figures.into_iter().map(|(_, figure)| figure).collect())
}

#[test]
fn a_line_ends_at_a_point_exactly_when_the_cells_are_adjacent() {
    for texts in CASES {
        let (cad, _, figures) = drawn(texts);
        let graph = cad.cell_graph().unwrap();
        for (a, b) in graph.node_indices().flat_map(|a| graph.node_indices().map(move |b| (a, b))) {
            if let (Figure::Line(line), Figure::Point(point)) = (&figures[a.index()], &figures[b.index()]) {
                assert_eq!(line.contains(point), graph.contains_edge(a, b), "{texts:?}");
            }
        }
    }
}

#[test]
fn points_are_in_view_and_visibly_apart() {
    for texts in CASES {
        let (_, view, figures) = drawn(texts);
        let points =
            figures.iter().filter_map(|figure| if let Figure::Point(p) = figure { Some(*p) } else { None });
        let points: Vec<Pixel> = points.collect();
        for (number, [x, y]) in points.iter().enumerate() {
            assert!((0.0..view.x.pixels).contains(x) && (0.0..view.y.pixels).contains(y), "{texts:?}");
            assert!(points[..number].iter().all(|[u, v]| (x - u).hypot(y - v) > 8.0), "{texts:?}");
        }
    }
}

#[test]
fn every_region_has_visible_height_between_its_sides() {
    let height_at = |line: &[Pixel], x: f64| {
        let step = line.windows(2).find(|step| step[1][0] >= x).unwrap();
        let ([ax, ay], [bx, by]) = (step[0], step[1]);
        ay + (by - ay) * (x - ax) / (bx - ax)
    };
    for texts in CASES {
        for figure in drawn(texts).2 {
            if let Figure::Region([lower, upper]) = figure {
                let middle = f64::midpoint(lower[0][0], lower[lower.len() - 1][0]);
                assert!(height_at(&upper, middle) - height_at(&lower, middle) > 3.0, "{texts:?}");
            }
        }
    }
}

#[test]
fn names_stay_text() {
    let svg = drawn(&["x - y"]).0.set().to_svg(&["<a>", "b&\u{1b}"], &Budget::default()).unwrap();
    assert!(svg.contains(">&lt;a&gt;<") && svg.contains(">b&amp;\u{fffd}<"));
}
