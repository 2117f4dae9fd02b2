//! The public face of the library: one [`Instance`] for all formats, which takes and returns
//! solutions as text, and in [`typed`] a wrapper for each problem, which takes values.
//!
//! A problem joins by implementing [`format::Format`] in a file here, and by a variant of
//! `read::Parsed`.

mod channel;
mod chip;
mod error;
mod format;
mod generate;
mod instance;
mod problem;
mod read;
mod solve;
mod tree;
mod typed;
mod verdict;
mod waveguide;

pub use error::{LayoutError, SolveError};
pub use generate::{Recipe, RecipeError};
pub use instance::Instance;
pub use problem::Problem;
pub use read::{FileFormat, ReadOptions};
pub use solve::{Event, Solved};
pub use typed::{
    Channel, ChannelSolution, ChannelWire, Chip, ChipCrossSection, ChipCrossing, ChipDevice,
    ChipMatch, ChipNet, ChipPort, KitChip, Piece, Tree, TypedInstance, Waveguides,
};
pub use verdict::{Bounds, CertificateError, NetScore, Verdict};

#[cfg(test)]
mod tests;
