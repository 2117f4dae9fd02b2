//! Writes the LP down, solves it a little further, and reads it back.
//!
//! The matrix is built anew each round from the prices that matter just then, so that neither
//! the cells nor the pairs of nets all need a row.

use std::collections::BTreeMap;

use super::Kind;
use super::columns::Walk;
use super::master::Master;
use super::proximal::Lp;
use crate::ilp::TooLarge;
use crate::waveguide::Cell;
use crate::waveguide::certificate::prices::{Group, Toll};
use crate::waveguide::certificate::tariff::WALL;
use crate::waveguide::routing::bends;
use crate::waveguide::solver::paths::inside;

/// How often the prices move in a round, and how many passes prepare each move.
const MOVES: usize = 3;
const PASSES: usize = 3;
/// Beside the prices of groups, those of cells move slowly, as a path has many, and tolls fast.
const CELL_STEP: f64 = 0.3;
const TOLL_STEP: f64 = 3.0;
/// A cell gets a row once this much of a net is in it.
const NEARLY_FULL: f32 = 0.95;
/// Cycles must keep this share of their loss, so that inexact prices leave none negative.
const CYCLE_MARGIN: f64 = 0.01;

/// The numbers that this round's prices have in the LP.
struct Rows {
    /// For each cell, its number, or [`SHARE`] if it has none.
    of_cell: Vec<u32>,
    cells: Vec<usize>,
    groups: Vec<Group>,
    first_group: u32,
    /// For each net, each other net that it shares a group with, that group's number and sign.
    partners: Vec<Vec<(usize, u32, f32)>>,
    /// For each net, the places of its groups in `groups`.
    memberships: Vec<Vec<usize>>,
    tolls: BTreeMap<Toll, u32>,
}

/// The number of θ.
const SHARE: u32 = 0;

