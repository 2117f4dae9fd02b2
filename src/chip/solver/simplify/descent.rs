//! Moves the free corners by sequential quadratic programming, and frees those that are in their way.
//! Every step stays near the rules, so nothing passes over anything else.

use super::constraints::{Constraints, Kind, lever};
use super::drawing::{Drawing, Place};
use super::form::Term;
use super::goals::Goal;
use super::polygon::ROUNDING;
use super::step::{Request, Step, Tactics};
use crate::chip::solver::parameters::simplify::{
    BACKTRACKS, FIRST_REACH, FREED_AT_ONCE, FREEINGS, LEAST_GRANT, LEAST_LOAD, LEAST_PROGRESS,
    LONGEST_PURSUIT, MOST_OVERLAP, MOST_REACH, MOST_SWING, NEWTON_STEPS, RANGE, STALLED_STEPS,
    SWING, TAUT_STEPS,
};
use crate::run::Deadline;

/// What a goal takes to zero.
#[derive(Clone, Copy, Hash)]
enum Wish {
    Turn(Place),
    Straight(Place),
}

pub(super) struct Descent<'a, 'b> {
    drawing: &'b mut Drawing<'a>,
    tactics: Tactics<'b>,
    deadline: &'b Deadline,
    /// The steps so far, with those that were taken back.
    pub steps: usize,
    constraints: Constraints,
    /// How far a waveguide may move in a step.
    reach: f64,
    /// The keys of the constraints that bound in the last step, in order.
    binding: Vec<u64>,
}

impl<'a, 'b> Descent<'a, 'b> {
    pub fn new(drawing: &'b mut Drawing<'a>, tactics: Tactics<'b>, deadline: &'b Deadline) -> Self {
        Self {
            reach: FIRST_REACH * drawing.task.turn_spacing,
            drawing,
            tactics,
            deadline,
            steps: 0,
            constraints: Constraints::default(),
            binding: Vec::new(),
        }
    }

    /// Changes the drawing. None unless that has reached `goal`, and meets all constraints.
    pub fn run(&mut self, goal: Goal) -> Option<()> {
        let (wish, (net, place)) = match goal {
            Goal::Flatten(corner) => (Some(Wish::Turn(corner)), corner),
            Goal::Join(edge) => (Some(Wish::Straight(edge)), edge),
            Goal::Trade { corner, passage } => {
                let corner = self.drawing.add_stand_in(corner, passage);
                (Some(Wish::Turn(corner)), corner)
            }
            Goal::Shorten(corner) => (None, corner),
        };
        for corner in place - 1..=place + 1 + usize::from(matches!(goal, Goal::Join(_))) {
            self.drawing.free((net, corner));
        }
        self.linearize();
        if let Some(wish) = wish {
            self.pursue(wish)?;
        }
        for _ in 0..TAUT_STEPS[usize::from(wish.is_none())] {
            let step = match wish {
                Some(_) => self.solve(true)?,
                None => self.plan(None)?,
            };
            self.take(&step, None)?;
            self.reach /= 2.0;
        }
        self.restore()
    }

    fn linearize(&mut self) {
        let range = self.reach.min(RANGE * self.drawing.task.turn_spacing);
        self.constraints = Constraints::of(self.drawing, range);
        self.steps += 1;
    }

    /// Steps on until `wish` is met, or comes no nearer.
    fn pursue(&mut self, wish: Wish) -> Option<()> {
        let (Wish::Turn((net, place)) | Wish::Straight((net, place))) = wish;
        let corners = self.drawing.polygons[net].corners.len();
        let (mut nearest, mut stalls) = (f64::INFINITY, 0);
        for _ in 0..LONGEST_PURSUIT {
            let polygon = &mut self.drawing.polygons[net];
            let left = match wish {
                // Whichever corner has gone, the net has one less.
                _ if polygon.corners.len() < corners => return Some(()),
                Wish::Turn(_) => polygon.turns[place].abs(),
                Wish::Straight(_) if polygon.straight(place) < 0.01 * self.reach => {
                    polygon.corners[place].is_joined = true;
                    self.linearize();
                    return Some(());
                }
                Wish::Straight(_) => polygon.straight(place),
            };
            match left < (1.0 - LEAST_PROGRESS) * nearest {
                true => (nearest, stalls) = (left, 0),
                false if stalls < STALLED_STEPS => stalls += 1,
                false => return None,
            }
            let step = self.plan(Some(wish))?;
            let asked = self.constraints.all.last()?;
            let granted =
                self.share_of(&step) * step.change_of(&self.constraints.terms[asked.terms.clone()]);
            if granted / asked.bound < LEAST_GRANT && asked.bound.abs() > 0.01 {
                return None;
            }
            let reach = self.reach;
            self.take(&step, Some(wish))?;
            if self.reach == reach {
                self.reach = (1.5 * reach).min(MOST_REACH * self.drawing.task.turn_spacing);
            }
        }
        None
    }

