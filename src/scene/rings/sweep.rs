//! The sweep of Shamos and Hoey, in lexicographic order, with winding numbers between the edges.

use std::cmp::Ordering;
use std::ops::Range;

use super::Ring;
use super::column::Column;
use crate::number::{Enclosure, Interval, Rational, Sign};

/// How often the outer ring, and the holes together, wind round a point.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Winding {
    pub outer: i32,
    pub holes: i32,
}

/// The edge from a ring's vertex to the next, which is a different point.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub ring: usize,
    pub index: usize,
    /// The numbers of its ends among the distinct points, in the order of the sweep.
    pub from: usize,
    to: usize,
    /// The winding just above it and any edges that coincide with it.
    above: Winding,
}

impl Edge {
    fn first(&self) -> usize {
        self.from.min(self.to)
    }

    fn last(&self) -> usize {
        self.from.max(self.to)
    }
}

/// What surrounds one of the distinct points.
pub(super) struct Event<'a> {
    pub site: usize,
    /// The first ring with a vertex here, and that vertex's index.
    pub vertex: (usize, usize),
    /// The edges that end here, start here or pass through.
    pub edges: &'a [Edge],
    /// The winding in each sector between them.
    pub windings: &'a [Winding],
}

pub(super) enum Stop {
    Crossing([Edge; 2]),
    TooTangled,
}

/// Shows each event to `inspect`, and stops at the first crossing that it or the sweep finds.
///
/// It takes O(n log n) time, but for edges that pass through a vertex: it asks `afford` about those.
pub(super) fn sweep(
    rings: &[Ring],
    range: Range<usize>,
    weight: impl Fn(usize) -> Winding,
    mut inspect: impl FnMut(&Event) -> Option<[Edge; 2]>,
    mut afford: impl FnMut(u64) -> bool,
) -> Result<(), Stop> {
    let (sites, mut edges) = Sites::with_edges(rings, range);
    let (mut column, mut started) = (Column::default(), 0);
    let (mut around, mut leaving, mut windings) = (Vec::new(), Vec::new(), Vec::new());
    for site in 0..sites.0.len() {
        let gap = column.find(|edge| sites.side(&edges[edge], site) == Sign::Positive);
        let (below, mut above) = (column.before(gap), None);
        let mut winding = below.map_or(Winding::default(), |edge| edges[edge].above);
        around.clear();
        leaving.clear();
        windings.clear();
        windings.push(winding);
        for edge in column.after(gap) {
            if sites.side(&edges[edge], site) != Sign::Zero {
                above = Some(edge);
                break;
            }
            around.push(edges[edge]);
            windings.push(edges[edge].above);
            if edges[edge].last() > site {
                leaving.push(edge);
            }
        }
        if !afford(leaving.len() as u64) {
            return Err(Stop::TooTangled);
        }
        let arriving = around.len();
        while edges.get(started).is_some_and(|edge| edge.first() == site) {
            around.push(edges[started]);
            leaving.push(started);
            started += 1;
        }

        // Edges that cross are neighbours, or coincide with neighbours, before the sweep passes the place.
        let turn = |edges: &[Edge], a: usize, b: usize| sites.turn(site, edges[a].last(), edges[b].last());
        leaving.sort_by(|&a, &b| Sign::Zero.cmp(&turn(&edges, a, b)));
        let check = |edges: &[Edge], a: Option<usize>, b: Option<usize>| match a.zip(b) {
            Some((a, b)) if sites.cross(&edges[a], &edges[b]) => Err(Stop::Crossing([edges[a], edges[b]])),
            _ => Ok(()),
        };
        check(&edges, below, leaving.first().copied().or(above))?;
        check(&edges, leaving.last().copied(), above)?;
        // Two that cross exactly here may have been kept apart by edges that end here.
        let mut through = leaving.iter().copied().filter(|&edge| edges[edge].first() < site);
        check(&edges, through.next(), through.next_back())?;

        let mut bundle_start = 0;
        for (index, &edge) in leaving.iter().enumerate() {
            let direction = if edges[edge].from < edges[edge].to { 1 } else { -1 };
            let Winding { outer, holes } = weight(edges[edge].ring);
            winding.outer += direction * outer;
            winding.holes += direction * holes;
            if leaving.get(index + 1).is_none_or(|&next| turn(&edges, edge, next) != Sign::Zero) {
                leaving[bundle_start..=index].iter().for_each(|&edge| edges[edge].above = winding);
                windings.push(winding);
                bundle_start = index + 1;
            }
        }
        let event = Event { site, vertex: sites.0[site].vertex, edges: &around, windings: &windings };
        if let Some(pair) = inspect(&event) {
            return Err(Stop::Crossing(pair));
        }
        column.replace(gap, arriving, &leaving);
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Site<'a> {
    exact: &'a [Rational],
    near: [Interval; 2],
    vertex: (usize, usize),
}

impl Site<'_> {
    fn compare(&self, other: &Self) -> Ordering {
        let along = |axis: usize| match (&self.near[axis], &other.near[axis]) {
            (a, b) if a.precedes(b) => Ordering::Less,
            (a, b) if b.precedes(a) => Ordering::Greater,
            _ => self.exact[axis].cmp(&other.exact[axis]),
        };
        along(0).then_with(|| along(1))
    }
}

