//! The lines of all nets, with an index of their runs and a journal to undo changes by.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::bends::Bends;
use super::line::{Line, ROUNDING, axis_of};
use super::rows::Rows;
use super::sizes::Sizes;
use crate::chip::solver::buckets::Buckets;
use crate::chip::solver::parameters::manhattan::{BUCKET, QUERY_WORK};
use crate::chip::solver::route::Route;
use crate::chip::solver::task::Task;
use crate::chip::{Point, Pose, Rect};

/// A run's id holds its place in its line in this many bits.
const PLACE_BITS: u32 = 12;
pub(super) const MOST_RUNS: usize = 1 << PLACE_BITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// It can be shoved sideways.
    Free,
    /// It runs out of a port.
    Lead,
    /// It keeps room for a net that has no route yet.
    Stub,
    Cap,
}

/// A horizontal or vertical part of a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub line: usize,
    pub place: usize,
    pub kind: Kind,
    /// It lies at `at` on this axis, and over `span` on the other.
    pub axis: usize,
    pub at: f64,
    pub span: [f64; 2],
}

pub(super) type RunId = (usize, usize);

impl Run {
    pub fn id(&self) -> RunId {
        (self.line, self.place)
    }

    pub fn net(&self) -> usize {
        self.line / 2
    }

    /// The distance from its span to another, which is negative where they overlap.
    pub fn apart(&self, [low, high]: [f64; 2]) -> f64 {
        low.max(self.span[0]) - high.min(self.span[1])
    }

    /// Whether it starts or ends at `point`.
    pub fn ends_at(&self, point: Point) -> bool {
        (self.span.iter())
            .any(|&end| Point::with(self.axis, self.at, end).distance(point) < ROUNDING)
    }

    /// Whether it passes through `other`, which lies across it.
    pub fn crosses(&self, other: &Self) -> bool {
        let holds = |[low, high]: [f64; 2], at| low + ROUNDING < at && at < high - ROUNDING;
        holds(self.span, other.at) && holds(other.span, self.at)
    }
}

impl Rect {
    pub(super) fn on(&self, axis: usize) -> [f64; 2] {
        [self.low.on(axis), self.high.on(axis)]
    }

    /// The rectangle over `band` on `axis`, and over `span` on the other one.
    pub(super) fn with(axis: usize, band: [f64; 2], span: [f64; 2]) -> Self {
        let [low, high] = [0, 1].map(|end| Point::with(axis, band[end], span[end]));
        Self { low, high }
    }
}

/// Lines, each with its number.
pub(super) type Changes = Vec<(usize, Line)>;

pub(super) struct Board<'a> {
    pub task: &'a Task,
    pub sizes: Sizes,
    pub rows: Rows,
    /// For each net.
    pub bends: Vec<Bends>,
    /// Two for each net: the stubs at its source and its target, or its whole line and an empty one.
    lines: Vec<Line>,
    /// By axis.
    runs: [Buckets; 2],
    boxes: Vec<(usize, Rect)>,
    box_index: Buckets,
    has_fixed_nets: bool,
    journal: Changes,
    /// What looking for runs has taken.
    work: AtomicU64,
}

impl<'a> Board<'a> {
    /// A board with stubs alone, and the fixed nets, each of which must be one straight.
    pub fn new(task: &'a Task) -> Self {
        let chip = &task.chip;
        let bends: Vec<_> = (0..chip.nets.len())
            .map(|net| Bends::of(task, net))
            .collect();
        let sizes = Sizes::of(task, &bends);
        let buckets = || Buckets::new(&chip.die, BUCKET * task.turn_spacing);
        let mut board = Self {
            task,
            rows: Rows::of(chip, &sizes),
            bends,
            sizes,
            lines: vec![Line::default(); 2 * chip.nets.len()],
            runs: [buckets(), buckets()],
            boxes: chip.boxes().collect(),
            box_index: buckets(),
            has_fixed_nets: false,
            journal: Vec::new(),
            work: 0.into(),
        };
        for (id, &(_, rect)) in board.boxes.iter().enumerate() {
            board.box_index.insert_rect(id as u32, rect);
        }
        let (fixed, free): (Vec<_>, Vec<_>) =
            (0..chip.nets.len()).partition(|&net| board.is_fixed(net));
        for &net in &fixed {
            let [from, to] = chip.nets[net].ports().map(|port| port.pose);
            board.set(2 * net, Line::through(from, &[to.at]));
        }
        board.has_fixed_nets = !fixed.is_empty();
        free.into_iter().for_each(|net| board.rip_up(net));
        board.commit();
        board
    }

    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    pub fn line(&self, line: usize) -> &Line {
        &self.lines[line]
    }

