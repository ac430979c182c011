//! The look of a set given by a formula, with its thin parts.

use super::field::Field;
use super::outline::{outline, simplified};
use super::sampling::scattered;
use super::surface::surface;
use crate::budget::Budget;
use crate::cad::{Adjacency, Cad, CadOptions};
use crate::formula::{Formula, Predicate, Token, evaluate};
use crate::number::{Rational, Relation, Sign};
use crate::poly::{Poly, poly_gcd};
use crate::render::drawing::{Mesh, closed};
use crate::render::frame::Block;
use crate::render::point::{Chain, Point};

/// Larger polynomials are not searched for repeated factors.
const MOST_TERMS: usize = 200;

/// The most cells spent on eliminating quantifiers.
const MOST_CELLS: u64 = 20_000;

/// How many points are drawn onto the solutions of equations.
const SEEDS: usize = 2500;

/// A formula about a whole-numbered origin, so that floats serve at map coordinates too.
pub struct Implicit {
    origin: Vec<f64>,
    tokens: Vec<Token>,
    fields: Vec<Field>,
    /// Each polynomial without repeated factors: it changes sign across its zero set.
    walls: Vec<Field>,
}

/// Gives the formula's variables at a point of the picture.
pub type Chart<'a> = &'a dyn Fn(&Point) -> Vec<f64>;

impl Implicit {
    pub fn new(formula: &Formula, near: &[f64], budget: &Budget) -> Self {
        let origin: Vec<f64> = near.iter().map(|x| if x.is_finite() { x.trunc() } else { 0.0 }).collect();
        let shifted = |(variable, shift): (usize, &f64)| {
            &Poly::variable(variable) + &Poly::constant(Rational::from_finite(*shift).floor())
        };
        let variables: Vec<Poly> = origin.iter().enumerate().map(shifted).collect();
        let moved = without_quantifiers(formula, origin.len(), budget)
            .map_atoms(&mut |poly, relation| Formula::atom(poly.compose(&variables), relation));
        let Predicate { tokens, polys } = Predicate::new(moved);
        let walls = polys.iter().map(|poly| Field::new(&radical(poly, origin.len(), budget))).collect();
        Self { fields: polys.iter().map(Field::new).collect(), walls, origin, tokens }
    }

    fn offsets(&self, mut variables: Vec<f64>) -> Vec<f64> {
        variables.iter_mut().zip(&self.origin).for_each(|(value, origin)| *value -= origin);
        variables
    }

    /// The truth at a point, with the signs of some polynomials given.
    fn truth(&self, offsets: &[f64], given: impl Fn(usize) -> Option<Sign>) -> bool {
        let sign = |poly: usize| given(poly).or_else(|| self.fields[poly].sign_at(offsets));
        evaluate(&self.tokens, &mut |poly, relation| Some(relation.holds_for(sign(poly as usize)?)))
            == Some(true)
    }

    /// The truth on one side of a wall, on it, and on its other side. A square has one sign on both.
    fn across(&self, wall: usize, chart: Chart, point: &Point) -> [bool; 3] {
        let around = (0..6).map(|k| point + Point::ith(k / 2, [-0.02, 0.02][k % 2]));
        let values: Vec<f64> = around.map(|near| self.fields[wall].at(&self.offsets(chart(&near)))).collect();
        let lowest = if values.iter().any(|&value| value < 0.0) { Sign::Negative } else { Sign::Positive };
        let highest = if values.iter().any(|&value| value > 0.0) { Sign::Positive } else { Sign::Negative };
        let offsets = self.offsets(chart(point));
        [lowest, Sign::Zero, highest].map(|sign| self.truth(&offsets, |poly| (poly == wall).then_some(sign)))
    }

    /// The rings around the set's area in a flat block.
    pub fn area(&self, block: &Block, chart: Chart) -> Vec<Chain> {
        let holds = |point: &Point| self.truth(&self.offsets(chart(point)), |_| None);
        outline(block, 3, holds).iter().map(|ring| simplified(ring)).collect()
    }

