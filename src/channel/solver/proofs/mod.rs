//! Raises the bound, by sweeping windows and by the ILP.

mod formulation;
pub(super) mod ilp;
mod windows;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use self::ilp::Feasibility;
use self::windows::WindowFinder;
use super::grid::Grid;
use super::scoring::open_counts;
use crate::channel::Instance;
use crate::channel::certificate::BlockedWindow;
use crate::run::{Deadline, Incumbent, Witness, lock};

pub(super) const SWEEP: &str = "sweep";

pub(super) struct Prover<'a> {
    incumbent: &'a Incumbent<Instance>,
    /// The evidence for the sweep's highest bound.
    blocked: &'a Mutex<Option<BlockedWindow>>,
    finder: Option<WindowFinder<'a>>,
    /// How long the last ILP took, if it ended without an answer.
    fruitless_ilp: Duration,
    ilp_failed: bool,
    /// Whether the last ILP was over the size limit.
    pub ilp_too_large: bool,
}

impl<'a> Prover<'a> {
    pub fn new(
        incumbent: &'a Incumbent<Instance>,
        blocked: &'a Mutex<Option<BlockedWindow>>,
    ) -> Self {
        Self {
            incumbent,
            blocked,
            finder: None,
            fruitless_ilp: Duration::ZERO,
            ilp_failed: false,
            ilp_too_large: false,
        }
    }

    /// Whether every window is passable or too large.
    pub fn is_swept(&self) -> bool {
        self.finder.as_ref().is_some_and(WindowFinder::is_exhausted)
    }

    /// Whether more time would be of no use.
    pub fn is_exhausted(&self) -> bool {
        (self.ilp_failed || self.ilp_too_large) && self.is_swept()
    }

    /// Rules out track counts from the bound up, where that is easiest.
    pub fn sweep(&mut self, deadline: &Deadline) {
        let Incumbent {
            instance, settings, ..
        } = self.incumbent;
        while let Some(tracks) = open_counts(self.incumbent).next() {
            self.finder.take_if(|finder| finder.tracks != tracks);
            let start = || WindowFinder::new(instance, tracks, settings.max_model_size);
            let Some(window) = self.finder.get_or_insert_with(start).find(deadline) else {
                return;
            };
            *lock(self.blocked) = Some(window);
            (self.incumbent).raise_bound(SWEEP, Witness::Own, tracks as u64 + 1);
        }
    }

    /// Finds a routing with one track fewer than the best, or proves that there is none.
    pub fn solve_ilp(&mut self, seed: u64, deadline: &Deadline) {
        let Some(tracks) = open_counts(self.incumbent).next_back() else {
            return;
        };
        let (instance, limit) = (
            &self.incumbent.instance,
            self.incumbent.settings.max_model_size,
        );
        let grid = Grid::new(instance, tracks).filter(|grid| formulation::size(grid) <= limit);
        self.ilp_too_large = grid.is_none();
        // HiGHS starts afresh, so it needs more time than it has already failed in.
        let is_worth_trying = !self.ilp_failed && deadline.remaining() > self.fruitless_ilp;
        let Some(grid) = grid.filter(|_| is_worth_trying) else {
            return;
        };
        let started = Instant::now();
        match ilp::decide(&grid, seed, deadline) {
            Ok(Feasibility::Routed(routing)) => _ = self.incumbent.offer("ILP", routing),
            Ok(Feasibility::Impossible) => {
                (self.incumbent).raise_bound("ILP", Witness::Highs, tracks as u64 + 1);
            }
            Ok(Feasibility::Open) => self.fruitless_ilp = started.elapsed(),
            Err(failure) => {
                self.ilp_failed = true;
                (self.incumbent).note(format!("{failure}. The search went on without the ILP."));
            }
        }
    }
}

#[cfg(test)]
mod tests;
