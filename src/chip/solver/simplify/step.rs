//! One step of the free corners: the least motion that meets the linear constraints.

use super::constraints::{Constraints, Kind};
use super::drawing::{Drawing, Place};
use super::form::{Form, Term};
use super::polygon::{ROUNDING, shortening};
use super::qp::{Program, Row};
use crate::chip::Point;
use crate::chip::solver::parameters::simplify::{
    MOST_SHRINKING, STIFFNESS, TANGENT_DRAG, WISH_GIVE,
};

/// How far a rule yields to those that contradict it. That is below rounding wherever none does.
const RULE_GIVE: f64 = 1e-9;

pub(super) struct Tactics<'a> {
    /// How much each net's loss counts. The nets that count least give way first.
    pub weights: &'a [f64],
    pub most_corners: usize,
    /// How strongly a corner stays where it is, against the pull of its net.
    pub drag: f64,
}

/// What a step is made from.
pub(super) struct Request<'a, 'b> {
    pub drawing: &'b Drawing<'a>,
    pub constraints: &'b Constraints,
    pub tactics: &'b Tactics<'b>,
    /// About how far a taut net should pull a corner.
    pub reach: f64,
    /// Whether the nets pull themselves short. Otherwise the step only meets the constraints, exactly.
    pub is_taut: bool,
    /// The keys of the constraints that bound in the last step, in order.
    pub binding: &'b [u64],
}

pub(super) struct Step {
    /// The free corners in order. Each has three values: its shift, and the growth of its tangent.
    corners: Vec<Place>,
    values: Vec<f64>,
    /// The constraints that bind, with their forces.
    pub forces: Vec<(usize, f64)>,
}

impl Request<'_, '_> {
    pub fn solve(&self) -> Option<Step> {
        let mut corners: Vec<_> = self.drawing.free_corners().collect();
        corners.sort_unstable();
        let mut program = self.objective(&corners);
        let mut origins = Vec::new();
        for (origin, constraint) in self.constraints.all.iter().enumerate() {
            let first = program.terms.len();
            let terms = &self.constraints.terms[constraint.terms.clone()];
            program.terms.extend(by_variable(&corners, terms));
            if program.terms.len() > first {
                origins.push(origin);
                program.rows.push(Row {
                    terms: first..program.terms.len(),
                    bound: constraint.bound,
                    is_equality: matches!(constraint.kind, Kind::Equal | Kind::Wish),
                    is_likely: self.binding.binary_search(&constraint.key).is_ok(),
                    give: if constraint.kind == Kind::Wish {
                        WISH_GIVE
                    } else {
                        RULE_GIVE
                    },
                });
            }
        }
        let solution = program.solve(if self.is_taut { 1e-3 } else { ROUNDING / 10.0 })?;
        let forces = solution.forces.into_iter();
        Some(Step {
            corners,
            values: solution.values,
            forces: forces.map(|(row, force)| (origins[row], force)).collect(),
        })
    }

    /// The loss to first order, the length to second order, and a drag on every motion.
    fn objective(&self, corners: &[Place]) -> Program {
        let (drawing, spacing) = (self.drawing, self.drawing.task.turn_spacing);
        let written = |write: &dyn Fn(&mut Form)| -> Vec<_> {
            let mut terms = Vec::new();
            write(&mut Form::new(drawing, &mut terms));
            by_variable(corners, &terms).collect()
        };
        let mut program = Program::new(3 * corners.len());
        for (place, &(net, _)) in corners.iter().enumerate() {
            let drag = self.tactics.drag * self.tactics.weights[net] / self.reach;
            for (index, share) in (3 * place..).zip([1.0, 1.0, TANGENT_DRAG]) {
                program.add_spring(&[(index, 1.0)], share * drag);
            }
        }
        for &(net, _) in &drawing.changed {
            let (polygon, weight) = (&drawing.polygons[net], self.tactics.weights[net]);
            for edge in (0..polygon.edges.len()).filter(|&edge| drawing.is_moving((net, edge))) {
                let length = polygon.edges[edge].length.abs();
                let stiffness = weight * (length + STIFFNESS * spacing * spacing / self.reach);
                program.add_spring(&written(&|form| form.heading((net, edge), 1.0)), stiffness);
            }
            if self.is_taut {
                for (index, slope) in written(&|form| write_loss(form, drawing, net)) {
                    program.gradient[index] += weight * slope;
                }
            }
        }
        program
    }
}

