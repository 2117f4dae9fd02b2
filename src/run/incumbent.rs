//! The best solution and the best bound of a solve, which all of its threads share.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Outcome, Progress, Settings, StopReason, lock, relative_gap};

const HEURISTIC: &str = "heuristic";
pub(crate) const WARM_START: &str = "warm start";

/// An instance that can score its own solutions.
pub(crate) trait Rescore: Send + Sync + 'static {
    type Solution: Clone + Send + Sync + 'static;

    /// The solution's merit from its geometry alone, or why it is illegal.
    fn rescore(&self, solution: &Self::Solution) -> Result<Merit, String>;
}

/// What solutions are compared by. Less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Merit {
    pub objective: u64,
    /// Decides between equal objectives.
    pub tie_break: u64,
}

impl From<u64> for Merit {
    fn from(objective: u64) -> Self {
        Self {
            objective,
            tie_break: 0,
        }
    }
}

/// Who vouches for a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Witness {
    /// picopt's own exact arithmetic.
    Own,
    /// Two runs of HiGHS that agree.
    Highs,
}

/// The best solution and the best bound at one moment.
#[derive(Clone, Debug)]
pub(crate) struct Best<S> {
    pub solution: Arc<S>,
    pub objective: u64,
    pub lower_bound: u64,
}

/// The highest bound that one stage has proved.
struct Claim {
    stage: &'static str,
    witness: Witness,
    bound: u64,
    /// Whether a solution has shown one of the stage's bounds false, so that none of them counts.
    refuted: bool,
}

struct Record<S> {
    solution: Arc<S>,
    merit: Merit,
    claims: Vec<Claim>,
    gains: Vec<(&'static str, u64)>,
    last_gain: Instant,
    notes: Vec<String>,
    /// Improvements that have not been passed on yet.
    news: Vec<Progress>,
    /// How many of the notes tell of a bug.
    bugs: usize,
    failed_stages: Vec<&'static str>,
}

impl<S> Record<S> {
    fn strongest_claim(&self) -> Option<&Claim> {
        let trusted = self.claims.iter().filter(|claim| !claim.refuted);
        trusted.max_by_key(|claim| (claim.bound, claim.witness == Witness::Own))
    }

    fn lower_bound(&self) -> u64 {
        self.strongest_claim().map_or(0, |claim| claim.bound)
    }

    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn note_bug(&mut self, what: String) {
        self.bugs += 1;
        self.note(format!("{what}, which is a bug in picopt."));
    }

    /// A bug must cost the user the bound, but not the solution.
    fn withdraw_refuted_claims(&mut self) {
        let objective = self.merit.objective;
        let is_false = |claim: &&mut Claim| !claim.refuted && claim.bound > objective;
        while let Some(claim) = self.claims.iter_mut().find(is_false) {
            claim.refuted = true;
            let Claim { stage, bound, .. } = *claim;
            self.note_bug(format!(
                "A solution refutes the bound {bound} from the stage '{stage}'"
            ));
        }
    }
}

/// Keeps the best of the solutions and bounds that it is offered, and trusts neither.
pub(crate) struct Incumbent<P: Rescore> {
    pub instance: P,
    pub settings: Settings,
    /// Raised once the gap is as small as was asked for, or by a solver with no more to try.
    pub done: Arc<AtomicBool>,
    pub heuristic_objective: u64,
    record: Mutex<Record<P::Solution>>,
    changed: Condvar,
    /// A copy of the record's objective, for hot loops to read without the lock.
    objective: AtomicU64,
}

impl<P: Rescore> Incumbent<P> {
    /// Starts from the heuristic's solution, and a bound that needs no search. Fails with the
    /// reason if that solution is illegal.
    pub fn new(
        instance: P,
        settings: &Settings,
        first: P::Solution,
        lower_bound: u64,
    ) -> Result<Self, String> {
        let merit = instance.rescore(&first)?;
        let plain = Claim {
            stage: HEURISTIC,
            witness: Witness::Own,
            bound: lower_bound,
            refuted: false,
        };
        let incumbent = Self {
            instance,
            settings: settings.clone(),
            done: Arc::default(),
            heuristic_objective: merit.objective,
            record: Mutex::new(Record {
                solution: Arc::new(first),
                merit,
                claims: vec![plain],
                gains: Vec::new(),
                last_gain: Instant::now(),
                notes: Vec::new(),
                news: Vec::new(),
                bugs: 0,
                failed_stages: Vec::new(),
            }),
            changed: Condvar::new(),
            objective: AtomicU64::new(merit.objective),
        };
        incumbent.announce(lock(&incumbent.record), HEURISTIC);
        Ok(incumbent)
    }

    pub fn best(&self) -> Best<P::Solution> {
        let record = lock(&self.record);
        Best {
            solution: Arc::clone(&record.solution),
            objective: record.merit.objective,
            lower_bound: record.lower_bound(),
        }
    }

    pub fn objective(&self) -> u64 {
        self.objective.load(Ordering::Relaxed)
    }

    pub fn since_last_gain(&self) -> Duration {
        lock(&self.record).last_gain.elapsed()
    }

