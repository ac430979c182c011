//! Planning where the free space may not be open.
//!
//! Tiles decide open sets alone, and one decomposition of everything is dear. So tiles first try an
//! open set inside the free space, where a path is a path, and one around it, where no path is none.

use std::sync::OnceLock;

use super::{Collision, Contact, Outcome, PlanError, Planner};
use crate::budget::{Budget, Limit};
use crate::formula::Formula;
use crate::number::{Rational, Relation, Sign};
use crate::path::{self, Inspector, Path, Verifier, Waypoint};
use crate::poly::Poly;
use crate::roadmap::{Complex, Roadmap};
use crate::scene::Scene;
use crate::space::{FreeSpace, Space};

/// In the set around the free space, a polynomial may miss its relation by one part in `2^LEEWAY_BITS`.
const LEEWAY_BITS: u32 = 20;

/// What a planner keeps for a free space that is not plainly open.
pub(super) struct Thin {
    inside: Planner,
    /// Present if shapes, and not formulas alone, may block the way.
    around: Option<Planner>,
    complex: OnceLock<Complex>,
    roadmap: Roadmap,
}

impl Thin {
    pub fn new(scene: &Scene) -> Self {
        let open = |change: fn(&Formula) -> Formula| {
            Planner::of_space(Space::new(scene).with_thin_formulas(change), scene.clone())
        };
        let has_shapes = scene.obstacles().iter().any(|shape| !shape.pieces().is_empty());
        Self {
            inside: open(strict_part),
            around: has_shapes.then(|| open(neighbourhood)),
            complex: OnceLock::new(),
            roadmap: Roadmap::default(),
        }
    }

    /// The decomposition of the whole free space, built on first use.
    pub fn complex(&self, free: &FreeSpace, budget: &Budget) -> Result<&Complex, Limit> {
        if let Some(complex) = self.complex.get() {
            return Ok(complex);
        }
        let complex = Complex::new(free, budget)?;
        Ok(self.complex.get_or_init(|| complex))
    }

    /// Builds the decomposition, unless shapes may make it far larger than any stated size. True if it is built.
    pub fn explore(&self, free: &FreeSpace, is_limited: bool, budget: &Budget) -> Result<bool, Limit> {
        if self.around.is_none() || !is_limited {
            self.complex(free, budget)?;
        }
        Ok(self.complex.get().is_some())
    }

    /// All free cells, or none before the decomposition is built.
    pub fn roadmap(&mut self, free: &FreeSpace, budget: &Budget) -> Result<&Roadmap, Limit> {
        if let Some(complex) = self.complex.get().filter(|_| self.roadmap.node_count() == 0) {
            self.roadmap = complex.roadmap(free, budget)?;
        }
        Ok(&self.roadmap)
    }

    /// Whether two free configurations are connected, if the decomposition is built.
    pub fn are_connected(&self, offsets: [&[Rational]; 2], budget: &Budget) -> Result<Option<bool>, Limit> {
        let Some(complex) = self.complex.get() else {
            return Ok(None);
        };
        let component = |end| {
            Ok::<_, Limit>(complex.locate(end, budget)?.and_then(|cell| complex.cell(cell).component()))
        };
        Ok(Some(component(offsets[0])? == component(offsets[1])?))
    }

    /// The answer for a free start and a free goal.
    pub fn decide(
        &mut self,
        verifier: &Verifier,
        [start, goal]: [&[Rational]; 2],
        tolerance: &Rational,
    ) -> Result<Outcome, PlanError> {
        let Verifier { free, budget } = *verifier;
        let ends = [start, goal].map(|end| free.offsets(end));
        let straight = ends.clone().map(Waypoint::new);
        if verifier.passes(&straight[0], &straight[1], path::MAX_BITS)? {
            match path::round(verifier, straight.into()) {
                // An end that is no finite decimal may have none near it in the free space.
                Err(Limit::Precision(_)) => {}
                rounded => return Ok(Outcome::Path(Path::new(&free.space, rounded?))),
            }
        }
        if self.are_connected([&ends[0], &ends[1]], budget)? == Some(false) {
            return Ok(Outcome::NoPath);
        } else if let path @ Outcome::Path(_) = self.inside.decide(start, goal, budget)? {
            return Ok(path);
        } else if let Some(around) = &mut self.around
            && around.decide(start, goal, budget)? == Outcome::NoPath
        {
            return Ok(Outcome::NoPath);
        }
        let complex = self.complex(free, budget)?;
        let is_free = |ends: [&[Rational]; 2]| {
            let [from, to] = ends.map(|end| Waypoint::new(end.to_vec()));
            verifier.passes(&from, &to, path::MAX_BITS)
        };
        Ok(match complex.route([&ends[0], &ends[1]], is_free, budget)? {
            Some(route) => Outcome::Path(path::follow(verifier, complex, &route, tolerance)?),
            None => Outcome::NoPath,
        })
    }
}

