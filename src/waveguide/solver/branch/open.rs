//! A node that is neither closed nor branched on yet.

use std::cmp::Ordering;
use std::time::Instant;

use crate::waveguide::certificate::branching::Constraint;
use crate::waveguide::solver::lp::Relaxation;

/// The branch that made a node.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub constraint: Constraint,
    /// The parent's estimate, and how much of the net its LP had on the other side.
    pub estimate: f64,
    pub moved: f64,
}

pub(super) struct OpenNode<'a> {
    pub id: usize,
    /// About what its best prices prove.
    pub estimate: f64,
    pub relaxation: Option<Relaxation<'a>>,
    /// The root's LP as it was, while a forest is on trial.
    pub without_forest: Option<Box<Relaxation<'a>>>,
    /// Until its pseudocost has been learnt.
    pub origin: Option<Origin>,
    pub next_verification: Option<Instant>,
    /// How often it was neither closed nor branched on. Each time doubles its search.
    pub retries: u32,
}

impl OpenNode<'_> {
    pub fn unstarted(id: usize, bound: u64) -> Self {
        Self {
            id,
            estimate: bound as f64,
            relaxation: None,
            without_forest: None,
            origin: None,
            next_verification: None,
            retries: 0,
        }
    }
}

/// The weakest node is the greatest.
impl Ord for OpenNode<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.estimate.total_cmp(&self.estimate)
    }
}

impl PartialOrd for OpenNode<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for OpenNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for OpenNode<'_> {}
