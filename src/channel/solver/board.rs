//! Every net's route on one grid, where routes may overlap, and the rerouting of one of them.

use std::ops::Range;

use fastrand::Rng;

use super::grid::{Grid, Node};
use super::maze::MazeRouter;
use super::prices::{Cost, Prices, Sharing};
use super::trunk::TrunkRouter;
use super::window::Window;

/// Work is counted in the time that a trunk search spends on one point. A maze search spends
/// about this much more on each.
const MAZE_WORK: u64 = 30;
/// The work, for each node, of setting up a board and of reading its routes off again.
const SETUP_WORK: u64 = 16;
/// The work of a reroute besides its search.
const REROUTE_WORK: u64 = 300;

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

pub(super) struct Board<'a> {
    pub grid: Grid<'a>,
    pub prices: Prices,
    /// For each net, its sorted nodes, which are connected.
    pub routes: Vec<Vec<Node>>,
    /// A measure of time spent that is the same on every machine.
    pub work: u64,
    trunk: TrunkRouter,
    maze: MazeRouter,
}

impl<'a> Board<'a> {
    pub fn new(grid: Grid<'a>, routes: Vec<Vec<Node>>, sharing: Sharing) -> Self {
        let mut prices = Prices::new(&grid, sharing);
        for (net, route) in routes.iter().enumerate() {
            prices.take(net, route);
        }
        Self {
            work: SETUP_WORK * grid.node_count() as u64,
            grid,
            prices,
            routes,
            trunk: TrunkRouter::default(),
            maze: MazeRouter::default(),
        }
    }

    /// Gives `net`, which has no route yet, its cheapest trunk, or a plain wire between two pins
    /// that face each other.
    pub fn route(&mut self, net: usize) {
        let (grid, pins) = (&self.grid, &self.grid.instance.nets[net]);
        let terminals = grid.terminals(pins);
        let (Some(&first), Some(&last)) = (terminals.first(), terminals.last()) else {
            return;
        };
        let route = if pins.span().is_none() && pins.pins.len() == 2 {
            (first..=last).collect()
        } else {
            self.work += ((last - first) / 2) as u64 + grid.height as u64 + REROUTE_WORK;
            let trunk = self
                .trunk
                .route(grid, self.prices.all(), net, &Window::whole(grid));
            trunk.expect("at the density or above, a track or a pocket row spans every gap")
        };
        self.prices.take(net, &route);
        self.routes[net] = route;
    }

    /// Reroutes `net` in at least `columns`, unless nothing as cheap is found.
    pub fn reroute(
        &mut self,
        net: usize,
        columns: Range<usize>,
        shape: Shape,
        rng: &mut Rng,
    ) -> Rerouted {
        let (grid, pins) = (&self.grid, &self.grid.instance.nets[net]);
        let window = Window::covering(grid, pins, &self.routes[net], columns);
        let part = window.part_of(grid, &self.routes[net]);
        let old = &self.routes[net][part.clone()];
        self.prices.release(net, old);
        let old_cost = self.prices.of(grid, old);

        let points = (window.columns.len() * grid.height) as u64;
        // A maze search would leave a lone pin without its horizontal wire.
        let new = if shape == Shape::Maze && pins.pins.len() > 1 {
            self.work += MAZE_WORK * points + REROUTE_WORK;
            let terminals = window.terminals(grid, pins);
            let root = terminals[rng.usize(..terminals.len())];
            self.maze.route(
                grid,
                self.prices.all(),
                &window,
                (root, &terminals),
                old_cost,
            )
        } else {
            self.work += points + REROUTE_WORK;
            self.trunk.route(grid, self.prices.all(), net, &window)
        };
        let end = grid.nodes_in(window.columns).end;
        match new.map(|new| (old_cost - self.prices.of(grid, &new), new)) {
            Some((saved @ 0.., new)) => {
                self.prices.take(net, &new);
                self.routes[net].splice(part, new);
                Rerouted { end, saved }
            }
            _ => {
                self.prices.take(net, old);
                Rerouted { end, saved: 0 }
            }
        }
    }
}
