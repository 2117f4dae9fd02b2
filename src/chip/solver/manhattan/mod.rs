//! Manhattan routing by push and shove, which draws bundles as a river router does.
//!
//! Each net takes the line with the fewest bends as if it had no width, and so may squeeze between
//! any two others. They are then shoved apart until the rules hold. A bundle thus needs no room kept
//! for it: it moves as a whole when another net joins.
//!
//! | Module | Job |
//! |---|---|
//! | `improve` | Large neighbourhood search by rip-up and reroute |
//! | `bundles`, `escape`, `rows` | Nets that run together, and must be routed together |
//! | `search`, `estimate`, `grid` | One net's line |
//! | `shove`, `limits` | Making room, and the rules that ask for it |
//! | `cost`, `board`, `line`, `sizes`, `bends` | The lines and what they cost |

mod bends;
mod board;
mod bundles;
mod cost;
mod escape;
mod estimate;
mod grid;
mod improve;
mod limits;
mod line;
mod rows;
mod search;
mod shove;
mod sizes;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use fastrand::Rng;

use self::board::{Board, Changes};
use self::line::Line;
use self::search::Terms;
use super::parallel;
use super::parameters::manhattan::{LOOK_AHEAD, MOST_FAILURES, MOST_NODES, SQUEEZE, WIDE_NODES};
use super::route::Route;
use super::task::Task;
use crate::chip::{Point, Rect};
use crate::run::Deadline;

pub(super) struct ManhattanRouter<'a> {
    board: Board<'a>,
    /// For each net, where it last found no room.
    trouble: Vec<Option<Point>>,
    is_longest_first: bool,
    rng: Rng,
    /// The nodes and labels of all searches.
    search_work: u64,
}

impl<'a> ManhattanRouter<'a> {
    /// A router without routes.
    pub fn new(task: &'a Task, seed: u64) -> Self {
        Self {
            board: Board::new(task),
            trouble: vec![None; task.chip.nets.len()],
            is_longest_first: false,
            rng: Rng::with_seed(seed),
            search_work: 0,
        }
    }

    /// The same router, but that it starts with the long nets. In a fan of nets that can't cross, those
    /// are the outer ones, and leave the others no wrong side to pass a device on.
    pub fn longest_first(self) -> Self {
        Self {
            is_longest_first: true,
            ..self
        }
    }

    /// Takes over those of `routes` that keep to its rules.
    pub fn adopt(&mut self, routes: &[Route], deadline: &Deadline) {
        let nets = &self.board.task.chip.nets;
        let free = (0..nets.len()).filter(|&net| !nets[net].is_fixed());
        for net in free.take_while(|_| !deadline.passed()) {
            if let Some(line) = Line::of(&nets[net], &routes[net])
                && self.board.hold(net, line, self.board.sizes.pitch).is_err()
            {
                self.board.undo(0);
            }
            self.board.commit();
        }
    }