    /// Rescores `solution` and keeps it if it is the best so far. Returns what it took off the
    /// objective. An illegal solution counts as a bug.
    pub fn offer(&self, stage: &'static str, solution: P::Solution) -> u64 {
        let rescored = self.instance.rescore(&solution);
        let mut record = lock(&self.record);
        let merit = match rescored {
            Ok(merit) if merit < record.merit => merit,
            Ok(_) => return 0,
            Err(fault) => {
                log::debug!("{stage}: {fault}");
                record.note_bug(format!("The stage '{stage}' made an illegal solution"));
                return 0;
            }
        };
        let gain = record.merit.objective - merit.objective;
        (record.solution, record.merit) = (Arc::new(solution), merit);
        self.objective.store(merit.objective, Ordering::Relaxed);
        match record.gains.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += gain,
            None => record.gains.push((stage, gain)),
        }
        if gain > 0 {
            record.last_gain = Instant::now();
            self.announce(record, stage);
        }
        gain
    }

    /// Offers one of the user's solutions.
    pub fn offer_warm_start(&self, solution: P::Solution) {
        self.list_stage(WARM_START);
        self.offer(WARM_START, solution);
    }

    /// Lists a stage among the gains, even if it never gains anything.
    pub fn list_stage(&self, stage: &'static str) {
        let gains = &mut lock(&self.record).gains;
        if gains.iter().all(|(name, _)| *name != stage) {
            gains.push((stage, 0));
        }
    }

    /// Records a proof that no solution is below `bound`.
    pub fn raise_bound(&self, stage: &'static str, witness: Witness, bound: u64) {
        let mut record = lock(&self.record);
        let before = record.lower_bound();
        let same = |claim: &&mut Claim| (claim.stage, claim.witness) == (stage, witness);
        match record.claims.iter_mut().find(same) {
            Some(claim) => claim.bound = claim.bound.max(bound),
            None => record.claims.push(Claim {
                stage,
                witness,
                bound,
                refuted: false,
            }),
        }
        if record.lower_bound() > before {
            self.announce(record, stage);
        }
    }

    /// Tells the user of a fallback, once.
    pub fn note(&self, note: String) {
        lock(&self.record).note(note);
    }

    pub(super) fn fail(&self, stage: &'static str, cause: &str) {
        let mut record = lock(&self.record);
        record.failed_stages.push(stage);
        record.note_bug(format!(
            "The stage '{stage}' failed and was stopped ({cause})"
        ));
    }

    pub(super) fn has_failed(&self, stage: &'static str) -> bool {
        lock(&self.record).failed_stages.contains(&stage)
    }

    /// The reason to stop now, if the result or the settings give one.
    pub fn stop_reason(&self) -> Option<StopReason> {
        let best = self.best();
        StopReason::reached(best.objective, best.lower_bound, &self.settings)
    }

    /// The result so far, without a model. `otherwise` is why the solve ended, unless the result
    /// or the settings give a reason. In tests, any note of a bug panics here.
    pub fn outcome(&self, otherwise: StopReason) -> Outcome<P::Solution> {
        if cfg!(any(test, debug_assertions)) {
            let record = lock(&self.record);
            assert!(record.bugs == 0, "{:?}", record.notes);
        }
        self.outcome_despite_bugs(otherwise)
    }

    pub(super) fn outcome_despite_bugs(&self, otherwise: StopReason) -> Outcome<P::Solution> {
        let record = lock(&self.record);
        let (objective, lower_bound) = (record.merit.objective, record.lower_bound());
        let witness = record.strongest_claim().map(|claim| claim.witness);
        let stop_reason = match StopReason::reached(objective, lower_bound, &self.settings) {
            Some(reason @ (StopReason::Proved | StopReason::Gap)) => reason,
            _ if !record.failed_stages.is_empty() => StopReason::Failed,
            reason => reason.unwrap_or(otherwise),
        };
        Outcome {
            solution: P::Solution::clone(&record.solution),
            lower_bound,
            bound_rests_on_highs: witness == Some(Witness::Highs),
            heuristic_objective: self.heuristic_objective,
            stop_reason,
            gains: record.gains.clone(),
            notes: record.notes.clone(),
            model: None,
        }
    }

    /// Waits at most `timeout` for improvements, or for `ended` to hold after a [`Self::wake`].
    pub(super) fn news(&self, timeout: Duration, ended: impl Fn() -> bool) -> Vec<Progress> {
        let quiet = |record: &mut Record<_>| record.news.is_empty() && !ended();
        let waited = (self.changed).wait_timeout_while(lock(&self.record), timeout, quiet);
        let (mut record, _) = waited.unwrap_or_else(PoisonError::into_inner);
        std::mem::take(&mut record.news)
    }

    pub(super) fn wake(&self) {
        // Taking the lock keeps the call from falling between the waiter's look and its sleep.
        drop(lock(&self.record));
        self.changed.notify_one();
    }

    fn announce(&self, mut record: MutexGuard<Record<P::Solution>>, stage: &'static str) {
        record.withdraw_refuted_claims();
        let (objective, lower_bound) = (record.merit.objective, record.lower_bound());
        record.news.push(Progress {
            stage,
            objective,
            lower_bound,
        });
        if relative_gap(objective, lower_bound) <= self.settings.gap {
            self.done.store(true, Ordering::Relaxed);
        }
        self.changed.notify_one();
    }

    #[cfg(test)]
    pub fn notes(&self) -> Vec<String> {
        lock(&self.record).notes.clone()
    }
}
