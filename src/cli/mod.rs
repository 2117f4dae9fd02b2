//! The command line: one file a command, and what they share.

mod args;
mod bounds;
mod check;
mod console;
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

use std::time::Instant;

use clap::{CommandFactory, Parser};
use picopt::SolveError;

use self::args::{Args, Command};

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// The checked solution or certificate is wrong.
    Wrong = 1,
    /// Bad usage, bad input, or a file that can't be read or written.
    BadInput = 2,
    NoRouting = 3,
}

/// Runs the command of a process that `started` then. All output is flushed on return.
pub fn run(started: Instant) -> Exit {
    let args = Args::parse();
    console::init(args.verbosity);
    let result = match args.command {
        None => solve::run(&args.solve, started),
        Some(Command::Check(args)) => check::run(&args, started),
        Some(Command::Grade(args)) => grade::run(&args, started),
        Some(Command::Plot(args)) => plot::run(&args),
        Some(Command::Generate(args)) => generate::run(&args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "picopt", &mut script);
            console::print(script).map(|()| Exit::Success)
        }
    };
    result.unwrap_or_else(|error| {
        console::error(&error);
        match error.downcast_ref::<SolveError>() {
            Some(_) => Exit::NoRouting,
            None => Exit::BadInput,
        }
    })
}
