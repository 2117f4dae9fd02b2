//! The design rules round the free corners, as linear constraints on their next step.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::drawing::{Crossing, Drawing, Place};
use super::form::{Form, Term};
use crate::chip::Point;
use crate::chip::solver::parameters::simplify::SHARPEST;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Equal,
    AtLeast,
    /// It keeps this corner from turning the other way.
    Side(Place),
    /// It keeps two things apart.
    Contact,
    /// It asks for a change, and yields to the rules.
    Wish,
}

/// The change of a form must be `bound`, or at least that. All are scaled to about µm.
pub(super) struct Constraint {
    pub terms: std::ops::Range<usize>,
    pub bound: f64,
    pub kind: Kind,
    /// It tells the same constraint again after a step.
    pub key: u64,
}

#[derive(Default)]
pub(super) struct Constraints {
    pub terms: Vec<Term>,
    pub all: Vec<Constraint>,
    /// Whether something has passed through something else, after which distances mislead.
    pub is_tangled: bool,
}

impl Constraints {
    /// With the contacts that are within `range` of binding.
    pub fn of(drawing: &Drawing, range: f64) -> Self {
        let mut constraints = Self::default();
        for &(net, _) in &drawing.changed {
            constraints.add_shape(drawing, net);
            for passage in &drawing.polygons[net].passages {
                let crossing = drawing.crossing(net, passage);
                let [own, theirs] = crossing.edges.map(|edge| drawing.is_moving(edge));
                if own && (!theirs || net < passage.other) {
                    constraints.add_crossing(drawing, &crossing);
                }
            }
        }
        constraints.add_contacts(drawing, range);
        constraints
    }

    pub fn add(
        &mut self,
        drawing: &Drawing,
        kind: Kind,
        name: impl Hash,
        bound: f64,
        write: impl FnOnce(&mut Form),
    ) {
        let first = self.terms.len();
        write(&mut Form::new(drawing, &mut self.terms));
        let terms = first..self.terms.len();
        self.all.push(Constraint {
            terms,
            bound,
            kind,
            key: FxBuildHasher.hash_one(name),
        });
    }

    /// The most by which a constraint of one of these kinds is broken now.
    pub fn violation(&self, counts: impl Fn(Kind) -> bool) -> f64 {
        let broken = |constraint: &Constraint| match constraint.kind {
            Kind::Equal => constraint.bound.abs(),
            _ => constraint.bound,
        };
        let counted = self.all.iter().filter(|constraint| counts(constraint.kind));
        counted.map(broken).fold(0.0, f64::max)
    }

    fn add_shape(&mut self, drawing: &Drawing, net: usize) {
        let (polygon, lever) = (&drawing.polygons[net], lever(drawing));
        for (corner, left, offset) in polygon.lead_offsets() {
            if polygon.corners[corner].is_free || offset.abs() > 1e-4 {
                self.add(
                    drawing,
                    Kind::Equal,
                    ("lead", net, corner),
                    -offset,
                    |form| {
                        form.add((net, corner), left, 0.0);
                    },
                );
            }
        }
        for edge in (0..polygon.edges.len()).filter(|&edge| drawing.is_moving((net, edge))) {
            let kind = match polygon.corners[edge].is_joined {
                true => Kind::Equal,
                false => Kind::AtLeast,
            };
            self.add(
                drawing,
                kind,
                ("straight", net, edge),
                -polygon.straight(edge),
                |form| {
                    form.straight((net, edge), 1.0);
                },
            );
        }
        for corner in 1..polygon.edges.len() {
            let place = (net, corner);
            if !drawing.is_moving((net, corner - 1)) && !drawing.is_moving(place) {
                continue;
            }
            let side = polygon.corners[corner].side;
            let turn = side * polygon.turns[corner];
            self.add(
                drawing,
                Kind::Side(place),
                ("side", place),
                -lever * turn,
                |form| {
                    form.turn(place, lever * side);
                },
            );
            let excess = turn - SHARPEST.to_radians();
            self.add(
                drawing,
                Kind::AtLeast,
                ("sharp", place),
                lever * excess,
                |form| {
                    form.turn(place, -lever * side);
                },
            );
            let least = polygon.least_tangent(corner).copysign(turn);
            let slope = (polygon.radius + least * least / polygon.radius) / 2.0;
            let lack = least - polygon.corners[corner].tangent;
            self.add(drawing, Kind::AtLeast, ("radius", place), lack, |form| {
                form.tangent(place, 1.0);
                form.turn(place, -slope * side);
            });
        }
    }

    /// The nets meet at a right angle, and each runs straight for an arm either way.
    fn add_crossing(&mut self, drawing: &Drawing, crossing: &Crossing) {
        let ([first, second], lever) = (crossing.directions, lever(drawing));
        let skew = libm::asin(first.dot(second).clamp(-1.0, 1.0)) * first.cross(second).signum();
        self.add(drawing, Kind::Equal, crossing.edges, lever * skew, |form| {
            form.heading(crossing.edges[1], lever);
            form.heading(crossing.edges[0], -lever);
        });
        for ((net, edge), direction) in crossing.edges.into_iter().zip(crossing.directions) {
            for (corner, away) in [(edge, direction), (edge + 1, direction * -1.0)] {
                let end = drawing.polygons[net].corners[corner];
                let arm = (crossing.centre - end.at).dot(away) - end.tangent;
                self.add(
                    drawing,
                    Kind::AtLeast,
                    (crossing.edges, net, corner),
                    drawing.task.arm - arm,
                    |form| {
                        form.square(crossing, crossing.centre, away);
                        form.add((net, corner), Point::default() - away, -1.0);
                    },
                );
            }
        }
    }
}

/// The length by which an angle counts as a distance.
pub(super) fn lever(drawing: &Drawing) -> f64 {
    2.0 * drawing.task.turn_spacing
}
