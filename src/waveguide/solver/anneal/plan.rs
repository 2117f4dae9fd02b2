//! Hands out annealing runs and takes their results, one generation after the other.

use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;

use super::child::best_child;
use super::fusion::{Scored, offer_pieces, try_to_fuse};
use super::generation::{Generation, Role, Task};
use super::joint::Seen;
use super::parameters::generation::MOST_MEMBERS;
use super::parameters::plan::*;
use super::population::Member;
use crate::run::stage::ANNEALING;
use crate::run::{Deadline, lock};
use crate::waveguide::Routing;
use crate::waveguide::solver::shared::Shared;

struct Plan {
    generation: Generation,
    /// Of the initial members that have ended.
    moves: u64,
    time: Duration,
    /// A loss, and how many initial members and generations have ended there since it became the best.
    repeats: (u64, u32),
}

pub(super) struct Planner<'a> {
    shared: &'a Shared,
    deadline: &'a Deadline,
    /// The best of them, in rising order of loss.
    warm_starts: Vec<Member>,
    plan: Mutex<Plan>,
}

impl<'a> Planner<'a> {
    pub fn new(shared: &'a Shared, deadline: &'a Deadline) -> Self {
        let instance = shared.instance();
        let score = |routing: &Routing| Scored::new(instance, routing.clone());
        let mut starts: Vec<_> = shared.warm_starts.iter().map(score).collect();
        starts.sort_by_key(|start| start.loss);
        let members = starts
            .iter()
            .take(MOST_MEMBERS)
            .take_while(|_| !deadline.passed());
        let warm_starts: Vec<_> = members
            .map(|start| Member::new(instance, start.clone()))
            .collect();
        let plan = Mutex::new(Plan {
            generation: Generation::new(shared, deadline, FIRST_SECONDS_A_MOVE, None, &warm_starts),
            moves: 0,
            time: Duration::ZERO,
            repeats: (0, 0),
        });
        let planner = Self {
            shared,
            deadline,
            warm_starts,
            plan,
        };
        for start in starts.into_iter().take_while(|_| !deadline.passed()) {
            planner.offer(start);
        }
        planner
    }

    /// The next run, the routing it starts from, and how much of a joint routing's work that holds.
    pub fn next_task(&self, rng: &mut Rng) -> (Task, Routing, Seen) {
        let mut plan = lock(&self.plan);
        if plan.generation.whole.passed() && !self.deadline.passed() {
            if plan.generation.loss_before == self.shared.best_loss() {
                plan.count_repeat(self.shared.best_loss());
            }
            let seconds_a_move = match plan.moves {
                0 => FIRST_SECONDS_A_MOVE,
                moves => plan.time.as_secs_f64() / moves as f64,
            };
            let last = Some(&plan.generation);
            plan.generation = Generation::new(
                self.shared,
                self.deadline,
                seconds_a_move,
                last,
                &self.warm_starts,
            );
        }
        let task = plan.generation.next_task(self.shared, rng);
        drop(plan);
        self.with_start(task, rng)
    }

    /// The share of annealing's time that is for [`Self::next_reheat`]'s runs.
    pub fn reheating_share(&self) -> f64 {
        lock(&self.plan).generation.reheating_share(self.shared)
    }

    /// Like [`Self::next_task`], for a run beside the generation.
    pub fn next_reheat(&self, rng: &mut Rng) -> (Task, Routing, Seen) {
        let task = lock(&self.plan).generation.reheat(rng);
        self.with_start(task, rng)
    }

    fn with_start(&self, task: Task, rng: &mut Rng) -> (Task, Routing, Seen) {
        let start = match &task.role {
            Role::Together(joint) => {
                let (start, seen) = joint.join();
                return (task, start, seen);
            }
            Role::Reheat => Routing::clone(&self.shared.best_routing()),
            // A member that starts from the best routing keeps much of its past, the good and the bad.
            Role::Initial if rng.f64() < FROM_BEST_SHARE => {
                Routing::clone(&self.shared.best_routing())
            }
            Role::Initial => Routing::l_shapes(self.shared.instance()),
            Role::Child([one, other], seams) => best_child(
                self.shared.instance(),
                [&one.routing, &other.routing],
                *seams,
                rng,
            ),
        };
        (task, start, Seen::default())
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
    pub fn finish(&self, task: &Task, routing: Routing, moves: u64, time: Duration) {
        let (shared, instance) = (self.shared, self.shared.instance());
        lock(&shared.candidates).add_routing(&routing);
        let result = Scored::new(instance, routing);
        log::trace!(
            "a run from heat {:.2} ended at {} after {moves} moves",
            task.heat,
            result.loss
        );
        match task.role {
            Role::Child(..) => self.breed(task, result),
            Role::Reheat => self.offer(result),
            Role::Initial | Role::Together(_) => {
                self.add_initial(task, &result, moves, time);
                self.offer(result);
            }
        }
    }

    /// Works on a task's generation, unless that has ended.
    fn in_generation_of<T>(
        &self,
        task: &Task,
        work: impl FnOnce(&mut Generation) -> T,
    ) -> Option<T> {
        let generation = &mut lock(&self.plan).generation;
        (task.generation == generation.number).then(|| work(generation))
    }

    fn breed(&self, task: &Task, child: Scored) {
        // Fusion takes too long to be done under the lock.
        let population = self.in_generation_of(task, |generation| generation.population.clone());
        let heirs = population.map_or(Vec::new(), |population| {
            let fuse = |one: &Scored, other: &Scored| try_to_fuse(self.shared, one, other);
            population.heirs(self.shared.instance(), child.clone(), fuse)
        });
        let best_heir = heirs
            .iter()
            .map(|heir| &heir.scored)
            .min_by_key(|heir| heir.loss);
        if let Some(heir) = best_heir.filter(|heir| heir.loss < child.loss) {
            self.offer(heir.clone());
        }
        self.offer(child);
        self.in_generation_of(task, |generation| {
            generation.population.admit(heirs, generation.diversity());
        });
    }

    fn add_initial(&self, task: &Task, initial: &Scored, moves: u64, time: Duration) {
        let is_apart = matches!(task.role, Role::Initial);
        let member = is_apart.then(|| Member::new(self.shared.instance(), initial.clone()));
        let mut plan = lock(&self.plan);
        plan.moves += moves;
        plan.time += time;
        plan.generation.best_initial = plan.generation.best_initial.min(initial.loss);
        if let Some(member) = member.filter(|_| task.generation == plan.generation.number) {
            if [self.shared.best_loss(), plan.generation.loss_before] == [initial.loss; 2] {
                plan.count_repeat(initial.loss);
            }
            let diversity = plan.generation.diversity();
            plan.generation.population.add_initial(member, diversity);
        }
    }

    fn offer(&self, routing: Scored) {
        offer_pieces(self.shared, ANNEALING, routing);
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
