//! The free space as a conjunction of clauses, and what is left of it in a box.

use std::sync::OnceLock;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use smallvec::SmallVec;

use super::chart::Parity;
use super::clause::{Atom, Clause};
use super::limits::EndStop;
use super::{Axis, AxisKind, Space};
use crate::budget::{Budget, Limit};
use crate::formula::{Formula, Token, Tokens, evaluate, restrict};
use crate::number::{Enclosure, Interval, Rational, Relation, Sign};

/// A box, with one interval for each axis.
pub(crate) type Region = SmallVec<[Interval; 3]>;

/// With fewer clauses than this, looking at each one's reach is quicker than an index.
const WORTH_AN_INDEX: usize = 48;

/// Once this many clauses are known to matter in a box, those with a reach too small to block it
/// are not examined.
const PLAINLY_MIXED: usize = 3;

/// A [`Space`] whose formulas are built when first needed, and kept.
pub(crate) struct FreeSpace {
    pub space: Space,
    /// The space's constraints, then the end stops.
    clauses: Vec<OnceLock<Box<Clause>>>,
    pub end_stops: Vec<EndStop>,
    index: OnceLock<Index>,
    /// The constraints that are not plainly open, in order, with their formulas in offsets.
    pub(super) thin: Vec<(usize, Formula)>,
}

/// The constraints, by their reach in the first two axes.
struct Index {
    bounded: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
    unbounded: Vec<u32>,
}

/// What is left of the free space's formula in some closed set: a conjunction of parts of clauses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remainder {
    parts: SmallVec<[Part; 2]>,
    tokens: Tokens,
}

/// What is left of one clause.
#[derive(Clone, Copy, Debug)]
struct Part {
    clause: u32,
    /// How many tokens it has. None stands for the whole clause, not yet examined.
    length: u32,
    /// Pruning may have made it fail where its clause holds, and other parts may rely on that. So
    /// it counts even beyond the clause's reach.
    is_narrowed: bool,
}

/// What a test on a closed set showed.
#[derive(Debug)]
pub(crate) enum Verdict {
    Free,
    /// This clause fails throughout.
    Blocked(usize),
    Mixed(Remainder),
}

impl Remainder {
    pub fn of_clauses(clauses: impl IntoIterator<Item = usize>) -> Self {
        let whole = |clause| Part { clause: clause as u32, length: 0, is_narrowed: false };
        Self { parts: clauses.into_iter().map(whole).collect(), tokens: SmallVec::new() }
    }

    /// Each clause's number and its tokens, which are none if it is unexamined.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = (usize, &[Token])> {
        let mut rest = &self.tokens[..];
        self.parts.iter().map(move |&Part { clause, length, .. }| {
            (clause as usize, rest.split_off(..length as usize).unwrap_or_default())
        })
    }

    /// Whether every clause in it has been examined.
    pub fn is_examined(&self) -> bool {
        self.parts.iter().all(|part| part.length > 0)
    }

    /// What an examined remainder comes to when the atoms at these places in it are constants.
    pub(super) fn with_constants(&self, constants: &[(usize, bool)]) -> Verdict {
        let (mut edited, mut rest) = (self.clone(), Self::default());
        constants.iter().for_each(|&(place, truth)| edited.tokens[place] = Token::constant(truth));
        for ((clause, tokens), part) in edited.parts().zip(&self.parts) {
            let start = rest.tokens.len();
            let is_narrowed = part.is_narrowed || tokens.contains(&Token::constant(false));
            match restrict(tokens, &mut |_, _| None, &mut rest.tokens) {
                Some(true) => {}
                Some(false) => return Verdict::Blocked(clause),
                None => {
                    rest.parts.push(Part { length: (rest.tokens.len() - start) as u32, is_narrowed, ..*part })
                }
            }
        }
        if rest.parts.is_empty() { Verdict::Free } else { Verdict::Mixed(rest) }
    }

    /// A measure of its size.
    pub fn weight(&self) -> usize {
        self.tokens.len() + 16 * self.parts.iter().filter(|part| part.length == 0).count()
    }
}

