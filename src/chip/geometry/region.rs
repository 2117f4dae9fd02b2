//! Areas that curves are cut by: a crossing's square, and the surroundings of a port.

use super::{Approach, Curve, Piece, Point, Pose, Rect};

pub(crate) trait Region {
    fn contains(&self, point: Point) -> bool;

    /// Curves whose whole lines and circles hold all of the region's edge.
    fn edges(&self) -> [Curve; 4];

    /// `curve` in parts, each with whether it lies inside.
    fn cut(&self, curve: &Curve) -> Vec<(Curve, bool)> {
        let edges = self.edges();
        let meetings = edges.iter().flat_map(|edge| curve.meetings(edge));
        let mut stops: Vec<f64> = meetings.map(|point| curve.along(point)).collect();
        stops.retain(|&along| along > 0.0 && along < curve.length());
        stops.extend([0.0, curve.length()]);
        stops.sort_by(f64::total_cmp);
        let inside = |ends: &[f64]| self.contains(curve.pose_at(ends[0].midpoint(ends[1])).at);
        let parts: Vec<_> = stops.windows(2).map(|ends| (ends, inside(ends))).collect();
        let runs = parts.chunk_by(|a, b| a.1 == b.1);
        runs.map(|run| (curve.part(run[0].0[0], run[run.len() - 1].0[1]), run[0].1))
            .collect()
    }
}

/// A filled square at any angle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Square {
    centre: Point,
    direction: Point,
    half: f64,
}

impl Square {
    pub fn new(centre: Pose, side: f64) -> Self {
        Self {
            centre: centre.at,
            direction: centre.direction(),
            half: side / 2.0,
        }
    }

    /// Anticlockwise.
    pub fn corners(&self) -> [Point; 4] {
        let (ahead, left) = (
            self.direction * self.half,
            self.direction.left() * self.half,
        );
        [
            ahead + left,
            left - ahead,
            (ahead + left) * -1.0,
            ahead - left,
        ]
        .map(|step| self.centre + step)
    }

    pub fn bounds(&self) -> Rect {
        let [a, b, c, d] = self.corners();
        Rect::spanning(a, c).including(b).including(d)
    }

    pub fn approach(&self, curve: &Curve) -> Approach {
        let start = curve.start.at;
        let at_start = Approach::between(
            start,
            if self.contains(start) {
                start
            } else {
                self.centre
            },
        );
        self.edges()
            .iter()
            .fold(at_start, |best, edge| best.nearer(edge.approach(curve)))
    }

    pub fn approach_rect(&self, rect: &Rect) -> Approach {
        let at_centre = Approach::between(self.centre, rect.nearest(self.centre));
        rect.sides()
            .iter()
            .fold(at_centre, |best, side| best.nearer(self.approach(side)))
    }

    /// Whether it overlaps or touches `other`. If not, a side of one of them parts them.
    pub fn meets(&self, other: &Self) -> bool {
        let reach = |square: &Self, axis: Point| {
            square.half * (square.direction.dot(axis).abs() + square.direction.cross(axis).abs())
        };
        let axes = [self, other].map(|square| [square.direction, square.direction.left()]);
        axes.as_flattened().iter().all(|&axis| {
            (other.centre - self.centre).dot(axis).abs() <= reach(self, axis) + reach(other, axis)
        })
    }
}

impl Region for Square {
    fn contains(&self, point: Point) -> bool {
        let step = point - self.centre;
        step.dot(self.direction).abs() <= self.half && step.cross(self.direction).abs() <= self.half
    }

    fn edges(&self) -> [Curve; 4] {
        let corners = self.corners();
        [0, 1, 2, 3].map(|side| Curve::between(corners[side], corners[(side + 1) % 4]))
    }
}

/// The points within `reach` of a straight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Capsule {
    pub spine: Curve,
    pub reach: f64,
}

impl Region for Capsule {
    fn contains(&self, point: Point) -> bool {
        self.spine.distance_to(point) <= self.reach
    }

    fn edges(&self) -> [Curve; 4] {
        let aside = |pose: Pose, left: f64| {
            Pose::new(pose.at + pose.direction().left() * left, pose.heading)
        };
        let Curve {
            start, end, piece, ..
        } = self.spine;
        let round = Piece::Arc {
            radius: self.reach,
            angle: 180.0,
        };
        [
            Curve::new(aside(start, self.reach), piece),
            Curve::new(aside(start, -self.reach), piece),
            Curve::new(aside(start, -self.reach), round),
            Curve::new(aside(end, -self.reach), round),
        ]
    }
}
