//! An exact motion planner, and the cylindrical algebraic decomposition behind it.
//!
//! A [`Planner`] returns a path that is verified along its whole length, or proves that there is
//! none. Numbers are exact, touching is a collision, and angles are in degrees.
//!
//! ```
//! use pianomover::{Budget, Outcome, Planner, Scene};
//!
//! let scene = Scene::load("scenes/ladder.ron")?;
//! let query = &scene.queries()[0];
//! if let Outcome::Path(path) = Planner::new(&scene).plan(&query.start, &query.goal, &Budget::default())? {
//!     path.samples(10).for_each(|configuration| println!("{configuration:.3?}"));
//! }
//! # else { panic!("the ladder is shorter than 2 sqrt(2), so it turns the corner") }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look
//!
//! | To | Use |
//! | --- | --- |
//! | read a scene or a map | [`Scene::load`], [`str::parse`], [`Importer`] |
//! | make or change a scene in code | [`Scene::builder`], [`Scene::to_builder`], and the module [`builder`] |
//! | plan | [`Planner::plan`], which gives an [`Outcome`]; [`Planner::set_sampling`] to use the roadmap alone |
//! | keep away from things, or drive | [`Planner::set_margin`], [`Planner::set_differential`]; [`Planner::clearance`] for the room that there is |
//! | move along a [`Path`] | [`Path::at`], [`Path::samples`], and [`Scene::poses`] for `nalgebra` isometries |
//! | test a configuration, or any planner's path | [`Planner::contact`], [`Planner::check`], [`Planner::check_slerp`] |
//! | build, save and load a roadmap | [`Planner::build`], [`Planner::to_bytes`], [`Planner::load`] |
//! | run `petgraph`'s algorithms on it | [`Planner::roadmap`], [`Planner::locate`] |
//! | see the free space's formula | [`Planner::charts`] |
//! | draw | [`Planner::to_svg`], or `Viewer` with the feature `viewer` |
//! | decompose space, or study a semialgebraic set | [`Cad`] and [`CellSet`], from a [`Poly`] or a [`Formula`] |
//! | decide a sentence, with a witness; answer an SMT-LIB script | [`Decision`], [`SmtScript`] |
//! | limit or cancel work | [`Budget`], which every long call takes |
//!
//! Work runs on the current `rayon` pool, and no result depends on the number of threads. The
//! package's `docs` folder describes scene files, the method and the limits of the guarantee.

mod algebraic;
mod budget;
mod cad;
mod contact;
mod cspace;
mod formats;
mod formula;
mod geometry;
mod input;
#[doc(hidden)]
pub mod kernels;
mod kinematics;
mod number;
mod parallel;
mod path;
mod planner;
mod poly;
mod render;
mod roadmap;
mod scene;
mod verify;

// The crates whose types appear in signatures, at the versions that this one uses.
pub use {geo_types, miette, nalgebra, num_bigint, petgraph};

pub use algebraic::{AlgebraicNumber, SignDeterminationError, consistent_signs};
pub use budget::{Budget, Limit};
pub use cad::{
    Adjacency, Cad, CadError, CadOptions, Cell, CellSet, Cluster, Coordinate, CurveEnd, Decision, Lifting,
    ProjectionOperator,
};
pub use formats::{
    Import, ImportOptions, Importer, PathFile, PathOptions, PathRecord, SmtResponse, SmtScript, import,
};
pub use formula::{Formula, NamedFormula, Quantifier};
pub use geometry::Mesh;
pub use input::{InputError, Warning, printable};
pub use number::{Rational, Relation, Sign};
pub use path::Path;
pub use planner::{Chart, Clearance, Collision, Contact, Outcome, PlanError, Planner};
pub use poly::Poly;
pub use render::SvgOptions;
#[cfg(feature = "viewer")]
pub use render::{Offscreen, View, ViewError, ViewOptions, Viewer};
pub use roadmap::{FreeCell, Roadmap};
pub use scene::{Bounds, Link, Mechanism, Query, Robot, Scene, SceneError, Shape, Srdf, Urdf, builder};
