//! The Hanan grid on which one net is routed, with what each of its edges costs.
//!
//! There is a track in every gap between two runs, however narrow, since shoving may widen it. So an
//! edge is closed only by what can't move, and otherwise pays for *squeezing*.

use std::ops::Range;

use super::board::{Board, Kind, Run};
use super::limits::PARTING;
use super::line::axis_of;
use super::search::Terms;
use crate::chip::solver::parameters::manhattan::{CROWDED_LEAD, NOISE, PINNING, TABOO};
use crate::chip::{Point, Pose, Rect};

/// Coordinates that differ by less are on one track, in µm.
pub(super) const SAME: f64 = 1e-4;
/// A box closes the tracks within this share of the clearance. That leaves one between it and a
/// run that hugs it.
const CLOSED: f64 = 0.99;

/// An edge crosses a run, and one that can't move.
pub(super) const CROSSES: u8 = 32;
pub(super) const CROSSES_FIXED: u8 = 1;
/// Something is too near an edge for a crossing there, and can move or can't.
const BESIDE_FREE: u8 = 2;
const BESIDE_FIXED: u8 = 4;
/// Something that can't move is within the pitch, below or above.
const WALLS: [u8; 2] = [8, 16];

pub(super) struct Grid {
    /// By axis, in order.
    pub tracks: [Vec<f64>; 2],
    /// For each track, where a run may lie between it and the next.
    pub gates: [Vec<f64>; 2],
    /// For each track, whether it is that of one of the net's two stubs, and so can't move.
    pub is_fixed: [Vec<bool>; 2],
    /// For each track, the distance to the next, and the price of a bend onto it.
    pub steps: [Vec<f64>; 2],
    pub bends: [Vec<f64>; 2],
    /// For each axis and node, what the edge to the next node along that axis costs beyond its length,
    /// and what it meets. A closed edge costs infinitely much.
    pub tolls: [Vec<f32>; 2],
    pub flags: [Vec<u8>; 2],
}

/// A run, or the waveguide that may lie along a box's side.
struct Rail {
    axis: usize,
    at: f64,
    span: [f64; 2],
    /// The least distance of the net that is routed from it.
    pitch: f64,
    is_fixed: bool,
    /// Whether a lead beside it would be in the way of nets that must cross, as neither could be crossed.
    makes_a_wall: bool,
    /// Whether it ends so soon that a lead may be nearer to it than the pitch.
    parts_in_time: bool,
}

