//! The nets' reference paths, arranged to tell quickly what a walk crosses.

use crate::waveguide::crossing::{headings, quarters_between_references, reference_heading};
use crate::waveguide::{Cell, Instance};

/// Other nets in rising order, each with a crossing number that is not 0.
pub(super) type Crossings = Vec<(u32, f32)>;

#[derive(Default)]
pub(super) struct References {
    /// For each net, the crossings of its reference path with the others'.
    pub crossings: Vec<Crossings>,
    /// The nets whose reference paths run along each row, and along each column.
    in_row: Vec<Vec<u32>>,
    in_column: Vec<Vec<u32>>,
}

impl References {
    pub fn new(instance: &Instance) -> Self {
        let mut references = Self {
            crossings: Vec::new(),
            in_row: vec![Vec::new(); instance.height as usize],
            in_column: vec![Vec::new(); instance.width as usize],
        };
        for (number, net) in (0..).zip(&instance.nets) {
            references.in_row[usize::from(net.source.y)].push(number);
            references.in_column[usize::from(net.target.x)].push(number);
            let quarters = instance
                .nets
                .iter()
                .map(|other| quarters_between_references(net, other));
            references.crossings.push(listed(quarters));
        }
        references
    }

    /// What a walk of `net` adds to the crossing numbers of its reference path. A walk that ends
    /// in its first cell is closed, and comes on top of a path.
    pub fn added_by(&self, instance: &Instance, net: usize, walk: &[Cell]) -> Crossings {
        if self.crossings.is_empty() {
            return Vec::new();
        }
        let mut quarters = vec![0; instance.nets.len()];
        for (cell, (x, y)) in headings(walk) {
            let heading = |other: u32| reference_heading(&instance.nets[other as usize], cell);
            for &other in &self.in_column[usize::from(cell.x)] {
                quarters[other as usize] += x * heading(other).1;
            }
            for &other in &self.in_row[usize::from(cell.y)] {
                quarters[other as usize] -= y * heading(other).0;
            }
        }
        if walk.first() != walk.last() {
            for &(other, number) in &self.crossings[net] {
                quarters[other as usize] -= (4.0 * number) as i32;
            }
        }
        quarters[net] = 0;
        listed(quarters.into_iter())
    }
}

fn listed(quarters: impl Iterator<Item = i32>) -> Crossings {
    let crossing = (0..).zip(quarters).filter(|&(_, quarters)| quarters != 0);
    crossing
        .map(|(other, quarters)| (other, quarters as f32 / 4.0))
        .collect()
}
