//! The command line: one file a command, and what they share.

mod args;
mod bounds;
mod check;
mod commands;
mod console;
mod exit;
mod generate;
mod grade;
mod input;
mod output;
mod plot;
mod progress;
mod report;
mod solve;
mod submissions;
mod summary;

pub use self::commands::run;
use self::exit::Exit;
