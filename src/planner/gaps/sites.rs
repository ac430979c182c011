//! The points to triangulate: corners, crossings of edges, and the feet of corners on nearby edges.
//!
//! With those, each narrowest place between two obstacles lies between two sites.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::disc::InnerDisc;
use crate::contact::plane::{Edge, FloatScene, Slab, Vec2, Window};

/// Edges that cross each other more often than this, for each edge, are not worth triangulating.
const MAX_SITES_PER_EDGE: usize = 16;

/// Nor are edges so tangled that looking beside them takes more steps than this, for each.
const MAX_STEPS_PER_EDGE: u64 = 400;

/// One end of one of the scene's edges.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub edge: u32,
    pub end: u8,
}

/// How a site's exact place is found.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Corner(Corner),
    /// The point of an edge that is nearest to a corner.
    Foot {
        edge: u32,
        of: Corner,
    },
    Crossing([u32; 2]),
    /// A corner of the frame around an unbounded scene, on no obstacle.
    Frame,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub at: Vec2,
    /// The greatest radius of the edges that it lies on.
    pub radius: f64,
    pub source: Source,
}

#[derive(Default)]
pub(super) struct Sites {
    pub sites: Vec<Site>,
    /// Stretches of the edges that are too long to be closed as gaps.
    pub walls: Vec<[u32; 2]>,
    numbers: FxHashMap<[u64; 2], u32>,
}

/// What the search for feet knows of each edge besides its ends.
#[derive(Clone, Copy)]
struct Surroundings {
    /// The point before its first end, and the point after its second.
    neighbours: [Vec2; 2],
    /// 1 if the solid is on its left, -1 if on its right, and 0 if both sides are open.
    solid_side: f64,
    /// Whether no edge starts at its second end.
    is_last: bool,
}

impl Surroundings {
    /// Whether the solid comes to a point at the edge's first end, or there is no solid.
    fn starts_convex(&self, edge: &Edge) -> bool {
        let [a, b] = edge.ends;
        let turn = (a - self.neighbours[0]).perp(&(b - a)) * self.solid_side;
        turn > 0.0 || self.solid_side == 0.0 || (turn == 0.0 && (a - self.neighbours[0]).dot(&(b - a)) <= 0.0)
    }
}

fn surroundings(scene: &FloatScene) -> Vec<Surroundings> {
    let mut all = Vec::with_capacity(scene.edges.len());
    for (range, is_closed) in &scene.outlines {
        let edges = &scene.edges[range.clone()];
        let (first, last) = (edges[0], edges[edges.len() - 1]);
        let area: f64 = edges
            .iter()
            .map(|edge| (edge.ends[0] - first.ends[0]).perp(&(edge.ends[1] - first.ends[0])))
            .sum();
        let solid_side = match first.solid {
            Some(solid) if area != 0.0 => area.signum() * if solid.is_hole { -1.0 } else { 1.0 },
            _ => 0.0,
        };
        let beyond = if *is_closed { [last.ends[0], first.ends[1]] } else { [first.ends[0], last.ends[1]] };
        all.extend((0..edges.len()).map(|k| Surroundings {
            neighbours: [
                k.checked_sub(1).map_or(beyond[0], |before| edges[before].ends[0]),
                edges.get(k + 1).map_or(beyond[1], |after| after.ends[1]),
            ],
            solid_side,
            is_last: !is_closed && k + 1 == edges.len(),
        }));
    }
    all
}

/// Whether a ring is a hole that the disc does not fit in.
fn is_small_hole(ring: &[Edge], disc: &InnerDisc) -> bool {
    let corners = || ring.iter().map(|edge| edge.ends[0]);
    let size = || {
        corners().fold(ring[0].ends[0], |a, b| a.sup(&b)) - corners().fold(ring[0].ends[0], |a, b| a.inf(&b))
    };
    ring[0].solid.is_some_and(|solid| solid.is_hole) && size().min() < 2.0 * disc.radius
}

