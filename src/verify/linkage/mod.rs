//! Whether a motion of a linkage is free along its whole length.

mod first_contact;
mod sweep;
mod verifier;

pub(crate) use first_contact::first_contact;
pub(crate) use verifier::LinkageVerifier;

#[cfg(test)]
mod tests;
