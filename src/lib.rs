//! An exact motion planner, and the cylindrical algebraic decomposition behind it.
#![allow(dead_code, unused_imports)]

mod budget;
mod formula;
mod number;
mod poly;
mod scene;
mod space;

pub use budget::{Budget, Limit};
pub use formula::{Formula, Quantifier};
pub use number::{Rational, Relation, Sign};
pub use poly::Poly;
pub use scene::{Bounds, Link, Query, Robot, Scene, Shape};
