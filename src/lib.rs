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

fn tune(name: &'static str, default: f64) -> f64 {
    static T: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let t = T.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("T_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    t.iter().find(|(k, _)| k == name).map_or(default, |x| x.1)
}
