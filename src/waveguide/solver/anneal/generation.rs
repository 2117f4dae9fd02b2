//! A generation: initial members are annealed from a high temperature, and then have children.
//!
//! More time gives longer runs, and a few more members. These may come ever nearer to each other,
//! so that the population agrees just as the time ends.
//! Where time is short there is one run, which all threads anneal together.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::fusion::Scored;
use super::joint::JointRouting;
use super::moves::log_uniform;
use super::parameters::generation::*;
use super::population::{Member, Population};
use crate::run::stage::REHEATING;
use crate::run::{Deadline, relative_gap};
use crate::waveguide::Routing;
use crate::waveguide::solver::parameters::{long_net_factor, relative_length};
use crate::waveguide::solver::shared::Shared;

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
    Initial,
    Together(Arc<JointRouting>),
    /// Its parents, and how many seams it may choose from.
    Child([Scored; 2], usize),
    /// It starts from the best routing, and is fused with that alone.
    Reheat,
}

enum InitialRuns {
    /// This many have yet to start.
    Apart(usize),
    /// The one that every thread joins.
    Joint(Task),
}

pub(super) struct Generation {
    pub number: usize,
    pub whole: Deadline,
    length: Duration,
    initialization: Deadline,
    /// The time that is left for children.
    breeding: Duration,
    /// The effort of all threads, if they did nothing else, and the moves in a unit of effort.
    effort: f64,
    moves_an_effort: f64,
    initial_count: usize,
    initial_runs: InitialRuns,
    convergence: &'static Convergence,
    pub population: Population,
    pub loss_before: u64,
    /// The least loss of an initial member so far.
    pub best_initial: u64,
}

impl Generation {
    pub fn new(
        shared: &Shared,
        deadline: &Deadline,
        seconds_a_move: f64,
        last: Option<&Self>,
        warm_starts: &[Member],
    ) -> Self {
        let (instance, best) = (shared.instance(), shared.incumbent.best());
        let (threads, nets) = (shared.settings().threads.get(), instance.nets.len() as f64);
        let pace = threads as f64 / seconds_a_move;

        let moves_an_effort = nets * relative_length(instance).max(1.0);
        let elapsed = shared.settings().started.elapsed().as_secs_f64();
        let shortest = match last {
            None => FEWEST_MOVES_A_NET * nets / pace,
            Some(last) if last.shows_little_to_gain(shared) => (FAST_GROWTH - 1.0) * elapsed,
            Some(last) => last.length.as_secs_f64() / 2.0,
        };
        let most_effort = MOST_EFFORT * (threads as f64 / MOST_MEMBERS as f64).max(1.0);
        let longest = most_effort * moves_an_effort / pace;
        let left = deadline.remaining().as_secs_f64();
        let span = next_span(elapsed, left, shortest..longest);
        let whole = deadline.share((span / left).min(1.0));
        let length = whole.remaining();
        let moves = length.as_secs_f64() * pace;
        let effort = moves / moves_an_effort;
        let effort_left = deadline.remaining().as_secs_f64() * pace / moves_an_effort;
        let full_effort = FULL_EFFORT * long_net_factor(instance);
        (shared.is_rushed).store(effort_left < full_effort, Ordering::Relaxed);

        // A single warm start is the best routing, which joins late.
        let to_beat = last.map_or(u64::MAX, |last| last.best_initial);
        let count = warm_starts.partition_point(|start| start.scored.loss <= to_beat);
        let warm_starts = if count > 1 {
            &warm_starts[..count]
        } else {
            &[]
        };
        let initial_count = match initial_count(effort, threads) {
            // One hasty run would take nearly all the time that is left, and not reach them.
            1 if !warm_starts.is_empty() && span >= left => 0,
            initial_count => initial_count,
        };
        let warm_starts = if initial_count == 1 { &[] } else { warm_starts };
        let mut population =
            Population::new(initial_count.max(warm_starts.len()).min(MOST_MEMBERS));
        for start in warm_starts {
            population.add_initial(start.clone(), FIRST_DIVERSITY);
        }
        let initialization = whole.share(match (initial_count, shared.has_tight_bound()) {
            (0, _) => 0.0,
            (1, true) => TIGHT_JOINT_SHARE,
            (1, false) if effort < full_effort => HASTY_JOINT_SHARE,
            (1, false) => JOINT_SHARE,
            _ => INITIAL_SHARE,
        });
        let is_hurried =
            initial_count > 1 && span < left && HURRIED_ENDS.contains(&(elapsed + span));
        let mut generation = Self {
            number: last.map_or(0, |last| last.number + 1),
            initial_count,
            initial_runs: InitialRuns::Apart(initial_count),
            convergence: if is_hurried { &HURRIED } else { &PATIENT },
            population,
            best_initial: u64::MAX,
            loss_before: best.objective,
            breeding: length.saturating_sub(initialization.remaining()),
            whole,
            length,
            initialization,
            effort,
            moves_an_effort,
        };
        if initial_count == 1 {
            let heat = (HEAT * moves / nets / HOT_MOVES_A_NET).clamp(LEAST_HEAT, HEAT);
            let joint = JointRouting::new(instance, Routing::clone(&best.solution));
            let role = Role::Together(Arc::new(joint));
            let task = generation.task(role, heat, generation.initialization.remaining());
            generation.initial_runs = InitialRuns::Joint(task);
        }
        log::trace!(
            "a generation of {length:.2?} with {initial_count} initial members, from {}",
            best.objective
        );
        generation
    }

