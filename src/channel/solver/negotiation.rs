//! Negotiated congestion, after McMurchie and Ebeling's PathFinder: nets may share a node at a
//! price, and the price rises for as long as they do.

use fastrand::Rng;

use super::board::{Board, Shape};
use super::grid::{Grid, Node};
use super::prices::Sharing;
use super::squeeze::squeezed;
use super::wiring::{routes_of, routing_of};
use crate::channel::{Layer, Routing};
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
        surcharge: 16,
        history_step: 10,
        maze_share: 3,
        reach: 20,
    };

    /// Anything from patient to firm, since no one temper gets every channel its last track.
    pub fn random(rng: &mut Rng) -> Self {
        Self {
            surcharge: 16 * rng.u32(1..=6),
            history_step: rng.u32(6..=14),
            maze_share: rng.u32(3..=15),
            reach: rng.usize(6..=20),
        }
    }
}

/// The columns by which a start from scratch moves on at a time.
const ADVANCE: usize = 8;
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
    /// Starts with no routes, and works from left to right, a few columns at a time. Near the
    /// front a net can change its track without having to find a way back, so conflicts there
    /// settle several times sooner than in a complete routing.
    pub fn from_scratch(grid: Grid<'a>, temper: Temper, rng: Rng) -> Self {
        let board = Board::empty(grid, Sharing::Surcharge(temper.surcharge));
        Self { board, temper, rng }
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
            return Some(Self::from_scratch(grid, temper, rng));
        }
        let routes = routes_of(&grid, &squeezed(routing, grid.tracks, &mut rng), deadline)?;
        let board = Board::filled(grid, Sharing::Surcharge(temper.surcharge), routes);
        Some(Self { board, temper, rng })
    }

    pub fn tracks(&self) -> i32 {
        self.board.grid.tracks
    }

    pub fn work(&self) -> u64 {
        self.board.work
    }

    /// The columns that are still to route, and how many uses of nodes are one too many.
    pub fn shortfall(&self) -> (usize, usize) {
        (
            self.board.grid.width() - self.board.front,
            self.board.prices.overuse(),
        )
    }

    /// Negotiates until the routing is complete and legal, or until `work` more or the time is
    /// spent.
    pub fn run(&mut self, work: u64, deadline: &Deadline) -> Option<Routing> {
        let end = self.board.work.saturating_add(work);
        loop {
            match self.shortfall() {
                (0, 0) => return routing_of(&self.board.grid, &self.board.routes, deadline),
                _ if self.board.work >= end || deadline.passed() => return None,
                (_, 0) => self.board.advance(ADVANCE, &mut self.rng),
                _ => self.pass(deadline),
            }
        }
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
            // A net can shift a vertical overlap to fresh rows, so it must feel the rise sooner.
            let is_vertical = self.board.grid.place(node).1 == Layer::Vertical;
            self.board
                .prices
                .add_history(node, raise << u32::from(is_vertical));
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
        let (column, front) = (self.board.grid.column(node), self.board.front);
        let left = column.saturating_sub(self.rng.usize(1..=reach));
        let end = front.min(column + 1 + self.rng.usize(1..=reach));
        self.board.reroute(net, left..end, shape, &mut self.rng).end
    }
}
