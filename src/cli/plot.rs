//! `picopt plot`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::args::Reading;
use super::console::shown;
use super::output::{Output, Outputs};
use super::{Exit, input};

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  picopt plot grid.in grid.out -o grid.svg
  picopt plot grid.in mine.out best.out -o both.svg")]
pub struct Args {
    /// The instance, in any of the formats
    input: PathBuf,
    /// The solution to draw, with its faults marked if it has any
    solution: Option<PathBuf>,
    /// A second solution, to draw beside the first
    other: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Where to write the picture; - is standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<Exit> {
    let instance = input::instance_as(&args.input, args.solution.as_deref(), &args.reading)?;
    let paths = || {
        args.solution
            .iter()
            .chain(&args.other)
            .map(PathBuf::as_path)
    };
    let mut outputs = Outputs::sparing(paths().chain([&*args.input]));
    let file = open(&mut outputs, &args.output)?;
    let read = |path| Ok((shown(path), input::solution(path, &instance)?));
    let solutions: Vec<_> = paths().map(read).collect::<Result<_>>()?;
    file.write(match &solutions[..] {
        [(left, first), (right, second)] => {
            instance.plot_side_by_side(&[(left, first), (right, second)])
        }
        one => instance.plot(one.first().map(|(_, solution)| &solution[..])),
    })?;
    Ok(Exit::Success)
}

/// Opens the file for a picture, unless its name promises another kind of image.
pub fn open(outputs: &mut Outputs, path: &Path) -> Result<Output> {
    let extension = path.extension().unwrap_or_default();
    if ["png", "jpg", "jpeg", "gif", "pdf", "eps"]
        .iter()
        .any(|other| extension.eq_ignore_ascii_case(other))
    {
        bail!(
            "won't write {}: pictures are SVG, so name it .svg",
            shown(path)
        );
    }
    outputs.open(path)
}
