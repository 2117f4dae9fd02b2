//! Negotiated congestion, after McMurchie and Ebeling's PathFinder: nets may share a node at a
//! price, and the price rises for as long as they do.

use fastrand::Rng;

use super::board::{Board, Shape};
use super::grid::{Grid, Node};
use super::prices::Sharing;
use super::squeeze::squeezed;
use super::wiring::{routes_of, routing_of};
use crate::channel::Routing;
use crate::run::Deadline;

/// How a negotiation is conducted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Temper {
    /// What each user adds to a node's price, in sixteenths of it.
    pub surcharge: u32,
    /// What a pass adds to the price of a shared node, for each user, on average.
    pub history_step: u32,
    /// The percentage of reroutes that may take any shape.
    pub maze_share: u32,
    /// A reroute mostly extends up to this many columns each way.
    pub reach: usize,
}

impl Temper {
    /// Nets give way at once and nearby. That mends a few shorts fast where there is room.
    pub const HASTY: Self = Self {
        surcharge: 80,
        history_step: 30,
        maze_share: 5,
        reach: 20,
    };

    /// Sharing is cheap and prices rise slowly, so they come to show what each node is worth
    /// before nets are forced apart. Tight channels need that.
    pub const PATIENT: Self = Self {
        surcharge: 22,
        history_step: 10,
        maze_share: 4,
        reach: 30,
    };

    /// No one temper suits every channel.
    pub fn random(rng: &mut Rng) -> Self {
        Self {
            surcharge: rng.u32(12..=48),
            history_step: 5 << rng.u32(0..4),
            maze_share: 2 << rng.u32(0..5),
            ..Self::PATIENT
        }
    }
}

/// A maze search extends up to this many columns each way.
const MAZE_REACH: usize = 8;
/// This percentage of trunk searches reach further, by this factor, so that a net can change
/// its track for a long way.
const FAR_SHARE: u32 = 15;
const FAR_FACTOR: usize = 8;

pub(super) struct Negotiation<'a> {
    board: Board<'a>,
    temper: Temper,
    rng: Rng,
}

impl<'a> Negotiation<'a> {
    fn new(grid: Grid<'a>, routes: Vec<Vec<Node>>, temper: Temper, rng: Rng) -> Self {
        Self {
            board: Board::new(grid, routes, Sharing::Surcharge(temper.surcharge)),
            temper,
            rng,
        }
    }

    /// Starts from each net's cheapest trunk, in random order. `None` if time runs out first.
    pub fn from_scratch(
        grid: Grid<'a>,
        temper: Temper,
        rng: Rng,
        deadline: &Deadline,
    ) -> Option<Self> {
        let mut order: Vec<usize> = (0..grid.instance.nets.len()).collect();
        let mut negotiation = Self::new(grid, vec![Vec::new(); order.len()], temper, rng);
        negotiation.rng.shuffle(&mut order);
        for net in order {
            if deadline.passed() {
                return None;
            }
            negotiation.board.route(net);
        }
        Some(negotiation)
    }

    /// Starts from `routing`, squeezed into the grid's tracks. Its nets must be connected, and
    /// may overlap. `None` if time runs out first.
    pub fn from_routing(
        grid: Grid<'a>,
        routing: &Routing,
        temper: Temper,
        mut rng: Rng,
        deadline: &Deadline,
    ) -> Option<Self> {
        if grid.tracks == 0 {
            return Self::from_scratch(grid, temper, rng, deadline);
        }
        let routes = routes_of(&grid, &squeezed(routing, grid.tracks, &mut rng), deadline)?;
        Some(Self::new(grid, routes, temper, rng))
    }

    pub fn tracks(&self) -> i32 {
        self.board.grid.tracks
    }

    pub fn work(&self) -> u64 {
        self.board.work
    }

    /// How many uses of nodes are one too many.
    pub fn overuse(&self) -> usize {
        self.board.prices.overuse()
    }

    /// Negotiates until no node is shared, or until `work` more or the time is spent.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Option<Routing> {
        let end = self.board.work.saturating_add(work);
        while self.board.prices.overuse() > 0 {
            if self.board.work >= end || deadline.passed() {
                return None;
            }
            self.pass(deadline);
        }
        routing_of(&self.board.grid, &self.board.routes, deadline)
    }

    /// Reroutes each net around its conflicts, then raises the price of those that remain.
    fn pass(&mut self, deadline: &Deadline) {
        let conflicts = self.board.prices.conflicts();
        let mut nets: Vec<_> = conflicts.chunk_by(|a, b| a.0 == b.0).collect();
        self.rng.shuffle(&mut nets);
        for conflicts in nets {
            let mut done_before = 0;
            for &(net, node) in conflicts {
                if node >= done_before && self.board.prices.is_shared(node) {
                    if deadline.passed() {
                        return;
                    }
                    done_before = self.reroute_around(net, node);
                }
            }
        }
        let step = self.temper.history_step;
        for (_, node) in self.board.prices.conflicts() {
            let raise = self.rng.u32(step / 2..=step + step / 2);
            self.board.prices.add_history(node, raise);
        }
    }

    /// Returns the first node beyond the columns that were rerouted.
    fn reroute_around(&mut self, net: usize, node: Node) -> Node {
        let (shape, reach) = if self.rng.u32(..100) < self.temper.maze_share {
            (Shape::Maze, MAZE_REACH)
        } else if self.rng.u32(..100) < FAR_SHARE {
            (Shape::Trunk, FAR_FACTOR * self.temper.reach)
        } else {
            (Shape::Trunk, self.temper.reach)
        };
        let (column, width) = (self.board.grid.column(node), self.board.grid.width());
        let left = column.saturating_sub(self.rng.usize(1..=reach));
        let end = width.min(column + 1 + self.rng.usize(1..=reach));
        self.board.reroute(net, left..end, shape, &mut self.rng).end
    }
}
