//! The public face of the library: one [`Instance`] for all formats, which takes and returns
//! solutions as text.
//!
//! A problem joins by implementing [`format::Format`] in a file here, and by a variant of
//! `instance::Parsed`.

mod channel;
mod format;
mod generate;
mod instance;
mod solve;
mod tree;
mod verdict;
mod waveguide;

pub use generate::{Recipe, RecipeError};
pub use instance::{Instance, Problem};
pub use solve::{Event, SolveError, Solved};
pub use verdict::{Bounds, CertificateError, Verdict};

#[cfg(test)]
mod tests;
