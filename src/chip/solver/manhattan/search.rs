//! A* for one net's line on its Hanan grid, at the least length, bends and crossings.

use super::board::Board;
use super::estimate::Estimates;
use super::grid::{CROSSES, CROSSES_FIXED, Grid, SAME};
use super::line::{Line, axis_of};
use crate::chip::solver::parameters::manhattan::{
    HEURISTIC_WEIGHT, LABEL_WORK, MARGIN, MOST_LABELS, MOST_NODES, QUICK_TRY, SLACK, WIDENING,
};
use crate::chip::solver::queue::Queue;
use crate::chip::{Point, Pose, Rect};

/// What is asked of one search.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    /// What it costs to break a rule that shoving might mend.
    pub squeeze: f64,
    /// Places where shoving has failed.
    pub taboos: &'a [Point],
    /// Decides a small random toll for turning onto each track.
    pub salt: Option<u64>,
    /// A wider window is searched for a way round a crossing, if it has no more nodes than this.
    pub widest: usize,
}

/// The part of the die in which `net` is looked for first. It holds the nets that run with it.
pub(super) fn window(board: &Board, net: usize) -> Rect {
    let task = board.task;
    let [from, to] = [0, 1].map(|end| task.chip.nets[net].ports()[end].exit().at);
    let mut frame = Rect::spanning(from, to);
    let companions = (board.rows.companions(net)).filter(|&other| board.is_routed(other));
    for line in companions
        .map(|other| 2 * other)
        .chain([2 * net, 2 * net + 1])
    {
        let line = board.line(line);
        frame = (1..line.at.len()).fold(frame, |frame, run| frame.including(line.corner(run - 1)));
    }
    let round_boxes = task.shortest[net] - task.chip.rules_of(net).length_of(to - from);
    let margin = MARGIN * task.turn_spacing + round_boxes.max(0.0) / 2.0;
    frame.grown(margin).within(&task.chip.die)
}

/// About the cheapest line between the stubs of `net`, if there is one, and the work that it took.
pub(super) fn find(board: &Board, net: usize, terms: &Terms) -> (Option<Line>, u64) {
    let (task, ports) = (board.task, board.task.chip.nets[net].ports());
    let [from, to] = ports.map(|port| port.exit());
    if board.narrow_slot(net).is_some() {
        let is_straight = (to.at - from.at).cross(from.direction()).abs() < SAME;
        let points = [from.at.midway(to.at), to.at, to.at];
        let line = Line::through(from, &points[2 * usize::from(is_straight)..]);
        return (Some(line), 0);
    }
    let stubs = [0, 1].map(|end| board.line(2 * net + end));
    let die = task.chip.die;
    if stubs.iter().any(|stub| !die.contains(stub.tip().at)) {
        return (None, 0);
    }
    let (mut window, mut margin) = (window(board, net), MARGIN * task.turn_spacing);
    let (mut best, mut work): (Option<Found>, _) = (None, 0);
    loop {
        let most = if best.is_some() {
            terms.widest
        } else {
            MOST_NODES
        };
        let Some(grid) = Grid::new(board, net, window, terms, most) else {
            break;
        };
        let mut search = Search::new(board, net, &grid, terms);
        best = search.run(best.as_ref()).or(best);
        work += search.work as u64;
        let is_done = |found: &Found| found.crossings == 0 || grid.nodes() > terms.widest;
        if window == die || best.as_ref().is_some_and(is_done) {
            break;
        }
        margin *= WIDENING;
        window = window.grown(margin).within(&die);
    }
    (best.map(|found| Line::joining(stubs, found.runs)), work)
}

/// The fewest bends that make `step` on an empty chip, between two directions along the axes.
pub(super) fn least_bends(from: Point, step: Point, to: Point) -> f64 {
    let (ahead, aside) = (step.dot(to), to.cross(step));
    let is_in_line = aside.abs() < SAME;
    match from.dot(to) {
        along if along > 0.5 && is_in_line && ahead > -SAME => 0.0,
        along if along > 0.5 && ahead > -SAME => 2.0,
        along if along > 0.5 => 4.0,
        along if along < -0.5 && is_in_line => 4.0,
        along if along < -0.5 => 2.0,
        _ if ahead > -SAME && step.dot(from) > -SAME => 1.0,
        _ => 3.0,
    }
}

