//! The square that a crossing takes up.

use super::segment::{SLACK, Segment, chord_to_rect};
use crate::chip::{Curve, Point, Pose, Rect};

#[derive(Clone, Copy, Debug)]
pub(in crate::chip::solver) struct Square {
    pub centre: Point,
    /// The direction of one of the two nets.
    pub axis: Point,
    /// Half the side.
    pub half: f64,
}

impl Square {
    /// How far the corners are from the centre.
    pub fn reach(&self) -> f64 {
        self.half * std::f64::consts::SQRT_2
    }

    fn local(&self, point: Point) -> Point {
        let step = point - self.centre;
        Point::new(step.dot(self.axis), self.axis.cross(step))
    }

    fn local_outline(&self) -> Rect {
        Rect::spanning(Point::default(), Point::default()).grown(self.half)
    }

    /// Whether `segment` comes within `distance`, which is negative for a depth inside.
    pub fn is_near(&self, segment: &Segment, distance: f64) -> bool {
        let outline = self.local_outline().grown(distance.min(0.0));
        let limit = (distance - SLACK).max(SLACK);
        let [start, end] = segment.chord().map(|end| self.local(end));
        let rough = chord_to_rect([start, end], &outline);
        if (rough - limit).abs() >= segment.bulge {
            return rough < limit;
        }
        let heading = segment.curve.start.heading - self.axis.heading();
        let curve = Curve::new(Pose::new(start, heading), segment.curve.piece);
        curve.approach_rect(&outline).distance < limit
    }

    pub fn is_near_rect(&self, rect: &Rect, distance: f64) -> bool {
        if rect.distance_to(self.centre) > self.reach() + distance {
            return false;
        }
        let corner = |point: Point| self.centre + self.axis * point.x + self.axis.left() * point.y;
        let corners = self.local_outline().corners().map(corner);
        let side = |index: usize| [corners[index], corners[(index + 1) % 4]];
        self.local_outline().contains(self.local(rect.centre()))
            || (0..4).any(|index| chord_to_rect(side(index), rect) < (distance - SLACK).max(SLACK))
    }

    /// Squares that only touch don't overlap.
    pub fn overlaps(&self, other: &Self) -> bool {
        let spread = self.axis.dot(other.axis).abs() + self.axis.cross(other.axis).abs();
        let apart = self.half * (1.0 + spread) - SLACK;
        let offsets = [self.local(other.centre), other.local(self.centre)];
        (offsets.iter()).all(|offset| offset.x.abs().max(offset.y.abs()) < apart)
    }
}
