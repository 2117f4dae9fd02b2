//! Rounds of the topological flow, with longer annealing each time.

use fastrand::Rng;

use super::Search;
use super::polish::{finish, is_promising};
use crate::chip::solver::heuristic::straightened;
use crate::chip::solver::layout::Layout;
use crate::chip::solver::parameters::search::{
    AFTER_FAILURE, AFTER_SUCCESS, CONGESTION_WEIGHT, FIRST_CONGESTION_WEIGHT, FIRST_WORK, GROWTH,
    LEAST_GAIN, MOST_WORK, ROUNDS_TO_RESTART, SWEEPS, TEMPERATURE,
};
use crate::chip::solver::topological::{Rival, realize};
use crate::chip::solver::topology::{Annealer, Topology};
use crate::run::Deadline;

pub(super) struct Rerouter<'a> {
    annealer: Annealer,
    /// None before a fresh start.
    topology: Option<Topology<'a>>,
    congestion_weight: f64,
    /// The annealer's work for each net.
    work: f64,
    /// The best that this topology has led to, and the rounds since.
    own_best: f64,
    stalled_rounds: usize,
    rng: Rng,
}

impl<'a> Rerouter<'a> {
    pub fn new(mut rng: Rng) -> Self {
        Self {
            annealer: Annealer::new(rng.u64(..)),
            topology: None,
            congestion_weight: FIRST_CONGESTION_WEIGHT,
            work: FIRST_WORK,
            own_best: f64::INFINITY,
            stalled_rounds: 0,
            rng,
        }
    }

    /// Anneals the topology further, and returns its layout if that is legal.
    pub fn round(&mut self, search: &'a Search, deadline: &Deadline) -> Option<Layout<'a>> {
        let task = &search.incumbent.instance;
        // With right angles alone, push and shove draws the same crossings better.
        let rival = task.is_manhattan().then(|| search.best_layout());
        let nets = task.chip.nets.len();
        if (rival.as_ref()).is_some_and(|rival| rival.crossing_counts().all(|count| count == 0)) {
            return None;
        }
        let mut topology = self.topology.take().unwrap_or_else(|| {
            let mut topology = Topology::new(task, self.congestion_weight);
            self.annealer.draw_all(&mut topology, deadline);
            topology
        });
        let temperature =
            TEMPERATURE[0] * libm::pow(TEMPERATURE[1] / TEMPERATURE[0], self.rng.f64());
        let work = (self.work * nets as f64) as u64;
        (self.annealer).run(&mut topology, temperature, work, &deadline.share(0.4));
        let is_in_vain = rival.as_ref().is_some_and(|layout| {
            !Rival {
                layout,
                is_well_drawn: true,
            }
            .may_lose_to(&topology)
        });
        let layout = match is_in_vain {
            true => None,
            false => self.route(search, &mut topology, deadline),
        };
        let loss = layout.as_ref().map(Layout::objective);
        log::debug!(
            "congestion weight {:.3}, temperature {temperature:.2}: a topology of {:.3} dB is routed at {loss:.3?}",
            self.congestion_weight,
            task.graph.objective(&topology.losses(), 0.0),
        );

        let factor = if is_in_vain || loss.is_some() {
            AFTER_SUCCESS
        } else {
            AFTER_FAILURE
        };
        self.congestion_weight =
            (self.congestion_weight * factor).clamp(CONGESTION_WEIGHT[0], CONGESTION_WEIGHT[1]);
        topology.set_congestion_weight(self.congestion_weight);
        // Without a crossing, there is little for a longer run to find.
        if topology.has_crossing() {
            self.work = MOST_WORK.min(self.work * GROWTH);
        }
        self.topology = Some(topology);
        match loss.filter(|&loss| loss < self.own_best * (1.0 - LEAST_GAIN)) {
            Some(loss) => (self.own_best, self.stalled_rounds) = (loss, 0),
            None if self.stalled_rounds < ROUNDS_TO_RESTART => self.stalled_rounds += 1,
            None => (self.topology, self.own_best, self.stalled_rounds) = (None, f64::INFINITY, 0),
        }
        layout
    }

    /// A round whose layout is finished at once, if it is promising.
    pub fn finished_round(
        &mut self,
        search: &'a Search,
        deadline: &Deadline,
    ) -> Option<Layout<'a>> {
        let mut layout = self.round(search, deadline)?;
        if is_promising(search, &layout) {
            finish(search, &mut layout, 1.0, &mut self.rng, deadline);
        }
        Some(layout)
    }

    fn route(
        &mut self,
        search: &'a Search,
        topology: &mut Topology<'a>,
        deadline: &Deadline,
    ) -> Option<Layout<'a>> {
        let (task, rng) = (&search.incumbent.instance, &mut self.rng);
        let mut layout = Layout::new(task);
        let mut nets: Vec<_> = (0..task.chip.nets.len()).collect();
        // A few nets that did not fit get a second try, among the rest.
        for _ in 0..2 {
            let failures = realize(&mut layout, topology, nets, SWEEPS[0], rng, deadline);
            nets = failures.into_iter().map(|(net, _)| net).collect();
            if nets.is_empty() || 10 * nets.len() > task.chip.nets.len() || deadline.passed() {
                break;
            }
        }
        if !nets.is_empty() {
            return None;
        }
        Some(straightened(layout, rng, deadline))
    }
}
