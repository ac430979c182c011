//! The free space: the configurations at which every constraint holds.

use std::sync::OnceLock;

use super::axes::configuration_space;
use super::broad_phase::Constraints;
use super::clause::{Atom, Clause};
use super::constraint::Touched;
use super::meeting::meeting_point;
use super::pairs::{self, UnsupportedPair};
use super::plane::FloatScene;
use super::remainder::{Remainder, Verdict};
use super::segment::holds_along;
use super::world::World;
use crate::budget::{Budget, Limit};
use crate::cspace::solid::Vec3;
use crate::cspace::{ConfigurationSpace, Dependence, Offsets, Parity, chart_poly, sign_at};
use crate::formula::{Formula, Token, evaluate};
use crate::geometry::Piece;
use crate::kinematics::{Joint, JointTree};
use crate::number::{Enclosure, Interval, Rational, Relation, Sign};
use crate::scene::Scene;

/// Once this many clauses are known to matter in a box, it is plainly mixed.
const PLAINLY_MIXED: usize = 3;

/// How many of a remainder's clauses a test looks into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Examine {
    All,
    /// Once the set is plainly mixed, clauses with a reach too small to block it stay unexamined.
    UntilPlainlyMixed,
}

/// A configuration is free when it is within the joint limits and every constraint holds.
///
/// Each constraint has a *clause*, its formula in pose variables. The clauses of the end stops are
/// numbered after those of the constraints. Everything costly is built when first needed, since floats
/// answer many queries with no constraint at all.
pub(crate) struct FreeSpace {
    space: ConfigurationSpace,
    world: World,
    floats: OnceLock<Option<FloatScene>>,
    exact: OnceLock<Exact>,
    /// The constraints that are not plainly open, in order, with their formulas in offsets.
    thin: Vec<(usize, Formula)>,
}

struct Exact {
    constraints: Constraints,
    clauses: Vec<OnceLock<Box<Clause>>>,
}

impl FreeSpace {
    pub fn new(scene: &Scene) -> Self {
        Self::about(scene, None).expect("a valid scene has only pairs that are supported")
    }

    /// With `origins`, one for each axis, lengths are measured from those where that is possible.
    pub fn about(scene: &Scene, origins: Option<&[Rational]>) -> Result<Self, UnsupportedPair> {
        let tree = JointTree::new(scene);
        let world = World::new(scene, &tree, origins);
        pairs::check_supported(&world)?;
        let space = configuration_space(&tree, &world);
        let free = Self { space, world, floats: OnceLock::new(), exact: OnceLock::new(), thin: Vec::new() };
        Ok(Self { thin: free.thin_constraints(), ..free })
    }

    /// The free space that has a change to each formula that is not plainly open.
    pub fn with_thin_formulas(mut self, change: impl Fn(&Formula) -> Formula) -> Self {
        let mut constraints = Constraints::new(&self.world, self.space.dimension());
        constraints.change_thin_formulas(change);
        self.exact = self.with_no_clauses(constraints).into();
        Self { thin: self.thin_constraints(), ..self }
    }

    fn thin_constraints(&self) -> Vec<(usize, Formula)> {
        if !self.world.has_formulas {
            return Vec::new();
        }
        let thin =
            (0..self.constraint_count()).filter(|&number| !self.constraints().get(number).is_plainly_open());
        thin.map(|number| (number, self.constraint_in(number, Parity::default()))).collect()
    }

    fn with_no_clauses(&self, constraints: Constraints) -> Exact {
        let clauses =
            (0..constraints.len() + self.space.end_stops().len()).map(|_| OnceLock::new()).collect();
        Exact { constraints, clauses }
    }

    #[inline]
    fn exact(&self) -> &Exact {
        self.exact.get_or_init(|| self.with_no_clauses(Constraints::new(&self.world, self.space.dimension())))
    }

    #[inline]
    fn constraints(&self) -> &Constraints {
        &self.exact().constraints
    }

    /// The geometry in floats, if the scene is planar and made of shapes.
    pub fn floats(&self) -> Option<&FloatScene> {
        self.floats.get_or_init(|| self.new_floats()).as_ref()
    }

