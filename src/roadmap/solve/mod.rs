//! The connected components of the free part of one closed box.

mod box_cells;
mod box_problem;
mod cost_model;
mod decomposed_box;
mod split;

pub(crate) use box_cells::BoxCells;
pub(super) use box_cells::SolveError;
pub(crate) use box_problem::BoxProblem;
pub(super) use box_problem::COEFFICIENTS_PER_UNIT;
pub(super) use cost_model::{CostModel, OVERRUN, ProblemSize};
pub(super) use split::choose_cut;
