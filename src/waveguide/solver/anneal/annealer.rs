//! One thread's annealing: it takes runs from the planner and works them off in slices.

use std::time::{Duration, Instant};

use super::cooling::Cooling;
use super::generation::{Role, Task};
use super::joint::Seen;
use super::moves::Mover;
use super::plan::Planner;
use super::state::State;
use crate::run::Deadline;
use crate::run::stage::ANNEALING;
use crate::waveguide::solver::shared::Shared;

/// Moves between looks at the clock.
const BURST: u64 = 8;

struct Run<'a> {
    task: Task,
    state: State<'a>,
    seen: Seen,
    moves: u64,
    time: Duration,
}

impl Run<'_> {
    fn progress(&self) -> f64 {
        let Task {
            moves,
            begins,
            length,
            ..
        } = self.task;
        (self.moves as f64 / moves).max(begins.elapsed().div_duration_f64(length))
    }
}

pub(super) struct Annealer<'a> {
    shared: &'a Shared,
    mover: Mover,
    /// The generation's run and the one that reheats the best routing. They take turns.
    runs: [Option<Run<'a>>; 2],
    /// The seconds by which reheating is behind its share.
    reheating_owed: f64,
    cooling: Cooling,
    /// Copying a routing out takes time, so a new best may have to wait until this moment.
    next_offer: Instant,
}

impl<'a> Annealer<'a> {
    pub fn new(shared: &'a Shared, thread: usize) -> Self {
        let instance = shared.instance();
        let mover = Mover::new(
            instance,
            shared
                .settings()
                .seed
                .wrapping_add((thread as u64 + 1) << 40),
        );
        Self {
            shared,
            mover,
            runs: [None, None],
            reheating_owed: 0.0,
            cooling: Cooling::new(instance),
            next_offer: Instant::now(),
        }
    }

    /// Anneals until `pause`, or to the end of a run.
    pub fn work(&mut self, planner: &Planner, pause: &Deadline) {
        let begun = Instant::now();
        let reheats = self.reheating_owed > 0.0;
        let waiting = self.runs[usize::from(reheats)].take();
        let mut run = waiting.unwrap_or_else(|| self.next_run(planner, reheats));
        loop {
            self.burst(&mut run);
            if run.progress() >= 1.0 || pause.passed() {
                break;
            }
        }
        run.time += begun.elapsed();
        if run.progress() < 1.0 {
            self.runs[usize::from(reheats)] = Some(run);
        } else {
            planner.finish(&run.task, run.state.routing(), run.moves, run.time);
        }
        let share_owed = planner.reheating_share() - f64::from(reheats);
        self.reheating_owed += share_owed * begun.elapsed().as_secs_f64();
    }

    /// Offers the routings in hand, as time is up.
    pub fn hand_in(&mut self) {
        for run in std::mem::take(&mut self.runs).into_iter().flatten() {
            if self.is_best(&run.state) {
                self.shared.incumbent.offer(ANNEALING, run.state.routing());
            }
        }
    }

    fn is_best(&self, state: &State) -> bool {
        (state.loss as u64) < self.shared.best_loss()
    }

    fn next_run(&mut self, planner: &Planner, reheats: bool) -> Run<'a> {
        let (task, start, seen) = match reheats {
            true => planner.next_reheat(&mut self.mover.rng),
            false => planner.next_task(&mut self.mover.rng),
        };
        let state = State::new(self.shared.instance(), start);
        Run {
            task,
            state,
            seen,
            moves: 0,
            time: Duration::ZERO,
        }
    }

    fn burst(&mut self, run: &mut Run) {
        let (temperature, heat) = self.cooling.at(run.task.heat, run.progress().min(1.0));
        self.mover.fit_to(heat);
        // A plain threshold ends lower than the Metropolis rule, whose rare large losses are slow to mend.
        let allowance = temperature as i64;
        for _ in 0..BURST {
            self.mover.try_move(&mut run.state, allowance);
            if let Role::Together(joint) = &run.task.role {
                joint.merge(
                    &mut run.state,
                    &mut run.seen,
                    &mut self.mover.rerouter,
                    allowance,
                );
            }
            if self.is_best(&run.state) && Instant::now() >= self.next_offer {
                let begun = Instant::now();
                self.shared.incumbent.offer(ANNEALING, run.state.routing());
                self.next_offer = Instant::now() + 50 * begun.elapsed();
            }
        }
        run.moves += BURST;
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::run::Settings;
    use crate::waveguide::testing::{assert_legal, poor_routing, random_instance};

    #[test]
    fn a_reheat_lowers_the_best_loss_and_leaves_the_generation_s_run_waiting() {
        let mut rng = Rng::with_seed(1);
        let instance = random_instance(&mut rng, (14, 12), 12);
        let settings = Settings {
            time_limit: Duration::from_secs(3600),
            ..Settings::default()
        };
        let shared = Shared::new(&instance, &settings, poor_routing(&mut rng, &instance)).unwrap();
        let (before, deadline) = (shared.best_loss(), Deadline::of(&settings));
        let planner = Planner::new(&shared, &deadline);
        let mut annealer = Annealer::new(&shared, 0);
        annealer.runs[0] = Some(annealer.next_run(&planner, false));

        annealer.reheating_owed = 1.0;
        annealer.work(&planner, &deadline);
        assert!(shared.best_loss() < before);
        assert_legal(&instance, &shared.best_routing());
        assert!(annealer.reheating_owed < 1.0);
        assert!(matches!(annealer.runs, [Some(Run { moves: 0, .. }), None]));
    }
}
