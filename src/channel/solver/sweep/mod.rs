//! Proves a track count impossible by finding a window of columns that no routing gets through.
//! The proof is in `models/channel.md`.

mod frontier;
mod search;

use std::ops::Range;

use self::search::{DIVE, Effort, Finding, Search};
use super::bound;
use crate::channel::Instance;
use crate::run::Deadline;

/// Besides the whole channel, windows start at this many of the most crowded columns.
const STARTS: usize = 24;
/// Each round allows a window this many times the states of the round before.
const GROWTH: usize = 10;
/// A state takes 44 bytes, twice over, which makes this about 200 MB.
const MAX_STATES_AT_ONCE: usize = 1_500_000;

/// The search for a blocked window at one track count. It can be paused and resumed.
pub(super) struct Sweep<'a> {
    instance: &'a Instance,
    pub tracks: i32,
    loads: Vec<i32>,
    /// For each start, the narrowest window not known to be passable. The next to try is last.
    untried: Vec<Range<usize>>,
    /// Windows that need more effort than this round's.
    postponed: Vec<Range<usize>>,
    /// The search of the next window, if a deadline cut it short.
    paused: Option<Search>,
    effort: Effort,
}

impl<'a> Sweep<'a> {
    pub fn new(instance: &'a Instance, tracks: i32, max_states_at_once: usize) -> Self {
        let loads = bound::loads(instance);
        let mut starts: Vec<usize> = (0..loads.len()).collect();
        starts.sort_by_key(|&x| instance.columns[x].rows(tracks).len() as i32 - loads[x]);
        starts.truncate(STARTS);
        let narrowest = starts.into_iter().rev().map(|x| x..x + 1);
        let untried = narrowest.chain(std::iter::once(0..loads.len())).collect();
        Self {
            instance,
            tracks,
            loads,
            untried,
            postponed: Vec::new(),
            paused: None,
            effort: Effort {
                states: DIVE,
                states_at_once: max_states_at_once.min(MAX_STATES_AT_ONCE),
            },
        }
    }

    /// Whether every window is passable or too large.
    pub fn is_exhausted(&self) -> bool {
        self.untried.is_empty() && self.postponed.is_empty()
    }

    /// Searches on, and tells whether it has proved that `tracks` are too few.
    pub fn refutes(&mut self, deadline: &Deadline) -> bool {
        while !deadline.passed() && !self.is_exhausted() {
            let Some(window) = self.untried.pop() else {
                self.untried.extend(self.postponed.drain(..).rev());
                self.effort.states = self.effort.states.saturating_mul(GROWTH);
                continue;
            };
            let start = || Search::new(self.instance, &self.loads, self.tracks, window.clone());
            let Some(mut search) = self.paused.take().or_else(start) else {
                continue;
            };
            let mut effort = self.effort;
            if window.len() == self.loads.len() {
                // The whole channel is exact, so it gets about as much as all the others.
                effort.states = effort.states.saturating_mul(GROWTH);
            }
            match search.run(effort, deadline) {
                Finding::Blocked => return true,
                Finding::Passable if window.end < self.loads.len() => {
                    let end = window.end + 1 + window.len() / 16;
                    self.untried.push(window.start..end.min(self.loads.len()));
                }
                Finding::Passable | Finding::TooLarge => {}
                Finding::Unfinished if deadline.passed() => {
                    self.untried.push(window);
                    self.paused = Some(search);
                }
                Finding::Unfinished => self.postponed.push(window),
            }
        }
        false
    }
}

#[cfg(test)]
mod tests;
