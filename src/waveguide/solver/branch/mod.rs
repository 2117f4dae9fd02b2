//! Branch and price on the side of a face that a net passes. models/waveguide.md describes it.
//!
//! The weakest open node gets the next step, on any thread. What a node proves counts only once
//! the verifier has passed it, and is then kept in the shared tree of evidence.

mod cases;
mod certify;
mod dive;
mod faces;
mod node;
mod open;
mod parameters;
mod results;
mod search;
mod strong;
mod surcharge;

use std::collections::BinaryHeap;
use std::sync::Mutex;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

pub(super) use cases::BoundForAll;
use node::{Brancher, Next};
use open::OpenNode;
pub(super) use results::{conclude, resume};

use super::lp::Pricer;
use super::parameters::{
    FULL_BOUND_WEIGHT, LAST_GAP_WEIGHT, LEAST_URGENCY, NARROW_UNCROWDED_GAP,
    NARROW_UNCROWDED_WEIGHT, SETTLED_BOUND_WEIGHT, SPARSE_BOUND_WEIGHT, SPARSE_ROOT_WEIGHT,
    TIGHT_GAP, UNCROWDED_BOUND_WEIGHT, bound_urgency, is_sparse,
};
use super::shared::Shared;
use super::simd::Simd;
use crate::run::schedule::{History, Stage, Turn};
use crate::run::{Deadline, lock};
use crate::waveguide::certificate::prices::Scope;

/// No tree is taken to have stalled before it has had this long.
const LEAST_TRIAL: Duration = Duration::from_secs(10);
/// A tree's first time is urgent, but a long run may be interrupted, and needs a good routing by then.
const LONGEST_YOUTH: Duration = Duration::from_millis(200);

#[derive(Default)]
struct Frontier<'a> {
    open: BinaryHeap<OpenNode<'a>>,
    /// Whether a node was given up, so that the bound can't pass it.
    capped: bool,
    /// The pricers that no thread holds.
    pricers: Vec<Pricer>,
    /// Of the weakest node's estimate.
    history: History,
}

pub(super) struct BranchAndPrice<'a> {
    shared: &'a Shared,
    scope: Scope,
    is_sparse: bool,
    brancher: Brancher<'a>,
    frontier: Mutex<Frontier<'a>>,
}

impl<'a> BranchAndPrice<'a> {
    pub fn new(shared: &'a Shared, scope: Scope) -> Self {
        let evidence = shared.evidence(scope);
        let open = |node| OpenNode::unstarted(node, evidence.bound_at(node));
        let frontier = Frontier {
            open: evidence.leaves().map(open).collect(),
            ..Frontier::default()
        };
        Self {
            shared,
            scope,
            is_sparse: is_sparse(shared.instance()),
            brancher: Brancher::new(shared, scope),
            frontier: Mutex::new(frontier),
        }
    }

    /// Whether the bound may go on, and has risen in the last half of its time or had too little.
    fn is_rising(&self) -> bool {
        let frontier = lock(&self.frontier);
        let history = &frontier.history;
        !frontier.capped && (history.spent() < LEAST_TRIAL || history.has_moved())
    }

    fn is_at_root(&self) -> bool {
        self.shared.evidence(self.scope).leaf_count() == 1
    }

    fn bound(&self) -> u64 {
        self.shared.evidence(self.scope).bound()
    }
}

impl Stage for BranchAndPrice<'_> {
    fn weight(&self) -> f64 {
        let is_last_gap = !self.scope.is_uncrowded() && self.shared.has_closed_uncrowded_gap();
        let (is_at_root, uncrowded_gap) = (self.is_at_root(), self.shared.uncrowded_gap());
        let is_within_reach = uncrowded_gap <= TIGHT_GAP && self.shared.has_loss_settled();
        let is_closed = self.bound() >= self.shared.best_loss();
        let frontier = lock(&self.frontier);
        if is_closed || frontier.open.is_empty() {
            return 0.0;
        }
        let weight = match self.scope {
            Scope::Uncrowded if is_within_reach => LAST_GAP_WEIGHT,
            Scope::Uncrowded if uncrowded_gap <= NARROW_UNCROWDED_GAP => NARROW_UNCROWDED_WEIGHT,
            Scope::Uncrowded | Scope::UncrowdedVersion1 => UNCROWDED_BOUND_WEIGHT,
            _ if is_last_gap => LAST_GAP_WEIGHT,
            _ if is_within_reach => SETTLED_BOUND_WEIGHT,
            _ if self.is_sparse && is_at_root => SPARSE_ROOT_WEIGHT,
            _ if self.is_sparse => SPARSE_BOUND_WEIGHT,
            _ => FULL_BOUND_WEIGHT,
        };
        // Bounds are worth the most when they come first, as they can end the run.
        let youth = (self.shared.settings().time_limit / 100).min(LONGEST_YOUTH);
        let is_young = frontier.history.spent() < youth;
        let gain = frontier.history.last_doubling();
        let to_go = (self.shared.best_loss() as f64 - frontier.history.latest()).max(1.0);
        let urgency = bound_urgency(if is_young { 1.0 } else { gain / to_go });
        // On a sparse grid both bounds rise for long, at the cost of a loss that is still falling fast.
        let must_yield = self.is_sparse && self.shared.is_rushed.load(Ordering::Relaxed);
        weight * if must_yield { LEAST_URGENCY } else { urgency }
    }

    fn step(&self, _: usize, deadline: &Deadline) -> Turn {
        let begun = Instant::now();
        let (node, pricer) = {
            let mut frontier = lock(&self.frontier);
            let Some(node) = frontier.open.pop() else {
                return Turn::Idle;
            };
            (node, frontier.pricers.pop())
        };
        let mut pricer =
            pricer.unwrap_or_else(|| Pricer::new(self.shared.instance(), Simd::widest()));
        let next = self.brancher.advance(node, &mut pricer, deadline);

        self.brancher.diver.count_work(begun.elapsed());
        let bound = self.bound();
        let mut frontier = lock(&self.frontier);
        match next {
            Next::Open(_) if frontier.capped => {}
            Next::Open(nodes) => frontier.open.extend(nodes),
            Next::GivenUp => (frontier.capped, frontier.open) = (true, BinaryHeap::new()),
        }
        if !frontier.open.is_empty() {
            frontier.pricers.push(pricer);
        }
        let weakest = frontier.open.peek().map_or(0.0, |node| node.estimate);
        // The bound is rounded up, which would hide the rise of the estimates below it.
        let divisor = self.shared.instance().losses.divisor();
        let reached = weakest.max(bound.saturating_sub(divisor) as f64);
        frontier.history.add(begun.elapsed(), reached);
        Turn::Worked
    }
}

#[cfg(test)]
mod tests;
