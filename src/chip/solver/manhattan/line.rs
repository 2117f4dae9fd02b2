//! A Manhattan route as the coordinates of its runs.

use super::bends::Bends;
use crate::chip::geometry::off_multiple;
use crate::chip::solver::route::Route;
use crate::chip::{Net, Piece, Point, Pose};

/// Smaller differences are rounding, in µm.
pub(super) const ROUNDING: f64 = 1e-7;
/// The least height of a jog that is free to move, in µm.
pub(super) const LEAST_JOG: f64 = 1e-3;

/// Horizontal and vertical runs in turn, with sharp corners. Each run reaches from the coordinate of
/// the run before it to that of the next, so one number moves it and keeps the line whole.
///
/// The first and the last run are caps of no length, which lie across the line's two ends.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Line {
    /// The axis on which the first coordinate is measured: 0 for x and 1 for y.
    pub first_axis: usize,
    pub at: Vec<f64>,
}

impl Point {
    pub(super) fn on(self, axis: usize) -> f64 {
        [self.x, self.y][axis]
    }

    /// The point at `at` on `axis`, and at `other` on the other one.
    pub(super) fn with(axis: usize, at: f64, other: f64) -> Self {
        match axis {
            0 => Self::new(at, other),
            _ => Self::new(other, at),
        }
    }
}

/// The axis that `pose` heads along.
pub(super) fn axis_of(pose: Pose) -> usize {
    usize::from(pose.direction().x.abs() < 0.5)
}

impl Line {
    /// The line from `start` through `points`, the last of which is its end.
    pub fn through(start: Pose, points: &[Point]) -> Self {
        let first_axis = axis_of(start);
        let ends = [first_axis, 1 - first_axis].map(|axis| start.at.on(axis));
        let rest = (points.iter().zip(first_axis..)).map(|(point, axis)| point.on(axis % 2));
        Self {
            first_axis,
            at: ends.into_iter().chain(rest).collect(),
        }
    }

    /// Two stubs as one line. `runs` lead from the last run of the first to that of the second.
    pub fn joining(stubs: [&Self; 2], runs: Vec<f64>) -> Self {
        let [head, tail] = stubs.map(|stub| stub.at[..stub.last() - 1].iter().copied());
        Self {
            first_axis: stubs[0].first_axis,
            at: head.chain(runs).chain(tail.rev()).collect(),
        }
    }

    /// The line of a route that turns only by right angles and S-bends.
    pub fn of(net: &Net, route: &Route) -> Option<Self> {
        let mut points = Vec::new();
        let mut arcs = (route.curves.iter()).filter(|curve| !curve.piece.is_straight());
        while let Some(arc) = arcs.next() {
            let angle = arc.piece.angle();
            if off_multiple(angle, 90.0) < ROUNDING {
                for quarter in 0..(angle.abs() / 90.0).round() as u32 {
                    let radius = arc.piece.radius()?;
                    let along = radius * (90.0 * f64::from(quarter)).to_radians();
                    points.push(arc.pose_at(along).ahead(radius).at);
                }
            } else {
                let back = arcs.next()?;
                if angle.abs() > 90.0 || (angle + back.piece.angle()).abs() > ROUNDING {
                    return None;
                }
                points.extend([arc.end.at, back.end.at]);
            }
        }
        points.push(net.target.exit().at);
        let mut line = Self::through(net.source.exit(), &points);
        let lead = line.last() - 1;
        line.at[lead] = net.target.pose.at.on(line.axis(lead));
        Some(line)
    }

    /// The place of the last cap.
    pub fn last(&self) -> usize {
        self.at.len() - 1
    }

    pub fn axis(&self, run: usize) -> usize {
        (self.first_axis + run) % 2
    }

    pub fn is_cap(&self, run: usize) -> bool {
        run == 0 || run == self.last()
    }

    /// Whether `run` has a corner at both ends.
    pub fn is_inner(&self, run: usize) -> bool {
        run >= 2 && run + 2 <= self.last()
    }

