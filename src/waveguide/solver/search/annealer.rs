//! One thread's annealing: it takes runs from the campaign and works them off in slices.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::campaign::{Campaign, Finished, Role, Task};
use super::layout::Layout;
use super::moves::{Mover, fine_loss, relative_length};
use super::team::{Seen, Team};
use crate::run::Deadline;
use crate::waveguide::solver::board::ANNEALING;

/// Moves between looks at the clock.
const BURST: u64 = 8;
/// The temperature, in fine losses, that a run cools towards.
const COLD: f64 = 0.1;
/// Over this last share of a run the temperature falls to 0.
const QUENCH: f64 = 0.08;

enum Pace {
    Alone {
        moves: u64,
        role: Role,
    },
    Together {
        team: Arc<Team>,
        seen: Seen,
        begins: Instant,
        length: Duration,
    },
}

struct Run<'a> {
    layout: Layout<'a>,
    pace: Pace,
    /// The first temperature, as a share of β.
    heat: f64,
    /// Longer nets cross more, and need more heat to get past each other.
    barriers: f64,
    moves: u64,
    time: Duration,
}

impl Run<'_> {
    fn progress(&self) -> f64 {
        match self.pace {
            Pace::Alone { moves, .. } => self.moves as f64 / moves as f64,
            Pace::Together { begins, length, .. } => begins.elapsed().div_duration_f64(length),
        }
    }

    fn temperature(&self, progress: f64) -> f64 {
        let losses = self.layout.instance.losses;
        let (hot, cold) = (
            self.heat * f64::from(losses.crossing),
            COLD * fine_loss(losses),
        );
        self.barriers * hot * (cold / hot).powf(progress) * ((1.0 - progress) / QUENCH).min(1.0)
    }
}

pub(in crate::waveguide::solver) struct Annealer<'a> {
    campaign: &'a Campaign<'a>,
    mover: Mover,
    run: Option<Run<'a>>,
    /// Copying a routing out takes time, so a new best may have to wait until this moment.
    next_offer: Instant,
}

impl<'a> Annealer<'a> {
    pub fn new(campaign: &'a Campaign<'a>, thread: usize) -> Self {
        let seed = campaign
            .board
            .settings
            .seed
            .wrapping_add((thread as u64 + 1) << 40);
        Self {
            campaign,
            mover: Mover::new(&campaign.board.instance, seed),
            run: None,
            next_offer: Instant::now(),
        }
    }

    /// Anneals until `pause`.
    pub fn work(&mut self, pause: &Deadline) {
        let begun = Instant::now();
        let mut run = self.run.take().unwrap_or_else(|| self.next_run());
        loop {
            let progress = run.progress();
            if progress >= 1.0 {
                run.time += begun.elapsed();
                return self.finish(run);
            }
            self.burst(&mut run, progress);
            if pause.passed() {
                run.time += begun.elapsed();
                self.run = Some(run);
                return;
            }
        }
    }

    /// Offers the routing in hand, as time is up.
    pub fn hand_in(&mut self) {
        if let Some(run) = self.run.take().filter(|run| self.is_best(&run.layout)) {
            self.campaign.board.offer(ANNEALING, run.layout.routing());
        }
    }

    fn is_best(&self, layout: &Layout) -> bool {
        (layout.loss as u64) < self.campaign.board.loss()
    }

    fn next_run(&mut self) -> Run<'a> {
        let instance = &self.campaign.board.instance;
        let (layout, pace, heat) = match self.campaign.next_task(&mut self.mover.rng) {
            Task::Alone {
                start,
                heat,
                moves,
                role,
            } => (
                Layout::new(instance, start),
                Pace::Alone { moves, role },
                heat,
            ),
            Task::Together {
                team,
                heat,
                begins,
                length,
            } => {
                let (layout, seen) = team.join(instance);
                (
                    layout,
                    Pace::Together {
                        team,
                        seen,
                        begins,
                        length,
                    },
                    heat,
                )
            }
        };
        Run {
            layout,
            pace,
            heat,
            barriers: relative_length(instance).max(1.0).sqrt(),
            moves: 0,
            time: Duration::ZERO,
        }
    }

    fn burst(&mut self, run: &mut Run, progress: f64) {
        let temperature = run.temperature(progress);
        for _ in 0..BURST {
            let allowance = self.mover.allowance(temperature);
            self.mover.try_move(&mut run.layout, allowance);
            if let Pace::Together { team, seen, .. } = &mut run.pace {
                team.merge(&mut run.layout, seen, &mut self.mover.rerouter, allowance);
            }
            if self.is_best(&run.layout) && Instant::now() >= self.next_offer {
                let begun = Instant::now();
                self.campaign.board.offer(ANNEALING, run.layout.routing());
                self.next_offer = Instant::now() + 50 * begun.elapsed();
            }
        }
        run.moves += BURST;
    }

    fn finish(&mut self, run: Run) {
        let role = match run.pace {
            Pace::Alone { role, .. } => Some(role),
            Pace::Together { .. } => None,
        };
        self.campaign.finish(Finished {
            routing: run.layout.routing(),
            role,
            moves: run.moves,
            time: run.time,
        });
    }
}
