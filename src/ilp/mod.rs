//! The only code that touches HiGHS. Models reach it through good_lp; this module adds what a
//! trustworthy answer needs: a size limit, a hard deadline, a second opinion and export.

mod bridge;
mod export;
mod model;
mod prove;
mod solve;

pub(crate) use model::{Model, Sense, TooLarge, Var};
pub(crate) use prove::Conclusion;
#[cfg(test)]
pub(crate) use solve::optimum_of_text;
pub(crate) use solve::{Options, Status};

pub(crate) use bridge::Failure;

#[cfg(test)]
mod tests;
