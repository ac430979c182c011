//! Naming cells by signs (Kozen and Yap 1985, section 5): the cell of a point, the formula of a
//! cell, and the formula of a union of cells.

pub(super) mod cell_formula;
pub(super) mod elimination;
pub(super) mod indexed;
pub(super) mod member;
mod refinement;
mod root_count;
mod table;
#[cfg(test)]
pub(super) mod tests;
