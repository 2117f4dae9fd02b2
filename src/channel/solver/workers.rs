//! Shares the threads and the time between removing tracks and raising the bound.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fastrand::Rng;

use super::grid::Grid;
use super::prover::Prover;
use super::removal::Removal;
use super::standing::Standing;
use crate::channel::Instance;
use crate::run::{Deadline, StopReason};

/// Each method's first turn. Turns double in length, because HiGHS starts afresh in each.
const FIRST_TURN: Duration = Duration::from_millis(40);
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(1);
/// Each thread has its own grid. All of them together have at most this many nodes.
const MAX_NODES_IN_ALL: usize = 16_000_000;

/// Improves `standing` until it is settled. If it is not, the result tells why.
pub(super) fn search(
    instance: &Instance,
    standing: &Standing,
    mut rng: Rng,
    deadline: &Deadline,
) -> StopReason {
    let Some(grid) = Grid::new(instance, standing.best().bound) else {
        standing.note("The channel's grid is too large to search.".into());
        return StopReason::ModelSizeLimit;
    };
    let threads = standing
        .settings
        .threads
        .get()
        .min(MAX_NODES_IN_ALL / grid.node_count())
        .max(1);
    let deadline = &deadline.or_when(&standing.settled);
    // Nothing is ever sent: the channel closes when the last thread ends.
    let (alive, all_ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        for _ in 1..threads {
            let (alive, mut removal) =
                (alive.clone(), Removal::new(instance, standing, rng.fork()));
            // A thread that can't be started only makes the search slower.
            _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                removal.run(deadline, deadline);
                drop(alive);
            });
        }
        _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            let mut saved = i32::MAX;
            loop {
                let best = standing.best().routing;
                if best.tracks < saved {
                    standing.observer.checkpoint(&best);
                    saved = best.tracks;
                }
                if all_ended.recv_timeout(CHECKPOINT_INTERVAL) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
            }
        });
        let reason = take_turns(instance, standing, threads as u32, rng, deadline);
        standing.settled.store(true, Ordering::Relaxed);
        drop(alive);
        reason
    })
}

fn take_turns(
    instance: &Instance,
    standing: &Standing,
    threads: u32,
    mut rng: Rng,
    deadline: &Deadline,
) -> StopReason {
    let mut removal = Removal::new(instance, standing, rng.fork());
    let mut prover = Prover::new(instance, standing);
    let mut turn = FIRST_TURN;
    while !(deadline.passed() || removal.is_hopeless() && prover.is_exhausted()) {
        // A wide gap is far more likely to close from above.
        let best = standing.best();
        let gap = (best.routing.tracks - best.bound).max(1) as u32;
        prover.sweep(&deadline.within(turn / gap));
        // Where other threads remove tracks and a proof is in reach, this one mostly proves.
        let proves = threads > 1 && gap == 1 && !prover.ilp_too_large;
        removal.run(
            &deadline.within(if proves { turn / 8 } else { turn }),
            deadline,
        );
        prover.solve_ilp(rng.u64(..), &deadline.within(turn / gap));
        turn = turn.saturating_mul(2);
    }
    if prover.ilp_too_large && standing.best().routing.tracks > standing.best().bound {
        let limit = standing.settings.max_model_size;
        standing.note(format!(
            "The ILP would have more than {limit} nonzeros, so the search went on without it."
        ));
    }
    match (deadline.passed(), prover.ilp_too_large) {
        (true, _) => StopReason::TimeLimit,
        (false, true) => StopReason::ModelSizeLimit,
        (false, false) => StopReason::Exhausted,
    }
}
