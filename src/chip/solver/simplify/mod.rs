//! Removes bends from legal routes. A corner is flattened, or two arcs are widened until they meet,
//! while the corners, crossings and nets round them give way.
//!
//! | Module | Job |
//! |---|---|
//! | `goals` | The changes that are worth a try |
//! | `descent` | Steps towards one goal, which stay near the rules |
//! | `step`, `qp` | One such step, as a quadratic program |
//! | `constraints`, `contacts` | The rules, as linear constraints on a step |
//! | `form` | The derivatives that those are made of |
//! | `drawing`, `polygon`, `span` | Routes as control polygons |

mod constraints;
mod contacts;
mod descent;
mod drawing;
mod form;
mod goals;
mod polygon;
mod qp;
mod span;
mod step;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use self::descent::Descent;
use self::drawing::Drawing;
use self::goals::Goal;
use self::step::Tactics;
use super::layout::{Findings, Layout, SLACK};
use super::parameters::simplify::{
    ARC, CRITICAL, DRAG, MOST_STEPS, PULL_DRAG, PULLING_SHARE, SLACK_WEIGHT, SOFTNESS, TRADE,
};
use super::parameters::tighten::LEAST_GAIN;
use super::route::{Route, bends};
use crate::chip::check::check;
use crate::run::Deadline;

struct Simplifier<'a, 'b> {
    layout: &'b mut Layout<'a>,
    drawing: Drawing<'a>,
    losses: Vec<f64>,
    weights: Vec<f64>,
    ceiling: f64,
    /// The steps of descent that this sweep has left. Counting them makes a seed give one result.
    steps: usize,
    /// The changes to bends so far, and for each net how many there were when it last moved for one.
    changes: usize,
    ages: Vec<usize>,
    /// For each goal that failed with all the freedom that it asked for: the changes before that, and
    /// the nets that it moved.
    failures: FxHashMap<Goal, (usize, Vec<usize>)>,
    rng: Rng,
}

