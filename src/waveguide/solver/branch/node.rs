//! One step on one node: price it further, verify it, and then close it or split it.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::dive::Diver;
use super::probe::Prober;
use super::reach::Reach;
use crate::run::{Deadline, Witness, lock};
use crate::waveguide::certificate::leaf::{Leaf, Region};
use crate::waveguide::certificate::prices::{Prices, Scope};
use crate::waveguide::certificate::proof::{self, MAX_DEPTH, MAX_STEPS, MAX_STEPS_A_SEARCH};
use crate::waveguide::certificate::search::{self, Budget, Searched};
use crate::waveguide::solver::evidence::ROOT;
use crate::waveguide::solver::lp::{Kind, Pricer, Relaxation, Stop};
use crate::waveguide::solver::shared::Shared;
use crate::waveguide::solver::tuning;

const PRICES: &str = "prices";
const BRANCHING: &str = "branch and price";

/// A node that is still being priced goes back to the frontier after this long.
const SLICE: Duration = Duration::from_millis(10);
/// Such a node is verified again after this many times what that took, or once its prices close
/// this share of its gap.
const VERIFICATION_PAUSE: u32 = 10;
const URGENT_SHARE: f64 = 0.9;
/// Prices need some rounds to become useful: few on a full grid, and else some twenty. They are
/// given up if the first round shows that these would take over half of the time.
const USEFUL_ROUNDS: [u32; 2] = [2, 20];
/// Both trees' text must be written in time, and their open nodes take several times its memory.
const TEXT_A_SECOND: f64 = 400_000.0;
const MOST_TEXT: usize = 60 << 20;
/// A search may take about as long as this many rounds of pricing would. All searches together
/// must take `check` a small part of the time limit.
const SEARCH_STEPS_A_CELL_AND_NET: u64 = 1000;
const LEAST_SEARCH_STEPS: u64 = 1 << 21;
const SEARCH_STEPS_A_SECOND: f64 = 4e7;

pub(super) struct OpenNode<'a> {
    id: usize,
    /// About what its best prices prove.
    pub estimate: f64,
    relaxation: Option<Relaxation<'a>>,
    next_verification: Option<Instant>,
    /// How often it was neither closed nor split. Each time doubles its search.
    retries: u32,
}

