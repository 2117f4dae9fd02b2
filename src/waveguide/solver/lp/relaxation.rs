//! The rounds of column generation on one node's LP.

use std::sync::Arc;

use super::average::averaged;
use super::columns::Pool;
use super::generation::{Stop, by_neighbourhood};
use super::kind::Kind;
use super::master::Master;
use super::parameters::relaxation::*;
use super::pricing::Pricer;
use crate::run::Deadline;
use crate::waveguide::certificate::branching::Constraint;
use crate::waveguide::certificate::forest::Forest;
use crate::waveguide::certificate::prices::Prices;
use crate::waveguide::path::without_loops;
use crate::waveguide::pins::Pins;
use crate::waveguide::solver::parameters::relative_length;
use crate::waveguide::{Cell, Instance, Routing};

#[derive(Clone)]
pub(in crate::waveguide::solver) struct Relaxation<'a> {
    master: Master<'a>,
    /// The nets that are priced, with those that lie close together next to each other.
    order: Arc<[usize]>,
    rng: fastrand::Rng,
    step: f64,
    best: Option<(f64, Arc<Prices>)>,
    /// The last best prices that the verifier passed.
    verified: Option<(f64, Arc<Prices>)>,
    /// The estimate of the last prices that had one.
    latest: f64,
    average: Option<Prices>,
    /// Whether the best prices are an average.
    average_leads: bool,
    /// The best estimate after each round that counts.
    history: Vec<f64>,
    /// Whether it went on from a solved LP.
    is_warm: bool,
    /// How many rounds in a row have met a negative cycle.
    cycling_rounds: usize,
    /// What congestion added to the bound when its prices, or its parent's, were last verified.
    pub surcharge: Option<f64>,
}

impl<'a> Relaxation<'a> {
    pub fn new(
        instance: &'a Instance,
        pins: &'a Pins,
        kind: Kind,
        start: &Routing,
        constraints: Vec<Constraint>,
        seed: u64,
    ) -> Self {
        Self {
            master: Master::new(instance, pins, kind, start, constraints),
            order: by_neighbourhood(instance).into(),
            rng: fastrand::Rng::with_seed(seed),
            step: FIRST_STEP,
            best: None,
            verified: None,
            latest: 0.0,
            average: None,
            average_leads: false,
            history: Vec::new(),
            is_warm: false,
            cycling_rounds: 0,
            surcharge: None,
        }
    }

    /// Starts from the prices of an earlier solve, and moves them gently.
    pub fn go_on_from(&mut self, prices: &Prices) {
        self.master.set_prices(prices);
        self.step = LEAST_STEP;
    }

    /// The LP of the routings that meet one more constraint, which goes on from this one's solution.
    pub fn child(&self, constraint: Constraint) -> Self {
        let mut child = self.clone();
        child.master.constraints.push(constraint);
        child.master.constraint_prices.push(0.0);
        (child.history, child.is_warm) = (Vec::new(), true);
        child.step = self.fresh_step();
        child.average.take_if(|_| !self.average_leads);
        if let Some(average) = &mut child.average {
            average.constraints.push(0);
        }
        child
    }

    /// This LP with a forest too, if it has none and one could gain.
    pub fn with_forest(&self) -> Option<Self> {
        if self.kind() != Kind::Uncrowded || self.has_forest() || !Forest::fits(self.instance()) {
            return None;
        }
        let mut stronger = self.clone();
        stronger.master.revise_forest();
        stronger.persevere();
        stronger.step = self.fresh_step();
        (!stronger.master.links.is_empty()).then_some(stronger)
    }

    fn has_forest(&self) -> bool {
        self.master.forest_share > 0.0
    }

    fn is_forest_due(&self) -> bool {
        let rounds = self.history.len();
        let is_due = match self.constraints().is_empty() {
            true => {
                rounds.is_multiple_of(ROUNDS_A_REVISION)
                    && (1..=FOREST_REVISIONS).contains(&(rounds / ROUNDS_A_REVISION))
            }
            false => self.is_warm && rounds == WARM_REVISION_ROUND,
        };
        is_due && self.has_forest()
    }

    /// The step after a change to the LP. The more nets, the more a large one disturbs.
    fn fresh_step(&self) -> f64 {
        (CHILD_STEPS / self.master.paths.len() as f64).clamp(self.step, MOST_STEP.max(self.step))
    }

