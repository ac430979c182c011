//! Factoring monic square-free polynomials modulo a small odd prime (Cantor and Zassenhaus).

use crate::budget::{Budget, Limit};
use crate::poly::modular::Ring;

/// The highest degree for which the Frobenius map is stored as a matrix.
const MAX_MATRIX_SIZE: usize = 1024;

/// A polynomial modulo a prime, split by the degrees of its irreducible factors.
pub(super) struct DegreeSplit {
    pub field: Ring,
    /// Each degree that occurs, with the product of the factors that have it.
    parts: Vec<(usize, Vec<u64>)>,
}

impl DegreeSplit {
    /// `x^(p^d) - x` is the product of the irreducible polynomials whose degree divides `d`.
    pub fn new(field: Ring, f: &[u64], budget: &Budget) -> Result<Self, Limit> {
        let x = [0, field.one];
        let mut power = field.power_mod(&x, field.modulus, f);
        let (mut parts, mut rest) = (Vec::new(), f.to_vec());
        let mut frobenius = None;
        let mut degree = 1;
        while 2 * degree < rest.len() {
            budget.check()?;
            if degree == 2 && rest.len() <= MAX_MATRIX_SIZE {
                power = field.remainder(power, &rest);
                frobenius = Some(frobenius_matrix(field, &power, &rest, budget)?);
            }
            if let Some(rows) = &frobenius {
                power = field.polynomial(rows.iter().map(|row| field.dot(row.iter().zip(&power))));
            } else if degree >= 2 {
                power = field.power_mod(&power, field.modulus, &rest);
            }
            let reduced = field.remainder(field.difference(&power, &x), &rest);
            let part = field.gcd(rest.clone(), reduced);
            if part.len() > 1 {
                rest = field.quotient(&rest, &part);
                parts.push((degree, part));
            }
            degree += 1;
        }
        if rest.len() > 1 {
            parts.push((rest.len() - 1, rest));
        }
        Ok(Self { field, parts })
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub fn into_factors(self, budget: &Budget) -> Result<Vec<Vec<u64>>, Limit> {
        let Self { field, parts: mut pending } = self;
        let mut factors = Vec::new();
        let mut random = (0..).map(|number| field.generic(number));
        while let Some((degree, part)) = pending.pop() {
            if part.len() == degree + 1 {
                factors.push(part);
                continue;
            }
            // Modulo each factor the norm of a random element is a square half of the time.
            let mut conjugate = field.polynomial(random.by_ref().take(part.len() - 1));
            let mut norm = conjugate.clone();
            budget.check()?;
            for _ in 1..degree {
                budget.check()?;
                conjugate = field.power_mod(&conjugate, field.modulus, &part);
                norm = field.product_mod(&norm, &conjugate, &part);
            }
            let character = field.power_mod(&norm, field.modulus / 2, &part);
            let squares = field.gcd(part.clone(), field.difference(&character, &[field.one]));
            let halves = [field.quotient(&part, &squares), squares];
            pending.extend(halves.into_iter().filter(|half| half.len() > 1).map(|half| (degree, half)));
        }
        Ok(factors)
    }
}

/// The rows of the linear map `g -> g^p mod f`, given `x^p mod f`.
fn frobenius_matrix(field: Ring, x_to_p: &[u64], f: &[u64], budget: &Budget) -> Result<Vec<Vec<u64>>, Limit> {
    let degree = f.len() - 1;
    let mut rows = vec![vec![0; degree]; degree];
    let mut column = vec![field.one];
    rows[0][0] = field.one;
    for index in 1..degree {
        budget.check()?;
        column = if field.modulus < 2 * degree as u64 {
            column.splice(..0, std::iter::repeat_n(0, field.modulus as usize));
            field.remainder(column, f)
        } else {
            field.product_mod(&column, x_to_p, f)
        };
        rows.iter_mut().zip(&column).for_each(|(row, &entry)| row[index] = entry);
    }
    Ok(rows)
}
