//! The LP's rows: the prices that matter in this round, with their limits and steps.

use std::collections::BTreeMap;
use std::ops::Range;

use super::kind::Kind;
use super::master::Master;
use super::parameters::rows::*;
use super::proximal::{Limit, PriceTable};
use crate::waveguide::certificate::forest::Rooting;
use crate::waveguide::certificate::prices::{Group, PinPass};
use crate::waveguide::solver::parameters::relative_length;

pub(super) const UNPRICED: u32 = u32::MAX;

/// The numbers that this round's prices have in the LP.
pub(super) struct Rows {
    /// For each cell, its number, or [`UNPRICED`].
    pub of_cell: Vec<u32>,
    pub groups: Vec<Group>,
    pub first_group: u32,
    /// For each net, each other net that it shares a group with, that group's number and sign.
    pub partners: Vec<Vec<(usize, u32, f32)>>,
    /// For each net, the places of its groups in `groups`.
    pub memberships: Vec<Vec<usize>>,
    pub pin_prices: BTreeMap<PinPass, u32>,
    pub first_constraint: u32,
    pub first_rooted: u32,
    /// For each cell, the places of its rooted prices. It ends with the last cell that has one.
    pub rooted_at: Vec<Range<u32>>,
}

impl Master<'_> {
    /// This round's prices. A row that is violated by 1 moves a group's price by `step`.
    pub fn price_table(&mut self, step: f64) -> (PriceTable, Rows) {
        let (instance, beta) = (self.instance, f64::from(self.instance.losses.crossing));
        let net_count = instance.nets.len();
        let share_step = if self.kind == Kind::Cells {
            0.0
        } else {
            self.share_step.abs() * step
        };
        let mut prices = PriceTable::new(beta - self.forest_share, self.share, share_step);

        let cell_step = match self.kind {
            Kind::Cells => 1.0,
            // The groups gain nearly all on long nets, and restless cell prices undo that.
            Kind::Crossings => CELL_STEP / relative_length(instance).max(1.0),
            Kind::Uncrowded | Kind::Uncongested => CELL_STEP,
        };
        self.cells = self.contested_cells();
        let mut of_cell = vec![UNPRICED; instance.cell_count()];
        for &(index, value) in &self.cells {
            of_cell[index] = prices.add(value, Limit::Rest, step * cell_step, -1.0);
        }

        let rooting = Rooting::new(&self.links, net_count);
        let (mut partners, mut memberships) =
            (vec![Vec::new(); net_count], vec![Vec::new(); net_count]);
        for (place, price) in self.groups.iter().enumerate() {
            let group = &price.group;
            let most = group
                .nets()
                .iter()
                .map(|&net| self.most_weights[net])
                .fold(beta, f64::min);
            let is_linked = rooting.are_linked(group.nets()[0], group.nets()[1]);
            let limit = Limit::Share {
                extra: if is_linked {
                    self.forest_share as f32
                } else {
                    0.0
                },
                most: if most < beta { most as f32 } else { f32::MAX },
            };
            let number = prices.add(price.value, limit, step, self.gain(group));
            for (a, b, sign) in group.pairs() {
                partners[a].push((b, number, f32::from(sign)));
                partners[b].push((a, number, -f32::from(sign)));
            }
            for &net in group.nets().iter().filter(|_| self.kind == Kind::Crossings) {
                memberships[net].push(place);
            }
        }
        partners
            .iter_mut()
            .for_each(|list| list.sort_by_key(|partner| partner.0));

        if self.kind.has_pin_prices() {
            for net in 0..net_count {
                let walks = self.paths[net].iter().chain(self.cycles[net].iter());
                for &cell in walks.flat_map(|walk| &walk.item.cells) {
                    let ending = self.pins.nets_at(cell);
                    if !ending.is_empty() && !ending.contains(&net) {
                        self.pin_prices.entry(PinPass { cell, net }).or_insert(0.0);
                    }
                }
            }
        }
        let pin_prices = self.pin_prices.iter().map(|(&pass, &value)| {
            (
                pass,
                prices.add(value, Limit::Fixed(2.0 * beta as f32), step * PIN_STEP, 0.0),
            )
        });
        let (groups, first_group) = (
            self.groups.iter().map(|price| price.group).collect(),
            self.cells.len() as u32,
        );
        let pin_prices: BTreeMap<_, _> = pin_prices.collect();

        let losses = instance.losses;
        // A constraint's price has to outweigh a detour, which may be dear however cheap crossings are.
        let dearest = beta.max(2.0 * f64::from(losses.propagation + losses.bending));
        for (constraint, &value) in self.constraints.iter().zip(&self.constraint_prices) {
            let gain = -constraint.inequality().1 as f64;
            prices.add(
                value,
                Limit::Fixed((MOST_CONSTRAINT_PRICE * dearest) as f32),
                CONSTRAINT_STEP * dearest,
                gain,
            );
        }
        let mut rooted_at = Vec::new();
        for (place, price) in (0..).zip(&self.rooted) {
            let index = price.cell.index;
            let is_open = self.pins.nets_at(instance.cell(index)).is_empty();
            let limit = Limit::Fixed((self.forest_share / self.burden(price)) as f32);
            let (pace, gain) = if is_open {
                (ROOTED_STEP, -1.0)
            } else {
                (PIN_STEP, 0.0)
            };
            prices.add(price.value, limit, step * pace, gain);
            rooted_at.resize(index + 1, place..place);
            rooted_at[index].end = place + 1;
        }
        let first_constraint = first_group + (self.groups.len() + pin_prices.len()) as u32;
        let rows = Rows {
            first_constraint,
            first_rooted: first_constraint + self.constraints.len() as u32,
            rooted_at,
            pin_prices,
            of_cell,
            groups,
            first_group,
            partners,
            memberships,
        };
        (prices, rows)
    }

    /// The cells without a pin that have a price, or are about to be overfull.
    fn contested_cells(&self) -> Vec<(usize, f64)> {
        let count = self.instance.cell_count();
        let mut load = vec![0.0_f32; count];
        let mut last_visitor = vec![u32::MAX; count];
        let mut shared = vec![false; count];
        for net in 0..self.paths.len() {
            for column in self.paths[net].iter().chain(self.cycles[net].iter()) {
                for index in column
                    .item
                    .cells
                    .iter()
                    .map(|&cell| self.instance.index(cell))
                {
                    load[index] += column.weight as f32;
                    shared[index] |= ![u32::MAX, net as u32].contains(&last_visitor[index]);
                    last_visitor[index] = net as u32;
                }
            }
        }
        let mut priced = self.cells.iter().peekable();
        let contested = |index: usize| {
            let value = priced
                .next_if(|cell| cell.0 == index)
                .map_or(0.0, |cell| cell.1);
            let is_open = || self.pins.nets_at(self.instance.cell(index)).is_empty();
            let matters = value > 0.0 || shared[index] && load[index] > NEARLY_FULL && is_open();
            matters.then_some((index, value))
        };
        (0..count).filter_map(contested).collect()
    }

    /// What a unit of weight on a group adds to the bound, whatever the paths.
    fn gain(&self, group: &Group) -> f64 {
        let of_pair = |(a, b, sign): (usize, usize, i8)| {
            let references = &self.references.crossings[a];
            let number = references
                .binary_search_by_key(&(b as u32), |entry| entry.0)
                .map_or(0.0, |at| references[at].1);
            let shared_pins = self.instance.nets[a]
                .pins()
                .filter(|&cell| self.pins.nets_at(cell).contains(&b));
            let at_pins = if self.kind == Kind::Uncrowded {
                shared_pins.count() as f64 / 4.0
            } else {
                0.0
            };
            f64::from(sign) * f64::from(number) - at_pins
        };
        group.pairs().map(of_pair).sum()
    }
}
