//! The square that a crossing takes up.

use std::f64::consts::{FRAC_PI_4, SQRT_2};

use super::segment::{SLACK, Segment};
use crate::chip::geometry::chord::chord_to_rect;
use crate::chip::solver::task::bends_sharply;
use crate::chip::{Curve, Point, Pose, Rect, Rules};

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
        self.half * SQRT_2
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

    /// Whether `segment`, of one of the square's two nets, lays its width on the square. The net's
    /// way out of the square, or in, does not count.
    pub fn is_touched_again(&self, segment: &Segment, rules: &Rules) -> bool {
        let width = rules.width;
        let widened = Self {
            half: self.half + width / 2.0,
            ..*self
        };
        if bends_sharply(rules) {
            return widened.is_near(segment, -10.0 * SLACK);
        }
        // A bend from the middle of a side is out of the widened square by then.
        let way_out = FRAC_PI_4 * width;
        let [head, tail] = segment.chord().map(|end| {
            let Point { x, y } = self.local(end);
            let from_side = Point::new(x.abs().max(y.abs()) - self.half, x.abs().min(y.abs()));
            (way_out - from_side.length()).max(0.0)
        });
        self.is_near(segment, -10.0 * SLACK)
            || (segment.trimmed(head, tail))
                .is_some_and(|rest| widened.is_near(&rest, -10.0 * SLACK))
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
        [(self, other), (other, self)].iter().all(|(a, b)| {
            let offset = a.local(b.centre);
            offset.x.abs().max(offset.y.abs()) < a.half + b.half * spread - SLACK
        })
    }
}