    /// Whether this was one long run, and annealing has still gained little on the heuristic.
    fn shows_little_to_gain(&self, shared: &Shared) -> bool {
        let moves_a_net = self.effort * self.moves_an_effort / shared.instance().nets.len() as f64;
        let gain = relative_gap(shared.incumbent.heuristic_objective, shared.best_loss());
        self.initial_count == 1 && moves_a_net >= TELLING_MOVES_A_NET && gain < SLIGHT_GAIN
    }

    pub fn next_task(&mut self, shared: &Shared, rng: &mut Rng) -> Task {
        match &mut self.initial_runs {
            _ if self.initialization.passed() => self.child(shared, rng),
            InitialRuns::Joint(task) => task.clone(),
            InitialRuns::Apart(0) => self.child(shared, rng),
            InitialRuns::Apart(waiting) => {
                *waiting -= 1;
                // By the clock, it would cool while its thread is busy with another stage.
                let effort = INITIAL_EFFORT_SHARE * self.effort / self.initial_count as f64;
                Task {
                    moves: effort * self.moves_an_effort,
                    ..self.task(Role::Initial, HEAT, self.whole.remaining())
                }
            }
        }
    }

    /// The share of annealing's time that goes to reheating the best routing just now. That keeps
    /// the loss falling while the population is still far behind.
    pub fn reheating_share(&self, shared: &Shared) -> f64 {
        let is_due = shared.settings().started.elapsed().as_secs_f64() >= EARLY_SECONDS
            && self.effort >= LEAST_EFFORT_TO_REHEAT
            && self.lateness() < self.convergence.best_joins;
        match is_due && shared.incumbent.runs(REHEATING) {
            true => REHEATING_SHARE,
            false => 0.0,
        }
    }

    pub fn reheat(&self, rng: &mut Rng) -> Task {
        let [effort, heat] =
            [REHEAT_EFFORTS, REHEAT_HEATS].map(|[low, high]| log_uniform(rng, low, high));
        Task {
            moves: effort * self.moves_an_effort,
            ..self.task(Role::Reheat, heat, self.whole.remaining())
        }
    }

    /// The share of the time for children that has passed.
    fn lateness(&self) -> f64 {
        1.0 - (self.whole.remaining().div_duration_f64(self.breeding)).min(1.0)
    }

    /// How far apart the members have to be now.
    pub fn diversity(&self) -> f64 {
        FIRST_DIVERSITY * (1.0 - self.lateness()).powf(self.convergence.diversity_power)
    }