    /// As [`Self::floats`], for the caller to own.
    pub fn new_floats(&self) -> Option<FloatScene> {
        FloatScene::new(&self.world)
    }

    pub fn scene(&self) -> &Scene {
        &self.world.scene
    }

    /// The user's point of the workspace that [`Self::floats`] and [`Self::pieces`] take as zero.
    pub fn center(&self) -> &[Rational] {
        &self.world.center
    }

    /// A body's convex pieces, in the frame that [`Self::floats`] gives it.
    pub fn pieces(&self, body: usize) -> &[Piece] {
        &self.world.bodies[body].pieces
    }

    pub fn space(&self) -> &ConfigurationSpace {
        &self.space
    }

    pub fn constraint_count(&self) -> usize {
        self.constraints().len()
    }

    /// Whether every constraint is plainly open.
    pub fn is_open(&self) -> bool {
        self.thin.is_empty()
    }

    /// The formula of a constraint, in offsets, unless it is plainly open.
    pub fn thin_formula(&self, constraint: usize) -> Option<&Formula> {
        let found = self.thin.binary_search_by_key(&constraint, |entry| entry.0);
        found.ok().map(|index| &self.thin[index].1)
    }

    /// Exactly where a constraint holds, in pose variables. Nothing is cached.
    pub(super) fn formula(&self, constraint: usize) -> Formula {
        pairs::formula(&self.world, self.constraints().get(constraint), self.space.dimension())
    }

    #[inline]
    pub fn clause(&self, number: usize) -> &Clause {
        self.exact().clauses[number].get_or_init(|| {
            let formula = match number.checked_sub(self.constraint_count()) {
                Some(stop) => self.space.end_stops()[stop].formula(),
                None => self.formula(number),
            };
            Box::new(Clause::new(formula, |axis| self.space.is_angle(axis)))
        })
    }

