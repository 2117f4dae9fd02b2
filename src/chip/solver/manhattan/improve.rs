//! Large neighbourhood search. A move rips up a net with some that are in its way, and reroutes them
//! in another order.

use super::ManhattanRouter;
use super::board::Run;
use crate::chip::Rect;
use crate::chip::solver::parameters::manhattan::{LARGEST_GROUP, STALLED_MOVES};
use crate::run::Deadline;

impl ManhattanRouter<'_> {
    /// Spends at most `work` on the nets that have no route. Tells whether all have one then.
    pub fn complete(&mut self, work: u64, deadline: &Deadline) -> bool {
        let (end, mut unrouted) = (self.work() + work, self.unrouted());
        let (mut fewest, mut stalled) = (unrouted.len(), 0);
        while !unrouted.is_empty() && self.work() < end && !deadline.passed() {
            let net = unrouted[self.rng.usize(..unrouted.len())];
            let group = self.reroute_group(net, deadline);
            unrouted.extend(group);
            unrouted.retain(|&net| !self.board.is_routed(net));
            unrouted.sort_unstable();
            unrouted.dedup();
            stalled = if unrouted.len() < fewest {
                0
            } else {
                stalled + 1
            };
            fewest = fewest.min(unrouted.len());
            if stalled > STALLED_MOVES {
                break;
            }
        }
        unrouted.is_empty()
    }

    /// Spends at most `work` on the nets that have more bends, length or crossings than they might.
    /// It ends sooner once each has been tried `patience` times in vain.
    pub fn improve(&mut self, work: u64, patience: usize, deadline: &Deadline) {
        let (end, bend) = (self.work() + work, self.board.sizes.bend_price);
        let mut stalled = vec![0; self.trouble.len()];
        loop {
            let board = &self.board;
            let mut nets: Vec<_> = (0..stalled.len())
                .filter(|&net| {
                    stalled[net] < patience && board.is_routed(net) && !board.is_fixed(net)
                })
                .map(|net| (board.excess(net), net))
                .filter(|&(excess, _)| excess >= bend)
                .map(|(excess, net)| (excess * (1.0 + self.rng.f64()), net))
                .collect();
            if nets.is_empty() {
                return;
            }
            nets.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, net) in nets {
                if self.work() >= end || deadline.passed() {
                    return;
                }
                stalled[net] += 1;
                for changed in self.reroute_group(net, deadline) {
                    stalled[changed] = 0;
                }
            }
        }
    }

    /// Makes one move, and keeps it unless it costs more. Returns its nets if it gained.
    fn reroute_group(&mut self, net: usize, deadline: &Deadline) -> Vec<usize> {
        let was_routed = self.board.is_routed(net);
        let mut group = self.choose_group(net);
        let keep_first = usize::from(!was_routed || self.rng.bool());
        self.rng.shuffle(&mut group[keep_first..]);
        group.iter().for_each(|&net| self.board.rip_up(net));
        let mut failures = 0;
        for &net in &group {
            let (salt, first) = (self.rng.u64(..), self.rng.usize(..3) / 2);
            failures += usize::from(!self.insert(net, None, first, Some(salt), deadline));
            if failures > usize::from(!was_routed) {
                self.board.undo(0);
                return Vec::new();
            }
        }
        let routed = |net: &usize| self.board.is_routed(*net);
        let changed: Vec<_> = self
            .board
            .changed_since(0)
            .into_iter()
            .filter(routed)
            .collect();
        self.board.spread(&changed, deadline);
        // Leaving out another net in this one's place moves the trouble, perhaps to where there is room.
        let is_swap = !was_routed && self.board.is_routed(net);
        let (gain, changes) = self.board.withdraw(0);
        if gain >= 0.0 || is_swap {
            self.board.redo(changes);
        }
        self.board.commit();
        if gain < self.board.sizes.bend_price / 2.0 && !is_swap {
            group.clear();
        }
        group
    }

    /// `net`, and some routed nets that are near one place on it, or near all of it.
    fn choose_group(&mut self, net: usize) -> Vec<usize> {
        let (board, rng) = (&self.board, &mut self.rng);
        let lines = [2 * net, 2 * net + 1].into_iter();
        let runs: Vec<_> = lines.flat_map(|line| board.runs_of(line)).collect();
        let run = runs[rng.usize(..runs.len())];
        let spot = |place| Rect::spanning(place, place);
        let focus = match (self.trouble[net], rng.u8(..4)) {
            (Some(place), 0 | 1) if !board.is_routed(net) => spot(place),
            (_, 0 | 2) => spot(board.line(run.line).corner(run.place - rng.usize(..2))),
            _ => Rect::with(run.axis, [run.at; 2], run.span),
        };
        let area = focus.grown(board.sizes.reach * (1.0 + 2.0 * rng.f64()));
        let near = [0, 1].map(|axis| board.runs_in(axis, area)).concat();
        let mut others: Vec<_> = near.iter().map(Run::net).collect();
        let beside = [2 * net, 2 * net + 1].map(|end| board.rows.beside(end));
        let is_crowded = |end: &usize| board.rows.crowd(*end) > 1;
        others.extend(
            beside
                .into_iter()
                .flatten()
                .filter(is_crowded)
                .map(|end| end / 2),
        );
        others.sort_unstable();
        others.dedup();
        others.retain(|&other| other != net && board.is_routed(other) && !board.is_fixed(other));
        rng.shuffle(&mut others);
        others.truncate(rng.usize(..LARGEST_GROUP));
        others.insert(0, net);
        others
    }
}
