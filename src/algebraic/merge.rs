//! The roots of several polynomials over one point, merged in order.

use std::cmp::Ordering;
use std::ops::Range;

use super::fibre::{Fibre, Known, RootList};
use super::fibre_poly::Restriction;
use super::root::Root;
use crate::budget::Limit;
use crate::number::{Interval, Rational};

/// One polynomial vanishing on one section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Crossing {
    /// The caller's number for the polynomial.
    pub member: u32,
    pub section: u32,
    pub multiplicity: u32,
}

/// The distinct roots of some polynomials on a fibre.
///
/// Invariant: brackets are disjoint, in order and inside the range; crossings are sorted by
/// member, then by section.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sections {
    pub roots: Vec<Root>,
    pub crossings: Vec<Crossing>,
}

struct Member {
    number: u32,
    poly: Restriction,
    /// Its place in [`Merger::roots`].
    roots: Range<usize>,
}

/// Gathers each polynomial's roots, then finds their order and which coincide.
pub(crate) struct Merger<'a> {
    fibre: Fibre<'a>,
    members: Vec<Member>,
    roots: Vec<Root>,
    /// For each root: its member's place in `members`, and its multiplicity.
    owners: Vec<(u32, u32)>,
    compared: Vec<(u32, u32)>,
    equal: Vec<(usize, usize)>,
}

impl<'a> Merger<'a> {
    pub fn new(fibre: Fibre<'a>, capacity: usize) -> Self {
        let (roots, owners) = (Vec::with_capacity(2 * capacity), Vec::with_capacity(2 * capacity));
        Self {
            fibre,
            members: Vec::with_capacity(capacity),
            roots,
            owners,
            compared: Vec::new(),
            equal: Vec::new(),
        }
    }

    /// Adds a polynomial's roots. Numbers rise from call to call.
    pub fn add(&mut self, number: usize, poly: Restriction, roots: RootList) {
        if roots.is_empty() {
            return;
        }
        let first = self.roots.len();
        for (root, multiplicity) in roots {
            self.roots.push(root);
            self.owners.push((self.members.len() as u32, multiplicity));
        }
        self.members.push(Member { number: number as u32, poly, roots: first..self.roots.len() });
    }

    /// Merges the roots. `resultant_vanishes(a, b)` says, if it can, that the resultant of two
    /// members vanishes (true) or that they share no root in the range (false).
    pub fn merge(
        mut self,
        resultant_vanishes: impl Fn(usize, usize) -> Option<bool>,
    ) -> Result<Sections, Limit> {
        let mut order: Vec<usize> = (0..self.roots.len()).collect();
        order.sort_unstable_by(|&a, &b| self.roots[a].approx.low.total_cmp(&self.roots[b].approx.low));
        // An insertion sort, which has little to do; `leaders` has one root for each section.
        let (mut leaders, mut leader_of) = (Vec::with_capacity(order.len()), vec![0; order.len()]);
        for &root in &order {
            let mut place = leaders.len();
            leader_of[root] = loop {
                let below = match place {
                    0 => Ordering::Less,
                    _ => self.compare(leaders[place - 1], root, &resultant_vanishes)?,
                };
                match below {
                    Ordering::Greater => place -= 1,
                    Ordering::Equal => break leaders[place - 1],
                    Ordering::Less => {
                        leaders.insert(place, root);
                        break root;
                    }
                }
            };
        }
        self.into_sections(leaders, &leader_of, order)
    }

    fn into_sections(
        self,
        mut leaders: Vec<usize>,
        leader_of: &[usize],
        mut section_of: Vec<usize>,
    ) -> Result<Sections, Limit> {
        leaders.iter().enumerate().for_each(|(section, &leader)| section_of[leader] = section);
        let mut crossings = Vec::with_capacity(self.roots.len());
        for (root, &(member, multiplicity)) in self.owners.iter().enumerate() {
            let section = section_of[leader_of[root]];
            let member = self.members[member as usize].number;
            crossings.push(Crossing { member, section: section as u32, multiplicity });
            // The lowest degree makes the cheapest definition.
            if self.roots[root].defining.degree < self.roots[leaders[section]].defining.degree {
                leaders[section] = root;
            }
        }
        let mut pool: Vec<Option<Root>> = self.roots.into_iter().map(Some).collect();
        let mut roots = Vec::with_capacity(leaders.len());
        for mut root in leaders.iter().filter_map(|&leader| pool[leader].take()) {
            if let Some(previous) = roots.last_mut() {
                root.separate(previous, self.fibre.base, self.fibre.budget)?;
            }
            roots.push(root);
        }
        Ok(Sections { roots, crossings })
    }