impl FreeSpace {
    pub fn new(space: Space) -> Self {
        let end_stops = EndStop::all(space.axes());
        let clauses = (0..space.constraint_count() + end_stops.len()).map(|_| OnceLock::new()).collect();
        let mut free = Self { space, clauses, end_stops, index: OnceLock::new(), thin: Vec::new() };
        let thin = (0..free.space.constraint_count()).filter(|&constraint| !free.space.is_open(constraint));
        free.thin =
            thin.map(|constraint| (constraint, free.constraint_in(constraint, Parity::default()))).collect();
        free
    }

    pub fn axes(&self) -> &[Axis] {
        self.space.axes()
    }

    pub fn is_angle(&self, axis: usize) -> bool {
        matches!(self.axes().get(axis), Some(Axis { kind: AxisKind::Angle { .. }, .. }))
    }

    #[inline]
    pub fn clause(&self, number: usize) -> &Clause {
        self.clauses[number].get_or_init(|| {
            let formula = match number.checked_sub(self.space.constraint_count()) {
                Some(stop) => self.end_stops[stop].formula(),
                None => self.space.formula(number),
            };
            Box::new(Clause::new(formula, |axis| self.is_angle(axis)))
        })
    }

    /// The constraints that may fail somewhere in a box of offsets, in order and unexamined.
    pub fn near(&self, region: &[Interval]) -> Remainder {
        let count = self.space.constraint_count();
        let may_fail =
            |&clause: &usize| self.space.reach(clause).iter().zip(region).all(|(a, b)| a.overlaps(b));
        if count < WORTH_AN_INDEX || region.len() < 2 {
            return Remainder::of_clauses((0..count).filter(may_fail));
        }
        let index = self.index.get_or_init(|| self.build_index());
        let window = AABB::from_corners([region[0].low, region[1].low], [region[0].high, region[1].high]);
        let found = index.bounded.locate_in_envelope_intersecting(window).map(|entry| entry.data);
        let mut clauses: SmallVec<[usize; 32]> = found
            .chain(index.unbounded.iter().copied())
            .map(|clause| clause as usize)
            .filter(may_fail)
            .collect();
        clauses.sort_unstable();
        Remainder::of_clauses(clauses)
    }

    fn build_index(&self) -> Index {
        let (mut bounded, mut unbounded) = (Vec::new(), Vec::new());
        for clause in 0..self.space.constraint_count() {
            match self.space.reach(clause) {
                [x, y, ..] if x.magnitude().max(y.magnitude()) < f64::from(f32::MAX) => {
                    bounded.push(GeomWithData::new(
                        Rectangle::from_corners([x.low, y.low], [x.high, y.high]),
                        clause as u32,
                    ));
                }
                _ => unbounded.push(clause as u32),
            }
        }
        Index { bounded: RTree::bulk_load(bounded), unbounded }
    }

    /// Restricts a remainder to a smaller closed set, whose lengths lie in `region`.
    ///
    /// `sign` gives the sign of a clause's atom, if it is one on the whole set. Unless `thorough`,
    /// clauses are left unexamined once the set is plainly mixed.
    #[inline]
    pub fn restrict_by(
        &self,
        remainder: &Remainder,
        region: &[Interval],
        thorough: bool,
        mut sign: impl FnMut(usize, &Clause, usize) -> Option<Sign>,
    ) -> Verdict {
        let (mut parts, mut tokens, mut examined) = (SmallVec::new(), SmallVec::new(), 0);
        for ((number, part), &entry) in remainder.parts().zip(&remainder.parts) {
            if number < self.space.constraint_count() && !entry.is_narrowed {
                let mut reach = self.space.reach(number).iter().zip(region);
                if !reach.clone().all(|(reach, range)| reach.overlaps(range)) {
                    continue;
                } else if !thorough
                    && part.is_empty()
                    && examined >= PLAINLY_MIXED
                    && reach
                        .any(|(reach, range)| reach.width() < 2.0 * range.width() && !reach.contains(range))
                    && remainder.parts.len() > 2 * PLAINLY_MIXED
                {
                    parts.push(entry);
                    continue;
                }
            }
            let (clause, start) = (self.clause(number), tokens.len());
            // A rounded shape's formula names the same atom several times.
            let mut known = [None; 32];
            let mut atom = |atom: u32, relation: Relation| {
                let sign = match known.get_mut(atom as usize) {
                    Some(known) => *known.get_or_insert_with(|| sign(number, clause, atom as usize)),
                    None => sign(number, clause, atom as usize),
                };
                sign.map(|sign| relation.holds_for(sign))
            };
            match restrict(if part.is_empty() { &clause.tokens } else { part }, &mut atom, &mut tokens) {
                Some(true) => {}
                Some(false) => return Verdict::Blocked(number),
                None => {
                    parts.push(Part { length: (tokens.len() - start) as u32, ..entry });
                    examined += 1;
                }
            }
        }
        if parts.is_empty() { Verdict::Free } else { Verdict::Mixed(Remainder { parts, tokens }) }
    }

