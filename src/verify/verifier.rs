//! Whether a straight motion is free along its whole length, with angles linear in degrees.
//!
//! In the plane, floats with a margin settle most motions that keep clear of contact. Any other
//! motion is halved until, on each stretch, Taylor models of the atoms settle the formula.
//! Where rounding hides the answer, the stretch is decided exactly if no angle is involved, and
//! otherwise at rising precision.

use std::cell::Cell;

use smallvec::SmallVec;

use super::atom_models::{AtomModels, Summable};
use super::clear::{TICKS_PER_UNIT, has_room_at, keeps_room};
use super::taylor::TaylorModel;
use super::waypoint::Waypoint;
use crate::budget::{Budget, Limit};
use crate::contact::{Examine, FreeSpace, Remainder, Verdict, holds_along};
use crate::cspace::{ConfigurationSpace, IntervalBox, Offsets};
use crate::formula::{Formula, Token, evaluate, unflatten};
use crate::number::{BigInterval, Enclosure, Interval, Rational, Relation};

/// The precision at which a contact that intervals cannot tell from a miss is given up on.
pub(crate) const MAX_BITS: u32 = 4096;

/// With this much precision allowed, a sweep looks past an unclear stretch for a clear hit.
pub(super) const THOROUGH_BITS: u32 = 512;

/// Reading the clock costs as much as a short test in floats, so it is read only this often.
const TICKS_PER_CHECK: u64 = 1000 * TICKS_PER_UNIT;

/// What became of a motion.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Sweep {
    Free,
    /// This constraint fails somewhere.
    Hits(usize),
    Unclear,
}

pub(crate) struct Verifier<'a> {
    pub free: &'a FreeSpace,
    pub budget: &'a Budget,
    /// The work of all tests so far.
    ticks: Cell<u64>,
}

/// A motion from `from` to `from + step`, at one precision.
struct Line<'a, E: Summable> {
    ends: [&'a Waypoint; 2],
    from: SmallVec<[E; 4]>,
    step: SmallVec<[E; 4]>,
    degree: E,
    bits: u32,
    /// The precision may rise to this.
    max_bits: u32,
    models: AtomModels<E>,
    /// On the last stretch examined: each atom with no one sign, by clause and number.
    unsettled: Vec<(usize, u32, TaylorModel<E>)>,
}

impl<'a> Line<'a, Interval> {
    fn rough(ends: [&'a Waypoint; 2], max_bits: u32) -> Self {
        let axes = 0..ends[0].rounded.len();
        let step = |[a, b]: [Interval; 2]| if a.is_point() && a == b { Interval::ZERO } else { b.sub(&a) };
        let step = axes.clone().map(|axis| step(ends.map(|end| end.near(axis)))).collect();
        Self {
            ends,
            from: axes.map(|axis| ends[0].near(axis)).collect(),
            step,
            degree: Interval::degree(0),
            bits: 53,
            max_bits,
            models: AtomModels::new(53),
            unsettled: Vec::new(),
        }
    }
}

impl<'a> Line<'a, BigInterval> {
    fn precise(ends: [&'a Waypoint; 2], bits: u32, max_bits: u32) -> Self {
        let (from, to) = (ends[0].exact(), ends[1].exact());
        let step =
            from.iter().zip(to.iter()).map(|(a, b)| BigInterval::of_rational(&(b - a), bits)).collect();
        let from = from.iter().map(|value| BigInterval::of_rational(value, bits)).collect();
        Self {
            ends,
            from,
            step,
            degree: BigInterval::degree(bits),
            bits,
            max_bits,
            models: AtomModels::new(bits),
            unsettled: Vec::new(),
        }
    }
}

impl<'a> Verifier<'a> {
    pub fn new(free: &'a FreeSpace, budget: &'a Budget) -> Self {
        Self { free, budget, ticks: Cell::new(0) }
    }

    /// The work of all its tests so far, in about microseconds.
    pub fn work(&self) -> u64 {
        self.ticks.get() / TICKS_PER_UNIT
    }

    fn counting<T>(&self, test: impl FnOnce(&mut u64) -> T) -> T {
        let mut ticks = self.ticks.get();
        let result = test(&mut ticks);
        self.ticks.set(ticks);
        result
    }

    /// Whether floats alone show a configuration to be free, with room to spare. Joint limits do not count.
    pub fn has_room_at(&self, at: &[f64]) -> bool {
        self.free.floats().is_some_and(|scene| self.counting(|ticks| has_room_at(scene, at, ticks)))
    }