impl Master<'_> {
    /// Moves the prices and the weights towards the LP's optimum. A row that is violated by 1
    /// moves its price by about `step` times β at a time.
    pub fn improve(
        &mut self,
        step: f64,
        max_nonzeros: usize,
        rng: &mut fastrand::Rng,
    ) -> Result<(), TooLarge> {
        let mut lp = Lp::new(max_nonzeros);
        let rows = self.add_prices(&mut lp, step * f64::from(self.instance.losses.crossing));
        self.add_walks(&mut lp, &rows)?;
        self.add_sets(&mut lp, &rows)?;
        self.add_caps(&mut lp, &rows)?;
        for _ in 0..MOVES {
            lp.iterate(PASSES, rng);
        }
        self.read_back(&lp, &rows);
        Ok(())
    }

    fn add_prices(&mut self, lp: &mut Lp, step: f64) -> Rows {
        let (instance, beta) = (self.instance, f64::from(self.instance.losses.crossing));
        let net_count = instance.nets.len();
        let most_share = if self.kind == Kind::Cells { 0.0 } else { beta };
        lp.price(self.share, most_share, step / net_count as f64, 0.0);

        let cell_step = if self.kind == Kind::Cells {
            1.0
        } else {
            CELL_STEP
        };
        let cells = self.contested_cells();
        let mut of_cell = vec![SHARE; instance.cell_count()];
        for &index in &cells {
            of_cell[index] = lp.price(self.cells[index], beta, step * cell_step, -1.0);
        }

        let (mut partners, mut memberships) =
            (vec![Vec::new(); net_count], vec![Vec::new(); net_count]);
        for (place, (group, price)) in self.groups.iter().enumerate() {
            let number = lp.price(price.value, self.most_weight, step, self.gain(group));
            for (a, b, sign) in group.pairs() {
                partners[a].push((b, number, f32::from(sign)));
                partners[b].push((a, number, -f32::from(sign)));
            }
            group
                .nets()
                .iter()
                .for_each(|&net| memberships[net].push(place));
        }
        partners
            .iter_mut()
            .for_each(|list| list.sort_unstable_by_key(|partner| partner.0));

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
        let tolls = self
            .tolls
            .iter()
            .map(|(&toll, &value)| (toll, lp.price(value, 2.0 * beta, step * TOLL_STEP, 0.0)));
        let (groups, first_group) = (
            self.groups.keys().copied().collect(),
            1 + cells.len() as u32,
        );
        Rows {
            tolls: tolls.collect(),
            of_cell,
            cells,
            groups,
            first_group,
            partners,
            memberships,
        }
    }

    /// The cells without a pin that have a price, or are about to be overfull.
    fn contested_cells(&self) -> Vec<usize> {
        let mut load = vec![0.0_f32; self.cells.len()];
        let mut last_visitor = vec![u32::MAX; self.cells.len()];
        let mut shared = vec![false; self.cells.len()];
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
        let contested =
            |&index: &usize| self.cells[index] > 0.0 || shared[index] && load[index] > NEARLY_FULL;
        let open = |&index: &usize| self.pins.nets_at(self.instance.cell(index)).is_empty();
        (0..self.cells.len())
            .filter(contested)
            .filter(open)
            .collect()
    }

    /// What a unit of weight on a group adds to the bound, whatever the paths.
    fn gain(&self, group: &Group) -> f64 {
        let of_pair = |(a, b, sign): (usize, usize, i8)| {
            let references = &self.references[a];
            let number = references
                .binary_search_by_key(&b, |entry| entry.0)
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
        let loss = |steps: usize, bends: u64| {
            steps as f64 * f64::from(losses.propagation) + bends as f64 * f64::from(losses.bending)
        };
        let mut entries = Vec::new();
        for net in 0..self.paths.len() {
            for column in self.paths[net].iter() {
                let cells = &column.item.cells;
                let at_pins = self.describe(net, inside(cells), &column.item, rows, &mut entries);
                lp.column(
                    loss(cells.len() - 1, bends(cells)) + at_pins,
                    column.weight,
                    &mut entries,
                )?;
            }
            lp.close_block();
            for column in self.cycles[net].iter() {
                let cells = &column.item.cells;
                let closing_bend = bends(&[cells[cells.len() - 2], cells[0], cells[1]]);
                let at_pins = self.describe(net, &cells[1..], &column.item, rows, &mut entries);
                let cost = loss(cells.len() - 1, bends(cells) + closing_bend) + at_pins;
                lp.ray(cost * (1.0 - CYCLE_MARGIN), column.weight, &mut entries)?;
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
        entries: &mut Vec<(u32, f32)>,
    ) -> f64 {
        let groups_with = |other: usize| {
            let partners = &rows.partners[net];
            let from = &partners[partners.partition_point(|partner| partner.0 < other)..];
            from.iter().take_while(move |partner| partner.0 == other)
        };
        for &(other, number) in &walk.crossings {
            entries.extend(groups_with(other).map(|&(_, group, sign)| (group, sign * number)));
        }
        let mut charges = 0;
        for &cell in passed {
            let number = rows.of_cell[self.instance.index(cell)];
            if number != SHARE {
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
                (&[other], Kind::Uncrowded) => {
                    entries.extend(groups_with(other).map(|partner| (partner.1, -0.5)))
                }
                (_, Kind::Uncrowded) => charges += WALL - 1,
            }
            charges += 1;
        }
        charges as f64 * f64::from(self.instance.losses.crossing)
    }

    fn add_sets(&self, lp: &mut Lp, rows: &Rows) -> Result<(), TooLarge> {
        let mut entries = Vec::new();
        let mut in_set = vec![false; self.paths.len()];
        let mut describe = |set: &[usize], ending: &[usize], entries: &mut Vec<(u32, f32)>| {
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

    /// The rays that split β between cells and crossings.
    fn add_caps(&self, lp: &mut Lp, rows: &Rows) -> Result<(), TooLarge> {
        let mut entries = Vec::new();
        if self.kind != Kind::Cells {
            for &index in &rows.cells {
                entries.extend([(SHARE, -1.0), (rows.of_cell[index], -1.0)]);
                lp.ray(
                    self.instance.losses.crossing.into(),
                    self.cell_caps[index],
                    &mut entries,
                )?;
            }
        }
        if self.kind == Kind::Uncrowded {
            for (number, price) in (rows.first_group..).zip(self.groups.values()) {
                entries.extend([(SHARE, 1.0), (number, -1.0)]);
                lp.ray(0.0, price.cap, &mut entries)?;
            }
        }
        Ok(())
    }

    /// Reads prices and weights in the order in which they were added.
    fn read_back(&mut self, lp: &Lp, rows: &Rows) {
        let mut values = lp.values();
        let mut next = || values.next().unwrap_or(0.0);
        self.share = next();
        rows.cells
            .iter()
            .for_each(|&index| self.cells[index] = next());
        self.groups
            .values_mut()
            .for_each(|price| price.value = next());
        self.tolls.values_mut().for_each(|value| *value = next());
        self.tolls.retain(|_, value| *value > 0.0);

        let mut weights = lp.weights();
        for (paths, cycles) in self.paths.iter_mut().zip(&mut self.cycles) {
            paths.reweigh(&mut weights);
            cycles.reweigh(&mut weights);
        }
        self.cuts.reweigh(&mut weights);
        self.passers
            .iter_mut()
            .for_each(|sets| sets.reweigh(&mut weights));
        self.cell_caps.fill(0.0);
        rows.cells
            .iter()
            .zip(&mut weights)
            .for_each(|(&index, weight)| self.cell_caps[index] = weight);
        self.groups
            .values_mut()
            .zip(weights)
            .for_each(|(price, weight)| price.cap = weight);
    }
}