struct Found {
    /// The coordinates of the runs, from that of one stub to that of the other.
    runs: Vec<f64>,
    cost: f64,
    crossings: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Far enough from the last corner to turn any way.
    Running,
    /// At a corner.
    TurnedLeft,
    TurnedRight,
    /// At the second corner of a jog.
    Jogged,
    Arrived,
}

#[derive(Clone, Copy)]
struct Label {
    tracks: [u32; 2],
    /// In quarter turns from east.
    heading: u8,
    state: State,
    crossings: u16,
    /// The label of the last corner before this one. The first label stands for a corner too.
    corner: u32,
    cost: f64,
    length: f64,
    /// The last thing along this run that needs room from a crossing.
    behind: Landmark,
}

#[derive(Clone, Copy)]
struct Landmark {
    at: f64,
    is_crossing: bool,
    is_fixed: bool,
}

const DIRECTIONS: [Point; 4] = [
    Point::new(1.0, 0.0),
    Point::new(0.0, 1.0),
    Point::new(-1.0, 0.0),
    Point::new(0.0, -1.0),
];

impl Label {
    fn axis(&self) -> usize {
        usize::from(self.heading % 2)
    }

    fn tracks(&self) -> [usize; 2] {
        self.tracks.map(|track| track as usize)
    }

    /// Its bit among those of its node.
    fn bit(&self) -> u16 {
        1 << (4 * (self.state as u8 % 4) + self.heading)
    }
}

struct Search<'a> {
    board: &'a Board<'a>,
    grid: &'a Grid,
    terms: &'a Terms<'a>,
    radius: f64,
    ends: [Label; 2],
    goal: Point,
    /// The most length between the stubs.
    longest: f64,
    /// The search looks only for what costs less than this.
    ceiling: f64,
    estimates: Option<Estimates>,
    /// What is taken off all costs in the queue, which keeps few digits.
    floor: f64,
    work: usize,
    labels: Vec<Label>,
    /// For each node, a bit for each heading and state that has been followed up.
    closed: Vec<u16>,
    queue: Queue,
}

impl<'a> Search<'a> {
    fn new(board: &'a Board, net: usize, grid: &'a Grid, terms: &'a Terms) -> Self {
        let stubs = [0, 1].map(|end| board.line(2 * net + end));
        let radius = board.bends[net].radius;
        let label = |pose: Pose| Label {
            tracks: grid.locate(pose.at).map(|track| track as u32),
            heading: (pose.heading / 90.0).rem_euclid(4.0) as u8,
            state: State::Running,
            crossings: 0,
            corner: 0,
            cost: 0.0,
            length: 0.0,
            behind: Landmark {
                at: pose.ahead(-2.0 * radius).at.on(axis_of(pose)),
                is_crossing: false,
                is_fixed: true,
            },
        };
        let ends = [stubs[0].tip(), stubs[1].tip().reversed()].map(label);
        let ports = board.task.chip.nets[net].ports();
        let outside: f64 = (0..2)
            .map(|end| ports[end].depth + stubs[end].length())
            .sum();
        Self {
            board,
            grid,
            terms,
            radius,
            ends,
            goal: stubs[1].tip().at,
            longest: board.longest(net) - outside,
            ceiling: f64::INFINITY,
            estimates: None,
            floor: 0.0,
            work: grid.nodes() / 2,
            labels: Vec::new(),
            closed: vec![0; grid.nodes()],
            queue: Queue::default(),
        }
    }

    /// The cheapest line, if it beats its `rival` by a crossing.
    fn run(&mut self, rival: Option<&Found>) -> Option<Found> {
        let (grid, sizes) = (self.grid, &self.board.sizes);
        // Most nets go home as if the chip were empty, and then need no better estimate.
        if rival.is_none()
            && let Some(found) = self.follow_up(grid.nodes() / QUICK_TRY)
        {
            return Some(found);
        }
        let [start, goal] = self.ends.map(|end| (end.axis(), grid.node(end.tracks())));
        let estimates = Estimates::new(grid, start, goal, SLACK * sizes.bend_price);
        self.work += grid.nodes();
        self.floor = estimates.at(start.0, start.1);
        self.estimates = Some(estimates);
        self.ceiling = rival.map_or(f64::INFINITY, |rival| {
            rival.cost - sizes.crossing_price / 8.0
        });
        self.labels.clear();
        self.closed.fill(0);
        self.queue.clear();
        self.follow_up(MOST_LABELS)
    }