    /// Whether floats show a motion from a *free* configuration to be free and within the joint limits.
    /// In the plane it must also keep clear of contact by more than a checker in floats could mistake.
    /// This is the quick test, and false is no proof of contact.
    pub fn is_clear(&self, from: &Waypoint, to: &Waypoint) -> Result<bool, Limit> {
        let Some(scene) = self.free.floats() else {
            return self.passes(from, to, f64::MANTISSA_DIGITS);
        };
        let before = self.ticks.get();
        let is_clear = self.is_within_limits(from)
            && self.is_within_limits(to)
            && self.counting(|ticks| keeps_room(scene, &from.rounded, &to.rounded, ticks));
        if self.ticks.get() / TICKS_PER_CHECK > before / TICKS_PER_CHECK {
            self.budget.check()?;
        }
        Ok(is_clear)
    }

    pub fn space(&self) -> &ConfigurationSpace {
        self.free.space()
    }

    fn is_within_limits(&self, waypoint: &Waypoint) -> bool {
        self.space().axes().iter().enumerate().all(|(number, axis)| {
            axis.limits().is_none_or(|limits| {
                limits.surely_allow(&waypoint.near(number))
                    || limits.exceeded_by(&waypoint.exact()[number]).is_none()
            })
        })
    }

    /// Whether the motion is shown to be free and within the joint limits, with at most `max_bits`
    /// of precision. False is no proof of contact.
    pub fn passes(&self, from: &Waypoint, to: &Waypoint, max_bits: u32) -> Result<bool, Limit> {
        Ok(self.is_within_limits(from)
            && self.is_within_limits(to)
            && self.sweep(from, to, max_bits)? == Sweep::Free)
    }

    /// Tests the constraints along a motion; joint limits are not constraints.
    pub(super) fn sweep(&self, from: &Waypoint, to: &Waypoint, max_bits: u32) -> Result<Sweep, Limit> {
        self.budget.check()?;
        if let Some(scene) = self.free.floats() {
            let (from, to) = (&from.rounded, &to.rounded);
            if self.counting(|ticks| keeps_room(scene, from, to, ticks) && has_room_at(scene, from, ticks)) {
                return Ok(Sweep::Free);
            }
        }
        self.sweep_exactly(from, to, max_bits)
    }

    /// As [`Self::sweep`], by the constraints' formulas alone.
    pub(super) fn sweep_exactly(
        &self,
        from: &Waypoint,
        to: &Waypoint,
        max_bits: u32,
    ) -> Result<Sweep, Limit> {
        let ranges: IntervalBox =
            (0..from.rounded.len()).map(|axis| from.near(axis).hull(&to.near(axis))).collect();
        let (start, end) = (Interval::point(0.0), Interval::point(1.0));
        let mut near = self.free.near(&ranges);
        if !self.free.is_open() {
            for (clause, formula) in
                near.parts().filter_map(|(clause, _)| Some((clause, self.free.thin_formula(clause)?)))
            {
                if !holds_along(formula, [&from.exact(), &to.exact()], self.budget)? {
                    return Ok(Sweep::Hits(clause));
                }
            }
            let clauses = near.parts().map(|(clause, _)| clause);
            near = Remainder::of_clauses(clauses.filter(|&clause| self.free.thin_formula(clause).is_none()));
        }
        self.stretch(&mut Line::rough([from, to], max_bits), &near, [&start, &end], 0)
    }

    /// Tests the stretch between two exact shares of the way.
    fn stretch<E: Summable>(
        &self,
        line: &mut Line<E>,
        remainder: &Remainder,
        span: [&E; 2],
        depth: u32,
    ) -> Result<Sweep, Limit> {
        let Some(middle) = span[0].halfway(span[1]).filter(|_| depth + 8 < line.bits) else {
            return self.raise_precision(line, remainder, span, depth);
        };
        if depth % 8 == 7 {
            self.budget.check()?;
        }
        let remainder = match self.examine(line, remainder, &middle, depth) {
            Ok(Verdict::Free) => return Ok(Sweep::Free),
            Ok(Verdict::Blocked(clause)) => return Ok(Sweep::Hits(clause)),
            Ok(Verdict::Mixed(remainder)) => remainder,
            Err(noisy) => return self.raise_precision(line, &noisy, span, depth),
        };
        let first = self.stretch(line, &remainder, [span[0], &middle], depth + 1)?;
        if first == Sweep::Free || (first == Sweep::Unclear && line.max_bits >= THOROUGH_BITS && depth < 8) {
            let second = self.stretch(line, &remainder, [&middle, span[1]], depth + 1)?;
            return Ok(if second == Sweep::Free { first } else { second });
        }
        Ok(first)
    }

