//! The commands, and the arguments that several of them share.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use clap::{ArgAction, Parser, Subcommand};
use picopt::Settings;

use super::{check, generate, grade, plot, solve};

const EXAMPLES: &str = "\
Examples:
  picopt chip.in chip.out --time-limit 10
  picopt chip.in chip.out --certificate chip.cert --report chip.json
  picopt check chip.in chip.out --certificate chip.cert
  picopt grade chip.in class/ --html grades.html
  picopt plot chip.in chip.out -o chip.svg
  picopt generate waveguide --nets 40 -o chip.in

Exit codes:
  0  A legal solution was written, or the checked one is legal
  1  The checked solution or certificate is wrong
  2  Bad usage, bad input, or a file that can't be read or written
  3  No routing was found, or none exists";

/// Routes waveguides, channels and spanning trees, and says how good the answer is.
#[derive(Debug, Parser)]
#[command(
    version,
    after_help = EXAMPLES,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
pub struct Args {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub solve: solve::Args,
    #[command(flatten)]
    pub verbosity: Verbosity,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Score a solution, or name its faults
    Check(check::Args),
    /// Rank a class's solutions against a reference and the bounds
    Grade(grade::Args),
    /// Draw an instance or a solution as SVG
    Plot(plot::Args),
    /// Write a seeded random instance
    Generate(generate::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(picopt completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Messages")]
pub struct Verbosity {
    /// Print only errors on standard error
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    pub quiet: bool,
    /// Print every improvement with its time; twice for the solver's inner steps
    #[arg(short, long, global = true, action = ArgAction::Count)]
    pub verbose: u8,
}

/// The options of every command that solves.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Effort {
    /// Wall time from start to exit; a proof ends the run early [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// How many threads may be busy [default: one a core]
    #[arg(long, value_name = "N", value_parser = threads)]
    threads: Option<NonZeroUsize>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
}

impl Effort {
    pub fn has_time_limit(&self) -> bool {
        self.time_limit.is_some()
    }

    pub fn settings(&self, started: Instant) -> Settings {
        let mut settings = Settings::default();
        settings.started = started;
        settings.time_limit = self.time_limit.unwrap_or(settings.time_limit);
        settings.threads = self.threads.unwrap_or(settings.threads);
        settings.seed = self.seed;
        settings
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, 0 or more"),
    }
}

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    let count = text.parse().ok().filter(|n: &NonZeroUsize| n.get() <= 1024);
    count.ok_or("expected a whole number from 1 to 1024")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_arguments_are_consistent() {
        super::Args::command().debug_assert();
    }
}
