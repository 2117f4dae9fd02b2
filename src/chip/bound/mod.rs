//! Losses that no routing is below. models/chip.md has the proofs.

mod crossings;
mod matched;
mod plain;

pub(crate) use self::crossings::raise;
pub(crate) use self::plain::{least_lengths, lower_bound};

/// What the bound does not count, for the user.
pub(crate) const LEAVES_OUT: &str = "The bound leaves out crossings that it can't prove, and the room that bends and other nets take.";

#[cfg(test)]
mod tests;
