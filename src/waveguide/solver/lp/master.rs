//! The LP over the known columns, as it stands between rounds.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::columns::{Pool, Walk};
use super::kind::Kind;
use super::references::References;
use super::rooted::RootedPrice;
use crate::waveguide::certificate::branching::Constraint;
use crate::waveguide::certificate::forest::{Link, RootedCell, Rooting};
use crate::waveguide::certificate::passers::Passers;
use crate::waveguide::certificate::prices::{Group, PinPass, Prices};
use crate::waveguide::pins::Pins;
use crate::waveguide::{Cell, Instance, Routing};

/// The groups' weights start below this share of the loss of a loop round a pin, which they earn.
const FIRST_CAP: f64 = 0.75;

#[derive(Clone, Copy)]
pub(super) struct GroupPrice {
    pub group: Group,
    pub value: f64,
    pub idle_rounds: u32,
}

#[derive(Clone)]
pub(super) struct Master<'a> {
    pub instance: &'a Instance,
    pub pins: &'a Pins,
    pub kind: Kind,
    /// The LP is of the routings that meet all these constraints.
    pub constraints: Vec<Constraint>,

    /// For each net, the most weight on one of its groups. It keeps negative cycles few enough for
    /// the LP to deal with.
    pub most_weights: Vec<f64>,
    /// Cycles must keep this share of their loss, so that inexact prices leave none negative.
    pub cycle_margin: f64,
    pub share: f64,
    /// θ's step beside the groups'. Its sign is that of θ's last move.
    pub share_step: f64,
    /// In rising order. The other cells have no price.
    pub cells: Vec<(usize, f64)>,
    pub constraint_prices: Vec<f64>,
    /// In rising order.
    pub groups: Vec<GroupPrice>,
    pub pin_prices: BTreeMap<PinPass, f64>,
    /// φ. It is 0 until the LP has a forest.
    pub forest_share: f64,
    /// What a link would gain, for pairs of nets in rising order.
    pub link_gains: Arc<[([usize; 2], f64)]>,
    pub links: Arc<Vec<Link>>,
    /// In rising order of their cells.
    pub rooted: Vec<RootedPrice>,

    pub paths: Vec<Pool<Walk>>,
    pub cycles: Vec<Pool<Walk>>,
    /// Sets of nets whose inequality has been violated.
    pub cuts: Pool<Vec<usize>>,
    /// For each pin's cell, in the order of [`Pins::iter`], the sets of nets that may pass it.
    pub passers: Vec<Pool<Passers>>,
    /// Empty if crossings have no prices.
    pub references: Arc<References>,
}

impl<'a> Master<'a> {
    pub fn new(
        instance: &'a Instance,
        pins: &'a Pins,
        kind: Kind,
        start: &Routing,
        constraints: Vec<Constraint>,
    ) -> Self {
        let nets = 0..instance.nets.len();
        let beta = f64::from(instance.losses.crossing);
        let references = match kind {
            Kind::Cells => References::default(),
            _ => References::new(instance),
        };
        let first_path = |net| Pool::block(walk(instance, &references, net, &start.paths[net]));
        let paths = nets.clone().map(first_path).collect();
        // Where nets pile up the price ends at β, so it may as well start there.
        let mut cells = Vec::new();
        for (index, visits) in start.visits(instance).into_iter().enumerate() {
            if kind == Kind::Cells && visits > 2 && pins.nets_at(instance.cell(index)).is_empty() {
                cells.push((index, beta));
            }
        }
        let round_a_pin = f64::from(8 * instance.losses.propagation + 4 * instance.losses.bending);
        let priced_pins = pins.iter().filter(|_| kind.has_pin_prices());
        Self {
            instance,
            pins,
            kind,
            share: if kind == Kind::Cells {
                0.0
            } else {
                beta.min(round_a_pin)
            },
            most_weights: vec![beta.min(FIRST_CAP * round_a_pin); nets.len()],
            cycle_margin: 0.01,
            share_step: 0.1 / nets.len().max(1) as f64,
            cells,
            groups: Vec::new(),
            pin_prices: BTreeMap::new(),
            forest_share: 0.0,
            link_gains: Arc::default(),
            links: Arc::default(),
            rooted: Vec::new(),
            paths,
            cycles: nets.map(|_| Pool::empty()).collect(),
            cuts: Pool::empty(),
            passers: priced_pins
                .map(|_| Pool::block(Passers::default()))
                .collect(),
            constraint_prices: vec![0.0; constraints.len()],
            constraints,
            references: Arc::new(references),
        }
    }

    /// Takes up prices from an earlier solve, as far as this kind of LP has them.
    pub fn set_prices(&mut self, prices: &Prices) {
        let value = |price: i64| price as f64 / prices.scale as f64;
        let priced = prices.cells.iter().filter(|&&(_, price)| price > 0);
        self.cells = priced
            .map(|&(index, price)| (index, value(price)))
            .collect();
        for (own, &price) in self.constraint_prices.iter_mut().zip(&prices.constraints) {
            *own = value(price);
        }
        if self.kind == Kind::Cells {
            return;
        }
        self.share = value(prices.crossing_share);
        let group = |&(group, weight): &(Group, i64)| GroupPrice {
            group,
            value: value(weight),
            idle_rounds: 0,
        };
        self.groups = prices.groups.iter().map(group).collect();
        self.groups.sort_by_key(|price| price.group);
        for price in &self.groups {
            for &net in price.group.nets() {
                self.most_weights[net] = self.most_weights[net].max(price.value);
            }
        }
        let pin_prices = prices
            .pin_prices
            .iter()
            .map(|&(pass, price)| (pass, value(price)));
        self.pin_prices = pin_prices.collect();
        self.forest_share = value(prices.forest.share);
        self.links = Arc::clone(&prices.forest.links);
        let mut rooting = Rooting::new(&self.links, self.paths.len());
        let rooted = |(cell, price): &(RootedCell, i64)| {
            RootedPrice::new(cell.clone(), value(*price), &mut rooting)
        };
        self.rooted = prices.forest.prices.iter().map(rooted).collect();
    }

    pub fn offer_path(&mut self, net: usize, cells: &[Cell]) {
        self.paths[net].offer(
            |walk| walk.cells == cells,
            || walk(self.instance, &self.references, net, cells),
        );
    }

    pub fn offer_cycle(&mut self, net: usize, cells: &[Cell]) {
        self.cycles[net].offer(
            |walk| walk.cells == cells,
            || walk(self.instance, &self.references, net, cells),
        );
    }

    /// Makes the LP smaller without changing its solution.
    pub fn shed(&mut self) {
        self.paths
            .iter_mut()
            .chain(&mut self.cycles)
            .for_each(Pool::shed);
        self.passers.iter_mut().for_each(Pool::shed);
        self.cuts.shed();
    }

    /// Every column of a net that has weight.
    pub fn weighted_walks(&self, net: usize) -> impl Iterator<Item = (&Walk, f64)> {
        self.paths[net]
            .weighted()
            .chain(self.cycles[net].weighted())
    }
}

fn walk(instance: &Instance, references: &References, net: usize, cells: &[Cell]) -> Walk {
    Walk {
        cells: cells.to_vec(),
        crossings: references.added_by(instance, net, cells),
    }
}