    pub fn instance(&self) -> &'a Instance {
        self.master.instance
    }

    pub fn kind(&self) -> Kind {
        self.master.kind
    }

    pub fn constraints(&self) -> &[Constraint] {
        &self.master.constraints
    }

    /// Whether no round has shown yet how long one takes.
    pub fn is_new(&self) -> bool {
        self.history.is_empty() && !self.is_warm
    }

    pub fn best_prices(&self) -> Option<&Prices> {
        Some(&self.best.as_ref()?.1)
    }

    /// About what the best prices prove.
    pub fn estimate(&self) -> f64 {
        self.best.as_ref().map_or(0.0, |best| best.0)
    }

    /// About what the verifier will make of them, with any surcharge for congestion.
    pub fn expected_bound(&self) -> f64 {
        self.estimate() + self.surcharge.unwrap_or(0.0)
    }

    /// About what this child will gain on its parent, whose LP has this share of the branch's net on
    /// the other side.
    pub fn promise(&self, parent: &Self, moved: f64) -> f64 {
        let price = self.master.constraint_prices.last().copied().unwrap_or(0.0);
        let gain = self.estimate() - parent.estimate();
        gain + PRICE_CREDIT * price * moved
    }

    /// Takes the verifier's word on the best prices: what they prove, or that they prove nothing.
    /// Pricing can miss a slight negative cycle, and then the last prices that passed are the best.
    pub fn correct_estimate(&mut self, proved: Option<u64>) {
        if let Some(((estimate, prices), proved)) = self.best.take().zip(proved) {
            self.verified = Some((estimate.min(proved as f64), prices));
        }
        self.best.clone_from(&self.verified);
        let estimate = self.estimate();
        (self.history.iter_mut()).for_each(|earlier| *earlier = earlier.min(estimate));
    }

    /// The paths that the LP uses, each with its net.
    pub fn paths(&self) -> impl Iterator<Item = (usize, &[Cell])> {
        let pools = self.master.paths.iter().enumerate();
        pools.flat_map(|(net, pool)| (pool.weighted()).map(move |(walk, _)| (net, &walk.cells[..])))
    }

    /// One net's paths and cycles, with their weights.
    pub fn walks(&self, net: usize) -> impl Iterator<Item = (&[Cell], f64)> {
        let walks = self.master.weighted_walks(net);
        walks.map(|(walk, weight)| (walk.cells.as_slice(), weight))
    }

    /// For any cell, how much rides on the side that `net` passes it, as a share of β.
    pub fn stakes(&self, net: usize) -> impl Fn(Cell) -> f64 {
        let master = &self.master;
        let mut weights = vec![0.0; master.paths.len()];
        for price in master
            .groups
            .iter()
            .filter(|price| price.group.nets().contains(&net))
        {
            price
                .group
                .nets()
                .iter()
                .for_each(|&other| weights[other] += price.value);
        }
        let beta = f64::from(master.instance.losses.crossing.max(1));
        move |cell| {
            let others = master
                .pins
                .nets_at(cell)
                .iter()
                .filter(|&&other| other != net);
            let at_pins: f64 = others.map(|&other| 1.0 + weights[other] / beta).sum();
            let index = master.instance.index(cell);
            let priced = master.cells.binary_search_by_key(&index, |cell| cell.0);
            at_pins + priced.map_or(0.0, |place| CELL_STAKE * master.cells[place].1 / beta)
        }
    }

    /// The routing of each net's heaviest path.
    pub fn rounded(&self) -> Routing {
        let heaviest = self.master.paths.iter().filter_map(Pool::heaviest);
        Routing {
            paths: heaviest
                .map(|column| without_loops(&column.item.cells))
                .collect(),
        }
    }

    /// Fixes `share` of the fractional nets, those nearest to whole, on their heaviest paths. Returns
    /// whether there was any. The estimates bound nothing after this.
    pub fn fix_heaviest(&mut self, share: f64) -> bool {
        let weight = |net: usize| {
            self.master.paths[net]
                .heaviest()
                .map_or(1.0, |column| column.weight)
        };
        let mut fractional: Vec<usize> = self
            .order
            .iter()
            .copied()
            .filter(|&net| weight(net) < 0.99)
            .collect();
        fractional.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        fractional.truncate((share * fractional.len() as f64).ceil() as usize);
        for &net in &fractional {
            self.master.paths[net].keep_heaviest();
            self.master.cycles[net] = Pool::empty();
        }
        self.order = self
            .order
            .iter()
            .copied()
            .filter(|net| !fractional.contains(net))
            .collect();
        self.step = self.fresh_step();
        !fractional.is_empty()
    }

    /// How much the best estimate rose in the last `rounds` rounds, if there were that many.
    pub fn recent_gain(&self, rounds: usize) -> f64 {
        match self.history.len().checked_sub(rounds + 1) {
            Some(then) => self.estimate() - self.history[then],
            None => f64::INFINITY,
        }
    }

    /// Whether a branch would now do more for a `gap` than further rounds.
    /// A tree that `is_large` takes more rounds, as its certificate limits the leaves.
    pub fn has_stalled(&self, gap: f64, is_large: bool) -> bool {
        let forest_rounds = match self.constraints().is_empty() {
            true => FOREST_REVISIONS * ROUNDS_A_REVISION + ROUNDS_TO_SETTLE,
            false => WARM_FOREST_ROUNDS,
        };
        let beta = f64::from(self.master.instance.losses.crossing);
        if self.has_forest() && self.history.len() < forest_rounds {
            let is_judged =
                self.constraints().is_empty() && self.history.len() == ROUNDS_A_REVISION;
            return is_judged && self.latest < self.estimate() - HOPELESS_FOREST * beta;
        }
        let narrow = (NARROW_GAP * beta).min(NARROW_SHARE * self.estimate());
        // Until the negative cycles are gone there is no estimate that could rise.
        let (least_rounds, negligible) = match (&self.best, self.is_warm) {
            (None, _) => (CYCLING_WINDOW, 0.0),
            (_, false) => (COLD_WINDOW, NEGLIGIBLE_GAIN * beta),
            _ if is_large => (WARM_WINDOW, LARGE_NEGLIGIBLE_GAIN * beta.min(gap)),
            _ if gap < narrow && !self.average_leads => {
                (NARROW_WINDOW, NARROW_NEGLIGIBLE_GAIN * beta.min(gap))
            }
            (_, true) => (WARM_WINDOW, NEGLIGIBLE_GAIN * beta.min(gap)),
        };
        let gain = self.recent_gain((self.history.len() / 3).max(least_rounds));
        gain <= negligible + self.negligible_part_of(gap)
    }

    /// The gain that is better left to a branch, beyond what is negligible in any gap.
    fn negligible_part_of(&self, gap: f64) -> f64 {
        let is_averaged_root = self.average.is_some() && self.constraints().is_empty();
        if self.average_leads || is_averaged_root {
            return NEGLIGIBLE_AVERAGED_SHARE * gap;
        }
        let branch_gain = match self.history.first() {
            Some(first) if self.is_warm => self.estimate() - first,
            _ => f64::INFINITY,
        };
        (NEGLIGIBLE_SHARE * gap).min(NEGLIGIBLE_SHARE_OF_A_BRANCH * branch_gain)
    }

    /// Frees what a node that waits can do without. Idle columns hold the prices in place, so they
    /// go only in a tree that `is_large`, where memory matters more.
    pub fn compact(&mut self, is_large: bool) {
        if is_large {
            self.master.shed();
        }
        self.master.groups.retain(|price| price.value > 0.0);
        self.master.groups.shrink_to_fit();
        self.master.cells.retain(|&(_, value)| value > 0.0);
        self.master.cells.shrink_to_fit();
        self.master.rooted.retain(|price| price.value > 0.0);
        self.master.rooted.shrink_to_fit();
    }

    /// Makes it go on for as long as a new LP would.
    pub fn persevere(&mut self) {
        (self.history, self.is_warm) = (vec![self.estimate()], false);
    }

    pub fn round(
        &mut self,
        pricer: &mut Pricer,
        max_nonzeros: usize,
        deadline: &Deadline,
    ) -> Result<(), Stop> {
        let is_averaged = self.average.is_some()
            || self.kind() == Kind::Crossings && self.history.len() >= ROUNDS_BEFORE_AVERAGING;
        let (least_step, passes) = match is_averaged {
            true => (LEAST_AVERAGED_STEP, AVERAGED_PASSES),
            false => (LEAST_STEP, PASSES),
        };
        // A longer path adds up more prices, so each must move less.
        let step = self.step / relative_length(self.master.instance).max(1.0);
        if self.is_forest_due() {
            self.master.revise_forest();
        }
        let master = &mut self.master;
        master.revise_groups();
        master.revise_rooted_prices();
        let mut improve =
            |master: &mut Master| master.improve(step, passes, max_nonzeros, &mut self.rng);
        if improve(master).is_err() {
            master.shed();
            improve(master).map_err(|_| Stop::TooLarge)?;
        }
        let prices = master.admissible_prices();
        if is_averaged {
            self.average = Some(averaged(self.average.as_ref().unwrap_or(&prices), &prices));
        }
        if self.try_prices(prices, pricer, deadline)? {
            self.average_leads = false;
            self.step = (self.step * GROWTH).min(MOST_STEP);
        } else {
            self.step = (self.step * SHRINKAGE).max(least_step);
        }
        if (self.history.len() + 1).is_multiple_of(ROUNDS_AN_AVERAGE)
            && let Some(average) = self.average.clone()
        {
            let prices = self.master.mended(average);
            self.average_leads |= self.try_prices(prices, pricer, deadline)?;
        }
        if self.best.is_none() || self.cycling_rounds.is_multiple_of(CYCLING_ROUNDS_AS_ONE) {
            self.history.push(self.estimate());
        }
        Ok(())
    }

    /// Adds the cheapest walks at these prices to the LP. Returns whether the prices are the best yet.
    fn try_prices(
        &mut self,
        prices: Prices,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) -> Result<bool, Stop> {
        let estimate = (self.master).generate_columns(&self.order, &prices, pricer, deadline)?;
        log::trace!(
            "{:?}, depth {}: the prices gave {estimate:.1?}",
            self.kind(),
            self.constraints().len()
        );
        self.cycling_rounds = estimate.map_or(self.cycling_rounds + 1, |_| 0);
        self.latest = estimate.unwrap_or(self.latest);
        let better = estimate.filter(|&estimate| self.best.is_none() || estimate > self.estimate());
        if let Some(estimate) = better {
            self.best = Some((estimate, Arc::new(prices)));
        }
        Ok(better.is_some())
    }
}
