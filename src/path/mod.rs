//! Paths: traced along a route, shortened and rounded. The verifier accepts every step.

pub(crate) mod drive;
mod finish;
mod keep_off;
pub(crate) mod linkage;
mod motion;
mod reroute;
pub(crate) mod room;
mod round;
mod shorten;
pub(crate) mod solid;
mod straighten;
mod thin;
mod trace;

pub(crate) use finish::{finish, improved, with_grace};
pub use motion::Path;
pub(crate) use round::round;
pub(crate) use shorten::length;
pub(crate) use thin::{ToleranceCheck, follow};
pub(crate) use trace::{direct, trace};
