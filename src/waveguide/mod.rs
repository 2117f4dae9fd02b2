//! Waveguides on a grid: two-pin nets that may cross, at a price.

pub(crate) mod certificate;
pub(crate) mod check;
pub(crate) mod format;
pub(crate) mod generate;
pub(crate) mod instance;
pub(crate) mod picture;
pub(crate) mod routing;
pub(crate) mod solver;
#[cfg(test)]
mod testing;

pub(crate) use instance::{Cell, Instance, Losses, Net};
pub(crate) use routing::Routing;