    pub fn is_fixed(&self, net: usize) -> bool {
        self.task.chip.nets[net].is_fixed()
    }

    /// The exits of two nets on one device that are nearer than the pitch, but head away from each other.
    /// The ports of a heater may be such, and those on either side of a waypoint are.
    pub fn diverging_exits(&self, nets: [usize; 2]) -> impl Iterator<Item = [Point; 2]> {
        let chip = &self.task.chip;
        let [ours, theirs] = nets.map(|net| chip.nets[net].ports());
        let pairs = ours
            .into_iter()
            .flat_map(move |ours| theirs.map(|theirs| [ours, theirs]));
        let on_one_device =
            pairs.filter(|[a, b]| a.device == b.device && a.pose.heading != b.pose.heading);
        on_one_device.filter_map(move |ports| {
            let [a, b] = ports.map(|port| port.exit());
            let step = b.at - a.at;
            let diverge = a.direction().dot(step) < ROUNDING && b.direction().dot(step) > -ROUNDING;
            (diverge && nets[0] != nets[1] && step.length() < chip.pitch(nets))
                .then_some([a.at, b.at])
        })
    }

    pub fn is_routed(&self, net: usize) -> bool {
        self.lines[2 * net + 1].at.is_empty()
    }

    /// Empty if the net has none.
    pub fn route(&self, net: usize) -> Route {
        match self.is_routed(net) {
            true => self.lines[2 * net].route(&self.task.chip.nets[net], &self.bends[net]),
            false => Route::default(),
        }
    }

    /// How far the target's exit lies ahead of the source's, if they face each other too nearly
    /// for two quarter turns.
    pub fn narrow_slot(&self, net: usize) -> Option<f64> {
        let [source, target] = self.task.chip.nets[net].ports();
        let (step, forwards) = (target.exit().at - source.exit().at, source.pose.direction());
        let (ahead, aside) = (step.dot(forwards), step.cross(forwards).abs());
        let bends = &self.bends[net];
        let fits = match aside < 2.0 * bends.radius {
            true if aside < 1e-4 => ahead >= -source.depth - target.depth - ROUNDING,
            true => ahead >= 2.0 * bends.jog_setback(aside),
            false => false,
        };
        let faces = forwards.dot(target.pose.direction()) < -0.5;
        (faces && fits && ahead < 2.0 * bends.stub + ROUNDING).then_some(ahead)
    }

    /// Leaves `net` only the room to turn out of its ports, unless it is fixed.
    pub fn rip_up(&mut self, net: usize) {
        if self.is_fixed(net) {
            return;
        }
        let slot = self.narrow_slot(net);
        for (end, port) in self.task.chip.nets[net].ports().into_iter().enumerate() {
            let exit = port.exit();
            let length =
                slot.map_or_else(|| self.stub_length(net, exit), |ahead| ahead.max(0.0) / 2.0);
            self.set(2 * net + end, Line::through(exit, &[exit.ahead(length).at]));
        }
    }

    /// A stub goes on through any fixed net that leaves no room to turn before it.
    fn stub_length(&self, net: usize, exit: Pose) -> f64 {
        let (bends, axis, mut length) = (&self.bends[net], axis_of(exit), self.bends[net].stub);
        if !self.has_fixed_nets {
            return length;
        }
        loop {
            let ahead = Rect::spanning(
                exit.at,
                exit.ahead(length + self.task.chip.pitch([net; 2]) - ROUNDING)
                    .at,
            );
            let fixed = self
                .runs_in(axis, ahead)
                .into_iter()
                .filter(|run| self.is_fixed(run.net()));
            let beyond =
                fixed.map(|run| (run.at - exit.at.on(axis)).abs() + self.sizes.arm + bends.radius);
            match beyond.fold(length, f64::max) {
                longer if longer > length => length = longer,
                _ => return length,
            }
        }
    }

