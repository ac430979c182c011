//! Stack construction: the sections and sectors over one cell.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use crate::algebraic::{
    Crossing, Fibre, FibrePoly, Known, Merger, Point, Root, RootList, Sections, sector_sample,
};
use crate::budget::{Budget, Limit};
use crate::cad::projection::factor::{Factor, FactorId};
use crate::number::{Interval, Rational, Sign};
use crate::poly::Poly;

/// The factors that vanish on a cell.
pub(crate) type Vanishing = SmallVec<[FactorId; 4]>;

/// What a factor is like over a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Profile {
    pub degree: u32,
    /// Its sign in the highest sector; zero if it is nullified.
    pub top: Sign,
}

/// The cells over one cell. Positions count from 0 at the bottom: sector `i` is at `2 i`, and
/// section `i` at `2 i + 1`.
#[derive(Debug)]
pub(crate) struct Stack {
    /// The index of the cell below, and of the lowest cell here.
    pub base: u32,
    pub first: u32,
    /// The variable along which it stands.
    pub variable: usize,
    /// The factors that vanish on the cell below.
    pub vanishing: Vanishing,
    pub range: Interval,
    pub profiles: SmallVec<[Profile; 4]>,
    pub section_count: usize,
    /// Sorted by member, then by section. The members are the factors of the stack's variable, then
    /// any extra polynomials.
    pub crossings: Vec<Crossing>,
    /// An inferred stack has none until `CellTree::samples` is asked for them.
    pub samples: OnceLock<Samples>,
}

/// Where a stack's cells lie over the sample of the cell below.
#[derive(Debug)]
pub(crate) struct Samples {
    pub point: Point,
    pub roots: Vec<Root>,
    range: Interval,
}

impl Samples {
    pub fn in_sector(&self, sector: usize) -> Rational {
        sector_sample(&self.roots, sector, self.range)
    }

    /// The sample of the cell at a position.
    pub fn at(&self, position: usize, budget: &Budget) -> Result<Point, Limit> {
        if position.is_multiple_of(2) {
            Ok(self.point.with_rational(self.in_sector(position / 2)))
        } else {
            self.point.with_root(self.roots[position / 2].clone(), budget)
        }
    }
}

impl Stack {
    /// The stack of `factors` on a fibre. `extra` gives further polynomials to cut it by, for each
    /// factor that is nullified.
    pub fn new(
        fibre: Fibre,
        vanishing: Vanishing,
        factors: &[Factor],
        extra: impl Fn(&Arc<FibrePoly>) -> Result<Vec<Poly>, Limit>,
    ) -> Result<Self, Limit> {
        let Fibre { base, range, budget } = fibre;
        let (mut merger, mut profiles) =
            (Merger::new(fibre, factors.len()), SmallVec::<[Profile; 4]>::with_capacity(factors.len()));
        let (mut further, mut unsigned) = (Vec::new(), SmallVec::<[usize; 8]>::new());
        for (member, factor) in factors.iter().enumerate() {
            let Some((poly, top)) = factor.restrict(fibre, &vanishing)? else {
                profiles.push(Profile { degree: 0, top: Sign::Zero });
                further.extend(extra(&factor.poly)?);
                continue;
            };
            let roots = fibre.roots(&poly, factor.known(&vanishing))?;
            // Below a face the leading sign says nothing, but a simple last root does.
            let top = match roots.last() {
                Some((root, 1)) => root.sign_above(),
                _ => {
                    unsigned.extend(range.high.is_finite().then_some(member));
                    top
                }
            };
            profiles.push(Profile { degree: poly.degree as u32, top });
            merger.add(member, poly, roots);
        }
        for (poly, member) in further.into_iter().zip(factors.len()..) {
            if let Some((poly, _)) = fibre.restrict(&FibrePoly::new(poly, base.dimension()), None)? {
                let roots = fibre.roots(&poly, Known::default())?;
                merger.add(member, poly, roots);
            }
        }
        // The first variable's factors have no resultants: being irreducible, they share no root.
        let Sections { roots, crossings } = merger.merge(|earlier, later| {
            Some(factors.get(later)?.resultants.get(earlier).is_some_and(|r| r.vanishes(&vanishing)))
        })?;
        let (variable, section_count) = (base.dimension(), roots.len());
        let samples = Samples { point: base.clone(), roots, range };
        if !unsigned.is_empty() {
            let highest = samples.at(2 * section_count, budget)?;
            for member in unsigned {
                profiles[member].top = highest.nonzero_sign(&factors[member].poly.poly, budget)?;
            }
        }
        let samples = samples.into();
        Ok(Self {
            base: 0,
            first: 0,
            variable,
            vanishing,
            range,
            profiles,
            section_count,
            crossings,
            samples,
        })
    }

