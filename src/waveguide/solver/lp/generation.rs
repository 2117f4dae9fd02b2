//! Column generation: each net's cheapest path, or its negative cycles, join the LP.

use std::time::Instant;

use super::master::Master;
use super::parameters::generation::*;
use super::pricing::{LANES, Pricer};
use crate::run::Deadline;
use crate::waveguide::Instance;
use crate::waveguide::certificate::prices::Prices;
use crate::waveguide::certificate::reduced_costs::ReducedCosts;

/// Why a round was not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::waveguide::solver) enum Stop {
    TooLarge,
    OutOfTime,
}

impl Master<'_> {
    /// Prices `nets`. Returns the bound that their paths add up to, unless one has a negative cycle.
    pub fn generate_columns(
        &mut self,
        nets: &[usize],
        prices: &Prices,
        pricer: &mut Pricer,
        deadline: &Deadline,
    ) -> Result<Option<f64>, Stop> {
        let constraints = self.constraints.clone();
        let costs = ReducedCosts::new(
            self.instance,
            self.pins,
            self.kind.scope(),
            &constraints,
            prices,
        );
        for (sets, worst) in self.passers.iter_mut().zip(&costs.worst_passers) {
            sets.offer(|set| set == worst, || worst.clone());
        }
        pricer.load(&costs);
        let mut estimate = Some(costs.constant as f64 / costs.unit as f64);
        let (begun, batches) = (Instant::now(), nets.len().div_ceil(LANES));
        for (done, nets) in nets.chunks(LANES).enumerate() {
            // A round that would end late is not finished.
            let to_come = (batches - done) as f64 / (done + WARMING_UP) as f64;
            if deadline.remaining() <= begun.elapsed().mul_f64(to_come) {
                return Err(Stop::OutOfTime);
            }
            for (&net, found) in nets.iter().zip(pricer.price(&costs, nets)) {
                if !found.cycles.is_empty() {
                    self.most_weights[net] =
                        self.most_weights[net].min(self.share + self.forest_share) * CAP_SHRINKAGE;
                }
                for cycle in &found.cycles {
                    self.offer_cycle(net, cycle);
                }
                if let Some((path, _)) = &found.path {
                    self.offer_path(net, path);
                }
                let cost = found.path.filter(|_| found.cycles.is_empty());
                estimate = estimate.zip(cost).map(|(sum, (_, cost))| sum + cost);
            }
        }
        if estimate.is_some() {
            let beta = f64::from(self.instance.losses.crossing);
            for most in &mut self.most_weights {
                *most = (*most * CAP_GROWTH).min(beta);
            }
            self.cycle_margin = (self.cycle_margin / MARGIN_GROWTH).max(LEAST_MARGIN);
        } else {
            self.cycle_margin = (self.cycle_margin * MARGIN_GROWTH).min(MOST_MARGIN);
        }
        Ok(estimate)
    }
}

/// The nets in the Z-order of their midpoints, so that a batch of short nets needs a small window.
pub(in crate::waveguide::solver) fn by_neighbourhood(instance: &Instance) -> Vec<usize> {
    let spread = |value: u16| {
        (0..16)
            .map(|bit| (u32::from(value) >> bit & 1) << (2 * bit))
            .sum::<u32>()
    };
    let mut order: Vec<usize> = (0..instance.nets.len()).collect();
    order.sort_by_cached_key(|&index| {
        let net = &instance.nets[index];
        spread(net.source.x + net.target.x) | spread(net.source.y + net.target.y) << 1
    });
    order
}
