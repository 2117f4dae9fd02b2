//! Euler bends and Bézier S-bends. Their distances have no closed form, so biarcs stand for them.

use std::f64::consts::FRAC_1_SQRT_2;

use super::{Curve, Piece, Point, Pose};

/// How far a biarc may stray from the curve that it stands for, in µm.
const STRAY: f64 = 5e-5;
/// A curve is halved at most this often, which bounds the work on one of absurd proportions.
const MOST_HALVINGS: u32 = 16;

/// A clothoid, an arc and the clothoid's mirror image: the partial Euler bend of Vogelbacher et al.,
/// Optics Express 27, 31394. The fields describe it turning left.
pub(super) struct EulerBend {
    /// The length of one clothoid, in units of `scale`. At a length s, its curvature is s.
    clothoid: f64,
    /// What the arc turns, in radians.
    arc: f64,
    scale: f64,
    side: f64,
}

impl EulerBend {
    pub fn new(radius: f64, angle: f64, p: f64) -> Self {
        let turn = angle.abs().to_radians();
        let (clothoid, arc) = ((p * turn).sqrt(), (1.0 - p) * turn);
        let along_chord = Point::unit(angle.abs() / 2.0);
        let half_chord = fresnel(clothoid).dot(along_chord) + libm::sin(arc / 2.0) / clothoid;
        Self {
            clothoid,
            arc,
            scale: radius * along_chord.y / half_chord,
            side: angle.signum(),
        }
    }

    pub fn length(&self) -> f64 {
        2.0 * self.clothoid * self.scale + self.arc * self.least_radius()
    }

    pub fn least_radius(&self) -> f64 {
        self.scale / self.clothoid
    }

    pub fn arcs(&self) -> Vec<Piece> {
        let pose = |s: f64| {
            let Point { x, y } = fresnel(s) * self.scale;
            Pose::new(
                Point::new(x, y * self.side),
                (s * s / 2.0).to_degrees() * self.side,
            )
        };
        let mut arcs = biarcs(&pose, [0.0, self.clothoid], MOST_HALVINGS);
        let back: Vec<_> = arcs.iter().rev().copied().collect();
        arcs.extend((self.arc > 0.0).then(|| Piece::Arc {
            radius: self.least_radius(),
            angle: self.arc.to_degrees() * self.side,
        }));
        arcs.extend(back);
        arcs
    }
}

/// The point at a length `s` along the clothoid, by the series of the integral of exp(i s² / 2).
fn fresnel(s: f64) -> Point {
    let (mut sum, mut power) = (Point::default(), Point::new(s, 0.0));
    // The clothoid turns by at most 90°, for which these terms give every digit.
    for term in (0..24).map(f64::from) {
        sum = sum + power * (2.0 * term + 1.0).recip();
        power = power.left() * (s * s / 2.0 / (term + 1.0));
    }
    sum
}

/// The curve with the control points (0, 0), (ahead / 2, 0), (ahead / 2, aside) and (ahead, aside).
/// Its second half is the first, turned round the middle.
#[derive(Clone, Copy)]
pub(super) struct Bezier {
    pub ahead: f64,
    pub aside: f64,
}

impl Bezier {
    fn velocity(self, t: f64) -> Point {
        let inner = t * (1.0 - t);
        Point::new(self.ahead * (1.5 - 3.0 * inner), self.aside * 6.0 * inner)
    }

    /// Its heading in the middle.
    pub fn steepest(self) -> f64 {
        self.velocity(0.5).heading()
    }

    /// By Gauss–Legendre quadrature, on panels that shrink towards the end, where a steep bend turns sharply.
    pub fn length(self) -> f64 {
        /// The rule's five nodes from −1 to 1, each with its weight.
        const NODES: [(f64, f64); 5] = [
            (-0.906_179_845_938_664, 0.236_926_885_056_189_1),
            (-0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
            (0.0, 128.0 / 225.0),
            (0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
            (0.906_179_845_938_664, 0.236_926_885_056_189_1),
        ];
        let panel = |low: f64, high: f64| {
            let term = |(node, weight): (f64, f64)| {
                weight
                    * self
                        .velocity(low.midpoint(high) + node * (high - low) / 2.0)
                        .length()
            };
            NODES.into_iter().map(term).sum::<f64>() * (high - low) / 2.0
        };
        let smallest = (self.ahead / self.aside.abs()).clamp(1e-12, 1.0) / 16.0;
        let (mut high, mut half) = (0.5, 0.0);
        while high > smallest {
            half += panel(high * FRAC_1_SQRT_2, high);
            high *= FRAC_1_SQRT_2;
        }
        2.0 * (half + panel(0.0, high))
    }

    /// By ternary search, since each half has one tightest place.
    pub fn least_radius(self) -> f64 {
        let radius = |t: f64| {
            let (velocity, change) = (
                self.velocity(t),
                Point::new(-3.0 * self.ahead, 6.0 * self.aside),
            );
            velocity.dot(velocity) * velocity.length()
                / (velocity.cross(change) * (1.0 - 2.0 * t)).abs()
        };
        let (mut low, mut high) = (0.0, 0.5);
        for _ in 0..40 {
            let third = (high - low) / 3.0;
            match radius(low + third) < radius(high - third) {
                true => high -= third,
                false => low += third,
            }
        }
        radius(low)
    }

    pub fn arcs(self) -> Vec<Piece> {
        let pose = |t: f64| {
            let x = self.ahead * t * (1.5 - 1.5 * t + t * t);
            let y = self.aside * t * t * (3.0 - 2.0 * t);
            Pose::new(Point::new(x, y), self.velocity(t).heading())
        };
        let half = biarcs(&pose, [0.0, 0.5], MOST_HALVINGS);
        let back = half.iter().rev().map(|arc| arc.reversed());
        half.iter().copied().chain(back).collect()
    }
}

/// Arcs that follow the curve `pose` over a range of its parameter, and have its ends exactly.
fn biarcs(pose: &impl Fn(f64) -> Pose, [from, to]: [f64; 2], halvings: u32) -> Vec<Piece> {
    let start = pose(from);
    let pieces = biarc(start, pose(to));
    let first = Curve::new(start, pieces[0]);
    let second = Curve::new(first.end, pieces[1]);
    // A biarc strays most at about a third of the way from either end.
    let is_near = |share: f64| {
        let at = pose(from + share * (to - from)).at;
        first.distance_to(at).min(second.distance_to(at)) < STRAY
    };
    if halvings == 0 || [1.0 / 3.0, 0.5, 2.0 / 3.0].into_iter().all(is_near) {
        return pieces.to_vec();
    }
    let middle = from.midpoint(to);
    [[from, middle], [middle, to]]
        .map(|half| biarcs(pose, half, halvings - 1))
        .concat()
}

/// The two arcs with equal chords that join two poses of nearly the same heading.
fn biarc(start: Pose, end: Pose) -> [Piece; 2] {
    let step = end.at - start.at;
    let [early, late] = [start, end].map(|pose| pose.heading - step.heading());
    let chord = step.length() / 2.0 / libm::cos(((early - late) / 4.0).to_radians());
    let joint = -early.midpoint(late);
    [joint - early, late - joint].map(|angle| match angle {
        0.0 => Piece::Straight(chord),
        _ => Piece::Arc {
            radius: chord / 2.0 / libm::sin((angle.abs() / 2.0).to_radians()),
            angle,
        },
    })
}
