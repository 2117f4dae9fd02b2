//! Standard output, and the log on standard error. Neither panics on a closed pipe.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::LazyLock;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressDrawTarget};
use log::{Level, LevelFilter};
use picopt::printable;

use super::args::Verbosity;

/// The line that shows a running solve on a terminal. The log prints above it.
pub static LIVE_LINE: LazyLock<ProgressBar> =
    LazyLock::new(|| ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden()));

/// Starts the log. `-q` and `-v` set its level, and without them `RUST_LOG` does.
pub fn init(verbosity: Verbosity) {
    let mut builder = env_logger::Builder::new();
    builder.filter_level(match (verbosity.quiet, verbosity.verbose) {
        (true, _) => LevelFilter::Error,
        (_, 0) => LevelFilter::Info,
        (_, 1) => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    });
    if verbosity.verbose == 1 {
        for solver in ["good_lp", "highs"] {
            builder.filter_module(solver, LevelFilter::Warn);
        }
    }
    if !verbosity.quiet && verbosity.verbose == 0 {
        builder.parse_default_env();
    }
    builder
        .format(|line, record| match record.level() {
            Level::Error => writeln!(line, "error: {}", record.args()),
            Level::Warn => writeln!(line, "warning: {}", record.args()),
            _ => writeln!(line, "{}", record.args()),
        })
        .target(env_logger::Target::Pipe(Box::new(AboveLiveLine)))
        .init();
}

struct AboveLiveLine;

impl Write for AboveLiveLine {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        LIVE_LINE.suspend(|| io::stderr().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}

/// Drops everything but errors from now on, unless `-v` or `RUST_LOG` asks for it.
pub fn hush() {
    if log::max_level() == LevelFilter::Info && std::env::var_os("RUST_LOG").is_none() {
        log::set_max_level(LevelFilter::Error);
    }
}

/// Reports the error that ends the run, whatever the log's level.
pub fn error(error: &anyhow::Error) {
    // Only an indented line, such as that of a blocked net, is meant as one.
    let lines: Vec<String> = format!("{error:#}").split("\n  ").map(printable).collect();
    let message = lines.join("\n  ");
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(AboveLiveLine, "error: {message}");
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_ref())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("can't write to standard output"),
    }
}

/// A path as messages show it.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// Says that `option` was given but does nothing.
pub fn ignore_option(option: &str, reason: &str) {
    log::warn!("{option} is ignored: {reason}");
}
