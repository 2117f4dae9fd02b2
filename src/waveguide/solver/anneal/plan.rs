//! How the annealing time is spent: on generations, each many times as long as the one before.
//!
//! A generation's founders are annealed from a high temperature, and then take over groups of paths
//! from each other. While longer runs keep gaining, there is one founder, which all threads anneal
//! together. The less the last generation gained, the more founders the next one has.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::joint::{JointRouting, Seen};
use super::population::Population;
use crate::run::{Deadline, lock};
use crate::waveguide::Routing;
use crate::waveguide::solver::shared::Shared;
use crate::waveguide::solver::tuning::relative_length;

pub(super) const ANNEALING: &str = "annealing";

/// The early generations give early answers and measure the speed, for little of the time.
const GROWTH: f64 = 16.0;
const FEWEST_MOVES_A_NET: f64 = 40.0;
/// Until a run has ended, a move is taken to cost what it does on a large grid.
const FIRST_SECONDS_A_MOVE: f64 = 3e-5;

/// After a generation that gained this share of the loss above the plain bound, the next has one
/// founder. After half of that it has four.
const GAIN_FOR_ONE_FOUNDER: f64 = 0.04;
/// Where nets cross less often than this, runs freeze sooner, and founders are more.
const USUAL_CROSSINGS_A_NET: f64 = 3.0;
/// Founders with fewer moves are too hasty to have anything to give.
const FOUNDER_MOVES_A_NET: f64 = 700.0;
const CHILD_MOVES_A_NET: f64 = 70.0;
/// Some children get up to this many times the moves, and more heat with them.
const MOST_CHILD_EFFORT: f64 = 32.0;
const CHILD_HEAT_EXPONENT: f64 = 0.33;
const FEWEST_FOUNDERS: usize = 4;
const MOST_FOUNDERS: usize = 64;
/// The shares of a generation that its founders get. One alone leaves more if the ILP can use it.
const SOLE_FOUNDER_SHARES: [f64; 2] = [0.96, 0.6];
const FOUNDERS_SHARE: f64 = 0.4;

/// First temperatures. Which way whole bundles of nets go freezes far above β.
const HEAT: f64 = 5.0;
/// A run with fewer moves can't undo that much disorder, and starts cooler, down to the least.
const HOT_MOVES_A_NET: f64 = 1000.0;
const LEAST_HEAT: f64 = 1.6;
const CHILD_HEAT: f64 = 0.4;
const POLISH_HEAT: f64 = 0.15;

/// An annealing run to make. It ends after its moves or at its time, whichever comes first.
#[derive(Clone)]
pub(super) struct Task {
    pub role: Role,
    pub heat: f64,
    pub moves: f64,
    pub begins: Instant,
    pub length: Duration,
    /// The number of its generation.
    generation: usize,
}

#[derive(Clone)]
pub(super) enum Role {
    Founder,
    /// Its moves begin with the nets in `focus`, whose paths were donated.
    Child {
        parent: usize,
        focus: Vec<usize>,
    },
    Together(Arc<JointRouting>),
}

struct Generation {
    number: usize,
    whole: Deadline,
    length: Duration,
    founding: Deadline,
    /// How many founders are still to start, and how long each takes.
    founders: usize,
    founder_length: Duration,
    /// The run that all threads make together, if there is no time for a population.
    joint: Option<Task>,
    population: Population,
    loss_before: u64,
}

struct Plan {
    generation: Generation,
    /// Of the runs that have ended.
    moves: u64,
    time: Duration,
    /// A loss, and how many founders and generations have ended there since it became the best.
    repeats: (u64, u32),
}

pub(super) struct Planner<'a> {
    shared: &'a Shared,
    deadline: &'a Deadline,
    plan: Mutex<Plan>,
}

impl<'a> Planner<'a> {
    pub fn new(shared: &'a Shared, deadline: &'a Deadline) -> Self {
        let plan = Mutex::new(Plan {
            generation: Generation::new(shared, deadline, FIRST_SECONDS_A_MOVE, None),
            moves: 0,
            time: Duration::ZERO,
            repeats: (0, 0),
        });
        Self {
            shared,
            deadline,
            plan,
        }
    }

