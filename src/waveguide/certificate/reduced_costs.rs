//! The Lagrangian relaxation under given prices: each net's reduced cost for each step, and a
//! constant. All are in quarters of the prices' unit.

use std::ops::Range;

use super::branching::Constraint;
use super::forest::{Forest, Rooting};
use super::passers::{FewPassers, Passers};
use super::prices::{Prices, Scope};
use super::sets::{Sets, Violation};
use crate::waveguide::crossing::quarters_between_references;
use crate::waveguide::pins::Pins;
use crate::waveguide::{Cell, Instance, Net};

/// The price, in multiples of β, of a cell that none of the routings in question passes: a net's
/// own pin, or in version 1's uncrowded routings a shared one. Any value would be valid.
pub(crate) const WALL: i64 = 4;

/// Where a net's costs differ from the common ones.
#[derive(Clone, Debug)]
pub(crate) enum Charge {
    /// For entering the cell with this [`Instance::index`].
    Entry(usize),
    /// For the step to x + 1 from each of these cells. The step back earns as much.
    East { x: u16, rows: Range<u16> },
    /// For the step to y + 1 from each of these cells. The step back earns as much.
    North { y: u16, columns: Range<u16> },
}

pub(crate) struct ReducedCosts<'a> {
    pub instance: &'a Instance,
    /// They hold for the routings that meet all these constraints.
    pub constraints: &'a [Constraint],
    /// What a unit of loss is worth.
    pub unit: i64,
    /// What every net pays to enter each cell, α included.
    pub entry: Vec<i64>,
    pub step: i64,
    pub bend: i64,
    /// θ.
    pub(super) crossing_share: i64,
    /// The bound is this plus each net's cheapest path.
    pub constant: i128,
    /// For each pin's cell, the worst set of nets to pass it, where that was looked for.
    pub worst_passers: Vec<Passers>,
    /// The violations of those sets.
    pub(super) violations: Vec<i64>,
    /// For each net a, each other net b with μ_ab.
    partners: Vec<Vec<(usize, i64)>>,
    /// For each net, the cells that it pays more or less to enter.
    entries: Vec<Vec<(usize, i64)>>,
    /// For each net, what it pays for its height at some faces.
    heights: Vec<Vec<(Cell, i64)>>,
    /// Whether entering some pin's cell may earn something, which takes three nets or a forest.
    entries_may_earn: bool,
    /// For each net, whether a rooted price pays it to enter some cell.
    is_refunded: Vec<bool>,
}

impl<'a> ReducedCosts<'a> {
    /// `prices` must be in range.
    pub fn new(
        instance: &'a Instance,
        pins: &Pins,
        scope: Scope,
        constraints: &'a [Constraint],
        prices: &Prices,
    ) -> Self {
        let unit = 4 * prices.scale;
        let step = unit * i64::from(instance.losses.propagation);
        let mut costs = Self {
            instance,
            constraints,
            unit,
            entry: vec![step; instance.cell_count()],
            step,
            bend: unit * i64::from(instance.losses.bending),
            crossing_share: 4 * prices.crossing_share,
            constant: 0,
            worst_passers: Vec::new(),
            violations: Vec::new(),
            partners: vec![Vec::new(); instance.nets.len()],
            entries: vec![Vec::new(); instance.nets.len()],
            heights: vec![Vec::new(); instance.nets.len()],
            entries_may_earn: false,
            is_refunded: vec![false; instance.nets.len()],
        };
        costs.price_cells(prices);
        costs.price_crossings(prices);
        costs.price_constraints(prices);
        match scope {
            Scope::All | Scope::Congested => {
                let sets = Sets::new(prices, instance.nets.len());
                costs.price_pins(pins, prices, |cell, ending| {
                    let Violation { amount, nets } = sets.at_pin(cell, ending);
                    let crossings = Vec::new();
                    (amount, Passers { nets, crossings })
                });
            }
            Scope::Uncongested => {
                let few = FewPassers::new(prices, instance.nets.len());
                costs.price_pins(pins, prices, |cell, ending| few.at_pin(cell, ending));
            }
            Scope::Uncrowded => {
                costs.price_uncrowded_pins(pins, prices, false);
                costs.price_forest(pins, &prices.forest);
            }
            Scope::UncrowdedVersion1 => costs.price_uncrowded_pins(pins, prices, true),
        }
        costs.wall_own_pins();
        costs
    }