    /// Every occurrence of an atom in some tokens of a clause.
    pub fn literals<'a>(
        &'a self,
        clause: usize,
        tokens: &'a [Token],
    ) -> impl Iterator<Item = (&'a Atom, Relation)> {
        tokens.iter().filter_map(move |token| match *token {
            Token::Atom(atom, relation) => Some((&self.clause(clause).atoms[atom as usize], relation)),
            _ => None,
        })
    }

    /// A closed box of offsets, outside which a constraint holds.
    #[inline]
    pub(super) fn reach(&self, constraint: usize) -> &[Interval] {
        self.constraints().reach(constraint)
    }

    /// The constraints that may fail somewhere in a box of offsets, in order and unexamined.
    pub fn near(&self, ranges: &[Interval]) -> Remainder {
        Remainder::of_clauses(self.constraints().near(ranges))
    }

    /// Restricts a remainder to a smaller closed set, whose lengths lie in `ranges`.
    ///
    /// `sign` takes a clause's number, the clause and the number of one of its atoms. It gives the
    /// atom's sign, if that is the same on the whole set.
    #[inline]
    pub fn restrict_by(
        &self,
        remainder: &Remainder,
        ranges: &[Interval],
        examine: Examine,
        mut sign: impl FnMut(usize, &Clause, usize) -> Option<Sign>,
    ) -> Verdict {
        let (mut rest, mut examined) = (Remainder::default(), 0);
        let may_skip = examine == Examine::UntilPlainlyMixed && remainder.parts().len() > 2 * PLAINLY_MIXED;
        for (part, tokens) in remainder.entries() {
            let number = part.clause();
            if number < self.constraint_count() && !part.is_narrowed {
                let mut reach = self.reach(number).iter().zip(ranges);
                let is_small = |(reach, range): (&Interval, &Interval)| {
                    reach.width() < 2.0 * range.width() && !reach.contains(range)
                };
                if !reach.clone().all(|(reach, range)| reach.overlaps(range)) {
                    continue;
                } else if may_skip && tokens.is_empty() && examined >= PLAINLY_MIXED && reach.any(is_small) {
                    rest.push_unexamined(part);
                    continue;
                }
            }
            let clause = self.clause(number);
            // A rounded shape's formula names the same atom several times.
            let mut known = [None; 32];
            let mut atom = |atom: u32, relation: Relation| {
                let sign = match known.get_mut(atom as usize) {
                    Some(known) => *known.get_or_insert_with(|| sign(number, clause, atom as usize)),
                    None => sign(number, clause, atom as usize),
                };
                sign.map(|sign| relation.holds_for(sign))
            };
            match rest.push_restricted(
                part,
                if tokens.is_empty() { &clause.tokens } else { tokens },
                &mut atom,
            ) {
                Some(true) => {}
                Some(false) => return Verdict::Blocked(number),
                None => examined += 1,
            }
        }
        rest.into_verdict()
    }

    /// Whether a constraint holds at a configuration, exactly.
    pub fn holds_at(&self, constraint: usize, at: &Offsets, budget: &Budget) -> Result<bool, Limit> {
        if let Some(formula) = self.thin_formula(constraint) {
            return formula.holds_at(at).map_or_else(|| holds_along(formula, [at; 2], budget), Ok);
        }
        let (clause, mut stopped) = (self.clause(constraint), None);
        let truth = evaluate(&clause.tokens, &mut |atom, relation| {
            let sign = sign_at(self.space.axes(), &clause.atoms[atom as usize].poly, at, budget);
            sign.inspect_err(|&limit| stopped = Some(limit)).ok().map(|sign| relation.holds_for(sign))
        });
        truth.ok_or_else(|| stopped.unwrap_or(Limit::Cancelled))
    }

    /// The first constraint that fails at a configuration. Joint limits are not constraints.
    pub fn first_failure(&self, at: &Offsets, budget: &Budget) -> Result<Option<usize>, Limit> {
        for constraint in self.constraints().near(&at.enclosure()) {
            if !self.holds_at(constraint, at, budget)? {
                return Ok(Some(constraint));
            }
        }
        Ok(None)
    }

    /// What is touched where a constraint fails, and a sentence that says so.
    pub fn describe(&self, constraint: usize) -> (Touched, String) {
        let (body, touched) = self.constraints().get(constraint).parties();
        (touched, touched.sentence(body, |body| self.world.bodies[body].name.clone(), &self.world.clearance))
    }

    /// About where a constraint fails at some offsets, measured from [`Self::center`].
    pub fn meeting_point(&self, constraint: usize, at: &[f64]) -> Option<Vec3> {
        meeting_point(&self.world, self.constraints().get(constraint), at)
    }

    /// The longest side of the box in which things happen.
    pub fn size(&self) -> &Rational {
        &self.world.size
    }

    /// One bit for each axis that moves a body of a constraint.
    pub(super) fn axes_of(&self, constraint: usize) -> u128 {
        let (body, touched) = self.constraints().get(constraint).parties();
        let other = if let Touched::Body(other) = touched { other } else { body };
        let joints = [body, other].into_iter().flat_map(|body| &self.world.bodies[body].chain);
        joints.flat_map(Joint::axes).fold(0, |bits, axis| bits | 1 << axis)
    }

    pub fn body_count(&self) -> usize {
        self.world.bodies.len()
    }

    /// The whole free space in a chart, joint limits aside. Variable `i` is axis `i`, and bound
    /// variables follow.
    pub fn formula_in(&self, parity: Parity) -> Formula {
        Formula::all((0..self.constraint_count()).map(|constraint| self.constraint_in(constraint, parity)))
    }

    fn constraint_in(&self, constraint: usize, parity: Parity) -> Formula {
        let (formula, axes) = (self.formula(constraint), self.space.dimension());
        let depth = formula.quantifier_depth();
        if depth > 0 {
            return formula
                .renumbered(&Vec::from_iter((0..2 * axes).map(|v| v / 2).chain(axes..axes + depth)));
        }
        formula.map_atoms(&mut |poly, relation| {
            let dependences = Dependence::all(poly, |axis| self.space.is_angle(axis));
            Formula::atom(chart_poly(poly, &dependences, parity), relation)
        })
    }
}
