//! How lengths, headings and distances change, to first order, when corners move.

use super::drawing::{Crossing, Drawing, Place};
use super::span::Spot;
use crate::chip::Point;

/// What a form gains for each µm that a corner moves, and that its tangent grows.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub corner: Place,
    pub shift: Point,
    pub tangent: f64,
}

/// A linear form that is being written at the end of a list of terms. Each method adds `factor` times
/// the change of something.
pub(super) struct Form<'a, 'b> {
    drawing: &'b Drawing<'a>,
    terms: &'b mut Vec<Term>,
    first: usize,
}

impl<'a, 'b> Form<'a, 'b> {
    pub fn new(drawing: &'b Drawing<'a>, terms: &'b mut Vec<Term>) -> Self {
        let first = terms.len();
        Self {
            drawing,
            terms,
            first,
        }
    }

    pub fn add(&mut self, corner: Place, shift: Point, tangent: f64) {
        let known = (self.terms[self.first..].iter_mut()).find(|term| term.corner == corner);
        match known {
            Some(term) => (term.shift, term.tangent) = (term.shift + shift, term.tangent + tangent),
            None => self.terms.push(Term {
                corner,
                shift,
                tangent,
            }),
        }
    }

    pub fn tangent(&mut self, corner: Place, factor: f64) {
        self.add(corner, Point::default(), factor);
    }

    pub fn length(&mut self, (net, edge): Place, factor: f64) {
        let direction = self.drawing.polygons[net].edges[edge].direction;
        self.add((net, edge), direction * -factor, 0.0);
        self.add((net, edge + 1), direction * factor, 0.0);
    }

    pub fn straight(&mut self, (net, edge): Place, factor: f64) {
        self.length((net, edge), factor);
        self.tangent((net, edge), -factor);
        self.tangent((net, edge + 1), -factor);
    }

    /// An edge's heading, in radians.
    pub fn heading(&mut self, (net, edge): Place, factor: f64) {
        let polygon = &self.drawing.polygons[net];
        if !polygon.is_lead(edge) {
            let line = polygon.edges[edge];
            let shift = line.direction.left() * (factor / line.length);
            self.add((net, edge), shift * -1.0, 0.0);
            self.add((net, edge + 1), shift, 0.0);
        }
    }

    pub fn turn(&mut self, (net, corner): Place, factor: f64) {
        self.heading((net, corner), factor);
        self.heading((net, corner - 1), -factor);
    }

    /// How far an edge's line moves to its left at `point`.
    pub fn sway(&mut self, (net, edge): Place, point: Point, factor: f64) {
        let polygon = &self.drawing.polygons[net];
        if !polygon.is_lead(edge) {
            let line = polygon.edges[edge];
            let share = (point - polygon.corners[edge].at).dot(line.direction) / line.length;
            let shift = line.direction.left() * factor;
            self.add((net, edge), shift * (1.0 - share), 0.0);
            self.add((net, edge + 1), shift * share, 0.0);
        }
    }

    /// How far a span moves along `towards` at `spot`.
    pub fn span(&mut self, (net, span): Place, spot: Spot, towards: Point) {
        let (polygon, factor) = (&self.drawing.polygons[net], spot.left.dot(towards));
        let corner = span.div_ceil(2);
        if span % 2 == 0 {
            return self.sway((net, corner), spot.at, factor);
        }
        // The sideways motion of a circle is a constant and a sinusoid. Its ends and its radius fix those.
        let [start, end] = polygon.spans[span].ends;
        let (chord, tangent) = (end - start, polygon.corners[corner].tangent);
        let place = 2.0 * (spot.at - start.midway(end)).dot(chord) / chord.dot(chord).max(1e-18);
        let place = place.clamp(-1.0, 1.0);
        let (sine, cosine) = libm::sincos(polygon.turns[corner] / 2.0);
        let here = (1.0 - place * place * sine * sine).sqrt();
        let bow = factor * (1.0 - place * place) / ((here + cosine) * cosine);
        self.sway(
            (net, corner - 1),
            start,
            factor * (here / cosine - place) / 2.0,
        );
        self.sway((net, corner), end, factor * (here / cosine + place) / 2.0);
        self.tangent((net, corner), bow * sine * cosine);
        self.turn((net, corner), -bow * tangent / 2.0);
    }

    /// How far `point` moves along `towards`, if it is fixed to the square of `crossing`.
    pub fn square(&mut self, crossing: &Crossing, point: Point, towards: Point) {
        let [first, second] = crossing.directions;
        let sine = first.cross(second);
        self.sway(
            crossing.edges[0],
            crossing.centre,
            second.dot(towards) / sine,
        );
        self.sway(
            crossing.edges[1],
            crossing.centre,
            -first.dot(towards) / sine,
        );
        self.heading(crossing.edges[0], (point - crossing.centre).cross(towards));
    }
}