    /// A step that follows `wish`, which is its last constraint, once what is in its way is free.
    fn plan(&mut self, wish: Option<Wish>) -> Option<Step> {
        let mut freeings = 0;
        loop {
            if let Some(wish) = wish {
                self.ask_for(wish);
            }
            let step = self.solve(true)?;
            let least_load = LEAST_LOAD[usize::from(wish.is_none())];
            if freeings == FREEINGS || !self.free_obstacles(&step, least_load) {
                return Some(step);
            }
            freeings += 1;
            self.linearize();
        }
    }

    /// Adds a constraint for as much of `wish` as one step can meet.
    fn ask_for(&mut self, wish: Wish) {
        let (drawing, swing, lever) = (&*self.drawing, self.swing(), lever(self.drawing));
        let bound = match wish {
            Wish::Turn((net, corner)) => {
                lever * drawing.polygons[net].turns[corner].max(-swing).min(swing)
            }
            // Arcs that grow along a straight move much less than that sideways.
            Wish::Straight((net, edge)) => {
                drawing.polygons[net].straight(edge).min(6.0 * self.reach)
            }
        };
        (self.constraints).add(drawing, Kind::Wish, wish, -bound, |form| match wish {
            Wish::Turn(corner) => form.turn(corner, lever),
            Wish::Straight(edge) => form.straight(edge, 1.0),
        });
    }

    fn solve(&mut self, is_taut: bool) -> Option<Step> {
        if self.deadline.passed() {
            return None;
        }
        let request = Request {
            drawing: self.drawing,
            constraints: &self.constraints,
            tactics: &self.tactics,
            reach: self.reach,
            is_taut,
            binding: &self.binding,
        };
        let step = request.solve()?;
        let keys = step
            .forces
            .iter()
            .map(|&(row, _)| self.constraints.all[row].key);
        self.binding = keys.collect();
        self.binding.sort_unstable();
        Some(step)
    }

    /// Frees the fixed corners that `step` pushes hardest. Tells whether there were any.
    fn free_obstacles(&mut self, step: &Step, least_load: f64) -> bool {
        let weights = self.tactics.weights;
        let load =
            |term: &Term| (term.shift.length() + term.tangent.abs()) / weights[term.corner.0];
        let mut loads = step.loads(self.drawing, &self.constraints);
        loads.retain(|term| load(term) > least_load);
        loads.sort_by(|a, b| load(b).total_cmp(&load(a)));
        let room = self
            .tactics
            .most_corners
            .saturating_sub(step.corner_count());
        let freed = loads.iter().filter(|term| self.drawing.free(term.corner));
        freed.take(room.min(FREED_AT_ONCE)).count() > 0
    }

    /// The most radians that an edge may turn in a step.
    fn swing(&self) -> f64 {
        (SWING * self.reach / self.drawing.task.turn_spacing).min(MOST_SWING)
    }

    fn share_of(&self, step: &Step) -> f64 {
        step.share_within(self.drawing, self.reach, self.swing())
    }

    /// Takes as much of `step` as stays near the rules, and shortens the reach if that is not all.
    fn take(&mut self, step: &Step, wish: Option<Wish>) -> Option<()> {
        let mut flattening = Vec::new();
        for &(row, _) in &step.forces {
            match (self.constraints.all[row].kind, wish) {
                (Kind::Side(corner), _) | (Kind::Wish, Some(Wish::Turn(corner))) => {
                    flattening.push(corner)
                }
                _ => {}
            }
        }
        let before: Vec<_> = (self.drawing.changed.iter())
            .map(|&(net, _)| (net, self.drawing.polygons[net].clone()))
            .collect();
        let mut share = self.share_of(step);
        for _ in 0..=BACKTRACKS {
            step.apply(self.drawing, share);
            self.linearize();
            let overlap = self.constraints.violation(|kind| kind == Kind::Contact);
            if !self.constraints.is_tangled && overlap < MOST_OVERLAP * self.drawing.task.clearance
            {
                if self.drawing.remove_flat_corners(&flattening) {
                    self.linearize();
                }
                return Some(());
            }
            for (net, polygon) in &before {
                self.drawing.polygons[*net].clone_from(polygon);
            }
            share *= 0.4;
            self.reach /= 2.0;
        }
        None
    }

    /// Newton's method on the constraints alone.
    fn restore(&mut self) -> Option<()> {
        self.reach = 0.1 * FIRST_REACH * self.drawing.task.turn_spacing;
        let mut last = f64::INFINITY;
        for steps in 0..NEWTON_STEPS {
            let violation = self.constraints.violation(|_| true);
            if self.constraints.is_tangled || (steps > STALLED_STEPS && violation > 0.7 * last) {
                break;
            } else if violation < ROUNDING / 4.0 {
                return Some(());
            }
            last = violation;
            self.solve(false)?.apply(self.drawing, 1.0);
            self.drawing.remove_flat_corners(&[]);
            self.linearize();
        }
        None
    }
}