    /// The box test: restricts a remainder to a closed box of a chart. Adds its cost to `cost`.
    pub fn restrict(
        &self,
        remainder: &Remainder,
        parity: Parity,
        region: &[Interval],
        thorough: bool,
        cost: &mut u64,
    ) -> Verdict {
        *cost += 16 + remainder.parts.len() as u64;
        let sign = |_, clause: &Clause, atom: usize| clause.atoms[atom].sign_on(parity, region, cost);
        match self.restrict_by(remainder, region, thorough, sign) {
            Verdict::Mixed(rest) => self.prune(&rest, parity, region, cost).unwrap_or(Verdict::Mixed(rest)),
            settled => settled,
        }
    }

    /// Every occurrence of an atom in the examined parts of a remainder.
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

    /// The coordinates as offsets from their axes' origins.
    pub fn offsets(&self, configuration: &[Rational]) -> Vec<Rational> {
        self.shifted(configuration, |value, origin| value - origin)
    }

    /// The configuration with these offsets.
    pub fn configuration(&self, offsets: &[Rational]) -> Vec<Rational> {
        self.shifted(offsets, |value, origin| value + origin)
    }

    fn shifted(&self, values: &[Rational], shift: fn(&Rational, &Rational) -> Rational) -> Vec<Rational> {
        let shifted = |(axis, value): (&Axis, &Rational)| match &axis.kind {
            AxisKind::Length { origin, .. } if !origin.is_zero() => shift(value, origin),
            _ => value.clone(),
        };
        self.axes().iter().zip(values).map(shifted).collect()
    }

    /// Whether a constraint holds at a configuration, exactly.
    pub fn holds_at(
        &self,
        constraint: usize,
        configuration: &[Rational],
        budget: &Budget,
    ) -> Result<bool, Limit> {
        if let Some(formula) = self.thin_formula(constraint) {
            let offsets = self.offsets(configuration);
            let holds = formula.holds_at(&offsets);
            return holds.map_or_else(|| super::holds_along(formula, [&offsets; 2], budget), Ok);
        }
        let (clause, mut stopped) = (self.clause(constraint), None);
        let truth = evaluate(&clause.tokens, &mut |atom, relation| {
            let sign = self.space.sign_at(&clause.atoms[atom as usize].poly, configuration, budget);
            sign.inspect_err(|&limit| stopped = Some(limit)).ok().map(|sign| relation.holds_for(sign))
        });
        truth.ok_or_else(|| stopped.unwrap_or(Limit::Cancelled))
    }

    /// The first constraint that fails at a configuration. Joint limits are not constraints.
    pub fn contact(&self, configuration: &[Rational], budget: &Budget) -> Result<Option<usize>, Limit> {
        let region: Region =
            self.offsets(configuration).iter().map(|x| Interval::of_rational(x, 0)).collect();
        for (constraint, _) in self.near(&region).parts() {
            if !self.holds_at(constraint, configuration, budget)? {
                return Ok(Some(constraint));
            }
        }
        Ok(None)
    }

    /// The whole free space in a chart, joint limits aside. Variable `i` is axis `i`, and bound
    /// variables follow.
    pub fn formula_in(&self, parity: Parity) -> Formula {
        Formula::all(
            (0..self.space.constraint_count()).map(|constraint| self.constraint_in(constraint, parity)),
        )
    }

    fn constraint_in(&self, constraint: usize, parity: Parity) -> Formula {
        let (formula, axes) = (self.space.formula(constraint), self.axes().len());
        let depth = formula.quantifier_depth();
        if depth > 0 {
            return formula
                .renumbered(&Vec::from_iter((0..2 * axes).map(|v| v / 2).chain(axes..axes + depth)));
        }
        formula.map_atoms(&mut |poly, relation| {
            let dependences = super::chart::Dependence::all(poly, |axis| self.is_angle(axis));
            Formula::atom(super::chart::chart_poly(poly, &dependences, parity), relation)
        })
    }
}
