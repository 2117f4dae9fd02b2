//! Solves a chip by way of its reduction, and lifts whatever comes of that.

use std::sync::Arc;

use super::heuristic::sweeps_for;
use super::layout::Layout;
use super::parameters::search::TIGHTENING_SHARE;
use super::reduction::Reduction;
use super::task::Task;
use super::tighten::tighten;
use super::{blockage, counted, first_deadline, solve_task, unused_start};
use crate::chip::bound::lower_bound;
use crate::chip::{Instance, Routing, Unroutable};
use crate::run::stage::TIGHTENING;
use crate::run::{
    Incumbent, Observer, Outcome, Progress, Rescore, Settings, StopReason, WARM_START,
};

/// Passes on what is observed of the plain chip.
struct Lifting<'a>(&'a Reduction, &'a dyn Observer<Routing>);

impl Observer<Routing> for Lifting<'_> {
    fn progress(&self, progress: Progress) {
        self.1.progress(progress);
    }

    fn checkpoint(&self, routing: &Routing) {
        self.1.checkpoint(&self.0.lift(routing));
    }
}

/// A warm start has no counterpart on the `plain` chip. So it can be the result, but steers nothing.
pub(super) fn solve(
    plain: &Instance,
    reduction: Reduction,
    starts: &[Routing],
    settings: &Settings,
    observer: &dyn Observer<Routing>,
) -> Result<Outcome<Routing>, Unroutable> {
    let (task, reduction) = (Task::new(&reduction.original), Arc::new(reduction));
    if let Some(unroutable) = blockage::blocked_ports(&Layout::new(&task)) {
        return Err(unroutable);
    }
    let rescored = starts
        .iter()
        .map(|start| task.rescore(start).map(|merit| (merit, start)));
    let (usable, refused): (Vec<_>, Vec<_>) = rescored.partition(Result::is_ok);
    let start = usable.into_iter().flatten().min_by_key(|&(merit, _)| merit);
    let reduced = Task::reduced(plain, Arc::clone(&reduction));
    let is_tightened = may_gain_by_tightening(&task);
    let shorter = Settings {
        time_limit: match is_tightened {
            true => settings.time_limit - settings.time_limit.mul_f64(TIGHTENING_SHARE),
            false => settings.time_limit,
        },
        ..settings.clone()
    };
    let solved = solve_task(reduced, &[], &shorter, &Lifting(&reduction, observer));
    let mut outcome = match (solved, start) {
        (Ok(outcome), _) => Outcome {
            solution: reduction.lift(&outcome.solution),
            ..outcome
        },
        (Err(unroutable), None) => return Err(reduction.lift_unroutable(unroutable)),
        (Err(_), Some((_, start))) => {
            let bound = lower_bound(&task.chip);
            let alone = Incumbent::new(Task::new(&task.chip), settings, start.clone(), bound);
            alone
                .expect("it has passed the checker")
                .outcome(StopReason::Exhausted)
        }
    };
    if is_tightened {
        let tight = tightened(&task, &outcome.solution, settings);
        keep_if_better(&task, &mut outcome, TIGHTENING, tight);
    }
    if let Some((_, start)) = start {
        keep_if_better(&task, &mut outcome, WARM_START, start.clone());
    }
    (outcome.notes).extend(
        refused
            .into_iter()
            .filter_map(Result::err)
            .map(unused_start),
    );
    Ok(outcome)
}

fn keep_if_better(
    task: &Task,
    outcome: &mut Outcome<Routing>,
    stage: &'static str,
    routing: Routing,
) {
    if let (Ok(before), Ok(after)) = (task.rescore(&outcome.solution), task.rescore(&routing))
        && after < before
    {
        let gain = before.objective - after.objective;
        match outcome.gains.iter_mut().find(|(known, _)| *known == stage) {
            Some((_, sum)) => *sum += gain,
            None => outcome.gains.push((stage, gain)),
        }
        outcome.solution = routing;
    }
}

/// The reduction turns each slanted port to an axis, which a net that may take other headings can undo.
fn may_gain_by_tightening(task: &Task) -> bool {
    let nets = &task.chip.nets;
    let is_slanted = nets
        .iter()
        .flat_map(|net| net.ports())
        .any(|port| port.is_slanted());
    is_slanted && !task.is_manhattan() && !nets.iter().any(|net| net.is_fixed())
}

fn tightened(task: &Task, routing: &Routing, settings: &Settings) -> Routing {
    let mut layout = Layout::of(task, &task.routes_of(routing));
    let deadline = first_deadline(&counted(settings), false);
    let sweeps = sweeps_for(&layout);
    tighten(&mut layout, sweeps, settings.seed, &deadline);
    layout.routing()
}
