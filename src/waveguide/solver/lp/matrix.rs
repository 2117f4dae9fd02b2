//! Writes the LP down, solves it a little further, and reads it back.
//!
//! The matrix is built anew each round from the prices that matter just then, so that neither
//! the cells nor the pairs of nets all need a row.

use std::collections::BTreeMap;
use std::ops::Range;

use super::columns::Walk;
use super::kind::Kind;
use super::master::Master;
use super::proximal::{Entry, Limit, Lp, PriceTable, SHARE};
use crate::ilp::TooLarge;
use crate::waveguide::Cell;
use crate::waveguide::certificate::prices::{Group, Toll};
use crate::waveguide::certificate::split::height;
use crate::waveguide::certificate::tariff::WALL;
use crate::waveguide::path::{bends, inside, own_loss};

/// How often the prices move in a round, and how many passes prepare each move.
const MOVES: usize = 5;
const PASSES: usize = 2;
/// Beside the prices of groups, those of cells move slowly, as a path has many, and tolls fast.
const CELL_STEP: f64 = 0.08;
const TOLL_STEP: f64 = 3.0;
/// A side's price starts at 0 and has far to go, however small the other steps are.
const SIDE_STEP: f64 = 1.0;
/// θ's step, times the number of nets, and how it changes from round to round.
const LEAST_SHARE_STEP: f64 = 0.01;
const MOST_SHARE_STEP: f64 = 3.0;
const SHARE_GROWTH: f64 = 1.15;
const SHARE_SHRINKAGE: f64 = 0.5;
/// No loop round a face loses more than this many times the dearest of β and a small detour.
const MOST_SIDE_PRICE: f64 = 8.0;
/// A cell gets a row once this much of a net is in it.
const NEARLY_FULL: f32 = 0.95;

/// Paths and sets are dropped after this many rounds without weight. Cycles tend to come back.
const PATIENCE: u32 = 8;
const CYCLE_PATIENCE: u32 = 50;

const UNPRICED: u32 = u32::MAX;

/// The numbers that this round's prices have in the LP.
struct Rows {
    /// For each cell, its number, or [`UNPRICED`].
    of_cell: Vec<u32>,
    groups: Vec<Group>,
    first_group: u32,
    /// For each net, each other net that it shares a group with, that group's number and sign.
    partners: Vec<Vec<(usize, u32, f32)>>,
    /// For each net, the places of its groups in `groups`.
    memberships: Vec<Vec<usize>>,
    tolls: BTreeMap<Toll, u32>,
    first_side: u32,
}

/// One net's groups, by the other nets in them.
struct Partners<'a> {
    list: &'a [(usize, u32, f32)],
    /// For each other net, its part of `list`.
    places: &'a mut [Range<usize>],
}

impl<'a> Partners<'a> {
    /// `list` is sorted by net. `places` is empty for every net, and will be again.
    fn new(list: &'a [(usize, u32, f32)], places: &'a mut [Range<usize>]) -> Self {
        let mut start = 0;
        for same in list.chunk_by(|a, b| a.0 == b.0) {
            places[same[0].0] = start..start + same.len();
            start += same.len();
        }
        Self { list, places }
    }

    fn with(&self, other: usize) -> impl Iterator<Item = &(usize, u32, f32)> {
        self.list[self.places[other].clone()].iter()
    }
}

impl Drop for Partners<'_> {
    fn drop(&mut self) {
        self.list
            .iter()
            .for_each(|partner| self.places[partner.0] = 0..0);
    }
}

