//! Planning where the free space may not be open.
//!
//! Tiles decide open sets alone, and one decomposition of everything is costly. So tiles first try an
//! open set inside the free space, where a path is a path, and one around it, where no path is none.

use std::sync::{Arc, OnceLock};

use super::open::OpenEngine;
use super::outcome::{Collision, Contact};
use crate::budget::{Budget, Limit};
use crate::contact::FreeSpace;
use crate::cspace::{Configuration, Offsets};
use crate::formula::Formula;
use crate::number::{Rational, Relation};
use crate::path::{self, Path, ToleranceCheck};
use crate::poly::Poly;
use crate::roadmap::{CellComplex, CellRoute, Roadmap};
use crate::scene::Scene;
use crate::verify::{MAX_BITS, Verifier, Waypoint};

/// In the set around the free space, a polynomial may miss its relation by one part in `2^LEEWAY_BITS`.
const LEEWAY_BITS: u32 = 20;

/// What a planner keeps for a free space that is not plainly open.
pub(super) struct ThinEngine {
    free: Arc<FreeSpace>,
    /// For the open sets inside and around the free space, which have its coordinates.
    inside: OpenEngine,
    /// Present if shapes, and not formulas alone, may block the way.
    around: Option<OpenEngine>,
    complex: OnceLock<CellComplex>,
    graph: Roadmap,
}

impl ThinEngine {
    pub fn free(&self) -> &Arc<FreeSpace> {
        &self.free
    }

    pub fn new(scene: &Scene, free: Arc<FreeSpace>) -> Self {
        let open = |change: fn(&Formula) -> Formula| {
            OpenEngine::new(Arc::new(FreeSpace::new(scene).with_thin_formulas(change)))
        };
        let has_shapes = scene.obstacles().iter().any(|shape| !shape.pieces().is_empty());
        Self {
            free,
            inside: open(strict_part),
            around: has_shapes.then(|| open(neighbourhood)),
            complex: OnceLock::new(),
            graph: Roadmap::default(),
        }
    }

    /// The decomposition of the whole free space, built on first use.
    pub fn complex(&self, budget: &Budget) -> Result<&CellComplex, Limit> {
        if let Some(complex) = self.complex.get() {
            return Ok(complex);
        }
        let complex = CellComplex::new(&self.free, budget)?;
        Ok(self.complex.get_or_init(|| complex))
    }

    /// Builds the decomposition, unless shapes may make it far larger than `max_tiles`. True if it is built.
    pub fn explore(&self, max_tiles: usize, budget: &Budget) -> Result<bool, Limit> {
        if self.around.is_none() || max_tiles == usize::MAX {
            self.complex(budget)?;
        }
        Ok(self.complex.get().is_some())
    }

    /// All free cells, or none before the decomposition is built.
    pub fn graph(&mut self, budget: &Budget) -> Result<&Roadmap, Limit> {
        if let Some(complex) = self.complex.get().filter(|_| self.graph.node_count() == 0) {
            self.graph = complex.roadmap(&self.free, budget)?;
        }
        Ok(&self.graph)
    }

    /// Whether two free configurations are connected, if the decomposition is built.
    pub fn are_connected(&self, ends: [&Offsets; 2], budget: &Budget) -> Result<Option<bool>, Limit> {
        let Some(complex) = self.complex.get() else {
            return Ok(None);
        };
        let component = |end| {
            Ok::<_, Limit>(complex.locate(end, budget)?.and_then(|cell| complex.cell(cell).component()))
        };
        Ok(Some(component(ends[0])? == component(ends[1])?))
    }

    /// A path between two free configurations, or `None` if there is none.
    pub fn plan(
        &mut self,
        ends: [&Offsets; 2],
        tolerance: &Rational,
        may_sample: bool,
        budget: &Budget,
    ) -> Result<Option<Path>, Limit> {
        let verifier = Verifier::new(&self.free, budget);
        let is_free = |ends: [&Offsets; 2]| {
            let [from, to] = ends.map(|end| Waypoint::new(end.clone()));
            verifier.passes(&from, &to, MAX_BITS)
        };
        if is_free(ends)? {
            match path::round(&verifier, ends.map(|end| Waypoint::new(end.clone())).into()) {
                // An end that is no finite decimal may have none near it in the free space.
                Err(Limit::Precision(_)) => {}
                rounded => return Ok(Some(Path::new(self.free.space(), rounded?))),
            }
        }
        if self.are_connected(ends, budget)? == Some(false) {
            return Ok(None);
        }
        let is_inside = |end| Ok::<_, Limit>(self.inside.free().first_failure(end, budget)?.is_none());
        if is_inside(ends[0])?
            && is_inside(ends[1])?
            && let Some(path) = self.inside.plan(ends, may_sample, budget)?
        {
            return Ok(Some(path));
        } else if let Some(around) = &mut self.around
            && around.plan(ends, may_sample, budget)?.is_none()
        {
            return Ok(None);
        }
        let complex = self.complex(budget)?;
        let route = CellRoute::find(complex, ends, is_free, budget)?;
        route.map(|route| path::follow(&verifier, complex, &route, tolerance)).transpose()
    }

    /// The first motion, from waypoint `first` on, with a point further than `tolerance` from the free space.
    pub fn first_stray(
        &self,
        waypoints: &[Configuration],
        first: usize,
        tolerance: &Rational,
        budget: &Budget,
    ) -> Result<Option<Collision>, Limit> {
        let verifier = Verifier::new(&self.free, budget);
        let mut check = ToleranceCheck::new(&verifier, self.complex(budget)?, tolerance);
        let last = waypoints.len() - 1;
        for waypoint in first..last.max(1) {
            let [from, to] =
                [waypoint, last.min(waypoint + 1)].map(|end| self.free.space().offsets(&waypoints[end]));
            if let Some(share) = check.stray(&from, &to)? {
                let reason = format!("the path is further than {tolerance} from the free space");
                return Ok(Some(Collision::new(waypoints, waypoint, share, Contact::placeless(reason))));
            }
        }
        Ok(None)
    }

    /// For tests: what is wrong with the tiles of the open sets, if anything is.
    pub fn check_invariants(&self) -> Result<(), String> {
        self.around.iter().chain([&self.inside]).try_for_each(OpenEngine::check_invariants)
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
