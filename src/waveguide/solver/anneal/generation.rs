//! A generation: founders are annealed from a high temperature, and then have children.
//!
//! As time grows, the founders' number and their length grow alike. Ever fewer members stay parents.
//! Where time is short there is one founder, which all threads anneal together.

use std::sync::Arc;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::fusion::Scored;
use super::joint::JointRouting;
use super::population::{Member, Population};
use crate::run::Deadline;
use crate::waveguide::Routing;
use crate::waveguide::solver::shared::Shared;
use crate::waveguide::solver::tuning::relative_length;

// An effort is a number of moves for each net, or for each usual length of a longer one.

/// The early generations give early answers and measure the speed, for little of the time.
const GROWTH: f64 = 16.0;
const FEWEST_MOVES_A_NET: f64 = 40.0;

/// A generation with n² times this effort has n founders.
const EFFORT_FOR_ONE_FOUNDER: f64 = 300.0;
/// With less time, founders are too hasty to give each other much.
const FEWEST_FOUNDERS: usize = 6;
/// A larger population takes too long to agree, so longer solves have more generations instead.
const MOST_FOUNDERS: usize = 16;
const MOST_EFFORT: f64 = 140_000.0;
/// The shares of a generation that its founders get. One alone takes nearly all if it is short
/// of effort, and leaves more if the ILP can use it.
const FOUNDERS_SHARE: f64 = 0.3;
const SOLE_FOUNDER_SHARE: f64 = 0.8;
const HASTY_FOUNDER_SHARE: f64 = 0.96;
const TIGHT_FOUNDER_SHARE: f64 = 0.6;
/// Founders share this much of the effort, as the other stages take some of their time.
const FOUNDER_EFFORT_SHARE: f64 = 0.16;

/// A founder's first temperature. Which way whole bundles of nets go freezes far above β.
const HEAT: f64 = 5.0;
/// A sole founder with less effort can't undo that much disorder, and starts cooler.
const HOT_EFFORT: f64 = 1000.0;
const LEAST_HEAT: f64 = 1.6;

/// The first child's share of a generation's effort for each founder. Better parents are harder to
/// match, so the last child gets some times as much.
const CHILD_SHARE: f64 = 0.03;
const CHILD_GROWTH: f64 = 3.0;
/// A child with the usual effort starts just warm enough to mend its seam. Its heat goes with the
/// cube root of the effort, within limits.
const USUAL_CHILD_EFFORT: f64 = 150.0;
const CHILD_HEAT: f64 = 0.45;
const LEAST_CHILD_HEAT: f64 = 0.15;
const MOST_CHILD_HEAT: f64 = 0.48;
/// The number of parents falls to this, by the same factor in each stretch of time.
const LAST_CONTENDERS: f64 = 4.0;
/// Champions become parents only this late, or their children would soon be the only ones.
const CHAMPIONS_JOIN: f64 = 0.72;
const MOST_CHAMPIONS: usize = 5;
/// From then on fusion gains more than a child as a whole, so children are up to this much shorter.
const MOST_HASTE: f64 = 10.0;

/// An annealing run to make. It ends after its moves or at its time, whichever comes first.
#[derive(Clone)]
pub(super) struct Task {
    pub role: Role,
    pub heat: f64,
    pub moves: f64,
    pub begins: Instant,
    pub length: Duration,
    /// The number of its generation.
    pub generation: usize,
}

#[derive(Clone)]
pub(super) enum Role {
    Founder,
    Together(Arc<JointRouting>),
    Child([Member; 2]),
}

pub(super) struct Generation {
    pub number: usize,
    pub whole: Deadline,
    length: Duration,
    founding: Deadline,
    /// The time that is left for children.
    breeding: Duration,
    /// The effort of all threads, if they did nothing else, and the moves in a unit of effort.
    effort: f64,
    moves_an_effort: f64,
    /// How many founders there are, and how many of them have started.
    founders: usize,
    started: usize,
    /// The run of a sole founder.
    joint: Option<Task>,
    pub population: Population,
    /// The best that each generation has bred by itself, and whether they have joined this one.
    champions: Vec<Scored>,
    is_open: bool,
    pub loss_before: u64,
}

