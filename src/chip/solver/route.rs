//! One net's way as curves on the chip, and how to cut and join such ways.

use crate::chip::{Curve, Piece, Point, Pose, Rules};

/// Shorter pieces are rounding, in µm.
const NEGLIGIBLE: f64 = 1e-9;

/// Curves end to end. Neighbours on one line or circle are one curve.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Route {
    pub curves: Vec<Curve>,
}

impl FromIterator<Curve> for Route {
    fn from_iter<I: IntoIterator<Item = Curve>>(curves: I) -> Self {
        let mut route = Self::default();
        route.extend(curves);
        route
    }
}

impl Pose {
    /// Whether the two are the same but for rounding.
    pub(super) fn is_at(self, other: Self) -> bool {
        self.at.distance(other.at) < 1e-3 && self.direction().distance(other.direction()) < 1e-6
    }
}

/// The number of bends in `pieces`. Neighbouring arcs that turn the same way are one.
pub(super) fn bends(pieces: impl Iterator<Item = Piece>) -> f64 {
    let (mut count, mut last) = (0, 0.0);
    for angle in pieces.flat_map(Piece::turns) {
        count += u32::from(angle != 0.0 && angle * last <= 0.0);
        last = angle;
    }
    count.into()
}

impl Route {
    pub fn of(start: Pose, pieces: &[Piece]) -> Self {
        Curve::chain(start, pieces).collect()
    }

    pub fn push(&mut self, curve: Curve) {
        if curve.length() < NEGLIGIBLE && !curve.piece.is_corner() {
            return;
        }
        let merged = self.curves.last().and_then(|last| last.joined(&curve));
        if merged.is_some() {
            self.curves.pop();
        }
        self.curves.push(merged.unwrap_or(curve));
    }

    pub fn extend(&mut self, curves: impl IntoIterator<Item = Curve>) {
        curves.into_iter().for_each(|curve| self.push(curve));
    }

    pub fn pieces(&self) -> Vec<Piece> {
        self.curves.iter().map(|curve| curve.piece).collect()
    }

    pub fn length(&self) -> f64 {
        self.curves.iter().map(Curve::length).sum()
    }

    /// Whether two routes of one net are the same but for rounding.
    pub fn is_like(&self, other: &Self) -> bool {
        let alike = |(a, b): (&Curve, &Curve)| a.end.at.distance(b.end.at) < 1e-6;
        self.curves.len() == other.curves.len() && self.curves.iter().zip(&other.curves).all(alike)
    }

    /// The loss without crossings.
    pub fn loss(&self, rules: &Rules) -> f64 {
        let turned = self.curves.iter().map(|curve| curve.piece.turned());
        rules.loss(self.length(), turned.sum(), 0)
    }

    /// Each curve, with the length of the route before it.
    pub fn measured(&self) -> impl Iterator<Item = (f64, &Curve)> {
        self.curves.iter().scan(0.0, |run, curve| {
            let before = std::mem::replace(run, *run + curve.length());
            Some((before, curve))
        })
    }

    /// The pose at a length `along` a route that has a curve.
    pub fn pose_at(&self, along: f64) -> Pose {
        let holder = (self.measured()).find(|(before, curve)| along <= before + curve.length());
        match holder {
            Some((before, curve)) => curve.pose_at(along - before),
            None => self.curves[self.curves.len() - 1].end,
        }
    }

    /// The piece at a length `along` the route. Beyond its ends, it runs straight.
    pub fn piece_at(&self, along: f64) -> Piece {
        let holds =
            |&(before, curve): &(f64, &Curve)| (before..before + curve.length()).contains(&along);
        (self.measured().find(holds)).map_or(Piece::Straight(0.0), |(_, curve)| curve.piece)
    }

    /// How far along the route it comes nearest to `point`.
    pub fn along_nearest(&self, point: Point) -> f64 {
        let distances = self
            .measured()
            .map(|(before, curve)| (curve.distance_to(point), before, curve));
        let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map_or(0.0, |(_, before, curve)| {
            before + curve.along_nearest(point)
        })
    }

    /// The curves between two lengths along the route. Whole ones are not computed anew.
    pub fn part(&self, from: f64, to: f64) -> impl Iterator<Item = Curve> {
        self.measured().filter_map(move |(before, curve)| {
            let length = curve.length();
            let (head, tail) = ((from - before).max(0.0), (to - before).min(length));
            if curve.piece.is_corner() {
                (from..to).contains(&before).then_some(*curve)
            } else if tail - head < NEGLIGIBLE {
                None
            } else if tail - head > length - NEGLIGIBLE {
                Some(*curve)
            } else {
                Some(curve.part(head, tail))
            }
        })
    }

    pub fn reversed(&self) -> Self {
        let curves = self.curves.iter().rev().map(Curve::reversed).collect();
        Self { curves }
    }
}
