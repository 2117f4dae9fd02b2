//! The chip router. docs/chip-solver.md describes the method, and models/chip.md the ILP.
//!
//! Imports point down this table.
//!
//! | Module | Job |
//! |---|---|
//! | `matching` | Meanders for matched lengths, on routings from the stages below |
//! | `lifting` | Solving a chip by way of its reduction |
//! | `search` | Rounds of the stages below, for a time or for an effort |
//! | `heuristic`, `blockage` | The first legal routing, or what is in its way |
//! | `manhattan` | Manhattan routing by push and shove, which draws bundles |
//! | `topological` | The other flow: from `topology` up to `tighten` |
//! | `select` | The ILP over candidate routes |
//! | `simplify` | Removes bends from legal routes, by quadratic programming |
//! | `tighten` | Local search that shortens and straightens legal routes |
//! | `detailed`, `maze` | Detailed routing: exact arcs and straights along an embedding |
//! | `spreading` | Force-directed spreading, which embeds a topology |
//! | `topology` | Topological routing: which way round the devices and each other the nets go |
//! | `layout` | Routes on the chip, and the rules that they break |
//! | `task` | What all stages derive from the chip |
//! | `reduction` | A plain chip that stands for one with guidance, fixed nets or other bends |
//! | `mesh`, `route`, `connect` and the rest | Geometry and data structures |
//! | `parameters` | Every method's tuning parameters |

mod blockage;
mod buckets;
mod connect;
mod detailed;
mod heuristic;
mod layout;
mod lifting;
mod manhattan;
mod matching;
mod maze;
mod mesh;
mod parallel;
mod parameters;
mod queue;
mod reduction;
mod route;
mod search;
mod select;
mod simplify;
mod spreading;
mod task;
mod tighten;
mod topological;
mod topology;

use std::sync::Arc;
use std::time::{Duration, Instant};

use self::heuristic::FirstRouting;
use self::reduction::Reduction;
use self::search::Search;
use self::task::Task;
use super::bound::lower_bound;
use super::{Instance, Routing, Unroutable};
use crate::run::stage::EXPORT;
use crate::run::{Deadline, Incumbent, Observer, Outcome, Rescore, Settings, StopReason};

/// The time that the workers get to hand in what they hold.
const GRACE: Duration = Duration::from_millis(60);
/// The share of the time that is kept back for exporting the model.
const EXPORT_SHARE: f64 = 0.1;

/// Routes `chip`. The result is never worse than any of the legal routings in `starts`, and
/// the others are left out with a note.
pub(crate) fn solve(
    chip: &Instance,
    starts: &[Routing],
    settings: &Settings,
    observer: &dyn Observer<Routing>,
) -> Result<Outcome<Routing>, Unroutable> {
    if !chip.matches.is_empty() {
        return matching::solve(chip, starts, &counted(settings), observer);
    }
    match Reduction::of(chip) {
        Some((plain, reduction)) => lifting::solve(&plain, reduction, starts, settings, observer),
        None => solve_task(Task::new(chip), starts, settings, observer),
    }
}

/// The same in the terms of the task's own chip, but with the original's objective and bound.
fn solve_task(
    task: Task,
    starts: &[Routing],
    settings: &Settings,
    observer: &dyn Observer<Routing>,
) -> Result<Outcome<Routing>, Unroutable> {
    let settings = &counted(settings);
    let deadline = Deadline::of(settings);

    let rescored = starts
        .iter()
        .map(|start| task.rescore(start).map(|_| start));
    let (usable, refused): (Vec<_>, Vec<_>) = rescored.partition(Result::is_ok);
    let first_deadline = first_deadline(settings, !usable.is_empty());
    let (seed, threads) = (settings.seed, settings.threads.get());
    let first = match heuristic::heuristic(&task, seed, threads, &first_deadline) {
        Ok(first) => first,
        Err(unroutable) => FirstRouting {
            routing: (*usable.iter().flatten().next().ok_or(unroutable)?).clone(),
            manhattan: None,
        },
    };

    let checking = Instant::now();
    let bound = lower_bound(task.original());
    let incumbent = Incumbent::new(task, settings, first.routing, bound);
    let incumbent = Arc::new(incumbent.expect("the first routing has passed the checker"));
    let time_to_check = checking.elapsed();
    for start in usable.into_iter().flatten() {
        incumbent.offer_warm_start(start.clone());
    }
    for cause in refused.into_iter().filter_map(Result::err) {
        incumbent.note(unused_start(cause));
    }

    let search = Arc::new(Search::new(Arc::clone(&incumbent), first.manhattan));
    let stop_reason = incumbent.stop_reason().or_else(|| {
        if let Some(effort) = settings.effort {
            search.spend(effort, &deadline, observer);
            return Some(StopReason::Effort);
        }
        // The caller checks the result again, and writes it.
        let share = 1.0 - settings.export_model.map_or(0.0, |_| EXPORT_SHARE);
        let ending = deadline.within(
            deadline
                .remaining()
                .mul_f64(share)
                .saturating_sub(2 * time_to_check),
        );
        let search = Arc::clone(&search);
        incumbent.supervise(&ending, GRACE, observer, move |deadline| {
            search.run(deadline)
        })
    });
    incumbent.report(observer);

    let model = settings.export_model.and_then(|format| {
        let (task, limit) = (&incumbent.instance, settings.max_model_size);
        let export = || select::export(task, &search.candidates(), format, limit);
        let text = incumbent.attempt(EXPORT, export)?;
        text.map_err(|_| {
            incumbent.note("The model is over the size limit, so it was not exported.".into())
        })
        .ok()
    });
    let outcome = incumbent.outcome(stop_reason.unwrap_or(StopReason::TimeLimit));
    Ok(Outcome { model, ..outcome })
}

/// The note on a warm start that is illegal.
fn unused_start(cause: String) -> String {
    format!("A warm start was not used: {cause}.")
}

/// Some settings ask for an amount of work, which is finished however long it takes.
fn counted(settings: &Settings) -> Settings {
    let counts_work = settings.heuristic_only || settings.effort.is_some();
    Settings {
        time_limit: if counts_work {
            Duration::MAX
        } else {
            settings.time_limit
        },
        heuristic_only: settings.heuristic_only || settings.effort == Some(0),
        ..settings.clone()
    }
}

/// A time limit of 0 finishes the first routing too, unless there is one to fall back on.
fn first_deadline(settings: &Settings, has_fallback: bool) -> Deadline {
    match settings.time_limit.is_zero() && !has_fallback {
        true => Deadline::never().or_when(&settings.interrupt),
        false => Deadline::of(settings),
    }
}

#[cfg(test)]
pub(super) mod testing;
#[cfg(test)]
mod tests;
