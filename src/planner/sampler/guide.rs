//! Targets along the route of the disc inside a single body.
//!
//! The route keeps the disc *around* the body clear wherever it can, so there the body slides along
//! it in a few long motions. Where that fails, targets crowd round the place that a tree has reached.

use fastrand::Rng;

use super::targets::{fraction, signed};
use super::tree::Tree;
use crate::contact::plane::{FloatScene, Vec2};
use crate::kinematics::Pose;
use crate::planner::gaps::{Crossing, DiscRoute, GapMap, Penalties, shortest_route};
use crate::verify::Floats;

/// After this many failures at both fronts, another route is tried. It doubles every few routes.
const PATIENCE: u32 = 250;

/// A front tries this many steps along the route itself before it samples.
const PLAIN_STEPS: u32 = 4;

/// A place to grow a tree to.
pub(super) struct Proposal {
    /// The node to grow from; `None` for the nearest.
    pub from: Option<usize>,
    pub target: Floats,
    /// How far along the route the target is.
    pub along: f64,
    /// A target nearer than this to the tree adds nothing to it.
    pub least_step: f64,
}

/// The route as seen from one end, and how far that end's tree has followed it.
#[derive(Default)]
struct Front {
    corners: Vec<Vec2>,
    /// The length of the route up to each corner.
    lengths: Vec<f64>,
    node: usize,
    along: f64,
    /// The proposals since it last got clearly further, and where it was then.
    failures: u32,
    mark: f64,
    /// The gap that seems to hold it up, with its normal pointing onward, and how far along that is.
    bottleneck: Option<(Crossing, f64)>,
}

pub(super) struct Guide<'a> {
    map: &'a GapMap,
    scene: &'a FloatScene,
    ends: [Vec2; 2],
    /// The direction in the body, in degrees, that should point along a narrow passage; `None` if
    /// the body does not turn.
    heading: Option<f64>,
    penalties: Penalties,
    route: DiscRoute,
    fronts: [Front; 2],
    routes_tried: u32,
    work: u64,
}

fn degrees(direction: Vec2) -> f64 {
    libm::atan2(direction.y, direction.x).to_degrees()
}

impl Front {
    fn new(corners: Vec<Vec2>) -> Self {
        let mut lengths = vec![0.0];
        for pair in corners.windows(2) {
            lengths.push(lengths[lengths.len() - 1] + (pair[1] - pair[0]).norm());
        }
        Self { corners, lengths, ..Self::default() }
    }

    fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    /// The first corner beyond a length, or else the last.
    fn corner_after(&self, along: f64) -> usize {
        self.lengths.partition_point(|&length| length <= along).clamp(1, self.lengths.len() - 1)
    }

    /// The route's unit direction, over a stretch about as long as the body.
    fn direction(&self, along: f64, scale: f64) -> Vec2 {
        (self.point(along + 0.7 * scale) - self.point(along - 0.7 * scale))
            .try_normalize(0.0)
            .unwrap_or(Vec2::x())
    }

    /// How far along the route it comes nearest to a point, among the stretches near the front.
    fn along_of(&self, point: Vec2, reach: f64) -> f64 {
        let nearest = |next: usize| {
            let (from, step) = (self.corners[next - 1], self.corners[next] - self.corners[next - 1]);
            let share = ((point - from).dot(&step) / step.norm_squared()).clamp(0.0, 1.0);
            ((from + step * share - point).norm(), self.lengths[next - 1] + share * step.norm())
        };
        let stretches = self.corner_after(self.along - reach)..=self.corner_after(self.along + reach);
        stretches.map(nearest).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(self.along, |(_, along)| along)
    }

    fn point(&self, along: f64) -> Vec2 {
        let next = self.corner_after(along);
        let share = (along - self.lengths[next - 1]) / (self.lengths[next] - self.lengths[next - 1]);
        self.corners[next - 1].lerp(&self.corners[next], if share >= 0.0 { share.min(1.0) } else { 0.0 })
    }
}

