//! The waveguide solver. models/waveguide.md describes the method.
//!
//! A quick heuristic gives a first routing. Then all threads anneal ([`search`]), and take turns
//! at the lower bounds ([`bound`]), the ILP over candidate paths and the exact stage ([`select`]).

mod board;
mod bound;
mod candidates;
mod crew;
pub mod kernels;
mod paths;
mod search;
mod select;
mod simd;

use std::sync::Arc;
use std::time::{Duration, Instant};

use board::{ANNEALING, Board, ILP, WARM_START};

use super::certificate::Certificate;
use super::{Instance, Routing};
use crate::run::{Deadline, Observer, Outcome, Settings, StopReason, lock};

/// No model with fewer nonzeros offers two nets a choice worth making.
const SMALLEST_MODEL: usize = 20;
/// How often the waiting thread looks at the interrupt flag.
const POLL: Duration = Duration::from_millis(10);

/// A solve's outcome, with the evidence for its bounds.
#[derive(Debug)]
pub(crate) struct Solved {
    pub outcome: Outcome<Routing>,
    pub certificate: Certificate,
    /// What `certificate` proves for all routings. The outcome's bound is higher only where it
    /// rests on a search.
    pub certified_lower_bound: u64,
    /// What `certificate` proves for uncrowded routings, where that says more.
    pub uncrowded_lower_bound: Option<u64>,
}

/// Routes `instance`. The result is never worse than any of the legal routings in `starts`.
pub(crate) fn solve(
    instance: &Instance,
    starts: &[Routing],
    settings: &Settings,
    observer: &dyn Observer<Routing>,
) -> Solved {
    let deadline = Deadline::of(settings);
    let first = search::heuristic(instance, settings.seed, &deadline.share(0.9));
    let board = Arc::new(Board::new(instance, settings, first));
    let heuristic_objective = board.loss();
    for start in starts {
        let start = paths::routing_without_loops(&start.paths);
        lock(&board.candidates).add_routing(&start);
        board.offer(WARM_START, start);
    }

    let stop_reason = || {
        let standing = board.standing();
        StopReason::reached(standing.loss, standing.lower_bound, settings)
    };
    let mut otherwise = StopReason::TimeLimit;
    if stop_reason().is_none() {
        let exporting = settings.export_model.is_some();
        improve(
            &board,
            &deadline.share(if exporting { 0.9 } else { 1.0 }),
            observer,
        );
        if settings.max_model_size < SMALLEST_MODEL {
            board.note("no model fits the size limit, so the heuristic ran alone".into());
            otherwise = StopReason::ModelSizeLimit;
        }
    }
    board
        .news(Duration::ZERO)
        .0
        .into_iter()
        .for_each(|news| observer.progress(news));
    let model = settings
        .export_model
        .and_then(|format| select::export(&board, format, &deadline));

    let standing = board.standing();
    let (loss, lower_bound) = (standing.loss, standing.lower_bound);
    // Above the best loss it only says that this grid has to be crowded.
    let uncrowded = standing
        .uncrowded
        .filter(|proof| lower_bound < proof.bound && proof.bound <= loss);
    let plain_bound = instance.plain_lower_bound();
    let all = standing.all.filter(|proof| proof.bound > plain_bound);
    Solved {
        certified_lower_bound: all.as_ref().map_or(plain_bound, |proof| proof.bound),
        uncrowded_lower_bound: uncrowded.as_ref().map(|proof| proof.bound),
        certificate: Certificate::new(
            instance,
            all.into_iter()
                .chain(uncrowded)
                .map(Arc::unwrap_or_clone)
                .collect(),
        ),
        outcome: Outcome {
            solution: Arc::unwrap_or_clone(standing.routing),
            lower_bound,
            bound_rests_on_highs: false,
            heuristic_objective,
            stop_reason: StopReason::reached(loss, lower_bound, settings).unwrap_or(otherwise),
            gains: standing.gains,
            notes: standing.notes,
            model,
        },
    }
}

/// Sets the crew to work, and passes on its news until it ends or the deadline comes.
///
/// This thread does no work itself, so the deadline holds whatever a worker is in the middle of.
/// Such a worker is left to end by itself, which it does at its next look at the clock.
fn improve(board: &Arc<Board>, deadline: &Deadline, observer: &dyn Observer<Routing>) {
    board.list_stage(ANNEALING);
    board.list_stage(ILP);
    // Time for the annealers to hand in what they hold, which takes longer the more wire there is.
    let grace =
        Duration::from_millis(3) + Duration::from_nanos(200 * board.instance.total_length());
    let length = deadline.remaining().saturating_sub(grace);
    let (crew_board, crew_deadline) = (Arc::clone(board), deadline.within(length));
    let ending = crew_deadline.or_when(&board.done);
    let crew = std::thread::Builder::new().spawn(move || {
        crew::work(&crew_board, &crew_deadline);
        crew_board.set_idle();
    });
    if let Err(error) = crew {
        return board.note(format!(
            "no thread could be started, so the heuristic ran alone: {error}"
        ));
    }

    let (mut saved_loss, mut next_save) = (u64::MAX, Instant::now());
    let mut last_call = Deadline::never();
    while !last_call.passed() {
        let (news, idle) = board.news(
            last_call
                .remaining()
                .min(ending.remaining().max(grace / 4))
                .min(POLL),
        );
        news.into_iter().for_each(|news| observer.progress(news));
        if idle {
            return;
        } else if ending.passed() {
            last_call = last_call.within(grace);
        } else if board.loss() < saved_loss
            && Instant::now() >= next_save
            && deadline.remaining() > 10 * grace
        {
            let (standing, begun) = (board.standing(), Instant::now());
            observer.checkpoint(&standing.routing);
            saved_loss = standing.loss;
            next_save = Instant::now() + (50 * begun.elapsed()).max(Duration::from_secs(1));
        }
    }
}

#[cfg(test)]
mod tests;
