//! The limits of sections, read off the face of a local box (McCallum and Collins, 2 and 3.2).
//!
//! A cell and one on its boundary part at one variable. Fixing the coordinates before it, and those
//! after it in which the cells are sectors, leaves a curve and the point at which it ends.

use super::fences::{Limits, fences_passed};
use super::local_box::{Link, LocalBox};
use crate::algebraic::Point;
use crate::budget::{Budget, Limit};
use crate::cad::lifting::level::CellId;
use crate::cad::lifting::stack::{Samples, Stack};
use crate::cad::lifting::tree::CellTree;
use crate::number::Rational;
use crate::poly::Poly;

/// How many places a side is tried at before subresultants clear it.
const MAX_TRIES: usize = 3;

/// The sides of a box at which one factor's sections are told apart: rising sectors of the lower stack.
pub(super) struct Sides {
    pub member: usize,
    pub sectors: Vec<usize>,
}

/// The limits of the sections of `upper`, whose base has that of `lower` on its boundary.
pub(super) fn limits_by_box(
    tree: &CellTree,
    upper: &Stack,
    lower: &Stack,
    budget: &Budget,
) -> Result<Limits, Limit> {
    let mut members: Vec<usize> =
        (0..upper.section_count).filter_map(|s| upper.simplest_factor_on(s)).collect();
    members.sort_unstable();
    members.dedup();
    let all: Vec<Sides> =
        members.into_iter().map(|member| Sides { member, sectors: lower.sectors_around(member) }).collect();
    let mut limits = Limits::from_elem(0, upper.section_count);
    for (sides, passed) in all.iter().zip(sides_passed(tree, upper, lower, &all, budget)?) {
        for (crossing, passed) in upper.crossings_of(sides.member).iter().zip(passed) {
            limits[crossing.section as usize] = lower.limit_past(&sides.sectors, passed);
        }
    }
    Ok(limits)
}

/// For each factor, and each of its sections in `upper`, how many sides it ends above.
pub(super) fn sides_passed(
    tree: &CellTree,
    upper: &Stack,
    lower: &Stack,
    all: &[Sides],
    budget: &Budget,
) -> Result<Vec<Vec<usize>>, Limit> {
    if all.is_empty() {
        return Ok(Vec::new());
    }
    let [larger, smaller] =
        [upper, lower].map(|stack| tree.lineage(CellId { level: stack.variable as u32, index: stack.base }));
    let parting = larger.iter().zip(&smaller).take_while(|(a, b)| a.1 == b.1).count();
    let shared = tree.samples(larger[parting].0, budget)?;
    let (start, face) =
        (shared.roots[smaller[parting].1 / 2].clone(), shared.in_sector(larger[parting].1 / 2));
    let mut local = LocalBox::new(&shared.point, start, face, budget)?;
    for (&place, &(its_stack, its_position)) in larger.iter().zip(&smaller).skip(parting + 1) {
        follow(tree, &mut local, place, tree.samples(its_stack, budget)?, its_position)?;
    }
    let (samples, mut heights) = (tree.samples(lower, budget)?, Vec::new());
    for Sides { member, sectors } in all {
        let poly = &tree.factors(upper.variable)[*member].poly.poly;
        let cleared = sectors.iter().map(|&sector| clear_in_sector(&mut local, poly, samples, sector));
        heights.push(cleared.collect::<Result<Vec<_>, _>>()?);
    }
    let point = point_on_face(tree, &local, &shared.point, &larger[parting + 1..], budget)?;
    all.iter()
        .zip(heights)
        .map(|(sides, at)| fences_passed(tree, sides.member, upper, &point, &at, budget))
        .collect()
}

/// Adds the link of the larger cell's place in a stack, and keeps the curve within the box there.
fn follow(
    tree: &CellTree,
    local: &mut LocalBox,
    (stack, position): (&Stack, usize),
    smaller: &Samples,
    its_position: usize,
) -> Result<(), Limit> {
    let factor_on = |section: usize| {
        let member = stack.simplest_factor_on(section)?;
        Some((&tree.factors(stack.variable)[member].poly.poly, stack.profiles[member].degree))
    };
    let (below, own) = ((position / 2).checked_sub(1).and_then(factor_on), factor_on(position / 2));
    let link = match own {
        Some((poly, degree)) if position % 2 == 1 => {
            for sector in [its_position / 2, its_position / 2 + 1] {
                clear_in_sector(local, poly, smaller, sector)?;
            }
            Link::Root(poly.clone(), degree as usize)
        }
        above => {
            let value = smaller.in_sector(its_position / 2);
            for (poly, _) in below.into_iter().chain(above) {
                if !local.try_to_clear(poly, &value)? {
                    local.clear(poly, &value)?;
                }
            }
            Link::Fixed(value)
        }
    };
    local.links.push(link);
    Ok(())
}

/// Where the curve through the cells at these `places` crosses the face.
fn point_on_face(
    tree: &CellTree,
    local: &LocalBox,
    base: &Point,
    places: &[(&Stack, usize)],
    budget: &Budget,
) -> Result<Point, Limit> {
    let mut point = base.with_rational(local.face.clone());
    for (link, &(stack, position)) in local.links.iter().zip(places) {
        let factors = tree.factors(stack.variable);
        point = match link {
            Link::Fixed(value) => point.with_rational(value.clone()),
            Link::Root(..) => {
                point.with_root(stack.section_over(position / 2, &point, factors, budget)?, budget)?
            }
        };
    }
    Ok(point)
}

/// Clears a side somewhere in a sector, and tells where. After a failure the side moves towards a
/// section, as the paper advises. That need not help, so the tries are few.
fn clear_in_sector(
    local: &mut LocalBox,
    poly: &Poly,
    samples: &Samples,
    sector: usize,
) -> Result<Rational, Limit> {
    let mut side = samples.in_sector(sector);
    for _ in 0..MAX_TRIES {
        if local.try_to_clear(poly, &side)? {
            return Ok(side);
        }
        let above = samples.roots.get(sector).map(|root| root.ends().0);
        let Some(section) = above.or_else(|| samples.roots.last().map(|root| root.ends().1)) else {
            break;
        };
        side = side.midpoint(&section);
    }
    local.clear(poly, &side)?;
    Ok(side)
}
