//! A first-order solver for the LP over the known paths.
//!
//! The LP, seen from its prices y, is: maximize `gain · y` plus, for each block, the least of
//! `cost + entries · y` over its columns, with that sum at least 0 for each ray, and 0 ≤ y ≤ upper.
//!
//! The proximal method of multipliers moves the prices only as far from their last values as the
//! rows are violated, which keeps column generation from zigzagging. Between moves, coordinate
//! descent shifts weight among the columns of one block at a time.

use std::ops::Range;

use crate::ilp::TooLarge;

type Entry = (u32, f32);

#[derive(Clone, Copy)]
struct Price {
    /// The price before it is cut to its range: the centre plus `step` times its row's violation.
    raw: f64,
    upper: f64,
    step: f64,
}

impl Price {
    fn value(&self) -> f64 {
        self.shifted(0.0)
    }

    /// The value if the row's violation grew by `violation`.
    fn shifted(&self, violation: f64) -> f64 {
        let raw = self.raw + self.step * violation;
        if raw < 0.0 {
            0.0
        } else if raw > self.upper {
            self.upper
        } else {
            raw
        }
    }
}

struct Column {
    cost: f64,
    weight: f64,
    entries: Range<usize>,
}

enum Part {
    /// Columns whose weights add up to 1.
    Block(Range<usize>),
    /// A column with any weight from 0 up.
    Ray(usize),
}

#[derive(Default)]
pub(super) struct Lp {
    prices: Vec<Price>,
    centres: Vec<f64>,
    columns: Vec<Column>,
    entries: Vec<Entry>,
    max_nonzeros: usize,
    parts: Vec<Part>,
    /// How many columns belong to a part already.
    assigned: usize,
    direction: Vec<Entry>,
}

impl Lp {
    pub fn new(max_nonzeros: usize) -> Self {
        Self {
            max_nonzeros,
            ..Self::default()
        }
    }

    /// Adds a price that starts at `value`, and returns its number.
    pub fn price(&mut self, value: f64, upper: f64, step: f64, gain: f64) -> u32 {
        self.prices.push(Price {
            raw: value + step * gain,
            upper,
            step,
        });
        self.centres.push(value);
        self.prices.len() as u32 - 1
    }

    /// Adds a column, and empties `entries`, in which a price may repeat.
    pub fn column(
        &mut self,
        cost: f64,
        weight: f64,
        entries: &mut Vec<Entry>,
    ) -> Result<(), TooLarge> {
        if self.entries.len() + self.columns.len() + entries.len() >= self.max_nonzeros {
            return Err(TooLarge);
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        let start = self.entries.len();
        for same in entries.chunk_by(|a, b| a.0 == b.0) {
            let (index, sum) = (same[0].0, same.iter().map(|entry| entry.1).sum::<f32>());
            if sum != 0.0 {
                self.entries.push((index, sum));
                let price = &mut self.prices[index as usize];
                price.raw += price.step * weight * f64::from(sum);
            }
        }
        entries.clear();
        self.columns.push(Column {
            cost,
            weight,
            entries: start..self.entries.len(),
        });
        Ok(())
    }

    /// Makes a block of the columns added since the last block or ray.
    pub fn close_block(&mut self) {
        self.parts
            .push(Part::Block(self.assigned..self.columns.len()));
        self.assigned = self.columns.len();
    }

    pub fn ray(
        &mut self,
        cost: f64,
        weight: f64,
        entries: &mut Vec<Entry>,
    ) -> Result<(), TooLarge> {
        self.parts.push(Part::Ray(self.columns.len()));
        self.assigned = self.columns.len() + 1;
        self.column(cost, weight, entries)
    }

    /// The prices, in the order they were added.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.centres.iter().copied()
    }

