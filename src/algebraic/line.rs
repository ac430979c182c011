//! The line over a point, on which numbers and roots are marked one after another.

use std::cmp::Ordering;
use std::sync::Arc;

use super::fibre::{Fibre, Known};
use super::fibre_poly::FibrePoly;
use super::point::Point;
use super::root::Root;
use crate::budget::{Budget, Limit};
use crate::number::{Interval, Rational, Sign};

/// A marked number of one [`Line`]. Two marks are equal exactly when their numbers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark(usize);

enum Value {
    Rational(Rational),
    Root(Root),
}

struct Marked {
    value: Value,
    /// The base with this number as one more coordinate, once it has been asked for.
    point: Option<Point>,
    /// How many marks lie below it.
    rank: usize,
}

/// Distinct numbers on the line over a point, in their exact order.
pub(crate) struct Line<'a> {
    base: Point,
    marks: Vec<Marked>,
    /// From the lowest up.
    order: Vec<Mark>,
    budget: &'a Budget,
}

impl<'a> Line<'a> {
    pub fn new(base: Point, budget: &'a Budget) -> Self {
        Self { base, marks: Vec::new(), order: Vec::new(), budget }
    }

    pub fn base(&self) -> &Point {
        &self.base
    }

    /// The marks from the lowest up.
    pub fn marks(&self) -> &[Mark] {
        &self.order
    }

    /// How many marks lie below this one.
    pub fn rank(&self, mark: Mark) -> usize {
        self.marks[mark.0].rank
    }

    /// The degree of the polynomial that defines it over the base; 0 for a rational number.
    pub fn degree(&self, mark: Mark) -> usize {
        match &self.marks[mark.0].value {
            Value::Rational(_) => 0,
            Value::Root(root) => root.defining.degree,
        }
    }

    /// The base, with the mark as one more coordinate.
    pub fn point(&mut self, mark: Mark) -> Result<Point, Limit> {
        let marked = &mut self.marks[mark.0];
        let point = match (&marked.point, &marked.value) {
            (Some(point), _) => return Ok(point.clone()),
            (None, Value::Rational(value)) => self.base.with_rational(value.clone()),
            (None, Value::Root(root)) => self.base.with_root(root.clone(), self.budget)?,
        };
        Ok(marked.point.insert(point).clone())
    }

    /// The distinct real roots of a polynomial from the lowest up, with disjoint brackets. `None` if it
    /// vanishes on the whole line. `is_square_free` may be false when that is not known.
    ///
    /// They serve on every line whose base has the same values for the polynomial's other variables.
    pub fn roots(&self, poly: &Arc<FibrePoly>, is_square_free: bool) -> Result<Option<Vec<Root>>, Limit> {
        let Some((restriction, _)) = self.base.restrict(poly, None, self.budget)? else {
            return Ok(None);
        };
        let fibre = Fibre { base: &self.base, range: Interval::ALL, budget: self.budget };
        let known = Known { discriminant_vanishes: is_square_free.then_some(false), ..Known::default() };
        let mut roots: Vec<Root> =
            fibre.roots(&restriction, known)?.into_iter().map(|(root, _)| root).collect();
        for next in 1..roots.len() {
            let (below, above) = roots.split_at_mut(next);
            below[next - 1].separate(&mut above[0], &self.base, self.budget)?;
        }
        Ok(Some(roots))
    }

    /// Marks all the [`Self::roots`] of a polynomial, and refines them as far as that takes.
    pub fn add_roots(&mut self, poly: &FibrePoly, roots: &mut [Root]) -> Result<Vec<Mark>, Limit> {
        let (mut marks, mut place) = (Vec::new(), 0);
        for number in 0..roots.len() {
            let mut order = Ordering::Less;
            while place < self.order.len() {
                order = self.compare(roots, number, poly, self.order[place])?;
                if order != Ordering::Greater {
                    break;
                }
                place += 1;
            }
            marks.push(self.put(place, order == Ordering::Equal, Value::Root(roots[number].clone())));
            place += 1;
        }
        Ok(marks)
    }

