//! The annealer's moves. All work on stretches of paths, so that long nets stay cheap.

use fastrand::Rng;

use super::evict::Eviction;
use super::parameters::moves::*;
use super::reroute::{Rerouter, Style, heat_unit, shape_loss};
use super::state::{State, Stretch};
use crate::waveguide::solver::parameters::{has_sole_tracks, long_net_factor, relative_length};
use crate::waveguide::solver::simd::Simd;
use crate::waveguide::{Cell, Instance};

// Lengths here are for nets of the usual length.

/// What the stated lengths are multiplied by.
#[derive(Clone, Copy)]
struct Scales {
    reach: f64,
    margin: f64,
}

pub(super) struct Mover {
    pub rng: Rng,
    pub rerouter: Rerouter,
    usual_scales: Scales,
    scales: Scales,
    eviction_share: f64,
    shove_share: f64,
    bundle_share: f64,
    heat_unit: f64,
    most_margin: f64,
    /// For every stretch of a move but the one that is rerouted last.
    most_early_margin: f64,
    rebuild_noise: f64,
    shove_noise: f64,
    /// The stretches that wait to be rerouted.
    lifted: Vec<Stretch>,
    /// What each of them and those before it are expected to lose.
    to_come: Vec<i64>,
    /// The nets that a shoved stretch met before, and where it meets nets now.
    met_before: Vec<usize>,
    met_now: Vec<(usize, Cell)>,
}

impl Mover {
    pub fn new(instance: &Instance, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let rerouter = Rerouter::new(Simd::widest(), rng.fork());
        // Very long nets gain from fewer and calmer shoves, more evictions and bundles, and
        // some very wide windows.
        let long_nets = long_net_factor(instance);
        let longness = 1.0 - long_nets.powi(-2);
        let shove_noise = SHOVE_NOISE * shape_loss(instance.losses) / long_nets;
        let scales = Scales {
            reach: relative_length(instance).max(0.5),
            // Useful detours grow more slowly than the nets.
            margin: relative_length(instance).powf(0.6),
        };
        Self {
            rng,
            rerouter,
            usual_scales: scales,
            scales,
            eviction_share: match has_sole_tracks(instance) {
                true => EVICTION_SHARE * (2.0 * longness).max(1.0),
                false => 0.0,
            },
            shove_share: SHOVE_SHARE / long_nets,
            bundle_share: longness,
            heat_unit: heat_unit(instance.losses),
            most_margin: MOST_MARGIN * long_nets.powi(2),
            most_early_margin: MOST_MARGIN / long_nets.powi(2),
            rebuild_noise: shove_noise.min(REBUILD_NOISE * heat_unit(instance.losses) / long_nets),
            shove_noise,
            lifted: Vec::new(),
            to_come: Vec::new(),
            met_before: Vec::new(),
            met_now: Vec::new(),
        }
    }

    /// Sizes the next moves for a heat above 0.
    pub fn fit_to(&mut self, heat: f64) {
        let Scales { reach, margin } = self.usual_scales;
        let narrowest = margin.min(NARROWEST_SCALE);
        self.scales = Scales {
            reach: reach * (heat / REACH_HEAT).min(1.0).powf(REACH_POWER),
            margin: (margin * (heat / MARGIN_HEAT).powf(MARGIN_POWER)).max(narrowest),
        };
    }

    /// Makes a random move, unless it loses more than `allowance`. Until the next move, the
    /// rerouter can still undo it.
    pub fn try_move(&mut self, state: &mut State, allowance: i64) {
        self.rerouter.keep();
        let limit = state.loss + allowance;
        let net = self.rng.usize(..state.paths.len());
        let place = self.rng.usize(..state.paths[net].len());
        let reach =
            (self.scales.reach * log_uniform(&mut self.rng, LEAST_REACH, MOST_REACH)) as usize;
        let evicts = self.rng.f64() < self.eviction_share;
        let share = if evicts { INTRUDER_REACH } else { 1.0 };
        let stretch = self.around(state, net, place, (share * reach as f64) as usize);
        if evicts {
            self.evict(state, stretch, reach, limit);
        } else if self.rng.f64() < self.shove_share {
            self.shove(state, stretch, reach, limit);
        } else {
            self.rebuild(state, stretch, place, reach, limit);
        }
        if state.loss > limit {
            self.rerouter.undo(state);
        }
    }

