//! The configuration space, with no obstacles: its coordinates, charts, joint limits and metric.
//!
//! Formulas about it are in *pose variables*. Axis `i` owns variable `2i`, which is a length's offset
//! or an angle's cosine, and variable `2i + 1`, the sine, whose degree is at most 1.

mod atlas;
mod axis;
mod chart;
mod chart_poly;
mod coordinates;
mod end_stop;
mod limits;
pub(crate) mod linkage;
mod sign;
pub(crate) mod solid;
mod space;
mod travel;
mod unity;

pub(crate) use atlas::Atlas;
pub(crate) use axis::{Axis, AxisKind};
pub(crate) use chart::{Parity, Windows};
pub(crate) use chart_poly::{Dependence, chart_poly, chart_tensor};
pub(crate) use coordinates::{ChartPoint, Configuration, IntervalBox, Offsets};
pub(crate) use end_stop::{END_STOP_BITS, Rounding};
pub(crate) use limits::JointLimits;
pub(crate) use sign::sign_at;
pub(crate) use space::{ConfigurationSpace, NearbyChartPoint, WholeTurns};
pub(crate) use travel::{Inertia, Travel};

#[cfg(test)]
mod tests;
