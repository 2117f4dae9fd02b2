//! Lower bounds by column generation. models/waveguide-bounds.md has the mathematics.
//!
//! Each round solves the LP over the known paths a little further, rounds its prices, and finds
//! every net's cheapest path under them. Those paths join the LP, and their costs estimate the
//! bound. Only what the verifier then makes of the prices is reported.

mod columns;
mod generation;
mod groups;
mod master;
mod matrix;
mod pricing;
mod proximal;
mod rounding;

use std::time::{Duration, Instant};

pub(super) use generation::by_neighbourhood;
use generation::{Generation, Stop};
pub(super) use pricing::{LANES, Pricer};

use super::board::Board;
use super::crew::{Job, Next};
use crate::run::{Deadline, lock};
use crate::waveguide::Instance;
use crate::waveguide::certificate::Proof;

/// Past these sizes crossing prices take too much memory, or too many flows a round.
const MOST_CELLS_FOR_CROSSINGS: usize = 600_000;
const MOST_NETS_FOR_CROSSINGS: usize = 3000;

/// Which prices an LP has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Cells,
    /// Cells, and crossings in a way that holds for all routings.
    Crossings,
    /// Cells, and crossings in a way that holds for uncrowded routings.
    Uncrowded,
}

/// Roughly how long it takes to sweep the grid for every net at that many nanoseconds a cell.
fn sweeping_time(instance: &Instance, nanoseconds: f64) -> Duration {
    Duration::from_secs_f64(
        1e-9 * nanoseconds * instance.cell_count() as f64 * instance.nets.len() as f64,
    )
}

/// Whether the nets can mostly keep apart. Where they can't, loss comes from overlap rather than
/// from crossings, and the best crossing prices are 0.
pub(super) fn is_sparse(instance: &Instance) -> bool {
    instance.total_length() as f64 <= 1.2 * instance.cell_count() as f64
}

/// Runs column generation for one kind of prices after another.
pub(super) struct BoundJob<'a> {
    board: &'a Board,
    /// The kinds still to start, the next one last.
    waiting: Vec<Kind>,
    running: Option<Generation<'a>>,
    /// Prices are worth verifying if their estimate is above this.
    verified: f64,
    next_verification: Instant,
    longest_step: Duration,
    share: f64,
}

impl<'a> BoundJob<'a> {
    /// Cell prices come first, as they are cheap and often enough.
    pub fn for_all(board: &'a Board) -> Self {
        Self::new(
            board,
            vec![Kind::Crossings, Kind::Cells],
            if is_sparse(&board.instance) {
                0.12
            } else {
                0.2
            },
        )
    }

    pub fn for_uncrowded(board: &'a Board) -> Self {
        Self::new(board, vec![Kind::Uncrowded], 0.08)
    }

    fn new(board: &'a Board, mut waiting: Vec<Kind>, share: f64) -> Self {
        let instance = &board.instance;
        let fits = instance.cell_count() <= MOST_CELLS_FOR_CROSSINGS
            && instance.nets.len() <= MOST_NETS_FOR_CROSSINGS;
        waiting.retain(|&kind| kind == Kind::Cells || fits && is_sparse(instance));
        let next_verification = Instant::now() + sweeping_time(instance, 50.0);
        Self {
            board,
            waiting,
            running: None,
            verified: instance.plain_lower_bound() as f64 - 1.0,
            next_verification,
            longest_step: Duration::ZERO,
            share,
        }
    }

    /// Has the best prices verified, and passes their paths on as candidates.
    fn report(&mut self, generation: &Generation, deadline: &Deadline) {
        let Some((estimate, prices)) = generation.best().filter(|best| best.0 > self.verified)
        else {
            return;
        };
        let begun = Instant::now();
        self.verified = estimate;
        match prices.verify(&self.board.instance, &self.board.pins, deadline) {
            Ok(bound) => self.board.certify(Proof {
                bound,
                prices: prices.clone(),
            }),
            Err(refusal) => log::debug!("prices worth about {estimate:.1} were refused: {refusal}"),
        }
        let mut candidates = lock(&self.board.candidates);
        generation
            .paths()
            .for_each(|(net, path)| candidates.add(net, path));
        self.next_verification = Instant::now() + 10 * begun.elapsed();
    }
}

impl Job for BoundJob<'_> {
    fn share(&self) -> f64 {
        self.share
    }

    fn step(&mut self, allowance: Duration, deadline: &Deadline) -> Next {
        let (board, begun) = (self.board, Instant::now());
        let allowance = allowance.min(deadline.remaining());
        // Prices that have no time to become useful are not begun. That takes a few rounds on a
        // full grid, and else some twenty, which are slower with crossings.
        let needed = |kind| match kind {
            Kind::Cells if !is_sparse(&board.instance) => sweeping_time(&board.instance, 6.0),
            Kind::Cells => sweeping_time(&board.instance, 80.0),
            _ => sweeping_time(&board.instance, 200.0),
        };
        self.waiting.retain(|&kind| needed(kind) <= allowance);
        let start = |kind| {
            Generation::new(
                &board.instance,
                &board.pins,
                kind,
                &board.standing().routing,
                board.settings.seed,
            )
        };
        let Some(mut generation) = self
            .running
            .take()
            .or_else(|| self.waiting.pop().map(start))
        else {
            return Next::Finished;
        };
        let round = generation.round(board.settings.max_model_size, deadline);
        if round == Err(Stop::TooLarge) {
            board.note(
                "the LP for a bound outgrew the model size limit, so the bound may be weaker"
                    .into(),
            );
        }
        self.longest_step = self.longest_step.max(begun.elapsed());

        let gap = board.loss() as f64 - generation.best().map_or(0.0, |best| best.0);
        // With stronger prices to follow, the last bit of these is not worth waiting for.
        let stalled = if self.waiting.is_empty() {
            generation.has_converged()
        } else {
            generation.recent_gain(3) < 0.01 * gap
        };
        let ends = round.is_err() || stalled || allowance < 3 * self.longest_step;
        let closes_gap = gap < 1.0 + board.settings.gap * board.loss() as f64;
        if ends || closes_gap || Instant::now() >= self.next_verification {
            self.report(&generation, deadline);
        }
        if !ends {
            self.running = Some(generation);
        }
        Next::Again
    }
}

#[cfg(test)]
pub(super) mod tests;
