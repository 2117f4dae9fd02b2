//! The channel solver: a quick routing, then fewer tracks and higher bounds until they meet.
//!
//! | Part | Modules |
//! |---|---|
//! | First routing | `staircase`, `greedy`, `heuristic` |
//! | Fewer tracks | `removal` runs each `negotiation` on a `board`; `squeeze` gives it a start |
//! | One net's route | `trunk` or `maze`, in a `window`, at the `prices` of the moment |
//! | Bounds | `bound` counts; `prover` runs the `sweep` and the ILP of `model` |
//! | Shared | `grid`, `wiring`, `standing`, `workers` |
//! | Last | `tidy` |

mod board;
mod bound;
mod greedy;
mod grid;
mod heuristic;
mod maze;
mod model;
mod negotiation;
mod prices;
mod prover;
mod removal;
mod squeeze;
mod staircase;
mod standing;
mod sweep;
mod tidy;
mod trunk;
mod window;
mod wiring;
mod workers;

use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;

pub(crate) use self::bound::lower_bound;
use self::grid::Grid;
pub(crate) use self::staircase::Unroutable;
use self::standing::Standing;
use super::{Instance, Routing};
use crate::run::{Deadline, Observer, Outcome, Settings};

/// Routes `instance`. The result is never worse than any of the legal routings in `starts`.
pub(crate) fn solve(
    instance: &Instance,
    starts: &[Routing],
    settings: &Settings,
    observer: &dyn Observer<Routing>,
) -> Result<Outcome<Routing>, Unroutable> {
    let mut rng = Rng::with_seed(settings.seed);
    let fallback = staircase::route(instance)?;
    let bound = lower_bound(instance);
    let deadline = Deadline::of(settings);
    let search_deadline = leaving_time_to_tidy(instance, bound, &deadline);

    let quick = heuristic::route(instance, bound, fallback, rng.fork(), &search_deadline);
    let standing = Standing::new(quick, bound, settings, observer);
    let heuristic_objective = standing.best().routing.tracks as u64;
    for start in starts {
        standing.offer_routing("warm start", start.clone());
    }
    // The export comes before the search, which would leave it no time.
    let model = settings.export_model.and_then(|format| {
        let exported = model::export(instance, standing.best().routing.tracks, format, settings);
        exported.map_err(|note| standing.note(note)).ok()
    });

    let stop_reason = standing.best().stop_reason(settings).unwrap_or_else(|| {
        let unfinished = workers::search(instance, &standing, rng.fork(), &search_deadline);
        standing.best().stop_reason(settings).unwrap_or(unfinished)
    });

    let best = standing.into_best();
    let tidied = tidy::tidied(instance, &best.routing, &mut rng, &deadline);
    Ok(Outcome {
        solution: tidied.unwrap_or_else(|| Arc::unwrap_or_clone(best.routing)),
        lower_bound: best.bound as u64,
        bound_rests_on_highs: false,
        heuristic_objective,
        stop_reason,
        gains: best.gains,
        notes: best.notes,
        model,
    })
}

fn leaving_time_to_tidy(instance: &Instance, tracks: i32, deadline: &Deadline) -> Deadline {
    const AT_LEAST: Duration = Duration::from_millis(20);
    const A_NODE: Duration = Duration::from_micros(2);
    let nodes = Grid::new(instance, tracks).map_or(0, |grid| grid.node_count());
    let left = deadline.remaining();
    deadline.within(left - (AT_LEAST + A_NODE * nodes as u32).min(left / 10))
}

#[cfg(test)]
mod exhaustive;
#[cfg(test)]
mod tests;
