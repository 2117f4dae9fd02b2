//! The design rules as difference constraints: how far a run must stay from each parallel run and box.
//!
//! Bends of one radius nest as their sharp corners do, so only a box inside a corner needs to know
//! that the corner is round. The rules are a little stricter than the checker's.

use super::board::{Board, Kind, Run};
use super::line::ROUNDING;
use crate::chip::{Point, Rect};

/// Of two leads that are nearer than the pitch, one must have its corner within this many radii.
/// They have then parted by the end of their fan-out.
pub(super) const PARTING: f64 = 1.5;

/// Something that stops a run from moving to one side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limit {
    /// None for a box or the die's edge.
    pub other: Option<Run>,
    /// 1 if it lies at a higher coordinate, and −1 at a lower one.
    pub side: f64,
    /// How far the run can move towards it. Below 0, a rule is broken.
    pub slack: f64,
    /// How much more slack it would have if its bend began further from the box.
    pub rounding: f64,
    pub at: Point,
}

impl Board<'_> {
    /// Visits at least the limits that `run` meets within `range` below and above it, if nets keep
    /// `spacing` between them. An infinitely negative range leaves that side out.
    pub fn limits(&self, run: &Run, range: [f64; 2], spacing: f64, mut visit: impl FnMut(Limit)) {
        let (sizes, axis) = (&self.sizes, run.axis);
        let area = |reach: f64, margin: f64| {
            let [below, above] = range.map(|range| (range + reach).max(0.0));
            let span = [run.span[0] - margin, run.span[1] + margin];
            Rect::with(axis, [run.at - below, run.at + above], span)
        };
        let mut limit = |other, side, [slack, rounding]: [f64; 2], [low, high]: [f64; 2]| {
            let along = low.max(run.span[0]).midpoint(high.min(run.span[1]));
            let at = Point::with(axis, run.at, along);
            visit(Limit {
                other,
                side,
                slack,
                rounding,
                at,
            });
        };
        let margin = sizes.beside_crossing.max(spacing);
        let near = area(sizes.crossing_pitch, margin);
        let across = self.runs_in(1 - axis, near);
        let crossed: Vec<_> = across.iter().filter(|other| run.crosses(other)).collect();
        for other in &crossed {
            let is_kept = other.kind == Kind::Stub && !self.is_fixed(run.net());
            if other.net() == run.net() || is_kept || !self.task.can_cross([run.net(), other.net()])
            {
                limit(None, 1.0, [f64::NEG_INFINITY, 0.0], [other.at; 2]);
            }
        }

        let wide = area(sizes.reach, margin);
        for other in self.runs_in(axis, wide) {
            if other.id() == run.id() {
                continue;
            }
            let mut needed = self.between_runs(run, &other, spacing);
            let [low, high] = near.on(axis);
            if (low..=high).contains(&other.at) {
                needed = needed.max(self.for_crossings([run, &other], &across));
            }
            if needed > 0.0 {
                let is_above = (other.at, other.id()) > (run.at, run.id());
                let slack = (other.at - run.at).abs() - needed;
                let side = if is_above { 1.0 } else { -1.0 };
                limit(Some(other), side, [slack, 0.0], other.span);
            }
        }

        let clearance = self.task.chip.clearance(run.net());
        let wanted = match run.kind {
            Kind::Free => {
                clearance.max(self.beyond_the_pitch([run.net(); 2], spacing) - sizes.half_width)
            }
            _ => clearance,
        };
        for (device, rect) in self.boxes_in(wide) {
            let ([low, high], span) = (rect.on(axis), rect.on(1 - axis));
            if self.is_lead_of(run, device, &rect) {
                continue;
            } else if (low..=high).contains(&run.at) {
                let is_fixed = |end| self.line(run.line).is_cap(end);
                let is_stuck = is_fixed(run.place - 1) && is_fixed(run.place + 1);
                if run.apart(span) < if is_stuck { clearance - ROUNDING } else { 0.0 } {
                    limit(None, 1.0, [f64::NEG_INFINITY, 0.0], span);
                }
                continue;
            }
            let (side, edge) = if run.at < low {
                (1.0, low)
            } else {
                (-1.0, high)
            };
            let [mut needed, round] = self.beside_box(run, side, edge, span, wanted);
            let room = sizes.beside_crossing - sizes.half_width;
            let is_beside = |at: f64| (span[0] - at).max(at - span[1]) < room - ROUNDING;
            if crossed.iter().any(|other| is_beside(other.at)) {
                needed = needed.max(room);
            }
            if needed > 0.0 {
                let slack = (edge - run.at).abs() - needed.max(round);
                limit(None, side, [slack, (round - needed).max(0.0)], span);
            }
        }
        if let Some((side, slack)) = self.parting(run) {
            limit(None, side, [slack, 0.0], run.span);
        }
        let [low, high] = self.task.chip.die.on(axis);
        limit(None, -1.0, [run.at - low, 0.0], run.span);
        limit(None, 1.0, [high - run.at, 0.0], run.span);
    }

    /// The limits that `run` breaks.
    pub fn violations(&self, run: &Run, spacing: f64) -> Vec<Limit> {
        let mut broken = Vec::new();
        self.limits(run, [0.0; 2], spacing, |limit| {
            broken.extend((limit.slack < -ROUNDING).then_some(limit));
        });
        broken
    }

    /// What the free runs of two nets keep for their separation, if nets are to keep `spacing`. Where the
    /// widest pitch leaves nothing to spread, narrower nets keep their separation from the start.
    fn beyond_the_pitch(&self, nets: [usize; 2], spacing: f64) -> f64 {
        if spacing > self.sizes.pitch {
            spacing
        } else if self.sizes.separation > self.sizes.pitch {
            0.0
        } else {
            self.task.chip.separation(nets).unwrap_or(0.0)
        }
    }

    /// Whether `run` comes out of a port of `device`, and leaves its box `rect` behind.
    pub fn is_lead_of(&self, run: &Run, device: usize, rect: &Rect) -> bool {
        let ports = self.task.chip.nets[run.net()].ports();
        let is_last = run.kind == Kind::Lead && run.place + 1 == self.line(run.line).last();
        (run.place == 1 && ports[run.line % 2].leaves(device, rect))
            || (is_last && ports[1].leaves(device, rect))
    }

    /// The distance that two parallel runs need, apart from the squares of crossings.
    fn between_runs(&self, a: &Run, b: &Run, spacing: f64) -> f64 {
        let (sizes, pitch) = (&self.sizes, self.task.chip.pitch([a.net(), b.net()]));
        if a.line == b.line && a.place.abs_diff(b.place) == 2 {
            let (line, joint) = (self.line(a.line), a.place.midpoint(b.place));
            let turns_back = line.is_inner(joint) && !line.is_step(joint);
            let least = line.least_length(joint, &self.bends[a.net()]);
            return least.max(if turns_back { pitch } else { 0.0 });
        }
        let kinds = [a.kind, b.kind];
        let diverge = || {
            let mut exits = self.diverging_exits([a.net(), b.net()]);
            !kinds.contains(&Kind::Free)
                && exits.any(|[ours, theirs]| a.ends_at(ours) && b.ends_at(theirs))
        };
        let side_by_side = if a.apart(b.span) >= pitch - ROUNDING || diverge() {
            return 0.0;
        } else if kinds == [Kind::Cap; 2] || (a.net() == b.net() && a.line != b.line) {
            0.0
        } else if kinds.contains(&Kind::Cap) {
            pitch
        } else if kinds.contains(&Kind::Free) {
            // A wide bend cuts in towards a tight one inside it.
            let cut = (self.bends[a.net()].radius - self.bends[b.net()].radius).abs();
            (pitch + cut).max(self.beyond_the_pitch([a.net(), b.net()], spacing))
        } else if self.part_in_time(a, b) {
            0.0
        } else {
            pitch
        };
        let before_bend = |[run, bent]: [&Run; 2]| match self.crosses_joint_of(run, bent) {
            true => {
                self.line(bent.line)
                    .setback(bent.place, &self.bends[bent.net()])
                    + sizes.arm
            }
            false => 0.0,
        };
        side_by_side
            .max(before_bend([a, b]))
            .max(before_bend([b, a]))
    }

    /// Whether two leads start side by side, and one ends before their fan-out does.
    fn part_in_time(&self, a: &Run, b: &Run) -> bool {
        let shared = (0..2).filter(|&end| (a.span[end] - b.span[end]).abs() < ROUNDING);
        let is_straight = |run: &Run| run.kind == Kind::Lead && self.line(run.line).bends() == 0;
        let fan_outs = shared
            .count()
            .min(1 + usize::from(is_straight(a) && is_straight(b)));
        let overlap = -a.apart(b.span);
        let stub = self.bends[a.net()].stub.min(self.bends[b.net()].stub);
        (0.0..=fan_outs as f64 * PARTING * stub + 2.0 * ROUNDING).contains(&overlap)
            && (a.at - b.at).abs() > ROUNDING
    }

    /// If `run` ends the shorter of two leads that are nearer than the pitch, the side away from their
    /// ports, and how far it can go that way.
    fn parting(&self, run: &Run) -> Option<(f64, f64)> {
        let last = self.line(run.line).last();
        let ends = [(2, run.line), (last - 2, run.line + 1)];
        let lead_of = |end: usize| {
            let line = self.line(if self.is_routed(end / 2) {
                end & !1
            } else {
                end
            });
            match end % 2 == 1 && self.is_routed(end / 2) {
                true => -line.step(line.last() - 1),
                false => line.step(1),
            }
        };
        let limit = |(place, end): (usize, usize)| {
            if run.kind != Kind::Free || run.place != place {
                return None;
            }
            let is_longer = |other: usize| {
                let apart = (self.rows.leftness(other) - self.rows.leftness(end)).abs();
                apart < self.task.chip.pitch([end / 2, other / 2]) - ROUNDING
                    && lead_of(other).abs() >= lead_of(end).abs()
            };
            let slack = PARTING * self.bends[run.net()].stub - lead_of(end).abs();
            (self.rows.beside(end).any(is_longer)).then_some((lead_of(end).signum(), slack))
        };
        ends.into_iter()
            .filter_map(limit)
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Whether `run` crosses one of the two runs that are joined to the parallel run `other`.
    fn crosses_joint_of(&self, run: &Run, other: &Run) -> bool {
        let line = self.line(other.line);
        let joints = [other.place.wrapping_sub(1), other.place + 1];
        (joints.into_iter())
            .any(|joint| joint < line.last() && run.crosses(&self.run((other.line, joint))))
    }

    /// The distance that two parallel runs need for the squares in which they cross some of `across`.
    fn for_crossings(&self, pair: [&Run; 2], across: &[Run]) -> f64 {
        let (sizes, [a, b]) = (&self.sizes, pair);
        let is_step = a.line == b.line
            && a.place.abs_diff(b.place) == 2
            && self.line(a.line).is_step(a.place.midpoint(b.place));
        if is_step {
            return 0.0;
        }
        let mut needed = 0.0;
        for [run, other] in [[a, b], [b, a]] {
            for crossed in across.iter().filter(|crossed| run.crosses(crossed)) {
                let is_joint =
                    crossed.line == other.line && crossed.place.abs_diff(other.place) == 1;
                if is_joint || other.apart([crossed.at; 2]) >= sizes.beside_crossing - ROUNDING {
                    continue;
                }
                let is_abreast = |next: &Run| {
                    (next.at - crossed.at).abs() < sizes.crossing_pitch - ROUNDING
                        && other.crosses(next)
                };
                if other.crosses(crossed) || across.iter().any(is_abreast) {
                    return sizes.crossing_pitch;
                }
                needed = sizes.beside_crossing;
            }
        }
        needed
    }

    /// The distance that `run` needs from a box, whose `edge` lies to that `side` and over `span`:
    /// for itself, and for its bends.
    fn beside_box(
        &self,
        run: &Run,
        side: f64,
        edge: f64,
        span: [f64; 2],
        clearance: f64,
    ) -> [f64; 2] {
        let (line, bends) = (self.line(run.line), &self.bends[run.net()]);
        let radius = bends.radius;
        let apart = run.apart(span).max(0.0);
        if apart >= clearance - ROUNDING {
            return [0.0; 2];
        } else if self.task.original().rules.corners {
            return [clearance, 0.0];
        }
        let mut needed = [(clearance * clearance - apart * apart).sqrt(), 0.0];
        if radius <= clearance || line.is_jog(run.place, radius) {
            return needed;
        }
        // A bend round the box's corner cuts in towards it.
        for joint in [run.place - 1, run.place + 1] {
            if line.is_cap(joint) {
                continue;
            }
            let (end, far) = (line.at[joint], line.at[2 * joint - run.place]);
            let beyond = match end == run.span[1] {
                true => end - span[1],
                false => span[0] - end,
            };
            let is_jog = line.is_jog(joint, radius);
            let stays_clear = is_jog && (edge - far) * side >= clearance;
            let radius = if is_jog { bends.jog_radius } else { radius };
            if (far - run.at) * side > 0.0 && 0.0 < beyond && beyond < radius && !stays_clear {
                let [inner, along] = [radius - clearance, radius - beyond.max(clearance)];
                needed[1] = needed[1].max(radius - (inner * inner - along * along).sqrt());
            }
        }
        needed
    }
}
