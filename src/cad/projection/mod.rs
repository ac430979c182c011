//! Projection: the polynomials in fewer variables over whose cells roots keep their order.

mod collins;
pub(super) mod factor;
pub(super) mod nullified;
pub(super) mod projector;
