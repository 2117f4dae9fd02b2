//! The search for better routings than the first, for a time or for a number of rounds.
//!
//! | Module | Job |
//! |---|---|
//! | `timed` | The stages, as the scheduler shares the time among them |
//! | `rerouting` | A round of the topological flow |
//! | `polish` | A round of tightening, of removing bends, or of push and shove |
//! | `standing` | Which of two routings is better |

mod polish;
mod rerouting;
mod standing;
mod timed;

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use fastrand::Rng;

use self::polish::Shover;
use self::rerouting::Rerouter;
use self::standing::Standing;
use super::layout::Layout;
use super::parallel;
use super::route::Route;
use super::select::Candidates;
use super::task::Task;
use crate::chip::Routing;
use crate::run::stage::{REROUTING, SHOVING, TIGHTENING};
use crate::run::{Deadline, Incumbent, Observer, lock};

/// What the stages share.
pub(super) struct Search {
    incumbent: Arc<Incumbent<Task>>,
    /// The Manhattan routes that the first routing was tightened from, if it was.
    manhattan: Option<Vec<Route>>,
    /// That of the best routing, once it is known.
    standing: Mutex<Option<Standing>>,
    /// How often the best routing has got clearly better.
    gains: AtomicU64,
    candidates: Mutex<Candidates>,
}

/// One of the two searches that make up a round of effort.
enum Lane<'a> {
    Rerouting(Box<Rerouter<'a>>),
    Shoving(Shover),
}

impl Search {
    pub fn new(incumbent: Arc<Incumbent<Task>>, manhattan: Option<Vec<Route>>) -> Self {
        Self {
            incumbent,
            manhattan,
            standing: Mutex::default(),
            gains: 0.into(),
            candidates: Mutex::default(),
        }
    }

    /// Runs `effort` rounds. Their lanes share nothing until both are done, and HiGHS takes no part,
    /// so the result depends neither on the threads nor on the clock.
    pub fn spend(&self, effort: u32, interrupt: &Deadline, observer: &dyn Observer<Routing>) {
        let (incumbent, task) = (&self.incumbent, &self.incumbent.instance);
        let mut rng = Rng::with_seed(incumbent.settings.seed);
        let rerouting = |rng| Lane::Rerouting(Box::new(Rerouter::new(rng)));
        let mut lanes = [
            rerouting(rng.fork()),
            match task.is_manhattan() {
                true => Lane::Shoving(Shover::new(self, rng.fork())),
                false => rerouting(rng.fork()),
            },
        ];
        for round in (0..effort as usize).take_while(|_| incumbent.stop_reason().is_none()) {
            let threads = incumbent.settings.threads.get();
            let found = parallel::map(threads, &mut lanes, |lane| match lane {
                Lane::Rerouting(lane) => (
                    REROUTING,
                    incumbent.attempt(REROUTING, || lane.finished_round(self, interrupt)),
                ),
                Lane::Shoving(lane) => (
                    SHOVING,
                    incumbent.attempt(SHOVING, || lane.round(self, interrupt)),
                ),
            });
            for (stage, layout) in found {
                layout
                    .flatten()
                    .inspect(|layout| _ = self.offer(stage, layout));
            }
            if !task.is_manhattan() {
                incumbent.attempt(TIGHTENING, || {
                    polish::polish_best(self, round, &mut rng, interrupt);
                });
            }
            incumbent.report(observer);
            observer.checkpoint(&incumbent.best().solution);
        }
    }

    /// The latest routes of each net, with those of the best routing.
    pub fn candidates(&self) -> Candidates {
        let mut candidates = lock(&self.candidates).clone();
        let best = self.best_layout();
        candidates.add(best.routes());
        candidates.ceiling = Some(best.objective());
        candidates.bend_price = Standing::of(&best).bend_price();
        candidates
    }

    fn best_routes(&self) -> Vec<Route> {
        (self.incumbent.instance).routes_of(&self.incumbent.best().solution)
    }

    fn best_layout(&self) -> Layout<'_> {
        Layout::of(&self.incumbent.instance, &self.best_routes())
    }

    /// Hands in a layout, unless it pays for its lower loss with more in bends and near runs. Tells
    /// whether it is clearly better than the best.
    fn offer(&self, stage: &'static str, layout: &Layout) -> bool {
        let standing = Standing::of(layout);
        // Held to the end, so that it stays that of the best routing.
        let mut best = lock(&self.standing);
        let bar = *best.get_or_insert_with(|| Standing::of(&self.best_layout()));
        let before = self.incumbent.best().solution;
        if standing.may_replace(bar) {
            self.incumbent.offer(stage, layout.routing());
        }
        let is_kept = !Arc::ptr_eq(&before, &self.incumbent.best().solution);
        if is_kept {
            *best = Some(standing);
        }
        let is_gain = is_kept && standing.gains_on(bar);
        self.gains.fetch_add(is_gain.into(), Relaxed);
        is_gain
    }
}
