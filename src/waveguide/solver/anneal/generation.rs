//! A generation: founders are annealed from a high temperature, and then have children.
//!
//! More time gives longer runs, and a few more members. These may come ever nearer to each other,
//! so that the population agrees just as the time ends.
//! Where time is short there is one founder, which all threads anneal together.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::fusion::Scored;
use super::joint::JointRouting;
use super::population::{Member, Population};
use crate::run::Deadline;
use crate::waveguide::Routing;
use crate::waveguide::solver::shared::Shared;
use crate::waveguide::solver::tuning::{long_net_factor, relative_length};

// An effort is a number of moves for each net, or for each usual length of a longer one.

/// The early generations give early answers and measure the speed, for little of the time.
const GROWTH: f64 = 16.0;
const FEWEST_MOVES_A_NET: f64 = 40.0;

/// A population of n needs n² times this effort, or its founders are too hasty to give each other much.
const EFFORT_A_PAIR_OF_FOUNDERS: f64 = 300.0;
const FEWEST_FOUNDERS: usize = 6;
/// Members grow with the fourth root of the effort, up to this many.
const MOST_MEMBERS: usize = 20;
/// Longer solves have more generations, which show when annealing has stalled.
const MOST_EFFORT: f64 = 1_000_000.0;
/// The shares of a generation that its founders get. One alone takes nearly all if it is short
/// of effort, and leaves more if the ILP can use it.
const FOUNDERS_SHARE: f64 = 0.3;
const SOLE_FOUNDER_SHARE: f64 = 0.8;
const HASTY_FOUNDER_SHARE: f64 = 0.98;
const TIGHT_FOUNDER_SHARE: f64 = 0.6;
/// Founders share this much of the effort, as the other stages take some of their time.
const FOUNDER_EFFORT_SHARE: f64 = 0.16;

/// A founder's first temperature. Which way whole bundles of nets go freezes far above β.
const HEAT: f64 = 5.0;
/// A sole founder with fewer moves for each net, however long, can't undo that much disorder, and
/// starts cooler.
const HOT_MOVES_A_NET: f64 = 1000.0;
const LEAST_HEAT: f64 = 1.6;
/// With less effort a solve is rushed. Long nets need more.
const FULL_EFFORT: f64 = 1000.0;

/// A child's effort is this times the root of its generation's, and at most this share of that.
const CHILD_EFFORT: f64 = 0.55;
const MOST_CHILD_SHARE: f64 = 0.01;
/// A child with the usual effort starts just warm enough to mend its seam. Its heat goes with the
/// cube root of the effort, within limits.
const USUAL_CHILD_EFFORT: f64 = 150.0;
const CHILD_HEAT: f64 = 0.75;
const LEAST_CHILD_HEAT: f64 = 0.22;
const MOST_CHILD_HEAT: f64 = 0.8;
/// The number of parents falls to this, by the same factor in each stretch of time.
const LAST_CONTENDERS: f64 = 4.0;
/// Members are at first this far apart, as a share of the distance between founders.
const FIRST_SPACING: f64 = 0.5;
/// The best routing so far joins only this late, or all children would take after it.
const BEST_JOINS: f64 = 0.5;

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
    Child([Scored; 2]),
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
        let moves = length.as_secs_f64() * pace;
        let effort = moves / moves_an_effort;
        let effort_left = deadline.remaining().as_secs_f64() * pace / moves_an_effort;
        let full_effort = FULL_EFFORT * long_net_factor(instance);
        (shared.is_rushed).store(effort_left < full_effort, Ordering::Relaxed);

        let founders = founders(effort, threads);
        let founding = whole.share(match (founders, shared.has_tight_bound()) {
            (1, true) => TIGHT_FOUNDER_SHARE,
            (1, false) if effort < full_effort => HASTY_FOUNDER_SHARE,
            (1, false) => SOLE_FOUNDER_SHARE,
            _ => FOUNDERS_SHARE,
        });
        let mut generation = Self {
            number: last.map_or(0, |last| last.number + 1),
            founders,
            founding_runs: FoundingRuns::Apart(founders),
            population: Population::new(founders.min(MOST_MEMBERS)),
            loss_before: best.objective,
            breeding: length.saturating_sub(founding.remaining()),
            whole,
            length,
            founding,
            effort,
            moves_an_effort,
        };
        if founders == 1 {
            let heat = (HEAT * moves / nets / HOT_MOVES_A_NET).clamp(LEAST_HEAT, HEAT);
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

    /// The share of the time for children that has passed.
    fn lateness(&self) -> f64 {
        1.0 - (self.whole.remaining().div_duration_f64(self.breeding)).min(1.0)
    }

    /// How far apart the members have to be now.
    pub fn spacing(&self) -> f64 {
        FIRST_SPACING * (1.0 - self.lateness())
    }

    fn child(&mut self, shared: &Shared, rng: &mut Rng) -> Task {
        let (lateness, best) = (self.lateness(), Scored::best_of(shared));
        let is_open = lateness >= BEST_JOINS || self.founders == 1;
        if (self.population.best()).is_none_or(|own| is_open && best.loss < own.loss) {
            let member = Member::new(shared.instance(), best);
            self.population.admit([member], self.spacing());
        }
        let members = self.population.capacity() as f64;
        let contenders = members * (LAST_CONTENDERS / members).min(1.0).powf(lateness);
        let parents = self.population.parents(contenders.round() as usize, rng);

        let effort = (CHILD_EFFORT * self.effort.sqrt()).min(MOST_CHILD_SHARE * self.effort);
        let heat = CHILD_HEAT * (effort / USUAL_CHILD_EFFORT).cbrt();
        let heat = heat.clamp(LEAST_CHILD_HEAT, MOST_CHILD_HEAT);
        Task {
            moves: effort * self.moves_an_effort,
            ..self.task(Role::Child(parents), heat, self.whole.remaining())
        }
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
    let affordable = (effort / EFFORT_A_PAIR_OF_FOUNDERS).sqrt();
    if affordable < FEWEST_FOUNDERS.max(threads) as f64 {
        return 1;
    }
    let wanted = ((affordable * FEWEST_FOUNDERS as f64).sqrt() as usize).min(MOST_MEMBERS);
    (wanted / threads * threads).max(FEWEST_FOUNDERS.next_multiple_of(threads))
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
            assert!(first.effort < FULL_EFFORT);
            assert_eq!(shared.is_rushed.load(Ordering::Relaxed), is_rushed);
        }
    }

    #[test]
    fn any_number_of_threads_shares_the_founders_evenly() {
        let founders = |affordable: u32, threads| {
            founders(
                EFFORT_A_PAIR_OF_FOUNDERS * f64::from(affordable * affordable),
                threads,
            )
        };
        let threads = [1, 2, 4, 5, 8, 32];
        assert_eq!(threads.map(|threads| founders(5, threads)), [1; 6]);
        assert_eq!(
            threads.map(|threads| founders(7, threads)),
            [6, 6, 8, 10, 1, 1]
        );
        assert_eq!(
            threads.map(|threads| founders(99, threads)),
            [20, 20, 20, 20, 16, 32]
        );
    }
}