    pub(super) fn beta(&self) -> i64 {
        self.unit * i64::from(self.instance.losses.crossing)
    }

    fn price_cells(&mut self, prices: &Prices) {
        for &(index, price) in &prices.cells {
            self.entry[index] += 4 * price;
            self.constant -= i128::from(4 * price);
        }
    }

    fn price_crossings(&mut self, prices: &Prices) {
        let nets = &self.instance.nets;
        for (a, b, multiplier) in prices.on_pairs(|sign, weight| i64::from(sign) * weight) {
            self.partners[a].push((b, multiplier));
            self.partners[b].push((a, -multiplier));
            let quarters = quarters_between_references(&nets[a], &nets[b]);
            self.constant -= i128::from(multiplier * i64::from(quarters));
        }
    }

    fn price_constraints(&mut self, prices: &Prices) {
        for (constraint, &price) in self.constraints.iter().zip(&prices.constraints) {
            let (factor, limit) = constraint.inequality();
            if price > 0 {
                self.heights[constraint.branch.net]
                    .push((constraint.branch.face, 4 * price * factor));
                self.constant -= i128::from(4 * price * limit);
            }
        }
    }

    fn price_pins(
        &mut self,
        pins: &Pins,
        prices: &Prices,
        violation: impl Fn(Cell, &[usize]) -> (i64, Passers),
    ) {
        for (cell, ending) in pins.iter() {
            self.entry[self.instance.index(cell)] += self.beta() - 4 * prices.crossing_share;
            self.constant += i128::from(self.beta() * (ending.len() as i64 - 1));
            if !prices.groups.is_empty() || !prices.pin_prices.is_empty() {
                let (amount, passers) = violation(cell, ending);
                self.constant -= i128::from(amount);
                self.violations.push(amount);
                self.worst_passers.push(passers);
            }
        }
        for &(pass, price) in &prices.pin_prices {
            self.entries[pass.net].push((self.instance.index(pass.cell), 4 * price));
        }
    }

    fn price_uncrowded_pins(&mut self, pins: &Pins, prices: &Prices, walls_shared_pins: bool) {
        let is_walled = |ending: &[usize]| walls_shared_pins && ending.len() > 1;
        for (cell, ending) in pins.iter() {
            self.entry[self.instance.index(cell)] +=
                self.beta() * if is_walled(ending) { WALL } else { 1 };
            self.entries_may_earn |= ending.len() > 2;
            self.constant += i128::from(self.beta() * (ending.len() as i64 - 1));
        }
        for (a, b, weight) in prices.pair_weights() {
            for (net, other) in [(a, b), (b, a)] {
                for cell in self.instance.nets[other].pins() {
                    let ending = pins.nets_at(cell);
                    if ending.binary_search(&net).is_ok() {
                        self.constant -= i128::from(if net < other { weight } else { 0 });
                    } else if !is_walled(ending) {
                        self.entries[net].push((self.instance.index(cell), -2 * weight));
                    }
                }
            }
        }
    }

    fn price_forest(&mut self, pins: &Pins, forest: &Forest) {
        if forest.share == 0 {
            return;
        }
        let most_weight = self.crossing_share + 4 * forest.share;
        for (cell, ending) in pins.iter() {
            let entry = &mut self.entry[self.instance.index(cell)];
            *entry -= 4 * forest.share;
            self.entries_may_earn |= 2 * *entry < ending.len() as i64 * most_weight;
        }
        let mut rooting = Rooting::new(&forest.links, self.entries.len());
        for (cell, price) in &forest.prices {
            let ending = pins.nets_at(self.instance.cell(cell.index));
            self.constant -= i128::from(if ending.is_empty() { 4 * price } else { 0 });
            for (net, &toll) in rooting.tolls(&cell.roots).iter().enumerate() {
                if toll != 0 && !ending.contains(&net) {
                    self.entries[net].push((cell.index, 4 * price * i64::from(toll)));
                    self.is_refunded[net] |= toll < 0;
                }
            }
        }
    }

