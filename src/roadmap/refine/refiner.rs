//! Refining many tiles and faces at once: in parallel, with the results applied in a fixed order.

use super::portals::{FIRST_ALLOWANCE, find_passage};
use super::split_or_solve::{Effort, Refinement, split_or_solve};
use crate::budget::{Budget, Limit};
use crate::contact::Remainder;
use crate::parallel;
use crate::roadmap::solve::CostModel;
use crate::roadmap::tiles::{FaceId, Passage, State, TileId, TileTree, Unresolved};

/// What is remembered of the cost of refining one tree. It affects speed alone.
#[derive(Debug, Default)]
pub(crate) struct Refiner {
    /// For each tile.
    efforts: Vec<Effort>,
    costs: CostModel,
}

impl Refiner {
    /// A refiner that never solves, whole, a tile that is split already.
    pub fn keeping_splits(tree: &TileTree) -> Self {
        let effort = |tile| match tree.tile(tile).state() {
            State::Split(_) => Effort { wasted: 0, estimate: u64::MAX },
            _ => Effort::default(),
        };
        Self { efforts: tree.tile_ids().map(effort).collect(), costs: CostModel::default() }
    }

    pub fn costs(&self) -> &CostModel {
        &self.costs
    }

    /// Splits or solves each tile, and examines each face. Returns the work done.
    pub fn refine(
        &mut self,
        tree: &mut TileTree,
        unresolved: Unresolved,
        budget: &Budget,
    ) -> Result<u64, Limit> {
        self.efforts.resize(tree.boxes().len(), Effort::default());
        let mut tiles: Vec<TileId> = unresolved
            .tiles
            .iter()
            .map(|&leaf| self.affordable_ancestor(tree, leaf).unwrap_or(leaf))
            .collect();
        tiles.sort_unstable();
        tiles.dedup();
        let guess = tiles.iter().map(|tile| 10 + self.efforts[tile.index()].estimate).sum();
        let results = parallel::map(&tiles, guess, |&tile| {
            split_or_solve(tree, tile, self.efforts[tile.index()], &self.costs, budget)
        })?;

        let (mut total, mut resolved, size_before) = (0, Vec::new(), tree.size());
        for (tile, (refinement, report)) in tiles.into_iter().zip(results) {
            total += report.work;
            if let Some((size, work)) = report.measurement {
                self.costs.learn(size, work);
            }
            // An ancestor comes first, and may have absorbed this tile.
            if !matches!(tree.tile(tile).state(), State::Blocked) {
                self.apply(tree, tile, refinement, report.work, &mut resolved);
            }
        }
        self.efforts.resize(tree.boxes().len(), Effort::default());
        let mut faces = unresolved.faces;
        faces.extend(resolved.iter().flat_map(|&tile| tree.tile(tile).faces()));
        total += self.examine_faces(tree, faces, budget)?;
        // On average a tile or a face takes the memory of two cells of a lone decomposition.
        budget.grow(
            tree.size().saturating_sub(size_before),
            2 * (tree.size() + tree.face_ids().len() as u64),
        )?;
        Ok(total)
    }

    /// Of the ancestors whose allowance covers solving them, the one with most to spare.
    fn affordable_ancestor(&self, tree: &TileTree, leaf: TileId) -> Option<TileId> {
        let ancestors = tree.boxes().lineage(leaf).skip(1).map(|tile| (tile, self.efforts[tile.index()]));
        let affordable = ancestors.filter(|(_, effort)| effort.allowance() >= effort.estimate);
        let ratio = |effort: &Effort| effort.allowance() as f64 / effort.estimate as f64;
        affordable.max_by(|a, b| ratio(&a.1).total_cmp(&ratio(&b.1))).map(|(tile, _)| tile)
    }

    /// Changes the tree, and adds to `resolved` the leaves that are no longer mixed.
    fn apply(
        &mut self,
        tree: &mut TileTree,
        tile: TileId,
        refinement: Refinement,
        work: u64,
        resolved: &mut Vec<TileId>,
    ) {
        match refinement {
            Refinement::Split { cut, halves, face_bounds, estimate } => {
                let weight = tree.tile(tile).remainder().map(Remainder::weight);
                if halves
                    .iter()
                    .any(|half| matches!(half, State::Mixed(rest) if Some(rest.weight()) >= weight))
                {
                    self.count_waste(tree, tile, work);
                }
                self.efforts[tile.index()].estimate = estimate;
                for (half, bounds) in tree.split(tile, cut, halves).into_iter().zip(face_bounds) {
                    match bounds {
                        Some(bounds) => tree.close_blocked_faces(half, bounds),
                        None => resolved.push(half),
                    }
                }
            }
            Refinement::Solved(remainder, cells, bounds) => {
                tree.set_solved(tile, remainder, cells);
                tree.close_blocked_faces(tile, bounds);
                resolved.push(tile);
            }
            Refinement::OverWorkLimit(needed) => {
                for tile in tree.boxes().lineage(tile) {
                    let estimate = &mut self.efforts[tile.index()].estimate;
                    *estimate = needed.max(*estimate);
                }
            }
        }
    }

    fn examine_faces(
        &mut self,
        tree: &mut TileTree,
        mut faces: Vec<FaceId>,
        budget: &Budget,
    ) -> Result<u64, Limit> {
        faces.sort_unstable();
        faces.dedup();
        let job = |face: FaceId| match tree.face(face).passage {
            Passage::Unknown(allowance) if tree.is_unresolved(face) => {
                Some((face, allowance.max(FIRST_ALLOWANCE)))
            }
            _ => None,
        };
        let jobs: Vec<(FaceId, u32)> = faces.into_iter().filter_map(job).collect();
        let guess = jobs.iter().map(|&(_, allowance)| u64::from(allowance) / 16).sum();
        let results = parallel::map(&jobs, guess, |&(face, allowance)| {
            find_passage(tree, tree.face(face), allowance, &self.costs, budget)
        })?;
        let mut total = 0;
        for ((face, _), (passage, work)) in jobs.into_iter().zip(results) {
            if matches!(passage, Passage::Unknown(_)) {
                self.count_waste(tree, tree.face(face).tiles[0], work);
            }
            tree.set_passage(face, passage);
            total += work;
        }
        Ok(total)
    }

    fn count_waste(&mut self, tree: &TileTree, tile: TileId, work: u64) {
        tree.boxes().lineage(tile).for_each(|tile| self.efforts[tile.index()].wasted += work);
    }
}
