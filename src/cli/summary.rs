//! Results in plain words.

use std::time::Instant;

use picopt::{Bounds, Problem, Solved, StopReason, Verdict, relative_gap};

use super::report::peak_memory;
use crate::wording::{crowding, figure, label, percent, uncrowded_scope};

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

/// What a check found in `file`: a legal solution's figures, or the faults.
pub fn of_check(
    problem: Problem,
    file: Option<&str>,
    verdict: &Verdict,
    bounds: Bounds,
) -> Vec<String> {
    let Some(objective) = verdict.objective else {
        return list_faults(problem, file, verdict);
    };
    let mut lines = of_legal(problem, objective, verdict, bounds);
    lines[0].insert_str(0, "legal: ");
    lines
}

fn list_faults(problem: Problem, file: Option<&str>, verdict: &Verdict) -> Vec<String> {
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
        let objective = figure(problem, objective);
        total += &format!("; written correctly, it would score {name} {objective}");
    }
    let file = file.map_or(String::new(), |file| format!("{file}: "));
    let faults = verdict.faults.iter().map(|fault| format!("{file}{fault}"));
    faults.chain([total]).collect()
}

/// A legal solution's standing, its parts, and what the uncrowded bound says of it.
fn of_legal(problem: Problem, objective: u64, verdict: &Verdict, bounds: Bounds) -> Vec<String> {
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
        // A gap would only confuse where the routing is known to be optimal.
        Some(own) if objective > bounds.all => format!(
            "and none as crowded as this one is below {own}, gap {}",
            gap(own)
        ),
        _ => "but this one is crowded".to_owned(),
    };
    let scope = uncrowded_scope(bounds);
    Some(format!("no {scope} is below {bound}, {consequence}"))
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

/// What a run has proved that ended with a gap, and nothing left to try.
fn conclusion(problem: Problem, objective: u64, bounds: Bounds) -> String {
    let (name, all) = (problem.objective_name(), figure(problem, bounds.all));
    match bounds.uncrowded {
        Some(bound) if bound >= objective && !bounds.leaves_out_shared_pins() => format!(
            "proved: only a crowded routing could lose less than {objective}, and none loses less \
             than {all}"
        ),
        _ => format!("proved: no solution is below {name} {all}"),
    }
}

/// What a solve reached, and how.
pub fn of_solve(problem: Problem, solved: &Solved) -> Vec<String> {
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
    if solved.stop_reason == StopReason::Exhausted {
        lines.push(conclusion(problem, solved.objective, solved.bounds()));
    }
    lines
}

pub fn log_solve(problem: Problem, solved: &Solved, started: Instant) {
    let mut lines = of_solve(problem, solved);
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

#[cfg(test)]
mod tests {
    use picopt::{Instance, Settings};

    use super::*;

    #[test]
    fn a_bound_without_a_certificate_names_its_witness() {
        let channel = Instance::parse(include_str!("../../testdata/channel-straight.in"));
        let mut solved = channel.unwrap().solve(&Settings::default()).unwrap();
        assert_eq!(witness(Problem::Channel, &solved), None);
        solved.lower_bound += 1;
        for (on_highs, name) in [(true, "two runs of HiGHS that agree"), (false, "a search")] {
            solved.bound_rests_on_highs = on_highs;
            let line = format!("the lower bound rests on {name}; the certificate alone proves 2");
            assert!(of_solve(Problem::Channel, &solved).contains(&line));
        }
    }

    #[test]
    fn a_run_with_nothing_left_to_try_says_what_it_has_proved() {
        let mut bounds = Bounds::default();
        (bounds.all, bounds.uncrowded) = (650, Some(710));
        assert_eq!(
            [710, 711].map(|loss| conclusion(Problem::Waveguide, loss, bounds)),
            [
                "proved: only a crowded routing could lose less than 710, and none loses less than 650",
                "proved: no solution is below loss 650"
            ]
        );
    }
}
