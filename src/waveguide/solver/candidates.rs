//! The paths that the ILP may pick from.

use std::collections::VecDeque;

use crate::waveguide::path::{Path, without_loops};
use crate::waveguide::{Cell, Instance, Routing};

const MOST_FOR_A_NET: u64 = 24;
/// Very long nets get fewer candidates, so that all together hold about this many cells.
const MOST_CELLS: u64 = 30_000_000;

/// For each net, the distinct paths that were offered last.
pub(super) struct Candidates {
    paths: Vec<VecDeque<Path>>,
    most: usize,
    /// How many new paths have ever joined.
    pub arrivals: u64,
}

impl Candidates {
    pub fn new(instance: &Instance) -> Self {
        let most = (MOST_CELLS / instance.total_length().max(1)).clamp(2, MOST_FOR_A_NET) as usize;
        Self {
            paths: vec![VecDeque::new(); instance.nets.len()],
            most,
            arrivals: 0,
        }
    }

    pub fn add(&mut self, net: usize, path: &[Cell]) {
        let (path, known) = (without_loops(path), &mut self.paths[net]);
        match known.iter().position(|other| *other == path) {
            Some(place) => drop(known.remove(place)),
            None => self.arrivals += 1,
        }
        known.truncate(self.most - 1);
        known.push_front(path);
    }

    pub fn add_routing(&mut self, routing: &Routing) {
        routing
            .paths
            .iter()
            .enumerate()
            .for_each(|(net, path)| self.add(net, path));
    }

    /// A net's candidates, the newest first.
    pub fn of(&self, net: usize) -> impl Iterator<Item = &Path> {
        self.paths[net].iter()
    }
}