impl Step {
    pub fn corner_count(&self) -> usize {
        self.corners.len()
    }

    /// What the whole step adds to a form.
    pub fn change_of(&self, terms: &[Term]) -> f64 {
        let changes = by_variable(&self.corners, terms);
        changes
            .map(|(index, factor)| factor * self.values[index])
            .sum()
    }

    /// The forces on the corners that are fixed.
    pub fn loads(&self, drawing: &Drawing, constraints: &Constraints) -> Vec<Term> {
        let mut loads = Vec::new();
        let mut form = Form::new(drawing, &mut loads);
        for &(row, force) in &self.forces {
            for term in &constraints.terms[constraints.all[row].terms.clone()] {
                if self.corners.binary_search(&term.corner).is_err() {
                    form.add(term.corner, term.shift * force, term.tangent * force);
                }
            }
        }
        loads
    }

    /// The share of it in which no waveguide moves further than `reach`, and no edge turns by more
    /// than `swing` radians.
    pub fn share_within(&self, drawing: &Drawing, reach: f64, swing: f64) -> f64 {
        let shift = |corner: Place| match self.corners.binary_search(&corner) {
            Ok(place) => Point::new(self.values[3 * place], self.values[3 * place + 1]),
            Err(_) => Point::default(),
        };
        let mut excess = 1.0_f64;
        for (place, &(net, corner)) in self.corners.iter().enumerate() {
            let polygon = &drawing.polygons[net];
            let bowing = self.values[3 * place + 2] * polygon.turns[corner] / 4.0;
            excess = excess.max(bowing.abs() / reach);
            for edge in (corner - 1..=corner).filter(|&edge| !polygon.is_lead(edge)) {
                let line = polygon.edges[edge];
                let strain = (shift((net, edge + 1)) - shift((net, edge))) * line.length.recip();
                excess = excess
                    .max(line.direction.cross(shift((net, corner))).abs() / reach)
                    .max(line.direction.cross(strain).abs() / swing)
                    .max(-line.direction.dot(strain) / MOST_SHRINKING);
            }
        }
        excess.recip()
    }

    pub fn apply(&self, drawing: &mut Drawing, share: f64) {
        for (&(net, place), change) in self.corners.iter().zip(self.values.chunks(3)) {
            let corner = &mut drawing.polygons[net].corners[place];
            corner.at = corner.at + Point::new(change[0], change[1]) * share;
            corner.tangent += change[2] * share;
        }
        for &(net, _) in &drawing.changed {
            drawing.polygons[net].update();
        }
    }
}

/// The factors that `terms` give to the variables of the free `corners`.
fn by_variable(corners: &[Place], terms: &[Term]) -> impl Iterator<Item = (usize, f64)> {
    let factors = |term: &Term| {
        let first = 3 * corners.binary_search(&term.corner).ok()?;
        Some([
            (first, term.shift.x),
            (first + 1, term.shift.y),
            (first + 2, term.tangent),
        ])
    };
    let factors = terms.iter().filter_map(factors).flatten();
    factors.filter(|(_, factor)| factor.abs() > 1e-9)
}

/// The loss of `net`, as a length.
fn write_loss(form: &mut Form, drawing: &Drawing, net: usize) {
    let (task, polygon) = (drawing.task, &drawing.polygons[net]);
    let per_radian = task.chip.rules_of(net).loss(0.0, 1.0_f64.to_degrees(), 0) / task.per_micron;
    for edge in (0..polygon.edges.len()).filter(|&edge| drawing.is_moving((net, edge))) {
        form.length((net, edge), 1.0);
    }
    for place in 1..polygon.edges.len() {
        if drawing.is_moving((net, place - 1)) || drawing.is_moving((net, place)) {
            let (corner, turn) = (polygon.corners[place], polygon.turns[place]);
            let slope = (shortening(turn + 1e-4) - shortening(turn - 1e-4)) / 2e-4;
            form.tangent((net, place), -2.0 * shortening(turn));
            form.turn(
                (net, place),
                per_radian * corner.side - 2.0 * corner.tangent * slope,
            );
        }
    }
}
