//! The search against the clock, as stages for the scheduler.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

use fastrand::Rng;

use super::Search;
use super::polish::{Shover, finish, is_promising, polish_best};
use super::rerouting::Rerouter;
use crate::chip::bound;
use crate::chip::loss::millionths_up;
use crate::chip::solver::layout::Layout;
use crate::chip::solver::parameters::search::{
    BOUND_SHARE, CALM_ROUNDS, CLEAR_GAIN, FINISHING_SHARE, ILP_SHARE, ILP_TIME, IN_TIME, KEPT_BACK,
    LAST_SWEEPS_SHARE, LEAST_ILP_TIME, MOST_KEPT_BACK, SHOVING_SHARE, STALLED_POLISHES,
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
        let task = &self.incumbent.instance;
        let kept_back = match task.is_manhattan() {
            true => Duration::ZERO,
            false => (settings.started.elapsed().mul_f64(KEPT_BACK))
                .min(deadline.remaining().mul_f64(MOST_KEPT_BACK)),
        };
        let rerouting = Rerouting {
            search: self,
            ending: deadline.within(deadline.remaining().saturating_sub(kept_back)),
            unfinished: Mutex::default(),
            lanes: lanes.collect(),
            stalled_rounds: 0.into(),
            has_news: false.into(),
            calm_rounds: 0.into(),
        };
        let bounding = Mutex::new(Bounding {
            search: self,
            is_done: false,
        });
        let shoving = Mutex::new(Shoving {
            rerouting: &rerouting,
            shover: Shover::new(self, rng.fork()),
            stalls: Stalls::default(),
        });
        let finishing = Mutex::new(Finishing {
            rerouting: &rerouting,
            rng: rng.fork(),
        });
        let polishing = Mutex::new(Polishing {
            rounds: 0,
            rerouting: &rerouting,
            stalls: Stalls::default(),
            rng: rng.fork(),
        });
        let selection = Mutex::new(Selection {
            rerouting: &rerouting,
            is_too_large: false,
            rng,
        });
        let stages: [(_, &dyn Stage); 6] = [
            (TIGHTENING, &finishing),
            (TIGHTENING, &polishing),
            (CROSSING_BOUND, &bounding),
            (SHOVING, &shoving),
            (REROUTING, &rerouting),
            (ILP, &selection),
        ];
        schedule::run(&stages, &self.incumbent, deadline, || false);
        match (rerouting.ending.passed(), lock(&selection).is_too_large) {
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
    /// The last new routing must leave time to finish it.
    ending: Deadline,
    /// The most promising of the layouts that wait for that.
    unfinished: Mutex<Option<Layout<'a>>>,
    /// Those of all threads, since the last gain.
    stalled_rounds: AtomicUsize,
    /// Whether there are candidates that the ILP has not seen.
    has_news: AtomicBool,
    /// The rounds since one gained clearly.
    calm_rounds: AtomicUsize,
}

impl<'a> Rerouting<'a> {
    fn offer(&self, layout: &Layout) {
        if self.search.offer(REROUTING, layout) {
            self.stalled_rounds.store(0, Relaxed);
        }
    }

    /// Whether the best topology may last. Until then, work on its bends would only delay a better one.
    fn has_settled(&self) -> bool {
        self.calm_rounds.load(Relaxed) >= CALM_ROUNDS || self.ending.passed()
    }

    /// The share of the time that is left for a step of another stage: `usual`, until this one ends.
    fn share_beside(&self, usual: f64) -> f64 {
        if self.ending.passed() { IN_TIME } else { usual }
    }

    /// Makes the routes of `layout` candidates for the ILP.
    fn nominate(&self, layout: &Layout) {
        lock(&self.search.candidates).add(layout.routes());
        self.has_news.store(true, Relaxed);
    }

    /// Has a layout wait to be finished if that is worth it. Returns the one that is left out.
    fn enqueue(&self, layout: Layout<'a>) -> Option<Layout<'a>> {
        let mut waiting = lock(&self.unfinished);
        let is_first =
            (waiting.as_ref()).is_none_or(|other| layout.objective() < other.objective());
        match is_first && is_promising(self.search, &layout) {
            true => waiting.replace(layout),
            false => Some(layout),
        }
    }
}

impl Stage for Rerouting<'_> {
    fn weight(&self) -> f64 {
        let is_spent = self.stalled_rounds.load(Relaxed) >= STALLED_ROUNDS * self.lanes.len();
        f64::from(!is_spent && !self.ending.passed())
    }

    fn step(&self, thread: usize, _: &Deadline) -> Turn {
        self.stalled_rounds.fetch_add(1, Relaxed);
        let found = lock(&self.lanes[thread]).round(self.search, &self.ending);
        let is_advance = |layout: &Layout| {
            millionths_up(layout.objective() * (1.0 + CLEAR_GAIN))
                < self.search.incumbent.objective()
        };
        self.calm_rounds.fetch_add(1, Relaxed);
        if found.as_ref().is_some_and(is_advance) {
            self.calm_rounds.store(0, Relaxed);
        }
        if let Some(layout) = found {
            self.offer(&layout);
            self.enqueue(layout).inspect(|layout| self.nominate(layout));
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

struct Finishing<'a, 'b> {
    rerouting: &'b Rerouting<'a>,
    rng: Rng,
}

impl SerialStage for Finishing<'_, '_> {
    fn weight(&self) -> f64 {
        let is_waiting = lock(&self.rerouting.unfinished).is_some();
        FINISHING_SHARE * f64::from(is_waiting && self.rerouting.has_settled())
    }

    fn step(&mut self, deadline: &Deadline) -> Turn {
        let Some(mut layout) = lock(&self.rerouting.unfinished).take() else {
            return Turn::Idle;
        };
        let (search, share) = (
            self.rerouting.search,
            self.rerouting.share_beside(LAST_SWEEPS_SHARE),
        );
        finish(
            search,
            &mut layout,
            share,
            &mut self.rng,
            &deadline.share(IN_TIME),
        );
        self.rerouting.offer(&layout);
        self.rerouting.nominate(&layout);
        Turn::Worked
    }
}

struct Polishing<'a, 'b> {
    rounds: usize,
    rerouting: &'b Rerouting<'a>,
    stalls: Stalls,
    rng: Rng,
}

impl SerialStage for Polishing<'_, '_> {
    fn weight(&self) -> f64 {
        let search = self.rerouting.search;
        let is_manhattan = search.incumbent.instance.is_manhattan();
        let may_be_replaced =
            !self.rerouting.has_settled() || lock(&self.rerouting.unfinished).is_some();
        TIGHTENING_SHARE
            * f64::from(!is_manhattan && !may_be_replaced && !self.stalls.is_spent(search))
    }

    fn step(&mut self, deadline: &Deadline) -> Turn {
        let search = self.rerouting.search;
        let share = self.rerouting.share_beside(TIGHTENING_SHARE / 2.0);
        polish_best(search, self.rounds, &mut self.rng, &deadline.share(share));
        self.rounds += 1;
        self.stalls.count(search);
        Turn::Worked
    }
}

struct Shoving<'a, 'b> {
    rerouting: &'b Rerouting<'a>,
    shover: Shover,
    stalls: Stalls,
}

impl SerialStage for Shoving<'_, '_> {
    fn weight(&self) -> f64 {
        let search = self.rerouting.search;
        let is_over = self.stalls.is_spent(search) || self.rerouting.ending.passed();
        SHOVING_SHARE * f64::from(self.shover.has_routes(search) && !is_over)
    }

    fn step(&mut self, _: &Deadline) -> Turn {
        let search = self.rerouting.search;
        if let Some(layout) = self.shover.round(search, &self.rerouting.ending)
            && !search.offer(SHOVING, &layout)
            && layout.objective() < search.best_layout().objective()
        {
            (self.rerouting.enqueue(layout)).inspect(|layout| self.rerouting.nominate(layout));
        }
        self.stalls.count(search);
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
