//! Solving an ILP by a deadline that holds even while HiGHS ignores it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use highs_sys as sys;

use super::bridge::{Highs, Watcher};
use super::{Failure, Model};
use crate::run::Deadline;

/// How often the waiting thread looks at the deadline's flags.
const POLL: Duration = Duration::from_millis(5);

/// How to search.
#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    /// A value for every variable. HiGHS drops an infeasible start in silence.
    pub start: Option<Vec<f64>>,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// The search is complete: no solution is better than the one returned.
    Optimal,
    /// The model has no solution.
    Infeasible,
    /// The deadline came first.
    Unfinished,
}

#[derive(Debug)]
pub(crate) struct Answer {
    pub verdict: Verdict,
    /// The best solution found, indexed by [`super::Var::index`].
    pub values: Option<Vec<f64>>,
}

enum Message {
    Improved(Vec<f64>),
    Done(Result<Answer, Failure>),
}

impl Model {
    /// Solves on one thread, to a gap of zero. The model needs a variable, and every variable
    /// must be bounded on the side that its cost favours.
    ///
    /// HiGHS can run long without looking at the clock, so it gets a thread of its own, which is
    /// left to wind down by itself if the deadline passes.
    pub fn solve(self, search: Search, deadline: &Deadline) -> Result<Answer, Failure> {
        let (sender, receiver) = mpsc::channel();
        let worker_deadline = deadline.clone();
        let work = move || {
            // A failed send means that the caller has stopped waiting.
            let on_solution =
                |values: &[f64]| drop(sender.send(Message::Improved(values.to_vec())));
            let watcher = Watcher {
                deadline: &worker_deadline,
                on_solution: &on_solution,
            };
            let answer = self
                .load()
                .and_then(|mut highs| run(&mut highs, &search, &watcher));
            drop(sender.send(Message::Done(answer)));
        };
        std::thread::Builder::new()
            .name("highs".into())
            .stack_size(16 << 20)
            .spawn(work)
            .map_err(|error| Failure(error.to_string()))?;

        let mut values = None;
        loop {
            match receiver.recv_timeout(deadline.remaining().min(POLL)) {
                Ok(Message::Improved(better)) => values = Some(better),
                Ok(Message::Done(answer)) => return answer,
                Err(RecvTimeoutError::Timeout) if !deadline.passed() => {}
                Err(RecvTimeoutError::Timeout) => {
                    return Ok(Answer {
                        verdict: Verdict::Unfinished,
                        values,
                    });
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Failure("its thread ended early".into()));
                }
            }
        }
    }
}

fn run(highs: &mut Highs, search: &Search, watcher: &Watcher) -> Result<Answer, Failure> {
    // The default gap of 0.01 % is no proof.
    highs.set_option("mip_rel_gap", 0.0)?;
    highs.set_option("random_seed", (search.seed % (1 << 31)) as i32)?;
    if let Some(start) = &search.start {
        highs.set_start(start)?;
    }
    let verdict = match highs.run(watcher)? {
        sys::MODEL_STATUS_OPTIMAL => Verdict::Optimal,
        sys::MODEL_STATUS_INFEASIBLE | sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
            Verdict::Infeasible
        }
        sys::MODEL_STATUS_REACHED_TIME_LIMIT | sys::MODEL_STATUS_REACHED_INTERRUPT => {
            Verdict::Unfinished
        }
        status => return Err(Failure(format!("it ended with model status {status}"))),
    };
    let values = highs.solution().map(|(_, values)| values);
    if verdict == Verdict::Optimal && values.is_none() {
        return Err(Failure(
            "it claimed an optimum without a feasible solution".into(),
        ));
    }
    Ok(Answer { verdict, values })
}

/// The optimum of an exported model, as HiGHS finds it after reading the text back.
#[cfg(test)]
pub(crate) fn optimum_of_text(text: &str, ending: &str) -> Option<f64> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model").with_extension(ending);
    std::fs::write(&path, text).unwrap();
    let mut highs = Highs::read(&path).unwrap();
    let watcher = Watcher {
        deadline: &Deadline::never(),
        on_solution: &|_| {},
    };
    run(&mut highs, &Search::default(), &watcher).unwrap();
    highs.solution().map(|(objective, _)| objective)
}