    /// The length of `run`, which is negative if it runs against its axis.
    pub fn step(&self, run: usize) -> f64 {
        self.at[run + 1] - self.at[run - 1]
    }

    pub fn span(&self, run: usize) -> [f64; 2] {
        let before = self.at[if run == 0 { 1 } else { run - 1 }];
        let after = self.at[if run == self.last() { run - 1 } else { run + 1 }];
        [before.min(after), before.max(after)]
    }

    /// Where `run` ends.
    pub fn corner(&self, run: usize) -> Point {
        Point::with(self.axis(run), self.at[run], self.at[run + 1])
    }

    pub fn direction(&self, run: usize) -> Point {
        Point::with(self.axis(run), 0.0, self.step(run).signum())
    }

    /// The line's end, heading onwards.
    pub fn tip(&self) -> Pose {
        let run = self.last() - 1;
        Pose::new(self.corner(run), self.direction(run).heading().round())
    }

    /// Whether the line goes on after `run` as it did before, and does not turn back.
    pub fn is_step(&self, run: usize) -> bool {
        self.is_inner(run) && self.step(run - 1) * self.step(run + 1) > 0.0
    }

    /// Whether `run` is a step too short for two quarter turns, which becomes an S-bend.
    pub fn is_jog(&self, run: usize, radius: f64) -> bool {
        self.is_step(run) && self.step(run).abs() < 2.0 * radius - ROUNDING
    }

    /// How much of the runs on either side of `run` its bends take.
    pub fn setback(&self, run: usize, bends: &Bends) -> f64 {
        if self.is_cap(run) {
            0.0
        } else if self.is_jog(run, bends.radius) {
            bends.jog_setback(self.step(run).abs())
        } else {
            bends.radius
        }
    }

    /// The length that `run` needs for its bends.
    pub fn least_length(&self, run: usize, bends: &Bends) -> f64 {
        let (ends, radius) = ([run - 1, run + 1], bends.radius);
        let setbacks = || ends.iter().map(|&end| self.setback(end, bends)).sum();
        if !self.is_inner(run) {
            setbacks()
        } else if self.is_step(run) && !ends.iter().any(|&end| self.is_jog(end, radius)) {
            LEAST_JOG.min(self.step(run).abs())
        } else {
            f64::max(setbacks(), 2.0 * radius)
        }
    }

    pub fn bends(&self) -> usize {
        self.last() - 2
    }

    /// The length with sharp corners.
    pub fn length(&self) -> f64 {
        (1..self.last()).map(|run| self.step(run).abs()).sum()
    }

    /// The route of `net` along this line, which leads from exit to exit.
    pub fn route(&self, net: &Net, bends: &Bends) -> Route {
        let (source, target, radius) = (&net.source, &net.target, bends.radius);
        let taken = |run: usize| match self.is_jog(run, radius) {
            true => bends.half_jog(self.step(run).abs()),
            false => self.setback(run, bends),
        };
        if self.bends() == 0 {
            let length = source.pose.at.distance(target.pose.at);
            return Route::of(source.pose, &[Piece::Straight(length)]);
        }
        let mut pieces = vec![Piece::Straight(source.depth)];
        for run in 1..self.last() {
            if !self.is_jog(run, radius) {
                let length = self.step(run).abs() - (taken(run - 1) + taken(run + 1));
                pieces.push(Piece::Straight(length.max(0.0)));
            }
            if run + 1 < self.last() {
                let jog = (run..=run + 1).find(|&run| self.is_jog(run, radius));
                let radius = jog.map_or(radius, |_| bends.jog_radius);
                let turn = jog.map_or(90.0, |jog| {
                    let sine = (self.step(jog).abs() / (4.0 * radius)).sqrt();
                    2.0 * libm::asin(sine).to_degrees()
                });
                let angle = turn * self.direction(run).cross(self.direction(run + 1));
                pieces.push(Piece::Arc { radius, angle });
            }
        }
        pieces.push(Piece::Straight(target.depth));
        Route::of(source.pose, &pieces)
    }
}
