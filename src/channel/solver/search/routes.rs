//! Every net's route on one grid, where routes may overlap, and the rerouting of one of them.

use std::ops::Range;

use fastrand::Rng;

use super::congestion::{Congestion, Cost, Sharing};
use super::maze::MazeRouter;
use super::stretch::Stretch;
use super::trunk::TrunkRouter;
use crate::channel::solver::grid::{Grid, Node};
use crate::channel::solver::tuning::{MAZE_WORK, REROUTE_WORK, SETUP_WORK};
use crate::channel::{Pin, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Trunk,
    Maze,
}

pub(super) struct Rerouted {
    /// The first node beyond the columns that were covered.
    pub end: Node,
    pub saved: Cost,
}

pub(super) struct Routes<'a> {
    pub grid: Grid<'a>,
    pub congestion: Congestion,
    /// For each net, its sorted nodes, which are connected.
    pub nodes: Vec<Vec<Node>>,
    /// Routes cover the columns before this one. A net with pins beyond ends on any row.
    pub front: usize,
    /// The nets with pins on both sides of the front.
    unfinished: Vec<usize>,
    /// A measure of time spent that is the same on every machine.
    pub work: u64,
    trunk: TrunkRouter,
    maze: MazeRouter,
}

impl<'a> Routes<'a> {
    pub fn empty(grid: Grid<'a>, sharing: Sharing) -> Self {
        Self {
            congestion: Congestion::new(&grid, sharing),
            nodes: vec![Vec::new(); grid.instance.nets.len()],
            front: 0,
            unfinished: Vec::new(),
            work: SETUP_WORK * grid.node_count() as u64,
            grid,
            trunk: TrunkRouter::default(),
            maze: MazeRouter::default(),
        }
    }

    /// Complete routes, as each net's nodes.
    pub fn filled(grid: Grid<'a>, sharing: Sharing, nodes: Vec<Vec<Node>>) -> Self {
        let mut routes = Self::empty(grid, sharing);
        for (net, route) in nodes.iter().enumerate() {
            routes.congestion.take(net, route);
        }
        routes.nodes = nodes;
        routes.front = routes.grid.width();
        routes
    }

    /// Moves the front on by `columns`, and gives each net there its cheapest trunk.
    pub fn advance(&mut self, columns: usize, rng: &mut Rng) {
        let instance = self.grid.instance;
        let (from, to) = (self.front, self.grid.width().min(self.front + columns));
        let mut nets = std::mem::take(&mut self.unfinished);
        rng.shuffle(&mut nets);
        for column in from..to {
            for side in [Side::Bottom, Side::Top] {
                let starts_here = |&net: &usize| instance.nets[net].pins[0] == Pin { column, side };
                nets.extend(instance.columns[column].end(side).net.filter(starts_here));
            }
        }
        for &net in &nets {
            self.extend(net, to);
        }
        nets.retain(|&net| {
            instance.nets[net]
                .span()
                .is_some_and(|(_, last)| last >= to)
        });
        (self.front, self.unfinished) = (to, nets);
    }

    fn extend(&mut self, index: usize, to: usize) {
        let (grid, net, route) = (
            &self.grid,
            &self.grid.instance.nets[index],
            &mut self.nodes[index],
        );
        let mut stretch = match route.is_empty() {
            true => Stretch::at(net.pins[0].column),
            false => Stretch::covering(grid, net, route, self.front - 1..self.front, self.front),
        };
        stretch.columns.end = to;
        let part = stretch.part_of(grid, route);
        self.congestion.release(index, &route[part.clone()]);
        self.work += (stretch.columns.len() * grid.height) as u64 + REROUTE_WORK;
        let new = if net.span().is_some() || grid.instance.needs_stub(net) {
            let trunk = self
                .trunk
                .route(grid, self.congestion.prices(), index, &stretch);
            trunk.expect("at the density or above, a track or a pocket row spans every gap")
        } else {
            // Two pins that face each other, or a lone one that needs no wire.
            let ends = grid.terminals(net);
            ends.first()
                .zip(ends.last())
                .map_or(Vec::new(), |(&low, &high)| (low..=high).collect())
        };
        self.congestion.take(index, &new);
        route.splice(part, new);
    }

    /// Reroutes a net in at least `columns`, unless nothing as cheap is found.
    pub fn reroute(
        &mut self,
        index: usize,
        columns: Range<usize>,
        shape: Shape,
        rng: &mut Rng,
    ) -> Rerouted {
        let (grid, net, route) = (
            &self.grid,
            &self.grid.instance.nets[index],
            &mut self.nodes[index],
        );
        let stretch = Stretch::covering(grid, net, route, columns, self.front);
        let part = stretch.part_of(grid, route);
        let old = &route[part.clone()];
        self.congestion.release(index, old);
        let old_cost = self.congestion.cost(grid, old);

        let points = (stretch.columns.len() * grid.height) as u64;
        // Only a trunk search can choose a free end, or give a lone pin its horizontal wire.
        let has_free_end = stretch.pending_pin(net).is_some();
        let new = if shape == Shape::Maze && !has_free_end && net.pins.len() > 1 {
            self.work += MAZE_WORK * points + REROUTE_WORK;
            let terminals = stretch.terminals(grid, net);
            let root = terminals[rng.usize(..terminals.len())];
            self.maze.route(
                grid,
                self.congestion.prices(),
                &stretch,
                (root, &terminals),
                old_cost,
            )
        } else {
            self.work += points + REROUTE_WORK;
            self.trunk
                .route(grid, self.congestion.prices(), index, &stretch)
        };
        let end = grid.nodes_in(stretch.columns).end;
        match new.map(|new| (old_cost - self.congestion.cost(grid, &new), new)) {
            // A free end may cost more now for a better place later.
            Some((saved, new)) if saved >= 0 || has_free_end => {
                self.congestion.take(index, &new);
                route.splice(part, new);
                Rerouted { end, saved }
            }
            _ => {
                self.congestion.take(index, old);
                Rerouted { end, saved: 0 }
            }
        }
    }
}
