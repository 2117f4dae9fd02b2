//! Where curves meet, and where they come nearest.

use super::{Curve, Piece, Point, Pose, Rect};

/// The place where two shapes come nearest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Approach {
    pub distance: f64,
    /// Midway between the two nearest points.
    pub at: Point,
}

impl Approach {
    pub fn between(a: Point, b: Point) -> Self {
        Self {
            distance: a.distance(b),
            at: a.midway(b),
        }
    }

    pub fn nearer(self, other: Self) -> Self {
        if other.distance < self.distance {
            other
        } else {
            self
        }
    }
}

impl Curve {
    /// The point of the curve that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Point {
        let along = self.along(point);
        if self.piece.radius().is_none() {
            return self.start.at + self.direction * along.max(0.0).min(self.length());
        }
        if along <= self.length() {
            self.pose_at(along).at
        } else if self.start.at.distance(point) <= self.end.at.distance(point) {
            self.start.at
        } else {
            self.end.at
        }
    }

    pub fn distance_to(&self, point: Point) -> f64 {
        self.nearest(point).distance(point)
    }

    /// Zero, up to rounding, where they meet.
    pub fn distance(&self, other: &Self) -> f64 {
        self.approach(other).distance
    }

    /// Two curves come nearest at an end of one, where they meet, or on a normal to both. Each such
    /// place is first moved onto the curves, so a place that lies beyond one does no harm.
    pub fn approach(&self, other: &Self) -> Approach {
        let to_other = |point| Approach::between(point, other.nearest(point));
        let to_self = |point| Approach::between(point, self.nearest(point));
        let at_ends = to_other(self.start.at)
            .nearer(to_other(self.end.at))
            .nearer(to_self(other.start.at))
            .nearer(to_self(other.end.at));
        let within = self.meetings(other).chain(self.common_normals(other));
        within.fold(at_ends, |best, point| {
            best.nearer(to_other(self.nearest(point)))
        })
    }

    /// Their approach, if it is nearer than `limit`. Most pairs that are not cost far less.
    pub fn nearer_than(&self, other: &Self, limit: f64) -> Option<Approach> {
        if self.is_passed_by(other, limit) || other.is_passed_by(self, limit) {
            return None;
        }
        Some(self.approach(other)).filter(|approach| approach.distance < limit)
    }

    /// Whether this is a straight, and `other` surely stays `limit` to one side of its line.
    fn is_passed_by(&self, other: &Self, limit: f64) -> bool {
        let room = match (self.piece, other.piece) {
            (Piece::Arc { .. }, _) => return false,
            (_, Piece::Straight(_)) => limit,
            (_, arc) => limit + arc.length() / 2.0,
        };
        let [a, b] =
            [other.start, other.end].map(|end| self.direction.cross(end.at - self.start.at));
        a.min(b) >= room || a.max(b) <= -room
    }

    /// The stretches of this curve that are nearer to `other` than `limit`, as lengths along it.
    pub fn stretches_near(&self, other: &Self, limit: f64) -> Vec<[f64; 2]> {
        // The edge of what is that near lies on two parallels to `other`, and two circles round its ends.
        let circle = |centre: Point, radius: f64| {
            let start = Pose::new(centre - Point::new(0.0, radius), 0.0);
            Self::new(
                start,
                Piece::Arc {
                    radius,
                    angle: 90.0,
                },
            )
        };
        let parallel = |aside: f64| match other.circle() {
            Some((centre, radius)) => circle(centre, (radius + aside).abs()),
            None => {
                let at = other.start.at + other.direction.left() * aside;
                Self::new(Pose::new(at, other.start.heading), other.piece)
            }
        };
        let ends = [other.start, other.end].map(|end| circle(end.at, limit));
        let edges = ends.into_iter().chain([limit, -limit].map(parallel));
        let meetings = edges.flat_map(|edge| self.meetings(&edge));
        let mut stops: Vec<f64> = meetings.map(|point| self.along(point)).collect();
        stops.retain(|&along| 0.0 < along && along < self.length());
        stops.extend([0.0, self.length()]);
        stops.sort_by(f64::total_cmp);
        let is_near =
            |&[from, to]: &[f64; 2]| other.distance_to(self.pose_at(from.midpoint(to)).at) < limit;
        let stretches = stops.windows(2).map(|ends| [ends[0], ends[1]]);
        stretches.filter(is_near).collect()
    }

    /// The approach to a filled rectangle.
    pub fn approach_rect(&self, rect: &Rect) -> Approach {
        let at_start = Approach::between(self.start.at, rect.nearest(self.start.at));
        let sides = rect.sides().into_iter();
        sides.fold(at_start, |best, side| best.nearer(self.approach(&side)))
    }

    /// Where the whole lines or circles of two curves meet. Parallel lines and circles with one
    /// centre don't.
    pub fn meetings(&self, other: &Self) -> impl Iterator<Item = Point> + use<> {
        let points = match (self.circle(), other.circle()) {
            (None, None) => {
                let sine = self.direction.cross(other.direction);
                let along = (other.start.at - self.start.at).cross(other.direction) / sine;
                let point = self.start.at + self.direction * along;
                [(sine.abs() > 1e-14).then_some(point), None]
            }
            (Some(circle), None) => line_meets_circle(other.start.at, other.direction, circle),
            (None, Some(circle)) => line_meets_circle(self.start.at, self.direction, circle),
            (Some((centre, radius)), Some((other_centre, other_radius))) => {
                let apart = centre.distance(other_centre);
                let towards = (other_centre - centre) * apart.recip();
                let squares = (radius - other_radius) * (radius + other_radius);
                let on_chord = centre + towards * ((apart + squares / apart) / 2.0);
                line_meets_circle(on_chord, towards.left(), (centre, radius))
            }
        };
        points.into_iter().flatten()
    }

    /// The points of this curve's whole line or circle whose normal is also one of `other`'s.
    fn common_normals(&self, other: &Self) -> impl Iterator<Item = Point> + use<> {
        let points = match (self.circle(), other.circle()) {
            (None, None) => [None, None],
            (None, Some((centre, _))) => [Some(self.pose_at(self.along(centre)).at), None],
            (Some(circle), None) => line_meets_circle(circle.0, other.direction.left(), circle),
            (Some(circle), Some((other_centre, _))) => {
                let step = other_centre - circle.0;
                line_meets_circle(circle.0, step * step.length().recip(), circle)
            }
        };
        points.into_iter().flatten()
    }
}

/// A `direction` that is not a number, as between two equal centres, meets nothing.
fn line_meets_circle(
    on_line: Point,
    direction: Point,
    (centre, radius): (Point, f64),
) -> [Option<Point>; 2] {
    let foot = on_line + direction * (centre - on_line).dot(direction);
    let aside = foot.distance(centre);
    let half_chord = ((radius - aside) * (radius + aside)).sqrt();
    [-half_chord, half_chord].map(|step| (aside <= radius).then(|| foot + direction * step))
}
