//! `picopt._core`, the extension module under the Python package in `python/picopt`.
//!
//! It passes plain values, and releases the GIL for all real work. The classes that users see, with
//! their documentation, are written in Python. `_core.pyi` there states what is here.

mod errors;
mod exit;
mod instance;
mod job;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Parser;
use pyo3::prelude::*;

use crate::cli::output::Outputs;
use crate::{InputError, KitPiece, cli};

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<instance::Native>()?;
    module.add_class::<job::Job>()?;
    module.add_function(wrap_pyfunction!(generate, module)?)?;
    module.add_function(wrap_pyfunction!(piece_length, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    module.add_function(wrap_pyfunction!(write_file, module)?)?;
    module.add_function(wrap_pyfunction!(exit::wind_down, module)?)
}

/// Runs the `picopt` command, and ends the process with its exit code. `interpreter` starts the command
/// again, and the process is `age` seconds old.
#[pyfunction]
fn run_command(py: Python, interpreter: Vec<OsString>, arguments: Vec<OsString>, age: f64) {
    let now = Instant::now();
    let age = Duration::try_from_secs_f64(age).unwrap_or_default();
    let started = now.checked_sub(age).unwrap_or(now);
    py.detach(|| cli::main(interpreter, arguments, started))
}

/// The file that `picopt generate` writes for `arguments`, which begin with the kind.
#[pyfunction]
fn generate(py: Python, arguments: Vec<String>, seed: u64) -> PyResult<String> {
    #[derive(Parser)]
    #[command(no_binary_name = true)]
    struct Arguments {
        #[command(subcommand)]
        kind: cli::generate::Kind,
    }

    let refused = |cause: String| errors::of_input(InputError::whole_file(cause));
    let parsed = Arguments::try_parse_from(arguments);
    let recipe = parsed
        .map_err(|error| refused(error.to_string()))?
        .kind
        .recipe();
    py.detach(|| recipe.generate(seed))
        .map_err(|error| refused(error.to_string()))
}

/// The length of a piece of a chip's route.
#[pyfunction]
fn piece_length(piece: &Bound<PyAny>) -> PyResult<f64> {
    Ok(pythonize::depythonize::<KitPiece>(piece)?.length())
}

/// Replaces a file in one step, as the command does.
#[pyfunction]
fn write_file(py: Python, path: PathBuf, contents: &[u8]) -> PyResult<()> {
    py.detach(|| Outputs::sparing([]).open(&path)?.write(contents))
        .map_err(errors::of_file)
}
