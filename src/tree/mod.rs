//! A spanning tree with existing segments: connect all pins at the least added Manhattan length.

pub(crate) mod check;
pub(crate) mod format;
pub(crate) mod generate;
pub(crate) mod instance;
pub(crate) mod picture;
mod rank_set;
pub(crate) mod solver;

pub(crate) use instance::{Segment, TreeInstance, TreePin};

#[cfg(test)]
mod tests;