    fn compare(
        &mut self,
        a: usize,
        b: usize,
        resultant_vanishes: &impl Fn(usize, usize) -> Option<bool>,
    ) -> Result<Ordering, Limit> {
        if let Some(order) = self.roots[a].apparent_order(&self.roots[b]) {
            return Ok(order);
        }
        let (first, second) = (a.min(b), a.max(b));
        let pair = (self.owners[first].0, self.owners[second].0);
        if pair.0 != pair.1 && !self.compared.contains(&pair) {
            self.compared.push(pair);
            let [lower, upper] = [pair.0, pair.1].map(|member| member as usize);
            let known =
                resultant_vanishes(self.members[lower].number as usize, self.members[upper].number as usize);
            if known != Some(false) {
                self.find_common_roots(lower, upper, known.is_some())?;
            }
        }
        if self.equal.contains(&(first, second)) {
            return Ok(Ordering::Equal);
        }
        let (head, tail) = self.roots.split_at_mut(second);
        let order = head[first].separate(&mut tail[0], self.fibre.base, self.fibre.budget)?;
        Ok(if a < b { order } else { order.reverse() })
    }

    fn find_common_roots(
        &mut self,
        lower: usize,
        upper: usize,
        resultant_vanishes: bool,
    ) -> Result<(), Limit> {
        let (a, b) = (&self.members[lower], &self.members[upper]);
        let Some(divisor) = self.fibre.base.gcd(&a.poly, &b.poly, resultant_vanishes, self.fibre.budget)?
        else {
            return Ok(());
        };
        let common: RootList = match [a, b].into_iter().find(|member| member.poly.degree == divisor.degree) {
            Some(divides) => self.roots[divides.roots.clone()].iter().map(|root| (root.clone(), 1)).collect(),
            None => self.fibre.roots(&divisor, Known::default())?,
        };
        for (mut root, _) in common {
            let pair = (self.identify(&mut root, lower)?, self.identify(&mut root, upper)?);
            self.equal.push(pair);
        }
        Ok(())
    }

    /// Which of a member's roots equals `root`, given that one does.
    fn identify(&mut self, root: &mut Root, member: usize) -> Result<usize, Limit> {
        let Fibre { base, budget, .. } = self.fibre;
        loop {
            let mut near =
                self.members[member].roots.clone().filter(|&i| root.apparent_order(&self.roots[i]).is_none());
            if let (Some(only), None) = (near.next(), near.next()) {
                return Ok(only);
            }
            root.refine(base, budget)?;
            for other in &mut self.roots[self.members[member].roots.clone()] {
                if root.apparent_order(other).is_none() {
                    other.refine(base, budget)?;
                }
            }
        }
    }
}

/// A simple number well inside a sector between separated roots. Sector `i` lies just below root `i`.
pub(crate) fn sector_sample(roots: &[Root], sector: usize, range: Interval) -> Rational {
    let (below, above) = (sector.checked_sub(1).map(|i| &roots[i]), roots.get(sector));
    let low = below.map_or(range.low, |root| root.approx.high);
    let high = above.map_or(range.high, |root| root.approx.low);
    let step = |end: f64| (0.25 * end.abs()).max(1.0);
    let inner = match (low.is_finite(), high.is_finite()) {
        (true, true) => Interval::new(0.75 * low + 0.25 * high, 0.25 * low + 0.75 * high),
        (true, false) => Interval::new(low + 0.5 * step(low), low + 2.0 * step(low)),
        (false, true) => Interval::new(high - 2.0 * step(high), high - 0.5 * step(high)),
        (false, false) => Interval::ZERO,
    };
    if low < inner.low && inner.low <= inner.high && inner.high < high && inner.is_bounded() {
        return Rational::from_finite(inner.simplest());
    }
    let low = below.map_or_else(|| Rational::from_f64(range.low), |root| Some(root.ends().1));
    let high = above.map_or_else(|| Rational::from_f64(range.high), |root| Some(root.ends().0));
    let beyond = |end: &Rational| end.abs() + Rational::from(1);
    let (low, high) = match (low, high) {
        (Some(low), Some(high)) => (low, high),
        (Some(low), None) => (low.clone(), beyond(&low) + low),
        (None, Some(high)) => (&high - beyond(&high), high),
        (None, None) => return Rational::zero(),
    };
    let middle = low.midpoint(&high);
    Rational::simple_within(&low.midpoint(&middle), &middle.midpoint(&high))
}
