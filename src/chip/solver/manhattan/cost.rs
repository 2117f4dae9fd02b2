//! What lines cost, in µm of length: their length, bends and crossings, and where they run near others.

use super::board::{Board, Changes, Kind, Run};
use super::line::{Line, ROUNDING};
use super::search::least_bends;
use crate::chip::Rect;

/// A net without a route costs more than any route, and leaves the sums their precision.
const UNROUTED: f64 = 1e10;

impl Board<'_> {
    /// Goes back to `mark`. Returns what the changes since then had saved, and those changes.
    pub fn withdraw(&mut self, mark: usize) -> (f64, Changes) {
        let nets = self.changed_since(mark);
        let after = self.cost(&nets);
        let changes = self.undo(mark);
        (self.cost(&nets) - after, changes)
    }

    /// The cost of `nets`, which are in order. What two of them cost each other counts once.
    fn cost(&self, nets: &[usize]) -> f64 {
        let share = |other: usize| match nets.binary_search(&other) {
            Ok(_) => 0.5,
            Err(_) => 1.0,
        };
        let of_run = |run: Run| {
            let crossed = self.crossed_by(&run).into_iter();
            let crossings: f64 = crossed.map(|other| share(other.net())).sum();
            crossings * self.sizes.crossing_price + self.near_cost(&run, share)
        };
        let of_net = |&net: &usize| match self.is_routed(net) {
            true => {
                self.own_cost(self.line(2 * net)) + self.runs_of(2 * net).map(of_run).sum::<f64>()
            }
            false => UNROUTED,
        };
        nets.iter().map(of_net).sum()
    }

    /// What a line's length and bends cost.
    pub fn own_cost(&self, line: &Line) -> f64 {
        line.length() + self.sizes.bend_price * line.bends() as f64
    }

    /// About what a routed net might save. Where it crosses another twice, both crossings could go.
    /// Single ones mostly can't, and count as one bend.
    pub fn excess(&self, net: usize) -> f64 {
        let [from, to] = self.task.chip.nets[net].ports().map(|port| port.exit());
        let (step, sizes) = (to.at - from.at, &self.sizes);
        let bends = least_bends(from.direction(), step, to.reversed().direction());
        let least = step.x.abs() + step.y.abs() + sizes.bend_price * bends;
        let crossed = self.runs_of(2 * net).flat_map(|run| self.crossed_by(&run));
        let mut partners: Vec<_> = crossed.map(|run| run.net()).collect();
        partners.sort_unstable();
        let twice = partners
            .windows(2)
            .filter(|pair| pair[0] == pair[1])
            .count();
        let crossings = 2.0 * twice as f64 * sizes.crossing_price
            + f64::from(!partners.is_empty()) * sizes.bend_price;
        self.own_cost(self.line(2 * net)) - least + self.nearness(net) + crossings
    }

    /// What a routed net pays for running near things.
    pub fn nearness(&self, net: usize) -> f64 {
        let runs = self.runs_of(2 * net);
        runs.map(|run| self.near_cost(&run, |_| 1.0)).sum()
    }

    /// The same for one run, which pays a `share` of what it costs beside each other net.
    fn near_cost(&self, run: &Run, share: impl Fn(usize) -> f64) -> f64 {
        let (sizes, task) = (&self.sizes, self.task);
        if sizes.separation <= sizes.pitch {
            return 0.0;
        }
        let band = [run.at - sizes.separation, run.at + sizes.separation];
        let area = Rect::with(run.axis, band, run.span);
        let mut cost = 0.0;
        for other in self.runs_in(run.axis, area) {
            if other.net() != run.net() && matches!(other.kind, Kind::Free | Kind::Lead) {
                let free = self.fan_out(run).min(self.fan_out(&other));
                let length = (-run.apart(other.span) - free).max(0.0);
                cost += share(other.net()) * length * task.closeness((other.at - run.at).abs());
            }
        }
        for (device, rect) in self.boxes_in(area) {
            let [low, high] = rect.on(run.axis);
            if !self.is_lead_of(run, device, &rect) {
                let distance = (low - run.at).max(run.at - high) + sizes.half_width;
                cost += (-run.apart(rect.on(1 - run.axis))).max(0.0) * task.closeness(distance);
            }
        }
        cost * sizes.near_price
    }

    /// The end of the net that a lead comes out of.
    fn end_of(&self, run: &Run) -> Option<usize> {
        (run.kind == Kind::Lead).then(|| run.line + usize::from(run.place > 1))
    }

    /// How far `run` must stay beside its neighbours, while they turn out of their row one by one.
    fn fan_out(&self, run: &Run) -> f64 {
        self.end_of(run).map_or(0.0, |end| self.fan_out_of(end))
    }

    pub fn fan_out_of(&self, end: usize) -> f64 {
        let stagger = match self.rows.is_tangled(end) && self.rows.crowd(end) > 2 {
            true => self.sizes.permutation_pitch(),
            false => self.sizes.separation,
        };
        self.sizes.stub + self.rows.crowd(end) as f64 * stagger
    }

    /// How much `run` would like to be shorter. A lead in a crowded row is in its neighbours' way.
    pub fn tension(&self, run: &Run) -> f64 {
        let is_crowded = self.end_of(run).is_some_and(|end| self.rows.crowd(end) > 1);
        let length = run.span[1] - run.span[0];
        let near = self.near_cost(run, |_| 1.0) / length.max(ROUNDING);
        let spacing = self.end_of(run).map_or(1.0, |end| self.rows.spacing(end));
        1.0 + near
            + if is_crowded {
                0.1 * self.sizes.pitch / spacing
            } else {
                0.0
            }
    }

    /// The longest that the route of `net` may be. Where other headings are allowed, tightening will
    /// cut its corners.
    pub fn longest(&self, net: usize) -> f64 {
        let [from, to] = self.task.chip.nets[net].ports().map(|port| port.exit().at);
        let step = to - from;
        let corners = step.x.abs() + step.y.abs() - self.task.chip.rules_of(net).length_of(step);
        self.task.longest(net) + corners
    }

    pub fn is_too_long(&self, net: usize) -> bool {
        let longest = self.longest(net);
        longest.is_finite() && self.route(net).length() > longest
    }
}
