//! Inner routines, exposed for the benchmarks and tests alone. Not part of the stable API.

use crate::algebraic::{Fibre, FibrePoly, Known, Point};
use crate::budget::{Budget, Limit};
use crate::contact::{ChartBox, Examine, FreeSpace, Remainder, Verdict};
use crate::cspace::{Configuration, IntervalBox, Parity};
use crate::number::{Interval, Rational};
use crate::planner::Planner;
use crate::poly::{self, Poly};
use crate::roadmap::{BoxCells, BoxProblem};
use crate::scene::Scene;
use crate::verify::{MAX_BITS, Verifier, Waypoint};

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

/// What is wrong with the tiles that a planner has built, if anything is.
pub fn check_invariants(planner: &Planner) -> Result<(), String> {
    planner.check_invariants()
}

/// A box in the first chart of a scene whose free space is open.
pub struct Tile {
    free: FreeSpace,
    ranges: IntervalBox,
    near: Remainder,
}

impl Tile {
    /// The box between two corners, in which an angle is given as the tangent of its half.
    pub fn new(scene: &Scene, low: &[Rational], high: &[Rational]) -> Self {
        let free = FreeSpace::new(scene);
        let [low, high] = [low, high].map(|corner| free.space().offsets(&Configuration(corner.to_vec())));
        let ends = low.iter().zip(high.iter());
        let ranges: IntervalBox =
            ends.map(|(low, high)| Interval::new(low.to_f64(), high.to_f64())).collect();
        Self { near: free.near(&ranges), free, ranges }
    }

    /// The box test: whether it shows the box to be neither free nor blocked.
    pub fn is_mixed(&self) -> bool {
        matches!(self.place().restrict(&self.near, Examine::All), Verdict::Mixed(_))
    }

    /// Solves the box as the planner does, and counts its free components.
    pub fn count_components(&self) -> Result<usize, Limit> {
        let problem = BoxProblem { place: self.place(), remainder: &self.near };
        UNLIMITED.with(|budget| Ok(BoxCells::solve(problem, budget)?.count()))
    }

    fn place(&self) -> ChartBox<'_> {
        ChartBox { free: &self.free, parity: Parity::default(), ranges: &self.ranges }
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
        let free = FreeSpace::new(scene);
        Self {
            ends: [from, to].map(|end| Waypoint::new(free.space().offsets(&Configuration(end.to_vec())))),
            free,
        }
    }

    /// Whether it is shown to be free along its whole length.
    pub fn is_free(&self) -> Result<bool, Limit> {
        let [from, to] = &self.ends;
        UNLIMITED.with(|budget| Verifier::new(&self.free, budget).passes(from, to, MAX_BITS))
    }
}
