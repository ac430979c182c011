//! Proof, in floats, that a planar motion keeps clear of every edge and of the robot's other bodies.
//!
//! A function whose second derivative is at most `a` strays from its chord, over a time `h`, by at
//! most `a h² / 8`. So if a line separates two convex pieces at both ends of a span of time, by more
//! than that for their corners' accelerations, it separates them throughout. The line is fixed either
//! in the workspace or to a side of the moving piece. Where none is found, the span is halved.
//!
//! Every gap must also exceed a [margin](margin) that covers all rounding.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::separation::is_beyond;
use crate::contact::plane::{Edge, FloatBody, FloatPiece, FloatScene, Slab, Vec2, Window};
use crate::kinematics::{Interpolated, Joint, Pose};

/// Work is counted in ticks, of which about this many take a microsecond.
pub(super) const TICKS_PER_UNIT: u64 = 80;

/// A motion is first cut into spans in which no body turns by more than this, in radians.
const MAX_TURN: f64 = 0.8;

/// A motion that needs more spans than this is left to the exact test.
const MAX_SPANS: f64 = 4096.0;

/// So is one that takes more work than this, since the budget is not consulted here.
const MAX_TICKS: u64 = 50_000 * TICKS_PER_UNIT;

/// How often a span is halved before it is given up on.
const MAX_DEPTH: u32 = 11;

/// The least gap that counts as clear on a motion, or `None` if its ends are too far out.
///
/// Each test adds and multiplies a few numbers that are no larger than the scene's magnitude, and
/// each of which is within a few units in the last place. That errs by under 2^-47 of the magnitude.
/// A pose adds, for each of at most 256 joints, a few such units of the robot's size and position,
/// and an angle's last place moves it by its size times that angle. The margin is 32 times the first
/// error and over a thousand times the others, which is also what lets other programs' floats agree.
fn margin(scene: &FloatScene, from: &[f64], to: &[f64]) -> Option<f64> {
    const SCENE_SHARE: f64 = 1.0 / (1_u64 << 42) as f64;
    const ROBOT_SHARE: f64 = 1.0 / (1_u64 << 30) as f64;
    let (mut position, mut degrees) = (0.0, 0.0);
    for joint in scene.bodies.iter().flat_map(|body| &body.chain[body.inherited..]) {
        let size: f64 = joint.axes().map(|axis| from[axis].abs().max(to[axis].abs())).sum();
        if joint.turns() { degrees += size } else { position += size }
    }
    let robot = position + scene.robot_size * (1.0 + degrees / 1024.0);
    (robot < 1e40 && degrees < 1e12).then_some(SCENE_SHARE * scene.magnitude + ROBOT_SHARE * robot)
}

/// Whether no body comes within the margin of an edge or of another body. If the motion starts
/// free, it is then free throughout.
pub(super) fn keeps_room(scene: &FloatScene, from: &[f64], to: &[f64], ticks: &mut u64) -> bool {
    keeps_distance(scene, scene.clearance, from, to, ticks)
}

/// As [`keeps_room`], with a distance in place of the scene's clearance. For a greater one this only guides.
pub(crate) fn keeps_distance(
    scene: &FloatScene,
    distance: f64,
    from: &[f64],
    to: &[f64],
    ticks: &mut u64,
) -> bool {
    let Some(margin) = margin(scene, from, to) else { return false };
    let rates: SmallVec<[Rates; 8]> = scene.bodies.iter().map(|body| Rates::new(body, from, to)).collect();
    let spans = (rates.iter().map(|rates| rates.fastest_spin).fold(0.0, f64::max) / MAX_TURN).ceil().max(1.0);
    if spans > MAX_SPANS {
        return false;
    }
    let mut motion = Motion { scene, from, to, rates: &rates, gap: distance + margin, ticks: 4 };
    let (mut before, mut after) = (&mut Frames::new(), &mut Frames::new());
    motion.place_bodies(0.0, before);
    let is_clear = (1..=spans as u32).all(|span| {
        motion.place_bodies(f64::from(span) / spans, after);
        let is_clear = motion.is_span_clear(before, after);
        std::mem::swap(&mut before, &mut after);
        is_clear
    });
    *ticks += motion.ticks;
    is_clear
}

/// Whether a configuration is free, by more than the margin.
pub(super) fn has_room_at(scene: &FloatScene, at: &[f64], ticks: &mut u64) -> bool {
    // A piece that meets no edge is wholly inside or outside each obstacle, as any one corner is.
    let is_body_outside = |body: &FloatBody, ticks: &mut u64| {
        let frame = Frame::new(0.0, &Pose::of_chain(&body.chain, &at));
        body.pieces.iter().all(|piece| is_outside(scene, frame.place(piece.vertices[0]), ticks))
    };
    keeps_room(scene, at, at, ticks) && scene.bodies.iter().all(|body| is_body_outside(body, ticks))
}

