//! A quantifier-free formula for one cell.
//!
//! It has a part for each variable, which picks the cell's position in its stack and need be right
//! only over the stack's base. Signs of the stack's polynomials and their derivatives mostly do
//! that. Where they fall short, rational bounds serve over a point, and a count of roots elsewhere.

use super::member::{Member, derivatives, members, offset_signs};
use super::root_count::by_counting_roots;
use super::table::{Rows, Table};
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::{Samples, Stack};
use crate::cad::lifting::tree::CellTree;
use crate::formula::{Formula, Signs};
use crate::number::{Relation, Sign};
use crate::poly::Poly;

/// A cell's formula, unless it would count the roots of a polynomial above `max_degree`.
pub(crate) fn cell_formula(
    tree: &CellTree,
    cell: CellId,
    max_degree: u32,
    budget: &Budget,
) -> Result<Option<Formula>, Limit> {
    let mut parts = Vec::new();
    for (stack, position) in tree.lineage(cell).into_iter().filter(|(stack, _)| stack.len() > 1) {
        let is_over_point = tree.dimension(CellId { level: stack.variable as u32, index: stack.base }) == 0;
        let over_point = is_over_point.then(|| tree.samples(stack, budget)).transpose()?;
        let members = members(tree, stack, budget)?;
        parts.push(Place { stack, position, over_point, members, max_degree, budget }.formula()?);
    }
    Ok(conjunction(parts))
}

fn conjunction(parts: Vec<Option<Formula>>) -> Option<Formula> {
    parts.into_iter().collect::<Option<Vec<_>>>().map(Formula::all)
}

/// A position in a stack.
struct Place<'a> {
    stack: &'a Stack,
    position: usize,
    /// If the base is a point, where the cells lie over it.
    over_point: Option<&'a Samples>,
    members: Vec<Member<'a>>,
    max_degree: u32,
    budget: &'a Budget,
}

impl Place<'_> {
    /// The section that the cell is, or else the one that bounds it, below and then above.
    fn sides(&self) -> [Option<usize>; 2] {
        let above = self.position / 2;
        [self.position.checked_sub(1).map(|p| p / 2), (above < self.stack.section_count).then_some(above)]
    }

    fn formula(&self) -> Result<Option<Formula>, Limit> {
        let (table, count) = (self.table()?, self.stack.len());
        let others = Rows::of(count, (0..count).filter(|&other| other != self.position));
        let term = table.term(self.position, &Rows::of(count, [self.position]), &others, self.budget)?;
        let alike = table.touched(&term, &others);
        let mut parts: Vec<_> = term.into_iter().map(|literal| Some(table.atom(literal))).collect();
        let (below, above): (Vec<_>, Vec<_>) =
            (0..count).filter(|&other| alike.contains(other)).partition(|&other| other < self.position);
        let groups = match self.sides() {
            [same, section] if same == section && self.over_point.is_none() => {
                vec![(section, [below, above].concat())]
            }
            [lower, upper] => vec![(lower, below), (upper, above)],
        };
        for (section, others) in groups {
            if let Some(section) = section.filter(|_| !others.is_empty()) {
                parts.push(self.apart_from(&others, section)?);
            }
        }
        Ok(conjunction(parts))
    }

    fn table(&self) -> Result<Table, Limit> {
        let (mut table, sides) = (Table::new(self.stack.len()), self.sides());
        let rows = || (0..self.stack.len()).map(|row| (row..row + 1, row));
        for Member { poly, shape } in self.members.iter().filter(|member| !member.shape.crossings.is_empty())
        {
            let is_side = sides.iter().flatten().any(|&section| shape.root_on(section).is_some());
            let orders = match (is_side, self.stack.variable) {
                (false, 0) => 0,
                (false, _) | (true, 0) => 1,
                (true, _) => usize::MAX,
            };
            for (order, poly) in derivatives(poly, self.stack.variable).take(orders) {
                table.add(poly, rows().map(|(run, row)| (run, shape.signs(order, row))), self.budget)?;
            }
        }
        let beyond_sides = [sides[0], sides[1].map(|section| section + 1)];
        for (sector, samples) in beyond_sides.into_iter().filter_map(|sector| sector.zip(self.over_point)) {
            let poly = Poly::offset(self.stack.variable, &samples.in_sector(sector));
            table.add(poly, rows().map(|(run, row)| (run, offset_signs(sector, row))), self.budget)?;
        }
        Ok(table)
    }

    /// A formula that holds here and fails at `others`, which lie at `section` or beyond it.
    fn apart_from(&self, others: &[usize], section: usize) -> Result<Option<Formula>, Limit> {
        if let Some(samples) = self.over_point {
            return self.beyond_root(samples, section, Sign::from(self.position.cmp(&others[0]))).map(Some);
        }
        let on_section = self.members.iter().filter(|member| member.shape.root_on(section).is_some());
        let simplest = on_section.min_by_key(|member| member.shape.profile.degree);
        let member = simplest.expect("a member made the section");
        let count = || by_counting_roots(member, self.stack.variable, self.position, others, self.budget);
        (member.shape.profile.degree <= self.max_degree).then(count).transpose()
    }

    /// Over a point: the coordinate lies on one side of a section, or on it if the cell does.
    fn beyond_root(&self, samples: &Samples, section: usize, side: Sign) -> Result<Formula, Limit> {
        let at_section = self.position == 2 * section + 1;
        let allowed = |sign: Sign| if at_section { !Signs::from(-sign) } else { Signs::from(sign) };
        let poly = match samples.at(2 * section + 1, self.budget)?.last_exact(self.budget)? {
            Ok(value) => return Ok(allowed(side).atom(&Poly::offset(self.stack.variable, &value))),
            Err(poly) => poly,
        };
        // Between the samples on either side, the polynomial has this one simple root.
        let [mut near, mut far] = [section, section + 1].map(|sector| samples.in_sector(sector));
        let mut relation = Relation::Greater;
        if side == Sign::Negative {
            (near, far, relation) = (far, near, Relation::Less);
        }
        let sign = samples.point.with_rational(far.clone()).nonzero_sign(&poly, self.budget)?;
        let past = |bound| Formula::atom(Poly::offset(self.stack.variable, bound), relation);
        Ok(Formula::any([past(&far), Formula::all([past(&near), allowed(sign).atom(&poly)])]))
    }
}
