//! Shares the threads' time among the stages, in proportion to what each claims.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::{Deadline, Incumbent, Rescore, lock};

/// A stage with nothing to do is asked again after the others have had about this long.
const REST: Duration = Duration::from_millis(1);

/// Idle steps take microseconds, and a busy stage may be many rests ahead of an idle one.
const IDLE_STEPS_BEFORE_SLEEP: u32 = 100_000;

/// Work that is done in short steps, by whichever threads are free.
pub(crate) trait Stage: Sync {
    /// Its claim on the time just now, beside the others'. 0 if it has nothing to hand out.
    fn weight(&self) -> f64;

    /// Does a step on the thread with this number.
    fn step(&self, thread: usize, deadline: &Deadline) -> Turn;

    /// Hands in what that thread holds, as time is up.
    fn hand_in(&self, _thread: usize) {}
}

/// A [`Stage`] that only one thread can work on at a time.
pub(crate) trait SerialStage: Send {
    fn weight(&self) -> f64;

    fn step(&mut self, deadline: &Deadline) -> Turn;

    fn hand_in(&mut self) {}
}

impl<S: SerialStage> Stage for Mutex<S> {
    /// While one thread works on it, the others have no claim.
    fn weight(&self) -> f64 {
        self.try_lock().map_or(0.0, |stage| stage.weight())
    }

    fn step(&self, _: usize, deadline: &Deadline) -> Turn {
        (self.try_lock()).map_or(Turn::Idle, |mut stage| stage.step(deadline))
    }

    fn hand_in(&self, _: usize) {
        lock(self).hand_in();
    }
}

/// What came of a stage's step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    Worked,
    /// There is nothing to do until other work has got further.
    Idle,
}

/// Runs the stages, each under its name, until the deadline or until `is_over`. A thread also
/// ends once no stage has a claim on it.
pub(crate) fn run(
    stages: &[(&'static str, &dyn Stage)],
    incumbent: &Incumbent<impl Rescore>,
    deadline: &Deadline,
    is_over: impl Fn() -> bool + Sync,
) {
    let threads = incumbent.settings.threads.get();
    let weight = |&(name, stage): &(_, &dyn Stage)| incumbent.attempt(name, || stage.weight());
    // Each stage's seconds, divided by its weight at the time. The one with the least goes next.
    let clocks = Mutex::new(vec![0.0_f64; stages.len()]);
    let work = |thread: usize| {
        let mut idle_steps = 0;
        while !deadline.passed() && !is_over() {
            let weights: Vec<f64> = stages
                .iter()
                .map(|stage| weight(stage).unwrap_or(0.0))
                .collect();
            let Some(next) = most_behind(&lock(&clocks), &weights) else {
                break;
            };
            let begun = Instant::now();
            let (name, stage) = stages[next];
            let step = incumbent.attempt(name, || stage.step(thread, deadline));
            let step = step.unwrap_or(Turn::Idle);
            lock(&clocks)[next] += match step {
                Turn::Worked => begun.elapsed().as_secs_f64() / weights[next],
                Turn::Idle => REST.as_secs_f64() / weights[next].max(1.0),
            };
            idle_steps = if step == Turn::Idle {
                idle_steps + 1
            } else {
                0
            };
            if idle_steps > IDLE_STEPS_BEFORE_SLEEP {
                std::thread::sleep(REST);
            }
        }
        for &(name, stage) in stages {
            incumbent.attempt(name, || stage.hand_in(thread));
        }
    };
    std::thread::scope(|scope| {
        let spawn = |thread: usize| {
            let spawned = std::thread::Builder::new().spawn_scoped(scope, move || work(thread));
            spawned.map(drop).map_err(|error| {
                format!("only {thread} of {threads} threads could be started: {error}")
            })
        };
        if let Err(note) = (1..threads).try_for_each(spawn) {
            incumbent.note(note);
        }
        work(0);
    });
}

fn most_behind(clocks: &[f64], weights: &[f64]) -> Option<usize> {
    let running = (0..clocks.len()).filter(|&stage| weights[stage] > 0.0);
    running.min_by(|&a, &b| clocks[a].total_cmp(&clocks[b]))
}

/// A value over the time that its stage has had, to tell what more time would gain.
#[derive(Default)]
pub(crate) struct History {
    spent: Duration,
    /// The time spent when each value was reached.
    values: Vec<(Duration, f64)>,
}

impl History {
    pub fn add(&mut self, time: Duration, value: f64) {
        self.spent += time;
        if self.values.last().is_none_or(|last| last.1 != value) {
            self.values.push((self.spent, value));
        }
    }

    pub fn spent(&self) -> Duration {
        self.spent
    }

    pub fn latest(&self) -> f64 {
        self.values.last().map_or(0.0, |last| last.1)
    }

    /// Whether the value has changed since half of the time was spent, even if it has come back.
    pub fn has_moved(&self) -> bool {
        (self.values.last()).is_some_and(|last| self.values.len() > 1 && last.0 > self.spent / 2)
    }

    /// How much the value has changed since half of the time was spent. Under diminishing
    /// returns, the best share of the time is in proportion to this.
    pub fn last_doubling(&self) -> f64 {
        let earlier = self
            .values
            .partition_point(|&(time, _)| time <= self.spent / 2);
        let then = self.values.get(earlier.saturating_sub(1));
        then.zip(self.values.last())
            .map_or(0.0, |(then, now)| (now.1 - then.1).abs())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_dips_to_an_earlier_one_has_not_stalled() {
        let mut history = History::default();
        for value in [701.0, 703.0, 706.0, 703.0] {
            history.add(Duration::from_secs(1), value);
        }
        assert!(history.has_moved() && history.last_doubling() == 0.0);
        history.add(Duration::from_secs(4), 703.0);
        assert!(!history.has_moved());
    }
}
