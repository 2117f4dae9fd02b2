//! The rules as distances between runs, and the prices that routes are compared by.

use super::bends::Bends;
use crate::chip::solver::parameters::manhattan::{LEAST_BEND, LEAST_CROSSING};
use crate::chip::solver::task::Task;

/// They are those of the widest rules.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sizes {
    pub radius: f64,
    pub half_width: f64,
    /// Between two runs: the least, and what they keep where there is room.
    pub pitch: f64,
    pub separation: f64,
    /// The length that a port needs to turn out.
    pub stub: f64,
    /// From a crossing's centre: to a bend of its own nets, to a third net, and to the next crossing.
    pub arm: f64,
    pub beside_crossing: f64,
    pub crossing_pitch: f64,
    /// No rule reaches further.
    pub reach: f64,

    /// What a bend, a crossing and a µm of the nearest run cost, in µm of length.
    pub bend_price: f64,
    pub crossing_price: f64,
    pub near_price: f64,
}

impl Sizes {
    pub fn of(task: &Task, bends: &[Bends]) -> Self {
        let setbacks = bends.iter().map(|bends| bends.half_jog(2.0 * bends.radius));
        let setback = setbacks.fold(0.0, f64::max);
        let rules = task.chip.widest_rules();
        let arm = task.half_passage();
        let beside_crossing = rules.crossing / 2.0 + task.clearance;
        let crossing_pitch = rules.crossing.max(beside_crossing);
        let bend_price = (rules.bend_db / task.per_micron).max(LEAST_BEND * task.turn_spacing);
        Self {
            radius: rules.radius,
            half_width: rules.width / 2.0,
            pitch: task.pitch,
            separation: task.separation,
            stub: rules.radius.max(task.clearance),
            arm,
            beside_crossing,
            crossing_pitch,
            reach: (setback + arm.max(setback))
                .max(rules.radius + task.pitch)
                .max(crossing_pitch)
                .max(task.separation),

            bend_price,
            crossing_price: (2.0 * task.crossing_price / task.per_micron)
                .max(LEAST_CROSSING * bend_price),
            near_price: task.near_price / task.per_micron,
        }
    }

    /// The pitch at which a bundle can turn a corner and change its order there.
    pub fn permutation_pitch(&self) -> f64 {
        (self.radius + self.arm)
            .max(self.crossing_pitch)
            .max(self.separation)
    }
}
