//! Results in plain words.

use std::time::Instant;

use picopt::{Bounds, Problem, Solved, StopReason, Verdict, relative_gap};

use super::report::peak_memory;
use crate::wording::{UNCROWDED, crowding, figure, label, percent};

/// "loss 710, lower bound 624, gap 12.11 %"
pub fn standing(problem: Problem, objective: u64, lower_bound: u64) -> String {
    let name = problem.objective_name();
    let verdict = match objective == lower_bound {
        true => "optimal".to_owned(),
        false => format!("gap {}", percent(relative_gap(objective, lower_bound))),
    };
    let (objective, lower_bound) = (figure(problem, objective), figure(problem, lower_bound));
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
    let uncrowded = bounds.is_uncrowded(verdict);
    parts.extend(uncrowded.map(|uncrowded| crowding(uncrowded).to_owned()));
    let unpaid = verdict.unpaid_crossings.filter(|&count| count > 0.0);
    parts.extend(unpaid.map(|count| format!("unpaid crossings {count}")));
    let routability = |share| format!("routability {}", percent(share));
    parts.extend(verdict.routability.map(routability));
    let mut lines = vec![standing(problem, objective, bounds.all), parts.join(", ")];
    lines.extend(uncrowded_standing(objective, verdict, bounds));
    lines.extend_from_slice(&verdict.remarks);
    lines
}

/// A routing's gap to the uncrowded bound, where that is the higher one.
fn uncrowded_standing(objective: u64, verdict: &Verdict, bounds: Bounds) -> Option<String> {
    let bound = bounds.uncrowded.filter(|&bound| bound > bounds.all)?;
    let gap = |bound| percent(relative_gap(objective, bound));
    let consequence = match bounds.uncrowded_for(verdict) {
        Some(own) if own == bound => format!("gap {}", gap(own)),
        Some(own) => format!(
            "and none as crowded as this one is below {own}, gap {}",
            gap(own)
        ),
        None => "but this one is crowded".to_owned(),
    };
    Some(format!("no {UNCROWDED} is below {bound}, {consequence}"))
}

/// Who vouches for the lower bound, unless a certificate does.
fn witness(problem: Problem, solved: &Solved) -> Option<String> {
    let certified = solved.certified_bounds().map(|bounds| bounds.all);
    let weaker = certified.filter(|&bound| bound < solved.lower_bound);
    let witness = match (solved.bound_rests_on_highs, weaker) {
        (true, _) => "two runs of HiGHS that agree",
        (false, Some(_)) => "a search",
        (false, None) => return None,
    };
    let beside =
        weaker.map(|bound| format!("; the certificate alone proves {}", figure(problem, bound)));
    Some(format!(
        "the lower bound rests on {witness}{}",
        beside.unwrap_or_default()
    ))
}

/// What a run has proved that ended with only the uncrowded gap closed.
fn conclusion(solved: &Solved) -> Option<String> {
    let (objective, bounds) = (solved.objective, solved.bounds());
    let closed = bounds.uncrowded.is_some_and(|bound| bound >= objective);
    (closed && solved.stop_reason == StopReason::Exhausted).then(|| {
        format!(
            "proved: only a crowded routing could lose less than {objective}, and none loses less \
             than {}",
            bounds.all
        )
    })
}

pub fn log_solve(problem: Problem, solved: &Solved, started: Instant) {
    let mut lines = of_legal(problem, solved.objective, &solved.verdict, solved.bounds());
    lines.extend(witness(problem, solved));
    if !solved.gains.is_empty() {
        let gain = |&(stage, gain): &(&str, u64)| format!("{stage} {}", figure(problem, gain));
        let gains: Vec<String> = solved.gains.iter().map(gain).collect();
        lines.push(format!(
            "the heuristic reached {}; gained since: {}",
            figure(problem, solved.heuristic_objective),
            gains.join(", ")
        ));
    }
    lines.extend(solved.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(conclusion(solved));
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