impl<'a> Guide<'a> {
    /// `None` if the disc has no route between the two configurations, or no way to go.
    pub fn new(map: &'a GapMap, scene: &'a FloatScene, ends: [&[f64]; 2]) -> Option<Self> {
        let turns = ends[0].len() > 2;
        let ends = ends.map(|end| map.disc.center_at(scene, end));
        let route =
            shortest_route(map, ends, &Penalties::default()).filter(|route| route.corners.len() > 1)?;
        let pieces = &scene.bodies[map.disc.body].pieces;
        let corners = || pieces.iter().flat_map(|piece| &piece.vertices);
        let width = |axis: &Vec2| {
            let heights = corners().map(|corner| axis.dot(corner));
            heights.clone().fold(f64::MIN, f64::max) - heights.fold(f64::MAX, f64::min)
        };
        let axes = pieces.iter().map(|piece| piece.narrow_axis).filter(|axis| *axis != Vec2::zeros());
        let narrow = axes.take(32).min_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(Vec2::y());
        let heading = turns.then(|| degrees(narrow) - 90.0);
        let (fronts, work) = (Self::fronts(&route), route.work);
        Some(Self {
            map,
            scene,
            ends,
            heading,
            penalties: Penalties::default(),
            route,
            fronts,
            routes_tried: 0,
            work,
        })
    }

    fn fronts(route: &DiscRoute) -> [Front; 2] {
        [Front::new(route.corners.clone()), Front::new(route.corners.iter().rev().copied().collect())]
    }

