//! Dragging the start or the goal: the point that was grabbed follows the cursor, whatever the robot.

use nalgebra::{Matrix2, Vector2};

use crate::cspace::{Axis, AxisKind};
use crate::kinematics::{Linkage, Travel};
use crate::number::Rational;
use crate::render::camera::{Camera, Pixel};
use crate::render::drawing::{Drawing, Figure};
use crate::render::frame::Block;
use crate::render::point::Point;
use crate::render::stage::{Pose, Stage, floats};
use crate::render::trace::quaternion_coordinates;
use crate::scene::{Query, Scene};

/// How many pixels a click may miss by.
const SLACK: f64 = 12.0;

/// The furthest that one step of the solver moves the grabbed point, in pixels.
const STRIDE: f64 = 12.0;

pub(super) struct Drag {
    /// 0 for the start, 1 for the goal.
    pub end: usize,
    pub configuration: Vec<f64>,
    mover: usize,
    /// The grabbed point, in the mover's frame.
    grip: Point,
    /// The coordinates that change, each with a change in it that moves the grip about one pixel.
    freedoms: Vec<(usize, f64)>,
    limits: Vec<Option<[Rational; 2]>>,
}

/// The box around a mover's marks.
fn extent(drawing: &Drawing, mover: usize) -> Block {
    drawing.movers[mover].iter().fold(Block::EMPTY, |block, mark| match &mark.figure {
        Figure::Areas { areas, .. } => block.with(areas.iter().flatten().flatten().copied()),
        Figure::Lines(chains, _) => block.with(chains.iter().flatten().copied()),
        Figure::Dots(points, _) => block.with(points.iter().copied()),
        Figure::Surface(mesh, _) | Figure::Solid { mesh, .. } => block.with(mesh.vertices.iter().copied()),
        Figure::Label { .. } => block,
    })
}

/// The least and the greatest value of each coordinate that has limits.
fn limits(scene: &Scene, axes: &[Axis]) -> Vec<Option<[Rational; 2]>> {
    if scene.has_urdf() {
        let limits = |travel| if let Travel::Limited(ends) = travel { Some(ends) } else { None };
        return Linkage::new(scene).travels.into_iter().map(limits).collect();
    }
    axes.iter()
        .map(|axis| axis.limits().map(|limits| [limits.low().clone(), limits.high().clone()]))
        .collect()
}

impl Drag {
    /// Takes hold of the end under the cursor. Lengths move it, unless it is to turn or has none.
    pub fn grab(
        drawing: &Drawing,
        camera: &Camera,
        query: &Query,
        axes: &[Axis],
        cursor: Pixel,
        turns: bool,
    ) -> Option<Self> {
        let mut candidates = Vec::new();
        for (end, configuration) in [floats(&query.start), floats(&query.goal)].into_iter().enumerate() {
            for (mover, pose) in drawing.stage.poses(&configuration).iter().enumerate() {
                let aim = camera.displacement(cursor - camera.project(&pose.shift));
                let Block { min, max } = extent(drawing, mover);
                let grip = pose.turned_back().apply(&aim).sup(&min).inf(&max);
                let miss = (camera.project(&pose.apply(&grip)) - cursor).norm();
                let (freedoms, limits) = Default::default();
                let drag = Self { end, configuration: configuration.clone(), mover, grip, freedoms, limits };
                candidates.extend((miss <= SLACK).then_some((miss + aim.norm(), drag)));
            }
        }
        let (_, mut drag) = candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        drag.limits = limits(&drawing.stage.scene, axes);
        let (mut lengths, mut angles) = (Vec::new(), Vec::new());
        let quaternions = quaternion_coordinates(&drawing.stage.scene);
        // At unit length, a change in a quaternion's part is about half the turn that it makes.
        for own in quaternions.chunks(4).filter(|_| !drawing.has_axes) {
            let length = own.iter().fold(0.0, |length, &k| libm::hypot(length, drag.configuration[k]));
            own.iter().for_each(|&k| drag.configuration[k] /= length);
        }
        let own_quaternion =
            quaternions.chunks(4).find(|parts| parts.iter().any(|&k| drag.turns_with(&drawing.stage, k)));
        for (coordinate, axis) in axes.iter().enumerate() {
            let (probe, list) = match axis.kind {
                _ if quaternions.contains(&coordinate) => (1e-3, &mut angles),
                AxisKind::Length { .. } => (1e-3 * drawing.stage.frame.world.size().max(), &mut lengths),
                AxisKind::Angle { .. } => (0.1, &mut angles),
            };
            let [here, there] = [0.0, probe].map(|change| drag.place(&drawing.stage, coordinate, change));
            let pixels = (there - here).norm() * camera.scale;
            // The parts of a quaternion change together, and on one scale.
            if quaternions.contains(&coordinate) && !drawing.has_axes {
                let unit = 0.5 / (drag.grip.norm() * camera.scale).max(20.0);
                list.extend(
                    own_quaternion.is_some_and(|own| own.contains(&coordinate)).then_some((coordinate, unit)),
                );
            } else {
                list.extend((pixels > 1e-6).then_some((coordinate, probe / pixels.max(0.02))));
            }
        }
        drag.freedoms = match (turns, drawing.has_axes) {
            (true, _) => angles,
            (false, false) if !lengths.is_empty() => lengths,
            _ => [lengths, angles].concat(),
        };
        (!drag.freedoms.is_empty()).then_some(drag)
    }

