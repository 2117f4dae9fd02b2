//! The area that a device takes up.

use super::chord::chord_to_rect;
use super::{Point, Pose, Rect};

/// Smaller differences are rounding, in µm.
const ROUNDING: f64 = 1e-6;

/// A union of filled rectangles along the axes, which need not be connected.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape {
    outline: Rect,
    boxes: Vec<Rect>,
}

impl From<Rect> for Shape {
    fn from(rect: Rect) -> Self {
        Self::of(rect, vec![rect])
    }
}

impl Shape {
    /// The union of `boxes`, which lie in `outline`.
    pub fn of(outline: Rect, boxes: Vec<Rect>) -> Self {
        Self { outline, boxes }
    }

    pub fn add(&mut self, rect: Rect) {
        self.outline = self.outline.including(rect.low).including(rect.high);
        self.boxes.push(rect);
    }

    /// A rectangle that holds it.
    pub fn bounds(&self) -> Rect {
        self.outline
    }

    pub fn boxes(&self) -> &[Rect] {
        &self.boxes
    }

    /// The length of the lead from `pose`: the straight that passes every box within `clearance` of it.
    /// If the shape is a single box, the lead passes that wherever it lies.
    pub fn depth(&self, pose: Pose, clearance: f64) -> f64 {
        if let [only] = self.boxes[..] {
            return only.reach(pose).max(0.0);
        }
        let is_near = |rect: &Rect, depth: f64| {
            chord_to_rect([pose.at, pose.ahead(depth).at], rect)
                < (clearance - ROUNDING).max(ROUNDING)
        };
        let longest = self.outline.reach(pose).max(0.0);
        let mut beside: Vec<_> = self
            .boxes
            .iter()
            .filter(|rect| is_near(rect, longest))
            .collect();
        // In this order, one pass mostly does.
        beside.sort_by(|a, b| a.distance_to(pose.at).total_cmp(&b.distance_to(pose.at)));
        let mut depth = 0.0_f64;
        loop {
            let before = depth;
            for rect in &beside {
                if is_near(rect, depth) {
                    depth = depth.max(rect.reach(pose));
                }
            }
            if depth == before {
                return depth;
            }
        }
    }

    /// Zero inside.
    pub fn distance_to(&self, point: Point) -> f64 {
        let distances = self.boxes.iter().map(|rect| rect.distance_to(point));
        distances.fold(f64::INFINITY, f64::min)
    }
}
