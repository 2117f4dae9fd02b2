//! Negotiated congestion, after McMurchie and Ebeling's PathFinder: nets may share a node at a
//! price, and the price rises for as long as they do.

use fastrand::Rng;

use super::congestion::Sharing;
use super::routes::{Routes, Shape};
use super::squeeze::squeezed;
use crate::channel::solver::grid::{Grid, Node};
use crate::channel::solver::tuning::{ADVANCE, FAR_FACTOR, FAR_SHARE, MAZE_REACH, Pressure};
use crate::channel::solver::wiring::{routes_of, routing_of};
use crate::channel::{ChannelRouting, Layer};
use crate::run::Deadline;

pub(in crate::channel::solver) struct Negotiation<'a> {
    routes: Routes<'a>,
    pressure: Pressure,
    rng: Rng,
}

impl<'a> Negotiation<'a> {
    /// Starts with no routes, and works from left to right, a few columns at a time. Near the
    /// front a net can change its track without having to find a way back, so conflicts there
    /// settle several times sooner than in a complete routing.
    pub fn from_scratch(grid: Grid<'a>, pressure: Pressure, rng: Rng) -> Self {
        let routes = Routes::empty(grid, Sharing::Surcharge(pressure.surcharge));
        Self {
            routes,
            pressure,
            rng,
        }
    }

    /// Starts from `routing`, squeezed into the grid's tracks. Its nets must be connected, and
    /// may overlap. `None` if time runs out first.
    pub fn from_routing(
        grid: Grid<'a>,
        routing: &ChannelRouting,
        pressure: Pressure,
        mut rng: Rng,
        deadline: &Deadline,
    ) -> Option<Self> {
        if grid.tracks == 0 {
            return Some(Self::from_scratch(grid, pressure, rng));
        }
        let nodes = routes_of(&grid, &squeezed(routing, grid.tracks, &mut rng), deadline)?;
        let routes = Routes::filled(grid, Sharing::Surcharge(pressure.surcharge), nodes);
        Some(Self {
            routes,
            pressure,
            rng,
        })
    }

    pub fn tracks(&self) -> i32 {
        self.routes.grid.tracks
    }

    pub fn work(&self) -> u64 {
        self.routes.work
    }

    /// The columns that are still to route, and how many uses of nodes are one too many.
    pub fn shortfall(&self) -> (usize, usize) {
        (
            self.routes.grid.width() - self.routes.front,
            self.routes.congestion.overuse(),
        )
    }

    /// Negotiates until the routing is complete and legal, or until `work` more or the time is
    /// spent.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Option<ChannelRouting> {
        let end = self.routes.work.saturating_add(work);
        loop {
            match self.shortfall() {
                (0, 0) => return routing_of(&self.routes.grid, &self.routes.nodes, deadline),
                _ if self.routes.work >= end || deadline.passed() => return None,
                (_, 0) => self.routes.advance(ADVANCE, &mut self.rng),
                _ => self.pass(deadline),
            }
        }
    }

    /// Reroutes each net around its conflicts, then raises the price of those that remain.
    fn pass(&mut self, deadline: &Deadline) {
        let conflicts = self.routes.congestion.conflicts();
        let mut nets: Vec<_> = conflicts.chunk_by(|a, b| a.0 == b.0).collect();
        self.rng.shuffle(&mut nets);
        for conflicts in nets {
            let mut done_before = 0;
            for &(net, node) in conflicts {
                if node >= done_before && self.routes.congestion.is_shared(node) {
                    if deadline.passed() {
                        return;
                    }
                    done_before = self.reroute_around(net, node);
                }
            }
        }
        let step = self.pressure.history_step;
        for (_, node) in self.routes.congestion.conflicts() {
            let raise = self.rng.u32(step / 2..=step + step / 2);
            // A net can shift a vertical overlap to fresh rows, so it must feel the rise sooner.
            let is_vertical = self.routes.grid.place(node).1 == Layer::Vertical;
            self.routes
                .congestion
                .add_history(node, raise << u32::from(is_vertical));
        }
    }

    /// Returns the first node beyond the columns that were rerouted.
    fn reroute_around(&mut self, net: usize, node: Node) -> Node {
        let (shape, reach) = if self.rng.u32(..100) < self.pressure.maze_share {
            (Shape::Maze, MAZE_REACH)
        } else if self.rng.u32(..100) < FAR_SHARE {
            (Shape::Trunk, FAR_FACTOR * self.pressure.reach)
        } else {
            (Shape::Trunk, self.pressure.reach)
        };
        let (column, front) = (self.routes.grid.column(node), self.routes.front);
        let left = column.saturating_sub(self.rng.usize(1..=reach));
        let end = front.min(column + 1 + self.rng.usize(1..=reach));
        self.routes
            .reroute(net, left..end, shape, &mut self.rng)
            .end
    }
}
