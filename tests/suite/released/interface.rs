//! Every public item of release 0.1.0, used as a program may use it. Most of this tests by compiling.

#![allow(clippy::type_complexity, reason = "signatures are written out in full")]

use std::cmp::Ordering;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use pianomover::miette::Diagnostic;
use pianomover::nalgebra::Isometry3;
use pianomover::num_bigint::BigInt;
use pianomover::petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use pianomover::{
    Adjacency, Bounds, Budget, Cad, CadError, CadOptions, Cell, CellSet, Chart, Cluster, Collision, Contact,
    Coordinate, CurveEnd, Formula, FreeCell, ImportOptions, InputError, Lifting, Limit, Link, Outcome, Path,
    PathOptions, PathRecord, PlanError, Planner, Poly, ProjectionOperator, Quantifier, Query, Rational,
    Relation, Roadmap, Robot, Scene, Shape, Sign, SignDeterminationError, SvgOptions, consistent_signs,
    import, printable,
};

type Point = Vec<Rational>;

/// Each type has all of the traits.
macro_rules! implement {
    ($($type:ty),+ => $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+>() {}
            $(check::<$type>();)+
        };
    };
}

/// Each function has the signature.
macro_rules! signatures {
    ($($function:expr => $signature:ty;)+) => { $(let _: $signature = $function;)+ };
}

/// A value has these public fields, whatever others it gains.
macro_rules! fields {
    ($type:ty { $($field:ident: $field_type:ty),+ }) => {
        $(let _: fn($type) -> $field_type = |value| value.$field;)+
    };
}

