//! The LP's columns: paths, negative cycles and sets of nets.

use super::Kind;
use crate::waveguide::certificate::crossing::quarters_with_reference;
use crate::waveguide::solver::paths::corners;
use crate::waveguide::{Cell, Instance, Net};

/// A column is dropped after this many rounds without weight.
const PATIENCE: u32 = 8;

pub(super) struct Weighted<T> {
    pub item: T,
    pub weight: f64,
    idle_rounds: u32,
}

/// Columns of one kind, with their weights in the LP's solution.
pub(super) struct Pool<T>(Vec<Weighted<T>>);

impl<T> Pool<T> {
    pub fn empty() -> Self {
        Self(Vec::new())
    }

    /// A block, whose first column has all the weight.
    pub fn block(item: T) -> Self {
        Self(vec![Weighted {
            item,
            weight: 1.0,
            idle_rounds: 0,
        }])
    }

    pub fn iter(&self) -> impl Iterator<Item = &Weighted<T>> {
        self.0.iter()
    }

    pub fn weighted(&self) -> impl Iterator<Item = (&T, f64)> {
        self.0
            .iter()
            .filter(|column| column.weight > 0.0)
            .map(|column| (&column.item, column.weight))
    }

    /// Adds the column that `make` builds, unless one that `is_same` is there.
    pub fn offer(&mut self, is_same: impl Fn(&T) -> bool, make: impl FnOnce() -> T) {
        match self.0.iter_mut().find(|column| is_same(&column.item)) {
            Some(column) => column.idle_rounds = 0,
            None => self.0.push(Weighted {
                item: make(),
                weight: 0.0,
                idle_rounds: 0,
            }),
        }
    }

    /// Drops the columns without weight, except those that have not had their chance yet.
    pub fn shed(&mut self) {
        self.0.retain(|column| column.idle_rounds == 0);
    }

    /// Takes each column's next weight, and drops those that have long had none.
    pub fn reweigh(&mut self, weights: &mut impl Iterator<Item = f64>) {
        for (column, weight) in self.0.iter_mut().zip(weights) {
            column.weight = weight;
            column.idle_rounds = if weight > 0.0 {
                0
            } else {
                column.idle_rounds + 1
            };
        }
        self.0.retain(|column| column.idle_rounds <= PATIENCE);
    }
}

/// A path of a net, or a closed walk that it could add to one.
pub(super) struct Walk {
    pub cells: Vec<Cell>,
    /// For other nets, what this adds to the crossing number of the two reference paths.
    pub crossings: Vec<(usize, f32)>,
}

impl Walk {
    /// A walk that ends in its first cell is closed.
    pub fn new(instance: &Instance, kind: Kind, net: usize, cells: &[Cell]) -> Self {
        let mut crossings = Vec::new();
        if kind != Kind::Cells {
            let reference = if cells.first() == cells.last() {
                Vec::new()
            } else {
                instance.nets[net].l_shape()
            };
            // A path less its reference is closed too, and so only matters to pins in or on it.
            let [low, high] = corners(cells, 1, instance);
            let near = |cell: Cell| {
                (low.x..=high.x).contains(&cell.x) && (low.y..=high.y).contains(&cell.y)
            };
            let added = |other: &Net| {
                quarters_with_reference(cells, other) - quarters_with_reference(&reference, other)
            };
            crossings = with_others(instance, net, |other| {
                if other.pins().any(near) {
                    added(other)
                } else {
                    0
                }
            });
        }
        Self {
            cells: cells.to_vec(),
            crossings,
        }
    }
}

/// The crossing numbers of one net's reference path with those of the others.
pub(super) fn reference_crossings(instance: &Instance, net: usize) -> Vec<(usize, f32)> {
    let reference = instance.nets[net].l_shape();
    with_others(instance, net, |other| {
        quarters_with_reference(&reference, other)
    })
}

/// The other nets for which `quarters` is not 0, each with that many quarters.
fn with_others(
    instance: &Instance,
    net: usize,
    quarters: impl Fn(&Net) -> i32,
) -> Vec<(usize, f32)> {
    let others = instance
        .nets
        .iter()
        .enumerate()
        .filter(|&(index, _)| index != net);
    others
        .map(|(index, other)| (index, quarters(other) as f32 / 4.0))
        .filter(|entry| entry.1 != 0.0)
        .collect()
}
