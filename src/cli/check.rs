//! `picopt check`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use picopt::{Problem, Verdict};

use super::console::{self, shown};
use super::report::{Report, to_json};
use super::{Exit, bounds, input, summary};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  picopt check chip.in chip.out --certificate chip.cert")]
pub struct Args {
    /// The instance, in any of the four formats
    input: PathBuf,
    /// The solution to check, by any router
    solution: PathBuf,
    /// Also verify the bounds in this certificate
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, started: Instant) -> Result<Exit> {
    let instance = input::instance(&args.input, Some(&args.solution))?;
    let verdict = instance.check(input::solution(&args.solution, &instance)?);
    let proved = bounds::verified(&instance, args.certificate.as_deref())?;
    let refusal = proved.refusal.as_deref();
    console::print(if args.json {
        to_json(&Report::of_check(
            &instance,
            &verdict,
            proved.bounds,
            refusal,
            started,
        ))?
    } else {
        let problem = instance.problem();
        let mut lines = match verdict.objective {
            Some(objective) => {
                let mut lines = summary::of_legal(problem, objective, &verdict, proved.bounds);
                lines[0].insert_str(0, "legal: ");
                lines
            }
            None => list_faults(problem, &shown(&args.solution), &verdict),
        };
        lines.extend(refusal.map(str::to_owned));
        lines.join("\n") + "\n"
    })?;
    Ok(match verdict.objective.is_some() && refusal.is_none() {
        true => Exit::Success,
        false => Exit::Wrong,
    })
}

fn list_faults(problem: Problem, file: &str, verdict: &Verdict) -> Vec<String> {
    let (count, listed) = (verdict.fault_count, verdict.faults.len());
    let mut total = format!(
        "illegal: {count} fault{}",
        if count == 1 { "" } else { "s" }
    );
    if listed < count {
        total += &format!(", of which the first {listed} are listed");
    }
    if let Some(objective) = verdict.objective_if_mended {
        let name = problem.objective_name();
        total += &format!("; written correctly, it would score {name} {objective}");
    }
    let faults = verdict
        .faults
        .iter()
        .map(|fault| format!("{file}: {fault}"));
    faults.chain([total]).collect()
}
