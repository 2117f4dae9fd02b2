//! The most valuable set of trunks for one row, by a dynamic program from left to right.
//!
//! A trunk runs along successive links of one subnet. Each end is a terminal that can be reached,
//! or a dogleg in a free column.

use std::collections::{BinaryHeap, VecDeque};

use super::remainder::{Remainder, Subnet, Trunk};
use super::rewards::{Reward, Value};
use super::survey::{ColumnSurvey, Links, Survey};

/// A trunk that has no right end yet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct OpenTrunk {
    /// The row's value with it, less the load rewards of all columns so far. That stays the same
    /// as it runs on.
    lead: Value,
    left: usize,
}

struct RowSearch<'a> {
    remainder: &'a Remainder<'a>,
    /// For each column, the best value of the row before it, and the trunk that ends it, if any.
    best: Vec<(Value, Option<Trunk>)>,
    /// The load rewards of the columns before the current one.
    passed: Value,
    /// The first column of the current stretch of the row.
    start: usize,
    /// For each column, the best trunk that leaves its terminal to the right.
    leaving: Vec<Option<(Subnet, OpenTrunk)>>,
    /// The same by their lead, each with the column of its next terminal.
    leaders: BinaryHeap<(OpenTrunk, usize, Subnet)>,
    /// Trunks that start at a dogleg, of whichever subnet. Each leads all later ones.
    doglegs: Vec<OpenTrunk>,
    /// The links that have begun, from left to right, as their columns and their subnet.
    links: VecDeque<(usize, usize, Subnet)>,
    /// The best starts of a side step: at a free column, and at a terminal in a cycle.
    step_target: Option<OpenTrunk>,
    step_source: Option<(OpenTrunk, Subnet)>,
}

/// The trunks, from right to left. A column without a reward lacks this row.
pub(super) fn best_trunks(
    remainder: &Remainder,
    survey: &Survey,
    rewards: &[Option<Reward>],
) -> Vec<Trunk> {
    let mut search = RowSearch {
        remainder,
        best: vec![(0, None); rewards.len() + 1],
        passed: 0,
        start: 0,
        leaving: vec![None; rewards.len()],
        leaders: BinaryHeap::new(),
        doglegs: Vec::new(),
        links: VecDeque::new(),
        step_target: None,
        step_source: None,
    };
    for (x, (column, reward)) in survey.columns.iter().zip(rewards).enumerate() {
        search.best[x + 1] = (search.best[x].0, None);
        match reward {
            Some(reward) => search.visit(x, column, reward),
            None => search.restart(x + 1),
        }
        for links in [column.near, column.far].into_iter().flatten() {
            let link = links.right.map(|right| (x, right, links.subnet));
            search.links.extend(link);
        }
    }
    let (mut trunks, mut end) = (Vec::new(), rewards.len());
    while end > 0 {
        let trunk = search.best[end].1;
        end = trunk.map_or(end - 1, |trunk| trunk.left);
        trunks.extend(trunk);
    }
    trunks
}

