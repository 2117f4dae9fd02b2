//! The only code that touches HiGHS. Models are written with good_lp; this module adds what a
//! trustworthy answer needs: a size limit, a hard deadline, warm starts, bounds and export.

mod bridge;
mod model;
mod solve;

pub(crate) use model::{Model, Sense, TooLarge, Var};
#[cfg(test)]
pub(crate) use solve::optimum_of_text;
pub(crate) use solve::{Search, Verdict};

/// HiGHS could not do what was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("HiGHS failed: {0}")]
pub(crate) struct Failure(pub String);

#[cfg(test)]
mod tests;