    /// The same stack over another cell of a cluster, on which these factors vanish.
    pub fn inferred(&self, vanishing: Vanishing) -> Self {
        let (profiles, crossings) = (self.profiles.clone(), self.crossings.clone());
        Self { vanishing, profiles, crossings, samples: OnceLock::new(), ..*self }
    }

    /// The samples of a stack that was not inferred.
    pub fn into_samples(self) -> Samples {
        self.samples.into_inner().expect("a lifted stack has samples")
    }

    /// The number of cells.
    pub fn len(&self) -> usize {
        2 * self.section_count + 1
    }

    /// The crossings of one member, from the bottom up.
    pub fn crossings_of(&self, member: usize) -> &[Crossing] {
        let rest = &self.crossings[self.crossings.partition_point(|c| (c.member as usize) < member)..];
        &rest[..rest.iter().take_while(|c| c.member as usize == member).count()]
    }

    /// Whether some factor vanishes on the whole cylinder.
    pub fn has_nullified(&self) -> bool {
        self.nullified().next().is_some()
    }

    /// The members that are factors and vanish on a section.
    pub fn factors_on(&self, section: usize) -> impl Iterator<Item = usize> {
        let on_section = self.crossings.iter().filter(move |crossing| crossing.section as usize == section);
        on_section.map(|crossing| crossing.member as usize).filter(|&member| member < self.profiles.len())
    }

    /// The factor of least degree that vanishes on a section, if a factor made it.
    pub fn simplest_factor_on(&self, section: usize) -> Option<usize> {
        self.factors_on(section).min_by_key(|&member| self.profiles[member].degree)
    }

    /// The factors that vanish on the whole cylinder.
    pub fn nullified(&self) -> impl Iterator<Item = usize> {
        (0..self.profiles.len()).filter(|&member| self.profiles[member].top.is_zero())
    }

    /// All factors that vanish on the cell at a position.
    pub fn vanishing_at(&self, position: usize) -> Vanishing {
        let variable = self.variable as u32;
        let on_section = (position % 2 == 1).then(|| self.factors_on(position / 2));
        let own = self.nullified().chain(on_section.into_iter().flatten());
        self.vanishing
            .iter()
            .copied()
            .chain(own.map(|member| FactorId { variable, member: member as u32 }))
            .collect()
    }

    /// A factor's sign at a position: it changes at each root of odd multiplicity.
    pub fn sign(&self, member: usize, position: usize) -> Sign {
        let at_or_above = |crossing: &&Crossing| 2 * crossing.section as usize + 1 >= position;
        let crossings = self.crossings_of(member).iter().filter(at_or_above);
        crossings.fold(self.profiles[member].top, |sign, crossing| {
            if 2 * crossing.section as usize + 1 == position {
                Sign::Zero
            } else {
                sign * Sign::Negative.pow(crossing.multiplicity as usize)
            }
        })
    }

    /// A factor's roots over another point of the cell below: one for each of its crossings here.
    pub fn roots_over(&self, point: &Point, factor: &Factor, budget: &Budget) -> Result<RootList, Limit> {
        let fibre = Fibre { base: point, range: self.range, budget };
        match factor.restrict(fibre, &self.vanishing)? {
            Some((poly, _)) => fibre.roots(&poly, factor.known(&self.vanishing)),
            None => Ok(RootList::new()),
        }
    }

    /// The value of a section over another point of the cell below, where no factor is nullified.
    pub fn section_over(
        &self,
        section: usize,
        point: &Point,
        factors: &[Factor],
        budget: &Budget,
    ) -> Result<Root, Limit> {
        let member = self.simplest_factor_on(section).expect("a factor made the section");
        let number = self.crossings_of(member).partition_point(|c| (c.section as usize) < section);
        let mut roots = self.roots_over(point, &factors[member], budget)?.into_iter();
        Ok(roots.nth(number).expect("a factor has as many roots over every point of a cell").0)
    }

    /// Enough sectors, rising and at least one, to part all the places that a factor's sections can
    /// tend to.
    pub fn sectors_around(&self, member: usize) -> Vec<usize> {
        if self.profiles[member].top.is_zero() {
            return (0..=self.section_count).collect();
        }
        let targets = self.crossings_of(member).iter().map(|crossing| crossing.section as usize);
        let mut sectors: Vec<usize> = targets.flat_map(|section| [section, section + 1]).collect();
        sectors.dedup();
        sectors.resize(sectors.len().max(1), 0);
        sectors
    }

    /// The limit of a section that stays above just the first `passed` of those sectors' samples.
    pub fn limit_past(&self, sectors: &[usize], passed: usize) -> u32 {
        match sectors.get(passed) {
            _ if passed == 0 => 0,
            Some(&sector) => sector as u32,
            None => self.section_count as u32 + 1,
        }
    }
}