/// Whether a point that is beyond the margin from every edge is within the bounds and in no solid.
/// So far from the edges, rounding changes no count of a ray's crossings from even to odd.
fn is_outside(scene: &FloatScene, point: Vec2, ticks: &mut u64) -> bool {
    if scene.bounds.is_some_and(|[low, high]| !(low < point && point < high)) {
        return false;
    }
    let mut crossed = SmallVec::<[u32; 64]>::new();
    let ray = Window::of_box(point.into(), [f64::MAX, point.y]);
    let _ = scene.edges_in(&ray, ticks, |edge| {
        let Edge { ends: [a, b], solid, .. } = scene.edges[edge];
        if let Some(solid) = solid
            && (a.y > point.y) != (b.y > point.y)
            && a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x
        {
            crossed.push(solid.number);
        }
        ControlFlow::Continue(())
    });
    crossed.sort_unstable();
    crossed.chunk_by(u32::eq).all(|crossings| crossings.len().is_multiple_of(2))
}

/// Bounds on how a body's frame moves, with the whole motion taking unit time.
#[derive(Clone, Copy, Default)]
struct Rates {
    /// Of its origin.
    speed: f64,
    acceleration: f64,
    /// In radians: its own, and the greatest along its chain.
    spin: f64,
    fastest_spin: f64,
}

impl Rates {
    fn new(body: &FloatBody, from: &[f64], to: &[f64]) -> Self {
        let (mut rates, mut spin) = (Self::default(), 0.0_f64);
        for joint in &body.chain {
            match joint {
                Joint::Slide(axes) => {
                    rates.speed += axes.clone().map(|k| (to[k] - from[k]).abs()).sum::<f64>()
                }
                Joint::Turn(axis) => spin += (to[*axis] - from[*axis]).to_radians(),
                Joint::Fixed(by) => {
                    let length: f64 = by.rounded().iter().map(|x| x.abs()).sum();
                    rates.speed += length * spin.abs();
                    rates.acceleration += length * spin * spin;
                }
            }
            rates.fastest_spin = rates.fastest_spin.max(spin.abs());
        }
        Self { spin: spin.abs(), ..rates }
    }

    /// How far a corner of a piece can stray from its chord in a span of time.
    #[inline]
    fn stray(&self, piece: &FloatPiece, duration: f64) -> f64 {
        (self.acceleration + piece.reach * self.spin * self.spin) * chord_factor(duration)
    }

    /// As [`Self::stray`], for a fixed point as the body sees it, which starts at this distance.
    /// The terms are the centrifugal, the Coriolis and the origin's own acceleration.
    #[inline]
    fn apparent_stray(&self, distance: f64, duration: f64) -> f64 {
        let farthest = distance + self.speed * duration;
        (self.spin * (self.spin * farthest + 2.0 * self.speed) + self.acceleration) * chord_factor(duration)
    }
}

/// A little over `duration² / 8`, to cover the rounding of a bound that it multiplies.
#[inline]
fn chord_factor(duration: f64) -> f64 {
    0.1251 * duration * duration
}

/// Where a body is at one time.
#[derive(Clone, Copy)]
struct Frame {
    time: f64,
    cos: f64,
    sin: f64,
    origin: Vec2,
}

/// One for each body.
type Frames = SmallVec<[Frame; 8]>;

impl Frame {
    #[inline]
    fn new(time: f64, pose: &Pose<f64>) -> Self {
        let [cos, sin] = pose.rotation.unwrap_or([1.0, 0.0]);
        Self { time, cos, sin, origin: Vec2::new(pose.translation[0], pose.translation[1]) }
    }

    #[inline]
    fn turn(&self, v: Vec2) -> Vec2 {
        Vec2::new(self.cos * v.x - self.sin * v.y, self.sin * v.x + self.cos * v.y)
    }

    #[inline]
    fn turn_back(&self, v: Vec2) -> Vec2 {
        Vec2::new(self.cos * v.x + self.sin * v.y, self.cos * v.y - self.sin * v.x)
    }

    #[inline]
    fn place(&self, point: Vec2) -> Vec2 {
        self.origin + self.turn(point)
    }