impl Grid {
    /// The grid of `net` in `window`, unless it has more than `most` nodes.
    pub fn new(
        board: &Board,
        net: usize,
        window: Rect,
        terms: &Terms,
        most: usize,
    ) -> Option<Self> {
        let sizes = &board.sizes;
        let tips = [0, 1].map(|end| board.line(2 * net + end).tip());
        let is_own = |run: &Run| run.net() == net && run.place + 1 >= board.line(run.line).last();
        let area = window.grown(sizes.separation);
        let mut runs = [0, 1].map(|axis| board.runs_in(axis, area)).concat();
        runs.retain(|run| !is_own(run));
        let chip = &board.task.chip;
        let clearance = CLOSED * chip.clearance(net);
        let boxes: Vec<_> = board.boxes_in(area).map(|(_, rect)| rect).collect();
        let [(xs, x_gates), (ys, y_gates)] = [0, 1].map(|axis| {
            let edges = boxes.iter().flat_map(|rect| rect.grown(clearance).on(axis));
            let own = runs.iter().filter(|run| run.axis == axis);
            let features = own.map(|run| run.at).chain(edges).collect();
            tracks(
                board,
                net,
                features,
                window.on(axis),
                tips.map(|tip| tip.at.on(axis)),
            )
        });
        let nodes = xs.len() * ys.len();
        if nodes > most {
            return None;
        }
        let bend = |at: &f64| {
            let hash = |salt: u64| (at.to_bits() ^ salt).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 54;
            sizes.bend_price * (1.0 + NOISE * terms.salt.map_or(0, hash) as f64 / 1024.0)
        };
        let mut grid = Self {
            is_fixed: [vec![false; xs.len()], vec![false; ys.len()]],
            steps: [&xs, &ys]
                .map(|tracks| tracks.windows(2).map(|pair| pair[1] - pair[0]).collect()),
            bends: [&xs, &ys].map(|tracks| tracks.iter().map(bend).collect()),
            tracks: [xs, ys],
            gates: [x_gates, y_gates],
            tolls: [(); 2].map(|()| vec![0.0; nodes]),
            flags: [(); 2].map(|()| vec![0; nodes]),
        };
        for (end, &tip) in tips.iter().enumerate() {
            grid.add_stub(board, 2 * net + end, tip, window);
        }
        let is_tangled = board.rows.is_tangled(2 * net);
        let fan_outs = [0, 1].map(|end| (tips[end].at, board.fan_out_of(2 * net + end)));
        for run in &runs {
            let pitch = chip.pitch([net, run.net()]);
            let is_end = matches!(run.kind, Kind::Cap | Kind::Stub)
                && board.diverging_exits([net, run.net()]).next().is_none();
            let stretch = f64::from(is_end) * pitch;
            let rail = Rail {
                pitch,
                axis: run.axis,
                at: run.at,
                span: [run.span[0] - stretch, run.span[1] + stretch],
                is_fixed: run.kind != Kind::Free,
                makes_a_wall: is_tangled && run.kind == Kind::Lead,
                parts_in_time: run.span[1] - run.span[0] <= PARTING * sizes.stub,
            };
            grid.add_rail(board, &rail, terms, fan_outs);
        }
        for rect in &boxes {
            for axis in [0, 1] {
                let [low, high] = rect.on(axis);
                for at in [low + sizes.half_width, high - sizes.half_width] {
                    let rail = Rail {
                        axis,
                        at,
                        pitch: chip.clearance(net) + sizes.half_width,
                        span: rect.on(1 - axis),
                        is_fixed: true,
                        makes_a_wall: false,
                        parts_in_time: true,
                    };
                    grid.add_rail(board, &rail, terms, fan_outs);
                }
            }
            grid.charge(rect.grown(clearance), f64::INFINITY);
        }
        for run in &runs {
            grid.add_crossings(board, net, run, terms);
        }
        for &place in terms.taboos {
            let around = Rect::spanning(place, place).grown(sizes.reach);
            grid.charge(around, TABOO * sizes.bend_price / around.width());
        }
        Some(grid)
    }

    pub fn nodes(&self) -> usize {
        self.tolls[0].len()
    }

    pub fn stride(&self, axis: usize) -> usize {
        [1, self.tracks[0].len()][axis]
    }

    pub fn node(&self, [column, row]: [usize; 2]) -> usize {
        column + row * self.tracks[0].len()
    }

    /// The tracks through `point`, which lies on a node.
    pub fn locate(&self, point: Point) -> [usize; 2] {
        [0, 1].map(|axis| {
            let before = self.tracks[axis].partition_point(|&at| at < point.on(axis) - SAME);
            before.min(self.tracks[axis].len() - 1)
        })
    }

    /// The tracks of `axis` that lie within a range.
    fn within(&self, axis: usize, [low, high]: [f64; 2]) -> Range<usize> {
        let tracks = &self.tracks[axis];
        tracks.partition_point(|&at| at <= low)..tracks.partition_point(|&at| at < high)
    }

    /// The edges along `axis` that overlap a range, each by its first track.
    fn over(&self, axis: usize, [low, high]: [f64; 2]) -> Range<usize> {
        let inner = self.within(axis, [low + SAME, high - SAME]);
        inner.start.saturating_sub(1)..inner.end.min(self.tracks[axis].len() - 1)
    }

    /// Adds a toll for each µm in `area`.
    fn charge(&mut self, area: Rect, toll: f64) {
        for axis in [0, 1] {
            let (steps, [low, high]) = (self.over(axis, area.on(axis)), area.on(axis));
            for track in self.within(1 - axis, area.on(1 - axis)) {
                for step in steps.clone() {
                    let tracks = &self.tracks[axis];
                    let length = tracks[step + 1].min(high) - tracks[step].max(low);
                    let node = track * self.stride(1 - axis) + step * self.stride(axis);
                    self.tolls[axis][node] += (toll * length.max(SAME)) as f32;
                }
            }
        }
    }

