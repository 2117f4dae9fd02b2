//! The LP over the known columns, as it stands between rounds.

use std::collections::BTreeMap;

use super::Kind;
use super::columns::{Pool, Walk, reference_crossings};
use crate::waveguide::certificate::pins::Pins;
use crate::waveguide::certificate::prices::{Group, Toll};
use crate::waveguide::{Cell, Instance, Routing};

#[derive(Clone, Copy, Default)]
pub(super) struct GroupPrice {
    pub value: f64,
    /// The weight of the ray that keeps the value below θ.
    pub cap: f64,
    pub idle_rounds: u32,
}

pub(super) struct Master<'a> {
    pub instance: &'a Instance,
    pub pins: &'a Pins,
    pub kind: Kind,

    /// The most weight on a group. It keeps negative cycles few enough for the LP to deal with.
    pub most_weight: f64,
    pub share: f64,
    pub cells: Vec<f64>,
    pub groups: BTreeMap<Group, GroupPrice>,
    pub tolls: BTreeMap<Toll, f64>,

    pub paths: Vec<Pool<Walk>>,
    pub cycles: Vec<Pool<Walk>>,
    /// Sets of nets whose inequality has been violated.
    pub cuts: Pool<Vec<usize>>,
    /// For each pin's cell, in the order of [`Pins::iter`], the sets of nets that may pass it.
    pub passers: Vec<Pool<Vec<usize>>>,
    /// The weights of the rays that keep each cell's price below β − θ.
    pub cell_caps: Vec<f64>,
    /// For each net, [`reference_crossings`].
    pub references: Vec<Vec<(usize, f32)>>,
}

impl<'a> Master<'a> {
    pub fn new(instance: &'a Instance, pins: &'a Pins, kind: Kind, start: &Routing) -> Self {
        let nets = 0..instance.nets.len();
        let beta = f64::from(instance.losses.crossing);
        let first_path = |net| Pool::block(Walk::new(instance, kind, net, &start.paths[net]));
        let crossing_nets = if kind == Kind::Cells {
            0..0
        } else {
            nets.clone()
        };
        // Where nets pile up the price ends at β, so it may as well start there.
        let mut cells = vec![0.0; instance.cell_count()];
        for (index, visits) in start.visits(instance).into_iter().enumerate() {
            if kind == Kind::Cells && visits > 2 && pins.nets_at(instance.cell(index)).is_empty() {
                cells[index] = beta;
            }
        }
        let round_a_pin = f64::from(8 * instance.losses.propagation + 4 * instance.losses.bending);
        let priced_pins = pins.iter().filter(|_| kind == Kind::Crossings);
        Self {
            instance,
            pins,
            kind,
            share: if kind == Kind::Cells {
                0.0
            } else {
                beta.min(round_a_pin)
            },
            most_weight: beta.min(0.75 * round_a_pin),
            cells,
            groups: BTreeMap::new(),
            tolls: BTreeMap::new(),
            paths: nets.clone().map(first_path).collect(),
            cycles: nets.map(|_| Pool::empty()).collect(),
            cuts: Pool::empty(),
            passers: priced_pins.map(|_| Pool::block(Vec::new())).collect(),
            cell_caps: vec![0.0; instance.cell_count()],
            references: crossing_nets
                .map(|net| reference_crossings(instance, net))
                .collect(),
        }
    }

    pub fn offer_path(&mut self, net: usize, cells: &[Cell]) {
        self.paths[net].offer(
            |walk| walk.cells == cells,
            || Walk::new(self.instance, self.kind, net, cells),
        );
    }

    pub fn offer_cycle(&mut self, net: usize, cells: &[Cell]) {
        self.cycles[net].offer(
            |walk| walk.cells == cells,
            || Walk::new(self.instance, self.kind, net, cells),
        );
    }

    /// Makes the LP smaller without changing its solution.
    pub fn shed(&mut self) {
        self.paths
            .iter_mut()
            .chain(&mut self.cycles)
            .for_each(Pool::shed);
        self.passers
            .iter_mut()
            .chain([&mut self.cuts])
            .for_each(Pool::shed);
    }

    /// Every column of a net that has weight.
    pub fn weighted_walks(&self, net: usize) -> impl Iterator<Item = (&Walk, f64)> {
        self.paths[net]
            .weighted()
            .chain(self.cycles[net].weighted())
    }
}
