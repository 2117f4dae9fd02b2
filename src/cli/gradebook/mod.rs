//! `picopt gradebook`

mod cases;
mod command;
mod programs;
mod references;
mod store;

pub use self::command::{Args, run};
pub use self::programs::supervise_job;
