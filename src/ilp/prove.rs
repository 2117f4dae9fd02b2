//! What it takes for HiGHS to be the witness of a bound.
//!
//! Version 1.16 has called a start optimal that was not, and its presolve has cut off the optimum
//! of models with three variables. So a proof is two runs without a start, one of them without
//! presolve, that agree with each other and with the caller's own score.

use super::bridge::Failure;
use super::model::Model;
use super::solve::{Answer, Options, Status};
use crate::run::Deadline;

/// How far HiGHS's objective may be from the whole number that it stands for.
const TOLERANCE: f64 = 0.01;

#[derive(Debug, PartialEq)]
pub(crate) enum Conclusion {
    /// No solution is better than `values`, which score `objective`.
    Optimum { objective: u64, values: Vec<f64> },
    /// The model has no solution.
    Infeasible,
    /// Time ran out, perhaps after a solution was found.
    Open(Option<Vec<f64>>),
}

impl Model {
    /// Solves twice. `rescore` gives a solution's objective from its geometry, or `None` if it is
    /// illegal. Runs that contradict each other or `rescore` are a failure.
    pub fn prove(
        self,
        seed: u64,
        rescore: impl Fn(&[f64]) -> Option<u64>,
        deadline: &Deadline,
    ) -> Result<Conclusion, Failure> {
        let run = |presolve: bool| {
            let options = Options {
                start: None,
                seed: seed.wrapping_add(presolve.into()),
            };
            self.clone().run_aside(options, presolve, deadline)
        };
        conclude(run, rescore)
    }
}

/// Weighs the answers of `run`, which is told whether to presolve.
pub(super) fn conclude(
    run: impl Fn(bool) -> Result<Answer, Failure>,
    rescore: impl Fn(&[f64]) -> Option<u64>,
) -> Result<Conclusion, Failure> {
    let opinion = |presolve| match run(presolve)? {
        Answer {
            status: Status::Optimal,
            values: Some(values),
            objective: Some(claimed),
        } => match rescore(&values) {
            Some(objective) if (claimed - objective as f64).abs() <= TOLERANCE => {
                Ok(Conclusion::Optimum { objective, values })
            }
            _ => Err(Failure(format!(
                "its solution does not score the {claimed} that it claimed"
            ))),
        },
        answer if answer.status == Status::Infeasible => Ok(Conclusion::Infeasible),
        answer => Ok(Conclusion::Open(answer.values)),
    };
    let first = opinion(true)?;
    if let Conclusion::Open(_) = first {
        return Ok(first);
    }
    match (first, opinion(false)?) {
        (Conclusion::Infeasible, second @ (Conclusion::Infeasible | Conclusion::Open(_))) => {
            Ok(second)
        }
        (Conclusion::Optimum { values, .. }, Conclusion::Open(_)) => {
            Ok(Conclusion::Open(Some(values)))
        }
        (
            first @ Conclusion::Optimum { objective: a, .. },
            Conclusion::Optimum { objective: b, .. },
        ) if a == b => Ok(first),
        _ => Err(Failure("two of its runs on one model disagree".into())),
    }
}
