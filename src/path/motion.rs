//! A finished path, and moving along it.

use crate::cspace::{Configuration, ConfigurationSpace};
use crate::number::Rational;

/// A verified path: moving every coordinate linearly from each waypoint to the next touches nothing.
/// The one exception has a [`Self::tolerance`].
///
/// Angles are in degrees and unwrapped, so the last equals the goal's modulo 360. Quaternions have about unit
/// length, and the path is also free if they are interpolated by slerp. For the poses of
/// the robot's bodies, pass a configuration to [`Scene::poses`](crate::Scene::poses).
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    waypoints: Vec<Vec<Rational>>,
    floats: Vec<Vec<f64>>,
    /// The distance travelled by each waypoint.
    distances: Vec<f64>,
    /// The route and the tolerance, for a path through thin cells.
    thin: Option<(Vec<String>, Rational)>,
    bottleneck: Option<Vec<Rational>>,
}

impl Path {
    pub(crate) fn new(space: &ConfigurationSpace, waypoints: Vec<Configuration>) -> Self {
        Self::measured(waypoints, |from, to| space.travel_exactly(from, to))
    }

    /// The path whose motions have the lengths that `travel` gives.
    pub(super) fn measured(
        waypoints: Vec<Configuration>,
        travel: impl Fn(&Configuration, &Configuration) -> f64,
    ) -> Self {
        let floats = waypoints.iter().map(|point| point.iter().map(Rational::to_f64).collect()).collect();
        let mut distances = vec![0.0];
        for pair in waypoints.windows(2) {
            distances.push(distances[distances.len() - 1] + travel(&pair[0], &pair[1]));
        }
        Self {
            waypoints: waypoints.into_iter().map(|point| point.0).collect(),
            floats,
            distances,
            thin: None,
            bottleneck: None,
        }
    }

    /// The same polyline, as one that follows a curve through these cells.
    pub(super) fn through(self, route: Vec<String>, tolerance: Rational) -> Self {
        Self { thin: Some((route, tolerance)), ..self }
    }

    pub(crate) fn with_bottleneck(self, bottleneck: Option<Vec<Rational>>) -> Self {
        Self { bottleneck, ..self }
    }

    /// For a path from [`Planner::clearance`](crate::Planner::clearance), a configuration on it that has about
    /// the least room.
    pub fn bottleneck(&self) -> Option<&[Rational]> {
        self.bottleneck.as_deref()
    }

    /// For a path through thin cells, the index of each cell passed, such as `(3,2)`. Of two
    /// neighbours, one lies in the other's closure.
    pub fn route(&self) -> Option<&[String]> {
        self.thin.as_ref().map(|(route, _)| &route[..])
    }

    /// For a path through thin cells, how closely the waypoints follow a curve in the free space:
    /// two points can run from start to goal, one on the polyline and one on the curve, and never
    /// be further apart than this. `None` if the polyline itself is free.
    pub fn tolerance(&self) -> Option<&Rational> {
        self.thin.as_ref().map(|(_, tolerance)| tolerance)
    }

    /// The exact waypoints, at least two, each a finite decimal.
    pub fn waypoints(&self) -> &[Vec<Rational>] {
        &self.waypoints
    }

    /// How far the bodies travel: for each, the root mean square over its points, summed. For one
    /// body that does not turn, this is the Euclidean length.
    pub fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The length up to each waypoint.
    pub(crate) fn distances(&self) -> &[f64] {
        &self.distances
    }

    /// The configuration at a share of the length, from 0 to 1, rounded to floats.
    pub fn at(&self, share: f64) -> Vec<f64> {
        let distance = share.clamp(0.0, 1.0) * self.length();
        let next =
            self.distances.partition_point(|&reached| reached < distance).clamp(1, self.floats.len() - 1);
        let (from, to) = (self.distances[next - 1], self.distances[next]);
        let part = if to > from { (distance - from) / (to - from) } else { 1.0 };
        self.floats[next - 1]
            .iter()
            .zip(&self.floats[next])
            .map(|(a, b)| (1.0 - part) * a + part * b)
            .collect()
    }

    /// `count` evenly spaced configurations, from the start to the goal.
    pub fn samples(&self, count: usize) -> impl Iterator<Item = Vec<f64>> {
        (0..count).map(move |index| self.at(index as f64 / (count - 1).max(1) as f64))
    }
}
