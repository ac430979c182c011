//! An exact motion planner, and the cylindrical algebraic decomposition behind it.
#![allow(dead_code, unused_imports)]

mod algebraic;
mod budget;
mod cad;
mod formula;
mod input;
#[doc(hidden)]
pub mod kernels;
mod number;
mod parallel;
mod poly;
mod scene;
mod space;

pub use algebraic::{SignDeterminationError, consistent_signs};
pub use budget::{Budget, Limit};
pub use cad::{
    Adjacency, Cad, CadError, CadOptions, Cell, Coordinate, CurveEnd, Lifting, ProjectionOperator,
};
pub use formula::{Formula, Quantifier};
pub use input::{InputError, printable};
pub use number::{Rational, Relation, Sign};
pub use poly::Poly;
pub use scene::{Bounds, Link, Query, Robot, Scene, Shape};
pub use scene::{ImportOptions, PathOptions, PathRecord, import};
