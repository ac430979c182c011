//! Which part of the configuration space its view shows.

use super::artist::{Artist, Subject};
use super::frame::{Block, Frame};
use super::point::{Point, point};
use super::stage::{Cast, ShownAxis, Stage, floats};
use super::survey::Survey;
use super::trace::{Implicit, quaternion_coordinates};
use crate::cspace::{Axis, AxisKind};

impl Artist<'_> {
    /// The coordinates asked for, or else the three in which the query moves furthest.
    pub fn shown_axes(&self, subject: Subject) -> Vec<usize> {
        if !self.axes.is_empty() {
            return self.axes.to_vec();
        }
        let (axes, landmarks) = (self.collider.axes(), subject.landmarks());
        let travel = |k: usize| {
            let away = landmarks.iter().map(|landmark| (landmark[k] - landmarks[0][k]).abs());
            axes[k].weight * away.fold(0.0, f64::max)
        };
        let quaternions = quaternion_coordinates(&self.scene);
        let mut shown: Vec<usize> = (0..axes.len()).filter(|k| !quaternions.contains(k)).collect();
        shown.sort_by(|&a, &b| travel(b).total_cmp(&travel(a)));
        shown.truncate(3);
        shown.sort_unstable();
        shown
    }

    /// Narrows the ranges to what the ends can reach. In a tight scene that is a sliver of the whole.
    pub fn crop(&mut self, ranges: &mut [[f64; 2]], subject: Subject, survey: &Survey) {
        let mut reached = subject.landmarks();
        for component in survey.ends.into_iter().flatten() {
            reached.extend(survey.spread(component, self.planner, &self.collider, self.budget));
        }
        for (k, ([low, high], axis)) in ranges.iter_mut().zip(self.collider.axes()).enumerate() {
            let wraps = matches!(axis.kind, AxisKind::Angle { limits: None });
            let values =
                reached.iter().map(|at| if wraps { *low + (at[k] - *low).rem_euclid(360.0) } else { at[k] });
            let (least, most) = values.fold((*high, *low), |(least, most), x| (least.min(x), most.max(x)));
            if least < most {
                let margin = 0.08 * (most - least);
                (*low, *high) = (low.max(least - margin), high.min(most + margin));
            }
        }
    }

    /// The range of each coordinate that is worth showing.
    pub fn ranges(&self, subject: Subject) -> Vec<[f64; 2]> {
        let landmarks = subject.landmarks();
        let range = |(k, axis): (usize, &Axis)| {
            let span = |values: &[Vec<f64>], [low, high]: [f64; 2]| {
                values.iter().fold([low, high], |[low, high], value| [low.min(value[k]), high.max(value[k])])
            };
            match &axis.kind {
                AxisKind::Angle { limits: Some(limits) } => {
                    span(&landmarks, [limits.low().to_f64(), limits.high().to_f64()])
                }
                AxisKind::Angle { limits: None } => {
                    // The turn that has the path in its middle. The goal may be whole turns from its end.
                    let on_path = &landmarks[..landmarks.len() - usize::from(subject.path().is_some())];
                    let [low, high] = span(on_path, [f64::INFINITY, f64::NEG_INFINITY]);
                    let middle = if low <= high { 90.0 * (low.midpoint(high) / 90.0).round() } else { 0.0 };
                    [middle - 180.0, middle + 180.0]
                }
                AxisKind::Length { origin, range, occupied } => match self.scene.bounds() {
                    Some(b) if self.scene.robot().is_point() => {
                        span(&landmarks, [floats(&b.min)[k], floats(&b.max)[k]])
                    }
                    _ => {
                        let offsets = if range.is_bounded() { range } else { occupied };
                        let [low, high] =
                            span(&landmarks, [offsets.low, offsets.high].map(|x| x + origin.to_f64()));
                        let margin = (high - low) * if range.is_bounded() { 0.03 } else { 0.25 };
                        [low - margin, high + margin]
                    }
                },
            }
        };
        self.collider.axes().iter().enumerate().map(range).collect()
    }

    /// Points of a free space that equations make too thin to see in a slice. Without bounds, the
    /// ranges grow to hold those that are not far off.
    pub fn solutions(&self, ranges: &mut [[f64; 2]], shown: usize) -> Option<Vec<Vec<f64>>> {
        let free = self.scene.robot().formula()?;
        let set = Implicit::new(free, &ranges.iter().map(|range| range[0]).collect::<Vec<_>>(), self.budget);
        if set.equation_count() < if shown == ranges.len() { 2 } else { 1 } {
            return None;
        }
        let widest = ranges.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
        let slack = if self.scene.bounds().is_some() { 0.0 } else { widest / 2.0 };
        let wider: Vec<[f64; 2]> = ranges.iter().map(|[low, high]| [low - slack, high + slack]).collect();
        let mut solutions = set.solutions(&wider);
        solutions
            .retain(|solution| solution.iter().zip(&wider).all(|(x, [low, high])| low <= x && x <= high));
        for solution in &solutions {
            for ([low, high], x) in ranges.iter_mut().zip(solution) {
                (*low, *high) = (low.min(x - slack / 20.0), high.max(x + slack / 20.0));
            }
        }
        Some(solutions)
    }

    /// Lengths keep their proportions where that leaves something to see; angles get a side of their own.
    pub fn stage(&self, shown: &[usize], ranges: &[[f64; 2]]) -> Stage {
        let kinds: Vec<&AxisKind> = shown.iter().map(|&axis| &self.collider.axes()[axis].kind).collect();
        let [min, max] = [0, 1].map(|end| point(shown.iter().map(|&axis| ranges[axis][end])));
        let mut world = Block { min, max };
        if shown.len() == 1 {
            (world.min.y, world.max.y) = (-world.size().x / 16.0, world.size().x / 16.0);
        }
        let is_angle = |k: usize| matches!(kinds.get(k).unwrap_or(&kinds[0]), AxisKind::Angle { .. });
        let longest =
            |k| (0..3).filter(|&j| is_angle(j) == is_angle(k)).map(|j| world.size()[j]).fold(0.0, f64::max);
        let is_mixed = (1..shown.len()).any(|k| is_angle(k) != is_angle(0));
        let stretch = Point::from_fn(|k, _| match kinds.get(k) {
            Some(_) if is_mixed && is_angle(k) => 0.6 / longest(k),
            Some(_) if !self.scene.robot().is_point() || self.scene.robot().formula().is_some() => {
                (1.0 / longest(k)).max(0.3 / world.size()[k])
            }
            _ => 1.0 / longest(k),
        });
        let wraps = |kind: &AxisKind| matches!(kind, AxisKind::Angle { limits: None });
        let axes =
            shown.iter().zip(&kinds).map(|(&coordinate, kind)| ShownAxis { coordinate, wraps: wraps(kind) });
        Stage {
            scene: self.scene.clone(),
            frame: Frame::new(world, stretch),
            cast: Cast::Marker(axes.collect()),
        }
    }
}
