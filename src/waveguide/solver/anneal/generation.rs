//! A generation: founders are annealed from a high temperature, and then have children.
//!
//! As time grows, the founders' number and their length grow alike. Ever fewer members stay parents.
//! Where time is short there is one founder, which all threads anneal together.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::fusion::Scored;
use super::joint::JointRouting;
use super::population::{MOST_MEMBERS, Member, Population};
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
/// About what the largest population needs to agree.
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

enum FoundingRuns {
    /// This many have yet to start.
    Apart(usize),
    /// The one that every thread joins.
    Joint(Task),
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
    founders: usize,
    founding_runs: FoundingRuns,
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

        let moves_an_effort = nets * relative_length(instance).max(1.0);
        let shortest = last.map_or(FEWEST_MOVES_A_NET * nets / pace, |last| {
            GROWTH.sqrt() * last.length.as_secs_f64()
        });
        let most_effort = MOST_EFFORT * (threads as f64 / MOST_MEMBERS as f64).max(1.0);
        let whole = next_span(deadline, shortest, most_effort * moves_an_effort / pace);
        let length = whole.remaining();
        let effort = length.as_secs_f64() * pace / moves_an_effort;
        let effort_left = deadline.remaining().as_secs_f64() * pace / moves_an_effort;
        (shared.is_rushed).store(effort_left < HOT_EFFORT, Ordering::Relaxed);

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
            founding_runs: FoundingRuns::Apart(founders),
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
            let task = generation.task(role, heat, generation.founding.remaining());
            generation.founding_runs = FoundingRuns::Joint(task);
        }
        log::trace!(
            "a generation of {length:.2?} with {founders} founders, from {}",
            best.objective
        );
        generation
    }

    pub fn next_task(&mut self, shared: &Shared, rng: &mut Rng) -> Task {
        match &mut self.founding_runs {
            _ if self.founding.passed() => self.child(shared, rng),
            FoundingRuns::Joint(task) => task.clone(),
            FoundingRuns::Apart(0) => self.child(shared, rng),
            FoundingRuns::Apart(waiting) => {
                *waiting -= 1;
                // By the clock, it would cool while its thread is busy with another stage.
                let effort = FOUNDER_EFFORT_SHARE * self.effort / self.founders as f64;
                Task {
                    moves: effort * self.moves_an_effort,
                    ..self.task(Role::Founder, HEAT, self.whole.remaining())
                }
            }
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

/// The next generation's time: at least `shortest` seconds, and under twice `longest`. Lengths are
/// counted back from the deadline, so that the last generation ends there.
fn next_span(deadline: &Deadline, shortest: f64, longest: f64) -> Deadline {
    let steps_back = (deadline.remaining().as_secs_f64() / shortest.max(1e-3))
        .log(GROWTH)
        .floor();
    let span = deadline.share(GROWTH.powf(-steps_back.max(0.0)));
    let pieces = span.remaining().as_secs_f64() / longest;
    span.share(1.0 / pieces.floor().max(1.0))
}

/// One, or as many for each thread.
fn founders(effort: f64, threads: usize) -> usize {
    let wanted = ((effort / EFFORT_FOR_ONE_FOUNDER).sqrt() as usize).min(MOST_MEMBERS.max(threads));
    match wanted < FEWEST_FOUNDERS.max(threads) {
        true => 1,
        false => (wanted / threads * threads).max(FEWEST_FOUNDERS.next_multiple_of(threads)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Settings;
    use crate::waveguide::testing::sample;

    #[test]
    fn a_solve_is_rushed_by_its_limit_and_not_by_a_short_first_generation() {
        let settings = Settings {
            time_limit: Duration::from_secs(3600),
            threads: 1.try_into().unwrap(),
            ..Settings::default()
        };
        let shared = Shared::new(&sample(), &settings, Routing::l_shapes(&sample())).unwrap();
        for (seconds_a_move, is_rushed) in [(10.0, true), (0.01, false)] {
            let first = Generation::new(&shared, &Deadline::of(&settings), seconds_a_move, None);
            assert!(first.effort < HOT_EFFORT);
            assert_eq!(shared.is_rushed.load(Ordering::Relaxed), is_rushed);
        }
    }

    #[test]
    fn any_number_of_threads_shares_the_founders_evenly() {
        let founders = |wanted: u32, threads| {
            founders(EFFORT_FOR_ONE_FOUNDER * f64::from(wanted * wanted), threads)
        };
        let threads = [1, 2, 4, 5, 8, 32];
        assert_eq!(threads.map(|threads| founders(5, threads)), [1; 6]);
        assert_eq!(
            threads.map(|threads| founders(7, threads)),
            [7, 6, 8, 10, 1, 1]
        );
        assert_eq!(
            threads.map(|threads| founders(99, threads)),
            [16, 16, 16, 15, 16, 32]
        );
    }
}