    /// Marks the track of a stub. In a crowded row, a small toll on it makes the net turn early.
    fn add_stub(&mut self, board: &Board, end: usize, tip: Pose, window: Rect) {
        let (along, across) = (axis_of(tip), 1 - axis_of(tip));
        let track = self.locate(tip.at)[across];
        self.is_fixed[across][track] = true;
        // No line runs back into the stub.
        let node = self.node(self.locate(tip.at));
        match tip.direction().on(along) < 0.0 {
            true => self.tolls[along][node] = f32::INFINITY,
            false if self.locate(tip.at)[along] == 0 => {}
            false => {
                let before = node - self.stride(along);
                self.tolls[along][before] = f32::INFINITY;
            }
        }
        if board.rows.crowd(end) > 1 {
            let (at, span) = (self.tracks[across][track], window.on(along));
            let whole = CROWDED_LEAD * board.sizes.bend_price;
            let toll = whole * board.sizes.pitch / board.rows.spacing(end).max(board.sizes.pitch);
            let area = Rect::with(across, [at - SAME, at + SAME], span);
            self.charge(area, toll / (span[1] - span[0]));
        }
    }

    /// Charges the edges beside `rail`. Near its ports, the net can't help being near its neighbours.
    fn add_rail(&mut self, board: &Board, rail: &Rail, terms: &Terms, fan_outs: [(Point, f64); 2]) {
        let (sizes, across, along) = (&board.sizes, rail.axis, 1 - rail.axis);
        let reach = sizes.crossing_pitch.max(sizes.separation) - SAME;
        let steps = self.over(along, rail.span);
        let stride = self.stride(along);
        for track in self.within(across, [rail.at - reach, rail.at + reach]) {
            let (at, is_fixed) = (self.tracks[across][track], self.is_fixed[across][track]);
            let distance = (at - rail.at).abs();
            let is_tight = distance < rail.pitch - SAME;
            let is_stuck = is_tight && is_fixed && rail.is_fixed && !rail.parts_in_time;
            let pins = is_fixed && !rail.is_fixed && distance < sizes.separation - SAME;
            let flat = match is_stuck || distance < SAME {
                true => f32::INFINITY,
                false => (f64::from(pins) * PINNING * sizes.bend_price) as f32,
            };
            let mut flags = 0;
            if distance < sizes.crossing_pitch - SAME {
                flags |= if rail.is_fixed {
                    BESIDE_FIXED
                } else {
                    BESIDE_FREE
                };
            }
            if is_tight && rail.is_fixed && !is_fixed {
                flags |= WALLS[usize::from(rail.at > at)];
            }
            let squeeze = f64::from(is_tight) * terms.squeeze / board.task.turn_spacing;
            let near = sizes.near_price * board.task.closeness(distance);
            let mut span = rail.span;
            let toll = if is_fixed {
                for (tip, free) in fan_outs {
                    let (tip, is_its) = (tip.on(along), (tip.on(across) - at).abs() < SAME);
                    if is_its && (span[0] - tip).abs() < free {
                        span[0] = tip + free;
                    } else if is_its && (span[1] - tip).abs() < free {
                        span[1] = tip - free;
                    }
                }
                let is_wall = rail.makes_a_wall && flags & BESIDE_FIXED != 0;
                near.max(f64::from(is_wall) * sizes.near_price)
                    + f64::from(!rail.is_fixed) * squeeze
            } else {
                near * (terms.squeeze / sizes.bend_price).min(1.0) + squeeze
            };
            let (first, tracks) = (track * self.stride(across), &self.tracks[along]);
            for step in steps.clone() {
                let node = first + step * stride;
                let length = tracks[step + 1].min(span[1]) - tracks[step].max(span[0]);
                self.tolls[along][node] += flat + (toll * length.max(0.0)) as f32;
                self.flags[along][node] |= flags;
                if WALLS.iter().all(|wall| self.flags[along][node] & wall != 0) {
                    self.tolls[along][node] = f32::INFINITY;
                }
            }
        }
    }

