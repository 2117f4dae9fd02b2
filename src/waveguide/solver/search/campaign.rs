//! How the annealing time is spent.
//!
//! Short runs come first, for early answers and to measure the speed. If the rest of the time is
//! short for the instance, all threads then anneal one routing together. Otherwise one long run
//! would freeze early, so many runs make a population, whose members then take over groups of
//! paths from each other.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::team::Team;
use crate::run::Deadline;
use crate::waveguide::solver::SMALLEST_MODEL;
use crate::waveguide::solver::board::{ANNEALING, Board, lock};
use crate::waveguide::{Cell, Routing};

/// The share of the time for the short runs.
const SPRINT_SHARE: f64 = 0.04;
const FIRST_SPRINT_MOVES_A_NET: f64 = 60.0;
/// Longer runs than this gain little on short ones.
const FULL_RUN_MOVES_A_NET: f64 = 1500.0;
/// First temperatures, as shares of β.
const HEAT: f64 = 1.6;
const FOUNDER_HEAT: f64 = 2.0;
const CHILD_HEAT: f64 = 0.4;
/// The share of the time that founding a population takes.
const FOUNDER_SHARE: f64 = 0.35;
const FOUNDER_GROWTH: f64 = 2.0;
const MOST_FOUNDERS: f64 = 40.0;
const CHILD_MOVES_A_NET: f64 = 150.0;
/// The largest share of the nets that a child takes from the donor.
const MOST_DONATED: f64 = 0.6;
/// Towards the end a parent is the best of this many members more.
const LATE_RIVALS: f64 = 4.0;
/// A population is given up after this many children a member have all failed.
const CHILDREN_IN_VAIN: usize = 10;

pub(super) enum Task {
    Alone {
        start: Routing,
        heat: f64,
        moves: u64,
        role: Role,
    },
    Together {
        team: Arc<Team>,
        heat: f64,
        begins: Instant,
        length: Duration,
    },
}

/// What a run on one thread is for.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Sprint,
    Founder,
    /// It replaces this member of the population if it is better.
    Child {
        parent: usize,
    },
}

pub(super) struct Finished {
    pub routing: Routing,
    pub role: Option<Role>,
    pub moves: u64,
    pub time: Duration,
}

enum Phase {
    Sprints {
        moves: f64,
    },
    Together {
        team: Arc<Team>,
        heat: f64,
        begins: Instant,
        length: Duration,
    },
    Population {
        founders_left: usize,
        moves: u64,
        members: Vec<(u64, Routing)>,
        in_vain: usize,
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
    /// The short runs end when this much time is left.
    after_sprints: Duration,
    plan: Mutex<Plan>,
}

impl<'a> Campaign<'a> {
    pub fn new(board: &'a Board, deadline: &'a Deadline) -> Self {
        let phase = Phase::Sprints {
            moves: FIRST_SPRINT_MOVES_A_NET * board.instance.nets.len() as f64,
        };
        let after_sprints = deadline.remaining().mul_f64(1.0 - SPRINT_SHARE);
        Self {
            board,
            deadline,
            after_sprints,
            plan: Mutex::new(Plan {
                phase,
                moves: 0,
                time: Duration::ZERO,
            }),
        }
    }

    pub(super) fn next_task(&self, rng: &mut Rng) -> Task {
        let mut plan = lock(&self.plan);
        let nets = self.board.instance.nets.len() as f64;
        // Until a run has ended, a move is taken to cost what it does on a large grid.
        let seconds_a_move = if plan.moves == 0 {
            3e-5
        } else {
            plan.time.as_secs_f64() / plan.moves as f64
        };
        let best = || Routing::clone(&self.board.standing().routing);
        loop {
            match &mut plan.phase {
                Phase::Sprints { moves } => {
                    let time = self.deadline.remaining().saturating_sub(self.after_sprints);
                    if *moves * seconds_a_move < time.as_secs_f64()
                        && *moves < FULL_RUN_MOVES_A_NET * nets
                    {
                        let task = Task::Alone {
                            start: best(),
                            heat: HEAT,
                            moves: *moves as u64,
                            role: Role::Sprint,
                        };
                        *moves *= 1.5;
                        return task;
                    }
                    plan.phase = self.main_phase(seconds_a_move);
                }
                Phase::Together {
                    team,
                    heat,
                    begins,
                    length,
                } => {
                    if begins.elapsed() < *length {
                        return Task::Together {
                            team: Arc::clone(team),
                            heat: *heat,
                            begins: *begins,
                            length: *length,
                        };
                    }
                    // What is left goes to the best routing, which the ILP may have changed.
                    plan.phase = self.together(0.15, 1.0);
                }
                Phase::Population {
                    founders_left,
                    moves,
                    members,
                    in_vain,
                } => {
                    if *founders_left > 0 || members.len() < 2 {
                        *founders_left = founders_left.saturating_sub(1);
                        return Task::Alone {
                            start: best(),
                            heat: FOUNDER_HEAT,
                            moves: *moves,
                            role: Role::Founder,
                        };
                    } else if *in_vain < CHILDREN_IN_VAIN * members.len() {
                        return self.child(members, rng);
                    }
                    plan.phase = self.main_phase(seconds_a_move);
                }
            }
        }
    }

