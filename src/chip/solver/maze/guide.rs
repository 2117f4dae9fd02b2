//! The line that a search follows, which is also its estimate of the way that is left.

use crate::chip::Point;

pub(super) struct Guide {
    corners: Vec<Point>,
    /// The length from each corner to the end.
    rests: Vec<f64>,
    /// A corner counts as passed from this near.
    reach: f64,
    angles: u32,
}

impl Guide {
    /// `corners` holds the start, and the end if that is another point.
    pub fn new(mut corners: Vec<Point>, reach: f64, angles: u32) -> Self {
        corners.dedup();
        corners.resize(corners.len().max(2), corners[0]);
        let mut guide = Self {
            rests: vec![0.0; corners.len()],
            corners,
            reach,
            angles,
        };
        for leg in (1..guide.corners.len()).rev() {
            guide.rests[leg - 1] = guide.left(guide.corners[leg - 1], leg);
        }
        guide
    }

    /// Where `leg` ends. The first leg is 1.
    pub fn corner(&self, leg: usize) -> Point {
        self.corners[leg]
    }

    pub fn is_last(&self, leg: usize) -> bool {
        leg + 1 == self.corners.len()
    }

    /// About how far it is to the end from `point`, which is on `leg`.
    pub fn left(&self, point: Point, leg: usize) -> f64 {
        let step = self.corners[leg] - point;
        let (long, short) = (
            step.x.abs().max(step.y.abs()),
            step.x.abs().min(step.y.abs()),
        );
        self.rests[leg]
            + match self.angles {
                0 => step.length(),
                45 => long + (std::f64::consts::SQRT_2 - 1.0) * short,
                _ => long + short,
            }
    }

    /// The leg of a route that has come to `point` from `leg`.
    pub fn advance(&self, point: Point, mut leg: usize) -> usize {
        while !self.is_last(leg) {
            let [before, corner, after] = [leg - 1, leg, leg + 1].map(|index| self.corners[index]);
            let unit = |step: Point| step * step.length().recip();
            let (inwards, onwards, step) =
                (unit(corner - before), unit(after - corner), point - corner);
            let beside =
                step.dot(inwards + onwards) >= 0.0 && step.dot(inwards) >= -4.0 * self.reach;
            if !beside && step.length() > self.reach {
                break;
            }
            leg += 1;
        }
        leg
    }
}