impl OpenNode<'_> {
    pub fn unstarted(id: usize, bound: u64) -> Self {
        Self {
            id,
            estimate: bound as f64,
            relaxation: None,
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

pub(super) enum Next<'a> {
    /// What is left of the node: nothing, itself or its two children.
    Open(Vec<OpenNode<'a>>),
    /// A limit on size or time keeps its bound where it is.
    GivenUp,
}

pub(super) struct Brancher<'a> {
    shared: &'a Shared,
    scope: Scope,
    prober: Prober,
    pub diver: Diver<'a>,
    reach: Mutex<Reach>,
    /// Whether nodes are searched at all. Tests switch it off to try branching alone.
    pub searches: bool,
}

impl<'a> Brancher<'a> {
    pub fn new(shared: &'a Shared, scope: Scope) -> Self {
        Self {
            shared,
            scope,
            prober: Prober::default(),
            diver: Diver::new(shared),
            reach: Mutex::default(),
            searches: true,
        }
    }

    pub fn advance(
        &self,
        mut node: OpenNode<'a>,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) -> Next<'a> {
        if self.is_closed(&node) {
            return Next::Open(Vec::new());
        }
        let started = node.relaxation.take();
        let mut relaxation = started.unwrap_or_else(|| self.start(&node, None));
        let priced = self.price(&mut relaxation, pricer, deadline);
        node.estimate = node.estimate.max(relaxation.estimate());
        if priced != Ok(false) || self.is_due(&node) {
            self.verify(&mut node, &relaxation, deadline);
        }
        match priced {
            _ if self.is_closed(&node) => return Next::Open(Vec::new()),
            Err(Stop::TooLarge) => {
                let note =
                    "the LP for a bound outgrew the model size limit, so the bound may be weaker";
                self.shared.incumbent.note(note.into());
                return Next::GivenUp;
            }
            Err(Stop::OutOfTime) => {
                log::debug!("{:?}: no time for another round of pricing", self.scope);
                return Next::GivenUp;
            }
            Ok(false) => {}
            // The estimate was a little too high, and a few more rounds may make up for that.
            Ok(true)
                if relaxation.estimate() > self.cutoff() && relaxation.recent_gain(3) > 0.01 => {}
            Ok(true) if relaxation.kind() != self.final_kind() => {
                relaxation = self.start(&node, Some(self.final_kind()));
            }
            Ok(true) => return self.settle(node, relaxation, pricer, deadline),
        }
        node.relaxation = Some(relaxation);
        Next::Open(vec![node])
    }

    fn is_closed(&self, node: &OpenNode) -> bool {
        self.shared.evidence(self.scope).bound_at(node.id) >= self.shared.best_loss()
    }

    /// Whether a node that is still being priced should be verified now.
    fn is_due(&self, node: &OpenNode) -> bool {
        let own = self.shared.evidence(self.scope).bound_at(node.id);
        let known = own.max(self.shared.incumbent.best().lower_bound) as f64;
        let closed_share = (node.estimate - known) / (self.cutoff() - known).max(1.0);
        let has_paused = node
            .next_verification
            .is_none_or(|due| Instant::now() >= due);
        closed_share > if has_paused { 0.0 } else { URGENT_SHARE }
    }

    /// Prices that prove more than this close a node.
    fn cutoff(&self) -> f64 {
        self.shared.best_loss() as f64 - 0.99 * self.shared.instance().losses.divisor() as f64
    }

    fn final_kind(&self) -> Kind {
        match self.scope {
            Scope::All if tuning::prices_crossings(self.shared.instance()) => Kind::Crossings,
            Scope::All => Kind::Cells,
            _ => Kind::Uncrowded,
        }
    }

    /// The LP of a node without a parent's to go on from: the root, or a certificate's leaf.
    fn start(&self, node: &OpenNode, kind: Option<Kind>) -> Relaxation<'a> {
        let (shared, routing) = (self.shared, self.shared.best_routing());
        let (sides, known) = {
            let evidence = shared.evidence(self.scope);
            (evidence.sides_of(node.id), evidence.evidence_at(node.id))
        };
        let known = known.filter(|_| kind.is_none());
        // Cell prices come first, as they are cheap and often enough.
        let has_groups = known
            .as_ref()
            .is_some_and(|leaf| !leaf.prices.groups.is_empty());
        let is_first = kind.is_none() && self.scope == Scope::All && node.id == ROOT && !has_groups;
        let kind = if is_first {
            Kind::Cells
        } else {
            self.final_kind()
        };
        let seed = shared.settings().seed;
        let mut relaxation =
            Relaxation::new(shared.instance(), &shared.pins, kind, &routing, sides, seed);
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
        let (slice, settings) = (deadline.within(SLICE), self.shared.settings());
        loop {
            let rounds = USEFUL_ROUNDS[usize::from(tuning::is_sparse(self.shared.instance()))];
            let by = match relaxation.is_new() {
                true => deadline.share(0.5 / f64::from(rounds)),
                false => deadline.clone(),
            };
            relaxation.round(pricer, settings.max_model_size, &by)?;
            let gap = self.cutoff() - relaxation.estimate();
            // With stronger prices to follow, the last bit of these is not worth waiting for.
            let stalled = match relaxation.kind() == self.final_kind() {
                true => relaxation.has_stalled(gap),
                false => relaxation.recent_gain(3) < 0.01 * gap,
            };
            if gap < 0.0 || stalled || slice.passed() {
                return Ok(gap < 0.0 || stalled);
            }
        }
    }

    fn region<'b>(&'b self, relaxation: &'b Relaxation) -> Region<'b> {
        Region {
            instance: self.shared.instance(),
            pins: &self.shared.pins,
            scope: self.scope,
            sides: relaxation.sides(),
        }
    }

    /// Has the best prices verified, if they promise a higher bound.
    fn verify(&self, node: &mut OpenNode, relaxation: &Relaxation, deadline: &Deadline) {
        let (begun, known) = (
            Instant::now(),
            self.shared.evidence(self.scope).bound_at(node.id),
        );
        let Some(prices) = relaxation
            .best_prices()
            .filter(|_| relaxation.estimate() > known as f64)
        else {
            return;
        };
        match self.region(relaxation).bound(prices, deadline) {
            Ok(bound) => self.record(node, bound, prices, None),
            Err(refusal) => log::debug!(
                "prices worth about {:.1} were refused: {refusal}",
                node.estimate
            ),
        }
        if node.id == ROOT {
            let mut candidates = lock(&self.shared.candidates);
            (relaxation.paths()).for_each(|(net, path, _)| candidates.add(net, path));
        }
        let pause = (VERIFICATION_PAUSE * begun.elapsed()).min(deadline.remaining() / 2);
        node.next_verification = Some(Instant::now() + pause);
    }

    fn record(&self, node: &OpenNode, bound: u64, prices: &Prices, searched: Option<u64>) {
        let prices = prices.clone();
        let mut evidence = self.shared.evidence(self.scope);
        let before = evidence.bound();
        evidence.record(node.id, bound, Arc::new(Leaf { prices, searched }));
        if evidence.bound() == before {
            return;
        }
        log::debug!(
            "{:?}: bound {} with {} leaves",
            self.scope,
            evidence.bound(),
            evidence.leaf_count()
        );
        if self.scope == Scope::All {
            let stage = if node.id == ROOT && searched.is_none() {
                PRICES
            } else {
                BRANCHING
            };
            // Only the whole tree bounds every routing, and it is never above the best of them.
            (self.shared.incumbent).raise_bound(stage, Witness::Own, evidence.bound());
        }
    }

    /// Closes or splits a node whose prices have stalled.
    fn settle(
        &self,
        mut node: OpenNode<'a>,
        mut relaxation: Relaxation<'a>,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) -> Next<'a> {
        // A whole solution of the LP is a routing.
        self.shared.incumbent.offer(BRANCHING, relaxation.rounded());
        self.search(&node, &relaxation, deadline);
        if !self.is_closed(&node) {
            self.diver
                .dive_if_due(BRANCHING, &relaxation, pricer, deadline);
        }
        if self.is_closed(&node) {
            return Next::Open(Vec::new());
        } else if !self.has_room(&relaxation) {
            return Next::GivenUp;
        }
        let max_nonzeros = self.shared.settings().max_model_size;
        let chosen =
            (self.prober).choose(&relaxation, self.cutoff(), pricer, max_nonzeros, deadline);
        let Some((split, relaxations)) = chosen else {
            node.retries += 1;
            relaxation.persevere();
            node.relaxation = Some(relaxation);
            return Next::Open(vec![node]);
        };
        let ids = self.shared.evidence(self.scope).split(node.id, split);
        let child = |(id, relaxation): (usize, Relaxation<'a>)| OpenNode {
            estimate: node.estimate.max(relaxation.estimate()),
            relaxation: Some(relaxation),
            ..OpenNode::unstarted(id, 0)
        };
        let mut children: Vec<_> = ids.into_iter().zip(relaxations).map(child).collect();
        for child in &mut children {
            if let Some(relaxation) = child.relaxation.take() {
                self.verify(child, &relaxation, deadline);
                child.relaxation = Some(relaxation);
            }
        }
        children.retain(|child| !self.is_closed(child));
        Next::Open(children)
    }

    fn has_room(&self, relaxation: &Relaxation) -> bool {
        let in_time = TEXT_A_SECOND * self.shared.settings().time_limit.as_secs_f64();
        let evidence = self.shared.evidence(self.scope);
        let threads = self.shared.settings().threads.get();
        relaxation.sides().len() < MAX_DEPTH
            && evidence.leaf_count() + threads <= proof::max_leaves(self.shared.instance())
            && evidence.text_size <= MOST_TEXT.min(in_time as usize)
    }

    /// Tries to close a node by searching every routing that its prices leave possible.
    fn search(&self, node: &OpenNode, relaxation: &Relaxation, deadline: &Deadline) {
        let (instance, region) = (self.shared.instance(), self.region(relaxation));
        let gap = self.cutoff() - relaxation.estimate();
        let in_time = SEARCH_STEPS_A_SECOND * self.shared.settings().time_limit.as_secs_f64();
        let has_room =
            self.shared.evidence(self.scope).search_steps < (MAX_STEPS / 4).min(in_time as u64);
        let is_worth_it =
            self.searches && has_room && (node.retries > 0 || lock(&self.reach).covers(gap));
        let Some(prices) = relaxation.best_prices().filter(|_| is_worth_it) else {
            return;
        };
        // The search counts only with prices that the verifier accepts.
        if region.bound(prices, deadline).is_err() {
            return;
        }
        let work = (instance.cell_count() * instance.nets.len()) as u64;
        let steps =
            (SEARCH_STEPS_A_CELL_AND_NET * work).clamp(LEAST_SEARCH_STEPS, MAX_STEPS_A_SEARCH / 8);
        let steps = (steps << node.retries.min(10)).min(MAX_STEPS_A_SEARCH);
        let tariff = region.tariff(prices);
        while !self.is_closed(node) {
            let (target, mut budget) = (
                self.shared.best_loss(),
                Budget::new(steps, deadline.clone()),
            );
            match search::below(&tariff, &self.shared.pins, target, &mut budget) {
                Searched::Found(routing) => drop(self.shared.contribute(BRANCHING, routing)),
                Searched::Nothing => {
                    self.shared.evidence(self.scope).search_steps += budget.spent();
                    self.record(node, target, prices, Some(target));
                }
                Searched::Unfinished => break,
            }
        }
        lock(&self.reach).learn(gap, self.is_closed(node));
    }
}
