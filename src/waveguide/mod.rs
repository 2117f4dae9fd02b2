//! Waveguides on a grid: two-pin nets that may cross, at a price.

pub(crate) mod certificate;
pub(crate) mod check;
mod crossing;
pub(crate) mod format;
pub(crate) mod generate;
pub(crate) mod instance;
mod loss;
pub(crate) mod path;
pub(crate) mod picture;
mod pins;
pub(crate) mod routing;
pub(crate) mod solver;
#[cfg(test)]
mod testing;
mod unpaid;

pub(crate) use instance::{Cell, Instance, Net};
pub(crate) use loss::Losses;
pub(crate) use routing::Routing;
