//! `picopt plot`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::console::shown;
use super::output::{Output, Outputs};
use super::{Exit, input};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  picopt plot chip.in chip.out -o chip.svg")]
pub struct Args {
    /// The instance, in any of the four formats
    input: PathBuf,
    /// The solution to draw, with its faults marked if it has any
    solution: Option<PathBuf>,
    /// Where to write the picture; - is standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<Exit> {
    let solution = args.solution.as_deref();
    let instance = input::instance(&args.input, solution)?;
    let mut outputs = Outputs::sparing(solution.into_iter().chain([&*args.input]));
    let file = open(&mut outputs, &args.output)?;
    let solution = solution
        .map(|path| input::solution(path, &instance))
        .transpose()?;
    file.write(instance.plot(solution.as_deref()))?;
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
