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
const PATIENCE_A_NODE: f64 = 5000.0;
/// Conflicts are local, so only the nodes of this many columns count towards the patience.
const PATIENCE_COLUMNS: usize = 1000;
/// Each failure in a row multiplies the patience by this.
const PATIENCE_GROWTH: f64 = 1.04;
const MANY_FAILURES: u32 = 80;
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
    /// How far above the bound a leap lands.
    margin: i32,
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
            margin: (standing.best().bound + 16) / 32,
        }
    }

    /// Whether so many attempts have failed that more are unlikely to succeed.
    pub fn is_hopeless(&self) -> bool {
        self.failures >= MANY_FAILURES && self.failed_below == self.standing.best().routing.tracks
    }

    /// Works until `pause`, or at most until `deadline` on a step that can't be resumed.
    pub fn run(&mut self, pause: &Deadline, deadline: &Deadline) {
        while !pause.passed() {
            let best = self.standing.best();
            let useful = best.bound..best.routing.tracks;
            if useful.is_empty() {
                return;
            }
            if self.failed_below != best.routing.tracks {
                (self.failures, self.failed_below) = (0, best.routing.tracks);
            }
            self.attempt
                .take_if(|attempt| !useful.contains(&attempt.negotiation.tracks()));
            let Some(mut attempt) = self.attempt.take().or_else(|| self.start(&best, deadline))
            else {
                self.failures += 1;
                return;
            };
            if let Some(routing) = attempt.negotiation.run(STINT, deadline) {
                self.standing.offer_routing("negotiation", routing);
            } else if attempt.has_stalled() {
                self.fail(attempt.negotiation.tracks(), &best);
            } else {
                self.attempt = Some(attempt);
            }
        }
    }

    fn fail(&mut self, tracks: i32, best: &Best) {
        self.failures += 1;
        // The two kinds of start take turns at first. A stubborn last track more often yields to
        // a squeezed routing.
        self.prefers_scratch =
            !self.prefers_scratch && (self.failures <= 2 || self.rng.u8(..4) == 0);
        if tracks < best.routing.tracks - 1 {
            self.margin = self.margin.saturating_mul(2).saturating_add(1);
        }
    }

    /// A start from scratch costs little more near the bound than far from it, so it leaps there.
    /// A squeezed routing goes only a part of the way.
    fn start(&mut self, best: &Best, deadline: &Deadline) -> Option<Attempt<'a>> {
        let one_fewer = best.routing.tracks - 1;
        let leap = (one_fewer - best.bound).saturating_sub(self.margin).max(0);
        let leaped = Grid::new(self.instance, one_fewer - leap)?;
        let time_needed =
            TIME_FROM_SCRATCH.mul_f64(leaped.node_count() as f64 * leaped.height as f64);
        let from_scratch = (self.prefers_scratch || leap > 0) && time_needed < deadline.remaining();
        let squeezed = Grid::new(self.instance, one_fewer - leap / 8).filter(|_| !from_scratch);
        let nodes = leaped
            .nodes_in(0..leaped.width().min(PATIENCE_COLUMNS))
            .len() as f64;

        let mut rng = self.rng.fork();
        let negotiation = match squeezed {
            None => Negotiation::from_scratch(leaped, Temper::PATIENT, rng),
            Some(grid) => {
                let temper = match self.failures {
                    0 | 1 => Temper::PATIENT,
                    _ => Temper::random(&mut rng),
                };
                Negotiation::from_routing(grid, &best.routing, temper, rng, deadline)?
            }
        };
        let growth = PATIENCE_GROWTH.powf(self.failures.into());
        Some(Attempt {
            negotiation,
            patience: (PATIENCE_A_NODE * nodes * growth) as u64,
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