    pub fn run(&self, (line, place): RunId) -> Run {
        let own = &self.lines[line];
        let kind = if own.is_cap(place) {
            Kind::Cap
        } else if !self.is_routed(line / 2) {
            Kind::Stub
        } else if own.is_inner(place) {
            Kind::Free
        } else {
            Kind::Lead
        };
        Run {
            line,
            place,
            kind,
            axis: own.axis(place),
            at: own.at[place],
            span: own.span(place),
        }
    }

    /// The runs of a line, without its caps.
    pub fn runs_of(&self, line: usize) -> impl Iterator<Item = Run> {
        (1..self.lines[line].at.len().saturating_sub(1)).map(move |place| self.run((line, place)))
    }

    /// The runs of `axis` that meet `area`.
    pub fn runs_in(&self, axis: usize, area: Rect) -> Vec<Run> {
        let ([low, high], [from, to]) = (area.on(axis), area.on(1 - axis));
        let split = |id: u32| ((id >> PLACE_BITS) as usize, id as usize % MOST_RUNS);
        let mut ids = Vec::new();
        self.runs[axis].visit_rect(area, |id| {
            let (line, place) = split(id);
            if (low..=high).contains(&self.lines[line].at[place]) {
                ids.push(id);
            }
        });
        (self.work).fetch_add((QUERY_WORK + ids.len()) as u64, Relaxed);
        ids.sort_unstable();
        ids.dedup();
        let runs = ids.into_iter().map(|id| self.run(split(id)));
        runs.filter(|run| run.span[0] <= to && from <= run.span[1])
            .collect()
    }

    /// The runs that `run` crosses.
    pub fn crossed_by(&self, run: &Run) -> Vec<Run> {
        let mut across = self.runs_in(1 - run.axis, Rect::with(run.axis, [run.at; 2], run.span));
        across.retain(|other| run.crosses(other));
        across
    }

    /// The boxes that meet `area`, each with its device.
    pub fn boxes_in(&self, area: Rect) -> impl Iterator<Item = (usize, Rect)> {
        let mut ids = Vec::new();
        self.box_index.visit_rect(area, |id| {
            ids.extend(self.boxes[id as usize].1.meets(&area).then_some(id));
        });
        ids.sort_unstable();
        ids.dedup();
        ids.into_iter().map(|id| self.boxes[id as usize])
    }

    pub fn set(&mut self, line: usize, new: Line) {
        let old = self.replace(line, new);
        self.journal.push((line, old));
    }

    fn replace(&mut self, line: usize, new: Line) -> Line {
        let old = std::mem::replace(&mut self.lines[line], new);
        let new = &self.lines[line];
        let extent = |line: &Line, place: usize| {
            let (axis, &at) = (line.axis(place), line.at.get(place)?);
            Some((axis, Rect::with(axis, [at; 2], line.span(place))))
        };
        for place in 0..old.at.len().max(new.at.len()) {
            let id = (line << PLACE_BITS | place) as u32;
            let [was, now] = [extent(&old, place), extent(new, place)];
            if was != now {
                was.inspect(|&(axis, rect)| self.runs[axis].remove_rect(id, rect));
                now.inspect(|&(axis, rect)| self.runs[axis].insert_rect(id, rect));
            }
        }
        old
    }

    /// A state to come back to.
    pub fn mark(&self) -> usize {
        self.journal.len()
    }

    /// Forgets all marks.
    pub fn commit(&mut self) {
        self.journal.clear();
    }

    /// The nets whose lines have changed since `mark`, in order.
    pub fn changed_since(&self, mark: usize) -> Vec<usize> {
        let mut nets: Vec<_> = (self.journal[mark..].iter())
            .map(|(line, _)| line / 2)
            .collect();
        nets.sort_unstable();
        nets.dedup();
        nets
    }

    /// Goes back to `mark`, and returns the changes that [`Self::redo`] makes again.
    pub fn undo(&mut self, mark: usize) -> Changes {
        let mut olds = self.journal.split_off(mark);
        olds.sort_by_key(|&(line, _)| line);
        olds.dedup_by_key(|&mut (line, _)| line);
        let restore = |(line, old)| (line, self.replace(line, old));
        olds.into_iter().map(restore).collect()
    }

    pub fn redo(&mut self, changes: Changes) {
        for (line, new) in changes {
            self.set(line, new);
        }
    }
}
