//! Runs a solver, and lets nothing out that the checker has not rescored from its written text.

use std::sync::Mutex;
use std::time::Duration;

use super::format::{Evidence, Format, read_solution};
use super::{Bounds, SolveError, Verdict};
use crate::run::{Observer, Progress, Settings, StopReason, lock};
use crate::text::Fault;

/// What a running solve tells its listener.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The objective or the bound improved.
    Progress(Progress),
    /// A legal solution file, better than each before it and no worse than any warm start. One
    /// comes at most about once a second, so it is cheap to save them all.
    Checkpoint(&'a str),
}

/// A legal solution, and how good it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The contents of the solution file.
    pub solution: String,
    /// Its loss, tracks or cost.
    pub objective: u64,
    /// The checker's verdict on it, with the objective's parts.
    pub verdict: Verdict,
    /// No legal solution is below this. The solution is optimal if it equals `objective`.
    pub lower_bound: u64,
    /// What the quick heuristic alone reached.
    pub heuristic_objective: u64,
    /// How much each later stage took off the objective.
    pub gains: Vec<(&'static str, u64)>,
    /// Why the solve ended.
    pub stop_reason: StopReason,
    /// Fallbacks that were taken, one sentence each.
    pub notes: Vec<String>,
    /// The ILP, if [`Settings::export_model`] asked for it and it could be built.
    pub model: Option<String>,
    evidence: Option<Evidence>,
}

impl Solved {
    /// `lower_bound`, with the uncrowded bound where there is one.
    pub fn bounds(&self) -> Bounds {
        Bounds {
            all: self.lower_bound,
            uncrowded: self.certified_bounds().and_then(|bounds| bounds.uncrowded),
        }
    }

    /// For waveguides, the certificate file that [`Instance::verify`](crate::Instance::verify) reads.
    pub fn certificate(&self) -> Option<String> {
        Some(self.evidence.as_ref()?.certificate())
    }

    /// What the certificate proves. `lower_bound` is higher only where it rests on a search.
    pub fn certified_bounds(&self) -> Option<Bounds> {
        Some(self.evidence.as_ref()?.bounds)
    }
}

pub(super) fn run<F: Format>(
    format: &F,
    settings: &Settings,
    warm_starts: &[&[u8]],
    listener: &(dyn Fn(Event) + Sync),
) -> Result<Solved, SolveError> {
    let mut starts = Vec::new();
    let mut best_start = u64::MAX;
    for (index, file) in warm_starts.iter().enumerate() {
        let (verdict, solution) = read_solution(format, file);
        let illegal = |fault| SolveError::IllegalWarmStart { index, fault };
        best_start = best_start.min(objective_of(&verdict).map_err(illegal)?);
        starts.extend(solution);
    }
    let relay = Relay {
        format,
        listener,
        worth_saving_below: Mutex::new(best_start.saturating_add(1)),
    };
    let mut settings = settings.clone();
    settings.time_limit -= time_to_finish(format, settings.time_limit);
    let (outcome, evidence) = format.solve(&starts, &settings, &relay)?;

    let (solution, verdict) = rescore(format, &outcome.solution);
    let objective = objective_of(&verdict).map_err(SolveError::Rejected)?;
    let mut solved = Solved {
        solution,
        objective,
        verdict,
        lower_bound: outcome.lower_bound,
        heuristic_objective: outcome.heuristic_objective,
        gains: outcome.gains,
        stop_reason: outcome.stop_reason,
        notes: outcome.notes,
        model: outcome.model,
        evidence,
    };
    withdraw_refuted_bounds(format, &mut solved);
    Ok(solved)
}

/// The part of the time limit that is kept back to write and rescore the solution, and for the
/// caller to save and draw it.
fn time_to_finish(format: &impl Format, limit: Duration) -> Duration {
    const NANOSECONDS_A_BYTE: u64 = 40;
    let slack = (limit / 40).clamp(Duration::from_millis(10), Duration::from_millis(250));
    let work = Duration::from_nanos(format.solution_size() * NANOSECONDS_A_BYTE);
    (slack + work).min(limit)
}

fn rescore<F: Format>(format: &F, solution: &F::Solution) -> (String, Verdict) {
    let text = format.write(solution);
    let (verdict, _) = format.check(&text);
    (text, verdict)
}

fn objective_of(verdict: &Verdict) -> Result<u64, Fault> {
    verdict.objective.ok_or_else(|| verdict.faults[0].clone())
}

/// A bound above a legal solution is false. That would be a bug, which must cost the user the
/// bound but not the solution.
fn withdraw_refuted_bounds(format: &impl Format, solved: &mut Solved) {
    let uncrowded = solved.bounds().uncrowded;
    let applicable = uncrowded.filter(|_| solved.verdict.uncrowded == Some(true));
    let claimed = solved.lower_bound.max(applicable.unwrap_or(0));
    debug_assert!(claimed <= solved.objective, "a false bound: {claimed}");
    if claimed > solved.objective {
        let note = format!("The solution refutes the bound {claimed}, which is a bug in picopt.");
        solved.notes.push(note);
        solved.lower_bound = format.lower_bound();
        solved.evidence = None;
    }
    if solved.lower_bound == solved.objective {
        solved.stop_reason = StopReason::Proved;
    } else if solved.stop_reason == StopReason::Proved {
        solved.stop_reason = StopReason::Exhausted;
    }
}

/// Turns what a solver reports into events.
struct Relay<'a, F> {
    format: &'a F,
    listener: &'a (dyn Fn(Event) + Sync),
    worth_saving_below: Mutex<u64>,
}

impl<F: Format> Observer<F::Solution> for Relay<'_, F> {
    fn progress(&self, progress: Progress) {
        (self.listener)(Event::Progress(progress));
    }

    fn checkpoint(&self, solution: &F::Solution) {
        // Held to the end, so that two threads' checkpoints can't be saved in the wrong order.
        let mut bar = lock(&self.worth_saving_below);
        let (text, verdict) = rescore(self.format, solution);
        if let Some(objective) = verdict.objective.filter(|&objective| objective < *bar) {
            *bar = objective;
            (self.listener)(Event::Checkpoint(&text));
        }
    }
}
