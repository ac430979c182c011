//! Tests of the engine. Each decomposition built here goes through [`invariants::check`].

mod boxes;
mod invariants;
mod laws;
mod limits;
mod published;
mod walls;

use fastrand::Rng;

use super::*;
use crate::budget::Budget;
use crate::formula::Formula;
use crate::number::{Rational, Relation};
use crate::poly::Poly;

const NAMES: [&str; 5] = ["x", "y", "z", "w", "v"];

fn poly(text: &str) -> Poly {
    Poly::parse(text, &NAMES).unwrap()
}

fn polys(texts: &[&str]) -> Vec<Poly> {
    texts.iter().map(|text| poly(text)).collect()
}

fn point(coordinates: &[&str]) -> Vec<Rational> {
    coordinates.iter().map(|text| text.parse().unwrap()).collect()
}

fn with(adjacency: Adjacency, lifting: Lifting, projection: ProjectionOperator) -> CadOptions {
    CadOptions { adjacency, lifting, projection, ..CadOptions::default() }
}

fn by(adjacency: Adjacency) -> CadOptions {
    with(adjacency, Lifting::Plain, ProjectionOperator::Lazard)
}

fn decompose(variables: usize, polys: &[Poly], options: &CadOptions) -> Cad {
    let cad = Cad::of_polynomials(variables, polys, options, &Budget::default()).unwrap();
    invariants::check(cad.inner.tree());
    cad
}

fn set_of(variables: usize, formula: &Formula, options: &CadOptions) -> Cad {
    let cad = Cad::of_formula(variables, formula, options, &Budget::default()).unwrap();
    invariants::check(cad.inner.tree());
    cad
}

fn components(variables: usize, formula: &str) -> usize {
    let formula = Formula::parse(formula, &NAMES[..variables]).unwrap();
    set_of(variables, &formula, &CadOptions::default()).component_count().unwrap()
}

/// Few terms and tiny coefficients, so that tangencies, singular points and nullified fibres are common.
fn random_poly(rng: &mut Rng, variables: usize, degree: usize) -> Poly {
    let mut sum = Poly::ZERO;
    for number in 0..rng.usize(2..=4) {
        let degree = if number == 0 { degree } else { rng.usize(..=degree).max(rng.usize(..=degree)) };
        let coefficient = Poly::constant([1, -1, 1, -1, 2, -3][rng.usize(..6)]);
        sum += &(0..degree).fold(coefficient, |term, _| term * Poly::variable(rng.usize(..variables)));
    }
    sum
}

/// Seeded problems, for each of `shapes`: how many, their variables, and their polynomials' degrees.
fn random_problems(seed: u64, shapes: &[(usize, usize, &[usize])]) -> Vec<(usize, Vec<Poly>)> {
    let (mut rng, mut problems) = (Rng::with_seed(seed), Vec::new());
    for &(count, variables, degrees) in shapes {
        for _ in 0..count {
            let polys = degrees.iter().map(|&degree| random_poly(&mut rng, variables, degree)).collect();
            problems.push((variables, polys));
        }
    }
    problems
}

fn random_formula(rng: &mut Rng, polys: &[Poly], is_open: bool) -> Formula {
    let parts = (0..rng.usize(1..=2)).map(|_| {
        let atoms = polys.iter().map(|poly| {
            let atom = Formula::atom(
                poly.clone(),
                [Relation::Less, Relation::Greater, Relation::NotEqual][rng.usize(..3)],
            );
            if is_open || rng.bool() { atom } else { atom.negated() }
        });
        Formula::all(atoms.collect::<Vec<_>>())
    });
    Formula::any(parts.collect::<Vec<_>>())
}

fn sorted_pairs(cad: &Cad) -> Vec<(u32, u32)> {
    let mut pairs = cad.inner.adjacent().to_vec();
    pairs.sort_unstable();
    pairs
}

fn has_cut_fibre(cad: &Cad) -> bool {
    cad.inner.tree().top().stacks.iter().any(|stack| stack.has_nullified())
}
