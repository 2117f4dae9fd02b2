//! Runs picopt on a generated suite or on given instances, beside a plain baseline. Start it with
//! `scripts/bench`.

mod baseline;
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
const SUITE: [(&str, &str); 10] = [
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
];

/// Prints a Markdown table with a row for each instance.
#[derive(Parser)]
#[command(bin_name = "scripts/bench")]
struct Args {
    /// Instances of any format, or folders of them [default: a generated suite]
    instances: Vec<PathBuf>,
    /// For each instance, and again for its baseline
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    time_limit: f64,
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
    let limit = Duration::try_from_secs_f64(args.time_limit)?;
    let scratch = tempfile::tempdir()?;
    let cases = if args.instances.is_empty() {
        generate(scratch.path())?
    } else {
        files_in(&args.instances)?
    };
    if let Some(plot) = &args.plot {
        let instance = Instance::parse(fs::read(cases.first().context("there is no instance")?)?)?;
        return Ok(fs::write(plot, timeline::plot(&instance, limit)?)?);
    }
    println!(
        "| Case | Objective | Bound | Gap | Uncrowded bound | Seconds | MB | A* | A* seconds |"
    );
    println!("|---|{}", "--:|".repeat(8));
    for case in cases {
        let name = case.file_stem().unwrap_or_default().display();
        let row = measure(
            &case,
            &scratch.path().join("solution"),
            limit,
            &args.options,
        );
        println!(
            "| {name} | {} |",
            row.unwrap_or_else(|error| format!("{error:#}"))
        );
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

/// The cells of one row. Each solve is a process of its own, so that its peak memory is its own.
fn measure(case: &Path, solution: &Path, limit: Duration, options: &[String]) -> Result<String> {
    let fixed = [
        "-q",
        "--report",
        "-",
        "--time-limit",
        &limit.as_secs_f64().to_string(),
    ];
    let report: Value = serde_json::from_slice(&picopt(|command| {
        command.args([case, solution]).args(fixed).args(options)
    })?)?;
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
    Ok(cells.join(" | "))
}