    pub fn map(&self) -> &'a GapMap {
        self.map
    }

    pub fn route_length(&self) -> f64 {
        self.fronts[0].length()
    }

    /// What finding routes has taken, in about microseconds.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The node of one end's tree that is furthest along the route.
    pub fn front(&self, side: usize) -> usize {
        self.fronts[side].node
    }

    /// Whether the first route still bends several times between the fronts, so that they cannot see each other.
    pub fn has_far_to_go(&self) -> bool {
        let [from_start, from_goal] = &self.fronts;
        self.routes_tried == 0
            && from_start.corner_after(from_start.along) + from_goal.corner_after(from_goal.along) + 4
                < from_start.corners.len()
    }

    /// Whether every failure so far is of the kind that any route has.
    pub fn is_going_well(&self) -> bool {
        self.routes_tried == 0 && self.fronts.iter().any(|front| front.failures < PATIENCE / 4)
    }

    pub fn propose(&mut self, side: usize, tree: &Tree, rng: &mut Rng) -> Proposal {
        let patience = PATIENCE << (self.routes_tried / 3).min(20);
        if self.fronts.iter().all(|front| front.failures > patience) {
            self.avoid_stalls();
        }
        self.fronts[side].failures += 1;
        if self.fronts[side].failures == PLAIN_STEPS + 1 {
            self.fronts[side].bottleneck = self.bottleneck(side);
        }
        let front = &self.fronts[side];
        let angle = tree.point(front.node).get(2).copied().unwrap_or(0.0);
        let (point, angle, along) = match front.bottleneck {
            _ if front.failures <= PLAIN_STEPS => return self.plain_step(front, angle),
            Some(gap) if gap.0.width < 2.5 * self.route.scale && rng.u8(0..3) == 0 => {
                self.through_gap(gap, angle, rng)
            }
            _ => self.near_front(front, angle, rng),
        };
        let least_step = if along > front.along { 0.0 } else { self.route.scale / 24.0 };
        Proposal { from: None, target: self.configuration(point, angle), along, least_step }
    }

    /// In turn: to the next corner; a shorter way, turning to lie along the route; that turn alone;
    /// and a shorter way still.
    fn plain_step(&self, front: &Front, angle: f64) -> Proposal {
        let (scale, corner) = (self.route.scale, front.lengths[front.corner_after(front.along)]);
        // A long stretch may be blocked only near its far end.
        let near = corner.min(front.along + scale.max(0.25 * (corner - front.along)));
        let aligned = |along: f64| self.aligned(front.direction(along, scale), angle);
        let (along, angle) = match front.failures {
            1 => (corner, angle),
            2 => (near, aligned(near)),
            3 => (front.along, aligned(near)),
            _ => (corner.min(front.along + 0.5 * scale), aligned(front.along + 0.5 * scale)),
        };
        Proposal {
            from: Some(front.node),
            target: self.configuration(front.point(along), angle),
            along,
            least_step: 0.0,
        }
    }

    /// A place for the disc's centre and an angle, square to a gap; and how far along that counts as.
    fn through_gap(&self, (gap, along): (Crossing, f64), angle: f64, rng: &mut Rng) -> (Vec2, f64, f64) {
        let (beyond, slack) = (1.3 * self.route.scale * signed(rng), 0.5 * gap.width - self.map.disc.radius);
        let [aside, askew] =
            if rng.bool() { [0.0; 2] } else { [signed(rng), signed(rng) * fraction(rng, 4)] };
        let point = gap.middle + gap.ahead * beyond + Vec2::new(-gap.ahead.y, gap.ahead.x) * (aside * slack);
        (point, self.aligned(gap.ahead, angle) + 30.0 * askew, along + beyond)
    }

    /// As [`Self::through_gap`], anywhere near the front, and further from it the longer it has stalled.
    fn near_front(&self, front: &Front, angle: f64, rng: &mut Rng) -> (Vec2, f64, f64) {
        let (scale, widening) = (self.route.scale, 1.0 + f64::from(front.failures.min(PATIENCE)) / 64.0);
        let ahead = 1.5 * rng.f64() * rng.f64() - widening * rng.f64() * rng.f64() * rng.f64();
        let along = (front.along + scale * ahead).clamp(0.0, front.length());
        let aside = Vec2::new(signed(rng), signed(rng)) * scale * widening * fraction(rng, 5);
        let direction = front.direction(along, scale);
        let angle = match rng.u8(0..8) {
            0..3 => self.aligned(direction, angle) + 45.0 * signed(rng) * fraction(rng, 4),
            3..7 => angle + 45.0 * signed(rng) * fraction(rng, 4),
            _ => 180.0 * signed(rng),
        };
        let credit = if aside.norm() < scale { along + direction.dot(&aside).min(0.0) } else { f64::MIN };
        (front.point(along) + aside, angle, credit)
    }

    /// The gap that is narrowest for how near it is to a front.
    fn bottleneck(&self, side: usize) -> Option<(Crossing, f64)> {
        let (front, scale) = (&self.fronts[side], self.route.scale);
        let stall = front.point(front.along + 0.5 * scale);
        let badness = |gap: &&Crossing| gap.width + 0.5 * (gap.middle - stall).norm();
        let gap = self.route.gaps.iter().min_by(|a, b| badness(a).total_cmp(&badness(b)))?;
        let ahead = if side == 0 { gap.ahead } else { -gap.ahead };
        Some((Crossing { ahead, ..*gap }, front.along_of(gap.middle, 4.0 * scale)))
    }

    /// Notes that a proposal became a node.
    pub fn reached(&mut self, side: usize, node: usize, along: f64) {
        let front = &mut self.fronts[side];
        if along >= front.along {
            let passes_corner = front.corner_after(along) > front.corner_after(front.along);
            front.node = node;
            front.along = along;
            if passes_corner || along > front.mark + self.route.scale / 8.0 {
                front.failures = 0;
                front.mark = along;
            }
        }
    }

    /// Of the two angles at which the body lies along a direction, the nearer to `angle`.
    fn aligned(&self, direction: Vec2, angle: f64) -> f64 {
        let Some(heading) = self.heading else { return angle };
        let lengthwise = degrees(direction) - heading;
        lengthwise + 180.0 * ((angle - lengthwise) / 180.0).round()
    }

    /// The configuration that puts the disc's centre at a point.
    fn configuration(&self, point: Vec2, angle: f64) -> Floats {
        let mut configuration =
            Floats::from_slice(&[0.0, 0.0, angle][..2 + usize::from(self.heading.is_some())]);
        let pose = Pose::of_chain(&self.scene.bodies[self.map.disc.body].chain, &&configuration[..]);
        let [x, y, _] = pose.rotate(&[self.map.disc.center.x, self.map.disc.center.y, 0.0]);
        configuration[..2].copy_from_slice(&[point.x - x, point.y - y]);
        configuration
    }

    /// Makes the narrowest gap near each front costly, and starts again on the route that is then best.
    fn avoid_stalls(&mut self) {
        for front in &self.fronts {
            if let Some((gap, _)) = front.bottleneck {
                let penalty = self.penalties.entry(gap.number).or_default();
                *penalty = 2.0 * *penalty + 0.25 * front.length();
            }
        }
        self.routes_tried += 1;
        if let Some(route) = shortest_route(self.map, self.ends, &self.penalties) {
            self.work += route.work;
            if route.corners != self.route.corners && route.corners.len() > 1 {
                self.fronts = Self::fronts(&route);
                self.route = route;
            }
        }
        self.fronts.iter_mut().for_each(|front| front.failures = 0);
    }
}
