//! A straight or an arc of less than half a turn, in a form that needs no sines and that stays exact
//! as an arc flattens.

use crate::chip::{Curve, Piece, Point, Pose, Rect};

#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub ends: [Point; 2],
    pub directions: [Point; 2],
    /// Positive to the left.
    pub curvature: f64,
    pub frame: Rect,
    /// Where the tangents at its ends meet, or any point of a straight.
    pub apex: Point,
}

/// A point of a span, and the direction to the span's left there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub at: Point,
    pub left: Point,
}

impl Span {
    pub fn straight(ends: [Point; 2], direction: Point) -> Self {
        Self {
            ends,
            directions: [direction; 2],
            curvature: 0.0,
            apex: ends[0],
            frame: Rect::spanning(ends[0], ends[1]),
        }
    }

    /// The sides of a closed outline.
    pub fn sides(corners: [Point; 4]) -> impl Iterator<Item = Self> {
        (0..4).filter_map(move |side| {
            let (from, to) = (corners[side], corners[(side + 1) % 4]);
            let direction = (to - from) * from.distance(to).recip();
            (from != to).then(|| Self::straight([from, to], direction))
        })
    }

    pub fn start(&self) -> Spot {
        Spot {
            at: self.ends[0],
            left: self.directions[0].left(),
        }
    }

    /// The foot of the normal through `point`, if it is on the span, and how far left of it `point` is.
    pub fn project(&self, point: Point) -> Option<(Spot, f64)> {
        if self.end_beyond(point).is_some() {
            return None;
        }
        let normal = self.directions[0].left() - (point - self.ends[0]) * self.curvature;
        let scale = normal.length();
        let (left, aside) = (
            normal * scale.recip(),
            2.0 * self.level(point) / (1.0 + scale),
        );
        let at = point - left * aside;
        (scale > 1e-9).then_some((Spot { at, left }, aside))
    }

    /// The spots within this span that lie on a normal to `other` as well. It must be the more curved.
    pub fn facing(&self, other: &Self) -> impl Iterator<Item = Spot> {
        let [own, theirs] = [self, other].map(Self::start);
        let axis = (theirs.at - own.at) * (self.curvature * other.curvature)
            + theirs.left * self.curvature
            - own.left * other.curvature;
        let is_within = move |left: &Point| {
            let [first, last] = self.directions.map(Point::left);
            first.cross(*left) * self.curvature > 0.0 && left.cross(last) * self.curvature > 0.0
        };
        let lefts = (self.curvature != 0.0).then(|| {
            let axis = axis * axis.length().recip();
            [axis, axis * -1.0]
        });
        let lefts = lefts.into_iter().flatten().filter(is_within);
        lefts.map(move |left| Spot {
            at: own.at + (own.left - left) * self.curvature.recip(),
            left,
        })
    }

    /// Whether all of `other` lies `distance` or more beyond one of the tangents at this span's ends.
    pub fn passes(&self, other: &Self, distance: f64) -> bool {
        (0..if self.curvature == 0.0 { 1 } else { 2 }).any(|end| {
            let aside = |point: Point| self.directions[end].cross(point - self.ends[end]);
            let asides = [other.ends[0], other.apex, other.ends[1]].map(aside);
            (self.curvature <= 0.0 && asides.iter().all(|&aside| aside > distance))
                || (self.curvature >= 0.0 && asides.iter().all(|&aside| aside < -distance))
        })
    }

    /// Whether the two pass through each other once.
    pub fn cuts(&self, other: &Self) -> bool {
        self.parts(other.ends)
            && other.parts(self.ends)
            && self.curve().distance(&other.curve()) < 1e-3
    }

    /// Whether this span, with the tangents beyond its ends, runs between two points.
    fn parts(&self, points: [Point; 2]) -> bool {
        let [a, b] = points.map(|point| match self.end_beyond(point) {
            Some(end) => self.directions[end].cross(point - self.ends[end]),
            None => self.level(point),
        });
        a * b < 0.0
    }

    fn end_beyond(&self, point: Point) -> Option<usize> {
        let ahead = |end: usize| (point - self.ends[end]).dot(self.directions[end]);
        // A point on the border between two spans must belong to one of them.
        match (ahead(0) < -1e-9, ahead(1) > 1e-9) {
            (true, _) => Some(0),
            (_, true) => Some(1),
            _ => None,
        }
    }

    /// Zero on the span's line or circle, and positive to its left.
    fn level(&self, point: Point) -> f64 {
        let step = point - self.ends[0];
        self.directions[0].cross(step) - self.curvature * step.dot(step) / 2.0
    }

    fn curve(&self) -> Curve {
        let [first, last] = self.directions;
        let angle = libm::atan2(first.cross(last), first.dot(last)).to_degrees();
        let radius = self.curvature.abs().recip();
        match angle.abs() < 1e-6 {
            true => Curve::between(self.ends[0], self.ends[1]),
            false => Curve::new(
                Pose::new(self.ends[0], first.heading()),
                Piece::Arc { radius, angle },
            ),
        }
    }
}
