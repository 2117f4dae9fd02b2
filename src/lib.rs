//! An optimizing router that says how good its answer is.
//!
//! picopt routes photonic waveguides on chips and on a grid, two-layer channels and spanning trees. An
//! [`Instance`] is read from the contents of a file in any of the formats. Solving it gives a
//! checked solution together with a lower bound that no solution can beat.
//!
//! ```
//! use picopt::{Instance, Settings};
//!
//! let instance = Instance::parse(
//!     "grid 5 5
//!      propagation loss 1
//!      crossing loss 10
//!      bending loss 3
//!      num net 3
//!      0 0 1 4 1
//!      1 3 3 0 3
//!      2 4 4 1 1",
//! )?;
//! let mut settings = Settings::default();
//! settings.time_limit = std::time::Duration::from_secs(10);
//!
//! let solved = instance.solve(&settings)?;
//! assert_eq!((solved.objective, solved.lower_bound), (27, 27));
//! assert_eq!(instance.check(&solved.solution).objective, Some(27));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Chip`], [`Waveguides`], [`Channel`] and [`Tree`] do the same without text: see [`TypedInstance`].

mod api;
mod channel;
mod chip;
mod ilp;
mod picture;
mod run;
mod text;
mod tree;
mod waveguide;

// The Python package holds the command too. Its modules are written against the public API, as
// `main.rs` compiles them.
#[cfg(feature = "python")]
extern crate self as picopt;
#[cfg(feature = "python")]
#[allow(
    unreachable_patterns,
    clippy::field_reassign_with_default,
    reason = "outside this crate, its types are not exhaustive"
)]
mod cli;
#[cfg(feature = "python")]
mod grading;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "python")]
mod relaunch;
#[cfg(feature = "python")]
mod wording;

pub use api::{
    Bounds, CertificateError, Channel, ChannelSolution, ChannelWire, Chip, ChipCrossSection,
    ChipCrossing, ChipDevice, ChipMatch, ChipNet, ChipPort, Event, FileFormat, Instance, KitChip,
    LayoutError, NetScore, Piece, Problem, ReadOptions, Recipe, RecipeError, SolveError, Solved,
    Tree, TypedInstance, Verdict, Waveguides,
};
pub use chip::generate::ChipLayout;
pub use chip::matches::{MatchScore, PathScore};
pub use chip::{KitPiece, Rules};
pub use run::{
    ModelFormat, Objective, Progress, Settings, StopReason, relative_gap, wait_for_workers,
};
pub use text::{Fault, InputError, printable};
pub use waveguide::generate::PinLayout;
#[doc(hidden)]
pub use waveguide::solver::kernels;
