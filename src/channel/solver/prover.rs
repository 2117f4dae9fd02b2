//! Raises the bound, by the sweep and by the ILP in turn.

use std::time::Duration;

use super::grid::Grid;
use super::model::{self, Decision};
use super::standing::Standing;
use super::sweep::Sweep;
use crate::channel::Instance;
use crate::run::Deadline;

/// HiGHS is not started for less than this long a nonzero, in which it would achieve nothing.
const ILP_TIME_A_NONZERO: Duration = Duration::from_micros(20);

pub(super) struct Prover<'a> {
    instance: &'a Instance,
    standing: &'a Standing<'a>,
    sweep: Option<Sweep<'a>>,
    ilp_failed: bool,
    /// Whether the last ILP was over the size limit.
    pub ilp_too_large: bool,
}

impl<'a> Prover<'a> {
    pub fn new(instance: &'a Instance, standing: &'a Standing<'a>) -> Self {
        Self {
            instance,
            standing,
            sweep: None,
            ilp_failed: false,
            ilp_too_large: false,
        }
    }

    /// Whether more time would be of no use.
    pub fn is_exhausted(&self) -> bool {
        (self.ilp_failed || self.ilp_too_large)
            && self.sweep.as_ref().is_some_and(Sweep::is_exhausted)
    }

    /// Rules out track counts from the bound up, where that is easiest.
    pub fn sweep(&mut self, deadline: &Deadline) {
        while !deadline.passed() {
            let tracks = self.standing.best().bound;
            self.sweep.take_if(|sweep| sweep.tracks != tracks);
            let max_states = self.standing.settings.max_model_size;
            let sweep = self
                .sweep
                .get_or_insert_with(|| Sweep::new(self.instance, tracks, max_states));
            if !sweep.refutes(deadline) {
                return;
            }
            self.standing.rule_out("sweep", tracks);
        }
    }

    /// Finds a routing with one track fewer than the best, or proves that there is none.
    pub fn solve_ilp(&mut self, seed: u64, deadline: &Deadline) {
        let tracks = self.standing.best().routing.tracks - 1;
        if self.ilp_failed || deadline.passed() {
            return;
        }
        let limit = self.standing.settings.max_model_size;
        let grid = Grid::new(self.instance, tracks).filter(|grid| model::size(grid) <= limit);
        self.ilp_too_large = grid.is_none();
        let Some(grid) = grid else { return };
        if deadline.remaining() < ILP_TIME_A_NONZERO.mul_f64(model::size(&grid) as f64) {
            return;
        }
        match model::decide(&grid, seed, deadline) {
            Ok(Decision::Routed(routing)) => self.standing.offer_routing("ILP", routing),
            Ok(Decision::Impossible) => self.standing.rule_out("ILP", tracks),
            Ok(Decision::Open) => {}
            Err(failure) => {
                self.ilp_failed = true;
                self.standing
                    .note(format!("{failure}. The search went on without the ILP."));
            }
        }
    }
}