impl Master<'_> {
    /// Moves the prices and the weights towards the LP's optimum. A row that is violated by 1
    /// moves its price by about `step` times β at a time.
    pub fn improve(
        &mut self,
        step: f64,
        max_nonzeros: usize,
        rng: &mut fastrand::Rng,
    ) -> Result<(), TooLarge> {
        let (prices, rows) = self.price_table(step * f64::from(self.instance.losses.crossing));
        let mut lp = Lp::new(prices, max_nonzeros);
        self.add_walks(&mut lp, &rows)?;
        self.add_sets(&mut lp, &rows)?;
        for _ in 0..MOVES {
            lp.iterate(PASSES, rng);
        }
        self.read_back(&lp);
        Ok(())
    }

    fn price_table(&mut self, step: f64) -> (PriceTable, Rows) {
        let (instance, beta) = (self.instance, f64::from(self.instance.losses.crossing));
        let net_count = instance.nets.len();
        let share_step = if self.kind == Kind::Cells {
            0.0
        } else {
            self.share_step.abs() * step
        };
        let mut prices = PriceTable::new(beta, self.share, share_step);

        let cell_step = if self.kind == Kind::Cells {
            1.0
        } else {
            CELL_STEP
        };
        self.cells = self.contested_cells();
        let mut of_cell = vec![UNPRICED; instance.cell_count()];
        for &(index, value) in &self.cells {
            of_cell[index] = prices.add(value, Limit::Rest, step * cell_step, -1.0);
        }

        let (mut partners, mut memberships) =
            (vec![Vec::new(); net_count], vec![Vec::new(); net_count]);
        for (place, price) in self.groups.iter().enumerate() {
            let group = &price.group;
            let most = group
                .nets()
                .iter()
                .map(|&net| self.most_weights[net])
                .fold(beta, f64::min);
            let limit = Limit::Share(if most < beta { most as f32 } else { f32::MAX });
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

        if self.kind == Kind::Crossings {
            for net in 0..net_count {
                let walks = self.paths[net].iter().chain(self.cycles[net].iter());
                for &cell in walks.flat_map(|walk| &walk.item.cells) {
                    let ending = self.pins.nets_at(cell);
                    if !ending.is_empty() && !ending.contains(&net) {
                        self.tolls.entry(Toll { cell, net }).or_insert(0.0);
                    }
                }
            }
        }
        let tolls = self.tolls.iter().map(|(&toll, &value)| {
            (
                toll,
                prices.add(
                    value,
                    Limit::Fixed(2.0 * beta as f32),
                    step * TOLL_STEP,
                    0.0,
                ),
            )
        });
        let (groups, first_group) = (
            self.groups.iter().map(|price| price.group).collect(),
            self.cells.len() as u32,
        );
        let tolls: BTreeMap<_, _> = tolls.collect();

        let losses = instance.losses;
        // A side's price has to outweigh a detour, which may be dear however cheap crossings are.
        let dearest = beta.max(2.0 * f64::from(losses.propagation + losses.bending));
        for (side, &value) in self.sides.iter().zip(&self.side_prices) {
            let gain = -side.inequality().1 as f64;
            prices.add(
                value,
                Limit::Fixed((MOST_SIDE_PRICE * dearest) as f32),
                SIDE_STEP * dearest,
                gain,
            );
        }
        let rows = Rows {
            first_side: first_group + (self.groups.len() + tolls.len()) as u32,
            tolls,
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

    fn add_walks(&self, lp: &mut Lp, rows: &Rows) -> Result<(), TooLarge> {
        let losses = self.instance.losses;
        let mut entries = Vec::new();
        let mut places = vec![0..0; self.paths.len()];
        for net in 0..self.paths.len() {
            let partners = Partners::new(&rows.partners[net], &mut places);
            for column in self.paths[net].iter() {
                let cells = &column.item.cells;
                let at_pins = self.describe(
                    net,
                    inside(cells),
                    &column.item,
                    rows,
                    &partners,
                    &mut entries,
                );
                lp.column(
                    own_loss(cells, losses) as f64 + at_pins,
                    column.weight,
                    &mut entries,
                )?;
            }
            lp.close_block();
            for column in self.cycles[net].iter() {
                let cells = &column.item.cells;
                let closing_bend = bends(&[cells[cells.len() - 2], cells[0], cells[1]]);
                let at_pins = self.describe(
                    net,
                    &cells[1..],
                    &column.item,
                    rows,
                    &partners,
                    &mut entries,
                );
                let cost = (own_loss(cells, losses) + closing_bend * u64::from(losses.bending))
                    as f64
                    + at_pins;
                lp.ray(
                    cost * (1.0 - self.cycle_margin),
                    column.weight,
                    &mut entries,
                )?;
            }
        }
        Ok(())
    }

    /// Lists the entries of a walk that passes `passed`, and returns its fixed charges at pins.
    fn describe(
        &self,
        net: usize,
        passed: &[Cell],
        walk: &Walk,
        rows: &Rows,
        partners: &Partners,
        entries: &mut Vec<Entry>,
    ) -> f64 {
        for &(other, number) in &walk.crossings {
            entries.extend(
                partners
                    .with(other as usize)
                    .map(|&(_, group, sign)| (group, sign * number)),
            );
        }
        for (number, side) in (rows.first_side..).zip(&self.sides) {
            if side.split.net == net {
                let height = i64::from(height(&walk.cells, side.split.face));
                entries.push((number, (side.inequality().0 * height) as f32));
            }
        }
        let mut charges = 0;
        for &cell in passed {
            let number = rows.of_cell[self.instance.index(cell)];
            if number != UNPRICED {
                entries.push((number, 1.0));
                continue;
            }
            match (self.pins.nets_at(cell), self.kind) {
                ([], _) => continue,
                (ending, _) if ending.contains(&net) => charges += WALL - 1,
                (_, Kind::Cells) => {}
                (_, Kind::Crossings) => {
                    entries.extend([(SHARE, -1.0), (rows.tolls[&Toll { cell, net }], 1.0)])
                }
                (ending, Kind::Uncrowded) => {
                    let groups = ending.iter().flat_map(|&other| partners.with(other));
                    entries.extend(groups.map(|partner| (partner.1, -0.5)));
                }
            }
            charges += 1;
        }
        charges as f64 * f64::from(self.instance.losses.crossing)
    }

    fn add_sets(&self, lp: &mut Lp, rows: &Rows) -> Result<(), TooLarge> {
        let mut entries = Vec::new();
        let mut in_set = vec![false; self.paths.len()];
        let mut describe = |set: &[usize], ending: &[usize], entries: &mut Vec<Entry>| {
            set.iter().for_each(|&net| in_set[net] = true);
            for &net in set.iter().chain(ending) {
                for &place in &rows.memberships[net] {
                    let group = &rows.groups[place];
                    // Each group counts once, with the first of its nets that is in the cell.
                    if group
                        .nets()
                        .iter()
                        .find(|&&other| in_set[other] || ending.contains(&other))
                        == Some(&net)
                    {
                        let quarters = group
                            .limit(ending)
                            .with_passing(group.count(|net| in_set[net]));
                        if quarters > 0 {
                            entries
                                .push((rows.first_group + place as u32, -(quarters as f32) / 4.0));
                        }
                    }
                }
            }
            set.iter().for_each(|&net| in_set[net] = false);
        };
        for cut in self.cuts.iter() {
            describe(&cut.item, &[], &mut entries);
            entries.push((SHARE, cut.item.len() as f32 - 1.0));
            lp.ray(0.0, cut.weight, &mut entries)?;
        }
        for (sets, (cell, ending)) in self.passers.iter().zip(self.pins.iter()) {
            for set in sets.iter() {
                describe(&set.item, ending, &mut entries);
                entries.push((SHARE, set.item.len() as f32));
                let tolls = rows.tolls.range(
                    Toll { cell, net: 0 }..=Toll {
                        cell,
                        net: usize::MAX,
                    },
                );
                entries.extend(
                    tolls
                        .filter(|(toll, _)| set.item.binary_search(&toll.net).is_ok())
                        .map(|(_, &number)| (number, -1.0)),
                );
                lp.column(0.0, set.weight, &mut entries)?;
            }
            lp.close_block();
        }
        Ok(())
    }

    /// Thousands of prices may hang on θ, so its step grows only while it keeps its direction.
    fn adapt_share_step(&mut self, moved: f64) {
        let factor = if moved * self.share_step > 0.0 {
            SHARE_GROWTH
        } else {
            SHARE_SHRINKAGE
        };
        let nets = self.paths.len() as f64;
        self.share_step = (self.share_step.abs() * factor)
            .clamp(LEAST_SHARE_STEP / nets, MOST_SHARE_STEP / nets)
            .copysign(moved);
    }

    /// Reads prices and weights in the order in which they were added.
    fn read_back(&mut self, lp: &Lp) {
        self.adapt_share_step(f64::from(lp.prices().share) - f64::from(self.share as f32));
        self.share = lp.prices().share.into();
        let cells = self.cells.iter_mut().map(|(_, value)| value);
        let groups = self.groups.iter_mut().map(|price| &mut price.value);
        let all = cells
            .chain(groups)
            .chain(self.tolls.values_mut())
            .chain(&mut self.side_prices);
        all.zip(lp.prices().values())
            .for_each(|(own, value)| *own = value);
        self.tolls.retain(|_, value| *value > 0.0);

        let mut weights = lp.weights();
        for (paths, cycles) in self.paths.iter_mut().zip(&mut self.cycles) {
            paths.reweigh(&mut weights, PATIENCE);
            cycles.reweigh(&mut weights, CYCLE_PATIENCE);
        }
        for sets in [&mut self.cuts].into_iter().chain(&mut self.passers) {
            sets.reweigh(&mut weights, PATIENCE);
        }
    }
}