impl Generation {
    pub fn new(
        shared: &Shared,
        deadline: &Deadline,
        seconds_a_move: f64,
        last: Option<&Self>,
    ) -> Self {
        let (instance, best) = (shared.instance(), shared.incumbent.best());
        let (threads, nets) = (shared.settings().threads.get(), instance.nets.len() as f64);
        let pace = threads as f64 / seconds_a_move;

        // The lengths are counted back from the deadline, so that the last generation ends there.
        let shortest = last.map_or(FEWEST_MOVES_A_NET * nets / pace, |last| {
            GROWTH.sqrt() * last.length.as_secs_f64()
        });
        let steps_back = (deadline.remaining().as_secs_f64() / shortest.max(1e-3))
            .log(GROWTH)
            .floor();
        let whole = deadline.share(GROWTH.powf(-steps_back.max(0.0)));
        let moves_an_effort = nets * relative_length(instance).max(1.0);
        let most_effort = MOST_EFFORT * (threads as f64 / MOST_FOUNDERS as f64).max(1.0);
        let pieces = whole.remaining().as_secs_f64() * pace / moves_an_effort / most_effort;
        let whole = whole.share(1.0 / pieces.floor().max(1.0));
        let length = whole.remaining();
        let effort = length.as_secs_f64() * pace / moves_an_effort;

        let founders = founders(effort, threads);
        let founding = whole.share(match (founders, shared.has_tight_bound()) {
            (1, true) => TIGHT_FOUNDER_SHARE,
            (1, false) if effort < HOT_EFFORT => HASTY_FOUNDER_SHARE,
            (1, false) => SOLE_FOUNDER_SHARE,
            _ => FOUNDERS_SHARE,
        });
        let mut generation = Self {
            number: last.map_or(0, |last| last.number + 1),
            founders,
            started: 0,
            joint: None,
            population: Population::default(),
            champions: last.map_or(Vec::new(), |last| last.champions.clone()),
            is_open: false,
            loss_before: best.objective,
            breeding: length.saturating_sub(founding.remaining()),
            whole,
            length,
            founding,
            effort,
            moves_an_effort,
        };
        if founders == 1 {
            let heat = (HEAT * effort / HOT_EFFORT).clamp(LEAST_HEAT, HEAT);
            let joint = JointRouting::new(instance, Routing::clone(&best.solution));
            let role = Role::Together(Arc::new(joint));
            generation.joint = Some(generation.task(role, heat, generation.founding.remaining()));
        }
        log::trace!(
            "a generation of {length:.2?} with {founders} founders, from {}",
            best.objective
        );
        generation
    }

    pub fn next_task(&mut self, shared: &Shared, rng: &mut Rng) -> Task {
        match &self.joint {
            _ if self.founding.passed() => self.child(shared, rng),
            Some(joint) => joint.clone(),
            None if self.started < self.founders => {
                self.started += 1;
                // By the clock, it would cool while its thread is busy with another stage.
                let effort = FOUNDER_EFFORT_SHARE * self.effort / self.founders as f64;
                Task {
                    moves: effort * self.moves_an_effort,
                    ..self.task(Role::Founder, HEAT, self.whole.remaining())
                }
            }
            None => self.child(shared, rng),
        }
    }

    fn child(&mut self, shared: &Shared, rng: &mut Rng) -> Task {
        let left = self.whole.remaining();
        let lateness = 1.0 - left.div_duration_f64(self.breeding).min(1.0);
        if lateness >= CHAMPIONS_JOIN && !self.is_open {
            self.admit_champions();
        }
        if self.is_open || self.founders == 1 || self.population.best().is_none() {
            self.population.add_if_best(Scored::best_of(shared));
        }
        let founders = self.founders as f64;
        let contenders = founders * (LAST_CONTENDERS / founders).min(1.0).powf(lateness);
        let parents = self.population.parents(contenders.round() as usize, rng);

        let effort = CHILD_SHARE * CHILD_GROWTH.powf(lateness) * self.effort
            / self.founders.max(FEWEST_FOUNDERS) as f64;
        // Each doubling of the haste gets the same time.
        let is_hasty = self.is_open && effort > USUAL_CHILD_EFFORT;
        let effort = effort / (1.0 + f64::from(is_hasty) * rng.f64() * (MOST_HASTE - 1.0));
        let heat = CHILD_HEAT * (effort / USUAL_CHILD_EFFORT).cbrt();
        let heat = heat.clamp(LEAST_CHILD_HEAT, MOST_CHILD_HEAT);
        Task {
            moves: effort * self.moves_an_effort,
            ..self.task(Role::Child(parents), heat, left)
        }
    }

    fn admit_champions(&mut self) {
        let own = self.population.best().cloned();
        for champion in &self.champions {
            self.population.add(champion.clone());
        }
        self.champions.extend(own.filter(|_| self.founders > 1));
        self.champions.sort_by_key(|champion| champion.loss);
        self.champions.truncate(MOST_CHAMPIONS);
        self.is_open = true;
    }

    /// A run that ends by the clock.
    fn task(&self, role: Role, heat: f64, length: Duration) -> Task {
        Task {
            role,
            heat,
            moves: f64::INFINITY,
            begins: Instant::now(),
            length: length.max(Duration::from_millis(1)),
            generation: self.number,
        }
    }
}

/// One, or as many for each thread.
fn founders(effort: f64, threads: usize) -> usize {
    let wanted =
        ((effort / EFFORT_FOR_ONE_FOUNDER).sqrt() as usize).min(MOST_FOUNDERS.max(threads));
    match wanted / threads * threads {
        ..FEWEST_FOUNDERS => 1,
        founders => founders,
    }
}