    /// Lifts the stretch and some others that pass near a place on it, and reroutes them.
    fn rebuild(
        &mut self,
        state: &mut State,
        first: Stretch,
        place: usize,
        reach: usize,
        limit: i64,
    ) {
        self.lifted.push(first);
        let wanted = self.rng.usize(1..=MOST_REBUILT);
        let is_bundle = self.rng.f64() < self.bundle_share;
        if is_bundle {
            self.gather_bundle(state, &state.paths[first.net], place, wanted, reach);
        } else {
            self.gather_near(state, state.paths[first.net][place], wanted, reach);
        }
        let style = self.rebuilding_style();
        self.reroute_lifted(state, style, limit, is_bundle);
    }

    fn rebuilding_style(&mut self) -> Style {
        let margin = log_uniform(&mut self.rng, LEAST_MARGIN, self.most_margin);
        let noise = self.rebuild_noise * (0.1 + self.rng.f64());
        self.style(margin, noise)
    }

    fn style(&self, margin: f64, noise: f64) -> Style {
        Style::plain((self.scales.margin * margin) as u16, noise)
    }

    fn evict(&mut self, state: &mut State, stretch: Stretch, reach: usize, limit: i64) {
        let style = self.rebuilding_style();
        let margin = |share: f64| (f64::from(style.margin) * share) as u16;
        let eviction = Eviction {
            intruding: Style {
                margin: margin(INTRUDER_MARGIN),
                noise: style.noise * INTRUDER_NOISE,
                overlap_cost: Some(
                    self.heat_unit
                        * log_uniform(&mut self.rng, LEAST_OVERLAP_COST, MOST_OVERLAP_COST),
                ),
                bend_factor: INTRUDER_BENDS,
                ..style
            },
            plain: Style {
                margin: margin(VICTIMS_MARGIN),
                ..style
            },
            room: (reach as f64 * VICTIMS_REACH) as usize,
            limit,
            near_miss: (self.heat_unit * NEAR_MISS) as i64,
        };
        eviction.make(state, stretch, &mut self.rerouter, &mut self.rng);
    }

    /// Picks stretches that run beside a path on one side, so that they can make way in turn.
    fn gather_bundle(
        &mut self,
        state: &State,
        path: &[Cell],
        place: usize,
        wanted: usize,
        reach: usize,
    ) {
        let runs_along_x = |path: &[Cell], place: usize| {
            path[place.saturating_sub(1)].y == path[(place + 1).min(path.len() - 1)].y
        };
        let (along_x, side) = (
            runs_along_x(path, place),
            if self.rng.bool() { 1 } else { -1 },
        );
        for offset in (1..=BUNDLE_WIDTH).map(|distance| side * distance) {
            if self.lifted.len() == wanted {
                break;
            }
            let mut cell = path[place];
            let across = if along_x { &mut cell.y } else { &mut cell.x };
            *across = across.wrapping_add_signed(offset);
            if let Some((net, place)) = state.sole_visit(cell)
                && runs_along_x(&state.paths[net], place) == along_x
            {
                self.also_lift(state, net, place, reach);
            }
        }
    }

    /// Picks stretches that pass near `centre`, in any order.
    fn gather_near(&mut self, state: &State, centre: Cell, wanted: usize, reach: usize) {
        for probe in 0..6 * wanted as u16 {
            if self.lifted.len() == wanted {
                break;
            }
            let radius = 1 + probe / PROBES_A_RING;
            let mut near = |at: u16| (at + self.rng.u16(..=2 * radius)).wrapping_sub(radius);
            let cell = Cell {
                x: near(centre.x),
                y: near(centre.y),
            };
            if let Some((net, place)) = state.sole_visit(cell) {
                self.also_lift(state, net, place, reach);
            }
        }
        self.rng.shuffle(&mut self.lifted);
    }

