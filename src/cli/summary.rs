//! Results in plain words.

use std::time::Instant;

use picopt::{Problem, Solved, StopReason, Verdict, relative_gap};

use super::bounds::Bounds;
use super::report::peak_memory;

/// A share in percent. One that is not zero never shows as zero, which would read as a proof.
pub fn percent(share: f64) -> String {
    let percent = 100.0 * share;
    let decimals = match percent.abs() {
        size if size == 0.0 || size >= 0.01 => 2,
        size => -size.log10().floor() as usize,
    };
    format!("{percent:.decimals$} %")
}

/// "loss 710, lower bound 624, gap 12.11 %"
pub fn standing(problem: Problem, objective: u64, lower_bound: u64) -> String {
    let name = problem.objective_name();
    let verdict = match objective == lower_bound {
        true => "optimal".to_owned(),
        false => format!("gap {}", percent(relative_gap(objective, lower_bound))),
    };
    format!("{name} {objective}, lower bound {lower_bound}, {verdict}")
}

/// A legal solution's standing, its parts, and what the uncrowded bound says of it.
pub fn of_legal(
    problem: Problem,
    objective: u64,
    verdict: &Verdict,
    bounds: Bounds,
) -> Vec<String> {
    let part = |(name, count): &(&str, u64)| format!("{} {count}", name.replace('_', " "));
    let mut parts: Vec<String> = verdict.parts.iter().map(part).collect();
    parts.extend(
        verdict
            .uncrowded
            .map(|uncrowded| crowding(uncrowded).to_owned()),
    );
    let mut lines = vec![standing(problem, objective, bounds.all), parts.join(", ")];
    if let Some(bound) = bounds.uncrowded.filter(|&bound| bound > bounds.all) {
        let consequence = match verdict.uncrowded {
            Some(true) => format!("gap {}", percent(relative_gap(objective, bound))),
            _ => "but this one is crowded".to_owned(),
        };
        lines.push(format!(
            "no uncrowded routing (at most 3 nets in a cell, 2 at a pin) is below {bound}, {consequence}"
        ));
    }
    lines
}

pub fn crowding(uncrowded: bool) -> &'static str {
    if uncrowded { "uncrowded" } else { "crowded" }
}

pub fn of_solve(problem: Problem, solved: &Solved, started: Instant) -> Vec<String> {
    let certified = solved.certified_bounds();
    let bounds = Bounds::of_solve(solved);
    let mut lines = of_legal(problem, solved.objective, &solved.verdict, bounds);
    if let Some(certified) = certified.filter(|bounds| bounds.all < solved.lower_bound) {
        let bound = certified.all;
        lines.push(format!(
            "the lower bound rests on a search; the certificate alone proves {bound}"
        ));
    }
    if !solved.gains.is_empty() {
        let gains = solved
            .gains
            .iter()
            .map(|(stage, gain)| format!("{stage} {gain}"));
        let (start, gains) = (
            solved.heuristic_objective,
            gains.collect::<Vec<_>>().join(", "),
        );
        lines.push(format!(
            "the heuristic reached {start}; gained since: {gains}"
        ));
    }
    lines.extend(solved.notes.iter().map(|note| format!("note: {note}")));
    let memory =
        peak_memory().map(|bytes| format!(", peak memory {} MB", bytes.div_ceil(1_000_000)));
    lines.push(format!(
        "stopped {} after {:.2} s{}",
        reason(solved.stop_reason),
        started.elapsed().as_secs_f64(),
        memory.unwrap_or_default()
    ));
    lines
}

fn reason(stop_reason: StopReason) -> &'static str {
    match stop_reason {
        StopReason::Proved => "with a proof",
        StopReason::Gap => "at the gap asked for",
        StopReason::TimeLimit => "at the time limit",
        StopReason::ModelSizeLimit => "at the limit on model size",
        StopReason::HeuristicOnly => "with the heuristic alone",
        StopReason::Interrupted => "on a signal",
        _ => "with nothing left to try",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_gap_never_reads_as_none() {
        let shown = [0.0, 0.1211, 0.000_003_2, -0.000_05].map(percent);
        assert_eq!(shown, ["0.00 %", "12.11 %", "0.0003 %", "-0.005 %"]);
    }
}