    fn main_phase(&self, seconds_a_move: f64) -> Phase {
        let threads = self.board.settings.threads.get();
        let moves = self.deadline.remaining().as_secs_f64() * threads as f64 / seconds_a_move;
        let enough = FULL_RUN_MOVES_A_NET * self.board.instance.nets.len() as f64;
        // More time goes to more founders and to longer runs alike.
        let for_founders = moves * FOUNDER_SHARE;
        let founders = (FOUNDER_GROWTH * (for_founders / enough).sqrt())
            .min(for_founders / enough)
            .min(MOST_FOUNDERS) as usize;
        if founders < threads.max(3) {
            return self.together(HEAT, 0.95);
        }
        let moves = (for_founders / founders as f64).min(10.0 * enough) as u64;
        Phase::Population {
            founders_left: founders,
            moves,
            members: Vec::new(),
            in_vain: 0,
        }
    }

    fn together(&self, heat: f64, share: f64) -> Phase {
        let team = Arc::new(Team::new(
            &self.board.instance,
            Routing::clone(&self.board.standing().routing),
        ));
        let length = self
            .deadline
            .remaining()
            .mul_f64(share)
            .max(Duration::from_millis(1));
        Phase::Together {
            team,
            heat,
            begins: Instant::now(),
            length,
        }
    }

    /// One member with another's paths for the nets that pass nearest to a random place.
    fn child(&self, members: &[(u64, Routing)], rng: &mut Rng) -> Task {
        let mut parent = rng.usize(..members.len());
        let late = 1.0
            - self
                .deadline
                .remaining()
                .div_duration_f64(self.after_sprints);
        for _ in 0..(LATE_RIVALS * late * late + rng.f64()) as usize {
            let other = rng.usize(..members.len());
            if members[other].0 < members[parent].0 {
                parent = other;
            }
        }
        let donor = &members[(parent + rng.usize(1..members.len())) % members.len()].1;
        let mut start = members[parent].1.clone();
        let path = &donor.paths[rng.usize(..donor.paths.len())];
        let centre = path[rng.usize(..path.len())];
        let distance = |cell: &Cell| cell.distance(centre);
        let mut nets: Vec<usize> = (0..start.paths.len()).collect();
        nets.sort_by_cached_key(|&net| {
            start.paths[net]
                .iter()
                .chain(&donor.paths[net])
                .map(distance)
                .min()
        });
        let taken = 1 + (rng.f64() * MOST_DONATED * nets.len() as f64) as usize;
        for &net in &nets[..taken] {
            start.paths[net].clone_from(&donor.paths[net]);
        }
        Task::Alone {
            start,
            heat: CHILD_HEAT,
            moves: (CHILD_MOVES_A_NET * nets.len() as f64) as u64,
            role: Role::Child { parent },
        }
    }

    pub(super) fn finish(
        &self,
        Finished {
            routing,
            role,
            moves,
            time,
        }: Finished,
    ) {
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
            (Phase::Population { members, .. }, Some(Role::Founder)) => {
                members.push((loss, routing))
            }
            (
                Phase::Population {
                    members, in_vain, ..
                },
                Some(Role::Child { parent }),
            ) => {
                *in_vain += 1;
                if let Some(member) = members.get_mut(parent).filter(|member| loss <= member.0) {
                    *in_vain *= usize::from(loss == member.0);
                    *member = (loss, routing);
                    log::debug!(
                        "the population's losses are {:?}",
                        members.iter().map(|member| member.0).collect::<Vec<_>>()
                    );
                }
            }
            _ => {}
        }
        if board.settings.max_model_size < SMALLEST_MODEL
            && !matches!(plan.phase, Phase::Sprints { .. })
        {
            board.done.store(true, Ordering::Relaxed);
        }
    }
}
