//! How the command starts itself again.

use std::ffi::OsString;
use std::process::Command;
use std::sync::OnceLock;
use std::{env, io};

static INTERPRETER: OnceLock<Vec<OsString>> = OnceLock::new();

/// Records the words that start the command where an interpreter hosts it. A program of its own
/// has none.
pub fn set_interpreter(words: Vec<OsString>) {
    INTERPRETER.get_or_init(|| words);
}

/// This command, to which its arguments can be added.
pub fn command() -> io::Result<Command> {
    let Some((program, arguments)) = INTERPRETER.get().and_then(|words| words.split_first()) else {
        return env::current_exe().map(Command::new);
    };
    let mut command = Command::new(program);
    command.args(arguments);
    Ok(command)
}