impl RowSearch<'_> {
    fn restart(&mut self, start: usize) {
        (self.start, self.step_target, self.step_source) = (start, None, None);
        self.leaders.clear();
        self.doglegs.clear();
    }

    fn visit(&mut self, x: usize, column: &ColumnSurvey, reward: &Reward) {
        if column.is_free() {
            self.end_at_dogleg(x, reward);
        }
        if let Some(links) = column.near.or(column.far) {
            self.meet_terminal(x, column, links, reward);
        }
        self.step_aside(x, column, reward);
        self.passed += reward.load;
        if column.is_free() {
            let lead = self.best[x].0 - reward.release - reward.dogleg - self.passed;
            while self.doglegs.pop_if(|last| last.lead <= lead).is_some() {}
            self.doglegs.push(OpenTrunk { lead, left: x });
        }
    }

    /// Keeps a trunk that ends in column `right`, if the row's `value` with it is the best yet.
    fn offer(&mut self, value: Value, subnet: Subnet, left: usize, right: usize, aside: bool) {
        if value > self.best[right + 1].0 {
            let trunk = Trunk {
                subnet,
                left,
                right,
                is_side_step: aside,
            };
            self.best[right + 1] = (value, Some(trunk));
        }
    }

    fn best_dogleg_after(&self, column: usize) -> Option<OpenTrunk> {
        let first = self.doglegs.partition_point(|open| open.left <= column);
        self.doglegs.get(first).copied()
    }

    fn end_at_dogleg(&mut self, x: usize, reward: &Reward) {
        while self.leaders.peek().is_some_and(|&(_, end, _)| end <= x) {
            self.leaders.pop();
        }
        while self.links.front().is_some_and(|&(_, end, _)| end <= x) {
            self.links.pop_front();
        }
        let from_terminal = self.leaders.peek().map(|&(open, _, subnet)| (open, subnet));
        // The oldest link has the widest choice of doglegs to start at.
        let from_dogleg = (self.links.front())
            .and_then(|&(left, _, subnet)| Some((self.best_dogleg_after(left)?, subnet)));
        if let Some((open, subnet)) = from_terminal.max(from_dogleg) {
            let value = open.lead + self.passed - reward.release - reward.dogleg;
            self.offer(value, subnet, open.left, x, false);
        }
    }

    fn meet_terminal(&mut self, x: usize, column: &ColumnSurvey, links: Links, reward: &Reward) {
        // A terminal is half released by each of its links, and by half more when none is left.
        let (each_link, once) = match (column.near, column.is_crossed) {
            (None, _) => (0, -reward.wall),
            (_, true) => (0, 0),
            (_, false) => (reward.release / 2, 0),
        };
        let gain = |links: Value, is_last: bool| {
            once + links * each_link + Value::from(is_last) * (each_link + reward.load)
        };
        let arriving = links.left.and_then(|left| {
            let from_terminal = self.leaving[left]
                .filter(|&(subnet, _)| subnet == links.subnet && left >= self.start)
                .map(|(_, open)| open);
            from_terminal.max(self.best_dogleg_after(left))
        });
        if let Some(open) = arriving {
            let value = open.lead + self.passed + gain(1, links.right.is_none());
            self.offer(value, links.subnet, open.left, x, false);
        }
        if let Some(right) = links.right {
            let starting = OpenTrunk {
                lead: self.best[x].0 + gain(1, links.left.is_none()) - self.passed,
                left: x,
            };
            let running_on = arriving.map(|open| OpenTrunk {
                lead: open.lead + gain(2, true),
                ..open
            });
            let mut open = running_on.map_or(starting, |open| open.max(starting));
            open.lead -= reward.load;
            self.leaving[x] = Some((links.subnet, open));
            self.leaders.push((open, right, links.subnet));
        } else if links.left.is_none() && self.remainder.is_stub(links.subnet) {
            self.offer(self.best[x].0 + gain(1, true), links.subnet, x, x, false);
        }
    }

    /// A cycle with no free column inside is cut by a detour, which adds to the load.
    fn step_aside(&mut self, x: usize, column: &ColumnSurvey, reward: &Reward) {
        let (passed, before) = (self.passed, self.best[x].0);
        let starting = |gain| OpenTrunk {
            lead: before + gain + passed,
            left: x,
        };
        if column.is_free() && !column.reaches_cycle {
            let gain = -reward.release - reward.dogleg;
            if let Some((open, subnet)) = self.step_source {
                self.offer(open.lead - passed + gain, subnet, open.left, x, true);
            }
            self.step_target = self.step_target.max(Some(starting(gain)));
        } else if let Some(links) = column.near.filter(|_| column.is_in_cycle) {
            if let Some(open) = self.step_target {
                let value = open.lead - passed + reward.release;
                self.offer(value, links.subnet, open.left, x, true);
            }
            let source = (starting(reward.release), links.subnet);
            self.step_source = self.step_source.max(Some(source));
        }
    }
}
