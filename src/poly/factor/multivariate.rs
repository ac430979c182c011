//! Factoring in several variables: set the lower ones to integers, factor, and lift.

use num_bigint::BigInt;

use super::subsets::{Subsets, remove_all};
use crate::budget::{Budget, Limit};
use crate::number::gcd;
use crate::poly::division::full_pseudo_remainder;
use crate::poly::gcd::primitive_part;
use crate::poly::modular::scramble;
use crate::poly::polynomial::Poly;

/// How many square-free images are factored before one is lifted.
const IMAGES: usize = 2;

/// Gives the distinct irreducible factors of a polynomial in one variable.
type FactorImage = fn(&Poly, &Budget) -> Result<Vec<Poly>, Limit>;

/// The irreducible factors of a normalized square-free polynomial that is primitive in `main`.
pub(super) fn split(
    mut p: Poly,
    main: usize,
    factor_image: FactorImage,
    budget: &Budget,
) -> Result<Vec<Poly>, Limit> {
    let (point, mut pieces) = best_image(&p, main, factor_image, budget)?;
    let mut factors = Vec::new();
    let mut size = 1;
    // Smaller sets come first, so each factor found is irreducible, and so is what remains.
    'search: while 2 * size <= pieces.len() {
        let parts = homogeneous_parts(&shifted(&p, &point, 1), main);
        let mut sets = Subsets::new(pieces.len(), size);
        while let Some(set) = sets.advance() {
            let image = set.iter().fold(Poly::constant(1), |product, &i| &product * &pieces[i]);
            let Some(multiple) = lift(&parts, &image, main, budget)? else { continue };
            let factor = primitive_part(shifted(&multiple, &point, -1), budget)?;
            if let Some(rest) = p.div_exact(&factor) {
                p = rest;
                factors.push(factor);
                remove_all(&mut pieces, set);
                continue 'search;
            }
        }
        size += 1;
    }
    factors.push(p);
    Ok(factors)
}

/// A point where `p` keeps its degree and stays square-free, and the factors of its image there.
/// Each factor of `p` maps to a product of these; by Hilbert's theorem usually to a single one.
fn best_image(
    p: &Poly,
    main: usize,
    factor_image: FactorImage,
    budget: &Budget,
) -> Result<(Vec<i64>, Vec<Poly>), Limit> {
    let mut images: Vec<(Vec<i64>, Vec<Poly>)> = Vec::new();
    let mut random = (0..).map(scramble);
    let mut range = 8;
    while images.len() < IMAGES && images.iter().all(|(_, pieces)| pieces.len() > 1) {
        budget.check()?;
        range += (range / 2).min(1 << 30);
        let point: Vec<i64> =
            random.by_ref().take(main).map(|r| (r % range) as i64 - (range / 2) as i64).collect();
        let values: Vec<Poly> = point.iter().map(|&x| Poly::constant(x)).collect();
        let image =
            Poly::from_coefficients(main, p.coefficients(main).iter().map(|c| c.compose(&values)).collect());
        let pieces = factor_image(&image, budget)?;
        if pieces.iter().map(|piece| piece.degree(main)).sum::<usize>() == p.degree(main) {
            images.push((point, pieces));
        }
    }
    images.sort_by_key(|(_, pieces)| pieces.len());
    Ok(images.swap_remove(0))
}

/// Adds `direction` times the point to the lower variables.
fn shifted(p: &Poly, point: &[i64], direction: i64) -> Poly {
    let offsets = point.iter().chain(&[0]).enumerate();
    p.compose(&offsets.map(|(v, x)| Poly::variable(v) + Poly::constant(direction * x)).collect::<Vec<_>>())
}

/// The terms of each total degree in the variables other than `main`.
fn homogeneous_parts(p: &Poly, main: usize) -> Vec<Poly> {
    let Some(variable) = p.main_variable() else { return vec![p.clone()] };
    let terms = p.coefficients(variable);
    let mut parts: Vec<Vec<Poly>> = Vec::new();
    for (power, term) in terms.iter().enumerate().filter(|(_, term)| !term.is_zero()) {
        let weight = if variable == main { 0 } else { power };
        for (degree, part) in (weight..).zip(homogeneous_parts(term, main)) {
            parts.resize_with(parts.len().max(degree + 1), Vec::new);
            parts[degree].resize(power, Poly::ZERO);
            parts[degree].push(part);
        }
    }
    parts.into_iter().map(|terms| Poly::from_coefficients(variable, terms)).collect()
}

/// The only possible multiple of a factor of `f` that is `image` at the origin, up to a constant.
///
/// If `f` has such a factor, then `lc(f) f = g h` where both have the leading coefficient `lc(f)`
/// and no higher degree than `f`. Their homogeneous `parts` follow one by one, and a fraction among
/// them shows that there is no such factor.
fn lift(parts: &[Poly], image: &Poly, main: usize, budget: &Budget) -> Result<Option<Poly>, Limit> {
    let degree = parts[0].degree(main);
    let leads: Vec<Poly> =
        parts.iter().map(|f| f.coefficients(main).get(degree).cloned().unwrap_or_default()).collect();
    let g0 = (image * &leads[0]).over(image.leading_coefficient());
    let h0 = parts[0].clone().over(image).times(image.leading_integer());
    let (inverse, denominator) = inverse_modulo(&h0, image, main, budget)?;
    let [g_top, h_top] = [&g0, &h0].map(|p| Poly::variable(main).pow(p.degree(main)));
    let (mut g, mut h) = (vec![g0], vec![h0]);
    for k in 1..parts.len() {
        g.push(&leads[k] * &g_top);
        h.push(&leads[k] * &h_top);
        let mut error = Poly::ZERO;
        for i in 0..=k {
            budget.check()?;
            error.add_product(&leads[i], &parts[k - i]);
            error.sub_product(&g[i], &h[k - i]);
        }
        // Solve `g_step * h0 + h_step * g0 = error`.
        let scaled = &error * &inverse;
        let steps = (scaled.degree(main) + 1).saturating_sub(image.degree(main));
        let scale = Poly::constant(&denominator * image.leading_integer().pow(steps as u32));
        let Some(g_step) = full_pseudo_remainder(&scaled, image, main, budget)?.quotient(&scale) else {
            return Ok(None);
        };
        error.sub_product(&g_step, &h[0]);
        let Some(h_step) = error.quotient(&g[0]) else { return Ok(None) };
        g[k] += &g_step;
        h[k] += &h_step;
    }
    Ok(Some(g.into_iter().fold(Poly::ZERO, |sum, part| sum + part)))
}

/// `(s, r)` with `s * a = r` modulo `b`, for coprime polynomials in `main` alone.
fn inverse_modulo(a: &Poly, b: &Poly, main: usize, budget: &Budget) -> Result<(Poly, BigInt), Limit> {
    // In each pair, the first is the second times `a`, modulo `b`.
    let (mut old, mut new) = ((a.clone(), Poly::constant(1)), (b.clone(), Poly::ZERO));
    while new.0.as_constant().is_none() {
        while let Some(shift) = old.0.degree(main).checked_sub(new.0.degree(main)) {
            budget.check()?;
            let top = Poly::variable(main).pow(shift).times(old.0.leading_integer());
            let cancel = |old: Poly, other: &Poly| old.times(new.0.leading_integer()) - &top * other;
            old = (cancel(old.0, &new.0), cancel(old.1, &new.1));
        }
        let common = Poly::constant(gcd(&old.0.integer_content(), &old.1.integer_content()));
        (old, new) = (new, (old.0.over(&common), old.1.over(&common)));
    }
    Ok((new.1, new.0.leading_integer().clone()))
}