    /// Charges the edges that cross `run`, once all rails are known.
    fn add_crossings(&mut self, board: &Board, net: usize, run: &Run, terms: &Terms) {
        let (sizes, line) = (&board.sizes, board.line(run.line));
        let (along, across) = (run.axis, 1 - run.axis);
        let after = self.tracks[along].partition_point(|&at| at < run.at - SAME);
        if run.kind == Kind::Cap || after == 0 || after == self.tracks[along].len() {
            return;
        }
        let ends = [run.place - 1, run.place + 1].map(|joint| {
            let room = line.setback(joint, &board.bends[run.net()]) + sizes.arm;
            (line.at[joint], room - SAME, !line.is_inner(joint))
        });
        let is_short = run.span[1] - run.span[0] < ends[0].1 + ends[1].1;
        let is_closed = !board.task.can_cross([net, run.net()])
            || run.kind == Kind::Stub
            || (is_short && ends[0].2 && ends[1].2);
        for track in self.within(across, [run.span[0] - SAME, run.span[1] + SAME]) {
            let (at, is_fixed) = (self.tracks[across][track], self.is_fixed[across][track]);
            let node = track * self.stride(across) + (after - 1) * self.stride(along);
            let (toll, flags) = (&mut self.tolls[along][node], &mut self.flags[along][node]);
            *flags |= CROSSES
                | if run.kind == Kind::Free {
                    0
                } else {
                    CROSSES_FIXED
                };
            *toll += sizes.crossing_price as f32;
            if is_closed || (is_fixed && *flags & BESIDE_FIXED != 0) {
                *toll = f32::INFINITY;
            } else if *flags & (BESIDE_FIXED | BESIDE_FREE) != 0 {
                *toll += terms.squeeze as f32;
            }
            for (end, room, is_stuck) in ends {
                let distance = (at - end).abs();
                if distance < SAME || (distance < room && is_fixed && is_stuck) {
                    *toll = f32::INFINITY;
                } else if distance < room {
                    *toll += terms.squeeze as f32;
                }
            }
        }
    }
}

/// The tracks on one axis of a window, and the gate after each. `features` are the coordinates of
/// what lies there, and `tips` those of the ends of the net's stubs.
fn tracks(
    board: &Board,
    net: usize,
    mut features: Vec<f64>,
    [low, high]: [f64; 2],
    tips: [f64; 2],
) -> (Vec<f64>, Vec<f64>) {
    let sizes = &board.sizes;
    features.retain(|&at| low < at && at < high);
    features.extend([low, high]);
    features.sort_by(f64::total_cmp);
    let (near, far) = (sizes.separation, sizes.permutation_pitch());
    let mut tracks = vec![low, high];
    for pair in features.windows(2) {
        let (from, to, gap) = (pair[0], pair[1], pair[1] - pair[0]);
        if gap > 2.0 * far + near {
            tracks.extend([from + near, from + far, to - far, to - near]);
        } else if gap > far + near && far > 2.0 * near {
            tracks.extend([from + far, to - far]);
        } else if gap > 4.0 * SAME {
            tracks.push(from.midpoint(to));
        }
    }
    let turn = 2.0 * board.bends[net].radius;
    tracks.extend(tips.iter().flat_map(|tip| [tip - turn, tip + turn]));
    let is_taken = |at: f64| {
        let next = features.partition_point(|&feature| feature < at - 2.0 * SAME);
        let is_feature = features
            .get(next)
            .is_some_and(|next| *next < at + 2.0 * SAME);
        (is_feature && low < at && at < high)
            || tips.iter().any(|tip| (tip - at).abs() < 2.0 * SAME)
    };
    tracks.retain(|&at| (low..=high).contains(&at) && !is_taken(at));
    tracks.push(tips[0]);
    tracks.extend(((tips[1] - tips[0]).abs() > SAME).then_some(tips[1]));
    tracks.sort_by(f64::total_cmp);
    tracks.dedup_by(|a, b| *a - *b < SAME / 2.0);
    let gate = |&at: &f64| {
        let next = features.partition_point(|&feature| feature <= at + SAME);
        features.get(next).copied().unwrap_or(high)
    };
    let gates = tracks.iter().map(gate).collect();
    (tracks, gates)
}