    /// A* with at most so many labels.
    fn follow_up(&mut self, most: usize) -> Option<Found> {
        self.push(self.ends[0]);
        while let Some(index) = self.queue.pop().filter(|_| self.labels.len() < most) {
            let label = self.labels[index];
            if label.state == State::Arrived {
                return Some(self.trace(&label));
            }
            let closed = &mut self.closed[self.grid.node(label.tracks())];
            if std::mem::replace(closed, *closed | label.bit()) & label.bit() != 0 {
                continue;
            }
            match label.state {
                State::Running => self.go_on(label),
                _ => self.leave_corner(index),
            }
        }
        None
    }

    fn place(&self, label: &Label) -> Point {
        let [x, y] = [0, 1].map(|axis| self.grid.tracks[axis][label.tracks[axis] as usize]);
        Point::new(x, y)
    }

    fn push(&mut self, mut label: Label) {
        let (sizes, node, goal) = (
            &self.board.sizes,
            self.grid.node(label.tracks()),
            self.ends[1],
        );
        if (label.tracks, label.heading) == (goal.tracks, goal.heading) {
            if self.meets_itself(&label) {
                return;
            }
            label.state = State::Arrived;
        } else if self.closed[node] & label.bit() != 0 {
            return;
        }
        let step = self.goal - self.place(&label);
        let [from, to] = [label.heading, goal.heading].map(|way| DIRECTIONS[usize::from(way)]);
        let (length, bends) = (step.x.abs() + step.y.abs(), least_bends(from, step, to));
        let on_the_grid =
            (self.estimates.as_ref()).map_or(0.0, |costs| costs.at(label.axis(), node));
        let left = on_the_grid.max(length + bends * sizes.bend_price);
        let shortest = label.length + length - bends * self.corner_saving();
        if label.cost + left < self.ceiling && shortest <= self.longest {
            let estimate = label.cost + left + (HEURISTIC_WEIGHT - 1.0) * length;
            self.queue
                .push((estimate - self.floor).max(0.0), self.labels.len());
            self.work += LABEL_WORK;
            self.labels.push(label);
        }
    }

    /// How much shorter a round corner is than a sharp one.
    fn corner_saving(&self) -> f64 {
        (2.0 - std::f64::consts::FRAC_PI_2) * self.radius
    }

    fn go_on(&mut self, label: Label) {
        if let Some(next) = self.advance(&label) {
            self.push(next);
        }
        if self.meets_itself(&label) {
            return;
        }
        for (turn, state) in [(1, State::TurnedLeft), (3, State::TurnedRight)] {
            if let Some(turned) = self.turn(&label, turn, state) {
                self.push(turned);
            }
        }
    }

    /// Runs until there is room for the next corner, and tries the jogs on the way.
    fn leave_corner(&mut self, index: usize) {
        let corner = self.labels[index];
        let start = self.place(&corner);
        let mut label = Label {
            state: State::Running,
            corner: index as u32,
            ..corner
        };
        while let Some(next) = self.advance(&label) {
            label = next;
            let run = self.place(&label).distance(start);
            let is_home =
                (label.tracks, label.heading) == (self.ends[1].tracks, self.ends[1].heading);
            if is_home || run > 2.0 * self.radius - SAME {
                return self.push(label);
            }
            let back = match corner.state {
                State::TurnedLeft => 3,
                State::TurnedRight => 1,
                _ => continue,
            };
            if label.crossings == corner.crossings
                && let Some(jogged) = self.turn(&label, back, State::Jogged)
            {
                self.push(jogged);
            }
        }
    }

