//! What every solve shares: its settings, its deadline, its best solution and
//! bound, the scheduler of its stages, its progress and its outcome.

mod deadline;
mod incumbent;
mod lock;
mod outcome;
mod progress;
pub(crate) mod schedule;
mod settings;
pub(crate) mod stage;
mod supervise;
mod workers;

pub(crate) use deadline::Deadline;
pub(crate) use incumbent::{Incumbent, Merit, Rescore, WARM_START, Witness};
pub(crate) use lock::lock;
pub(crate) use outcome::Outcome;
pub use outcome::{StopReason, relative_gap};
pub(crate) use progress::Observer;
pub use progress::Progress;
pub(crate) use progress::Silent;
pub use settings::{ModelFormat, Objective, Settings};
pub(crate) use workers::spawn_worker;
pub use workers::wait_for_workers;

#[cfg(test)]
mod tests;
