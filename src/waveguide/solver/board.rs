//! What all threads of a solve share: the best routing, the best bounds and the candidates.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::candidates::Candidates;
use crate::run::{Progress, Settings, lock, relative_gap};
use crate::waveguide::certificate::Proof;
use crate::waveguide::certificate::pins::Pins;
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::{Instance, Routing};

pub(super) const HEURISTIC: &str = "heuristic";
pub(super) const WARM_START: &str = "warm start";
pub(super) const ANNEALING: &str = "annealing";
pub(super) const ILP: &str = "ILP";
pub(super) const EXACT: &str = "exact search";
const PRICES: &str = "prices";

#[derive(Clone)]
pub(super) struct Standing {
    pub routing: Arc<Routing>,
    pub loss: u64,
    pub lower_bound: u64,
    pub all: Option<Arc<Proof>>,
    pub uncrowded: Option<Arc<Proof>>,
    pub gains: Vec<(&'static str, u64)>,
    pub notes: Vec<String>,
    /// Improvements that the observer has not heard of yet.
    news: Vec<Progress>,
    /// Whether the workers have all ended.
    idle: bool,
}

pub(super) struct Board {
    pub instance: Instance,
    pub pins: Pins,
    pub settings: Settings,
    pub candidates: Mutex<Candidates>,
    /// Raised once there is no more to gain.
    pub done: Arc<AtomicBool>,
    standing: Mutex<Standing>,
    changed: Condvar,
    /// A copy of the standing's loss, to read without the lock.
    loss: AtomicU64,
}

impl Board {
    /// Starts from the heuristic's routing.
    pub fn new(instance: &Instance, settings: &Settings, routing: Routing) -> Self {
        let loss = routing.loss(instance);
        let standing = Standing {
            routing: Arc::new(routing),
            loss,
            lower_bound: instance.plain_lower_bound(),
            all: None,
            uncrowded: None,
            gains: Vec::new(),
            notes: Vec::new(),
            news: Vec::new(),
            idle: false,
        };
        let board = Self {
            instance: instance.clone(),
            pins: Pins::new(instance),
            settings: settings.clone(),
            candidates: Mutex::new(Candidates::new(instance)),
            done: Arc::default(),
            standing: Mutex::new(standing),
            changed: Condvar::new(),
            loss: AtomicU64::new(loss),
        };
        board.announce(lock(&board.standing), HEURISTIC);
        board
    }

    pub fn standing(&self) -> Standing {
        lock(&self.standing).clone()
    }

    pub fn loss(&self) -> u64 {
        self.loss.load(Ordering::Relaxed)
    }

    /// Keeps `routing` if it is the best so far, and returns what it gained.
    pub fn offer(&self, stage: &'static str, routing: Routing) -> u64 {
        let loss = routing.loss(&self.instance);
        let mut standing = lock(&self.standing);
        let gain = standing.loss.saturating_sub(loss);
        match standing.gains.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += gain,
            None => standing.gains.push((stage, gain)),
        }
        if gain > 0 {
            (standing.routing, standing.loss) = (Arc::new(routing), loss);
            self.loss.store(loss, Ordering::Relaxed);
            self.announce(standing, stage);
        }
        gain
    }

    /// Lists a stage among the gains, even if it never gains anything.
    pub fn list_stage(&self, stage: &'static str) {
        lock(&self.standing).gains.push((stage, 0));
    }

    /// Keeps a proof that the verifier has passed, unless an earlier one proves more.
    pub fn certify(&self, proof: Proof) {
        let mut standing = lock(&self.standing);
        let (scope, bound) = (proof.prices.scope, proof.bound);
        let kept = if scope == Scope::All {
            &mut standing.all
        } else {
            &mut standing.uncrowded
        };
        if kept.as_ref().is_none_or(|kept| kept.bound <= bound) {
            *kept = Some(Arc::new(proof));
        }
        // Under the same lock, so that nobody sees a proof above the bound.
        if scope == Scope::All {
            self.raise(standing, PRICES, bound);
        }
    }

    pub fn raise_bound(&self, stage: &'static str, bound: u64) {
        self.raise(lock(&self.standing), stage, bound);
    }

    fn raise(&self, mut standing: MutexGuard<Standing>, stage: &'static str, bound: u64) {
        if bound > standing.lower_bound {
            standing.lower_bound = bound;
            self.announce(standing, stage);
        }
    }

    /// Tells the user of a fallback, once.
    pub fn note(&self, note: String) {
        let notes = &mut lock(&self.standing).notes;
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    pub fn set_idle(&self) {
        lock(&self.standing).idle = true;
        self.changed.notify_one();
    }

    /// Waits at most `timeout` for news. Returns it, and whether the workers have all ended.
    pub fn news(&self, timeout: Duration) -> (Vec<Progress>, bool) {
        let quiet = |standing: &mut Standing| standing.news.is_empty() && !standing.idle;
        let waited = self
            .changed
            .wait_timeout_while(lock(&self.standing), timeout, quiet);
        let (mut standing, _) = waited.unwrap_or_else(PoisonError::into_inner);
        (std::mem::take(&mut standing.news), standing.idle)
    }

    fn announce(&self, mut standing: MutexGuard<Standing>, stage: &'static str) {
        let (objective, lower_bound) = (standing.loss, standing.lower_bound);
        standing.news.push(Progress {
            stage,
            objective,
            lower_bound,
        });
        if relative_gap(objective, lower_bound) <= self.settings.gap {
            self.done.store(true, Ordering::Relaxed);
        }
        self.changed.notify_one();
    }
}