    /// A path enters its target once and its source never, so walling them changes nothing for
    /// paths. It keeps the cheapest walk from using them as a way round a crossing.
    fn wall_own_pins(&mut self) {
        let own_pin_entry = self.own_pin_entry();
        for (net, entries) in self.instance.nets.iter().zip(&mut self.entries) {
            if net.source != net.target {
                self.constant -= i128::from(own_pin_entry - self.step);
            }
            for index in net.pins().map(|cell| self.instance.index(cell)) {
                entries.push((index, own_pin_entry - self.entry[index]));
            }
        }
    }

    /// What a net pays to enter a cell of its own pin.
    pub fn own_pin_entry(&self) -> i64 {
        self.step + WALL * self.beta()
    }

    /// Each other net b with μ_ab, where `net` is a.
    pub(super) fn partners(&self, net: usize) -> &[(usize, i64)] {
        &self.partners[net]
    }

    /// Whether no step of this net costs less than α.
    pub fn is_plain(&self, net: usize) -> bool {
        self.partners[net].is_empty() && self.heights[net].is_empty() && !self.is_refunded[net]
    }

    /// Whether this net has charges of its own, beyond the walls around its pins.
    pub fn has_charges(&self, net: usize) -> bool {
        !self.is_plain(net) || self.entries[net].len() > self.instance.nets[net].pins().count()
    }

    /// The negative cycles of this net that are a step along a row and the step back.
    pub fn earning_reversals(&self, net: usize) -> Vec<[Cell; 3]> {
        if !self.entries_may_earn && !self.is_refunded[net] {
            return Vec::new();
        }
        let (mut own, mut cycles) = (self.entries[net].clone(), Vec::new());
        own.sort_by_key(|entry| entry.0);
        let entry = |index: usize| {
            let from = &own[own.partition_point(|entry| entry.0 < index)..];
            let same = from.iter().take_while(|entry| entry.0 == index);
            self.entry[index] + same.map(|entry| entry.1).sum::<i64>()
        };
        for same in own.chunk_by(|a, b| a.0 == b.0) {
            let index = same[0].0;
            let cost = self.entry[index] + same.iter().map(|entry| entry.1).sum::<i64>();
            if cost >= 0 {
                continue;
            }
            let cell = self.instance.cell(index);
            for next in self
                .instance
                .neighbours(cell)
                .filter(|next| next.y == cell.y)
            {
                if cost + entry(self.instance.index(next)) < 0 {
                    cycles.push([cell, next, cell]);
                }
            }
        }
        cycles
    }

    /// Calls `add` with each of a net's own charges. Charges for the same thing add up.
    pub fn charges(&self, net: usize, mut add: impl FnMut(Charge, i64)) {
        for &(index, amount) in &self.entries[net] {
            add(Charge::Entry(index), amount);
        }
        for &(face, amount) in &self.heights[net] {
            let (x, rows) = (face.x, 0..face.y + 1);
            add(Charge::East { x, rows }, amount);
        }
        for &(other, multiplier) in &self.partners[net] {
            let Net { source, target, .. } = self.instance.nets[other];
            // A step counts in the heading of both its cells, the reference path's and this net's.
            for y in source.y.saturating_sub(1)..=source.y {
                for (columns, sign) in step_ends(source.x, target.x) {
                    add(Charge::North { y, columns }, -multiplier * sign);
                }
            }
            for x in target.x.saturating_sub(1)..=target.x {
                for (rows, sign) in step_ends(source.y, target.y) {
                    add(Charge::East { x, rows }, multiplier * sign);
                }
            }
        }
    }
}

/// The lower and the upper ends of the steps of a straight run, each with the run's direction.
fn step_ends(from: u16, to: u16) -> [(Range<u16>, i64); 2] {
    let (low, high, sign) = (from.min(to), from.max(to), if from < to { 1 } else { -1 });
    [(low..high, sign), (low + 1..high + 1, sign)]
}
