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
/// The whole channel's sweep is exact, so it gets about as many states as all windows together.
const WHOLE_CHANNEL_SHARE: usize = STARTS;
/// A state takes 44 bytes, twice over, which makes this about 200 MB.
const MAX_STATES_AT_ONCE: usize = 1_500_000;

/// A window that is not known to be passable.
struct Candidate {
    columns: Range<usize>,
    /// Its search so far, if that was worth its memory.
    search: Option<Search>,
}

impl Candidate {
    fn new(columns: Range<usize>) -> Self {
        Self {
            columns,
            search: None,
        }
    }
}

/// The search for a blocked window at one track count. It can be paused and resumed.
pub(super) struct Sweep<'a> {
    instance: &'a Instance,
    pub tracks: i32,
    loads: Vec<i32>,
    /// For each start, the narrowest window that may be blocked. The next to try is last.
    untried: Vec<Candidate>,
    /// Windows that need more effort than this round's.
    postponed: Vec<Candidate>,
    effort: Effort,
}

impl<'a> Sweep<'a> {
    pub fn new(instance: &'a Instance, tracks: i32, max_states_at_once: usize) -> Self {
        let loads = bound::loads(instance);
        let mut starts: Vec<usize> = (0..loads.len()).collect();
        starts.sort_by_key(|&x| instance.columns[x].rows(tracks).len() as i32 - loads[x]);
        starts.truncate(STARTS);
        let narrowest = starts.into_iter().rev().map(|x| x..x + 1);
        let windows = narrowest.chain(std::iter::once(0..loads.len()));
        Self {
            instance,
            tracks,
            loads,
            untried: windows.map(Candidate::new).collect(),
            postponed: Vec::new(),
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
            if let Some(candidate) = self.untried.pop() {
                if self.is_blocked(candidate, deadline) {
                    return true;
                }
            } else {
                self.untried.extend(self.postponed.drain(..).rev());
                self.effort.states = self.effort.states.saturating_mul(GROWTH);
            }
        }
        false
    }

    /// Searches one window. If that proves nothing, it queues what is to be tried instead.
    fn is_blocked(
        &mut self,
        Candidate { columns, search }: Candidate,
        deadline: &Deadline,
    ) -> bool {
        let start = || Search::new(self.instance, &self.loads, self.tracks, columns.clone());
        let Some(mut search) = search.or_else(start) else {
            return false;
        };
        let width = self.loads.len();
        let is_whole = columns.len() == width;
        let mut effort = self.effort;
        if is_whole {
            effort.states = effort.states.saturating_mul(WHOLE_CHANNEL_SHARE);
        }
        let finding = search.run(effort, deadline);
        match finding {
            Finding::Passable if is_whole => {
                self.untried.clear();
                self.postponed.clear();
            }
            Finding::Passable if columns.end < width => {
                let end = width.min(columns.end + 1 + columns.len() / 16);
                self.untried.push(Candidate::new(columns.start..end));
            }
            Finding::Unfinished if deadline.passed() => {
                let search = Some(search);
                self.untried.push(Candidate { columns, search });
            }
            Finding::Unfinished => {
                let search = is_whole.then_some(search);
                self.postponed.push(Candidate { columns, search });
            }
            Finding::Blocked | Finding::Passable | Finding::TooLarge => {}
        }
        finding == Finding::Blocked
    }
}

#[cfg(test)]
mod tests;
