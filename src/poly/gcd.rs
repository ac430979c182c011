//! Greatest common divisors and contents.

use super::modular::{Grid, Remainders, large_primes};
use super::polynomial::Poly;
use super::subresultant::subresultants;
use crate::budget::{Budget, Limit};
use crate::number::gcd;

/// The greatest common divisor, with coprime integers and a positive leading one; 0 for two zeros.
pub(crate) fn poly_gcd(a: &Poly, b: &Poly, budget: &Budget) -> Result<Poly, Limit> {
    if a.is_zero() || b.is_zero() || a == b {
        return Ok(if a.is_zero() { b } else { a }.clone().normalized().0);
    }
    let (Some(first), Some(second)) = (a.main_variable(), b.main_variable()) else {
        return Ok(Poly::constant(1));
    };
    let variable = first.max(second);
    let content = common_divisor(a.coefficients(variable).iter().chain(b.coefficients(variable)), budget)?;
    if first != second {
        return Ok(content);
    }
    let (a, b) = if a.degree(variable) >= b.degree(variable) { (a, b) } else { (b, a) };
    let degree = degree_bound(a, b, variable, budget)?;
    if degree == 0 {
        return Ok(content);
    }
    Ok(primitive_gcd(a, b, variable, degree, budget)? * content)
}

/// The normalized gcd of the coefficients in the main variable of a polynomial that has one.
pub(super) fn content(p: &Poly, budget: &Budget) -> Result<Poly, Limit> {
    common_divisor(p.coefficients(p.main_variable().unwrap_or(0)).iter(), budget)
}

/// The normalized quotient of a polynomial by its [`content`].
pub(super) fn primitive_part(p: Poly, budget: &Budget) -> Result<Poly, Limit> {
    let content = content(&p, budget)?;
    Ok(p.over(&content).normalized().0)
}

/// The normalized gcd of polynomials that are not all zero.
fn common_divisor<'a>(polys: impl Iterator<Item = &'a Poly> + Clone, budget: &Budget) -> Result<Poly, Limit> {
    let polys = polys.filter(|p| !p.is_zero());
    if polys.clone().any(|p| p.as_constant().is_some()) {
        return Ok(Poly::constant(1));
    }
    let mut polys: Vec<&Poly> = polys.collect();
    polys.sort_by_key(|p| (p.main_variable(), p.total_degree()));
    let mut common = poly_gcd(polys[0], polys[1.min(polys.len() - 1)], budget)?;
    for p in polys.iter().skip(2) {
        if common.as_constant().is_some() {
            break;
        }
        budget.check()?;
        if p.div_exact(&common).is_none() {
            common = poly_gcd(&common, p, budget)?;
        }
    }
    Ok(common)
}

/// An upper bound, nearly always attained, on the gcd's degree: an image that keeps the degree of
/// `a` keeps that of its divisors.
fn degree_bound(a: &Poly, b: &Poly, variable: usize, budget: &Budget) -> Result<usize, Limit> {
    for field in large_primes() {
        budget.check()?;
        let (mut first, mut second) = (field.image(a, variable), field.image(b, variable));
        if first.len() > a.degree(variable) {
            field.euclid(&mut first, &mut second);
            return Ok(first.len() - 1);
        }
    }
    Ok(b.degree(variable))
}

/// The primitive part of the gcd, whose degree is at most `degree`, itself at most that of `b`.
///
/// A common divisor that attains an upper bound on the degree is greatest, so trial division
/// proves each result.
fn primitive_gcd(
    a: &Poly,
    b: &Poly,
    variable: usize,
    mut degree: usize,
    budget: &Budget,
) -> Result<Poly, Limit> {
    if degree == b.degree(variable) {
        let candidate = primitive_part(b.clone(), budget)?;
        if a.div_exact(&candidate).is_some() {
            return Ok(candidate);
        }
    }
    // The multiple of the gcd with this leading coefficient has no higher degrees than `a` or `b`.
    let (a_lead, b_lead) = (a.leading_coefficient(), b.leading_coefficient());
    let lead =
        poly_gcd(a_lead, b_lead, budget)?.times(&gcd(&a_lead.integer_content(), &b_lead.integer_content()));
    let mut primes = large_primes();
    while degree > 0 {
        let degrees = (0..variable).map(|lower| a.degree(lower).min(b.degree(lower)));
        let grid = Grid::new(degrees, degree, [a, b]);
        let Some(grid) = grid.filter(|grid| grid.points() <= 4 * a.term_count() * b.term_count()) else {
            return last_subresultant(a, b, variable, budget);
        };
        let mut remainders = Remainders::default();
        let mut least = degree;
        for field in primes.by_ref() {
            let image = grid.interpolate(field, [a, b, &lead], budget, |[a, b, lead], values| {
                field.euclid(a, b);
                least = least.min(a.len() - 1);
                values.extend(a.iter().map(|&c| field.mul(c, lead[0])));
                (a.len() == degree + 1).then(|| a[degree])
            })?;
            if least < degree {
                break;
            }
            let Some(image) = image else { continue };
            remainders.include(field, &image);
            if remainders.seem_complete() {
                let candidate = primitive_part(grid.assemble(remainders.clone().into_values()), budget)?;
                if b.div_exact(&candidate).is_some() && a.div_exact(&candidate).is_some() {
                    return Ok(candidate);
                }
            }
        }
        degree = least;
    }
    Ok(Poly::constant(1))
}

/// The primitive part of the gcd, for polynomials too sparse to interpolate.
fn last_subresultant(a: &Poly, b: &Poly, variable: usize, budget: &Budget) -> Result<Poly, Limit> {
    let last = subresultants(a, b, variable, budget)?.into_iter().find(|s| !s.is_zero());
    match last.unwrap_or_else(|| b.clone()) {
        last if last.degree(variable) == 0 => Ok(Poly::constant(1)),
        last => primitive_part(last, budget),
    }
}
