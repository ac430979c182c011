//! The plane graph of some rings: their edges, cut wherever they meet.

use std::collections::BTreeMap;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use crate::formats::import::vector::drawing::Chain;
use crate::input::limits::{IMPORTED_VERTICES, OVERLAY_STEPS};
use crate::input::{Fault, Parsed};
use crate::number::{Enclosure, Interval, Rational, Sign};

/// A connected graph whose edges meet only at their ends.
pub(super) struct Graph {
    /// In lexicographic order.
    pub sites: Vec<Site>,
    pub edges: Vec<Edge>,
}

pub(super) struct Edge {
    /// The lower site first.
    pub ends: [usize; 2],
    /// Each ring that runs along it, with 1 if it runs from the lower end and otherwise -1.
    /// An edge with none only serves to connect the graph.
    pub passes: Vec<(usize, i32)>,
}

pub(super) struct Site {
    pub exact: Vec<Rational>,
    near: [Interval; 2],
}

/// Positive if `a`, `b`, `c` turn left, and zero if they lie on a line.
pub(super) fn turn(a: &Site, b: &Site, c: &Site) -> Sign {
    let near = |to: &Site, axis: usize| to.near[axis].sub(&a.near[axis]);
    let estimate = near(b, 0).mul(&near(c, 1)).sub(&near(b, 1).mul(&near(c, 0)));
    estimate.sign().unwrap_or_else(|| area(a, b, c).sign())
}

/// Twice the signed area of a triangle.
fn area(a: &Site, b: &Site, c: &Site) -> Rational {
    let exact = |to: &Site, axis: usize| &to.exact[axis] - &a.exact[axis];
    exact(b, 0) * exact(c, 1) - exact(b, 1) * exact(c, 0)
}

/// Takes work from the `steps` that are left.
pub(super) fn spend(steps: &mut u64, work: u64) -> Parsed<()> {
    *steps = steps.checked_sub(work).ok_or_else(|| {
        Fault::of_whole(format!("the polygons overlap too much for the limit of {OVERLAY_STEPS} steps"))
            .help("simplify or merge them first")
    })?;
    Ok(())
}

/// Distinct points, numbered as they come.
#[derive(Default)]
struct Sites {
    all: Vec<Site>,
    numbers: BTreeMap<Vec<Rational>, usize>,
}

impl Sites {
    fn number(&mut self, point: Vec<Rational>) -> usize {
        *self.numbers.entry(point).or_insert_with_key(|exact| {
            let near = [0, 1].map(|axis| Interval::of_rational(&exact[axis], 0));
            self.all.push(Site { exact: exact.clone(), near });
            self.all.len() - 1
        })
    }

    /// The corners of a box round a site. The clamp keeps the tree's areas finite, and overlaps as they are.
    fn corners(&self, site: usize) -> [[f64; 2]; 2] {
        let [x, y] = self.all[site].near;
        [[x.low, y.low], [x.high, y.high]].map(|corner| corner.map(|value| value.clamp(-1e100, 1e100)))
    }
}

/// An edge of a ring, or a bridge between two rings.
struct Segment {
    ends: [usize; 2],
    ring: Option<usize>,
}

impl Graph {
    /// No ring is empty.
    pub fn new(rings: &[&Chain], steps: &mut u64) -> Parsed<Self> {
        let mut sites = Sites::default();
        let segments = segments(rings, &mut sites);
        let cuts = cuts(&segments, &mut sites, steps)?;

        let mut ranks = vec![0; sites.all.len()];
        sites.numbers.values().enumerate().for_each(|(rank, &site)| ranks[site] = rank);
        let mut passes = BTreeMap::<[usize; 2], Vec<_>>::new();
        for (segment, cuts) in segments.iter().zip(cuts) {
            let direction = if ranks[segment.ends[0]] < ranks[segment.ends[1]] { 1 } else { -1 };
            let mut along: Vec<usize> = cuts.iter().chain(&segment.ends).map(|&site| ranks[site]).collect();
            along.sort_unstable();
            along.dedup();
            for pair in along.windows(2) {
                passes
                    .entry([pair[0], pair[1]])
                    .or_default()
                    .extend(segment.ring.map(|ring| (ring, direction)));
            }
        }
        let mut ranked: Vec<_> = ranks.into_iter().zip(sites.all).collect();
        ranked.sort_unstable_by_key(|&(rank, _)| rank);
        Ok(Self {
            sites: ranked.into_iter().map(|(_, site)| site).collect(),
            edges: passes.into_iter().map(|(ends, passes)| Edge { ends, passes }).collect(),
        })
    }
}

