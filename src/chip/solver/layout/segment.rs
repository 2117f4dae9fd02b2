//! A curve with the quick distance tests that the searches need.

use crate::chip::geometry::chord::{between_chords, chord_to_rect, chords_cut};
use crate::chip::{Curve, Piece, Point, Port, Pose, Rect};

/// Rounding that the solver forgives itself, in µm. The checker forgives a hundred times as much.
pub(in crate::chip::solver) const SLACK: f64 = 1e-5;

/// A curve that is measured by its chord, and exactly only where the chord leaves a doubt.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::chip::solver) struct Segment {
    pub curve: Curve,
    /// How far the curve strays from its chord.
    pub bulge: f64,
}

impl From<Curve> for Segment {
    fn from(curve: Curve) -> Self {
        let bulge = curve.piece.bulge();
        Self { curve, bulge }
    }
}

impl Segment {
    pub fn new(start: Pose, piece: Piece) -> Self {
        Curve::new(start, piece).into()
    }

    pub fn chord(&self) -> [Point; 2] {
        [self.curve.start.at, self.curve.end.at]
    }

    /// A straight's direction and length.
    pub fn line(&self) -> Option<(Point, f64)> {
        let curve = &self.curve;
        (curve.piece.is_straight()).then(|| (curve.direction, curve.length()))
    }

    /// A rectangle that holds the curve.
    pub fn frame(&self) -> Rect {
        Rect::spanning(self.curve.start.at, self.curve.end.at).grown(self.bulge)
    }

    /// About the distance to `other`, and surely on the right side of `limit`.
    pub fn distance(&self, other: &Self, limit: f64) -> f64 {
        let rough = between_chords(self.chord(), other.chord());
        if (rough - limit).abs() < self.bulge + other.bulge {
            self.curve.distance(&other.curve)
        } else {
            rough
        }
    }

    /// The same for a filled rectangle.
    pub fn distance_to_rect(&self, rect: &Rect, limit: f64) -> f64 {
        let rough = chord_to_rect(self.chord(), rect);
        if (rough - limit).abs() < self.bulge {
            self.curve.approach_rect(rect).distance
        } else {
            rough
        }
    }

    /// Whether the two chords pass through each other.
    pub fn cuts(&self, other: &Self) -> bool {
        chords_cut(self.chord(), other.chord())
    }

    /// What is left without the ends that are less than `reach` past where the net on `port` leaves
    /// its device.
    pub fn beyond(&self, port: &Port, reach: f64) -> Option<Self> {
        let (exit, outwards) = (port.exit(), port.pose.direction());
        let [head, tail] = self.chord().map(|end| {
            let step = end - exit.at;
            let on_lead = (-port.depth - SLACK * 100.0..0.0).contains(&step.dot(outwards))
                && step.cross(outwards).abs() < SLACK * 100.0;
            let past = if on_lead {
                -step.length()
            } else {
                step.length()
            };
            (reach - past).max(0.0)
        });
        match head > tail {
            true => self.trimmed(head, 0.0),
            false => self.trimmed(0.0, tail),
        }
    }

    /// What is left without its first length `head` and its last length `tail`.
    pub fn trimmed(&self, head: f64, tail: f64) -> Option<Self> {
        let length = self.curve.length();
        if head + tail == 0.0 {
            return Some(*self);
        }
        (head + tail < length).then(|| self.curve.part(head, length - tail).into())
    }
}
