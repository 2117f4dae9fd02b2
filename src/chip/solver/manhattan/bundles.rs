//! Bundles that can't be routed from their shortest net outwards.

use std::collections::VecDeque;

use super::ManhattanRouter;
use super::escape::{Escape, escapes};
use super::line::{LEAST_JOG, Line};
use crate::chip::solver::parameters::manhattan::FEW_DESCENTS;
use crate::run::Deadline;

impl ManhattanRouter<'_> {
    /// The bundles that change their order, and whose ports leave no room for a bend between them.
    pub fn permutations(&self) -> Vec<Vec<usize>> {
        (self.board.rows).permutations(2.0 * self.board.sizes.permutation_pitch())
    }

    /// Routes a bundle that changes its order, by the first escape whose own lines fit, or else by the
    /// first whose nets find others. If few of its nets cross, it also tries without an escape.
    pub(super) fn route_permutation(&mut self, ends: &[usize], deadline: &Deadline) {
        let (mark, escapes) = (self.board.mark(), escapes(&self.board, ends));
        let mut results = Vec::new();
        let tries =
            [false, true].map(|may_search| escapes.iter().map(move |escape| (escape, may_search)));
        for (escape, may_search) in tries.into_iter().flatten() {
            if self.follow(escape, may_search, deadline) {
                results.push(self.board.withdraw(mark));
                break;
            }
            self.board.undo(mark);
        }
        if self.board.rows.descents(ends) <= FEW_DESCENTS {
            let nets = self.in_order(ends.iter().map(|end| end / 2).collect());
            let is_routed = (nets.iter()).all(|&net| self.insert(net, None, 0, None, deadline));
            let result = self.board.withdraw(mark);
            results.extend(is_routed.then_some(result));
        }
        if let Some((_, changes)) = results.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
            self.board.redo(changes);
        }
    }

    fn follow(&mut self, escape: &Escape, may_search: bool, deadline: &Deadline) -> bool {
        let mut stubs = Vec::new();
        for member in &escape.members {
            for (end, stub) in (2 * member.net..).zip(&member.stubs) {
                self.board.set(end, stub.clone());
                stubs.extend(self.board.runs_of(end).map(|run| run.id()));
            }
        }
        self.board.repair(stubs).is_ok()
            && escape.members.iter().all(|member| {
                let (mark, line) = (self.board.mark(), member.line.clone());
                if !deadline.passed()
                    && line.is_some_and(|line| {
                        self.board
                            .hold(member.net, line, self.board.sizes.separation)
                            .is_ok()
                    })
                {
                    return true;
                }
                self.board.undo(mark);
                may_search && self.insert(member.net, None, 1, None, deadline)
            })
    }

    /// Whether `net` crosses a net between the same two rows, although their order does not change.
    pub(super) fn leaves_its_bundle(&self, net: usize) -> bool {
        let (board, rows) = (&self.board, &self.board.rows);
        let mut crossed = board
            .runs_of(2 * net)
            .flat_map(|run| board.crossed_by(&run));
        !rows.is_tangled(2 * net)
            && rows.companions(net).next().is_some()
            && crossed.any(|run| rows.rows_of(run.net()) == rows.rows_of(net))
    }

    /// Starts the bundle of `net` again, once. Its shortest nets have run through a slot on their leads,
    /// which can't be shoved aside for the others.
    pub(super) fn restart_bundle(
        &mut self,
        net: usize,
        is_restarted: &mut [bool],
        deadline: &Deadline,
    ) {
        let rows = &self.board.rows;
        // Each net with its end in one of the two rows.
        let (mut ends, mut pending) = (Vec::new(), vec![2 * net]);
        while let Some(end) = pending.pop() {
            if !std::mem::replace(&mut is_restarted[end / 2], true) {
                ends.push(end);
                let is_companion =
                    |other: &usize| rows.companions(end / 2).any(|net| net == other / 2);
                pending.extend(rows.beside(end).filter(is_companion));
            }
        }
        if ends.len() < 3
            || rows.is_tangled(2 * net)
            || ends.iter().any(|end| self.board.is_fixed(end / 2))
        {
            return;
        }
        ends.sort_by(|&a, &b| rows.leftness(a).total_cmp(&rows.leftness(b)));
        let mut nets: Vec<_> = ends.iter().map(|end| end / 2).collect();
        nets.iter().for_each(|&net| self.board.rip_up(net));
        let mark = self.board.mark();
        if self.route_inwards(nets.iter().copied().collect(), deadline) {
            return;
        }
        self.board.undo(mark);
        let shortest = &self.board.task.shortest;
        if shortest[nets[0]] < shortest[nets[nets.len() - 1]] {
            nets.reverse();
        }
        self.route_as_offsets(&nets, deadline);
    }

    /// Routes `nets`, which lie side by side, each as its neighbour at an offset. That packs them as
    /// tightly as can be, but gives each as many bends as the first.
    fn route_as_offsets(&mut self, nets: &[usize], deadline: &Deadline) {
        self.insert(nets[0], None, 0, None, deadline);
        for pair in nets.windows(2).take_while(|_| !deadline.passed()) {
            let (mark, pitch) = (self.board.mark(), self.board.sizes.pitch);
            let line = self.offset(pair[0], pair[1]);
            if line.is_none_or(|line| self.board.hold(pair[1], line, pitch).is_err()) {
                self.board.undo(mark);
                self.insert(pair[1], None, 0, None, deadline);
            }
        }
    }

    /// The line of `model`, moved to the ports of `net` and by the pitch to that side.
    fn offset(&self, model: usize, net: usize) -> Option<Line> {
        let (board, mut line) = (&self.board, self.board.line(2 * model).clone());
        let is_abreast = board.rows.beside(2 * net).any(|end| end == 2 * model);
        if !board.is_routed(model) || !is_abreast || line.bends() == 0 {
            return None;
        }
        let (last, ports) = (line.last(), board.task.chip.nets[net].ports());
        for (run, end) in [(0, 0), (1, 0), (last - 1, 1), (last, 1)] {
            line.at[run] = ports[end].exit().at.on(line.axis(run));
        }
        let side = (board.rows.leftness(2 * net) - board.rows.leftness(2 * model)).signum();
        // The runs along the leads go first, since they decide which way the others head. Those are
        // only put in order, and left to be shoved away from any box.
        for (first, distance) in [(3, board.sizes.pitch), (2, LEAST_JOG)] {
            for run in (first..last - 1).step_by(2) {
                line.at[run] += side * distance * line.direction(run).left().on(line.axis(run));
            }
        }
        Some(line)
    }

    /// Routes `nets`, which lie side by side, from both sides inwards. Tells whether all stay so.
    fn route_inwards(&mut self, mut nets: VecDeque<usize>, deadline: &Deadline) -> bool {
        let mut bias = 1.0;
        while !nets.is_empty() && !deadline.passed() {
            // The side that has further to go is still filling the slot from its wall. Equal sides take turns.
            bias = -bias;
            let [first, last] =
                [0, nets.len() - 1].map(|place| self.find(nets[place], &self.terms(0, &[], None)));
            let cost = |line: &Option<Line>| line.as_ref().map(|line| self.board.own_cost(line));
            let is_first = cost(&first).map(|cost| cost + bias) >= cost(&last);
            let (line, place) = if is_first {
                (first, 0)
            } else {
                (last, nets.len() - 1)
            };
            let (net, mark) = (nets[place], self.board.mark());
            nets.remove(place);
            // The slot may have no room for the separation, so any line that fits will do.
            if line.is_none_or(|line| self.board.lay(net, line).is_err()) {
                self.board.undo(mark);
                self.insert(net, None, 1, None, deadline);
            }
            if !self.board.is_routed(net) || self.leaves_its_bundle(net) {
                return false;
            }
        }
        true
    }
}
