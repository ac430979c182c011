//! Factoring over the integers.
//!
//! Contents, low degrees and repeated factors are dealt with here. What remains is square-free and
//! goes to [`univariate`] or [`multivariate`].

mod finite_field;
mod hensel;
mod multivariate;
mod recombine;
mod subsets;
mod univariate;

use super::gcd::{content, poly_gcd, primitive_part};
use super::polynomial::Poly;
use super::resultant::discriminant;
use crate::budget::{Budget, Limit};
use crate::number::Sign;

/// A polynomial, up to a positive constant, as a sign times a product of powers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Factorization {
    pub sign: Sign,
    /// The distinct non-constant irreducible factors, normalized and sorted, with multiplicities.
    pub factors: Vec<(Poly, usize)>,
}

/// The complete factorization over the integers.
pub(crate) fn factor(p: &Poly, budget: &Budget) -> Result<Factorization, Limit> {
    let mut factors = Vec::new();
    collect_factors(p.clone().normalized().0, &mut factors, budget)?;
    factors.sort_unstable();
    Ok(Factorization { sign: Sign::of(p.leading_integer()), factors })
}

/// The distinct non-constant irreducible factors, normalized and sorted.
pub(crate) fn distinct_factors(p: &Poly, budget: &Budget) -> Result<Vec<Poly>, Limit> {
    Ok(factor(p, budget)?.factors.into_iter().map(|(factor, _)| factor).collect())
}

/// Appends the factors of a normalized polynomial.
fn collect_factors(mut p: Poly, factors: &mut Vec<(Poly, usize)>, budget: &Budget) -> Result<(), Limit> {
    let Some(main) = p.main_variable() else { return Ok(()) };
    let zeros = p.coefficients(main).iter().take_while(|c| c.is_zero()).count();
    if zeros > 0 {
        factors.push((Poly::variable(main), zeros));
        p = Poly::from_coefficients(main, p.coefficients(main)[zeros..].to_vec());
        return collect_factors(p, factors, budget);
    }
    let content = content(&p, budget)?;
    p = p.over(&content);
    collect_factors(content, factors, budget)?;

    // Every factor of `p` now holds the main variable.
    let degree = p.degree(main);
    if degree == 1 {
        factors.push((p, 1));
    } else if degree == 2 {
        split_quadratic(p, main, factors, budget)?;
    } else if let Some(lower) =
        (0..main).filter(|&v| (1..degree).contains(&p.degree(v))).min_by_key(|&v| p.degree(v))
    {
        // The work grows fastest with the main degree, so the variable of least degree takes over.
        let mut swap: Vec<usize> = (0..=main).collect();
        swap.swap(lower, main);
        let first = factors.len();
        collect_factors(p.renumbered(&swap).normalized().0, factors, budget)?;
        factors[first..].iter_mut().for_each(|(f, _)| *f = f.renumbered(&swap).normalized().0);
    } else {
        for (part, multiplicity) in square_free_parts(p, main, budget)? {
            let first = factors.len();
            if part.degree(main) < degree {
                collect_factors(part, factors, budget)?;
            } else if part.is_univariate() {
                factors.extend(univariate::split(part, main, budget)?.into_iter().map(|f| (f, 1)));
            } else {
                factors.extend(
                    multivariate::split(part, main, distinct_factors, budget)?.into_iter().map(|f| (f, 1)),
                );
            }
            factors[first..].iter_mut().for_each(|(_, power)| *power = multiplicity);
        }
    }
    Ok(())
}

/// A primitive quadratic splits exactly when its discriminant is a square.
fn split_quadratic(
    p: Poly,
    main: usize,
    factors: &mut Vec<(Poly, usize)>,
    budget: &Budget,
) -> Result<(), Limit> {
    match discriminant(&p, main, budget)?.square_root() {
        None => factors.push((p, 1)),
        Some(root) => {
            let first = primitive_part(p.derivative(main) + &root, budget)?;
            if root.is_zero() {
                factors.push((first, 2));
            } else {
                factors.extend([(p.over(&first), 1), (first, 1)]);
            }
        }
    }
    Ok(())
}

/// Yun's algorithm: for each multiplicity, the product of the factors of a primitive polynomial
/// that have it.
fn square_free_parts(p: Poly, main: usize, budget: &Budget) -> Result<Vec<(Poly, usize)>, Limit> {
    let derivative = p.derivative(main);
    let repeated = poly_gcd(&p, &derivative, budget)?;
    if repeated.as_constant().is_some() {
        return Ok(vec![(p, 1)]);
    }
    let (mut rest, mut weighted) = (p.over(&repeated), derivative.over(&repeated));
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while rest.as_constant().is_none() {
        multiplicity += 1;
        weighted -= &rest.derivative(main);
        let part = poly_gcd(&rest, &weighted, budget)?;
        if part.as_constant().is_none() {
            (rest, weighted) = (rest.over(&part), weighted.over(&part));
            parts.push((part, multiplicity));
        }
    }
    Ok(parts)
}