impl Sites {
    /// `None` if the edges cross too often, or are too tangled.
    pub fn new(scene: &FloatScene, disc: &InnerDisc) -> Option<Self> {
        let around = surroundings(scene);
        let mut finder =
            Finder { scene, disc, around: &around, splits: Vec::new(), feet: Vec::new(), steps: 0 };
        let mut all = Self::default();
        all.numbers.reserve(scene.edges.len());
        let mut last_kept = Vec2::repeat(f64::INFINITY);
        let outlines = scene.outlines.iter().map(|(edges, _)| edges.clone());
        for number in outlines.filter(|edges| !is_small_hole(&scene.edges[edges.clone()], disc)).flatten() {
            let edge = &scene.edges[number];
            let ([a, b], own) = (edge.ends, &around[number]);
            let corner = |end: u8| {
                let source = Source::Corner(Corner { edge: number as u32, end });
                Site { at: edge.ends[usize::from(end)], radius: edge.radius, source }
            };
            let (length, reach) = ((b - a).norm(), disc.radius + edge.radius);
            let is_wall = length > 1.99 * reach;
            // The disc cannot enter a small notch, so its innermost corner changes nothing.
            let is_in_notch = !own.starts_convex(edge) && (b - last_kept).norm() < reach && length < reach;
            finder.splits.clear();
            if length > 0.4 * reach {
                finder.find_splits(number, length, is_wall);
            }
            if is_wall {
                let sites = [corner(0)]
                    .into_iter()
                    .chain(finder.splits.iter().map(|split| split.1))
                    .chain([corner(1)]);
                let numbers: smallvec::SmallVec<[u32; 8]> = sites.map(|site| all.add(site)).collect();
                all.walls.extend(
                    numbers.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| [pair[0], pair[1]]),
                );
                last_kept = b;
            } else {
                if !is_in_notch {
                    all.add(corner(0));
                    last_kept = a;
                }
                finder.splits.iter().for_each(|&(_, site)| _ = all.add(site));
                if own.is_last {
                    all.add(corner(1));
                }
            }
            let allowed = scene.edges.len() + 64;
            if all.sites.len() > MAX_SITES_PER_EDGE * allowed
                || finder.steps > MAX_STEPS_PER_EDGE * allowed as u64
            {
                return None;
            }
        }
        Some(all)
    }

    /// Gives the site's number. Sites at one place are one site.
    pub fn add(&mut self, mut site: Site) -> u32 {
        // The triangulation takes no number that is nearly zero, and -0 must count as 0.
        site.at = site.at.map(|x| if x.abs() < 1e-42 { 0.0 } else { x });
        let next = self.sites.len() as u32;
        let number = *self.numbers.entry([site.at.x.to_bits(), site.at.y.to_bits()]).or_insert(next);
        match self.sites.get_mut(number as usize) {
            Some(known) => known.radius = known.radius.max(site.radius),
            None => self.sites.push(site),
        }
        number
    }
}

/// Finds the sites inside one edge after another.
struct Finder<'a> {
    scene: &'a FloatScene,
    disc: &'a InnerDisc,
    around: &'a [Surroundings],
    /// The sites inside the edge, by their distance along it.
    splits: Vec<(f64, Site)>,
    feet: Vec<Foot>,
    /// The nodes of the edge tree tested so far.
    steps: u64,
}

struct Foot {
    of: Corner,
    along: f64,
    distance: f64,
    /// The distance at which the gap closes.
    critical: f64,
}