    /// Restricts the formula to a stretch. `Blocked` here means that a clause fails somewhere on
    /// it, and `Err` that rounding hides a clause's truth.
    fn examine<E: Summable>(
        &self,
        line: &mut Line<E>,
        remainder: &Remainder,
        middle: &E,
        depth: u32,
    ) -> Result<Verdict, Remainder> {
        self.counting(|ticks| *ticks += (2 + remainder.parts().len() as u64) * TICKS_PER_UNIT / 4);
        let (mut ranges, models, unsettled) = (IntervalBox::new(), &mut line.models, &mut line.unsettled);
        models.clear();
        unsettled.clear();
        for (axis, (from, step)) in line.from.iter().zip(&line.step).enumerate() {
            let (value, swing) = (from.add(&step.mul(middle)), step.scaled(-1 - i64::from(depth)));
            ranges.push(value.add(&swing.symmetric()).to_interval());
            if self.space().is_angle(axis) {
                models.pose.extend(TaylorModel::cos_sin(&value, &swing, &line.degree));
            } else {
                models
                    .pose
                    .extend([TaylorModel::linear(value, swing), TaylorModel::constant(0.0, line.bits)]);
            }
        }
        let verdict =
            self.free.restrict_by(remainder, &ranges, Examine::UntilPlainlyMixed, |number, clause, atom| {
                let model = models.of_atom(number, clause, atom);
                let sign = model.sign();
                if sign.is_none() {
                    unsettled.push((number, atom as u32, model));
                }
                sign
            });
        let Verdict::Mixed(remainder) = verdict else {
            return Ok(verdict);
        };
        let mut is_noisy = false;
        for (number, tokens) in remainder.parts().filter(|(_, tokens)| !tokens.is_empty()) {
            let model = |atom: u32| {
                unsettled.iter().find(|entry| (entry.0, entry.1) == (number, atom)).map(|entry| &entry.2)
            };
            let mut atoms = tokens
                .iter()
                .filter_map(|token| if let Token::Atom(atom, _) = token { Some(*atom) } else { None });
            let at_middle =
                evaluate(tokens, &mut |atom, relation| Some(relation.holds_for(model(atom)?.value.sign()?)));
            // A clause that needs one atom not to vanish fails where that atom changes sign.
            let fails_at_zero = |vanishing: u32| {
                let mut truth =
                    |atom: u32, relation: Relation| (atom == vanishing).then(|| !relation.is_strict());
                model(vanishing).is_some_and(TaylorModel::crosses_zero)
                    && evaluate(tokens, &mut truth) == Some(false)
            };
            if at_middle == Some(false) || atoms.clone().any(fails_at_zero) {
                return Ok(Verdict::Blocked(number));
            }
            is_noisy |= atoms.all(|atom| model(atom).is_some_and(TaylorModel::is_noise));
        }
        if is_noisy { Err(remainder) } else { Ok(Verdict::Mixed(remainder)) }
    }

    /// Tests a stretch that the present precision cannot.
    fn raise_precision<E: Summable>(
        &self,
        line: &mut Line<E>,
        remainder: &Remainder,
        span: [&E; 2],
        depth: u32,
    ) -> Result<Sweep, Limit> {
        let bits = (2 * line.bits).next_power_of_two();
        let shares = span[0].hull(span[1]).ends().filter(|_| line.max_bits > 53);
        let Some((low, high)) = shares else {
            return Ok(Sweep::Unclear);
        };
        let tokens = |(clause, tokens): (usize, &[Token])| {
            if tokens.is_empty() { self.free.clause(clause).tokens.clone() } else { tokens.to_vec() }
        };
        let parts: Vec<(usize, Vec<Token>)> = remainder.parts().map(|part| (part.0, tokens(part))).collect();
        let (from, to) = (line.ends[0].exact(), line.ends[1].exact());
        let at = |share: &Rational| from.toward(&to, share);
        if parts.iter().all(|(clause, tokens)| {
            self.free.literals(*clause, tokens).all(|(atom, _)| !atom.depends_on_angles())
        }) {
            for (clause, tokens) in &parts {
                if !self.holds_between(*clause, tokens, &at(&low), &at(&high))? {
                    return Ok(Sweep::Hits(*clause));
                }
            }
            return Ok(Sweep::Free);
        }
        // An exact contact can be shown where it falls at a simple share of the way.
        if line.bits > 53 {
            let simplest = at(&Rational::simplest_between(&low, &high));
            for (clause, _) in &parts {
                if !self.free.holds_at(*clause, &simplest, self.budget)? {
                    return Ok(Sweep::Hits(*clause));
                }
            }
        }
        if bits > line.max_bits {
            return Ok(Sweep::Unclear);
        }
        let span = [low, high].map(|share| BigInterval::of_rational(&share, bits));
        self.stretch(
            &mut Line::precise(line.ends, bits, line.max_bits),
            remainder,
            [&span[0], &span[1]],
            depth,
        )
    }

    /// Whether part of a clause, with no angle in it, holds on a closed segment: a decomposition of the line.
    fn holds_between(
        &self,
        clause: usize,
        tokens: &[Token],
        from: &Offsets,
        to: &Offsets,
    ) -> Result<bool, Limit> {
        let formula = unflatten(tokens, &mut |atom, relation| {
            let poly = self.free.clause(clause).atoms[atom as usize].in_chart(Default::default());
            Formula::atom(poly.into_owned(), relation)
        });
        holds_along(&formula, [from, to], self.budget)
    }
}
