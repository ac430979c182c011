//! Building the tree of cells, level by level.

use super::options::Lifting;
use super::problem::{Extent, Method, Problem};
use super::work::{Meter, Stop};
use crate::budget::Budget;
use crate::cad::adjacency::limits::LimitFinder;
use crate::cad::adjacency::pairs::find_adjacent;
use crate::cad::lifting::clusters::find_representatives;
use crate::cad::lifting::lifter::{Lifted, Lifter, cells_to_lift};
use crate::cad::lifting::regions::Regions;
use crate::cad::lifting::stack::Stack;
use crate::cad::lifting::tree::CellTree;
use crate::cad::lifting::truth::{origin_truth, settle_quantifiers};
use crate::cad::projection::nullified::monotone_cut;
use crate::cad::projection::projector::Projection;
use crate::poly::Poly;

/// Projects and lifts a problem.
///
/// With [`Extent::Complex`], a factor that vanishes on a whole fibre is dealt with in three free
/// variables if the method allows, and is [`Stop::NotWellBased`] otherwise.
pub(super) fn build_tree(
    mut problem: Problem,
    mut regions: Option<Regions>,
    method: Method,
    meter: &mut Meter,
    budget: &Budget,
) -> Result<CellTree, Stop> {
    let may_cut_fibres = method.may_cut_fibres && problem.free_variables == 3;
    let (mut cutting, mut extra) = (Vec::new(), Vec::new());
    loop {
        let projection = Projection::new(&problem, &extra, meter, budget)?;
        let mut tree = CellTree::new(problem, regions, projection);
        match (Builder { tree: &mut tree, method, cutting: &cutting, meter, budget }).lift_all() {
            Err(Stop::NotWellBased { nullified, .. }) if may_cut_fibres => {
                for poly in nullified {
                    extra.push(monotone_cut(&poly, budget)?);
                    cutting.push(poly);
                }
                (problem, regions) = tree.into_input();
            }
            result => return result.map(|()| tree),
        }
    }
}

struct Builder<'a> {
    tree: &'a mut CellTree,
    method: Method,
    /// The factors that may be nullified in a complex.
    cutting: &'a [Poly],
    meter: &'a mut Meter,
    budget: &'a Budget,
}

impl Builder<'_> {
    fn lift_all(&mut self) -> Result<(), Stop> {
        let Problem { free_variables, extent, .. } = *self.tree.problem();
        let variables = self.tree.problem().region.len();
        let is_clustered = self.method.lifting == Lifting::Clustered;
        self.tree.set_truth(0, origin_truth(self.tree));
        for variable in 0..variables {
            self.lift(variable)?;
            if extent != Extent::Cells && variable < free_variables {
                let nullified = self.tree.level(variable + 1).stacks.iter().flat_map(Stack::nullified);
                self.require_well_based(variable, nullified.collect(), self.meter.spent)?;
                self.connect(variable)?;
            } else if extent == Extent::Cells && is_clustered && variable + 1 < variables {
                self.connect(variable)?;
            }
        }
        if extent == Extent::Cells {
            // These pairs served the clusters alone, and may be incomplete.
            (0..=variables).for_each(|level| self.tree.set_adjacent(level, Vec::new()));
        }
        Ok(settle_quantifiers(self.tree, self.budget)?)
    }

    /// Adds the level of the stacks along a variable.
    fn lift(&mut self, variable: usize) -> Result<(), Stop> {
        let bases = cells_to_lift(self.tree, variable);
        if self.method.lifting == Lifting::Clustered {
            let representatives = find_representatives(self.tree, variable, &bases, self.budget)?;
            self.tree.set_representatives(variable, representatives);
        }
        let (lifter, problem) = (Lifter::new(self.tree, self.budget), self.tree.problem());
        if problem.extent == Extent::Complex && variable < problem.free_variables {
            // Coordinates that will not do are given up before their costliest level is lifted.
            let mut meter = Meter { ..*self.meter };
            meter.spend(lifter.work(&bases))?;
            if let Err(stop) = self.require_well_based(variable, lifter.nullified(&bases)?, meter.spent) {
                *self.meter = meter;
                return Err(stop);
            }
        }
        let Lifted { stacks, truth } = lifter.lift(&bases, self.meter)?;
        self.tree.push_level(stacks);
        self.tree.set_truth(variable + 1, truth);
        Ok(())
    }

    /// Finds the adjacent pairs of that level.
    fn connect(&mut self, variable: usize) -> Result<(), Stop> {
        let finder = LimitFinder::new(self.tree, self.method.adjacency);
        let pairs = find_adjacent(finder, variable, self.meter, self.budget)?;
        self.tree.set_adjacent(variable + 1, pairs);
        Ok(())
    }

    /// `members` are the factors of a variable that have been found to vanish on a whole fibre.
    fn require_well_based(&self, variable: usize, mut members: Vec<usize>, work: u64) -> Result<(), Stop> {
        members.sort_unstable();
        members.dedup();
        let polys = members.into_iter().map(|member| &self.tree.factors(variable)[member].poly.poly);
        let nullified: Vec<Poly> = polys.filter(|poly| !self.cutting.contains(poly)).cloned().collect();
        if nullified.is_empty() {
            return Ok(());
        }
        let factors = self.tree.projection().factors[..=variable]
            .iter()
            .flatten()
            .map(|f| f.poly.poly.clone())
            .collect();
        Err(Stop::NotWellBased { nullified, factors, work })
    }
}
