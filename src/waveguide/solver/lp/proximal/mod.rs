//! A first-order solver for the LP over the known paths.
//!
//! The LP, seen from its prices y, is: maximize `gain · y` plus, for each block, the least of
//! `cost + entries · y` over its columns, with that sum at least 0 for each ray, and each price
//! between 0 and its limit. The limits of cells and groups depend on θ, which is a price too.
//!
//! The proximal method of multipliers moves the prices only as far from their last values as the
//! rows are violated, which keeps column generation from zigzagging. Between moves, coordinate
//! descent shifts weight among the columns of one block at a time.

mod descent;
mod prices;

use std::ops::Range;

use descent::{Block, Chunk, Column, Descent, Ray, WIDTH};
pub(super) use prices::{Entry, Limit, PriceTable, SHARE};

use crate::ilp::TooLarge;
use crate::waveguide::solver::simd::Simd;

const UNUSED: u32 = u32::MAX;

pub(super) struct Lp {
    prices: PriceTable,
    columns: Vec<Column>,
    blocks: Vec<Block>,
    rays: Vec<Ray>,
    nonzeros_left: usize,
    /// The columns of the block being added: their costs, and their part of `pending_entries`.
    pending: Vec<(f64, Range<usize>)>,
    /// By their places in `pending_rows`.
    pending_entries: Vec<Entry>,
    pending_rows: Vec<u32>,
    /// For each price, its place in `pending_rows`.
    places: Vec<u32>,
}

impl Lp {
    pub fn new(prices: PriceTable, max_nonzeros: usize) -> Self {
        Self {
            places: vec![UNUSED; prices.raw.len()],
            prices,
            columns: Vec::new(),
            blocks: Vec::new(),
            rays: Vec::new(),
            nonzeros_left: max_nonzeros,
            pending: Vec::new(),
            pending_entries: Vec::new(),
            pending_rows: Vec::new(),
        }
    }

    /// Adds a column to the next block, whose weights add up to 1. Empties `entries`, in which a
    /// price may repeat.
    pub fn column(
        &mut self,
        cost: f64,
        weight: f64,
        entries: &mut Vec<Entry>,
    ) -> Result<(), TooLarge> {
        self.add(cost, weight, entries)?;
        let start = self.pending_entries.len();
        for (number, amount) in entries.drain(..) {
            let place = &mut self.places[number as usize];
            if *place == UNUSED {
                *place = self.pending_rows.len() as u32;
                self.pending_rows.push(number);
            }
            self.pending_entries.push((*place, amount));
        }
        self.pending.push((cost, start..self.pending_entries.len()));
        Ok(())
    }

    /// Makes a block of the columns added since the last.
    pub fn close_block(&mut self) {
        let columns = self.columns.len() - self.pending.len()..self.columns.len();
        if columns.len() > 1 {
            let chunks = self.pending_rows.len().div_ceil(WIDTH);
            let mut matrix = vec![Chunk::default(); chunks * columns.len()];
            // Only differences matter, and they fit 32 bits better.
            let base = self.pending[0].0;
            for (at, (cost, entries)) in self.pending.iter().enumerate() {
                self.columns[columns.start + at].cost = (cost - base) as f32;
                for &(place, amount) in &self.pending_entries[entries.clone()] {
                    matrix[at * chunks + place as usize / WIDTH].0[place as usize % WIDTH] +=
                        amount;
                }
            }
            self.blocks.push(Block {
                columns,
                rows: self.pending_rows.clone(),
                matrix,
            });
        }
        for number in self.pending_rows.drain(..) {
            self.places[number as usize] = UNUSED;
        }
        self.pending.clear();
        self.pending_entries.clear();
    }

    /// Adds a column with any weight from 0 up, and empties `entries`.
    pub fn ray(
        &mut self,
        cost: f64,
        weight: f64,
        entries: &mut Vec<Entry>,
    ) -> Result<(), TooLarge> {
        self.add(cost, weight, entries)?;
        entries.sort_unstable_by_key(|entry| entry.0);
        let merged = |same: &[Entry]| (same[0].0, same.iter().map(|entry| entry.1).sum());
        self.rays.push(Ray {
            column: self.columns.len() - 1,
            entries: entries.chunk_by(|a, b| a.0 == b.0).map(merged).collect(),
        });
        entries.clear();
        Ok(())
    }

    /// Takes θ out of `entries`, and counts the column towards its rows' violations.
    fn add(&mut self, cost: f64, weight: f64, entries: &mut Vec<Entry>) -> Result<(), TooLarge> {
        self.nonzeros_left = (self.nonzeros_left.checked_sub(entries.len() + 1)).ok_or(TooLarge)?;
        let (mut shares, weight) = (0.0, weight as f32);
        entries.retain(|&(number, amount)| {
            shares += if number == SHARE { amount } else { 0.0 };
            number != SHARE
        });
        if weight > 0.0 {
            for &(number, amount) in entries.iter() {
                self.prices.violate(number, weight * amount);
            }
        }
        self.columns.push(Column {
            cost: cost as f32,
            shares,
            weight,
        });
        Ok(())
    }

    pub fn prices(&self) -> &PriceTable {
        &self.prices
    }

    /// The weights of all columns and rays, in the order they were added.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        self.columns.iter().map(|column| column.weight.into())
    }

    /// Improves the weights in `passes` passes, then moves the prices.
    pub fn iterate(&mut self, passes: usize, rng: &mut fastrand::Rng) {
        for _ in 0..passes {
            rng.shuffle(&mut self.blocks);
            rng.shuffle(&mut self.rays);
            Simd::widest().run(Descent {
                prices: &mut self.prices,
                columns: &mut self.columns,
                blocks: &self.blocks,
                rays: &self.rays,
            });
        }
        let shares = self
            .columns
            .iter()
            .map(|column| column.weight * column.shares);
        self.prices.advance(shares.sum());
    }
}
