//! Separates the rows of the rooted prices: the cells that overflow by more than linked nets explain.

use std::sync::Arc;

use super::master::Master;
use super::parameters::forest::*;
use crate::waveguide::certificate::forest::{MAX_PRICES_A_CELL, RootedCell, Rooting};
use crate::waveguide::{Cell, Net};

#[derive(Clone)]
pub(super) struct RootedPrice {
    pub cell: RootedCell,
    pub value: f64,
    /// For each net, under the LP's links.
    pub tolls: Arc<[i16]>,
    /// The most times that it pays one net.
    refunds: i16,
    /// The weight of the column that keeps all prices of this cell within φ.
    pub overflow: f64,
    idle_rounds: u32,
}

impl RootedPrice {
    pub fn new(cell: RootedCell, value: f64, rooting: &mut Rooting) -> Self {
        let tolls = rooting.tolls(&cell.roots);
        Self {
            cell,
            value,
            tolls: tolls.into(),
            refunds: tolls.iter().fold(0, |most, &toll| most.max(-toll)),
            overflow: 0.0,
            idle_rounds: 0,
        }
    }
}

/// How much of a net passes a cell in the LP's solution.
pub(super) struct Load {
    pub index: usize,
    pub net: usize,
    pub amount: f64,
}

impl Master<'_> {
    /// How much of its cell's φ a unit of this price uses up. It is more than 1 where the refunds
    /// could otherwise outweigh a step's loss, and make negative cycles.
    pub fn burden(&self, price: &RootedPrice) -> f64 {
        let most_refund = MOST_REFUND * f64::from(self.instance.losses.propagation.max(1));
        (f64::from(price.refunds) * self.forest_share / most_refund).max(1.0)
    }

    /// Follows a change of the links.
    pub fn renew_tolls(&mut self) {
        let mut rooting = Rooting::new(&self.links, self.paths.len());
        for price in &mut self.rooted {
            *price = RootedPrice {
                overflow: price.overflow,
                ..RootedPrice::new(price.cell.clone(), price.value, &mut rooting)
            };
        }
    }

    /// Drops the rooted prices that have long been 0, and adds each cell's most violated row.
    pub fn revise_rooted_prices(&mut self) {
        if self.forest_share == 0.0 {
            return self.rooted.clear();
        }
        self.rooted.retain_mut(|price| {
            price.idle_rounds = u32::from(price.value == 0.0) * (price.idle_rounds + 1);
            price.idle_rounds <= PATIENCE
        });
        let (mut rooting, mut found) = (Rooting::new(&self.links, self.paths.len()), Vec::new());
        for loads in self.loads().chunk_by_mut(|a, b| a.index == b.index) {
            // The heaviest net of a link is its parent, so that the refunds go to the lighter ones.
            loads.sort_by(|a, b| b.amount.total_cmp(&a.amount));
            let (mut roots, mut most) = (Vec::new(), 0.0);
            for &Load { net, amount, .. } in &*loads {
                most += amount * (1.0 - rooting.links_between(net, &roots) as f64);
                roots.extend(rooting.is_linked(net).then_some(net));
            }
            let index = loads[0].index;
            let known = &self.rooted[self
                .rooted
                .partition_point(|price| price.cell.index < index)..];
            let known = &known[..known.partition_point(|price| price.cell.index == index)];
            let paid = |price: &RootedPrice| {
                let each = |load: &Load| f64::from(price.tolls[load.net]) * load.amount;
                loads.iter().map(each).sum::<f64>()
            };
            let room = f64::from(self.pins.nets_at(self.instance.cell(index)).is_empty());
            let to_beat = known.iter().map(paid).fold(room, f64::max) + LEAST_VIOLATION;
            if most > to_beat && known.len() < MAX_PRICES_A_CELL {
                let roots = roots.into();
                found.push(RootedPrice::new(
                    RootedCell { index, roots },
                    0.0,
                    &mut rooting,
                ));
            }
        }
        self.rooted.extend(found);
        self.rooted.sort_by_key(|price| price.cell.index);
    }

    /// The loads of the cells that have a pin, or whose own price is at its limit, in rising order of
    /// cells and nets. A walk without weight counts too, as it is the next that a refund would attract.
    pub fn loads(&self) -> Vec<Load> {
        let instance = self.instance;
        let limit = f64::from(instance.losses.crossing) - self.share - self.forest_share;
        let mut is_wanted = vec![false; instance.cell_count()];
        for &(index, value) in &self.cells {
            is_wanted[index] = value >= NEARLY_AT_THE_LIMIT * limit - 1e-6;
        }
        for (cell, _) in self.pins.iter() {
            is_wanted[instance.index(cell)] = true;
        }
        let mut loads = Vec::new();
        for (net, &Net { source, target, .. }) in instance.nets.iter().enumerate() {
            let is_passed = |&&cell: &&Cell| {
                is_wanted[instance.index(cell)] && cell != source && cell != target
            };
            for column in self.paths[net].iter().chain(self.cycles[net].iter()) {
                let passed = column.item.cells[1..].iter().filter(is_passed);
                loads.extend(passed.map(|&cell| Load {
                    index: instance.index(cell),
                    net,
                    amount: column.weight,
                }));
            }
        }
        loads.sort_unstable_by_key(|load| (load.index, load.net));
        loads.dedup_by(|next, sum| {
            let same = (next.index, next.net) == (sum.index, sum.net);
            sum.amount += if same { next.amount } else { 0.0 };
            same
        });
        loads
    }
}
