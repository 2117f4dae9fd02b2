//! What all stages of a solve share: the best routing, the candidates and the bounds' evidence.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use super::candidates::Candidates;
use super::evidence::EvidenceTree;
use super::parameters::TIGHT_GAP;
use crate::run::{Incumbent, Settings, lock, relative_gap};
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::pins::Pins;
use crate::waveguide::{Instance, Routing};

pub(super) struct Shared {
    pub incumbent: Arc<Incumbent<Instance>>,
    pub pins: Pins,
    pub candidates: Mutex<Candidates>,
    /// The user's routings, without loops.
    pub warm_starts: Vec<Routing>,
    /// Whether the time limit is too short for a single full run of annealing.
    pub is_rushed: AtomicBool,
    /// For all routings, and for the uncrowded, the congested and the uncongested ones.
    trees: [Mutex<EvidenceTree>; 4],
}

impl Shared {
    /// Starts from the heuristic's routing. Fails with the reason if that is illegal.
    pub fn new(instance: &Instance, settings: &Settings, first: Routing) -> Result<Self, String> {
        let bound = instance.plain_lower_bound();
        Ok(Self {
            incumbent: Arc::new(Incumbent::new(instance.clone(), settings, first, bound)?),
            pins: Pins::new(instance),
            candidates: Mutex::new(Candidates::new(instance)),
            warm_starts: Vec::new(),
            is_rushed: AtomicBool::new(false),
            trees: Default::default(),
        })
    }

    pub fn instance(&self) -> &Instance {
        &self.incumbent.instance
    }

    pub fn settings(&self) -> &Settings {
        &self.incumbent.settings
    }

    pub fn best_routing(&self) -> Arc<Routing> {
        self.incumbent.best().solution
    }

    pub fn best_loss(&self) -> u64 {
        self.incumbent.objective()
    }

    /// Whether the best loss has stood for three quarters of the run, and for some seconds.
    pub fn has_loss_settled(&self) -> bool {
        const LEAST_WHILE: Duration = Duration::from_secs(10);
        let stood = self.incumbent.since_last_gain();
        stood >= LEAST_WHILE.max(self.settings().started.elapsed() * 3 / 4)
    }

    /// As a share of the best loss.
    pub fn uncrowded_gap(&self) -> f64 {
        let bound = self.evidence(Scope::Uncrowded).bound();
        relative_gap(self.best_loss(), bound)
    }

    pub fn has_closed_uncrowded_gap(&self) -> bool {
        self.evidence(Scope::Uncrowded).bound() >= self.best_loss()
    }

    /// Whether the bound shows that the ILP's relaxation is tight, so that HiGHS manages many nets.
    pub fn has_tight_bound(&self) -> bool {
        self.gap() < TIGHT_GAP
    }

    /// As a share of the best loss.
    pub fn gap(&self) -> f64 {
        let best = self.incumbent.best();
        relative_gap(best.objective, best.lower_bound)
    }

    /// Offers a routing as the best, and its paths as candidates. Returns what it gained.
    pub fn contribute(&self, stage: &'static str, routing: Routing) -> u64 {
        lock(&self.candidates).add_routing(&routing);
        self.incumbent.offer(stage, routing)
    }

    /// Time enough to format and save a certificate of all the evidence, and to free the open nodes.
    pub fn time_to_write_evidence(&self) -> Duration {
        const TIME_A_BYTE: Duration = Duration::from_nanos(30);
        TIME_A_BYTE * self.text_size() as u32
    }

    /// About how many bytes all the evidence takes as text.
    pub fn text_size(&self) -> usize {
        self.trees.iter().map(|tree| lock(tree).text_size).sum()
    }

    /// What the evidence proves for all routings.
    pub fn certified_bound(&self) -> u64 {
        Scope::bound_for_all(|scope| self.evidence(scope).bound())
    }

    pub fn evidence(&self, scope: Scope) -> MutexGuard<'_, EvidenceTree> {
        let place = match scope {
            Scope::All => 0,
            Scope::Uncrowded | Scope::UncrowdedVersion1 => 1,
            Scope::Congested => 2,
            Scope::Uncongested => 3,
        };
        lock(&self.trees[place])
    }
}
