//! Prices spelled out as what each net pays for each step, in quarters of the prices' unit.

use rustc_hash::FxHashMap;

use super::crossing::{headings, quarters_with_reference};
use super::pins::Pins;
use super::prices::{Prices, Scope};
use super::sets::Sets;
use crate::waveguide::Instance;

/// The price, in multiples of β, of a cell that none of the routings in question passes: a net's
/// own pin, or in an uncrowded routing a shared one. Any value would be valid.
pub(crate) const WALL: i64 = 4;

/// Where a net's costs differ from the common ones. Cells are given by [`Instance::index`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Charge {
    /// For entering the cell.
    Entry(usize),
    /// For the step from the cell to x + 1. The step back earns as much.
    East(usize),
    /// For the step from the cell to y + 1. The step back earns as much.
    North(usize),
}

pub(crate) struct Tariff<'a> {
    pub instance: &'a Instance,
    /// What a unit of loss is worth.
    pub unit: i64,
    /// What every net pays to enter each cell, α included.
    pub entry: Vec<i64>,
    pub step: i64,
    pub bend: i64,
    /// The bound is this plus each net's cheapest path.
    pub constant: i128,
    /// For each pin's cell, the worst set of nets to pass it, where that was looked for.
    pub worst_passers: Vec<Vec<usize>>,
    /// Whether nets have charges of their own, beyond the walls around their pins.
    pub charges_nets_apart: bool,
    /// For each net a, each other net b with μ_ab.
    partners: Vec<Vec<(usize, i64)>>,
    /// For each net, the cells that it pays more or less to enter.
    entries: Vec<Vec<(usize, i64)>>,
}

impl<'a> Tariff<'a> {
    /// `prices` must be in range.
    pub fn new(instance: &'a Instance, pins: &Pins, prices: &Prices) -> Self {
        let unit = 4 * prices.scale;
        let step = unit * i64::from(instance.losses.propagation);
        let mut tariff = Self {
            instance,
            unit,
            entry: prices.cells.iter().map(|price| step + 4 * price).collect(),
            step,
            bend: unit * i64::from(instance.losses.bending),
            constant: -4
                * prices
                    .cells
                    .iter()
                    .map(|&price| i128::from(price))
                    .sum::<i128>(),
            worst_passers: Vec::new(),
            charges_nets_apart: !prices.groups.is_empty() || !prices.tolls.is_empty(),
            partners: vec![Vec::new(); instance.nets.len()],
            entries: vec![Vec::new(); instance.nets.len()],
        };
        tariff.price_crossings(prices);
        match prices.scope {
            Scope::All => tariff.price_pins(pins, prices),
            Scope::Uncrowded => tariff.price_uncrowded_pins(pins, prices),
        }
        tariff.wall_own_pins();
        tariff
    }

    fn beta(&self) -> i64 {
        self.unit * i64::from(self.instance.losses.crossing)
    }

    fn price_crossings(&mut self, prices: &Prices) {
        let mut multipliers = FxHashMap::default();
        for (group, weight) in &prices.groups {
            for (a, b, sign) in group.pairs() {
                *multipliers.entry((a, b)).or_insert(0) += i64::from(sign) * weight;
            }
        }
        let nets = &self.instance.nets;
        for ((a, b), multiplier) in multipliers {
            self.partners[a].push((b, multiplier));
            self.partners[b].push((a, -multiplier));
            self.constant -= i128::from(
                multiplier * i64::from(quarters_with_reference(&nets[a].l_shape(), &nets[b])),
            );
        }
    }

    fn price_pins(&mut self, pins: &Pins, prices: &Prices) {
        let sets = Sets::new(prices, self.instance.nets.len());
        for (cell, ending) in pins.iter() {
            self.entry[self.instance.index(cell)] += self.beta() - 4 * prices.crossing_share;
            self.constant += i128::from(self.beta() * (ending.len() as i64 - 1));
            if self.charges_nets_apart {
                let overdraft = sets.at_pin(cell, ending);
                self.constant -= i128::from(overdraft.amount);
                self.worst_passers.push(overdraft.nets);
            }
        }
        for &(toll, price) in &prices.tolls {
            self.entries[toll.net].push((self.instance.index(toll.cell), 4 * price));
        }
    }

    fn price_uncrowded_pins(&mut self, pins: &Pins, prices: &Prices) {
        for (cell, ending) in pins.iter() {
            self.entry[self.instance.index(cell)] +=
                self.beta() * if ending.len() == 1 { 1 } else { WALL };
            self.constant += i128::from(self.beta() * (ending.len() as i64 - 1));
        }
        for ((a, b), weight) in prices.pair_weights() {
            for (net, other) in [(a, b), (b, a)] {
                for cell in self.instance.nets[other].pins() {
                    let ending = pins.nets_at(cell);
                    if ending.len() == 1 {
                        self.entries[net].push((self.instance.index(cell), -2 * weight));
                    } else if net < other && ending.binary_search(&net).is_ok() {
                        self.constant -= i128::from(weight);
                    }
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

    /// Whether no step of this net costs less than α.
    pub fn is_plain(&self, net: usize) -> bool {
        self.partners[net].is_empty()
    }

    /// Calls `add` with each of a net's own charges. Charges for the same thing add up.
    pub fn charges(&self, net: usize, mut add: impl FnMut(Charge, i64)) {
        for &(index, amount) in &self.entries[net] {
            add(Charge::Entry(index), amount);
        }
        for &(other, multiplier) in &self.partners[net] {
            for (cell, (x, y)) in headings(&self.instance.nets[other].l_shape()) {
                let index = self.instance.index(cell);
                // A step counts in the heading of both its cells.
                if y != 0 {
                    add(Charge::East(index), multiplier * i64::from(y));
                    if cell.x > 0 {
                        add(Charge::East(index - 1), multiplier * i64::from(y));
                    }
                }
                if x != 0 {
                    add(Charge::North(index), -multiplier * i64::from(x));
                    if cell.y > 0 {
                        add(
                            Charge::North(index - self.instance.width as usize),
                            -multiplier * i64::from(x),
                        );
                    }
                }
            }
        }
    }
}
