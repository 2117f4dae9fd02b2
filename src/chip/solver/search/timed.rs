//! The search against the clock, as stages for the scheduler.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use fastrand::Rng;

use super::Search;
use super::polish::{Shover, tighten_best};
use super::rerouting::Rerouter;
use crate::chip::bound;
use crate::chip::solver::parameters::search::{
    BOUND_SHARE, ILP_SHARE, ILP_TIME, LEAST_ILP_TIME, SHOVING_SHARE, STALLED_POLISHES,
    STALLED_ROUNDS, TIGHTENING_SHARE,
};
use crate::chip::solver::select::select;
use crate::ilp::TooLarge;
use crate::run::schedule::{self, SerialStage, Stage, Turn};
use crate::run::stage::{CROSSING_BOUND, ILP, REROUTING, SHOVING, TIGHTENING};
use crate::run::{Deadline, StopReason, Witness, lock};

impl Search {
    /// Searches on all threads, and says why that ended.
    pub fn run(&self, deadline: &Deadline) -> StopReason {
        let settings = &self.incumbent.settings;
        let mut rng = Rng::with_seed(settings.seed);
        lock(&self.candidates).add(&self.best_routes());
        let lanes = (0..settings.threads.get()).map(|_| Mutex::new(Rerouter::new(rng.fork())));
        let rerouting = Rerouting {
            search: self,
            lanes: lanes.collect(),
            stalled_rounds: 0.into(),
            has_news: false.into(),
        };
        let bounding = Mutex::new(Bounding {
            search: self,
            is_done: false,
        });
        let shoving = Mutex::new(Shoving {
            search: self,
            shover: Shover::new(self, rng.fork()),
            stalls: Stalls::default(),
        });
        let tightening = Mutex::new(Tightening {
            search: self,
            stalls: Stalls::default(),
            rng: rng.fork(),
        });
        let selection = Mutex::new(Selection {
            rerouting: &rerouting,
            is_too_large: false,
            rng,
        });
        let stages: [(_, &dyn Stage); 5] = [
            (TIGHTENING, &tightening),
            (CROSSING_BOUND, &bounding),
            (SHOVING, &shoving),
            (REROUTING, &rerouting),
            (ILP, &selection),
        ];
        schedule::run(&stages, &self.incumbent, deadline, || false);
        match (deadline.passed(), lock(&selection).is_too_large) {
            (true, _) => StopReason::TimeLimit,
            (false, true) => StopReason::ModelSizeLimit,
            (false, false) => StopReason::Exhausted,
        }
    }
}

/// Each thread anneals a topology of its own.
struct Rerouting<'a> {
    search: &'a Search,
    lanes: Vec<Mutex<Rerouter<'a>>>,
    /// Those of all threads, since the last gain.
    stalled_rounds: AtomicUsize,
    /// Whether there are candidates that the ILP has not seen.
    has_news: AtomicBool,
}

impl Stage for Rerouting<'_> {
    fn weight(&self) -> f64 {
        f64::from(self.stalled_rounds.load(Relaxed) < STALLED_ROUNDS * self.lanes.len())
    }

    fn step(&self, thread: usize, deadline: &Deadline) -> Turn {
        self.stalled_rounds.fetch_add(1, Relaxed);
        if let Some(layout) = lock(&self.lanes[thread]).round(self.search, deadline) {
            if self.search.offer(REROUTING, &layout) {
                self.stalled_rounds.store(0, Relaxed);
            }
            lock(&self.search.candidates).add(layout.routes());
            self.has_news.store(true, Relaxed);
        }
        Turn::Worked
    }
}

struct Bounding<'a> {
    search: &'a Search,
    is_done: bool,
}

impl SerialStage for Bounding<'_> {
    fn weight(&self) -> f64 {
        f64::from(!self.is_done)
    }

    fn step(&mut self, deadline: &Deadline) -> Turn {
        self.is_done = true;
        let (incumbent, settings) = (&self.search.incumbent, &self.search.incumbent.settings);
        let soon = deadline.share(BOUND_SHARE * settings.threads.get().min(2) as f64);
        let (task, best) = (&incumbent.instance, incumbent.best().solution);
        let (chip, routing) = (task.original(), task.lift(&best));
        let raised = bound::raise(chip, &routing, settings.max_model_size, &soon, |bound| {
            incumbent.raise_bound(CROSSING_BOUND, Witness::Own, bound);
        });
        if let Err(omission) = raised {
            incumbent.note(omission.to_string());
        }
        Turn::Worked
    }
}

/// A stage's rounds since the best routing last got better.
#[derive(Default)]
struct Stalls {
    gains: u64,
    rounds: usize,
}

impl Stalls {
    fn is_spent(&self, search: &Search) -> bool {
        self.rounds >= STALLED_POLISHES && self.gains == search.gains.load(Relaxed)
    }

    fn count(&mut self, search: &Search) {
        let gains = search.gains.load(Relaxed);
        self.rounds = if gains == self.gains {
            self.rounds + 1
        } else {
            0
        };
        self.gains = gains;
    }
}

struct Tightening<'a> {
    search: &'a Search,
    stalls: Stalls,
    rng: Rng,
}

impl SerialStage for Tightening<'_> {
    fn weight(&self) -> f64 {
        let is_manhattan = self.search.incumbent.instance.is_manhattan();
        TIGHTENING_SHARE * f64::from(!is_manhattan && !self.stalls.is_spent(self.search))
    }

    fn step(&mut self, deadline: &Deadline) -> Turn {
        tighten_best(
            self.search,
            &mut self.rng,
            &deadline.share(TIGHTENING_SHARE),
        );
        self.stalls.count(self.search);
        Turn::Worked
    }
}

struct Shoving<'a> {
    search: &'a Search,
    shover: Shover,
    stalls: Stalls,
}

impl SerialStage for Shoving<'_> {
    fn weight(&self) -> f64 {
        SHOVING_SHARE
            * f64::from(self.shover.has_routes(self.search) && !self.stalls.is_spent(self.search))
    }

    fn step(&mut self, deadline: &Deadline) -> Turn {
        if let Some(layout) = self.shover.round(self.search, deadline) {
            self.search.offer(SHOVING, &layout);
        }
        self.stalls.count(self.search);
        Turn::Worked
    }
}

struct Selection<'a, 'b> {
    rerouting: &'b Rerouting<'a>,
    is_too_large: bool,
    rng: Rng,
}

impl SerialStage for Selection<'_, '_> {
    fn weight(&self) -> f64 {
        ILP_SHARE * f64::from(self.rerouting.has_news.load(Relaxed))
    }

    fn step(&mut self, deadline: &Deadline) -> Turn {
        let search = self.rerouting.search;
        let (incumbent, settings) = (&search.incumbent, &search.incumbent.settings);
        self.rerouting.has_news.store(false, Relaxed);
        incumbent.list_stage(ILP);
        let soon = deadline.within(
            settings
                .started
                .elapsed()
                .mul_f64(ILP_TIME)
                .max(LEAST_ILP_TIME),
        );
        let (candidates, seed) = (search.candidates(), self.rng.u64(..));
        match select(
            &incumbent.instance,
            &candidates,
            settings.max_model_size,
            seed,
            &soon,
        ) {
            Ok(Some(layout)) => _ = search.offer(ILP, &layout),
            Ok(None) => {}
            Err(TooLarge) => {
                self.is_too_large = true;
                let note =
                    "The ILP outgrew the model size limit, so the search went on without it.";
                incumbent.note(note.into());
            }
        }
        Turn::Worked
    }
}
