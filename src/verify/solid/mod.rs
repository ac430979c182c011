//! Whether a motion of bodies in space is free along its whole length.

mod first_contact;
mod sweep;

pub(crate) use first_contact::first_contact;
pub(crate) use sweep::SolidVerifier;

#[cfg(test)]
mod tests;
