//! One step on one node: price it further, verify it, and then close it or branch.

use super::certify::Certifier;
use super::dive::Diver;
use super::open::OpenNode;
use super::parameters::node::*;
use super::search::Searcher;
use super::strong::{Child, StrongBranching};
use crate::run::Deadline;
use crate::run::stage::BRANCH_AND_PRICE;
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::solver::evidence::ROOT;
use crate::waveguide::solver::lp::{Kind, Pricer, Relaxation, Stop};
use crate::waveguide::solver::parameters;
use crate::waveguide::solver::shared::Shared;

pub(super) enum Next<'a> {
    /// What is left of the node: nothing, itself or its two children.
    Open(Vec<OpenNode<'a>>),
    /// A limit on size or time keeps its bound where it is.
    GivenUp,
}

pub(super) struct Brancher<'a> {
    certifier: Certifier<'a>,
    strong_branching: StrongBranching,
    pub diver: Diver<'a>,
    pub searcher: Searcher<'a>,
}

impl<'a> Brancher<'a> {
    pub fn new(shared: &'a Shared, scope: Scope) -> Self {
        let certifier = Certifier { shared, scope };
        Self {
            strong_branching: StrongBranching::default(),
            diver: Diver::new(shared),
            searcher: Searcher::new(certifier),
            certifier,
        }
    }

    pub fn advance(
        &self,
        mut node: OpenNode<'a>,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) -> Next<'a> {
        if self.certifier.is_closed(&node) {
            return Next::Open(Vec::new());
        }
        let started = node.relaxation.take();
        let mut relaxation = started.unwrap_or_else(|| self.start(&node, None));
        if self
            .certifier
            .catch_up(&mut node, &mut relaxation, deadline)
        {
            node.relaxation = Some(relaxation);
            return Next::Open(vec![node]);
        }
        let priced = self.price(&mut relaxation, pricer, deadline);
        node.estimate = node.estimate.max(relaxation.expected_bound());
        let would_close = relaxation.expected_bound() > self.certifier.cutoff();
        let is_due = match priced {
            Ok(false) => self.certifier.is_due(&node),
            // A node that is about to branch leaves that to its children.
            Ok(true) => would_close || node.origin.is_none(),
            Err(_) => true,
        };
        if is_due {
            self.certifier.verify(&mut node, &mut relaxation, deadline);
        }
        if priced == Ok(true) && relaxation.kind() == self.final_kind() {
            self.certifier
                .add_surcharge(&mut node, &mut relaxation, deadline);
        }
        self.certifier.limit_credit(&mut node);
        match priced {
            _ if self.certifier.is_closed(&node) => return Next::Open(Vec::new()),
            Err(Stop::TooLarge) => {
                let note =
                    "the LP for a bound outgrew the model size limit, so the bound may be weaker";
                self.certifier.shared.incumbent.note(note.into());
                return Next::GivenUp;
            }
            Err(Stop::OutOfTime) => {
                log::trace!(
                    "{:?}: no time for another round of pricing",
                    self.certifier.scope
                );
                return Next::GivenUp;
            }
            Ok(false) => {}
            // The verifier has corrected the estimate that was to close the node.
            Ok(true) if would_close && !relaxation.has_stalled(0.0, false) => {}
            Ok(true) if relaxation.kind() != self.final_kind() => {
                relaxation = self.start(&node, Some(self.final_kind()));
            }
            Ok(true) => return self.settle(node, relaxation, pricer, deadline),
        }
        node.relaxation = Some(relaxation);
        Next::Open(vec![node])
    }

    fn final_kind(&self) -> Kind {
        match self.certifier.scope {
            Scope::All if !parameters::prices_crossings(self.certifier.shared.instance()) => {
                Kind::Cells
            }
            Scope::All | Scope::Congested => Kind::Crossings,
            Scope::Uncongested => Kind::Uncongested,
            Scope::Uncrowded | Scope::UncrowdedVersion1 => Kind::Uncrowded,
        }
    }

    /// The LP of a node without a parent's to go on from: the root, or a certificate's leaf.
    fn start(&self, node: &OpenNode, kind: Option<Kind>) -> Relaxation<'a> {
        let (shared, routing) = (self.certifier.shared, self.certifier.shared.best_routing());
        let (constraints, known) = {
            let evidence = shared.evidence(self.certifier.scope);
            (
                evidence.constraints_of(node.id),
                evidence.evidence_at(node.id),
            )
        };
        let known = known.filter(|_| kind.is_none());
        // Cell prices come first, as they are cheap and often enough.
        let has_groups = known
            .as_ref()
            .is_some_and(|leaf| !leaf.prices.groups.is_empty());
        let is_first =
            kind.is_none() && self.certifier.scope.limits_sets() && node.id == ROOT && !has_groups;
        let kind = if is_first {
            Kind::Cells
        } else {
            self.final_kind()
        };
        let seed = shared.settings().seed;
        let mut relaxation = Relaxation::new(
            shared.instance(),
            &shared.pins,
            kind,
            &routing,
            constraints,
            seed,
        );
        if let Some(leaf) = known {
            relaxation.go_on_from(&leaf.prices);
        }
        relaxation
    }

