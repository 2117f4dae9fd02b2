//! How the annealing time is spent.
//!
//! Short runs come first, for early answers and to measure the speed. If the rest of the time is
//! short for the instance, all threads then anneal one routing together. Otherwise one long run
//! would freeze early, so many runs found a population.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::population::Population;
use super::team::{Seen, Team};
use crate::run::{Deadline, lock};
use crate::waveguide::Routing;
use crate::waveguide::solver::SMALLEST_MODEL;
use crate::waveguide::solver::board::{ANNEALING, Board};

/// Shares of the time that is left. The last is what a team leaves for polishing.
const SPRINT_SHARE: f64 = 0.04;
const FOUNDER_SHARE: f64 = 0.3;
const POLISH_SHARE: f64 = 0.05;

const FIRST_SPRINT_MOVES_A_NET: f64 = 60.0;
/// Longer runs than this gain little, unless the nets cross more often than is usual.
const FULL_RUN_MOVES_A_NET: f64 = 700.0;
const USUAL_CROSSINGS_A_NET: f64 = 5.0;
const CHILD_MOVES_A_NET: f64 = 70.0;

/// A population needs time for this many full runs.
const FEWEST_FOUNDERS: f64 = 7.0;
const MOST_FOUNDERS: f64 = 40.0;

/// First temperatures, as shares of β.
const HEAT: f64 = 1.6;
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
}

#[derive(Clone)]
pub(super) enum Role {
    Sprint,
    Founder,
    /// Its moves begin with the nets in `focus`, whose paths were donated.
    Child {
        parent: usize,
        focus: Vec<usize>,
    },
    Together(Arc<Team>),
}

enum Phase {
    Sprints {
        moves: f64,
        until: Deadline,
    },
    Together(Arc<Team>, Task),
    Population {
        population: Population,
        founder_moves: f64,
        founding: Deadline,
    },
}

struct Plan {
    phase: Phase,
    /// Of the runs that have ended.
    moves: u64,
    time: Duration,
}

pub(in crate::waveguide::solver) struct Campaign<'a> {
    pub(super) board: &'a Board,
    deadline: &'a Deadline,
    length: Duration,
    /// The moves of a run that a longer one gains little on.
    full_run: f64,
    plan: Mutex<Plan>,
}

impl<'a> Campaign<'a> {
    pub fn new(board: &'a Board, deadline: &'a Deadline) -> Self {
        let nets = board.instance.nets.len() as f64;
        let crossings_a_net =
            board.standing().routing.score(&board.instance).crossings as f64 / nets;
        let full_run = FULL_RUN_MOVES_A_NET
            * nets
            * (crossings_a_net / USUAL_CROSSINGS_A_NET).max(1.0).powi(2);
        let phase = Phase::Sprints {
            moves: FIRST_SPRINT_MOVES_A_NET * nets,
            until: deadline.share(SPRINT_SHARE),
        };
        let plan = Mutex::new(Plan {
            phase,
            moves: 0,
            time: Duration::ZERO,
        });
        Self {
            board,
            deadline,
            length: deadline.remaining(),
            full_run,
            plan,
        }
    }

    /// The next run, the routing it starts from, and how much of its team's work that holds.
    pub(super) fn next_task(&self, rng: &mut Rng) -> (Task, Routing, Seen) {
        let mut plan = lock(&self.plan);
        // Until a run has ended, a move is taken to cost what it does on a large grid.
        let seconds_a_move = if plan.moves == 0 {
            3e-5
        } else {
            plan.time.as_secs_f64() / plan.moves as f64
        };
        loop {
            plan.phase = match &mut plan.phase {
                Phase::Sprints { moves, until } => {
                    let time = until.remaining();
                    if *moves * seconds_a_move < time.as_secs_f64() && *moves < self.full_run {
                        let task = task(Role::Sprint, HEAT, *moves, 2 * time);
                        *moves *= 1.5;
                        return (task, self.best(), Seen::default());
                    }
                    self.main_phase(seconds_a_move)
                }
                Phase::Together(team, task) if task.begins.elapsed() < task.length => {
                    let (routing, seen) = team.join();
                    return (task.clone(), routing, seen);
                }
                // From the best routing, which the ILP may have changed.
                Phase::Together(..) => self.together(POLISH_HEAT, 1.0),
                Phase::Population {
                    population,
                    founder_moves,
                    founding,
                } => {
                    let left = self.deadline.remaining();
                    if population.size() < 2
                        || !founding.passed() && (population.size() as f64) < MOST_FOUNDERS
                    {
                        // A reheated routing keeps much of its past, the good and the bad.
                        let start = if rng.bool() {
                            self.best()
                        } else {
                            Routing::l_shapes(&self.board.instance)
                        };
                        return (
                            task(Role::Founder, HEAT, *founder_moves, left),
                            start,
                            Seen::default(),
                        );
                    } else if !population.is_spent() {
                        let (parent, child, focus) =
                            population.child(1.0 - left.div_duration_f64(self.length), rng);
                        let moves = CHILD_MOVES_A_NET * (focus.len() + 3) as f64;
                        return (
                            task(Role::Child { parent, focus }, CHILD_HEAT, moves, left),
                            child,
                            Seen::default(),
                        );
                    }
                    self.main_phase(seconds_a_move)
                }
            };
        }
    }

    fn best(&self) -> Routing {
        Routing::clone(&self.board.standing().routing)
    }

    fn main_phase(&self, seconds_a_move: f64) -> Phase {
        if self.board.settings.max_model_size < SMALLEST_MODEL {
            // No bound could ever end the run, so the short runs are all there is.
            self.board.done.store(true, Ordering::Relaxed);
        }
        let threads = self.board.settings.threads.get() as f64;
        let founding = self.deadline.share(FOUNDER_SHARE);

        let full_runs =
            founding.remaining().as_secs_f64() * threads / seconds_a_move / self.full_run;
        if full_runs < FEWEST_FOUNDERS.max(threads) {
            return self.together(HEAT, 1.0 - POLISH_SHARE);
        }
        // Many short runs make a better population than a few long ones.
        let founder_moves = self.full_run * (full_runs / MOST_FOUNDERS).clamp(1.0, 10.0);
        Phase::Population {
            population: Population::default(),
            founder_moves,
            founding,
        }
    }

    fn together(&self, heat: f64, share: f64) -> Phase {
        let team = Arc::new(Team::new(&self.board.instance, self.best()));
        let length = self.deadline.remaining().mul_f64(share);
        Phase::Together(
            Arc::clone(&team),
            task(Role::Together(team), heat, f64::INFINITY, length),
        )
    }

    /// Takes the result of a run that made `moves` in `time`.
    pub(super) fn finish(&self, role: &Role, routing: Routing, moves: u64, time: Duration) {
        let board = self.board;
        let loss = routing.loss(&board.instance);
        lock(&board.candidates).add_routing(&routing);
        if loss < board.loss() {
            board.offer(ANNEALING, routing.clone());
        }
        let mut plan = lock(&self.plan);
        plan.moves += moves;
        plan.time += time;
        match (&mut plan.phase, role) {
            (Phase::Population { population, .. }, Role::Founder) => population.add(loss, routing),
            (Phase::Population { population, .. }, &Role::Child { parent, .. }) => {
                population.judge(parent, loss, routing)
            }
            _ => {}
        }
    }
}

fn task(role: Role, heat: f64, moves: f64, length: Duration) -> Task {
    Task {
        role,
        heat,
        moves,
        begins: Instant::now(),
        length: length.max(Duration::from_millis(1)),
    }
}
