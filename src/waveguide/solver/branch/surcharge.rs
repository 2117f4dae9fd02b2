//! Raises a node's bound by the surcharge of its congested routings.
//!
//! A child expects its parent's surcharge, but proves none until it has had its own search. So it may
//! wait in the frontier only a little above its bound, or it would hold the whole tree back.

use std::sync::Arc;

use super::certify::Certifier;
use super::open::OpenNode;
use super::parameters::surcharge::*;
use crate::run::Deadline;
use crate::waveguide::certificate::leaf::Leaf;
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::certificate::proof::MAX_STEPS_A_SEARCH;
use crate::waveguide::certificate::search::Budget;
use crate::waveguide::solver::lp::{Kind, Relaxation};

impl Certifier<'_> {
    fn beta(self) -> f64 {
        self.shared.instance().losses.crossing.into()
    }

    /// The highest place in the frontier that a node's bound allows.
    fn most_credit(self, node: &OpenNode) -> f64 {
        match self.scope {
            Scope::Congested => self.bound_at(node) as f64 + CREDIT * self.beta(),
            _ => f64::INFINITY,
        }
    }

    pub fn limit_credit(self, node: &mut OpenNode) {
        node.estimate = node.estimate.min(self.most_credit(node));
    }

    /// Searches for the surcharge of a node that is still being priced, if it would gain more by that
    /// than by rounds. Returns whether its bound rose.
    pub fn catch_up(
        self,
        node: &mut OpenNode,
        relaxation: &mut Relaxation,
        deadline: &Deadline,
    ) -> bool {
        let is_due = match relaxation.surcharge {
            Some(last) => last > 0.0 && relaxation.expected_bound() > self.most_credit(node),
            None => {
                relaxation.kind() == Kind::Crossings
                    && relaxation.recent_gain(SETTLING_ROUNDS) < CREDIT * self.beta()
            }
        };
        if !is_due {
            return false;
        }
        let before = self.bound_at(node);
        self.add_surcharge(node, relaxation, deadline);
        self.bound_at(node) > before
    }

    pub fn add_surcharge(
        self,
        node: &mut OpenNode,
        relaxation: &mut Relaxation,
        deadline: &Deadline,
    ) {
        let is_wanted = self.scope == Scope::Congested && !self.is_closed(node);
        let Some(prices) = relaxation.best_prices().filter(|_| is_wanted) else {
            return;
        };
        if !self.has_room_for_a_search() {
            relaxation.surcharge = Some(0.0);
            return;
        }
        let (instance, beta) = (self.shared.instance(), self.beta());
        let hope = (relaxation.surcharge).map_or(FIRST_HOPE * beta, |last| last + FURTHER * beta);
        let enough = ((relaxation.estimate() + hope) as u64).min(self.shared.best_loss());
        let work = (instance.cell_count() * instance.nets.len()) as u64;
        let steps = (STEPS_A_CELL_AND_NET * work).clamp(LEAST_STEPS, MAX_STEPS_A_SEARCH / 2);
        let mut budget = Budget::new(steps, deadline.clone());
        let found = (self.region(relaxation)).with_surcharge(prices, enough, &mut budget);
        let Ok((bound, surcharge)) = found else {
            relaxation.surcharge = Some(hope / 4.0);
            return;
        };
        let leaf = Leaf {
            surcharged: Some(bound),
            steps: budget.spent().into(),
            ..Leaf::new(prices.clone())
        };
        self.record(node, bound, Arc::new(leaf));
        relaxation.surcharge = Some(surcharge);
        node.estimate = relaxation.expected_bound();
    }
}
