//! An optimizing router that says how good its answer is.

mod ilp;
mod run;
mod waveguide;

pub use run::{ModelFormat, Progress, Settings, StopReason};
