//! Runs picopt on a generated suite or on given instances, beside a plain baseline. Start it with
//! `scripts/bench`.

mod baseline;
mod spread;
mod timeline;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use picopt::{Instance, Problem};
use serde_json::Value;

/// Each case's name, and the arguments of `picopt generate` that make it.
const SUITE: [(&str, &str); 14] = [
    ("uniform-12x12-10", "waveguide --width 12 --nets 10"),
    ("uniform-20x20-20", "waveguide --width 20 --nets 20"),
    (
        "edge-60x60-24",
        "waveguide --width 60 --nets 24 --pins edge",
    ),
    ("uniform-100x100-30", "waveguide --nets 30"),
    ("uniform-100x100-100", "waveguide --nets 100"),
    ("uniform-100x100-200", "waveguide --nets 200"),
    ("uniform-100x100-1000", "waveguide --nets 1000"),
    ("local-100x100-500", "waveguide --nets 500 --pins local"),
    ("uniform-316x316-1000", "waveguide --width 316 --nets 1000"),
    (
        "uniform-316x316-10000",
        "waveguide --width 316 --nets 10000",
    ),
    ("chip-scatter-40", "chip --layout scatter"),
    ("chip-shuffle-40", "chip --layout shuffle"),
    ("chip-phased-array-40", "chip --layout phased-array"),
    ("chip-matched-shuffle-40", "chip --layout matched-shuffle"),
];

const COLUMNS: &[&str] = &[
    "Objective",
    "Bound",
    "Gap",
    "Uncrowded bound",
    "Seconds",
    "MB",
    "A*",
    "A* seconds",
];

/// Prints a Markdown table with a row for each instance.
#[derive(Parser)]
#[command(bin_name = "scripts/bench")]
struct Args {
    /// Instances of any format, or folders of them [default: a generated suite]
    instances: Vec<PathBuf>,
    /// For each instance, and again for its baseline. Several, with commas, give a row each
    #[arg(
        long,
        value_name = "SECONDS",
        default_value = "10",
        value_delimiter = ','
    )]
    time_limit: Vec<f64>,
    /// Instead of one run beside the baseline, give the median and the range of so many seeds
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u64).range(1..))]
    seeds: Option<u64>,
    /// Keep each run's solution in this folder
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// Instead of the table, draw the first instance's objective and bound over time
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// More options for each solve
    #[arg(last = true)]
    options: Vec<String>,
}

fn main() -> Result<()> {
    // A plain `cargo bench` should not start a run of several minutes.
    let Some(folder) = std::env::var_os("PICOPT_BENCH_FOLDER") else {
        return Ok(());
    };
    std::env::set_current_dir(folder)?;
    let args = Args::parse_from(std::env::args_os().filter(|arg| arg != "--bench"));
    let limits = args
        .time_limit
        .iter()
        .map(|&limit| Duration::try_from_secs_f64(limit));
    let limits = limits.collect::<Result<Vec<_>, _>>()?;
    let scratch = tempfile::tempdir()?;
    let cases = if args.instances.is_empty() {
        generate(scratch.path())?
    } else {
        files_in(&args.instances)?
    };
    if let Some(plot) = &args.plot {
        let instance = Instance::parse(fs::read(cases.first().context("there is no instance")?)?)?;
        return Ok(fs::write(plot, timeline::plot(&instance, limits[0])?)?);
    }
    let folder = args.keep.as_deref().unwrap_or(scratch.path());
    fs::create_dir_all(folder)?;
    let columns = if args.seeds.is_some() {
        spread::COLUMNS
    } else {
        COLUMNS
    };
    println!("| Case | Limit | {} |", columns.join(" | "));
    println!("|---|--:|{}", "--:|".repeat(columns.len()));
    for (case, &limit) in cases
        .iter()
        .flat_map(|case| limits.iter().map(move |limit| (case, limit)))
    {
        let (name, seconds) = (
            case.file_stem().unwrap_or_default().display(),
            limit.as_secs_f64(),
        );
        let run = |seed: Option<u64>| {
            let solution = folder.join(format!("{name}-{seconds}s-{}.out", seed.unwrap_or(1)));
            let mut options = args.options.clone();
            options.extend(seed.map(|seed| format!("--seed={seed}")));
            solve(case, &solution, limit, &options)
        };
        let row = match args.seeds {
            Some(count) => spread::row((1..=count).map(|seed| run(Some(seed)))),
            None => run(None).and_then(|report| beside_baseline(case, limit, &report)),
        };
        let row = row.map_or_else(|error| format!("{error:#}"), |cells| cells.join(" | "));
        println!("| {name} | {seconds} s | {row} |");
    }
    Ok(())
}

/// Runs the binary, and returns its standard output.
fn picopt(arguments: impl FnOnce(&mut Command) -> &mut Command) -> Result<Vec<u8>> {
    let output = arguments(&mut Command::new(env!("CARGO_BIN_EXE_picopt"))).output()?;
    ensure!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(output.stdout)
}

fn generate(folder: &Path) -> Result<Vec<PathBuf>> {
    let write = |(name, recipe): (&str, &str)| {
        let file = folder.join(name).with_extension("in");
        fs::write(
            &file,
            picopt(|command| command.arg("generate").args(recipe.split(' ')))?,
        )?;
        Ok(file)
    };
    SUITE.into_iter().map(write).collect()
}

fn files_in(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            let mut inside = fs::read_dir(path)?
                .map(|entry| Ok(entry?.path()))
                .collect::<Result<Vec<_>>>()?;
            inside.sort();
            files.extend(inside.into_iter().filter(|path| path.is_file()));
        } else {
            files.push(path.clone());
        }
    }
    Ok(files)
}

/// The report of one solve. It is a process of its own, so that its peak memory is its own.
fn solve(case: &Path, solution: &Path, limit: Duration, options: &[String]) -> Result<Value> {
    let limit = limit.as_secs_f64().to_string();
    let fixed = ["-q", "--report", "-", "--time-limit", &limit];
    let report = picopt(|command| command.args([case, solution]).args(fixed).args(options))?;
    Ok(serde_json::from_slice(&report)?)
}

/// The cells under [`COLUMNS`].
fn beside_baseline(case: &Path, limit: Duration, report: &Value) -> Result<Vec<String>> {
    let cell = |key: &str, factor: f64, digits: usize| {
        report[key]
            .as_f64()
            .map(|value| format!("{:.digits$}", value * factor))
            .unwrap_or_default()
    };
    let mut cells = vec![
        cell("objective", 1.0, 0),
        cell("lower_bound", 1.0, 0),
        cell("gap", 100.0, 2) + " %",
        cell("uncrowded_lower_bound", 1.0, 0),
        cell("seconds", 1.0, 2),
        cell("peak_memory_bytes", 1e-6, 0),
    ];

    let text = fs::read(case)?;
    let (instance, begun) = (Instance::parse(&text)?, Instant::now());
    let is_waveguide = instance.problem() == Problem::Waveguide;
    let routed = is_waveguide
        .then(|| baseline::route(&String::from_utf8_lossy(&text), begun + limit))
        .flatten();
    let seconds = begun.elapsed().as_secs_f64();
    let loss = routed.and_then(|solution| instance.check(solution).objective);
    cells.extend(
        loss.map(|loss| [loss.to_string(), format!("{seconds:.2}")])
            .unwrap_or_default(),
    );
    Ok(cells)
}
