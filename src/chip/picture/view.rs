//! A window on the chip, and shapes in its pixels.

use std::fmt::Write;

use maud::{Markup, html};

use crate::chip::geometry::{Curve, Piece, Point, Pose, Rect};
use crate::picture::px;

/// Longer than any die, in µm.
const FAR: f64 = 1e7;

/// A piece of an illegal route may have any numbers.
pub(super) fn is_drawable(curve: &Curve) -> bool {
    curve.piece.flaw().is_none()
        && (0.0..FAR).contains(&curve.length())
        && curve.piece.angle().abs() < 360.0
}

#[derive(Clone, Copy)]
pub(super) struct View {
    pub window: Rect,
    /// Pixels to the µm.
    pub scale: f64,
}

impl View {
    pub fn size(&self) -> (f64, f64) {
        (
            self.window.width() * self.scale,
            self.window.height() * self.scale,
        )
    }

    pub fn locate(&self, point: Point) -> (f64, f64) {
        let (x, y) = (point.x - self.window.low.x, self.window.high.y - point.y);
        (px(x * self.scale), px(y * self.scale))
    }

    /// A rectangle that is at least `least` pixels each way, so that none vanishes.
    pub fn rect(&self, rect: &Rect, least: f64, tooltip: &str) -> Markup {
        let [width, height] =
            [rect.width(), rect.height()].map(|side| px(side * self.scale).max(least));
        let (x, y) = self.locate(rect.centre());
        html! {
            rect x=(px(x - width / 2.0)) y=(px(y - height / 2.0)) width=(width) height=(height) {
                title { (tooltip) }
            }
        }
    }

    /// The data of a path through `points`.
    pub fn polyline(&self, points: &[Point]) -> String {
        let located = points.iter().map(|&point| self.locate(point));
        let pairs: Vec<String> = located.map(|(x, y)| format!("{x} {y}")).collect();
        format!("M{}", pairs.join("L"))
    }

    /// The data of a route's path, as far as it makes sense. It is empty if the window misses it.
    pub fn route(&self, start: Pose, pieces: &[Piece]) -> String {
        let curves = || Curve::chain(start, pieces).take_while(is_drawable);
        if !curves().any(|curve| curve.bounds().meets(&self.window)) {
            return String::new();
        }
        let mut data = self.polyline(&[start.at]);
        for curve in curves().flat_map(Curve::arcs) {
            let _ = match curve.circle() {
                Some((_, radius)) if 0.0 < radius && radius < FAR => {
                    let angle = curve.piece.angle();
                    // In halves, since the ends of a wide turn say little about its centre.
                    let shares: &[f64] = if angle.abs() > 120.0 {
                        &[0.5, 1.0]
                    } else {
                        &[1.0]
                    };
                    let (radius, clockwise) = (px(radius * self.scale), u8::from(angle < 0.0));
                    shares.iter().try_for_each(|share| {
                        let (x, y) = self.locate(curve.pose_at(share * curve.length()).at);
                        write!(data, "A{radius} {radius} 0 0 {clockwise} {x} {y}")
                    })
                }
                _ => {
                    let (x, y) = self.locate(curve.end.at);
                    write!(data, "L{x} {y}")
                }
            };
        }
        data
    }
}