    /// The edge ahead of `label`, by its node and its first track.
    fn edge_ahead(&self, label: &Label) -> Option<(usize, usize)> {
        let (axis, node) = (label.axis(), self.grid.node(label.tracks()));
        let track = label.tracks[axis] as usize;
        let edge = match label.heading < 2 {
            true => (track + 1 < self.grid.tracks[axis].len()).then_some((node, track)),
            false => (track > 0).then(|| (node - self.grid.stride(axis), track - 1)),
        };
        edge.filter(|&(node, _)| self.grid.tolls[axis][node].is_finite())
    }

    fn advance(&self, label: &Label) -> Option<Label> {
        let (grid, axis) = (self.grid, label.axis());
        let (node, first) = self.edge_ahead(label)?;
        let (flags, length, mut next) = (grid.flags[axis][node], grid.steps[axis][first], *label);
        next.tracks[axis] = (first + usize::from(label.heading < 2)) as u32;
        next.length += length;
        next.cost += length + f64::from(grid.tolls[axis][node]);
        if flags & CROSSES != 0 {
            let crossing = Landmark {
                at: grid.gates[axis][first],
                is_crossing: true,
                is_fixed: flags & CROSSES_FIXED != 0,
            };
            next.cost += self.squeeze(label.behind, crossing)?;
            next.crossings = next.crossings.saturating_add(1);
            next.behind = crossing;
        }
        Some(next)
    }

    /// What it costs that two landmarks follow each other, unless they never can.
    fn squeeze(&self, first: Landmark, second: Landmark) -> Option<f64> {
        let sizes = &self.board.sizes;
        let room = match (first.is_crossing, second.is_crossing) {
            (true, true) => sizes.crossing_pitch,
            (false, false) => 0.0,
            _ => self.radius + sizes.arm,
        };
        match (first.at - second.at).abs() > room - SAME {
            true => Some(0.0),
            false => (!first.is_fixed || !second.is_fixed).then_some(self.terms.squeeze),
        }
    }

    /// Turns left by `quarters`.
    fn turn(&self, label: &Label, quarters: u8, state: State) -> Option<Label> {
        let (grid, axis) = (self.grid, label.axis());
        let corner = |axis: usize| Landmark {
            at: grid.tracks[axis][label.tracks[axis] as usize],
            is_crossing: false,
            is_fixed: grid.is_fixed[axis][label.tracks[axis] as usize],
        };
        let price = grid.bends[axis][label.tracks[axis] as usize];
        let turned = Label {
            heading: (label.heading + quarters) % 4,
            state,
            cost: label.cost + price + self.squeeze(label.behind, corner(axis))?,
            length: label.length - self.corner_saving(),
            behind: corner(1 - axis),
            ..*label
        };
        (turned.tracks == self.ends[1].tracks || self.edge_ahead(&turned).is_some())
            .then_some(turned)
    }

    /// The corners before `label`, from the last to the start.
    fn corners(&self, label: &Label) -> impl Iterator<Item = &Label> {
        let earlier = |&index: &u32| (index > 0).then(|| self.labels[index as usize].corner);
        let indices = std::iter::successors(Some(label.corner), earlier);
        indices.filter_map(|index| self.labels.get(index as usize))
    }

    /// Whether the run up to `label` touches an earlier one.
    fn meets_itself(&self, label: &Label) -> bool {
        if self.corners(label).nth(3).is_none() {
            return false;
        }
        let mut places = self.corners(label).map(|corner| self.place(corner));
        let start = places.next().unwrap_or_default();
        let run = Rect::spanning(start, self.place(label));
        let mut later = places.nth(1).unwrap_or_default();
        places.any(|place| Rect::spanning(place, std::mem::replace(&mut later, place)).meets(&run))
    }

    fn trace(&self, last: &Label) -> Found {
        let coordinate = |label: &Label| self.place(label).on(1 - label.axis());
        let mut runs: Vec<_> = self.corners(last).map(coordinate).collect();
        runs.reverse();
        if runs.is_empty() || self.labels[last.corner as usize].heading != last.heading {
            runs.push(coordinate(last));
        }
        Found {
            runs,
            cost: last.cost,
            crossings: last.crossings,
        }
    }
}
