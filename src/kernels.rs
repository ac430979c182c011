//! Inner routines, exposed for the benchmarks alone. Not part of the stable API.

use crate::algebraic::{Fibre, FibrePoly, Known, Point};
use crate::budget::{Budget, Limit};
use crate::cad::{Decomposition, Extent, Problem, ProjectionOperator, Stop};
use crate::formula::{Formula, Predicate, unflatten};
use crate::number::{Interval, Rational};
use crate::path::{MAX_BITS, Verifier, Waypoint};
use crate::poly::{self, Poly};
use crate::scene::Scene;
use crate::space::{FreeSpace, Parity, Region, Remainder, Space, Verdict};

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

/// A box in the first chart of a scene whose free space is open.
pub struct Tile {
    free: FreeSpace,
    region: Region,
    near: Remainder,
}

impl Tile {
    /// The box between two corners, in which an angle is given as the tangent of its half.
    pub fn new(scene: &Scene, low: &[Rational], high: &[Rational]) -> Self {
        let free = FreeSpace::new(Space::new(scene));
        let ends = free.offsets(low).into_iter().zip(free.offsets(high));
        let region: Region = ends.map(|(low, high)| Interval::new(low.to_f64(), high.to_f64())).collect();
        Self { near: free.near(&region), free, region }
    }

    /// The box test: whether it shows the box to be neither free nor blocked.
    pub fn is_mixed(&self) -> bool {
        matches!(self.test(), Verdict::Mixed(_))
    }

    /// Decomposes what the box test leaves, last axis at the base, and counts the free components.
    pub fn count_components(&self) -> Result<usize, Limit> {
        let remainder = match self.test() {
            Verdict::Mixed(remainder) => remainder,
            settled => return Ok(usize::from(matches!(settled, Verdict::Free))),
        };
        let reversed: Vec<usize> = (0..self.region.len()).rev().collect();
        let Predicate { tokens, polys } =
            Predicate::new(Formula::all(remainder.parts().map(|(clause, part)| {
                unflatten(part, &mut |atom, relation| {
                    let poly = self.free.clause(clause).atoms[atom as usize].in_chart(Parity::default());
                    Formula::atom(poly.renumbered(&reversed), relation)
                })
            })));
        let problem = Problem {
            region: self.region.iter().rev().copied().collect(),
            free_variables: self.region.len(),
            polys,
            formula: Some(tokens),
            operator: ProjectionOperator::Lazard,
            extent: Extent::Walls,
            max_work: u64::MAX,
        };
        match UNLIMITED.with(|budget| Decomposition::new(problem, budget)) {
            Ok(decomposition) => Ok(decomposition.components().count),
            Err(Stop::Limit(limit)) => Err(limit),
            Err(_) => unreachable!("the work has no cap, and walls need no well-based decomposition"),
        }
    }

    fn test(&self) -> Verdict {
        self.free.restrict(&self.near, Parity::default(), &self.region, true, &mut 0)
    }
}

/// The straight motion between two configurations of a scene.
pub struct Motion {
    free: FreeSpace,
    ends: [Waypoint; 2],
}

impl Motion {
    /// Each end has as many coordinates as the robot.
    pub fn new(scene: &Scene, from: &[Rational], to: &[Rational]) -> Self {
        let free = FreeSpace::new(Space::new(scene));
        Self { ends: [from, to].map(|end| Waypoint::new(free.offsets(end))), free }
    }

    /// Whether it is shown to be free along its whole length.
    pub fn is_free(&self) -> Result<bool, Limit> {
        let [from, to] = &self.ends;
        UNLIMITED.with(|budget| Verifier { free: &self.free, budget }.passes(from, to, MAX_BITS))
    }
}
