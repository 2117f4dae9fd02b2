//! Improves the best routing with the candidate ILP, on all nets or on a group of them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::candidate_ilp;
use super::model::{Choice, Picked, Selection};
use crate::ilp::{Failure, Model, Search, Verdict};
use crate::run::{Deadline, lock};
use crate::waveguide::Routing;
use crate::waveguide::solver::board::{Board, ILP};
use crate::waveguide::solver::bound::is_sparse;
use crate::waveguide::solver::crew::{Job, Next};
use crate::waveguide::solver::paths::keep_neighbouring_nets;

/// HiGHS does not get far on a larger model within a step.
const MOST_NONZEROS: usize = 400_000;
/// The job's share of the time grows from the first to the second while it keeps gaining.
const SHARES: [f64; 2] = [0.03, 0.3];

pub(in crate::waveguide::solver) struct IlpJob<'a> {
    board: &'a Board,
    /// [`Selection::solve`], unless a test wants HiGHS to fail.
    pub(super) solve: fn(Selection, Search, &Deadline) -> Result<Picked, Failure>,
    rng: fastrand::Rng,
    /// How many nets the next model frees. It grows when HiGHS finishes and shrinks when it stalls.
    group_size: usize,
    /// The best loss and the count of candidates for which the whole model has been solved.
    settled: Option<(u64, u64)>,
    /// The time of all steps, and of those that gained something.
    spent: Duration,
    well_spent: Duration,
}

impl<'a> IlpJob<'a> {
    pub fn new(board: &'a Board) -> Self {
        let rng = fastrand::Rng::with_seed(board.settings.seed);
        // On a full grid the relaxation is tight, so HiGHS manages more nets, and starts in credit.
        let (group_size, credit) = if is_sparse(&board.instance) {
            (12, Duration::ZERO)
        } else {
            (100, Duration::from_millis(500))
        };
        Self {
            board,
            solve: |selection, search, deadline| selection.solve(search, deadline),
            rng,
            group_size,
            settled: None,
            spent: credit,
            well_spent: credit,
        }
    }

    /// The nets with a choice that pass nearest to a random place, and whether that is all of them.
    fn choose_group(&mut self, routing: &Routing) -> (Vec<Choice>, bool) {
        let candidates = lock(&self.board.candidates);
        let has_choice = |&net: &usize| candidates.of(net).any(|path| *path != routing.paths[net]);
        let mut nets: Vec<usize> = (0..routing.paths.len()).filter(has_choice).collect();
        let whole = nets.len() <= self.group_size;
        if !whole {
            keep_neighbouring_nets(&mut nets, self.group_size, &[routing], &mut self.rng);
        }
        (
            nets.into_iter()
                .map(|net| Choice::new(net, routing, candidates.of(net).cloned()))
                .collect(),
            whole,
        )
    }

    fn solve_group(&mut self, deadline: &Deadline) -> (Next, u64) {
        let board = self.board;
        let routing = board.standing().routing;
        let state = Some((board.loss(), lock(&board.candidates).arrivals));
        if self.settled == state {
            return (Next::Later, 0);
        }
        let (choices, whole) = self.choose_group(&routing);
        if choices.len() < 2 {
            self.settled = state;
            return (Next::Later, 0);
        }
        let max_nonzeros = board.settings.max_model_size.min(MOST_NONZEROS);
        let built = candidate_ilp(Model::new(max_nonzeros), board, &routing, &choices);
        let Ok(selection) = built else {
            if max_nonzeros < MOST_NONZEROS {
                board.note("the ILP outgrew the model size limit, so it ran on fewer nets at a time, if any".into());
            }
            self.group_size = (choices.len() / 2).max(2);
            return (Next::Again, 0);
        };

        let (begun, time) = (Instant::now(), deadline.remaining());
        let search = Search {
            seed: self.rng.u64(..),
            ..Search::default()
        };
        let (verdict, picked) = match (self.solve)(selection, search, deadline) {
            Ok(answer) => answer,
            Err(failure) => {
                board.note(format!("{failure}, so the run went on without the ILP"));
                return (Next::Finished, 0);
            }
        };
        if verdict == Verdict::Unfinished {
            self.group_size = (choices.len() * 2 / 3).max(2);
        } else if whole {
            self.settled = state;
        } else if begun.elapsed() < time / 4 {
            self.group_size += self.group_size.div_ceil(3);
        }
        // The best routing may have changed meanwhile, and the same change may suit that one too.
        let mut gain = 0;
        let latest = board.standing().routing;
        let bases = if Arc::ptr_eq(&latest, &routing) {
            vec![routing]
        } else {
            vec![routing, latest]
        };
        for base in bases.into_iter().filter(|_| !picked.is_empty()) {
            gain += board.offer(ILP, base.with_paths(&picked));
        }
        log::debug!(
            "ILP on {} nets: {verdict:?} after {:.2?}, gained {gain}",
            choices.len(),
            begun.elapsed()
        );
        (Next::Again, gain)
    }
}

impl Job for IlpJob<'_> {
    fn share(&self) -> f64 {
        let record = self.well_spent.as_secs_f64() / self.spent.as_secs_f64().max(1e-3);
        SHARES[0] + (SHARES[1] - SHARES[0]) * record
    }

    fn step(&mut self, allowance: Duration, deadline: &Deadline) -> Next {
        // Steps get longer as the run goes on, so that an early proof is not kept waiting. Many
        // short ones gain more than a few long ones.
        let settings = &self.board.settings;
        let longest =
            (settings.time_limit / 50).clamp(Duration::from_millis(500), Duration::from_secs(5));
        let length = (settings.started.elapsed() / 5).clamp(Duration::from_millis(200), longest);
        let begun = Instant::now();
        let (next, gain) = self.solve_group(&deadline.within(length.min(allowance)));
        self.spent += begun.elapsed();
        if gain > 0 {
            self.well_spent += begun.elapsed();
        }
        next
    }
}