    /// Marks a rational number strictly between two marks, the lower first: the `preferred` one if it
    /// plainly lies there, and else a simple one. A missing mark is infinite.
    pub fn add_between(
        &mut self,
        low: Option<Mark>,
        high: Option<Mark>,
        preferred: Option<Rational>,
    ) -> Result<Mark, Limit> {
        let value = loop {
            let ends = [low.map(|mark| self.ends(mark).1), high.map(|mark| self.ends(mark).0)];
            match ends {
                [Some(above_low), Some(below_high)] if above_low >= below_high => {
                    [low, high].into_iter().flatten().try_for_each(|mark| self.refine(mark))?;
                }
                [above_low, below_high] => {
                    let is_between = |value: &Rational| {
                        above_low.as_ref().is_none_or(|end| end < value)
                            && below_high.as_ref().is_none_or(|end| value < end)
                    };
                    break preferred
                        .filter(is_between)
                        .unwrap_or_else(|| simple_between(above_low, below_high));
                }
            }
        };
        let (mut place, mut order) = (low.map_or(0, |mark| self.rank(mark) + 1), Ordering::Less);
        while place < high.map_or(self.order.len(), |mark| self.rank(mark)) {
            order = match &mut self.marks[self.order[place].0].value {
                Value::Rational(other) => value.cmp(other),
                Value::Root(root) => self.base.compare(root, &value, self.budget)?.reverse(),
            };
            if order != Ordering::Greater {
                break;
            }
            place += 1;
        }
        Ok(self.put(place, order == Ordering::Equal, Value::Rational(value)))
    }

    /// Puts a new mark at a place in the order, unless it equals the one there. That one then keeps
    /// the simpler description.
    fn put(&mut self, place: usize, is_equal: bool, value: Value) -> Mark {
        if is_equal {
            let mark = self.order[place];
            if !matches!(&value, Value::Root(root) if root.defining.degree >= self.degree(mark)) {
                self.marks[mark.0] = Marked { value, point: None, rank: place };
            }
            return mark;
        }
        let mark = Mark(self.marks.len());
        self.order[place..].iter().for_each(|above| self.marks[above.0].rank += 1);
        self.marks.push(Marked { value, point: None, rank: place });
        self.order.insert(place, mark);
        mark
    }

    /// The order of one of a polynomial's `roots` and a mark.
    ///
    /// If the polynomial vanishes at the mark, then the mark is one of the roots, and its bracket
    /// overlaps that root's for ever. So it is the one root that is left overlapping it.
    fn compare(
        &mut self,
        roots: &mut [Root],
        number: usize,
        poly: &FibrePoly,
        mark: Mark,
    ) -> Result<Ordering, Limit> {
        let mut vanishes = None;
        loop {
            if let Some(order) = self.apparent_order(&roots[number], mark) {
                return Ok(order);
            }
            let own_steps = match &self.marks[mark.0].value {
                Value::Rational(_) => usize::MAX,
                Value::Root(root) => root.steps(),
            };
            // More bits are much cheaper than a zero test, so both get beyond `f64` first.
            if vanishes.is_none() && own_steps.min(roots[number].steps()) > 0 {
                vanishes = Some(self.point(mark)?.sign(&poly.poly, self.budget)? == Sign::Zero);
            }
            let mut near: Vec<&mut Root> =
                roots.iter_mut().filter(|root| self.apparent_order(root, mark).is_none()).collect();
            if vanishes == Some(true) && near.len() == 1 {
                return Ok(Ordering::Equal);
            }
            // Only the coarsest brackets are refined. Roots and marks are compared many times, and must
            // not double their bits at each visit.
            let coarsest = near.iter().map(|root| root.steps()).fold(own_steps, usize::min);
            for root in near.iter_mut().filter(|root| root.steps() == coarsest) {
                root.refine(&self.base, self.budget)?;
            }
            if own_steps == coarsest {
                self.refine(mark)?;
            }
        }
    }

    fn apparent_order(&self, root: &Root, mark: Mark) -> Option<Ordering> {
        match &self.marks[mark.0].value {
            Value::Rational(value) => root.apparent_side(value),
            Value::Root(other) => root.apparent_order(other),
        }
    }

    fn ends(&self, mark: Mark) -> (Rational, Rational) {
        match &self.marks[mark.0].value {
            Value::Rational(value) => (value.clone(), value.clone()),
            Value::Root(root) => root.ends(),
        }
    }

    fn refine(&mut self, mark: Mark) -> Result<(), Limit> {
        match &mut self.marks[mark.0].value {
            Value::Rational(_) => Ok(()),
            Value::Root(root) => root.refine(&self.base, self.budget),
        }
    }
}

/// A number with few bits strictly between two others, and as near to zero as that allows.
fn simple_between(low: Option<Rational>, high: Option<Rational>) -> Rational {
    let zero = Rational::zero();
    if high.as_ref().is_some_and(|high| *high <= zero) {
        return -simple_between(high.map(|high| -high), low.map(|low| -low));
    }
    let Some(low) = low.filter(|low| *low >= zero) else {
        return zero;
    };
    // The margins keep it clear of an end that is a whole number, but known only within a bracket.
    let whole = Rational::from((&low + &Rational::new(1, 8)).floor() + 1);
    match high {
        Some(high) if high <= &whole + &Rational::new(1, 8) => {
            let margin = (&high - &low) / Rational::from(8);
            Rational::simple_within(&(low + &margin), &(high - margin))
        }
        _ => whole,
    }
}
