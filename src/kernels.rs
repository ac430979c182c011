//! Inner routines, exposed for the benchmarks alone. Not part of the stable API.

use crate::algebraic::{Fibre, FibrePoly, Known, Point};
use crate::budget::{Budget, Limit};
use crate::number::Interval;
use crate::poly::{self, Poly};

thread_local! {
    /// Made once, so that its allocation is not timed.
    static UNLIMITED: Budget = Budget::default();
}

/// The resultant in `variable`, above which no variable occurs.
pub fn resultant(a: &Poly, b: &Poly, variable: usize) -> Result<Poly, Limit> {
    UNLIMITED.with(|budget| poly::resultant(a, b, variable, budget))
}

/// The normalized greatest common divisor.
pub fn gcd(a: &Poly, b: &Poly) -> Result<Poly, Limit> {
    UNLIMITED.with(|budget| poly::poly_gcd(a, b, budget))
}

/// The irreducible factors, with their multiplicities.
pub fn factor(p: &Poly) -> Result<Vec<(Poly, usize)>, Limit> {
    UNLIMITED.with(|budget| Ok(poly::factor(p, budget)?.factors))
}

/// Isolates the distinct real roots of a polynomial in variable 0, and counts them.
pub fn isolate_roots(p: &Poly) -> Result<usize, Limit> {
    UNLIMITED.with(|budget| {
        let line = Fibre { base: &Point::default(), range: Interval::ALL, budget };
        match line.restrict(&FibrePoly::new(p.clone(), 0), None)? {
            Some((p, _)) => Ok(line.roots(&p, Known::default())?.len()),
            None => Ok(0),
        }
    })
}
