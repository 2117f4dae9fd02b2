//! Removes tracks: one negotiation after another, each for fewer tracks than the best routing has.

use std::time::Duration;

use fastrand::Rng;

use super::grid::Grid;
use super::negotiation::{Negotiation, Temper};
use super::standing::{Best, Standing};
use crate::channel::Instance;
use crate::run::Deadline;

/// The work between two looks at what other threads have found.
const STINT: u64 = 1_000_000;
/// A first attempt ends after this much work a node without a new low in its shortfall.
const PATIENCE_A_NODE: f64 = 3000.0;
/// Each failure in a row multiplies the patience by this.
const PATIENCE_GROWTH: f64 = 1.25;
const MOST_FAILURES: u32 = 24;
/// About how long a start from scratch takes to succeed, for each node and row.
const TIME_FROM_SCRATCH: Duration = Duration::from_nanos(60);

struct Attempt<'a> {
    negotiation: Negotiation<'a>,
    patience: u64,
    least_shortfall: (usize, usize),
    /// The work done when `least_shortfall` was reached.
    progressed_at: u64,
}

pub(super) struct Removal<'a> {
    instance: &'a Instance,
    standing: &'a Standing<'a>,
    rng: Rng,
    attempt: Option<Attempt<'a>>,
    /// The failed attempts since the best routing had `failed_below` tracks.
    failures: u32,
    failed_below: i32,
    prefers_scratch: bool,
}

impl<'a> Removal<'a> {
    pub fn new(instance: &'a Instance, standing: &'a Standing<'a>, rng: Rng) -> Self {
        Self {
            instance,
            standing,
            rng,
            attempt: None,
            failures: 0,
            failed_below: 0,
            prefers_scratch: true,
        }
    }

    pub fn has_given_up(&self) -> bool {
        self.failures >= MOST_FAILURES && self.failed_below == self.standing.best().routing.tracks
    }

    /// Works until `pause`, or at most until `deadline` on a step that can't be resumed.
    pub fn run(&mut self, pause: &Deadline, deadline: &Deadline) {
        while !pause.passed() && !self.has_given_up() {
            let best = self.standing.best();
            if best.routing.tracks <= best.bound {
                return;
            }
            if self.failed_below != best.routing.tracks {
                (self.failures, self.failed_below) = (0, best.routing.tracks);
            }
            let useful = best.bound..best.routing.tracks;
            let current = self
                .attempt
                .take()
                .filter(|a| useful.contains(&a.negotiation.tracks()));
            let Some(mut attempt) = current.or_else(|| self.start(&best, deadline)) else {
                self.failures += 1;
                continue;
            };
            if let Some(routing) = attempt.negotiation.run(STINT, deadline) {
                self.standing.offer_routing("negotiation", routing);
            } else if attempt.has_stalled() {
                self.failures += 1;
                self.prefers_scratch = !self.prefers_scratch;
            } else {
                self.attempt = Some(attempt);
            }
        }
    }

    /// A start from scratch costs little more near the bound than far from it, so it leaps. After
    /// a failure the leap is shorter, and the start is of the other kind.
    fn start(&mut self, best: &Best, deadline: &Deadline) -> Option<Attempt<'a>> {
        let one_fewer = best.routing.tracks - 1;
        let near_bound = best.bound + (best.bound + 16) / 32;
        let leap = (one_fewer - near_bound).max(0) >> self.failures;
        let leaped = Grid::new(self.instance, one_fewer - leap)?;
        let time_needed =
            TIME_FROM_SCRATCH.mul_f64(leaped.node_count() as f64 * leaped.height as f64);
        let from_scratch = self.prefers_scratch && time_needed < deadline.remaining();

        let temper = match self.failures {
            0 => Temper::PATIENT,
            _ => Temper::random(&mut self.rng),
        };
        let patience = PATIENCE_A_NODE
            * PATIENCE_GROWTH.powi(self.failures as i32)
            * leaped.node_count() as f64;
        let negotiation = if from_scratch {
            Negotiation::from_scratch(leaped, temper, self.rng.fork())
        } else {
            let grid = Grid::new(self.instance, one_fewer - leap / 8)?;
            Negotiation::from_routing(grid, &best.routing, temper, self.rng.fork(), deadline)?
        };
        Some(Attempt {
            negotiation,
            patience: patience as u64,
            least_shortfall: (usize::MAX, 0),
            progressed_at: 0,
        })
    }
}

impl Attempt<'_> {
    fn has_stalled(&mut self) -> bool {
        let (shortfall, work) = (self.negotiation.shortfall(), self.negotiation.work());
        if shortfall < self.least_shortfall {
            (self.least_shortfall, self.progressed_at) = (shortfall, work);
        }
        work - self.progressed_at > self.patience.max(self.progressed_at)
    }
}