impl Finder<'_> {
    fn find_splits(&mut self, number: usize, length: f64, is_wall: bool) {
        let (scene, edge) = (self.scene, self.scene.edges[number]);
        let [a, b] = edge.ends;
        let along = (b - a) / length;
        let left = Vec2::new(-along.y, along.x);
        let rounding = 1e-14 * (a.amax() + b.amax());
        // Beside a wall, the route also needs to know of gaps that are merely narrow.
        let reach = (if is_wall { 4.0 * self.disc.outer_radius } else { 2.2 * self.disc.radius })
            + edge.radius
            + rounding;
        let side = self.around[number].solid_side;
        let [below, above] = [-1.0, 1.0].map(|sign| if sign == side { rounding } else { reach });
        let slabs = [
            Slab { axis: along.into(), low: along.dot(&a) + rounding, high: along.dot(&b) - rounding },
            Slab { axis: left.into(), low: left.dot(&a) - below, high: left.dot(&a) + above },
        ];
        let window = Window {
            low: a.inf(&b).add_scalar(-reach).into(),
            high: a.sup(&b).add_scalar(reach).into(),
            slabs,
        };
        self.feet.clear();
        let _ = scene.edges_in(&window, &mut self.steps, |other_number| {
            let (other, around) = (&scene.edges[other_number], &self.around[other_number]);
            let height = |point: Vec2| left.dot(&(point - a));
            let heights = other.ends.map(height);
            let is_inside = |distance: f64| rounding < distance && distance < length - rounding;
            if heights[0].min(heights[1]) < -rounding && heights[0].max(heights[1]) > rounding {
                let site = crossing(scene, [number.min(other_number), number.max(other_number)]);
                if is_inside(along.dot(&(site.at - a))) {
                    self.splits.push((along.dot(&(site.at - a)), site));
                }
            }
            for (end, own) in heights.into_iter().enumerate().take(1 + usize::from(around.is_last)) {
                let point = other.ends[end];
                let (of, distance) =
                    (Corner { edge: other_number as u32, end: end as u8 }, along.dot(&(point - a)));
                let is_no_nearer = |neighbour: Vec2| height(neighbour) * own.signum() >= own.abs() - rounding;
                if !is_inside(distance) {
                } else if own.abs() <= rounding {
                    self.splits.push((
                        distance,
                        Site { at: point, radius: other.radius, source: Source::Corner(of) },
                    ));
                } else if (-below - other.radius..above + other.radius).contains(&own)
                    && is_no_nearer(around.neighbours[end])
                    && is_no_nearer(other.ends[1 - end])
                {
                    let critical = 2.0 * self.disc.radius + edge.radius + other.radius + rounding;
                    self.feet.push(Foot { of, along: distance, distance: own.abs(), critical });
                }
            }
            ControlFlow::Continue(())
        });
        self.splits.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.feet.sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance));
        for foot in &self.feet {
            let place = self.splits.partition_point(|split| split.0 < foot.along);
            let before = place.checked_sub(1).map_or(0.0, |before| self.splits[before].0);
            let after = self.splits.get(place).map_or(length, |after| after.0);
            if foot.is_needed((foot.along - before).min(after - foot.along)) {
                let source = Source::Foot { edge: number as u32, of: foot.of };
                self.splits.insert(
                    place,
                    (foot.along, Site { at: a + along * foot.along, radius: edge.radius, source }),
                );
            }
        }
    }
}

impl Foot {
    /// Whether the gap would be misjudged if it were measured to a site that is `offset` from the foot.
    fn is_needed(&self, offset: f64) -> bool {
        let measured = (self.distance * self.distance + offset * offset).sqrt();
        if self.distance <= self.critical {
            measured > self.critical
        } else {
            measured - self.critical > 1.3 * (self.distance - self.critical)
        }
    }
}

/// Both edges get the same floats, whichever asks.
fn crossing(scene: &FloatScene, edges: [usize; 2]) -> Site {
    let [first, second] = edges.map(|edge| scene.edges[edge]);
    let ([a, b], [c, d]) = (first.ends, second.ends);
    let at = a + (b - a) * ((c - a).perp(&(d - c)) / (b - a).perp(&(d - c)));
    Site {
        at,
        radius: first.radius.max(second.radius),
        source: Source::Crossing(edges.map(|edge| edge as u32)),
    }
}
