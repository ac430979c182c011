//! A formula that counts the roots below a point, by Sturm's theorem.
//!
//! For a polynomial p(x, y), the number of roots of p(x, t) below y less the number above is a
//! Tarski query, and so a function of the signs of certain subresultant coefficients in x and y.
//! The formula is a decision tree over those signs. It can be exponential in the degree.

use super::member::Member;
use crate::algebraic::{tarski_polynomials, tarski_query_from_signs};
use crate::budget::{Budget, Limit};
use crate::formula::{Formula, SIGNS, Signs};
use crate::number::Sign;
use crate::poly::Poly;

/// Over the stack's base, a formula that holds at `position` and fails at `others`. One of the
/// member's roots lies between the two, or at one of them.
pub(super) fn by_counting_roots(
    member: &Member,
    variable: usize,
    position: usize,
    others: &[usize],
    budget: &Budget,
) -> Result<Formula, Limit> {
    let query_at = |position: &usize| -> i64 {
        let roots = member.shape.crossings.iter().map(|crossing| 2 * crossing.section as usize + 1);
        roots.map(|root| position.cmp(&root) as i64).sum()
    };
    let mut tree = Tree {
        polys: sturm_coefficients(member, variable, budget)?,
        wanted: query_at(&position),
        unwanted: others.iter().map(query_at).collect(),
        size: 0,
        budget,
    };
    debug_assert!(!tree.unwanted.contains(&tree.wanted));
    Ok(tree.after(&mut Vec::new())?.unwrap_or(Formula::constant(false)))
}

fn sturm_coefficients(member: &Member, variable: usize, budget: &Budget) -> Result<Vec<Poly>, Limit> {
    let t = variable + 1;
    let in_t = member.poly.renumbered(&(0..variable).chain([t]).collect::<Vec<_>>());
    let in_t = if member.shape.profile.top == Sign::Negative { -in_t } else { in_t };
    let mut polys = tarski_polynomials(&in_t, &(Poly::variable(variable) - Poly::variable(t)), t, budget)?;
    // The leading coefficient is positive over the base, so its powers may go.
    let leading = in_t.leading_coefficient().clone().primitive();
    for poly in polys.iter_mut().filter(|poly| !poly.is_zero() && leading.as_constant().is_none()) {
        while let Some(quotient) = poly.div_exact(&leading) {
            *poly = quotient;
        }
    }
    Ok(polys)
}

struct Tree<'a> {
    polys: Vec<Poly>,
    /// The formula holds where the query is `wanted`, fails where it is `unwanted`, and is free to
    /// do either elsewhere.
    wanted: i64,
    unwanted: Vec<i64>,
    /// Terms written so far.
    size: u64,
    budget: &'a Budget,
}

impl Tree<'_> {
    /// The formula for the points at which the first polynomials have these signs; `None` if no
    /// such point matters.
    fn after(&mut self, signs: &mut Vec<Sign>) -> Result<Option<Formula>, Limit> {
        // They are leading minors of a symmetric matrix, so a zero never stands between like signs.
        if matches!(signs[..], [.., a, Sign::Zero, b] if a == b && !a.is_zero()) {
            return Ok(None);
        }
        let so_far = tarski_query_from_signs(signs);
        let left = (self.polys.len() - signs.len()) as i64;
        // A run of zeros adds at most one, in the step that ends it.
        let is_possible = |query: &i64| (query - so_far).abs() <= left;
        match (is_possible(&self.wanted), self.unwanted.iter().any(is_possible)) {
            (false, false) => return Ok(None),
            (true, true) => {}
            (truth, _) => return Ok(Some(Formula::constant(truth))),
        }
        let constant = self.polys[signs.len()].as_constant().map(Sign::of);
        let mut branches: Vec<(Signs, Formula)> = Vec::new();
        for sign in SIGNS.into_iter().filter(|&sign| constant.is_none_or(|only| only == sign)) {
            signs.push(sign);
            let rest = self.after(signs)?;
            signs.pop();
            match branches.iter_mut().find(|(_, earlier)| Some(earlier) == rest.as_ref()) {
                Some((shared, _)) => *shared = *shared | sign.into(),
                None => branches.extend(rest.map(|rest| (sign.into(), rest))),
            }
        }
        if branches.len() < 2 {
            return Ok(branches.pop().map(|(_, rest)| rest));
        }
        let poly = &self.polys[signs.len()];
        self.size += (branches.len() * poly.term_count()) as u64;
        self.budget.grow(0, self.size)?;
        let cases = branches.into_iter().map(|(signs, rest)| Formula::all([signs.atom(poly), rest]));
        Ok(Some(Formula::any(cases)))
    }
}