    /// Prices for a slice of time. Returns whether more rounds are not worth waiting for.
    fn price(
        &self,
        relaxation: &mut Relaxation,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) -> Result<bool, Stop> {
        let (slice, settings) = (deadline.within(SLICE), self.certifier.shared.settings());
        let is_large = self.certifier.is_large();
        loop {
            let rounds =
                USEFUL_ROUNDS[usize::from(parameters::is_sparse(self.certifier.shared.instance()))];
            let by = match relaxation.is_new() {
                true => deadline.share(0.5 / f64::from(rounds)),
                false => deadline.clone(),
            };
            relaxation.round(pricer, settings.max_model_size, &by)?;
            let gap = self.certifier.cutoff() - relaxation.expected_bound();
            // With stronger prices to follow, the last bit of these is not worth waiting for.
            let stalled = match relaxation.kind() == self.final_kind() {
                true => relaxation.has_stalled(gap, is_large),
                false => relaxation.recent_gain(3) < 0.01 * gap,
            };
            if gap < 0.0 || stalled || slice.passed() {
                return Ok(gap < 0.0 || stalled);
            }
        }
    }

    fn is_forest_worth_it(&self, with: &Relaxation, without: &Relaxation) -> bool {
        let beta = f64::from(with.instance().losses.crossing);
        let (gain, gap) = (
            with.estimate() - without.estimate(),
            self.certifier.cutoff() - without.estimate(),
        );
        log::trace!("a forest gained {gain:.2} of {gap:.2}");
        gain > (FOREST_GAIN * beta).min(FOREST_SHARE * gap)
    }

    /// Closes or branches on a node whose prices have stalled.
    fn settle(
        &self,
        mut node: OpenNode<'a>,
        relaxation: Relaxation<'a>,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) -> Next<'a> {
        let may_try_forest = (node.id, node.retries) == (ROOT, 0) && node.without_forest.is_none();
        if let Some(plain) = node.without_forest.take()
            && !self.is_forest_worth_it(&relaxation, &plain)
        {
            return self.branch(node, *plain, pricer, deadline);
        }
        if let Some(origin) = node.origin.take() {
            self.strong_branching.learn_from(&relaxation, origin);
        }
        // A whole solution of the LP is a routing.
        self.certifier
            .shared
            .incumbent
            .offer(BRANCH_AND_PRICE, relaxation.rounded());
        self.searcher.try_to_close(&node, &relaxation, deadline);
        // The prices for congested routings are too weak to guide a dive.
        if !self.certifier.is_closed(&node) && self.certifier.scope != Scope::Congested {
            self.diver
                .dive_if_due(BRANCH_AND_PRICE, &relaxation, pricer, deadline);
        }
        if self.certifier.is_closed(&node) {
            return Next::Open(Vec::new());
        }
        if may_try_forest && let Some(stronger) = relaxation.with_forest() {
            (node.relaxation, node.without_forest) = (Some(stronger), Some(Box::new(relaxation)));
            return Next::Open(vec![node]);
        }
        self.branch(node, relaxation, pricer, deadline)
    }

    fn branch(
        &self,
        mut node: OpenNode<'a>,
        mut relaxation: Relaxation<'a>,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) -> Next<'a> {
        if !self.certifier.has_room(relaxation.constraints().len()) {
            return Next::GivenUp;
        }
        let max_nonzeros = self.certifier.shared.settings().max_model_size;
        let chosen = (self.strong_branching).choose(
            &relaxation,
            self.certifier.cutoff(),
            pricer,
            max_nonzeros,
            deadline,
        );
        let Some((branch, relaxations)) = chosen else {
            node.retries += 1;
            relaxation.persevere();
            node.relaxation = Some(relaxation);
            return Next::Open(vec![node]);
        };
        let ids = self
            .certifier
            .shared
            .evidence(self.certifier.scope)
            .branch(node.id, branch);
        let child = |(id, (mut relaxation, origin)): (usize, Child<'a>)| {
            let mut child = OpenNode::unstarted(id, 0);
            child.estimate = node.estimate.max(relaxation.expected_bound());
            self.certifier.verify(&mut child, &mut relaxation, deadline);
            self.certifier.limit_credit(&mut child);
            relaxation.compact(self.certifier.is_large());
            (child.relaxation, child.origin) = (Some(relaxation), Some(origin));
            child
        };
        let mut children: Vec<_> = ids.into_iter().zip(relaxations).map(child).collect();
        children.retain(|child| !self.certifier.is_closed(child));
        Next::Open(children)
    }
}
