//! Writes the LP down, solves it a little further, and reads it back.
//!
//! The matrix is built anew each round from the prices that matter just then, so that neither
//! the cells nor the pairs of nets all need a row.

use std::ops::Range;

use super::columns::Walk;
use super::kind::Kind;
use super::master::Master;
use super::parameters::matrix::*;
use super::proximal::{Entry, Lp, SHARE};
use super::rows::{Rows, UNPRICED};
use crate::ilp::TooLarge;
use crate::waveguide::Cell;
use crate::waveguide::certificate::branching::height;
use crate::waveguide::certificate::passers::Passers;
use crate::waveguide::certificate::prices::PinPass;
use crate::waveguide::certificate::reduced_costs::WALL;
use crate::waveguide::path::{bends, inside, own_loss};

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
        passes: usize,
        max_nonzeros: usize,
        rng: &mut fastrand::Rng,
    ) -> Result<(), TooLarge> {
        let (prices, rows) = self.price_table(step * f64::from(self.instance.losses.crossing));
        let mut lp = Lp::new(prices, max_nonzeros);
        self.add_walks(&mut lp, &rows)?;
        self.add_sets(&mut lp, &rows)?;
        self.add_overflows(&mut lp, &rows)?;
        for _ in 0..MOVES {
            lp.iterate(passes, rng);
        }
        self.read_back(&lp);
        Ok(())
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
        for (number, constraint) in (rows.first_constraint..).zip(&self.constraints) {
            if constraint.branch.net == net {
                let height = i64::from(height(&walk.cells, constraint.branch.face));
                entries.push((number, (constraint.inequality().0 * height) as f32));
            }
        }
        let (beta, mut charges) = (f64::from(self.instance.losses.crossing), 0.0);
        for &cell in passed {
            let index = self.instance.index(cell);
            for place in rows.rooted_at.get(index).cloned().unwrap_or_default() {
                let toll = self.rooted[place as usize].tolls[net];
                entries.extend((toll != 0).then_some((rows.first_rooted + place, toll.into())));
            }
            let number = rows.of_cell[index];
            if number != UNPRICED {
                entries.push((number, 1.0));
                continue;
            }
            match (self.pins.nets_at(cell), self.kind) {
                ([], _) => continue,
                (ending, _) if ending.contains(&net) => charges += (WALL - 1) as f64 * beta,
                (_, Kind::Cells) => {}
                (_, Kind::Crossings | Kind::Uncongested) => entries.extend([
                    (SHARE, -1.0),
                    (rows.pin_prices[&PinPass { cell, net }], 1.0),
                ]),
                (ending, Kind::Uncrowded) => {
                    let groups = ending.iter().flat_map(|&other| partners.with(other));
                    entries.extend(groups.map(|partner| (partner.1, -0.5)));
                    charges -= self.forest_share;
                }
            }
            charges += beta;
        }
        charges
    }

    /// Keeps the sum of a cell's rooted prices within φ, where it has several.
    fn add_overflows(&self, lp: &mut Lp, rows: &Rows) -> Result<(), TooLarge> {
        let (mut numbers, mut entries) = (rows.first_rooted.., Vec::new());
        for same in self.rooted.chunk_by(|a, b| a.cell.index == b.cell.index) {
            entries.clear();
            entries.extend(
                same.iter()
                    .zip(&mut numbers)
                    .map(|(price, number)| (number, -self.burden(price) as f32)),
            );
            if same.len() > 1 {
                lp.ray(self.forest_share, same[0].overflow, &mut entries)?;
            }
        }
        Ok(())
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
                let Passers { nets, crossings } = &*set.item;
                describe(nets, ending, &mut entries);
                for &([a, b], quarters) in crossings {
                    let groups = rows.partners[a].iter().filter(|partner| partner.0 == b);
                    entries.extend(groups.map(|partner| (partner.1, -(quarters as f32) / 4.0)));
                }
                entries.push((SHARE, nets.len() as f32));
                let pin_prices = rows.pin_prices.range(
                    PinPass { cell, net: 0 }..=PinPass {
                        cell,
                        net: usize::MAX,
                    },
                );
                entries.extend(
                    pin_prices
                        .filter(|(pass, _)| nets.binary_search(&pass.net).is_ok())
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
            .chain(self.pin_prices.values_mut())
            .chain(&mut self.constraint_prices)
            .chain(self.rooted.iter_mut().map(|price| &mut price.value));
        all.zip(lp.prices().values())
            .for_each(|(own, value)| *own = value);
        self.pin_prices.retain(|_, value| *value > 0.0);

        let mut weights = lp.weights();
        for (paths, cycles) in self.paths.iter_mut().zip(&mut self.cycles) {
            paths.reweigh(&mut weights, PATIENCE);
            cycles.reweigh(&mut weights, CYCLE_PATIENCE);
        }
        self.cuts.reweigh(&mut weights, PATIENCE);
        for sets in &mut self.passers {
            sets.reweigh(&mut weights, PATIENCE);
        }
        let cells = self
            .rooted
            .chunk_by_mut(|a, b| a.cell.index == b.cell.index);
        for (same, weight) in cells.filter(|same| same.len() > 1).zip(weights) {
            same.iter_mut().for_each(|price| price.overflow = weight);
        }
    }
}
