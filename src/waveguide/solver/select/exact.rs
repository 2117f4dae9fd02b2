//! The exact stage: proves that no routing has a loss of at most some limit, or finds one.
//!
//! The limit starts at the lower bound and rises for as long as the lists of paths stay short, so
//! the stage raises the bound even where it can't close the gap.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::enumerate::{Priced, paths_within};
use super::exhaust::{self, Exhausted};
use super::model::{Choice, Selection};
use crate::ilp::{Model, Search, Verdict};
use crate::run::{Deadline, lock};
use crate::waveguide::certificate::Proof;
use crate::waveguide::certificate::cheapest::Walks;
use crate::waveguide::certificate::tariff::Tariff;
use crate::waveguide::solver::board::{Board, EXACT};
use crate::waveguide::solver::crew::{Job, Next};

/// The most cells to try and to list for one limit.
const MOST_EFFORT: usize = 4_000_000;
/// HiGHS is trusted with a proof only while no loss is more than this many grains, which keeps a
/// grain far above its tolerances.
const MOST_GRAINS_FOR_HIGHS: u64 = 1000;
const FIRST_ATTEMPT: Duration = Duration::from_millis(50);

pub(in crate::waveguide::solver) struct ExactJob<'a> {
    board: &'a Board,
    /// How many grains above the bound the next limit is.
    stride: u64,
    /// How long the next attempt may take. It grows each time one runs out.
    patience: Duration,
    /// The prices under which even the lowest limit had too many paths.
    hopeless: Option<Arc<Proof>>,
}

enum Attempt {
    /// No routing has a lower loss than this.
    Proved(u64),
    /// A better routing is on the board.
    Improved,
    OutOfTime,
    TooLarge,
}

impl<'a> ExactJob<'a> {
    pub fn new(board: &'a Board) -> Self {
        Self {
            board,
            stride: 0,
            patience: FIRST_ATTEMPT,
            hopeless: None,
        }
    }

    fn attempt(&self, proof: &Proof, limit: u64, deadline: &Deadline) -> Attempt {
        let Board { instance, pins, .. } = self.board;
        let Some((lists, slack)) = self.list_paths(proof, limit, deadline) else {
            return if deadline.passed() {
                Attempt::OutOfTime
            } else {
                Attempt::TooLarge
            };
        };
        // Without crossing prices the ILP's relaxation is as strong as the bound, and HiGHS excels.
        let grain = instance.losses.grain();
        let suits_highs = u64::from(instance.losses.largest()) <= MOST_GRAINS_FOR_HIGHS * grain
            && grain <= MOST_GRAINS_FOR_HIGHS;
        if proof.prices.groups.is_empty() && suits_highs {
            return self.solve_ilp(lists, limit, deadline);
        } else if !exhaust::fits(&lists) {
            return Attempt::TooLarge;
        }
        match exhaust::search(instance, pins, &lists, limit, slack, deadline) {
            Exhausted::None => Attempt::Proved(limit + grain),
            Exhausted::Unfinished => Attempt::OutOfTime,
            Exhausted::Found(routing) => {
                self.board.offer(EXACT, routing);
                Attempt::Improved
            }
        }
    }

    /// Each net's paths that a routing within `limit` could use, and the slack that they share.
    fn list_paths(
        &self,
        proof: &Proof,
        limit: u64,
        deadline: &Deadline,
    ) -> Option<(Vec<Vec<Priced>>, i64)> {
        let Board {
            instance,
            pins,
            settings,
            ..
        } = self.board;
        let tariff = Tariff::new(instance, pins, &proof.prices);
        let mut walks = Walks::new(&tariff);
        let slack = i128::from(limit) * i128::from(tariff.unit) - walks.total(deadline).ok()?;
        let slack = i64::try_from(slack).ok().filter(|&slack| slack < 1 << 56)?;
        let mut effort = MOST_EFFORT.min(settings.max_model_size);
        let list = |net| paths_within(&tariff, &mut walks, net, slack, &mut effort, deadline).ok();
        Some((
            (0..instance.nets.len()).map(list).collect::<Option<_>>()?,
            slack,
        ))
    }

    /// The lists hold every routing within `limit`, so their optimum is the true one or above it.
    fn solve_ilp(&self, lists: Vec<Vec<Priced>>, limit: u64, deadline: &Deadline) -> Attempt {
        let Board {
            instance, settings, ..
        } = self.board;
        let routing = self.board.standing().routing;
        let choice = |(net, list): (usize, Vec<Priced>)| {
            Choice::new(net, &routing, list.into_iter().map(|priced| priced.0))
        };
        let choices: Vec<Choice> = lists.into_iter().enumerate().map(choice).collect();
        let Ok(selection) = Selection::new(
            Model::new(settings.max_model_size),
            instance,
            &routing,
            &choices,
        ) else {
            return Attempt::TooLarge;
        };
        let (verdict, picked) = match selection.solve(Search::default(), deadline) {
            Ok(answer) => answer,
            Err(failure) => {
                self.board.note(format!(
                    "{failure}, so the run went on without the exact stage"
                ));
                return Attempt::TooLarge;
            }
        };
        let best = routing.with_paths(&picked);
        let loss = best.loss(instance);
        lock(&self.board.candidates).add_routing(&best);
        self.board.offer(EXACT, best);
        match verdict {
            Verdict::Optimal => Attempt::Proved(loss.min(limit + instance.losses.grain())),
            Verdict::Unfinished => Attempt::OutOfTime,
            // The start is feasible, so this would be numerical trouble.
            Verdict::Infeasible => Attempt::TooLarge,
        }
    }
}

impl Job for ExactJob<'_> {
    fn share(&self) -> f64 {
        let standing = self.board.standing();
        // Where the gap is worth many crossings, only a few grains of it are within reach.
        let near = standing.loss - standing.lower_bound.min(standing.loss)
            <= 6 * u64::from(self.board.instance.losses.crossing);
        if near { 0.15 } else { 0.02 }
    }

    fn step(&mut self, allowance: Duration, deadline: &Deadline) -> Next {
        let standing = self.board.standing();
        let untried = |proof: &Arc<Proof>| {
            !self
                .hopeless
                .as_ref()
                .is_some_and(|known| Arc::ptr_eq(known, proof))
        };
        let Some(proof) = standing
            .all
            .filter(untried)
            .filter(|_| standing.lower_bound < standing.loss)
        else {
            return Next::Later;
        };
        let grain = self.board.instance.losses.grain();
        let limit = (standing.lower_bound + self.stride * grain).min(standing.loss - grain);
        let begun = Instant::now();
        let attempt = self.attempt(
            &proof,
            limit,
            &deadline.within(self.patience.min(allowance)),
        );
        match attempt {
            Attempt::Proved(bound) => {
                log::debug!(
                    "no routing is below {bound}, as a search of {:.2?} showed",
                    begun.elapsed()
                );
                self.board.raise_bound(EXACT, bound);
                if begun.elapsed() < self.patience / 4 {
                    self.stride = 2 * self.stride + 1;
                }
            }
            Attempt::Improved => {}
            Attempt::OutOfTime => {
                (self.stride, self.patience) = (
                    self.stride / 2,
                    self.patience.saturating_mul(3).min(allowance),
                )
            }
            Attempt::TooLarge if self.stride > 0 => self.stride /= 2,
            Attempt::TooLarge => self.hopeless = Some(proof),
        }
        Next::Again
    }
}