    /// Reroutes the stretch as if crossing were cheap, then those that it ran into, and
    /// then the stretch again. That gets past the other nets' ends, which rebuilding rarely does.
    fn shove(&mut self, state: &mut State, stretch: Stretch, reach: usize, limit: i64) {
        let shape_loss = shape_loss(state.instance.losses);
        let noise = self.shove_noise * log_uniform(&mut self.rng, 0.25, 2.0);
        let style = Style {
            crossing_factor: log_uniform(
                &mut self.rng,
                LEAST_CROSSING_FACTOR,
                MOST_CROSSING_FACTOR,
            ),
            ..self.style(SHOVE_MARGIN, noise)
        };
        state.lift(stretch);
        let Some(stretch) = self
            .rerouter
            .reroute(state, stretch, style)
            .filter(|_| state.loss > limit)
        else {
            return;
        };

        state.lift(stretch);
        let visitor = |&cell: &Cell| {
            Some((state.occupancy.sole_visitor(cell)?, cell)).filter(|met| met.0 != stretch.net)
        };
        self.met_before.clear();
        self.met_before.extend(
            self.rerouter
                .old_cells()
                .iter()
                .filter_map(visitor)
                .map(|met| met.0),
        );
        self.met_now.clear();
        self.met_now
            .extend(state.cells(stretch).iter().filter_map(visitor));
        state.lay(stretch);

        self.rng.shuffle(&mut self.met_now);
        while let Some((net, cell)) = self
            .met_now
            .pop()
            .filter(|_| self.lifted.len() < MOST_SHOVED)
        {
            match self.met_before.iter().position(|&before| before == net) {
                Some(place) => drop(self.met_before.swap_remove(place)),
                None => {
                    if let Some(place) = state.place_of(net, cell) {
                        self.also_lift(state, net, place, reach);
                    }
                }
            }
        }
        let style = self.style(SHOVE_MARGIN, shape_loss * 0.01);
        self.reroute_lifted(state, style, i64::MAX, false);
        if state.loss > limit && self.rerouter.changed_nets().count() > 1 {
            state.lift(stretch);
            self.rerouter.reroute(state, stretch, style);
        }
    }

    /// The stretch of a net that runs up to `reach` steps either way from a place.
    fn around(&mut self, state: &State, net: usize, place: usize, reach: usize) -> Stretch {
        let mut length = || self.rng.usize(reach / 2..=reach);
        Stretch {
            net,
            first: place.saturating_sub(length()),
            last: (place + length()).min(state.paths[net].len() - 1),
        }
    }

    /// Adds the stretch of `net` around a place to those to lift, unless the net is among them.
    fn also_lift(&mut self, state: &State, net: usize, place: usize, reach: usize) {
        if self.lifted.iter().all(|stretch| stretch.net != net) {
            let stretch = self.around(state, net, place, reach);
            self.lifted.push(stretch);
        }
    }

    /// Gives up, and lays the rest as they were, once even their shortest paths would exceed
    /// `limit`. If `is_hasty`, it is enough that what they lost before would. That saves time on
    /// long nets, but costs short ones too many good moves.
    fn reroute_lifted(&mut self, state: &mut State, style: Style, limit: i64, is_hasty: bool) {
        let before = state.loss;
        let mut least_to_come = 0;
        self.to_come.clear();
        for &stretch in &self.lifted {
            state.lift(stretch);
            least_to_come += state.least_loss(stretch);
            let lost_before = before - state.loss;
            (self.to_come).push(if is_hasty { lost_before } else { least_to_come });
        }
        // The early ones mostly take each other's tracks. The last may have to go far for a free one.
        let early_margin = (self.scales.margin * self.most_early_margin) as u16;
        let early = Style {
            margin: style.margin.min(early_margin),
            ..style
        };
        let mut is_hopeless = false;
        while let Some((stretch, to_come)) = self.lifted.pop().zip(self.to_come.pop()) {
            is_hopeless |= state.loss + to_come > limit;
            if is_hopeless {
                state.lay(stretch);
            } else {
                let style = if self.lifted.is_empty() { style } else { early };
                self.rerouter.reroute(state, stretch, style);
            }
        }
    }
}

/// A random number whose logarithm is uniform.
pub(super) fn log_uniform(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}
