//! What takes up room, as straight edges in the frame of some direction.

use crate::chip::geometry::chord::foot;
use crate::chip::solver::layout::{Layout, Pass};
use crate::chip::solver::route::Route;
use crate::chip::solver::task::Task;
use crate::chip::{Curve, Point, Pose, Rect};

/// A bend is as many chords as it has times this angle, and at least three.
const CHORD_ANGLE: f64 = 30.0;
/// What an edge forgives, so that things at exactly the separation don't stop each other, in µm.
pub(super) const PLAY: f64 = 1e-4;

/// Axes at a right angle, of either hand.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub origin: Point,
    pub x: Point,
    pub y: Point,
}

/// Two edges keep the sum of their margins apart.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub ends: [Point; 2],
    pub margin: f64,
}

impl Frame {
    /// With x along `pose`, and y to its left.
    pub fn at(pose: Pose) -> Self {
        let x = pose.direction();
        Self {
            origin: pose.at,
            x,
            y: x.left(),
        }
    }

    pub fn mirrored(self) -> Self {
        Self {
            y: self.y * -1.0,
            ..self
        }
    }

    pub fn transposed(self) -> Self {
        Self {
            x: self.y,
            y: self.x,
            ..self
        }
    }

    pub fn local(&self, point: Point) -> Point {
        let step = point - self.origin;
        Point::new(step.dot(self.x), step.dot(self.y))
    }

    pub fn on_chip(&self, point: Point) -> Point {
        self.origin + self.x * point.x + self.y * point.y
    }

    /// A rectangle on the chip that holds a local one.
    pub fn cover(&self, area: Rect) -> Rect {
        hull(area.corners().map(|corner| self.on_chip(corner)))
    }

    /// An `edge` on the chip, in this frame.
    pub fn edge(&self, edge: &Edge) -> Edge {
        Edge {
            ends: edge.ends.map(|end| self.local(end)),
            ..*edge
        }
    }

    /// The sides of the square in which `net` makes a `pass`.
    pub fn square(&self, layout: &Layout, net: usize, pass: &Pass) -> [Edge; 4] {
        let task = layout.task;
        let own = Self::at(layout.routes()[net].pose_at(pass.along));
        let half = task.chip.crossing_side([net, pass.other]) / 2.0;
        let corners = hull([Point::default()]).grown(half).corners();
        let margin = task.clearance - task.separation / 2.0;
        self.outline(corners.map(|corner| own.on_chip(corner)), margin)
    }

    /// The sides of the die, and of the devices that meet `area` on the chip.
    pub fn walls(self, task: &Task, area: Rect) -> impl Iterator<Item = Edge> {
        let margin = task.clearance - task.pitch + task.separation / 2.0;
        let shapes = task.chip.devices.iter().map(|device| &device.shape);
        (shapes.filter(move |shape| shape.bounds().meets(&area)))
            .flat_map(|shape| shape.boxes())
            .filter(move |rect| rect.meets(&area))
            .chain([&task.chip.die])
            .flat_map(move |rect| self.outline(rect.corners(), margin))
    }

    fn outline(&self, corners: [Point; 4], margin: f64) -> [Edge; 4] {
        [0, 1, 2, 3].map(|side| Edge {
            ends: [side, (side + 1) % 4].map(|corner| self.local(corners[corner])),
            margin,
        })
    }
}

/// The least rectangle that holds `points`, of which there must be one.
pub(super) fn hull(points: impl IntoIterator<Item = Point>) -> Rect {
    let mut points = points.into_iter();
    let first = points.next().unwrap_or_default();
    points.fold(Rect::spanning(first, first), |all, point| {
        all.including(point)
    })
}

impl Edge {
    /// The chords that stand for a net's `curve`, on the chip.
    pub fn along(task: &Task, curve: &Curve) -> Vec<Self> {
        let count = match curve.piece {
            corner if corner.is_corner() => 0,
            straight if straight.is_straight() => 1,
            bend => ((bend.turned() / CHORD_ANGLE).ceil() as u32).max(3),
        };
        let arcs = Route {
            curves: curve.arcs().collect(),
        };
        let step = arcs.length() / f64::from(count);
        let chord = |index: u32| {
            let [from, middle, to] =
                [0.0, 0.5, 1.0].map(|share| arcs.pose_at(step * (f64::from(index) + share)).at);
            Self {
                ends: [from, to],
                margin: task.separation / 2.0 + foot(middle, [from, to]).1.length(),
            }
        };
        (0..count).map(chord).collect()
    }

    pub fn bounds(&self) -> Rect {
        hull(self.ends).grown(self.margin.max(0.0))
    }

    /// The least and the most y that it has between two x.
    pub fn heights_over(&self, from: f64, to: f64) -> Option<[f64; 2]> {
        let [a, b] = self.ends;
        let (left, right) = (a.x.min(b.x).max(from), a.x.max(b.x).min(to));
        let [first, second] = match (b.x - a.x).abs() < PLAY {
            true => [a.y, b.y],
            false => [left, right].map(|x| a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x)),
        };
        (left <= right).then(|| [first.min(second), first.max(second)])
    }

    /// How far it can move along x before it is too near `other`. If it is so already, it may only
    /// move away.
    pub fn slack(&self, other: &Self) -> f64 {
        let distance = (self.margin + other.margin - PLAY).max(100.0 * PLAY);
        let flip = |point: Point| Point::new(-point.x, point.y);
        let own = self.ends.map(|end| travel(end, other.ends, distance));
        let theirs = (other.ends).map(|end| travel(flip(end), self.ends.map(flip), distance));
        own.into_iter().chain(theirs).fold(f64::INFINITY, f64::min)
    }
}

/// How far `point` moves along x until it comes within `distance` of `chord`, or nearer still.
fn travel(point: Point, chord @ [a, b]: [Point; 2], distance: f64) -> f64 {
    let (_, away) = foot(point, chord);
    if away.x > -PLAY {
        // The distance is convex along the way, so once it has stopped falling it never does again.
        return f64::INFINITY;
    } else if away.length() <= distance {
        return 0.0;
    }
    let to_end = |end: Point| {
        let step = end - point;
        (step.y.abs() < distance).then(|| step.x - (distance * distance - step.y * step.y).sqrt())
    };
    let share = |offset: Point| (point.y - a.y - offset.y) / (b.y - a.y);
    let normal = (b - a).left() * (distance / a.distance(b));
    let to_side = |offset: Point| {
        let share = Some(share(offset)).filter(|share| (0.0..=1.0).contains(share))?;
        Some(a.x + offset.x + share * (b.x - a.x) - point.x)
    };
    let hits = [
        to_end(a),
        to_end(b),
        to_side(normal),
        to_side(normal * -1.0),
    ];
    hits.into_iter()
        .flatten()
        .fold(f64::INFINITY, f64::min)
        .max(0.0)
}