/// The rings' edges, and a bridge from each ring to a near one before it. In a connected graph no
/// face has a hole, so no point ever has to be located.
fn segments(rings: &[&Chain], sites: &mut Sites) -> Vec<Segment> {
    let (mut segments, mut starts) = (Vec::new(), RTree::<GeomWithData<[f64; 2], usize>>::new());
    for (index, ring) in rings.iter().enumerate() {
        let ring: Vec<usize> = ring.iter().map(|point| sites.number(point.clone())).collect();
        let sides = ring.iter().zip(ring.iter().cycle().skip(1));
        segments.extend(sides.map(|(&from, &to)| Segment { ends: [from, to], ring: Some(index) }));
        let [start, _] = sites.corners(ring[0]);
        if let Some(nearest) = starts.nearest_neighbor(start) {
            segments.push(Segment { ends: [ring[0], nearest.data], ring: None });
        }
        starts.insert(GeomWithData::new(start, ring[0]));
    }
    segments.retain(|segment| segment.ends[0] != segment.ends[1]);
    segments
}

/// For each segment, the sites within it where another meets it.
fn cuts(segments: &[Segment], sites: &mut Sites, steps: &mut u64) -> Parsed<Vec<Vec<usize>>> {
    /// The steps that a new site costs. They keep the sites to about as many as a scene may have.
    const CROSSING: u64 = OVERLAY_STEPS / IMPORTED_VERTICES as u64;
    let entry = |(index, segment): (usize, &Segment)| {
        let [[a, b], [c, d]] = segment.ends.map(|site| sites.corners(site));
        let [low, high] = [[a[0].min(c[0]), a[1].min(c[1])], [b[0].max(d[0]), b[1].max(d[1])]];
        GeomWithData::new(Rectangle::from_corners(low, high), index)
    };
    let tree = RTree::bulk_load(segments.iter().enumerate().map(entry).collect());
    let mut cuts = vec![Vec::new(); segments.len()];
    for one in &tree {
        for other in
            tree.locate_in_envelope_intersecting(one.envelope()).filter(|other| one.data < other.data)
        {
            let pair = [one.data, other.data];
            let ends = pair.map(|index| segments[index].ends);
            let bits =
                ends.as_flattened().iter().flat_map(|&site| &sites.all[site].exact).map(Rational::bits).max();
            // Arithmetic on long numbers costs about the square of their length.
            let cost = (1 + bits.unwrap_or(0) / 256).pow(2);
            spend(steps, cost)?;
            let mut cross = true;
            for (index, [a, b], others) in [(pair[0], ends[0], ends[1]), (pair[1], ends[1], ends[0])] {
                let (from, to) = (&sites.all[a], &sites.all[b]);
                let sides = others.map(|end| {
                    if end == a || end == b {
                        return Sign::Zero;
                    }
                    let site = &sites.all[end];
                    let side = turn(from, to, site);
                    if side == Sign::Zero && (from.exact < site.exact) == (site.exact < to.exact) {
                        cuts[index].push(end);
                    }
                    side
                });
                cross &= sides[0] * sides[1] == Sign::Negative;
            }
            if cross {
                spend(steps, CROSSING * cost)?;
                let site = sites.number(crossing(ends.map(|ends| ends.map(|site| &sites.all[site]))));
                pair.into_iter().for_each(|index| cuts[index].push(site));
            }
        }
    }
    Ok(cuts)
}

fn crossing([[a, b], [c, d]]: [[&Site; 2]; 2]) -> Vec<Rational> {
    let (before, after) = (area(c, d, a), area(c, d, b));
    let share = &before / (&before - after);
    a.exact.iter().zip(&b.exact).map(|(from, to)| from + (to - from) * &share).collect()
}
