//! Naming cells by signs (Kozen and Yap 1985, section 5): the cell of a point, the formula of a
//! cell, and the formula of a union of cells.

mod cell_formula;
mod elimination;
mod member;
mod position;
mod queries;
mod refinement;
mod root_count;
mod signs;
mod table;
#[cfg(test)]
pub(super) mod tests;