    /// The next run, the routing it starts from, and how much of a joint routing's work that holds.
    pub(super) fn next_task(&self, rng: &mut Rng) -> (Task, Routing, Seen) {
        let mut plan = lock(&self.plan);
        if plan.generation.is_over() && !self.deadline.passed() {
            if plan.generation.loss_before == self.shared.best_loss() {
                plan.count_repeat(self.shared.best_loss());
            }
            let seconds_a_move = match plan.moves {
                0 => FIRST_SECONDS_A_MOVE,
                moves => plan.time.as_secs_f64() / moves as f64,
            };
            let last = Some(&plan.generation);
            plan.generation = Generation::new(self.shared, self.deadline, seconds_a_move, last);
        }
        plan.generation.next_task(self.shared, rng)
    }

    /// How many generations have ended.
    pub fn generations(&self) -> usize {
        lock(&self.plan).generation.number
    }

    /// From 1 while annealing gains, towards 0 as it keeps coming back to the best loss.
    pub fn prospect(&self) -> f64 {
        match lock(&self.plan).repeats {
            (loss, repeats) if loss == self.shared.best_loss() => 1.0 / f64::from(1 + repeats),
            _ => 1.0,
        }
    }

    /// Takes the result of a run that made `moves` in `time`.
    pub(super) fn finish(&self, task: &Task, routing: Routing, moves: u64, time: Duration) {
        let loss = routing.loss(self.shared.instance());
        let is_repeat = loss == self.shared.best_loss();
        self.shared.contribute(ANNEALING, routing.clone());
        let mut plan = lock(&self.plan);
        plan.moves += moves;
        plan.time += time;
        match task.role {
            _ if task.generation != plan.generation.number => {}
            Role::Founder => {
                log::trace!("a founder ended at {loss} after {moves} moves");
                if is_repeat && loss == plan.generation.loss_before {
                    plan.count_repeat(loss);
                }
                plan.generation.population.add(loss, routing);
            }
            Role::Child { parent, .. } => plan.generation.population.judge(parent, loss, routing),
            Role::Together(_) => log::trace!("a joint run ended at {loss} after {moves} moves"),
        }
    }
}

impl Plan {
    fn count_repeat(&mut self, loss: u64) {
        let earlier = if self.repeats.0 == loss {
            self.repeats.1
        } else {
            0
        };
        self.repeats = (loss, earlier + 1);
    }
}

