//! The LP over all paths, by column generation. models/waveguide-bounds.md has the mathematics.
//!
//! Each round solves the LP over the known paths a little further, rounds its prices, and finds
//! every net's cheapest path under them. Those paths join the LP, and their costs estimate the
//! bound. Only what the verifier then makes of the prices is reported.

mod average;
mod columns;
mod generation;
mod groups;
mod kind;
mod links;
mod master;
mod matrix;
mod parameters;
mod pricing;
mod proximal;
mod references;
mod relaxation;
mod rooted;
mod rounding;
mod rows;

pub(super) use generation::{Stop, by_neighbourhood};
pub(super) use kind::Kind;
pub(super) use pricing::{LANES, Pricer};
pub(super) use relaxation::Relaxation;

#[cfg(test)]
pub(super) mod tests;