/// Removes bends from a legal layout, and never takes its objective above `ceiling`. Each of `sweeps`
/// is a pass over the nets, in which that many corners may move at once. With `trades`, bends also
/// change places, which may let a later sweep remove one.
pub(super) fn simplify(
    layout: &mut Layout,
    ceiling: f64,
    sweeps: &[usize],
    trades: bool,
    seed: u64,
    deadline: &Deadline,
) {
    let (chip, before) = (&layout.task.chip, layout.routes().to_vec());
    if deadline.passed() || (0..before.len()).all(|net| chip.rules_of(net).angles != 0) {
        return;
    }
    let mut simplifier = Simplifier {
        drawing: Drawing::of(layout),
        losses: layout.losses(),
        weights: Vec::new(),
        ceiling,
        steps: 0,
        changes: 0,
        ages: vec![0; before.len()],
        failures: FxHashMap::default(),
        rng: Rng::with_seed(seed),
        layout,
    };
    simplifier.weigh();
    for &corners in sweeps {
        // What the bad paths save first, they can then spend on fewer bends.
        simplifier.sweep(Pass::Pull, corners, &deadline.share(PULLING_SHARE));
        if trades {
            simplifier.sweep(Pass::Trade, corners, &deadline.share(0.5));
        }
        simplifier.sweep(Pass::Remove, corners, deadline);
    }
    let is_refused =
        |routing| check(chip, routing).is_err() || !layout.task.lifting_faults(routing).is_empty();
    if before != layout.routes() && is_refused(&layout.routing()) {
        log::debug!("the checker refuses a simplified layout");
        *layout = Layout::of(layout.task, &before);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Pull,
    Trade,
    Remove,
}

impl Simplifier<'_, '_> {
    fn sweep(&mut self, pass: Pass, most_corners: usize, deadline: &Deadline) {
        self.steps = MOST_STEPS;
        let mut nets: Vec<_> = (0..self.losses.len()).collect();
        self.rng.shuffle(&mut nets);
        for net in nets {
            let mut pending = self.goals(pass, net);
            while let Some(goal) = pending.pop() {
                if self.steps == 0 || deadline.passed() {
                    return;
                }
                let corners = self.drawing.polygons[net].corners.len();
                if self.attempt(goal, most_corners, deadline) {
                    // Goals name their corners by number.
                    match pass {
                        Pass::Pull if self.drawing.polygons[net].corners.len() == corners => {}
                        Pass::Pull | Pass::Trade => break,
                        Pass::Remove => pending = self.goals(pass, net),
                    }
                }
            }
        }
    }

    fn goals(&mut self, pass: Pass, net: usize) -> Vec<Goal> {
        let polygon = &self.drawing.polygons[net];
        match pass {
            _ if self.layout.task.chip.rules_of(net).angles != 0 => Vec::new(),
            Pass::Pull if self.weights[net] < CRITICAL => Vec::new(),
            Pass::Pull => goals::pulls(net, polygon),
            Pass::Trade => goals::trades(net, polygon, &mut self.rng),
            Pass::Remove => goals::removals(net, polygon),
        }
    }

    /// Tells whether `goal` has been reached, and the change kept.
    fn attempt(&mut self, goal: Goal, most_corners: usize, deadline: &Deadline) -> bool {
        let still_holds =
            |(age, nets): &(usize, Vec<usize>)| nets.iter().all(|&net| self.ages[net] <= *age);
        if self.failures.get(&goal).is_some_and(still_holds) {
            return false;
        }
        let is_pull = matches!(goal, Goal::Shorten(_));
        let tactics = Tactics {
            weights: &self.weights,
            most_corners,
            drag: match is_pull {
                true => PULL_DRAG,
                false => DRAG[0] * libm::pow(DRAG[1] / DRAG[0], self.rng.f64()),
            },
        };
        let mut descent = Descent::new(&mut self.drawing, tactics, deadline);
        let is_reached = descent.run(goal).is_some();
        self.steps = self.steps.saturating_sub(descent.steps);
        let nets: Vec<_> = self.drawing.changed.iter().map(|&(net, _)| net).collect();
        let bonus = TRADE * f64::from(matches!(goal, Goal::Trade { .. }));
        if !is_reached || !self.commit(bonus) {
            if self.drawing.free_corners().count() < most_corners {
                self.failures.insert(goal, (self.changes, nets));
            }
            self.drawing.undo();
            return false;
        }
        if !is_pull {
            self.changes += 1;
            nets.iter().for_each(|&net| self.ages[net] = self.changes);
        }
        self.drawing.keep();
        self.weigh();
        true
    }

    fn weigh(&mut self) {
        let task = self.layout.task;
        let shares = task.graph.criticalities(&self.losses, SOFTNESS * task.unit);
        self.weights = shares.iter().map(|share| share + SLACK_WEIGHT).collect();
    }

    /// Lays the changed nets, if that is legal and pays with a `bonus` of so many bends.
    fn commit(&mut self, bonus: f64) -> bool {
        let task = self.layout.task;
        let routes: Vec<_> = (self.drawing.changed.iter())
            .map(|&(net, _)| (net, self.drawing.polygons[net].route()))
            .collect();
        let (mut losses, mut gain) = (self.losses.clone(), bonus * task.bend_price);
        for (net, route) in &routes {
            let (rules, old) = (task.chip.rules_of(*net), &self.layout.routes()[*net]);
            let target = task.chip.nets[*net].target.pose.reversed();
            let arrives = (route.curves.last()).is_some_and(|last| {
                last.end.is_at(target) && last.end.at.distance(target.at) < 10.0 * SLACK
            });
            if !arrives || route.length() > task.longest(*net).max(old.length()) {
                return false;
            }
            let saved = old.loss(rules) - route.loss(rules);
            losses[*net] -= saved;
            gain += SLACK_WEIGHT * saved + task.bend_price * (intricacy(old) - intricacy(route));
        }
        let objective = |losses: &[f64]| task.graph.objective(losses, SOFTNESS * task.unit);
        gain += objective(&self.losses) - objective(&losses);
        let near_cost = |layout: &Layout| -> f64 {
            let cost = |&(net, _): &(usize, _)| {
                layout.near_cost(net, layout.routes()[net].curves.iter().copied())
            };
            self.drawing.changed.iter().map(cost).sum()
        };
        // Without a least gain, a goal that changes nothing could be reached for ever.
        let allowance = gain + near_cost(self.layout) - LEAST_GAIN * task.per_micron;
        if allowance <= 0.0 || task.graph.objective(&losses, 0.0) > self.ceiling {
            return false;
        }
        let olds: Vec<_> = (routes.into_iter())
            .map(|(net, route)| (net, self.layout.lay(net, route).0))
            .collect();
        let (layout, mut found) = (&mut *self.layout, Findings::default());
        let is_legal = olds.iter().all(|&(net, _)| {
            layout.crossing_count(net) == self.drawing.polygons[net].passages.len()
                && layout.is_legal(net, 0..layout.routes()[net].curves.len(), &mut found)
        });
        if is_legal && near_cost(layout) < allowance {
            self.losses = losses;
            return true;
        }
        for (net, old) in olds {
            layout.lay(net, old);
        }
        false
    }
}

/// The bends of `route`, with a share for each further arc in one.
fn intricacy(route: &Route) -> f64 {
    let pieces = route.curves.iter().map(|curve| curve.piece);
    let arcs = pieces.clone().filter(|piece| !piece.is_straight()).count() as f64;
    (1.0 - ARC) * bends(pieces) + ARC * arcs
}

#[cfg(test)]
mod tests;