/// The distinct points, in lexicographic order.
struct Sites<'a>(Vec<Site<'a>>);

impl<'a> Sites<'a> {
    /// The points of some rings, and their edges in the order in which the sweep meets them.
    fn with_edges(rings: &'a [Ring], range: Range<usize>) -> (Self, Vec<Edge>) {
        let site = |ring: usize, index: usize| {
            let exact = &rings[ring][index][..];
            Site {
                exact,
                near: [0, 1].map(|axis| Interval::of_rational(&exact[axis], 53)),
                vertex: (ring, index),
            }
        };
        let written: Vec<Site> =
            range.flat_map(|ring| (0..rings[ring].len()).map(move |n| site(ring, n))).collect();
        let mut order: Vec<usize> = (0..written.len()).collect();
        order.sort_by(|&a, &b| written[a].compare(&written[b]));
        let (mut sites, mut numbers) = (Vec::with_capacity(written.len()), vec![0; written.len()]);
        for equal in order.chunk_by(|&a, &b| written[a].exact == written[b].exact) {
            equal.iter().for_each(|&place| numbers[place] = sites.len());
            sites.push(written[equal[0]]);
        }
        let edge = |place: usize| {
            let (ring, index) = written[place].vertex;
            let next = place - index + (index + 1) % rings[ring].len();
            Edge { ring, index, from: numbers[place], to: numbers[next], above: Winding::default() }
        };
        let mut edges: Vec<Edge> = (0..written.len()).map(edge).filter(|edge| edge.from != edge.to).collect();
        edges.sort_by_key(Edge::first);
        (Self(sites), edges)
    }

    /// Positive if the three points turn left.
    fn turn(&self, a: usize, b: usize, c: usize) -> Sign {
        if a == c || b == c {
            return Sign::Zero;
        }
        let [a, b, c] = [a, b, c].map(|site| &self.0[site]);
        let near = |to: &Site, axis: usize| to.near[axis].sub(&a.near[axis]);
        let area = near(b, 0).mul(&near(c, 1)).sub(&near(b, 1).mul(&near(c, 0)));
        area.strict_sign().unwrap_or_else(|| {
            if (0..2).any(|axis| a.exact[axis] == b.exact[axis] && a.exact[axis] == c.exact[axis]) {
                return Sign::Zero;
            }
            let exact = |to: &Site, axis: usize| &to.exact[axis] - &a.exact[axis];
            (exact(b, 0) * exact(c, 1)).cmp(&(exact(b, 1) * exact(c, 0))).into()
        })
    }

    /// Positive if the point is above the edge's line.
    fn side(&self, edge: &Edge, site: usize) -> Sign {
        self.turn(edge.first(), edge.last(), site)
    }

    fn cross(&self, a: &Edge, b: &Edge) -> bool {
        let splits = |a: &Edge, b: &Edge| self.side(a, b.from) * self.side(a, b.to) == Sign::Negative;
        splits(a, b) && splits(b, a)
    }
}
