//! The sweep of Shamos and Hoey, in lexicographic order, with winding numbers between the edges.

use super::column::Column;
use super::sites::{Ring, Sites, Vertex};
use crate::input::Allowance;
use crate::number::Sign;

/// How often the outer ring, and the holes together, wind round a point.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Winding {
    pub outer: i32,
    pub holes: i32,
}

/// The edge from a ring's vertex to the next.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    ring: u32,
    index: u32,
    /// The sites of its ends. The sweep skips it if they are equal.
    pub from: u32,
    to: u32,
    /// The place of the edge before it.
    previous: u32,
    /// The winding just above it and any edges that coincide with it.
    above: Winding,
}

impl Edge {
    pub fn vertex(&self) -> Vertex {
        Vertex { ring: self.ring as usize, index: self.index as usize }
    }

    fn first(&self) -> usize {
        self.from.min(self.to) as usize
    }

    fn last(&self) -> usize {
        self.from.max(self.to) as usize
    }
}

/// What surrounds a site.
pub(super) struct Event<'a> {
    pub site: u32,
    /// The first vertex that is written here.
    pub vertex: Vertex,
    /// The edges that end here, start here or pass through.
    pub edges: &'a [Edge],
    /// The winding in each sector between them.
    pub windings: &'a [Winding],
    /// Whether an edge passes through, or two leave in one direction.
    pub is_degenerate: bool,
}

pub(super) enum Stop {
    Crossing([Vertex; 2]),
    TooTangled,
}

/// A polygon's edges, and the memory that one sweep leaves to the next.
pub(super) struct Sweeper<'a> {
    sites: &'a Sites<'a>,
    /// The edge from each place.
    edges: Vec<Edge>,
    allowance: &'a mut Allowance,
    column: Column,
    around: Vec<Edge>,
    leaving: Vec<usize>,
    windings: Vec<Winding>,
}

impl<'a> Sweeper<'a> {
    pub fn new(rings: &[Ring], sites: &'a Sites<'a>, allowance: &'a mut Allowance) -> Self {
        let mut edges = Vec::with_capacity(sites.numbers.len());
        for (points, ring) in rings.iter().zip(0..) {
            let (first, last) = (edges.len(), edges.len() + points.len() - 1);
            edges.extend((first..=last).map(|place| Edge {
                ring,
                index: (place - first) as u32,
                from: sites.numbers[place],
                to: sites.numbers[if place == last { first } else { place + 1 }],
                previous: if place == first { last } else { place - 1 } as u32,
                above: Winding::default(),
            }));
        }
        let (around, leaving, windings) = (Vec::new(), Vec::new(), Vec::new());
        Self { sites, edges, allowance, column: Column::default(), around, leaving, windings }
    }

    pub fn ring_at(&self, place: u32) -> usize {
        self.edges[place as usize].ring as usize
    }

    /// The way that the ring turns at a place.
    pub fn turn_at(&self, place: u32) -> Sign {
        let edge = &self.edges[place as usize];
        self.sites.turn(
            self.edges[edge.previous as usize].from as usize,
            edge.from as usize,
            edge.to as usize,
        )
    }

    /// Sweeps whole rings, whose places are given in the order of their sites. Shows each event to
    /// `inspect`, and stops at the first crossing that it or the sweep finds.
    ///
    /// It takes O(n log n) time, but for edges that pass through a vertex, which spend the allowance.
    pub fn sweep(
        &mut self,
        places: &[u32],
        weight: impl Fn(usize) -> Winding,
        mut inspect: impl FnMut(&Event) -> Option<[Vertex; 2]>,
    ) -> Result<(), Stop> {
        let Self { sites, edges, allowance, column, around, leaving, windings } = self;
        column.clear();
        let side = |edge: &Edge, site: usize| sites.turn(edge.first(), edge.last(), site);
        for here in places.chunk_by(|&a, &b| sites.numbers[a as usize] == sites.numbers[b as usize]) {
            let site = sites.numbers[here[0] as usize] as usize;
            let gap = column.find(|edge| side(&edges[edge], site) == Sign::Positive);
            let (below, mut above) = (column.before(gap), None);
            let mut winding = below.map_or(Winding::default(), |edge| edges[edge].above);
            around.clear();
            leaving.clear();
            windings.clear();
            windings.push(winding);
            for edge in column.after(gap) {
                if side(&edges[edge], site) != Sign::Zero {
                    above = Some(edge);
                    break;
                }
                around.push(edges[edge]);
                windings.push(edges[edge].above);
                if edges[edge].last() > site {
                    leaving.push(edge);
                }
            }
            if !allowance.try_spend(leaving.len() as u64) {
                return Err(Stop::TooTangled);
            }
            let (arriving, passing) = (around.len(), leaving.len());
            for &place in here {
                for edge in [edges[place as usize].previous as usize, place as usize] {
                    if edges[edge].last() > site {
                        leaving.push(edge);
                    }
                }
            }
            leaving[passing..].sort_unstable();
            around.extend(leaving[passing..].iter().map(|&edge| edges[edge]));

            // Edges that cross are neighbours, or coincide with neighbours, before the sweep passes the place.
            let turn =
                |edges: &[Edge], a: usize, b: usize| sites.turn(site, edges[a].last(), edges[b].last());
            leaving.sort_by(|&a, &b| Sign::Zero.cmp(&turn(edges, a, b)));
            let splits = |a: &Edge, b: &Edge| side(a, b.first()) * side(a, b.last()) == Sign::Negative;
            let check = |a: Option<usize>, b: Option<usize>| match a
                .zip(b)
                .map(|(a, b)| (&edges[a], &edges[b]))
            {
                Some((a, b)) if splits(a, b) && splits(b, a) => Err(Stop::Crossing([a.vertex(), b.vertex()])),
                _ => Ok(()),
            };
            check(below, leaving.first().copied().or(above))?;
            check(leaving.last().copied(), above)?;
            // Two that cross exactly here may have been kept apart by edges that end here.
            let mut through = leaving.iter().copied().filter(|&edge| edges[edge].first() < site);
            check(through.next(), through.next_back())?;

            let mut bundle_start = 0;
            for (index, &edge) in leaving.iter().enumerate() {
                let direction = if edges[edge].from < edges[edge].to { 1 } else { -1 };
                let Winding { outer, holes } = weight(edges[edge].ring as usize);
                winding.outer += direction * outer;
                winding.holes += direction * holes;
                if leaving.get(index + 1).is_none_or(|&next| turn(edges, edge, next) != Sign::Zero) {
                    leaving[bundle_start..=index].iter().for_each(|&edge| edges[edge].above = winding);
                    windings.push(winding);
                    bundle_start = index + 1;
                }
            }
            let vertex = edges[here[0] as usize].vertex();
            let is_degenerate = passing > 0 || windings.len() < 1 + arriving + leaving.len();
            if let Some(pair) =
                inspect(&Event { site: site as u32, vertex, edges: around, windings, is_degenerate })
            {
                return Err(Stop::Crossing(pair));
            }
            column.replace(gap, arriving, leaving);
        }
        Ok(())
    }
}