    /// A corner of the placed piece that is least along a direction.
    #[inline]
    fn lowest(&self, piece: &FloatPiece, direction: Vec2) -> Vec2 {
        let own = self.turn_back(direction);
        self.place(piece.vertices[1..].iter().fold(piece.vertices[0], |best, &other| lower(own, best, other)))
    }
}

#[inline]
fn lower(direction: Vec2, a: Vec2, b: Vec2) -> Vec2 {
    if direction.dot(&b) < direction.dot(&a) { b } else { a }
}

/// One piece of one body.
#[derive(Clone, Copy)]
struct Moving<'a> {
    body: usize,
    piece: &'a FloatPiece,
}

struct Motion<'a> {
    scene: &'a FloatScene,
    from: &'a [f64],
    to: &'a [f64],
    /// For each body.
    rates: &'a [Rates],
    /// The clearance and the margin.
    gap: f64,
    ticks: u64,
}

impl Motion<'_> {
    /// Sets `frames` to those of every body at a time.
    fn place_bodies(&mut self, time: f64, frames: &mut Frames) {
        let (at, mut pose) = (Interpolated { from: self.from, to: self.to, time }, Pose::identity());
        self.ticks += 3 * self.scene.bodies.len() as u64;
        frames.clear();
        for body in &self.scene.bodies {
            let base = if body.inherited == 0 { Pose::identity() } else { pose };
            pose = body.chain[body.inherited..].iter().fold(base, |pose, joint| pose.then(joint, &at));
            frames.push(Frame::new(time, &pose));
        }
    }

    fn halfway(&mut self, body: usize, [a, b]: [&Frame; 2]) -> Frame {
        let (time, chain) = (0.5 * (a.time + b.time), &self.scene.bodies[body].chain);
        self.ticks += 2 * chain.len() as u64;
        Frame::new(time, &Pose::of_chain(chain, &Interpolated { from: self.from, to: self.to, time }))
    }

    fn is_span_clear(&mut self, before: &[Frame], after: &[Frame]) -> bool {
        let scene = self.scene;
        let pieces = |body: usize| scene.bodies[body].pieces.iter().map(move |piece| Moving { body, piece });
        let span = |body: usize| [&before[body], &after[body]];
        // Outer links move furthest, and are the likeliest to touch something.
        let mut all = (0..scene.bodies.len()).rev().flat_map(pieces);
        all.all(|moving| self.misses_all_edges(moving, span(moving.body)))
            && scene.pairs.iter().all(|&(a, b)| {
                let envelopes = [a, b].map(|body| Moving { body, piece: &scene.bodies[body].envelope });
                let has_many_pieces = scene.bodies[a].pieces.len() * scene.bodies[b].pieces.len() > 4;
                (has_many_pieces && self.miss_each_other(envelopes, [span(a), span(b)], MAX_DEPTH))
                    || pieces(a).all(|first| {
                        pieces(b).all(|second| self.miss_each_other([first, second], [span(a), span(b)], 0))
                    })
            })
    }

    fn misses_all_edges(&mut self, moving: Moving, span: [&Frame; 2]) -> bool {
        let (scene, mut nodes) = (self.scene, 2 + moving.piece.vertices.len() as u64);
        let window = self.swept_window(moving, span);
        let flow = scene.edges_in(&window, &mut nodes, |edge| {
            if self.misses_edge(moving, &scene.edges[edge], span, 0) {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        self.ticks += nodes;
        flow.is_continue()
    }

    /// Holds everything within the gap of a piece during a span.
    fn swept_window(&self, Moving { body, piece }: Moving, [first, last]: [&Frame; 2]) -> Window {
        let travel = last.place(piece.vertices[0]) - first.place(piece.vertices[0]);
        let across = Vec2::new(-travel.y, travel.x).try_normalize(1e-100).unwrap_or_default();
        let narrow = first.turn(piece.narrow_axis);
        // The four lanes are the heights along x, y and those two axes.
        let [x, y] = [[1.0, 0.0, across.x, narrow.x], [0.0, 1.0, across.y, narrow.y]].map(wide::f64x4::from);
        let (mut low, mut high) = (wide::f64x4::splat(f64::MAX), wide::f64x4::splat(f64::MIN));
        for corner in piece.vertices.iter().flat_map(|&vertex| [first.place(vertex), last.place(vertex)]) {
            let heights = x * corner.x + y * corner.y;
            low = low.fast_min(heights);
            high = high.fast_max(heights);
        }
        let thickness = piece.radius + self.gap + self.rates[body].stray(piece, last.time - first.time);
        let (low, high) = ((low - thickness).to_array(), (high + thickness).to_array());
        let slab = |axis: Vec2, lane: usize| Slab { axis: axis.into(), low: low[lane], high: high[lane] };
        Window { low: [low[0], low[1]], high: [high[0], high[1]], slabs: [slab(across, 2), slab(narrow, 3)] }
    }

    fn misses_edge(&mut self, moving: Moving, edge: &Edge, span: [&Frame; 2], depth: u32) -> bool {
        let (Moving { body, piece }, [first, last]) = (moving, span);
        let (rates, gap) = (self.rates[body], piece.radius + edge.radius + self.gap);
        let stray = rates.stray(piece, last.time - first.time);
        if self.ticks > MAX_TICKS {
            return false;
        } else if self.is_apart_from_edge(piece, edge, span, gap + stray) {
            return true;
        } else if stray == 0.0 || depth == MAX_DEPTH {
            return false;
        } else if a_side_separates(piece, &rates, edge, span, gap) {
            return true;
        }
        let middle = self.halfway(body, span);
        self.is_apart_from_edge(piece, edge, [&middle; 2], gap)
            && (depth > 0 || self.is_apart_from_edge(piece, edge, [last; 2], gap))
            && self.misses_edge(moving, edge, [first, &middle], depth + 1)
            && self.misses_edge(moving, edge, [&middle, last], depth + 1)
    }

    /// Whether one line of the workspace separates a piece from an edge in both frames.
    #[inline]
    fn is_apart_from_edge(
        &mut self,
        piece: &FloatPiece,
        edge: &Edge,
        [first, last]: [&Frame; 2],
        gap: f64,
    ) -> bool {
        let [a, b] = edge.ends;
        let (along, toward) = (b - a, first.place(piece.vertices[0]) - a);
        let guess = if a == b { toward } else { Vec2::new(-along.y, along.x) * along.perp(&toward).signum() };
        let lowest = |d: Vec2| lower(d, first.lowest(piece, d), last.lowest(piece, d)) - lower(-d, a, b);
        let mut steps = 0;
        let is_apart = is_beyond(lowest, guess, gap, &mut steps);
        self.ticks += steps * (2 + piece.vertices.len() as u64 / 4);
        is_apart
    }

    fn miss_each_other(&mut self, pair: [Moving; 2], spans: [[&Frame; 2]; 2], depth: u32) -> bool {
        let ([a, b], duration) = (pair, spans[0][1].time - spans[0][0].time);
        let gap = a.piece.radius + b.piece.radius + self.gap;
        let stray = self.rates[a.body].stray(a.piece, duration) + self.rates[b.body].stray(b.piece, duration);
        if self.ticks > MAX_TICKS {
            return false;
        } else if self.are_apart(pair, spans, gap + stray) {
            return true;
        } else if stray == 0.0 || depth == MAX_DEPTH {
            return false;
        }
        let middles = [0, 1].map(|k| self.halfway(pair[k].body, spans[k]));
        self.are_apart(pair, [0, 1].map(|k| [&middles[k]; 2]), gap)
            && self.miss_each_other(pair, [0, 1].map(|k| [spans[k][0], &middles[k]]), depth + 1)
            && self.miss_each_other(pair, [0, 1].map(|k| [&middles[k], spans[k][1]]), depth + 1)
    }

    /// Whether one direction separates two pieces at both ends of a span.
    fn are_apart(&mut self, [a, b]: [Moving; 2], spans: [[&Frame; 2]; 2], gap: f64) -> bool {
        let at = |end: usize, d: Vec2| spans[0][end].lowest(a.piece, d) - spans[1][end].lowest(b.piece, -d);
        let guess = spans[0][0].place(a.piece.vertices[0]) - spans[1][0].place(b.piece.vertices[0]);
        let mut steps = 0;
        let is_apart = is_beyond(|d| lower(d, at(0, d), at(1, d)), guess, gap, &mut steps);
        self.ticks += steps * (2 + (a.piece.vertices.len() + b.piece.vertices.len()) as u64 / 4);
        is_apart
    }
}

/// Whether an edge stays beyond one side of a piece for a whole span, as seen from the body.
fn a_side_separates(
    piece: &FloatPiece,
    rates: &Rates,
    edge: &Edge,
    [first, last]: [&Frame; 2],
    gap: f64,
) -> bool {
    let seen = edge.ends.map(|end| {
        let [before, after] = [first, last].map(|frame| frame.turn_back(end - frame.origin));
        (before, after, gap + rates.apparent_stray(before.norm(), last.time - first.time))
    });
    piece.sides.iter().any(|(normal, top)| {
        seen.iter().all(|(before, after, needed)| normal.dot(before).min(normal.dot(after)) - top > *needed)
    })
}
