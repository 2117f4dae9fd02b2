//! Rectangles along the axes.

use super::{Point, Pose};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    /// The lower left corner.
    pub low: Point,
    /// The upper right corner.
    pub high: Point,
}

impl Rect {
    /// The rectangle with two opposite corners.
    pub fn spanning(a: Point, b: Point) -> Self {
        Self {
            low: Point::new(a.x.min(b.x), a.y.min(b.y)),
            high: Point::new(a.x.max(b.x), a.y.max(b.y)),
        }
    }

    pub fn width(&self) -> f64 {
        self.high.x - self.low.x
    }

    pub fn height(&self) -> f64 {
        self.high.y - self.low.y
    }

    pub fn centre(&self) -> Point {
        self.low.midway(self.high)
    }

    /// With `margin` added on every side.
    pub fn grown(&self, margin: f64) -> Self {
        let step = Point::new(margin, margin);
        Self {
            low: self.low - step,
            high: self.high + step,
        }
    }

    /// With `margin` taken off every side, if that leaves an inside.
    pub fn shrunk(&self, margin: f64) -> Option<Self> {
        Some(self.grown(-margin)).filter(|core| core.width() > 0.0 && core.height() > 0.0)
    }

    /// The least rectangle that also holds `point`.
    pub fn including(&self, point: Point) -> Self {
        Self {
            low: Point::new(self.low.x.min(point.x), self.low.y.min(point.y)),
            high: Point::new(self.high.x.max(point.x), self.high.y.max(point.y)),
        }
    }

    /// The part that lies in `other`, which it must meet.
    pub fn within(&self, other: &Self) -> Self {
        Self::spanning(other.nearest(self.low), other.nearest(self.high))
    }

    /// The edge counts as inside.
    pub fn contains(&self, point: Point) -> bool {
        (self.low.x..=self.high.x).contains(&point.x)
            && (self.low.y..=self.high.y).contains(&point.y)
    }

    /// Whether they overlap or touch.
    pub fn meets(&self, other: &Self) -> bool {
        self.low.x <= other.high.x
            && other.low.x <= self.high.x
            && self.low.y <= other.high.y
            && other.low.y <= self.high.y
    }

    /// The point of the filled rectangle that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Point {
        Point::new(
            point.x.max(self.low.x).min(self.high.x),
            point.y.max(self.low.y).min(self.high.y),
        )
    }

    /// Zero inside.
    pub fn distance_to(&self, point: Point) -> f64 {
        self.nearest(point).distance(point)
    }

    /// How far it reaches ahead of `pose`.
    pub fn reach(&self, pose: Pose) -> f64 {
        let forwards = pose.direction();
        let ahead = self
            .corners()
            .map(|corner| (corner - pose.at).dot(forwards));
        ahead.into_iter().fold(f64::NEG_INFINITY, f64::max)
    }

    /// The least side of a square that meets both. It is negative where they overlap.
    pub fn apart(&self, other: &Self) -> f64 {
        let [ahead, behind] = [other.low - self.high, self.low - other.high];
        ahead.x.max(behind.x).max(ahead.y).max(behind.y)
    }

    /// Anticlockwise from the lower left.
    pub fn corners(&self) -> [Point; 4] {
        let (low, high) = (self.low, self.high);
        [
            low,
            Point::new(high.x, low.y),
            high,
            Point::new(low.x, high.y),
        ]
    }
}
