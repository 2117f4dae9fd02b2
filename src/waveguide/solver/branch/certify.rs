//! Turns a node's prices into evidence, by way of the verifier.

use std::sync::Arc;
use std::time::Instant;

use super::open::OpenNode;
use super::parameters::certify::*;
use crate::run::stage::BRANCH_AND_PRICE;
use crate::run::{Deadline, Witness, lock};
use crate::waveguide::certificate::leaf::{Leaf, Region};
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::certificate::proof::{self, MAX_DEPTH, MAX_STEPS};
use crate::waveguide::solver::evidence::{Evidence, ROOT};
use crate::waveguide::solver::lp::Relaxation;
use crate::waveguide::solver::shared::Shared;

const PRICES: &str = "prices";

/// One bound's tree of evidence, as branch and price sees it.
#[derive(Clone, Copy)]
pub(super) struct Certifier<'a> {
    pub shared: &'a Shared,
    pub scope: Scope,
}

impl<'a> Certifier<'a> {
    pub fn bound_at(self, node: &OpenNode) -> u64 {
        self.shared.evidence(self.scope).bound_at(node.id)
    }

    pub fn is_closed(self, node: &OpenNode) -> bool {
        self.bound_at(node) >= self.shared.best_loss()
    }

    /// Prices that prove more than this close a node.
    pub fn cutoff(self) -> f64 {
        self.shared.best_loss() as f64 - 0.99 * self.shared.instance().losses.divisor() as f64
    }

    pub fn region(self, relaxation: &'a Relaxation) -> Region<'a> {
        Region {
            instance: self.shared.instance(),
            pins: &self.shared.pins,
            scope: self.scope,
            constraints: relaxation.constraints(),
        }
    }

    /// Whether a node that is still being priced should be verified now.
    pub fn is_due(self, node: &OpenNode) -> bool {
        let for_all = self.shared.incumbent.best().lower_bound;
        let known = self.bound_at(node).max(for_all) as f64;
        let closed_share = (node.estimate - known) / (self.cutoff() - known).max(1.0);
        let has_paused = (node.next_verification).is_none_or(|due| Instant::now() >= due);
        closed_share > if has_paused { 0.0 } else { URGENT_SHARE }
    }

    /// Has the best prices verified, if they promise a higher bound. An estimate that turns out
    /// too high is corrected, or it would keep better prices from being noticed.
    pub fn verify(self, node: &mut OpenNode, relaxation: &mut Relaxation, deadline: &Deadline) {
        let begun = Instant::now();
        let promises_more = relaxation.estimate() > self.bound_at(node) as f64;
        let Some(prices) = relaxation.best_prices().filter(|_| promises_more) else {
            return;
        };
        match self.region(relaxation).bound(prices, deadline) {
            Ok(proved) => {
                let leaf = Arc::new(Leaf::new(prices.clone()));
                if self.scope == Scope::Congested && node.id == ROOT {
                    let for_all = Self {
                        scope: Scope::All,
                        ..self
                    };
                    for_all.record(node, proved, Arc::clone(&leaf));
                }
                self.record(node, proved, leaf);
                relaxation.correct_estimate(Some(proved));
            }
            Err(refusal) => {
                log::trace!("the prices of node {} were refused: {refusal}", node.id);
                relaxation.correct_estimate(None);
            }
        }
        node.estimate = node
            .estimate
            .min(relaxation.expected_bound().max(self.bound_at(node) as f64));
        if node.id == ROOT {
            let mut candidates = lock(&self.shared.candidates);
            (relaxation.paths()).for_each(|(net, path)| candidates.add(net, path));
        }
        let pause = (VERIFICATION_PAUSE * begun.elapsed()).min(deadline.remaining() / 2);
        node.next_verification = Some(Instant::now() + pause);
    }

    /// Keeps evidence that the verifier has passed.
    pub fn record(self, node: &OpenNode, bound: u64, leaf: Arc<Leaf>) {
        let is_plain = node.id == ROOT && leaf.search_steps() == 0;
        let mut evidence = self.shared.evidence(self.scope);
        let before = evidence.bound();
        evidence.record(node.id, Evidence { bound, leaf });
        // Only the whole tree bounds every routing.
        let (bound, leaves) = (evidence.bound(), evidence.leaf_count());
        drop(evidence);
        if bound > before {
            log::trace!("{:?}: bound {bound} with {leaves} leaves", self.scope);
            if !self.scope.is_uncrowded() {
                let stage = if is_plain { PRICES } else { BRANCH_AND_PRICE };
                let for_all = self.shared.certified_bound();
                (self.shared.incumbent).raise_bound(stage, Witness::Own, for_all);
            }
        }
    }

    /// Whether the certificate has room for a branch below so many others.
    pub fn has_room(self, depth: usize) -> bool {
        let settings = self.shared.settings();
        let in_time = TEXT_A_SECOND * settings.time_limit.as_secs_f64();
        let most_leaves = proof::max_leaves(self.shared.instance());
        let leaves = self.shared.evidence(self.scope).leaf_count();
        depth < MAX_DEPTH
            && leaves + settings.threads.get() <= most_leaves
            && self.shared.text_size() <= MOST_TEXT.min(in_time as usize)
    }

    /// Whether the tree is on its way to the limit on a certificate's size.
    pub fn is_large(self) -> bool {
        self.shared.evidence(self.scope).text_size > LARGE_TEXT
    }

    pub fn has_room_for_a_search(self) -> bool {
        let in_time = STEPS_A_SECOND * self.shared.settings().time_limit.as_secs_f64();
        self.shared.evidence(self.scope).search_steps < (MAX_STEPS / 2).min(in_time as u64)
    }
}
