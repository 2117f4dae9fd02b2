//! A route as its control polygon: the straights lie on the edges, and an arc rounds each corner.
//! Moving a corner changes only the pieces beside it, and the route still ends at its port.

use std::f64::consts::PI;

use super::span::Span;
use crate::chip::solver::connect::turn_between;
use crate::chip::solver::parameters::simplify::SHARPEST;
use crate::chip::solver::route::Route;
use crate::chip::{Net, Piece, Point, Pose, Rect};

/// Shorter straights, and smaller differences from the least radius, are rounding. In µm.
pub(super) const ROUNDING: f64 = 2e-6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub at: Point,
    /// How much of each edge its arc takes. For a port, that is its lead.
    pub tangent: f64,
    /// 1 if it turns left, −1 if right, and 0 for a port.
    pub side: f64,
    /// Whether its arc and the next make one bend, with no straight between them.
    pub is_joined: bool,
    /// Whether it may move.
    pub is_free: bool,
}

/// An edge leads from the corner of its number to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub direction: Point,
    pub length: f64,
}

/// A crossing on an edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Passage {
    pub edge: usize,
    pub other: usize,
    /// Its place among the passages of the other net.
    pub twin: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Polygon {
    /// The first and the last are the ports.
    pub corners: Vec<Corner>,
    pub passages: Vec<Passage>,
    pub radius: f64,
    /// At the two ports, in the direction of travel.
    poses: [Pose; 2],
    // The rest follows from the corners.
    pub edges: Vec<Edge>,
    /// For each corner, in radians to the left.
    pub turns: Vec<f64>,
    /// Straights and arcs in turn, from a straight to a straight.
    pub spans: Vec<Span>,
    pub frame: Rect,
}

impl Polygon {
    /// The polygon without its passages, and how far along the route each arc of it ends.
    pub fn of(net: &Net, route: &Route, radius: f64) -> (Self, Vec<f64>) {
        let corner = |at, tangent, side| Corner {
            at,
            tangent,
            side,
            is_joined: false,
            is_free: false,
        };
        let mut corners = vec![corner(net.source.pose.at, net.source.lead_length(), 0.0)];
        let mut ends = Vec::new();
        for (before, curve) in route.measured() {
            let Some(radius) = curve.piece.radius() else {
                continue;
            };
            let angle = curve.piece.angle();
            let parts = (angle.abs() / (SHARPEST + 1e-3)).ceil();
            let tangent = radius * libm::tan((angle.abs() / parts / 2.0).to_radians());
            for part in 0..parts as usize {
                let along = |part: usize| curve.length() * part as f64 / parts;
                let at = curve.pose_at(along(part)).ahead(tangent).at;
                corners.push(corner(at, tangent, angle.signum()));
                ends.push(before + along(part + 1));
            }
        }
        corners.push(corner(net.target.pose.at, net.target.lead_length(), 0.0));
        let mut polygon = Self {
            corners,
            passages: Vec::new(),
            radius,
            poses: [net.source.pose, net.target.pose.reversed()],
            edges: Vec::new(),
            turns: Vec::new(),
            spans: Vec::new(),
            frame: Rect::spanning(net.source.pose.at, net.target.pose.at),
        };
        polygon.update();
        polygon.settle();
        (polygon, ends)
    }

    /// Whether `edge` starts or ends at a port, and so keeps its line.
    pub fn is_lead(&self, edge: usize) -> bool {
        edge == 0 || edge + 2 == self.corners.len()
    }

    /// The length of the straight on `edge`. It is negative if the arcs overlap.
    pub fn straight(&self, edge: usize) -> f64 {
        self.edges[edge].length - self.corners[edge].tangent - self.corners[edge + 1].tangent
    }

    pub fn least_tangent(&self, corner: usize) -> f64 {
        self.radius * libm::tan(self.turns[corner].abs() / 2.0)
    }

    /// Derives the rest from the corners, and widens free arcs that are too tight.
    pub fn update(&mut self) {
        let last = self.corners.len() - 2;
        let leads = self.poses.map(Pose::direction);
        self.edges.clear();
        for (edge, pair) in self.corners.windows(2).enumerate() {
            let step = pair[1].at - pair[0].at;
            let direction = match edge {
                0 => leads[0],
                _ if edge == last => leads[1],
                _ => step * step.length().recip(),
            };
            let length = step.dot(direction);
            self.edges.push(Edge { direction, length });
        }
        self.turns.clear();
        self.turns.push(0.0);
        self.turns.extend(self.edges.windows(2).map(|pair| {
            let (from, to) = (pair[0].direction, pair[1].direction);
            libm::atan2(from.cross(to), from.dot(to))
        }));
        self.turns.push(0.0);
        for corner in 1..=last {
            let least = self.least_tangent(corner) * f64::from(self.corners[corner].is_free);
            self.corners[corner].tangent = self.corners[corner].tangent.max(least).max(1e-12);
        }

        self.spans.clear();
        for (edge, &Edge { direction, .. }) in self.edges.iter().enumerate() {
            let (from, to) = (self.corners[edge], self.corners[edge + 1]);
            let start = from.at + direction * from.tangent;
            if let Some(&before) = self.spans.last() {
                self.spans.push(Span {
                    ends: [before.ends[1], start],
                    directions: [before.directions[1], direction],
                    curvature: libm::tan(self.turns[edge] / 2.0) / from.tangent,
                    frame: Rect::spanning(before.ends[1], start).including(from.at),
                    apex: from.at,
                });
            }
            let end = to.at - direction * to.tangent;
            self.spans.push(Span::straight([start, end], direction));
        }
        let ports = Rect::spanning(self.poses[0].at, self.poses[1].at);
        self.frame = (self.corners.iter()).fold(ports, |frame, corner| frame.including(corner.at));
    }

