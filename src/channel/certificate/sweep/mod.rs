//! An exhaustive search of one window of columns, a grid point at a time. `models/channel.md`
//! proves that it loses no routing.

mod frontier;
mod steps;

use std::ops::Range;

use rustc_hash::FxHashSet;

use self::frontier::Frontier;
pub(super) use self::frontier::{MAX_NETS, MAX_ROWS};
use self::steps::Steps;
use crate::channel::ChannelInstance;
use crate::run::Deadline;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passage {
    /// No routing of the channel gets through the window.
    Blocked,
    /// The window by itself can be routed.
    Passable,
    /// The search ran out of states or of time.
    Unfinished,
    /// The states of one step don't fit in memory.
    TooLarge,
}

/// How many states a sweep may use. A window that is blocked within some limits is blocked within
/// all higher ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StateLimits {
    pub in_all: usize,
    /// Those after any one step, which are held in memory.
    pub at_once: usize,
}

impl StateLimits {
    /// What the verifier allows. These bound its time and its memory.
    pub const VERIFIER: Self = Self {
        in_all: 250_000_000,
        at_once: 1_500_000,
    };
}

/// The most states that the depth-first dive visits.
pub(crate) const DIVE: usize = 20_000;
/// The states between two looks at the clock.
const BATCH: usize = 1024;

/// The search of one window. It can be paused and resumed.
pub(crate) struct Sweep {
    steps: Steps,
    /// How many steps are swept, the frontiers that they lead to, and the states on the way.
    swept: usize,
    frontiers: Vec<Frontier>,
    states: usize,
}

impl Sweep {
    /// `loads` is the number of nets that need a horizontal wire in each column. `None` if the
    /// window has more rows or nets than a frontier can hold.
    pub fn new(
        instance: &ChannelInstance,
        loads: &[i32],
        tracks: i32,
        window: Range<usize>,
    ) -> Option<Self> {
        let steps = Steps::new(instance, loads, tracks, window)?;
        Some(Self {
            frontiers: vec![steps.start],
            steps,
            swept: 0,
            states: 0,
        })
    }

    /// Searches up to `limits`, counting what earlier calls spent, or until `deadline`. A short
    /// dive dismisses most passable windows. The rest are swept a step at a time, which keeps only
    /// one step's states in memory.
    pub fn run(&mut self, limits: StateLimits, deadline: &Deadline) -> Passage {
        if self.swept == 0 {
            let passage = self.dive(limits.in_all.min(limits.at_once).min(DIVE));
            if passage != Passage::Unfinished || limits.in_all <= DIVE {
                return passage;
            }
        }
        self.sweep(limits, deadline)
    }

    fn dive(&self, max_states: usize) -> Passage {
        let mut seen = FxHashSet::default();
        let mut open = vec![(0, self.steps.start)];
        while let Some((place, frontier)) = open.pop() {
            if seen.len() >= max_states {
                return Passage::Unfinished;
            }
            let Some((step, demands)) = self.steps.get(place) else {
                return Passage::Passable;
            };
            step.advance(frontier, demands, |next| {
                if seen.insert((place + 1, next)) {
                    open.push((place + 1, next));
                }
            });
        }
        Passage::Blocked
    }

    fn sweep(&mut self, limits: StateLimits, deadline: &Deadline) -> Passage {
        let mut next = FxHashSet::default();
        while let Some((step, demands)) = self.steps.get(self.swept) {
            // Emptying a table takes time for its capacity, however few states it holds.
            next.shrink_to(4 * self.frontiers.len());
            for batch in self.frontiers.chunks(BATCH) {
                if self.states > limits.in_all || deadline.passed() {
                    return Passage::Unfinished;
                }
                for &frontier in batch {
                    step.advance(frontier, demands, |frontier| _ = next.insert(frontier));
                }
                if next.len() > limits.at_once {
                    return Passage::TooLarge;
                }
            }
            if next.is_empty() {
                return Passage::Blocked;
            }
            self.swept += 1;
            self.states += next.len();
            self.frontiers.clear();
            self.frontiers.extend(next.drain());
        }
        Passage::Passable
    }
}

#[cfg(test)]
mod tests;
