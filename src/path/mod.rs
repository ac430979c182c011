//! Paths: traced along a route, shortened and rounded. The verifier accepts every step.

mod motion;
mod reroute;
mod round;
mod shorten;
mod thin;
mod trace;

pub use motion::Path;
pub(crate) use reroute::reroute;
pub(crate) use round::round;
pub(crate) use shorten::shorten;
pub(crate) use thin::{ToleranceCheck, follow};
pub(crate) use trace::{direct, trace};
