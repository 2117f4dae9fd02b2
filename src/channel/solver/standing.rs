//! The best routing and the best bound so far, which all threads share.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::channel::Routing;
use crate::run::{Observer, Progress, Settings, StopReason, lock};

pub(super) struct Standing<'a> {
    pub settings: &'a Settings,
    pub observer: &'a dyn Observer<Routing>,
    best: Mutex<Best>,
    /// Raised once there is a reason to stop.
    pub settled: Arc<AtomicBool>,
}

#[derive(Clone)]
pub(super) struct Best {
    pub routing: Arc<Routing>,
    pub bound: i32,
    pub gains: Vec<(&'static str, u64)>,
    pub notes: Vec<String>,
}

impl Best {
    pub fn stop_reason(&self, settings: &Settings) -> Option<StopReason> {
        StopReason::reached(self.routing.tracks as u64, self.bound as u64, settings)
    }
}

impl<'a> Standing<'a> {
    pub fn new(
        routing: Routing,
        bound: i32,
        settings: &'a Settings,
        observer: &'a dyn Observer<Routing>,
    ) -> Self {
        let standing = Self {
            settings,
            observer,
            best: Mutex::new(Best {
                routing: Arc::new(routing),
                bound,
                gains: Vec::new(),
                notes: Vec::new(),
            }),
            settled: Arc::default(),
        };
        standing.announce("heuristic", &standing.lock());
        standing
    }

    fn lock(&self) -> MutexGuard<'_, Best> {
        lock(&self.best)
    }

    pub fn best(&self) -> Best {
        self.lock().clone()
    }

    pub fn into_best(self) -> Best {
        self.best
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
    }

    pub fn offer_routing(&self, stage: &'static str, routing: Routing) {
        let mut best = self.lock();
        let Ok(gain @ 1..) = u64::try_from(best.routing.tracks - routing.tracks) else {
            return;
        };
        best.routing = Arc::new(routing);
        match best.gains.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += gain,
            None => best.gains.push((stage, gain)),
        }
        self.announce(stage, &best);
    }

    /// Records the proof that `tracks` are too few.
    pub fn rule_out(&self, stage: &'static str, tracks: i32) {
        let mut best = self.lock();
        if tracks >= best.bound {
            best.bound = tracks + 1;
            self.announce(stage, &best);
        }
    }

    pub fn note(&self, note: String) {
        self.lock().notes.push(note);
    }

    fn announce(&self, stage: &'static str, best: &Best) {
        self.observer.progress(Progress {
            stage,
            objective: best.routing.tracks as u64,
            lower_bound: best.bound as u64,
        });
        if best.stop_reason(self.settings).is_some() {
            self.settled.store(true, Ordering::Relaxed);
        }
    }
}