implement!(
    Adjacency, Bounds, Budget, Cad, CadError, CadOptions, Cell, CellSet, Chart, Cluster, Collision, Contact,
    Coordinate, CurveEnd, Formula, FreeCell, ImportOptions, InputError, Lifting, Limit, Link, Outcome, Path,
    PathOptions, PathRecord, PlanError, Planner, Poly, ProjectionOperator, Quantifier, Query, Rational,
    Relation, Roadmap, Robot, Scene, Shape, Sign, SignDeterminationError, SvgOptions
    => Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe
);
implement!(Budget, CadOptions, Cell, CellSet, Cluster, InputError, Roadmap, SvgOptions => Clone);
implement!(
    Bounds, Chart, Collision, FreeCell, Link, Outcome, Path, PathRecord, Query, Robot, Scene, Shape
    => Clone + PartialEq
);
implement!(CadError, Contact, Coordinate, ImportOptions, PlanError => Clone + Eq);
implement!(
    Adjacency, CurveEnd, Lifting, Limit, PathOptions, ProjectionOperator, SignDeterminationError => Copy + Eq
);
implement!(Cell, Quantifier, Relation, Sign => Copy);
implement!(Formula, Quantifier => Clone + Eq + Hash);
implement!(Poly, Rational, Relation, Sign => Clone + Ord + Hash);
implement!(
    Adjacency, Budget, CadOptions, ImportOptions, Lifting, PathOptions, Poly, ProjectionOperator, SvgOptions
    => Default
);
implement!(Cell, Contact, Rational, Relation, Sign => Display);
implement!(CadError, PlanError, SignDeterminationError => Error + From<Limit>);
implement!(Limit => Error);
implement!(InputError => Diagnostic);
implement!(Rational, Scene => FromStr<Err = InputError>);
implement!(Rational => From<i32> + From<i64> + From<BigInt>);
implement!(Sign => From<Ordering> + Neg<Output = Sign> + Mul<Output = Sign>);
implement!(Rational, &Rational => Neg<Output = Rational> + Arithmetic<Rational> + Arithmetic<&'static Rational>);
implement!(Poly => Neg<Output = Poly> + for<'a> AddAssign<&'a Poly> + for<'a> SubAssign<&'a Poly>);
implement!(Poly, &Poly => Add<Output = Poly> + Sub<Output = Poly> + Mul<Output = Poly>);

trait Arithmetic<Other> {}

impl<T, Other> Arithmetic<Other> for T where
    T: Add<Other, Output = Rational>
        + Sub<Other, Output = Rational>
        + Mul<Other, Output = Rational>
        + Div<Other, Output = Rational>
{
}

#[test]
fn numbers_and_formulas() {
    signatures! {
        Rational::new => fn(i32, u64) -> Rational;
        Rational::new => fn(BigInt, BigInt) -> Rational;
        Rational::from_f64 => fn(f64) -> Option<Rational>;
        Rational::numerator => fn(&Rational) -> &BigInt;
        Rational::denominator => fn(&Rational) -> &BigInt;
        Rational::sign => fn(&Rational) -> Sign;
        Rational::to_f64 => fn(&Rational) -> f64;
        Relation::holds_for => fn(Relation, Sign) -> bool;
        Poly::constant => fn(i32) -> Poly;
        Poly::constant => fn(BigInt) -> Poly;
        Poly::variable => fn(usize) -> Poly;
        Poly::degree => fn(&Poly, usize) -> usize;
        Poly::for_each_term => fn(&Poly, Box<dyn FnMut(&[usize], &BigInt)>);
        Poly::sign_at => fn(&Poly, &[Rational]) -> Sign;
        Poly::parse => fn(&str, &[String]) -> Result<Poly, InputError>;
        Poly::to_text => fn(&Poly, &[&'static str]) -> String;
        Formula::constant => fn(bool) -> Formula;
        Formula::atom => fn(Poly, Relation) -> Formula;
        Formula::all => fn(Vec<Formula>) -> Formula;
        Formula::any => fn([Formula; 2]) -> Formula;
        Formula::negated => fn(&Formula) -> Formula;
        Formula::holds_at => fn(&Formula, &[Rational]) -> Option<bool>;
        Formula::parse => fn(&str, &[&'static str]) -> Result<Formula, InputError>;
        Formula::to_text => fn(&Formula, &[String]) -> String;
        consistent_signs => fn(&[Poly], &Budget) -> Result<Vec<Vec<Sign>>, SignDeterminationError>;
        Formula::Atom => fn(Poly, Relation) -> Formula;
        Formula::And => fn(Vec<Formula>) -> Formula;
        Formula::Or => fn(Vec<Formula>) -> Formula;
        Formula::Quantified => fn(Quantifier, usize, Box<Formula>) -> Formula;
    }
    let _ = |formula: Formula| match formula {
        Formula::Atom(..) | Formula::And(_) | Formula::Or(_) => {}
        Formula::Quantified(Quantifier::Exists | Quantifier::ForAll, ..) => {}
    };
    let _ = |relation: Relation, sign: Sign| {
        use Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let (Less | LessOrEqual | Equal | NotEqual | GreaterOrEqual | Greater) = relation;
        let (Sign::Negative | Sign::Zero | Sign::Positive) = sign;
    };
    let _ = [
        SignDeterminationError::SeveralVariables { index: 1_usize },
        SignDeterminationError::Limit(Limit::Time),
    ];
    assert!(Sign::Negative < Sign::Zero && Sign::Zero < Sign::Positive);
    // This one reads a float's binary value, not its shortest decimal.
    assert_eq!(Rational::from_f64(0.1), Some(Rational::new(3_602_879_701_896_397_i64, 1_i64 << 55)));
    assert_eq!(Rational::from(1), 1.into());
}

#[test]
fn budgets_and_errors() {
    signatures! {
        Budget::with_time_limit => fn(Budget, Duration) -> Budget;
        Budget::with_max_cells => fn(Budget, u64) -> Budget;
        Budget::cancel => fn(&Budget);
        Budget::progress => fn(&Budget) -> u64;
        Budget::check => fn(&Budget) -> Result<(), Limit>;
        InputError::with_source_name => fn(InputError, &str) -> InputError;
        InputError::source_name => fn(&InputError) -> &str;
        InputError::position => fn(&InputError) -> Option<(usize, usize)>;
        InputError::message => fn(&InputError) -> &str;
        InputError::help => fn(&InputError) -> Option<&str>;
        printable => fn(&str) -> String;
    }
    let _ = [Limit::Time, Limit::Cancelled, Limit::Cells(1_u64), Limit::Precision(1_u32), Limit::Tolerance];
    assert_eq!(Budget::DEFAULT_MAX_CELLS, 20_000_000_u64);
}

#[test]
fn scenes() {
    signatures! {
        Scene::load => fn(&'static str) -> Result<Scene, InputError>;
        Scene::load => fn(PathBuf) -> Result<Scene, InputError>;
        Scene::from_bytes => fn(&str, &[u8]) -> Result<Scene, InputError>;
        Scene::to_ron => fn(&Scene) -> String;
        Scene::name => fn(&Scene) -> Option<&str>;
        Scene::robot => fn(&Scene) -> &Robot;
        Scene::bounds => fn(&Scene) -> Option<&Bounds>;
        Scene::clearance => fn(&Scene) -> &Rational;
        Scene::obstacles => fn(&Scene) -> &[Shape];
        Scene::queries => fn(&Scene) -> &[Query];
        Scene::query => for<'a> fn(&'a Scene, &str) -> Result<&'a Query, InputError>;
        Scene::coordinates => fn(&Scene) -> Vec<String>;
        Scene::gap => fn(&Scene, &[Rational], &[Rational]) -> Rational;
        Scene::poses => fn(&Scene, &[f64]) -> Vec<Isometry3<f64>>;
        Scene::parse_configuration => fn(&Scene, &str) -> Result<Point, InputError>;
        Scene::load_paths => fn(&Scene, PathBuf, PathOptions) -> Result<Vec<PathRecord>, InputError>;
        Scene::read_paths => fn(&Scene, &str, &[u8], PathOptions) -> Result<Vec<PathRecord>, InputError>;
        import => fn(PathBuf, &ImportOptions) -> Result<String, InputError>;
        Shape::Polyline => fn(Vec<Point>) -> Shape;
        Shape::Union => fn(Vec<Shape>) -> Shape;
        Shape::Region => fn(Formula) -> Shape;
        |points, radius| Shape::Convex { points, radius } => fn(Vec<Point>, Rational) -> Shape;
        |rings| Shape::Polygon { rings } => fn(Vec<Vec<Point>>) -> Shape;
        || Robot::Point => fn() -> Robot;
        Robot::Translating => fn(Shape) -> Robot;
        Robot::Rigid => fn(Shape) -> Robot;
        Robot::Team => fn(Vec<Robot>) -> Robot;
        |base, links| Robot::Arm { base, links } => fn(Point, Vec<Link>) -> Robot;
        |variables, free| Robot::Custom { variables, free } => fn(Vec<String>, Formula) -> Robot;
        |min, max| Bounds { min, max } => fn(Point, Point) -> Bounds;
        |name, start, goal| Query { name, start, goal } => fn(String, Point, Point) -> Query;
        |length, radius, limits| Link { length, radius, limits }
            => fn(Rational, Rational, Option<(Rational, Rational)>) -> Link;
    }
    fields!(PathRecord { query: Option<String>, waypoints: Vec<Point>, tolerance: Option<Rational> });
    assert_eq!(ImportOptions::default(), ImportOptions { robot: None::<String>, unknown_is_free: false });
    assert_eq!(PathOptions::default(), PathOptions { radians: false, wrapped: false });
}

#[test]
fn planning() {
    type Answers = Vec<(&'static Query, &'static Outcome)>;
    type Checked = Result<Option<Collision>, PlanError>;
    signatures! {
        Planner::new => fn(&Scene) -> Planner;
        Planner::load => fn(PathBuf) -> Result<Planner, InputError>;
        Planner::from_bytes => fn(&str, Vec<u8>) -> Result<Planner, InputError>;
        Planner::from_bytes => fn(&str, &'static [u8]) -> Result<Planner, InputError>;
        Planner::to_bytes => fn(&mut Planner, &Budget) -> Result<Vec<u8>, PlanError>;
        Planner::scene => fn(&Planner) -> &Scene;
        Planner::plan => fn(&mut Planner, &[Rational], &[Rational], &Budget) -> Result<Outcome, PlanError>;
        Planner::contact => fn(&Planner, &[Rational], &Budget) -> Result<Option<Contact>, PlanError>;
        Planner::check => fn(&Planner, &[Point], &Budget) -> Checked;
        Planner::check_within => fn(&Planner, &[Point], &Rational, &Budget) -> Checked;
        Planner::set_tolerance => fn(&mut Planner, Rational) -> Result<(), PlanError>;
        Planner::charts => fn(&Planner, &Budget) -> Result<Vec<Chart>, Limit>;
        Planner::build => fn(&mut Planner, &Budget) -> Result<(), Limit>;
        Planner::explore => fn(&mut Planner, &[Rational], usize, &Budget) -> Result<bool, PlanError>;
        Planner::roadmap => for<'a> fn(&'a mut Planner, &Budget) -> Result<&'a UnGraph<FreeCell, f64>, Limit>;
        Planner::locate => fn(&mut Planner, &[Rational], &Budget) -> Result<Option<NodeIndex>, PlanError>;
        Planner::are_connected => fn(&mut Planner, &[Rational], &[Rational], &Budget) -> Result<bool, PlanError>;
        Planner::to_svg => fn(&mut Planner, Answers, &SvgOptions, &Budget) -> String;
        Path::waypoints => fn(&Path) -> &[Point];
        Path::route => fn(&Path) -> Option<&[String]>;
        Path::tolerance => fn(&Path) -> Option<&Rational>;
        Path::length => fn(&Path) -> f64;
        Path::at => fn(&Path, f64) -> Vec<f64>;
        |path, count| sendable(path.samples(count)).next() => fn(&Path, usize) -> Option<Vec<f64>>;
        Contact::obstacle => fn(&Contact) -> Option<usize>;
        Outcome::Path => fn(Path) -> Outcome;
        Outcome::StartBlocked => fn(Contact) -> Outcome;
        Outcome::GoalBlocked => fn(Contact) -> Outcome;
        Outcome::Undecided => fn(Limit) -> Outcome;
        |roadmap| roadmap => fn(Roadmap) -> UnGraph<FreeCell, f64>;
    }
    fields!(Chart { origin: Point, free: Formula });
    fields!(Collision { waypoint: usize, share: f64, contact: Contact });
    fields!(FreeCell { min: Vec<f64>, max: Vec<f64>, sample: Vec<f64>, fills_tile: bool, component: usize });
    let _ = |outcome: Outcome| match outcome {
        Outcome::Path(_) | Outcome::NoPath | Outcome::Undecided(_) => {}
        Outcome::StartBlocked(_) | Outcome::GoalBlocked(_) => {}
    };
    let _ = [
        PlanError::Coordinates { expected: 2_usize, found: 3_usize },
        PlanError::Tolerance,
        PlanError::NotOpen,
        PlanError::Contradiction("reason"),
        PlanError::Limit(Limit::Time),
    ];
    assert!(!SvgOptions::default().cells);
}

/// The auto traits of an `impl Iterator` are part of its signature.
fn sendable<T: Send + Sync>(iterator: T) -> T {
    iterator
}

#[test]
fn decompositions() {
    type Result<T, E = CadError> = std::result::Result<T, E>;
    type Set = CellSet<'static>;
    type One = Cell<'static>;
    signatures! {
        Cad::of_polynomials => fn(usize, &[Poly], &CadOptions, &Budget) -> Result<Cad>;
        Cad::of_formula => fn(usize, &Formula, &CadOptions, &Budget) -> Result<Cad>;
        Cad::variables => fn(&Cad) -> usize;
        Cad::polynomials => fn(&Cad) -> Vec<Poly>;
        |cad| (cad.cells().len(), sendable(cad.cells()).next()) => fn(&Cad) -> (usize, Option<Cell<'_>>);
        Cad::cell => fn(&Cad, usize) -> Option<Cell<'_>>;
        Cad::cells_by_dimension => fn(&Cad) -> Vec<usize>;
        Cad::adjacency_count => fn(&Cad) -> Option<usize>;
        Cad::component_count => fn(&Cad) -> Option<usize>;
        Cad::cell_graph => fn(&Cad) -> Result<DiGraph<Cell<'_>, ()>>;
        Cad::closure_graph => for<'a> fn(&'a Cad, &Budget) -> Result<DiGraph<Cell<'a>, ()>>;
        Cad::cluster_graph => for<'a> fn(&'a Cad, &Budget) -> Result<DiGraph<Cluster<'a>, ()>>;
        Cad::locate => for<'a> fn(&'a Cad, &[Rational], &Budget) -> Result<Option<Cell<'a>>>;
        Cad::locate_by_signs => for<'a> fn(&'a Cad, &[Rational], &Budget) -> Result<Option<Cell<'a>>>;
        Cad::coordinate_change => fn(&Cad) -> Option<&[Vec<i64>]>;
        Cad::variable_order => fn(&Cad) -> Option<Vec<usize>>;
        Cad::set => fn(&Cad) -> CellSet<'_>;
        Cell::number => fn(&One) -> usize;
        Cell::index => fn(&One) -> Vec<usize>;
        Cell::dimension => fn(&One) -> usize;
        Cell::is_in_set => fn(&One) -> bool;
        Cell::component => fn(&One) -> Option<usize>;
        Cell::signs => fn(&One) -> Vec<Sign>;
        Cell::exact_sample => fn(&One, &Budget) -> Result<Vec<Coordinate>, Limit>;
        Cell::sample => fn(&One, u32, &Budget) -> Result<Point, Limit>;
        Cell::formula => fn(&One, &Budget) -> Result<Formula, Limit>;
        Cell::curves => fn(&One, CurveEnd, &Budget) -> Result<Vec<One>>;
        |set| sendable(set.cells()).next() => fn(&Set) -> Option<One>;
        CellSet::contains => fn(&Set, Cell<'_>) -> bool;
        CellSet::cells_by_dimension => fn(&Set) -> Vec<usize>;
        CellSet::dimension => fn(&Set) -> Option<usize>;
        CellSet::euler_characteristic => fn(&Set) -> i64;
        CellSet::adjacency_count => fn(&Set) -> Result<usize>;
        CellSet::components => fn(&Set) -> Result<Vec<Vec<One>>>;
        CellSet::closure => fn(&Set) -> Result<Set>;
        CellSet::interior => fn(&Set) -> Result<Set>;
        CellSet::boundary => fn(&Set) -> Result<Set>;
        CellSet::betti_numbers => fn(&Set, &Budget) -> Result<Vec<usize>>;
        CellSet::formula => fn(&Set, &Budget) -> Result<Formula, Limit>;
        CellSet::to_svg => fn(&Set, &[String], &Budget) -> Result<String>;
        Cluster::cells => for<'a> fn(&'a Cluster<'static>) -> &'a [One];
        Cluster::dimension => fn(&Cluster<'static>) -> usize;
        Cluster::signs => fn(&Cluster<'static>) -> Vec<Sign>;
        Coordinate::Rational => fn(Rational) -> Coordinate;
        |polynomial, low, high| Coordinate::Root { polynomial, low, high }
            => fn(Poly, Rational, Rational) -> Coordinate;
    }
    let _ = |coordinate: Coordinate, end: CurveEnd| {
        let (Coordinate::Rational(_) | Coordinate::Root { .. }) = coordinate;
        let (CurveEnd::Here | CurveEnd::Below | CurveEnd::Above) = end;
    };
    let _ = [
        CadError::Limit(Limit::Time),
        CadError::UnknownVariable(1_usize),
        CadError::PointLength { expected: 2_usize, found: 3_usize },
        CadError::NoAdjacency,
        CadError::NotOfPolynomials,
        CadError::NotClosed(String::new()),
        CadError::NotBounded(String::new()),
        CadError::NotPlanar(3_usize),
        CadError::BoxDimension(4_usize),
        CadError::NotAPoint,
        CadError::Nullified,
    ];
    let _ = (ProjectionOperator::Collins, Adjacency::Box, Adjacency::None, Lifting::Plain);
    let CadOptions { projection, adjacency, lifting, auto_order, .. } = CadOptions::default();
    assert_eq!(
        (projection, adjacency, lifting, auto_order),
        (ProjectionOperator::Lazard, Adjacency::Validated, Lifting::Clustered, false)
    );
}

#[cfg(feature = "viewer")]
#[test]
fn viewer() {
    use pianomover::{Offscreen, View, ViewError, ViewOptions, Viewer};

    type Select = fn(&Planner) -> Vec<Query>;
    implement!(View => Copy + Debug + Default + Eq + Send + Sync);
    implement!(ViewOptions => Clone + Debug + Default + Send + Sync);
    implement!(ViewError => Clone + Error + From<Limit> + From<PlanError> + Send + Sync);
    signatures! {
        Viewer::new => fn(Planner, Vec<Query>, ViewOptions) -> Result<Viewer, ViewError>;
        Viewer::open => fn(Viewer, Option<&std::path::Path>, Select, fn() -> Budget) -> Result<(), ViewError>;
        Viewer::offscreen => fn(Viewer, &Budget) -> Result<Offscreen, ViewError>;
        Offscreen::screenshot => fn(&mut Offscreen) -> Result<Vec<u8>, ViewError>;
        Offscreen::record => fn(&mut Offscreen, &Budget) -> Result<Vec<u8>, ViewError>;
        ViewError::Options => fn(String) -> ViewError;
        ViewError::NoDisplay => fn(String) -> ViewError;
        ViewError::NoAdapter => fn(String) -> ViewError;
        ViewError::Encoding => fn(String) -> ViewError;
        ViewError::Plan => fn(PlanError) -> ViewError;
    }
    fields!(ViewOptions { size: [u16; 2], view: View, at: Option<f64>, axes: Vec<usize>, hidden: Vec<String> });
    let _ = |view: View| {
        let (View::Workspace | View::Configuration) = view;
    };
    assert_eq!((View::default(), ViewOptions::SIDES), (View::Workspace, 64_u16..=4096));
}
