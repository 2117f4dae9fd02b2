//! What every solve shares: its settings, its deadline, its progress and its outcome.

mod deadline;
mod outcome;
mod progress;
mod settings;

pub(crate) use deadline::Deadline;
pub(crate) use outcome::Outcome;
pub use outcome::{StopReason, relative_gap};
pub use progress::Progress;
pub(crate) use progress::{Observer, Silent};
pub use settings::{ModelFormat, Settings};
