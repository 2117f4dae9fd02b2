//! The rounds of column generation for one kind of prices.

use super::Kind;
use super::master::Master;
use super::pricing::{LANES, Pricer};
use crate::run::Deadline;
use crate::waveguide::certificate::pins::Pins;
use crate::waveguide::certificate::prices::Prices;
use crate::waveguide::certificate::tariff::Tariff;
use crate::waveguide::solver::paths::relative_length;
use crate::waveguide::solver::simd::Simd;
use crate::waveguide::{Cell, Instance, Routing};

/// How far prices move, as a share of β. The step grows while the estimate keeps rising, and
/// shrinks when the known paths have misled it.
const FIRST_STEP: f64 = 0.07;
const LEAST_STEP: f64 = 0.02;
const MOST_STEP: f64 = 0.12;
const GROWTH: f64 = 1.1;
const SHRINKAGE: f64 = 0.7;
/// The most weight on a group grows after a round without a negative cycle, and else shrinks.
const WEIGHT_GROWTH: f64 = 1.02;
const WEIGHT_SHRINKAGE: f64 = 0.9;

/// Why a round was not finished.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Stop {
    TooLarge,
    OutOfTime,
}

pub(super) struct Generation<'a> {
    master: Master<'a>,
    pricer: Pricer,
    /// The nets, with those that lie close together next to each other.
    order: Vec<usize>,
    rng: fastrand::Rng,
    step: f64,
    best: Option<(f64, Prices)>,
    /// The best estimate after each round.
    history: Vec<f64>,
}

impl<'a> Generation<'a> {
    pub fn new(
        instance: &'a Instance,
        pins: &'a Pins,
        kind: Kind,
        start: &Routing,
        seed: u64,
    ) -> Self {
        Self {
            master: Master::new(instance, pins, kind, start),
            pricer: Pricer::new(instance, Simd::widest()),
            order: by_neighbourhood(instance),
            rng: fastrand::Rng::with_seed(seed),
            step: FIRST_STEP,
            best: None,
            history: Vec::new(),
        }
    }

    /// The best prices so far, and an estimate of the bound that they prove.
    pub fn best(&self) -> Option<(f64, &Prices)> {
        self.best
            .as_ref()
            .map(|(estimate, prices)| (*estimate, prices))
    }

    /// The paths that the LP uses, each with its net.
    pub fn paths(&self) -> impl Iterator<Item = (usize, &[Cell])> {
        let pools = self.master.paths.iter().enumerate();
        pools.flat_map(|(net, pool)| {
            pool.weighted()
                .map(move |(walk, _)| (net, walk.cells.as_slice()))
        })
    }

    /// How much the best estimate rose in the last `rounds` rounds, if there were that many.
    pub fn recent_gain(&self, rounds: usize) -> f64 {
        match *self
            .history
            .as_slice()
            .get(self.history.len().wrapping_sub(rounds + 1)..)
            .unwrap_or(&[])
        {
            [before, .., now] => now - before,
            _ => f64::INFINITY,
        }
    }

    pub fn has_converged(&self) -> bool {
        let losses = self.master.instance.losses;
        let negligible = 0.002 * f64::from(losses.crossing);
        // Until the negative cycles are gone there is no estimate that could rise.
        let least_rounds = if self.best.is_some() { 30 } else { 200 };
        self.recent_gain((self.history.len() / 3).max(least_rounds)) <= negligible
    }

    pub fn round(&mut self, max_nonzeros: usize, deadline: &Deadline) -> Result<(), Stop> {
        // A longer path adds up more prices, so each must move less.
        let step = self.step / relative_length(self.master.instance).max(1.0);
        let master = &mut self.master;
        master.revise_groups();
        if master.improve(step, max_nonzeros, &mut self.rng).is_err() {
            master.shed();
            master
                .improve(step, max_nonzeros, &mut self.rng)
                .map_err(|_| Stop::TooLarge)?;
        }
        let prices = master.admissible_prices();
        let tariff = Tariff::new(master.instance, master.pins, &prices);
        for (sets, worst) in master.passers.iter_mut().zip(&tariff.worst_passers) {
            sets.offer(|set| set == worst, || worst.clone());
        }

        self.pricer.load(&tariff);
        let mut estimate = Some(tariff.constant as f64 / tariff.unit as f64);
        for nets in self.order.chunks(LANES) {
            if deadline.passed() {
                return Err(Stop::OutOfTime);
            }
            for (&net, found) in nets.iter().zip(self.pricer.price(&tariff, nets)) {
                found
                    .cycles
                    .iter()
                    .for_each(|cycle| master.offer_cycle(net, cycle));
                found
                    .path
                    .iter()
                    .for_each(|(path, _)| master.offer_path(net, path));
                let cost = found
                    .path
                    .filter(|_| found.cycles.is_empty())
                    .map(|(_, cost)| cost);
                estimate = estimate.zip(cost).map(|(sum, cost)| sum + cost);
            }
        }
        let beta = f64::from(master.instance.losses.crossing);
        let factor = if estimate.is_some() {
            WEIGHT_GROWTH
        } else {
            WEIGHT_SHRINKAGE
        };
        master.most_weight = (master.most_weight * factor).min(beta);
        if let Some(estimate) =
            estimate.filter(|&estimate| self.best().is_none_or(|best| estimate > best.0))
        {
            self.best = Some((estimate, prices));
            self.step = (self.step * GROWTH).min(MOST_STEP);
        } else {
            self.step = (self.step * SHRINKAGE).max(LEAST_STEP);
        }
        self.history.push(self.best().map_or(0.0, |best| best.0));
        Ok(())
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
