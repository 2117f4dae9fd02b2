//! Pieces laid down on the chip.

use std::f64::consts::TAU;

use super::smooth::{Bezier, EulerBend};
use super::{Piece, Point, Pose, Rect};

impl Pose {
    /// Where `piece` ends if it starts here.
    pub fn after(self, piece: Piece) -> Self {
        match piece {
            Piece::Straight(length) => self.ahead(length),
            // By the chord, since a far centre would lose precision.
            Piece::Arc { radius, angle } | Piece::Euler { radius, angle, .. } => {
                let chord = 2.0 * libm::sin((angle.abs() / 2.0).to_radians()) * radius;
                let step = Point::unit(self.heading + angle / 2.0) * chord;
                Self::new(self.at + step, self.heading + angle)
            }
            Piece::SBend { ahead, aside } => {
                let forwards = self.direction();
                Self::new(
                    self.at + forwards * ahead + forwards.left() * aside,
                    self.heading,
                )
            }
            Piece::Corner(angle) => Self::new(self.at, self.heading + angle),
        }
    }
}

/// A piece laid down on the chip. Make one with [`Curve::new`], which keeps the fields in step.
///
/// A smooth one has its length, poses and bounds. Everything else must be asked of its
/// [arcs](Self::arcs). A corner counts as a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Curve {
    pub start: Pose,
    pub end: Pose,
    pub piece: Piece,
    /// The step of length 1 along `start`.
    pub direction: Point,
}

impl Curve {
    pub fn new(start: Pose, piece: Piece) -> Self {
        Self {
            start,
            end: start.after(piece),
            piece,
            direction: start.direction(),
        }
    }

    /// The straight from one point to another.
    pub fn between(from: Point, to: Point) -> Self {
        let (step, length) = (to - from, from.distance(to));
        let heading = step.heading();
        Self {
            start: Pose::new(from, heading),
            end: Pose::new(to, heading),
            piece: Piece::Straight(length),
            direction: match length {
                0.0 => Point::unit(heading),
                _ => Point::new(step.x / length, step.y / length),
            },
        }
    }

    /// `pieces`, laid one after another from `start`.
    pub fn chain(start: Pose, pieces: &[Piece]) -> impl Iterator<Item = Self> {
        pieces.iter().scan(start, |pose, &piece| {
            let curve = Self::new(*pose, piece);
            *pose = curve.end;
            Some(curve)
        })
    }

    /// The curve itself, or the arcs that follow a smooth one to a tenth of a nanometre.
    pub fn arcs(self) -> impl Iterator<Item = Self> {
        let arcs = match self.piece {
            Piece::Euler { radius, angle, p } => EulerBend::new(radius, angle, p).arcs(),
            Piece::SBend { ahead, aside } => Bezier { ahead, aside }.arcs(),
            _ => Vec::new(),
        };
        let arcs: Vec<_> = Self::chain(self.start, &arcs).collect();
        arcs.is_empty().then_some(self).into_iter().chain(arcs)
    }

    pub fn length(&self) -> f64 {
        self.piece.length()
    }

    pub fn reversed(&self) -> Self {
        Self::new(self.end.reversed(), self.piece.reversed())
    }

    /// This curve and the `next` as one, if their pieces can be [joined](Piece::joined).
    pub fn joined(&self, next: &Self) -> Option<Self> {
        Some(Self::new(self.start, self.piece.joined(next.piece)?))
    }

    /// An arc's centre and radius.
    pub fn circle(&self) -> Option<(Point, f64)> {
        let Piece::Arc { radius, angle } = self.piece else {
            return None;
        };
        let inwards = self.direction.left() * radius.copysign(angle);
        Some((self.start.at + inwards, radius))
    }

    /// The pose at a length `along` the curve.
    pub fn pose_at(&self, along: f64) -> Pose {
        match self.piece {
            Piece::Straight(_) | Piece::Corner(_) => {
                Pose::new(self.start.at + self.direction * along, self.start.heading)
            }
            Piece::Arc { .. } => self.start.after(self.piece.with_length(along)),
            Piece::Euler { .. } | Piece::SBend { .. } => {
                let mut left = along;
                for arc in self.arcs() {
                    if left < arc.length() {
                        return arc.pose_at(left);
                    }
                    left -= arc.length();
                }
                self.end
            }
        }
    }

    /// The part between two lengths along the curve.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self::new(self.pose_at(from), self.piece.with_length(to - from))
    }

    /// How far along the curve's whole line or circle `point` lies. On a circle this is never
    /// negative.
    pub fn along(&self, point: Point) -> f64 {
        let step = point - self.start.at;
        let forwards = step.dot(self.direction);
        let Piece::Arc { radius, angle } = self.piece else {
            return forwards;
        };
        let inwards = self.direction.cross(step) * angle.signum();
        let turn = libm::atan2(forwards, radius - inwards);
        radius * if turn < 0.0 { turn + TAU } else { turn }
    }

    /// How far along the curve it comes nearest to `point`.
    pub fn along_nearest(&self, point: Point) -> f64 {
        match self.along(point) {
            along if (0.0..=self.length()).contains(&along) => along,
            _ if self.start.at.distance(point) <= self.end.at.distance(point) => 0.0,
            _ => self.length(),
        }
    }

    /// The least rectangle that holds the curve.
    pub fn bounds(&self) -> Rect {
        let mut bounds = Rect::spanning(self.start.at, self.end.at);
        if let Some((centre, radius)) = self.circle() {
            // An arc is furthest out where it runs along an axis.
            let (from, to) = (self.start.heading / 90.0, self.end.heading / 90.0);
            let (first, last) = (from.min(to).ceil() as i64, from.max(to).floor() as i64);
            for quarter in (first..=last).take(4) {
                let inwards = Point::unit(90.0 * quarter as f64).left();
                bounds = bounds.including(centre - inwards * radius.copysign(to - from));
            }
        } else if self.piece.is_smooth() {
            for Rect { low, high } in self.arcs().map(|arc| arc.bounds()) {
                bounds = bounds.including(low).including(high);
            }
        }
        bounds
    }

    /// Its ends, and its points that are furthest out along each axis.
    pub fn extremes(&self) -> impl Iterator<Item = Point> {
        let facing = self.circle().into_iter().flat_map(|(centre, radius)| {
            [0.0, 90.0, 180.0, 270.0]
                .map(|heading| self.nearest(centre + Point::unit(heading) * radius))
        });
        [self.start.at, self.end.at].into_iter().chain(facing)
    }
}

impl Rect {
    pub fn sides(&self) -> [Curve; 4] {
        let corners = self.corners();
        [0, 1, 2, 3].map(|side| Curve::between(corners[side], corners[(side + 1) % 4]))
    }
}
