//! Giving a path more room. All of this is in floats and only proposes: the planner verifies the result.

mod ascent;
mod band;
mod demand;
mod gauge;
mod linkage;
mod plane;
mod solid;
mod straighten;
mod tightest;

pub(crate) use band::Band;
pub(crate) use demand::Demand;
pub(crate) use gauge::{Gauge, decimal_near};
pub(crate) use linkage::LinkageGauge;
pub(crate) use plane::PlaneGauge;
pub(crate) use solid::SolidGauge;
pub(crate) use tightest::Tightest;
