//! Results in plain words.

use std::time::Instant;

use picopt::{Bounds, Problem, Solved, StopReason, Verdict, relative_gap};

use super::report::peak_memory;
use crate::wording::{UNCROWDED, crowding, label, percent};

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
    let part = |(name, count): &(&str, u64)| format!("{} {count}", label(name));
    let mut parts: Vec<String> = verdict.parts.iter().map(part).collect();
    parts.extend(
        verdict
            .uncrowded
            .map(|uncrowded| crowding(uncrowded).to_owned()),
    );
    let routability = |share| format!("routability {}", percent(share));
    parts.extend(verdict.routability.map(routability));
    let mut lines = vec![standing(problem, objective, bounds.all), parts.join(", ")];
    if let Some(bound) = bounds.uncrowded.filter(|&bound| bound > bounds.all) {
        let consequence = match verdict.uncrowded {
            Some(true) => format!("gap {}", percent(relative_gap(objective, bound))),
            _ => "but this one is crowded".to_owned(),
        };
        lines.push(format!("no {UNCROWDED} is below {bound}, {consequence}"));
    }
    lines
}

pub fn log_solve(problem: Problem, solved: &Solved, started: Instant) {
    let certified = solved.certified_bounds();
    let bounds = solved.bounds();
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
    for line in lines {
        log::info!("{line}");
    }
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