    /// Fixes all corners, and joins the arcs that turn the same way with nothing between them.
    pub fn settle(&mut self) {
        for edge in 0..self.edges.len() {
            let is_alike = self.corners[edge].side * self.corners[edge + 1].side > 0.0;
            self.corners[edge].is_joined = is_alike && self.straight(edge) < ROUNDING;
            self.corners[edge].is_free = false;
        }
    }

    /// Whether the arcs on either side of `edge` may become one bend. That has two arcs, and one more
    /// for each half turn. With any number, a very flat arc would just stand in for the straight.
    pub fn may_join(&self, edge: usize) -> bool {
        let corners = &self.corners;
        let is_joined = |corner: &&Corner| corner.is_joined;
        let first = edge - corners[..edge].iter().rev().take_while(is_joined).count();
        let last = edge + 1 + corners[edge + 1..].iter().take_while(is_joined).count();
        let turn: f64 = self.turns[first..=last].iter().sum();
        corners[edge].side == corners[edge + 1].side
            && !corners[edge].is_joined
            && last - first <= 1 + (turn.abs() / PI) as usize
            && self.passages.iter().all(|passage| passage.edge != edge)
    }

    /// Adds a corner that does not turn yet, at a length `along` an edge. The passages for which
    /// `is_beyond` holds come to lie after it.
    pub fn insert(&mut self, edge: usize, along: f64, side: f64, is_beyond: &[bool]) {
        let corner = Corner {
            at: self.corners[edge].at + self.edges[edge].direction * along,
            tangent: 0.0,
            side,
            is_joined: false,
            is_free: true,
        };
        self.corners.insert(edge + 1, corner);
        for (passage, &is_beyond) in self.passages.iter_mut().zip(is_beyond) {
            passage.edge += usize::from(passage.edge > edge || (passage.edge == edge && is_beyond));
        }
        self.update();
    }

    /// The length of the edge that swings into line if `corner` is removed.
    pub fn swung_length(&self, corner: usize) -> f64 {
        let edges = (corner - 1..=corner).filter(|&edge| !self.is_lead(edge));
        let lengths = edges.map(|edge| self.edges[edge].length);
        lengths.reduce(f64::min).unwrap_or(0.0)
    }

    /// Takes out a corner that hardly turns.
    pub fn remove(&mut self, corner: usize) {
        self.corners[corner - 1].is_joined = false;
        self.corners.remove(corner);
        for passage in &mut self.passages {
            passage.edge -= usize::from(passage.edge >= corner);
        }
        self.update();
    }

    /// How far the corners next to the ports are from the lines of those, to the left.
    pub fn lead_offsets(&self) -> [(usize, Point, f64); 2] {
        [(1, self.poses[0]), (self.corners.len() - 2, self.poses[1])].map(|(corner, pose)| {
            let left = pose.direction().left();
            (corner, left, (self.corners[corner].at - pose.at).dot(left))
        })
    }

    pub fn route(&self) -> Route {
        let (mut pieces, mut heading) = (Vec::new(), self.poses[0].heading);
        let last = self.edges.len() - 1;
        for (edge, &Edge { direction, .. }) in self.edges.iter().enumerate() {
            if edge > 0 {
                let angle = turn_between(heading, direction.heading());
                let wide = self.corners[edge].tangent / libm::tan(self.turns[edge].abs() / 2.0);
                let is_tight =
                    self.corners[edge].tangent < self.least_tangent(edge) + ROUNDING / 4.0;
                let radius = if is_tight { self.radius } else { wide };
                pieces.push(Piece::Arc { radius, angle });
                heading += angle;
            }
            let leads = f64::from(edge == 0) * self.corners[0].tangent
                + f64::from(edge == last) * self.corners[last + 1].tangent;
            let length = self.straight(edge) + leads;
            pieces.extend((length >= ROUNDING).then_some(Piece::Straight(length)));
        }
        Route::of(self.poses[0], &pieces)
    }
}

/// The share of its two tangents by which an arc of this `turn` is shorter than they are.
pub(super) fn shortening(turn: f64) -> f64 {
    match turn.abs() < 1e-9 {
        true => 0.0,
        false => 1.0 - turn / 2.0 / libm::tan(turn / 2.0),
    }
}
