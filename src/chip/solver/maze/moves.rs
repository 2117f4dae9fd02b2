//! The steps that the search tries from a pose.

use super::{GREED, Walk, is_planned};
use crate::chip::solver::connect::{connect, is_allowed, turn_between, turn_towards};
use crate::chip::{Piece, Pose};

/// Arcs end on multiples of this heading, so that routes meet at right angles.
const TURN: f64 = 45.0;
/// The longest step, and the distance from which the goal is tried at every pose, in roomy spacings.
const LONGEST_STEP: f64 = 16.0;
const HOME_STRETCH: f64 = 4.0;
/// How many of the nearest straights a pose tries to cross, and how many connectors to the goal.
const STRAIGHTS_TRIED: usize = 3;
const CONNECTORS_TRIED: usize = 3;

impl Walk<'_> {
    pub(super) fn expand(&mut self, index: usize) {
        let rules = &self.layout.task.chip.rules;
        let node = self.maze.nodes[index];
        let pose = node.segment.curve.end;
        if is_allowed(rules, pose.heading) {
            self.go_straight(index);
        }
        for side in [1.0, -1.0] {
            let next = (side * pose.heading / TURN + 0.25).floor() + 1.0;
            if let Some((next, _)) = self.turn(index, side * next * TURN - pose.heading) {
                self.enqueue(next);
            }
        }
        if rules.angles == 0
            && let Some(turn) = turn_towards(pose, self.guide.corner(node.leg), rules.radius)
            && (0.5..135.0).contains(&turn.abs())
            && let Some((next, true)) = self.turn(index, turn)
        {
            self.go_straight(next);
        }
        self.cross_neighbours(index);
        if self.guide.is_last(node.leg) || node.left < HOME_STRETCH * self.layout.task.roomy {
            self.go_home(index);
        }
    }

    fn turn(&mut self, index: usize, angle: f64) -> Option<(usize, bool)> {
        let radius = self.layout.task.chip.rules.radius;
        match angle.abs() < 1e-7 {
            true => Some((index, true)),
            false => self.step(index, Piece::Arc { radius, angle }),
        }
    }

    /// A long step where the way is clear, and shorter ones as something comes near.
    fn go_straight(&mut self, index: usize) {
        let (node, shortest) = (self.maze.nodes[index], self.request.step);
        let to_corner = node
            .segment
            .curve
            .end
            .at
            .distance(self.guide.corner(node.leg));
        let least = if node.in_the_open {
            4.0 * shortest
        } else {
            shortest
        };
        let longest = LONGEST_STEP * self.layout.task.roomy;
        let mut length = (node.room / 2.0)
            .min(to_corner / 4.0)
            .min(longest)
            .max(least);
        loop {
            match self.step(index, Piece::Straight(length)) {
                Some((next, clean)) if clean || length <= shortest => return self.enqueue(next),
                None if length <= shortest => return,
                _ => length = (length / 3.0).max(shortest),
            }
        }
    }

    /// Turns square on to each of the nearest straights, and runs through the crossing.
    fn cross_neighbours(&mut self, index: usize) {
        let (task, request, node) = (self.layout.task, self.request, self.maze.nodes[index]);
        let (pose, rules) = (node.segment.curve.end, &task.chip.rules);
        let (half, range) = (rules.crossing / 2.0, 1.5 * task.roomy);
        let (maze, mut choices) = (&mut *self.maze, Vec::new());
        self.layout
            .wires_near([pose.at; 2], range, &mut maze.nearby, |other, wire| {
                let Some((direction, length)) = wire.line() else {
                    return;
                };
                let start = wire.curve.start;
                let aside = direction.cross(pose.at - start.at);
                let turn = turn_between(pose.heading, start.heading - 90.0_f64.copysign(aside));
                let widest = match is_planned(request, &maze.crossings, node.crossing, other) {
                    true => 135.0,
                    false if request.history.at(pose.at) > 1.0 => 91.0,
                    false => 1e-6,
                };
                if aside.abs() > range || turn.abs() > widest {
                    return;
                }
                let Pose { at, .. } = pose.after(Piece::Arc {
                    radius: rules.radius,
                    angle: turn,
                });
                let distance = direction.cross(at - start.at) * aside.signum();
                if distance > 0.0 && (half..=length - half).contains(&direction.dot(at - start.at))
                {
                    choices.push((distance, turn));
                }
            });
        choices.sort_by(|a, b| a.0.total_cmp(&b.0));
        choices.dedup_by(|a, b| (a.1 - b.1).abs() < 1e-6);
        for &(distance, turn) in choices.iter().take(STRAIGHTS_TRIED) {
            if let Some((turned, _)) = self.turn(index, turn)
                && let Some((next, _)) =
                    self.step(turned, Piece::Straight(distance + half.max(rules.pitch())))
            {
                self.enqueue(next);
            }
        }
    }

    /// Joins the goal by the simplest connectors. From afar, only a clean one will do.
    fn go_home(&mut self, index: usize) {
        let (task, node) = (self.layout.task, self.maze.nodes[index]);
        let is_near = node.left < HOME_STRETCH * task.roomy;
        if !is_near && index > 0 && !self.maze.work.is_multiple_of(8) {
            return;
        }
        let mut connectors = std::mem::take(&mut self.maze.connectors);
        connect(
            &task.chip.rules,
            node.segment.curve.end,
            self.goal,
            &mut connectors,
        );
        let cost = |turned: f64, length: f64| length + turned * task.roomy / 60.0;
        connectors
            .sort_by(|a, b| cost(a.turned(), a.length()).total_cmp(&cost(b.turned(), b.length())));
        connectors.dedup_by(|a, b| a.pieces().eq(b.pieces()));
        let tried = if is_near { CONNECTORS_TRIED } else { 1 };
        for connector in connectors
            .iter()
            .take(tried)
            .filter(|connector| connector.turned() < 300.0)
        {
            let mut all_clean = true;
            let last = connector.pieces().try_fold(index, |before, piece| {
                let (next, clean) = self.step(before, piece)?;
                all_clean &= clean;
                (clean || is_near).then_some(next)
            });
            if let Some(last) = last {
                let mut arrival = self.maze.nodes[last];
                // Or the weight of the way that is left would make a clash look cheap.
                arrival.cost += f64::from(!all_clean) * (GREED - 1.0) * connector.length();
                arrival.arrived = true;
                if last == 0 {
                    self.maze.nodes[0] = arrival;
                } else {
                    self.maze.nodes.push(arrival);
                }
                self.enqueue(if last == 0 {
                    0
                } else {
                    self.maze.nodes.len() - 1
                });
                if all_clean {
                    break;
                }
            }
        }
        self.maze.connectors = connectors;
    }
}