impl Generation {
    fn new(shared: &Shared, deadline: &Deadline, seconds_a_move: f64, last: Option<&Self>) -> Self {
        let (instance, best) = (shared.instance(), shared.incumbent.best());
        let (nets, threads) = (instance.nets.len() as f64, shared.settings().threads.get());
        let moves_a_second = threads as f64 / seconds_a_move;

        // The lengths are counted back from the deadline, so that the last generation ends there.
        let shortest = last.map_or(FEWEST_MOVES_A_NET * nets / moves_a_second, |last| {
            GROWTH.sqrt() * last.length.as_secs_f64()
        });
        let shortest = shortest.max(1e-3);
        let steps_back = (deadline.remaining().as_secs_f64() / shortest)
            .log(GROWTH)
            .floor();
        let whole = deadline.share(GROWTH.powf(-steps_back.max(0.0)));
        let length = whole.remaining();

        let gain = last.map_or(f64::INFINITY, |last| {
            (last.loss_before - best.objective) as f64
        });
        let excess = best.objective.saturating_sub(instance.plain_lower_bound()) as f64;
        let crossings = best.solution.score(instance).crossings as f64;
        let ease = (USUAL_CROSSINGS_A_NET * nets / crossings).max(1.0);
        let wanted = (GAIN_FOR_ONE_FOUNDER * ease * excess / gain)
            .powi(2)
            .min(MOST_FOUNDERS as f64);
        let affordable =
            FOUNDERS_SHARE * length.as_secs_f64() * moves_a_second / (FOUNDER_MOVES_A_NET * nets);
        // A population that was spent early is not followed by one of hastier founders.
        let last_length = last
            .filter(|last| last.joint.is_none())
            .map(|last| last.founder_length);
        let as_long = last_length.map_or(f64::INFINITY, |last| {
            (FOUNDERS_SHARE * length.div_duration_f64(last)).max(FEWEST_FOUNDERS as f64)
                * threads as f64
        });
        let waves = wanted.min(affordable).min(as_long) as usize / threads;

        let founders = waves * threads;
        let founding = whole.share(FOUNDERS_SHARE);
        let mut generation = Self {
            number: last.map_or(0, |last| last.number + 1),
            founders,
            founder_length: founding.remaining() / waves.max(1) as u32,
            joint: None,
            population: Population::default(),
            loss_before: best.objective,
            whole,
            length,
            founding,
        };
        if founders < FEWEST_FOUNDERS {
            let share = SOLE_FOUNDER_SHARES[usize::from(shared.has_tight_bound())];
            let moves_a_net = length.as_secs_f64() * moves_a_second / nets;
            let thoroughness = moves_a_net / HOT_MOVES_A_NET / relative_length(instance).max(1.0);
            let heat = (HEAT * thoroughness).clamp(LEAST_HEAT, HEAT);
            generation.anneal_together(shared, heat, share);
        } else {
            (generation.population).add(best.objective, Routing::clone(&best.solution));
        }
        log::trace!(
            "a generation of {length:.2?} with {founders} founders, from {}",
            best.objective
        );
        generation
    }

    fn is_over(&self) -> bool {
        self.whole.passed() || self.joint.is_none() && self.population.is_spent()
    }

    fn next_task(&mut self, shared: &Shared, rng: &mut Rng) -> (Task, Routing, Seen) {
        if (self.joint.as_ref()).is_some_and(|task| task.begins.elapsed() >= task.length) {
            // From the best routing, which the ILP may have changed.
            self.anneal_together(shared, POLISH_HEAT, 1.0);
        }
        if let Some(
            task @ Task {
                role: Role::Together(joint),
                ..
            },
        ) = &self.joint
        {
            let (routing, seen) = joint.join();
            return (task.clone(), routing, seen);
        }
        let left = self.whole.remaining();
        if self.population.size() < 2 || self.founders > 0 && !self.founding.passed() {
            self.founders = self.founders.saturating_sub(1);
            // A reheated routing keeps much of its past, the good and the bad.
            let start = match rng.bool() {
                true => Routing::clone(&shared.best_routing()),
                false => Routing::l_shapes(shared.instance()),
            };
            let length = self.founder_length.min(left);
            return (
                self.task(Role::Founder, HEAT, f64::INFINITY, length),
                start,
                Seen::default(),
            );
        }
        let lateness = 1.0 - left.div_duration_f64(self.length);
        let (parent, child, focus) = self.population.child(lateness, rng);
        // Each doubling of the effort gets about the same time, as either may be what pays.
        let effort = 1.0 / (1.0 - rng.f64() * (1.0 - 1.0 / MOST_CHILD_EFFORT));
        let moves = effort * CHILD_MOVES_A_NET * (focus.len() + 3) as f64;
        let heat = CHILD_HEAT * effort.powf(CHILD_HEAT_EXPONENT);
        let task = self.task(Role::Child { parent, focus }, heat, moves, left);
        (task, child, Seen::default())
    }

    fn anneal_together(&mut self, shared: &Shared, heat: f64, share: f64) {
        let joint = JointRouting::new(shared.instance(), Routing::clone(&shared.best_routing()));
        let length = self.whole.remaining().mul_f64(share);
        self.joint = Some(self.task(Role::Together(Arc::new(joint)), heat, f64::INFINITY, length));
    }

    fn task(&self, role: Role, heat: f64, moves: f64, length: Duration) -> Task {
        Task {
            role,
            heat,
            moves,
            begins: Instant::now(),
            length: length.max(Duration::from_millis(1)),
            generation: self.number,
        }
    }
}