    /// The curves missing from the set's area, and those that the set has outside it.
    pub fn curves(&self, block: &Block, chart: Chart) -> [Vec<Chain>; 2] {
        let mut curves = [Vec::new(), Vec::new()];
        let is_on_rim = |a: &Point, b: &Point| {
            let is_at = |k: usize, level: f64| (a[k] - level).abs() + (b[k] - level).abs() < 1e-9;
            (0..2).any(|k| is_at(k, block.min[k]) || is_at(k, block.max[k]))
        };
        for (wall, field) in self.walls.iter().enumerate() {
            for ring in outline(block, 3, |point| field.at(&self.offsets(chart(point))) > 0.0) {
                let ring = closed(&ring);
                let kind = |ends: &[Point]| {
                    let [before, on, after] = self.across(wall, chart, &ends[0].lerp(&ends[1], 0.5));
                    let is_thin = on != before && on != after;
                    (is_thin && !is_on_rim(&ends[0], &ends[1])).then_some(on)
                };
                let (kinds, mut first) = (ring.windows(2).map(kind).collect::<Vec<_>>(), 0);
                for run in kinds.chunk_by(|a, b| a == b) {
                    if let Some(is_in_set) = run[0] {
                        curves[usize::from(is_in_set)].push(simplified(&ring[first..=first + run.len()]));
                    }
                    first += run.len();
                }
            }
        }
        curves
    }

    /// The set's boundary in a solid block, thin sheets included.
    pub fn boundary(&self, block: &Block, resolution: usize, chart: Chart) -> Mesh {
        let mut mesh = Mesh::default();
        for (wall, field) in self.walls.iter().enumerate() {
            let Mesh { vertices, mut faces, .. } =
                surface(block, resolution, |point| field.at(&self.offsets(chart(point))) > 0.0);
            faces.retain(|face| {
                let middle = face.iter().map(|&corner| vertices[corner]).sum::<Point>() / face.len() as f64;
                let [before, on, after] = self.across(wall, chart, &middle);
                on != before || on != after
            });
            mesh.append(Mesh { vertices, faces, globes: Vec::new() });
        }
        mesh
    }

    /// The polynomials that must vanish wherever the formula holds.
    fn equations(&self) -> Vec<usize> {
        let is_needed = |poly: usize| {
            let mut atom = |other: u32, relation: Relation| {
                (other as usize == poly && relation == Relation::Equal).then_some(false)
            };
            evaluate(&self.tokens, &mut atom) == Some(false)
        };
        (0..self.walls.len()).filter(|&poly| is_needed(poly)).collect()
    }

    pub fn equation_count(&self) -> usize {
        self.equations().len()
    }

    /// Points of a set that equations confine, found from seeds within these ranges.
    pub fn solutions(&self, ranges: &[[f64; 2]]) -> Vec<Vec<f64>> {
        let (equations, size) = (self.equations(), ranges.iter().map(|[low, high]| high - low).sum::<f64>());
        let solve = |seed: usize| {
            let shares = scattered(seed, ranges.len()).zip(ranges);
            let mut point =
                self.offsets(shares.map(|(share, [low, high])| low + share * (high - low)).collect());
            let mut sweep =
                || equations.iter().map(|&k| self.walls[k].approach(&mut point, size)).sum::<f64>();
            let has_settled = (0..80).any(|_| sweep() < 2e-5 * size);
            (has_settled && self.truth(&point, |poly| equations.contains(&poly).then_some(Sign::Zero)))
                .then(|| point.iter().zip(&self.origin).map(|(offset, origin)| offset + origin).collect())
        };
        (0..SEEDS).filter_map(solve).collect()
    }
}

/// The same set in a form that floats can evaluate, or nothing if that takes too much work.
fn without_quantifiers(formula: &Formula, variables: usize, budget: &Budget) -> Formula {
    if formula.quantifier_depth() == 0 {
        return formula.clone();
    }
    let budget = budget.clone().with_max_cells(MOST_CELLS);
    let options = CadOptions { adjacency: Adjacency::None, ..CadOptions::default() };
    let cad = Cad::of_formula(variables, formula, &options, &budget).ok();
    cad.and_then(|cad| cad.set().formula(&budget).ok()).unwrap_or_else(|| Formula::constant(false))
}

/// The polynomial with each factor once, or as it is if that takes too long to find.
fn radical(poly: &Poly, variables: usize, budget: &Budget) -> Poly {
    let used = (0..variables).filter(|&variable| poly.degree(variable) > 0);
    let repeated = (poly.term_count() <= MOST_TERMS).then(|| {
        used.map(|variable| poly.derivative(variable))
            .try_fold(poly.clone(), |common, slope| poly_gcd(&common, &slope, budget))
    });
    repeated.and_then(|repeated| poly.div_exact(&repeated.ok()?)).unwrap_or_else(|| poly.clone())
}
