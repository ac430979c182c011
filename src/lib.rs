//! An exact motion planner, and the cylindrical algebraic decomposition behind it.

mod algebraic;
mod budget;
mod cad;
mod formula;
mod input;
#[doc(hidden)]
pub mod kernels;
mod number;
mod parallel;
mod path;
mod planner;
mod poly;
mod render;
mod roadmap;
mod scene;
mod space;

pub use algebraic::{SignDeterminationError, consistent_signs};
pub use budget::{Budget, Limit};
pub use cad::{
    Adjacency, Cad, CadError, CadOptions, Cell, CellSet, Cluster, Coordinate, CurveEnd, Lifting,
    ProjectionOperator,
};
pub use formula::{Formula, Quantifier};
pub use input::{InputError, printable};
pub use number::{Rational, Relation, Sign};
pub use path::Path;
pub use planner::{Chart, Collision, Contact, Outcome, PlanError, Planner};
pub use poly::Poly;
pub use render::SvgOptions;
#[cfg(feature = "viewer")]
pub use render::{Offscreen, View, ViewError, ViewOptions, Viewer};
pub use roadmap::{FreeCell, Roadmap};
pub use scene::{Bounds, Link, Query, Robot, Scene, Shape};
pub use scene::{ImportOptions, PathOptions, PathRecord, import};
