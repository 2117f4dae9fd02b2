//! An optimizing router that says how good its answer is.

mod ilp;
mod run;
mod text;
mod waveguide;

pub use run::{ModelFormat, Progress, Settings, StopReason};
pub use text::{Fault, InputError, printable};