    pub fn task(&self) -> &'a Task {
        self.board.task
    }

    /// For each net its route, which is empty if it has none.
    pub fn routes(&self) -> Vec<Route> {
        (0..self.trouble.len())
            .map(|net| self.board.route(net))
            .collect()
    }

    pub fn unrouted(&self) -> Vec<usize> {
        (0..self.trouble.len())
            .filter(|&net| !self.board.is_routed(net))
            .collect()
    }

    pub fn rip_up(&mut self, net: usize) {
        self.board.rip_up(net);
        self.board.commit();
    }

    /// Tries once to route each net that has no route. It gives up where many fail.
    pub fn route_all(&mut self, threads: usize, deadline: &Deadline) {
        for ends in self.permutations() {
            if ends.iter().all(|end| !self.board.is_routed(end / 2)) {
                self.route_permutation(&ends, deadline);
                self.board.commit();
            }
        }
        let mut waiting = VecDeque::from(self.in_order(self.unrouted()));
        let (mut failures, most_failures) = (0, MOST_FAILURES + waiting.len() / 10);
        let mut is_restarted = vec![false; self.trouble.len()];
        while !waiting.is_empty() && failures <= most_failures && !deadline.passed() {
            let mut batch = self.independent_nets(&mut waiting);
            batch.retain(|&net| !self.board.is_routed(net));
            let terms = self.terms(0, &[], None);
            let find = |&net: &usize| match deadline.passed() {
                true => (None, 0),
                false => search::find(&self.board, net, &terms),
            };
            for (net, (line, work)) in batch.iter().zip(parallel::map(threads, &batch, find)) {
                self.search_work += work;
                let is_routed = self.board.is_routed(*net)
                    || (line.is_some() && self.insert(*net, line, 0, None, deadline));
                if !is_routed || self.leaves_its_bundle(*net) {
                    self.restart_bundle(*net, &mut is_restarted, deadline);
                }
                failures += usize::from(!self.board.is_routed(*net));
                self.board.commit();
            }
        }
    }

    /// The short nets first, but a bundle in one go, from its shortest net outwards.
    fn in_order(&self, mut nets: Vec<usize>) -> Vec<usize> {
        let key = |net: usize| {
            let bits = self.board.task.shortest[net].abs().to_bits();
            (if self.is_longest_first { !bits } else { bits }, net)
        };
        nets.sort_by_key(|&net| key(net));
        let mut waits = vec![false; self.trouble.len()];
        nets.iter().for_each(|&net| waits[net] = true);
        let mut order = Vec::new();
        for first in nets {
            let mut bundle = BinaryHeap::from([Reverse(key(first))]);
            while let Some(Reverse((_, net))) = bundle.pop() {
                if std::mem::take(&mut waits[net]) {
                    order.push(net);
                    bundle.extend(self.board.rows.companions(net).map(|net| Reverse(key(net))));
                }
            }
        }
        order
    }

    /// Takes the next nets whose windows meet that of no net before them. They can be searched for
    /// at once, and the result is the same on any number of threads.
    fn independent_nets(&self, waiting: &mut VecDeque<usize>) -> Vec<usize> {
        let (mut batch, mut passed, mut windows) = (Vec::new(), Vec::new(), Vec::<Rect>::new());
        for net in waiting.drain(..waiting.len().min(LOOK_AHEAD)) {
            let window = search::window(&self.board, net);
            match windows.iter().any(|other| other.meets(&window)) {
                true => passed.push(net),
                false => batch.push(net),
            }
            windows.push(window);
        }
        passed
            .into_iter()
            .rev()
            .for_each(|net| waiting.push_front(net));
        batch
    }

    fn terms<'b>(&self, attempt: usize, taboos: &'b [Point], salt: Option<u64>) -> Terms<'b> {
        Terms {
            squeeze: SQUEEZE[attempt] * self.board.sizes.bend_price,
            taboos,
            salt,
            widest: (WIDE_NODES / self.trouble.len()).min(MOST_NODES),
        }
    }

    /// Searches for a line, and counts the work.
    fn find(&mut self, net: usize, terms: &Terms) -> Option<Line> {
        let (line, work) = search::find(&self.board, net, terms);
        self.search_work += work;
        line
    }

    /// Routes `net`, along `line` if that can be done. Each further attempt, from the `first` on,
    /// squeezes less and avoids the places where the earlier ones failed.
    fn insert(
        &mut self,
        net: usize,
        mut line: Option<Line>,
        first: usize,
        salt: Option<u64>,
        deadline: &Deadline,
    ) -> bool {
        let (mark, mut taboos) = (self.board.mark(), Vec::new());
        let mut best: Option<(f64, Changes)> = None;
        for attempt in (first..SQUEEZE.len()).take_while(|_| !deadline.passed()) {
            let terms = self.terms(attempt, &taboos, salt);
            let Some(line) = line.take().or_else(|| self.find(net, &terms)) else {
                break;
            };
            if let Err(place) = self.board.lay(net, line) {
                self.board.undo(mark);
                self.trouble[net] = Some(place);
                taboos.push(place);
                continue;
            }
            // Where shoving found no room for the separation, another way may have it.
            if best.is_none() && (attempt > 0 || self.board.nearness(net) == 0.0) {
                return true;
            }
            let found = self.board.withdraw(mark);
            best = best.filter(|best| best.0 >= found.0).or(Some(found));
            if attempt > 0 {
                break;
            }
        }
        best.map(|(_, changes)| self.board.redo(changes)).is_some()
    }

    /// The work so far.
    fn work(&self) -> u64 {
        self.search_work + self.board.work()
    }

    /// Pulls all lines tight, and gives them their separation.
    pub fn tidy(&mut self, deadline: &Deadline) {
        let routed = |&net: &usize| self.board.is_routed(net);
        let nets: Vec<_> = (0..self.trouble.len()).filter(routed).collect();
        self.board.spread(&nets, deadline);
        self.board.commit();
        // Moves along one axis make room along the other.
        for _ in 0..2 {
            self.board.settle(&nets, deadline);
            self.board.commit();
        }
    }
}

#[cfg(test)]
mod tests;