/// A plainly open subset.
fn strict_part(formula: &Formula) -> Formula {
    if formula.quantifier_depth() > 0 {
        return Formula::constant(false);
    }
    formula.map_atoms(&mut |poly, relation| match relation {
        Relation::Equal => Formula::constant(false),
        Relation::GreaterOrEqual => Formula::atom(poly.clone(), Relation::Greater),
        Relation::LessOrEqual => Formula::atom(poly.clone(), Relation::Less),
        strict => Formula::atom(poly.clone(), strict),
    })
}

/// A plainly open superset.
fn neighbourhood(formula: &Formula) -> Formula {
    if formula.quantifier_depth() > 0 {
        return Formula::constant(true);
    }
    let nearly_positive = |poly: Poly| {
        Formula::atom(poly.times(&(1 << LEEWAY_BITS).into()) + Poly::constant(1), Relation::Greater)
    };
    formula.map_atoms(&mut |poly, relation| match relation {
        Relation::Equal => Formula::all([poly.clone(), -poly.clone()].map(nearly_positive)),
        Relation::GreaterOrEqual => nearly_positive(poly.clone()),
        Relation::LessOrEqual => nearly_positive(-poly.clone()),
        strict => Formula::atom(poly.clone(), strict),
    })
}

impl Planner {
    /// Sets how closely later paths through thin cells follow their curves; see [`Path::tolerance`].
    /// It is 1e-4 at first. A hundredth of the tolerance takes about ten times the waypoints.
    ///
    /// # Errors
    /// [`PlanError::Tolerance`] unless it is positive.
    pub fn set_tolerance(&mut self, tolerance: Rational) -> Result<(), PlanError> {
        if tolerance.sign() != Sign::Positive {
            return Err(PlanError::Tolerance);
        }
        self.tolerance = tolerance;
        Ok(())
    }

    /// Verifies that every point of a polyline is within `tolerance` of the free space, and
    /// otherwise finds the first motion that strays, with a place on it that is too far out.
    ///
    /// A plainly open free space has no thin cells, so there this is [`Self::check`].
    ///
    /// # Errors
    /// [`PlanError::Coordinates`], [`PlanError::Tolerance`] if it is negative, or [`PlanError::Limit`].
    pub fn check_within(
        &self,
        waypoints: &[Vec<Rational>],
        tolerance: &Rational,
        budget: &Budget,
    ) -> Result<Option<Collision>, PlanError> {
        if tolerance.sign() == Sign::Negative {
            return Err(PlanError::Tolerance);
        }
        let exact = self.check(waypoints, budget)?;
        let (Some(thin), Some(first), false) = (&self.thin, &exact, tolerance.is_zero()) else {
            return Ok(exact);
        };
        let verifier = Verifier { free: &self.free, budget };
        let mut inspector = Inspector::new(&verifier, thin.complex(&self.free, budget)?, tolerance);
        let last = waypoints.len() - 1;
        for waypoint in first.waypoint..last.max(1) {
            let [from, to] = [waypoint, last.min(waypoint + 1)].map(|end| self.free.offsets(&waypoints[end]));
            if let Some(share) = inspector.stray(&from, &to)? {
                let reason = format!("the path is further than {tolerance} from the free space");
                return Ok(Some(Collision { waypoint, share, contact: Contact { reason, obstacle: None } }));
            }
        }
        Ok(None)
    }
}
