//! The vector kernel of the LP: one pass of coordinate descent over the columns' weights.
//!
//! A block's columns share most of their rows, so each block is a small dense matrix, and works on
//! a copy of its rows' prices.

use std::ops::Range;

use super::prices::{Entry, PriceTable};
use crate::waveguide::solver::simd::{Instructions, Kernel};

pub(super) const WIDTH: usize = 16;

/// A price at the end of its range does not react to a shift yet, but may on the way.
const REACTION_AT_AN_END: f32 = 0.1;
/// A shift is shortened, at most this often, while it overshoots by more than this share.
const SHORTENINGS: usize = 3;
const OVERSHOOT: f32 = 0.1;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Chunk(pub [f32; WIDTH]);

pub(super) struct Column {
    pub cost: f32,
    /// How many times it pays θ.
    pub shares: f32,
    pub weight: f32,
}

pub(super) struct Block {
    pub columns: Range<usize>,
    /// The numbers of the prices that any of its columns pays.
    pub rows: Vec<u32>,
    /// Column by column, each a whole number of chunks.
    pub matrix: Vec<Chunk>,
}

pub(super) struct Ray {
    pub column: usize,
    pub entries: Vec<Entry>,
}

pub(super) struct Descent<'a> {
    pub prices: &'a mut PriceTable,
    pub columns: &'a mut [Column],
    pub blocks: &'a [Block],
    pub rays: &'a [Ray],
}

/// Some prices, and a direction in which to change their rows' violations.
#[derive(Clone, Copy, Default)]
struct Local {
    raw: Chunk,
    step: Chunk,
    upper: Chunk,
    direction: Chunk,
}

impl Kernel for Descent<'_> {
    type Output = ();

    #[inline(always)]
    fn run(mut self, _: impl Instructions) {
        let mut locals = Vec::new();
        for block in self.blocks {
            self.gather(block.rows.iter().copied(), &mut locals);
            self.improve_block(block, &mut locals);
            self.scatter(block.rows.iter().copied(), &locals);
        }
        for ray in self.rays {
            let rows = || ray.entries.iter().map(|entry| entry.0);
            self.gather(rows(), &mut locals);
            for (place, &(_, amount)) in ray.entries.iter().enumerate() {
                locals[place / WIDTH].direction.0[place % WIDTH] = amount;
            }
            let (cost, weight) = (self.cost(ray.column), self.columns[ray.column].weight);
            self.columns[ray.column].weight += descend(&mut locals, cost, [-weight, f32::MAX]);
            self.scatter(rows(), &locals);
        }
    }
}

impl Descent<'_> {
    #[inline(always)]
    fn cost(&self, column: usize) -> f32 {
        self.columns[column].cost + self.columns[column].shares * self.prices.share
    }

    #[inline(always)]
    fn gather(&self, rows: impl ExactSizeIterator<Item = u32>, locals: &mut Vec<Local>) {
        locals.resize(rows.len().div_ceil(WIDTH), Local::default());
        if let Some(last) = locals.last_mut() {
            *last = Local::default();
        }
        for (place, number) in rows.enumerate() {
            let (local, lane, number) =
                (&mut locals[place / WIDTH], place % WIDTH, number as usize);
            local.raw.0[lane] = self.prices.raw[number];
            local.step.0[lane] = self.prices.step[number];
            local.upper.0[lane] = self.prices.upper[number];
        }
    }

    #[inline(always)]
    fn scatter(&mut self, rows: impl Iterator<Item = u32>, locals: &[Local]) {
        for (place, number) in rows.enumerate() {
            self.prices.raw[number as usize] = locals[place / WIDTH].raw.0[place % WIDTH];
        }
    }

    /// Shifts weight between the cheapest column and each other one that has some.
    #[inline(always)]
    fn improve_block(&mut self, block: &Block, locals: &mut [Local]) {
        let chunks = locals.len();
        let entries =
            |column: usize| &block.matrix[(column - block.columns.start) * chunks..][..chunks];
        let (mut best, mut least) = (block.columns.start, f32::INFINITY);
        for column in block.columns.clone() {
            let mut sum = Chunk::default();
            for (local, entries) in locals.iter().zip(entries(column)) {
                for lane in 0..WIDTH {
                    sum.0[lane] += entries.0[lane] * cut(local.raw.0[lane], local.upper.0[lane]);
                }
            }
            let cost = self.cost(column) + total(sum);
            if cost < least {
                (best, least) = (column, cost);
            }
        }
        for other in block.columns.clone() {
            if other == best || self.columns[other].weight <= 0.0 {
                continue;
            }
            for ((local, to), from) in locals.iter_mut().zip(entries(best)).zip(entries(other)) {
                for lane in 0..WIDTH {
                    local.direction.0[lane] = to.0[lane] - from.0[lane];
                }
            }
            let range = [-self.columns[best].weight, self.columns[other].weight];
            let moved = descend(locals, self.cost(best) - self.cost(other), range);
            self.columns[best].weight += moved;
            self.columns[other].weight -= moved;
        }
    }
}

/// `raw` within 0 and `upper`, in the form that compiles to two vector instructions.
#[inline(always)]
fn cut(raw: f32, upper: f32) -> f32 {
    let below = if raw < upper { raw } else { upper };
    if below > 0.0 { below } else { 0.0 }
}

#[inline(always)]
fn total(sums: Chunk) -> f32 {
    // Without this the compiler vectorizes the loops above by the shape of this sum, and badly.
    let sums = std::hint::black_box(sums).0;
    let quarter = |at: usize| (sums[at] + sums[at + 4]) + (sums[at + 8] + sums[at + 12]);
    (quarter(0) + quarter(2)) + (quarter(1) + quarter(3))
}

/// Goes along the direction, within `range`, to about where its cost stops falling.
#[inline(always)]
fn descend(locals: &mut [Local], cost: f32, range: [f32; 2]) -> f32 {
    let (mut slope, mut curvature) = (Chunk::default(), Chunk::default());
    for local in locals.iter() {
        for lane in 0..WIDTH {
            let (raw, amount) = (local.raw.0[lane], local.direction.0[lane]);
            let value = cut(raw, local.upper.0[lane]);
            let reaction = if value == raw {
                1.0
            } else {
                REACTION_AT_AN_END
            };
            slope.0[lane] += amount * value;
            curvature.0[lane] += local.step.0[lane] * amount * amount * reaction;
        }
    }
    let start = cost + total(slope);
    let mut distance = (-start / (total(curvature) + 1e-12))
        .max(range[0])
        .min(range[1]);
    if distance == 0.0 {
        return 0.0;
    }
    for _ in 0..SHORTENINGS {
        let mut slope = Chunk::default();
        for local in locals.iter() {
            for lane in 0..WIDTH {
                let amount = local.direction.0[lane];
                let raw = local.raw.0[lane] + local.step.0[lane] * distance * amount;
                slope.0[lane] += amount * cut(raw, local.upper.0[lane]);
            }
        }
        let end = cost + total(slope);
        if end / start > -OVERSHOOT {
            break;
        }
        distance *= start / (start - end);
    }
    for local in locals {
        for lane in 0..WIDTH {
            local.raw.0[lane] += local.step.0[lane] * distance * local.direction.0[lane];
        }
    }
    distance
}