    /// The mover's pose after a change to one coordinate.
    fn pose(&self, stage: &Stage, coordinate: usize, change: f64) -> Pose {
        let mut configuration = self.configuration.clone();
        configuration[coordinate] += change;
        stage.poses(&configuration)[self.mover]
    }

    fn turns_with(&self, stage: &Stage, coordinate: usize) -> bool {
        self.pose(stage, coordinate, 0.5).attitude != self.pose(stage, coordinate, 0.0).attitude
    }

    /// Where the grip would be after a change to one coordinate.
    fn place(&self, stage: &Stage, coordinate: usize, change: f64) -> Point {
        self.pose(stage, coordinate, change).apply(&self.grip)
    }

    fn range(&self, coordinate: usize) -> [f64; 2] {
        let rounded = |ends: &[Rational; 2]| ends.each_ref().map(Rational::to_f64);
        self.limits[coordinate].as_ref().map_or([f64::NEG_INFINITY, f64::INFINITY], rounded)
    }

    /// Brings the grip as near the cursor as it goes, by damped least squares.
    pub fn follow(&mut self, stage: &Stage, camera: &Camera, cursor: Pixel) {
        let mut stride = STRIDE;
        for _ in 0..200 {
            let here = self.place(stage, 0, 0.0);
            let miss = cursor - camera.project(&here);
            let slope = |&(coordinate, unit): &(usize, f64)| {
                // One of the two probes may cross a seam.
                let [ahead, behind] = [unit, -unit]
                    .map(|change| camera.offset(&(self.place(stage, coordinate, change) - here)));
                let slope = if ahead.norm() < 2.0 * behind.norm() { ahead } else { -behind };
                // A joint that is pulled against its limit leaves the work to the others.
                let ([low, high], value) = (self.range(coordinate), self.configuration[coordinate]);
                let is_stuck = if slope.dot(&miss) > 0.0 { value >= high } else { value <= low };
                if is_stuck { Vector2::zeros() } else { slope }
            };
            let slopes: Vec<Vector2<f64>> = self.freedoms.iter().map(slope).collect();
            let normal =
                slopes.iter().fold(Matrix2::identity() * 0.05, |sum, slope| sum + slope * slope.transpose());
            let Some(inverse) = normal.try_inverse().filter(|_| miss.norm() > 0.1) else { return };
            let (pull, before) = (inverse * miss.cap_magnitude(stride), self.configuration.clone());
            for (&(coordinate, unit), slope) in self.freedoms.iter().zip(&slopes) {
                let [low, high] = self.range(coordinate);
                self.configuration[coordinate] =
                    (before[coordinate] + unit * slope.dot(&pull)).max(low).min(high);
            }
            let is_nearer = (cursor - camera.project(&self.place(stage, 0, 0.0))).norm() < miss.norm();
            if is_nearer {
                stride = STRIDE.min(1.5 * stride);
            } else {
                (self.configuration, stride) = (before, stride / 2.0);
            }
        }
    }

    /// Writes what has changed into the query, as decimals no finer than the pixels.
    pub fn apply(&self, query: &mut Query) {
        let end = if self.end == 0 { &mut query.start } else { &mut query.goal };
        for &(coordinate, unit) in &self.freedoms {
            let exponent = unit.log10().floor();
            let rounded = format!("{:.0}e{exponent}", self.configuration[coordinate] / 10_f64.powf(exponent));
            let Ok(value) = rounded.parse::<Rational>() else { continue };
            end[coordinate] = match self.limits[coordinate].clone() {
                Some([low, high]) => value.clamp(low, high),
                None => value,
            };
        }
    }
}
