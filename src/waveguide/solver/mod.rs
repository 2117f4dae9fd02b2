//! The waveguide solver.

use super::certificate::Certificate;
use super::{Cell, Instance, Routing};
use crate::run::{Observer, Outcome, Settings, StopReason};

/// A solve's outcome, with the evidence for its bounds.
#[derive(Debug)]
pub(crate) struct Solved {
    pub outcome: Outcome<Routing>,
    pub certificate: Certificate,
    /// What `certificate` proves for all routings. The outcome's bound is higher only where it
    /// rests on a search.
    pub certified_lower_bound: u64,
    /// What `certificate` proves for uncrowded routings, where that says more.
    pub uncrowded_lower_bound: Option<u64>,
}

/// Routes `instance`. The result is never worse than any of the legal routings in `starts`.
pub(crate) fn solve(
    instance: &Instance,
    starts: &[Routing],
    _settings: &Settings,
    _observer: &dyn Observer<Routing>,
) -> Solved {
    let l_shape = |mut at: Cell, to: Cell| {
        let mut path = vec![at];
        let towards = |a: u16, b: u16| if a < b { a + 1 } else { a - 1 };
        while at != to {
            if at.x != to.x {
                at.x = towards(at.x, to.x)
            } else {
                at.y = towards(at.y, to.y)
            }
            path.push(at);
        }
        path
    };
    let loss = |routing: &Routing| routing.score(instance).loss(instance.losses);
    let first = Routing {
        paths: instance
            .nets
            .iter()
            .map(|net| l_shape(net.source, net.target))
            .collect(),
    };
    let heuristic_objective = loss(&first);
    let solution = starts
        .iter()
        .fold(&first, |a, b| if loss(b) < loss(a) { b } else { a })
        .clone();
    let outcome = Outcome {
        solution,
        lower_bound: 0,
        heuristic_objective,
        stop_reason: StopReason::Exhausted,
        gains: Vec::new(),
        notes: Vec::new(),
        model: None,
    };
    Solved {
        outcome,
        certificate: Certificate {},
        certified_lower_bound: 0,
        uncrowded_lower_bound: None,
    }
}