    fn child(&mut self, shared: &Shared, rng: &mut Rng) -> Task {
        let convergence = self.convergence;
        let (lateness, best) = (self.lateness(), Scored::best_of(shared));
        let is_open = lateness >= convergence.best_joins || self.initial_count == 1;
        if (self.population.best()).is_none_or(|own| is_open && best.loss < own.loss) {
            let member = Member::new(shared.instance(), best);
            self.population.admit([member], self.diversity());
        }
        let members = self.population.capacity() as f64;
        let last_share = (convergence.last_contenders / members).min(1.0);
        let contenders = members * last_share.powf(lateness.powf(convergence.contenders_power));
        let parents = self.population.parents(contenders.round() as usize, rng);

        let effort = (CHILD_EFFORT * self.effort.sqrt()).min(MOST_CHILD_SHARE * self.effort);
        let heat = convergence.child_heat * (effort / USUAL_CHILD_EFFORT).cbrt();
        let heat = heat.clamp(LEAST_CHILD_HEAT, MOST_CHILD_HEAT);
        let role = Role::Child(parents, convergence.seams);
        Task {
            moves: effort * self.moves_an_effort,
            ..self.task(role, heat, self.whole.remaining())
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

/// The next generation's seconds: at least the start of `limits`, and under twice its end. The
/// generations are counted back from the deadline, so that the last one ends there.
fn next_span(elapsed: f64, left: f64, limits: Range<f64>) -> f64 {
    let spans = earlier_ends(elapsed + left).map(|end| end - elapsed);
    let span = spans
        .take_while(|&span| span >= limits.start.max(1e-3))
        .last()
        .unwrap_or(left);
    span / (span / limits.end).floor().max(1.0)
}

/// When the generations before the last one end, the latest first. In a long solve one of them
/// ends with the early seconds, so that an interrupt from then on finds a run that has cooled.
fn earlier_ends(limit: f64) -> impl Iterator<Item = f64> {
    let latest = limit
        / if limit > EARLY_SECONDS {
            LAST_GROWTH
        } else {
            EARLY_GROWTH
        };
    let ratio = (latest / EARLY_SECONDS).max(1.0);
    let count = ratio.log(GROWTH).round() as i32;
    let later = move |number: i32| EARLY_SECONDS * ratio.powf(f64::from(number) / f64::from(count));
    let early = std::iter::successors(Some(latest.min(EARLY_SECONDS)), |end| {
        Some(end / EARLY_GROWTH)
    });
    (1..=count).rev().map(later).chain(early)
}

/// One, or as many for each thread.
fn initial_count(effort: f64, threads: usize) -> usize {
    let affordable = (effort / EFFORT_A_PAIR_OF_MEMBERS).sqrt();
    if affordable < FEWEST_MEMBERS.max(threads) as f64 {
        return 1;
    }
    let wanted = ((affordable * FEWEST_MEMBERS as f64).sqrt() as usize).min(MOST_MEMBERS);
    (wanted / threads * threads).max(FEWEST_MEMBERS.next_multiple_of(threads))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Settings;
    use crate::run::stage::ANNEALING;
    use crate::waveguide::testing::{poor_routing, random_instance, sample};

    /// Of a solve on one thread, so many seconds into its limit.
    fn settings_at(elapsed: u64, limit: u64) -> Settings {
        Settings {
            started: Instant::now() - Duration::from_secs(elapsed),
            time_limit: Duration::from_secs(limit),
            threads: 1.try_into().unwrap(),
            ..Settings::default()
        }
    }

    fn solving_sample(settings: &Settings) -> Shared {
        Shared::new(&sample(), settings, Routing::l_shapes(&sample())).unwrap()
    }

    fn generation(shared: &Shared, seconds_a_move: f64, last: Option<&Generation>) -> Generation {
        let deadline = Deadline::of(shared.settings());
        Generation::new(shared, &deadline, seconds_a_move, last, &[])
    }

    #[test]
    fn a_solve_is_rushed_by_its_limit_and_not_by_a_short_first_generation() {
        let shared = solving_sample(&settings_at(0, 3600));
        for (seconds_a_move, is_rushed) in [(10.0, true), (0.01, false)] {
            assert!(generation(&shared, seconds_a_move, None).effort < FULL_EFFORT);
            assert_eq!(shared.is_rushed.load(Ordering::Relaxed), is_rushed);
        }
    }

    #[test]
    fn generations_grow_slowly_after_the_first_seconds_and_end_at_the_limit() {
        let (mut elapsed, mut ends) = (0.0, Vec::new());
        while elapsed < 599.0 {
            elapsed += next_span(elapsed, 600.0 - elapsed, 0.1..1e6);
            ends.push(elapsed.round());
        }
        assert_eq!(ends, [1.0, 10.0, 21.0, 45.0, 95.0, 200.0, 600.0]);
        let before = |limit| earlier_ends(limit).take(2).collect::<Vec<_>>();
        assert_eq!(before(8.0), [0.5, 0.5 / 16.0]);
        assert_eq!(before(24.0), [8.0, 0.5]);
        assert_eq!(before(40.0), [10.0, 0.625]);
        assert_eq!(next_span(200.0, 400.0, 0.1..150.0), 200.0);
    }

    #[test]
    fn generations_grow_fast_after_a_long_joint_run_that_gained_little() {
        let mut rng = Rng::with_seed(1);
        let instance = random_instance(&mut rng, (14, 12), 12);
        let (poor, plain) = (
            poor_routing(&mut rng, &instance),
            Routing::l_shapes(&instance),
        );
        assert!(relative_gap(poor.loss(&instance), plain.loss(&instance)) > SLIGHT_GAIN);
        let is_long_after = |first: &Routing, members, moves_a_net| {
            let shared = Shared::new(&instance, &settings_at(1000, 60_000), first.clone()).unwrap();
            shared.incumbent.offer(ANNEALING, plain.clone());
            let last = Generation {
                initial_count: members,
                effort: moves_a_net,
                ..generation(&shared, 1.0, None)
            };
            generation(&shared, 1.0, Some(&last)).length > Duration::from_secs(4000)
        };
        assert!(is_long_after(&plain, 1, 500.0));
        assert!(!is_long_after(&poor, 1, 500.0));
        assert!(!is_long_after(&plain, 1, 100.0));
        assert!(!is_long_after(&plain, 6, 500.0));
    }

    #[test]
    fn only_early_generations_before_the_last_are_hurried() {
        let is_hurried = |elapsed, limit| {
            let generation = generation(&solving_sample(&settings_at(elapsed, limit)), 1e-4, None);
            assert!(generation.initial_count > 1);
            generation.convergence.seams == HURRIED.seams
        };
        assert!(is_hurried(22, 600));
        assert!(!is_hurried(22, 55));
        assert!(!is_hurried(100, 600));
    }

    #[test]
    fn reheating_waits_for_the_early_seconds_and_ends_when_the_best_routing_joins() {
        let share = |elapsed, seconds_a_move, without, lateness: f64| {
            let shared = solving_sample(&Settings {
                without,
                ..settings_at(elapsed, 3600)
            });
            let mut generation = generation(&shared, seconds_a_move, None);
            generation.whole = Deadline::of(shared.settings());
            generation.breeding = generation.whole.remaining().div_f64(1.0 - lateness);
            generation.reheating_share(&shared)
        };
        assert_eq!(share(100, 1e-5, vec![], 0.4), REHEATING_SHARE);
        assert_eq!(share(100, 1e-5, vec![], 0.6), 0.0);
        // This generation is hurried.
        assert_eq!(share(11, 1e-5, vec![], 0.2), REHEATING_SHARE);
        assert_eq!(share(11, 1e-5, vec![], 0.4), 0.0);
        assert_eq!(share(0, 1e-7, vec![], 0.2), 0.0);
        assert_eq!(share(11, 1e-1, vec![], 0.2), 0.0);
        assert_eq!(share(11, 1e-5, vec![REHEATING], 0.2), 0.0);
    }

    #[test]
    fn warm_starts_are_members_unless_new_runs_do_better() {
        let mut rng = Rng::with_seed(1);
        let instance = random_instance(&mut rng, (14, 12), 12);
        let poor = |_| {
            Member::new(
                &instance,
                Scored::new(&instance, poor_routing(&mut rng, &instance)),
            )
        };
        let mut starts = [(); 3].map(poor);
        starts.sort_by_key(|start| start.scored.loss);
        let settings = settings_at(0, 3600);
        let shared = Shared::new(&instance, &settings, Routing::l_shapes(&instance)).unwrap();
        let after = |last| Generation::new(&shared, &Deadline::of(&settings), 100.0, last, &starts);

        let mut last = after(None);
        assert_eq!((last.initial_count, last.population.capacity()), (0, 3));
        let Role::Child(parents, _) = last.next_task(&shared, &mut rng).role else {
            panic!("the warm starts do not breed");
        };
        assert_ne!(parents[0].routing, parents[1].routing);

        last.best_initial = starts[1].scored.loss - 1;
        let next = after(Some(&last));
        assert!(next.initial_count == 1 && next.population.best().is_none());
    }

    #[test]
    fn any_number_of_threads_shares_the_initial_members_evenly() {
        let initial_count = |affordable: u32, threads| {
            initial_count(
                EFFORT_A_PAIR_OF_MEMBERS * f64::from(affordable * affordable),
                threads,
            )
        };
        let threads = [1, 2, 4, 5, 8, 32];
        assert_eq!(threads.map(|threads| initial_count(5, threads)), [1; 6]);
        assert_eq!(
            threads.map(|threads| initial_count(7, threads)),
            [6, 6, 8, 10, 1, 1]
        );
        assert_eq!(
            threads.map(|threads| initial_count(99, threads)),
            [20, 20, 20, 20, 16, 32]
        );
    }
}