    /// The weights of all columns and rays, in the order they were added.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        self.columns.iter().map(|column| column.weight)
    }

    /// Improves the weights in `passes` passes, then moves the prices.
    pub fn iterate(&mut self, passes: usize, rng: &mut fastrand::Rng) {
        let mut parts = std::mem::take(&mut self.parts);
        for _ in 0..passes {
            rng.shuffle(&mut parts);
            for part in &parts {
                match part {
                    Part::Block(columns) => self.improve_block(columns.clone()),
                    Part::Ray(column) => self.improve_ray(*column),
                }
            }
        }
        self.parts = parts;
        for (price, centre) in self.prices.iter_mut().zip(&mut self.centres) {
            let value = price.value();
            price.raw += value - *centre;
            *centre = value;
        }
    }

    fn entries(&self, column: usize) -> &[Entry] {
        &self.entries[self.columns[column].entries.clone()]
    }

    fn reduced_cost(&self, column: usize) -> f64 {
        self.columns[column].cost + slope(&self.prices, self.entries(column), 0.0)
    }

    fn improve_block(&mut self, columns: Range<usize>) {
        if columns.len() < 2 {
            return;
        }
        let costs = columns
            .clone()
            .map(|column| (self.reduced_cost(column), column));
        let Some((_, best)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return;
        };
        for other in columns.filter(|&other| other != best) {
            if self.columns[other].weight > 0.0 {
                let mut direction = std::mem::take(&mut self.direction);
                subtract(self.entries(best), self.entries(other), &mut direction);
                self.direction = direction;
                let cost = self.columns[best].cost - self.columns[other].cost;
                let range = [-self.columns[best].weight, self.columns[other].weight];
                let moved = descend(&mut self.prices, &self.direction, cost, range);
                self.columns[best].weight += moved;
                self.columns[other].weight -= moved;
            }
        }
    }

    fn improve_ray(&mut self, column: usize) {
        let Column {
            cost,
            weight,
            entries,
        } = &mut self.columns[column];
        *weight += descend(
            &mut self.prices,
            &self.entries[entries.clone()],
            *cost,
            [-*weight, f64::INFINITY],
        );
    }
}

/// `direction · y`, after going `distance` along it.
fn slope(prices: &[Price], direction: &[Entry], distance: f64) -> f64 {
    let term = |&(index, amount): &Entry| {
        f64::from(amount) * prices[index as usize].shifted(distance * f64::from(amount))
    };
    direction.iter().map(term).sum()
}

/// Goes along `direction`, within `range`, to about where its cost stops falling.
fn descend(prices: &mut [Price], direction: &[Entry], cost: f64, range: [f64; 2]) -> f64 {
    let (mut start, mut curvature) = (cost, 1e-12);
    for &(index, amount) in direction {
        let (price, amount) = (&prices[index as usize], f64::from(amount));
        let value = price.value();
        start += amount * value;
        // A price at the end of its range does not react yet, but may on the way.
        curvature += price.step * amount * amount * if value == price.raw { 1.0 } else { 0.1 };
    }
    let mut distance = (-start / curvature).clamp(range[0], range[1]);
    if distance == 0.0 {
        return 0.0;
    }
    for _ in 0..3 {
        let end = cost + slope(prices, direction, distance);
        if end / start > -0.1 {
            break;
        }
        distance *= start / (start - end);
    }
    for &(index, amount) in direction {
        let price = &mut prices[index as usize];
        price.raw += price.step * distance * f64::from(amount);
    }
    distance
}

/// The entries of `left − right`, both sorted by price.
fn subtract(left: &[Entry], right: &[Entry], difference: &mut Vec<Entry>) {
    difference.clear();
    let (mut l, mut r) = (0, 0);
    while l < left.len() && r < right.len() {
        let index = left[l].0.min(right[r].0);
        let (in_left, in_right) = (left[l].0 == index, right[r].0 == index);
        let amount =
            if in_left { left[l].1 } else { 0.0 } - if in_right { right[r].1 } else { 0.0 };
        if amount != 0.0 {
            difference.push((index, amount));
        }
        l += usize::from(in_left);
        r += usize::from(in_right);
    }
    difference.extend_from_slice(&left[l..]);
    difference.extend(right[r..].iter().map(|&(index, amount)| (index, -amount)));
}
