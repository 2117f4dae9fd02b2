//! An exhaustive search of one window of columns, a grid point at a time.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::frontier::{Demands, Frontier, MAX_NETS, MAX_ROWS, Nets, VERTICAL};
use crate::channel::{Instance, Pin, Side};
use crate::run::Deadline;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    /// No routing of the channel gets through the window.
    Blocked,
    /// The window by itself can be routed.
    Passable,
    /// The search ran out of states or of time.
    Unfinished,
    /// The states of one step don't fit in memory.
    TooLarge,
}

/// The most states that a depth-first dive visits.
pub(super) const DIVE: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// The most states to visit.
    pub states: usize,
    /// The most states to hold in memory.
    pub states_at_once: usize,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    /// The vertical wire meets the horizontal one in this slot.
    Crossing(usize),
    /// The vertical wire meets a pin of this net.
    Pin(u8),
    /// The wire in this slot meets a boundary.
    Wall(usize),
}

pub(super) struct Search {
    /// Each step, with the demands after it.
    steps: Vec<(Step, Demands)>,
    /// How many steps are swept, the frontiers that they lead to, and the states on the way.
    swept: usize,
    frontiers: Vec<Frontier>,
    states: usize,
}

impl Search {
    /// `loads` is the number of nets that need a horizontal wire in each column. `None` if the
    /// window has more rows or nets than a frontier can hold.
    pub fn new(
        instance: &Instance,
        loads: &[i32],
        tracks: i32,
        window: Range<usize>,
    ) -> Option<Self> {
        let (nets, mut demands) = nets_in(instance, &window);
        // A passing net that takes no spare place runs straight, and can go with its whole row.
        let spare =
            |x: usize| (instance.columns[x].rows(tracks).len()).saturating_sub(loads[x] as usize);
        let straight = (demands.passing as usize).saturating_sub(window.clone().map(spare).sum());
        demands.passing -= straight as u32;
        let tracks = tracks - straight as i32;

        let rows = |x: usize| instance.columns.get(x).map_or(0..0, |c| c.rows(tracks));
        let lowest = window.clone().map(|x| rows(x).start).min()?;
        let end = window.clone().map(|x| rows(x).end).max()?;
        if nets.len() > MAX_NETS || (lowest..end).len() > MAX_ROWS {
            return None;
        }
        let slot = |row: i32| (row - lowest) as usize + 1;

        let mut steps = Vec::new();
        for column in window.clone() {
            for side in [Side::Bottom, Side::Top] {
                let net = instance.columns[column].shore(side).net;
                if let Some(index) = nets.iter().position(|&other| Some(other) == net) {
                    let pins = &instance.nets[nets[index]].pins;
                    let next = pins.partition_point(|&pin| pin <= Pin { column, side });
                    if pins.get(next).is_none_or(|pin| pin.column >= window.end) {
                        demands.ahead &= !(1 << index);
                    }
                    demands.begun |= 1 << index;
                    steps.push((Step::Pin(index as u8), demands));
                }
                if side == Side::Bottom {
                    steps.extend(rows(column).map(|row| (Step::Crossing(slot(row)), demands)));
                }
            }
            let ending = rows(column).filter(|row| !rows(column + 1).contains(row));
            let walls = [VERTICAL].into_iter().chain(ending.map(slot));
            steps.extend(walls.map(|slot| (Step::Wall(slot), demands)));
        }
        let before = rows(window.start.wrapping_sub(1));
        let entering = rows(window.start).filter(|row| before.contains(row));
        Some(Self {
            steps,
            swept: 0,
            frontiers: vec![Frontier::new(entering.map(slot))],
            states: 0,
        })
    }

    /// Searches until `effort` is spent, counting what earlier calls spent, or until `deadline`.
    /// A short dive dismisses most passable windows. The rest are swept a step at a time, which
    /// keeps only one step's states in memory.
    pub fn run(&mut self, effort: Effort, deadline: &Deadline) -> Finding {
        if self.swept == 0 {
            let finding = self.dive(effort.states.min(effort.states_at_once).min(DIVE));
            if finding != Finding::Unfinished || effort.states <= DIVE {
                return finding;
            }
        }
        self.sweep(effort, deadline)
    }

    fn dive(&self, max_states: usize) -> Finding {
        let mut seen = FxHashSet::default();
        let mut open = vec![(0, self.frontiers[0])];
        while let Some((place, frontier)) = open.pop() {
            if seen.len() >= max_states {
                return Finding::Unfinished;
            }
            let Some(step) = self.steps.get(place) else {
                return Finding::Passable;
            };
            advance(frontier, step, |next| {
                if seen.insert((place + 1, next)) {
                    open.push((place + 1, next));
                }
            });
        }
        Finding::Blocked
    }

    fn sweep(&mut self, effort: Effort, deadline: &Deadline) -> Finding {
        let mut next = FxHashSet::default();
        while let Some(step) = self.steps.get(self.swept) {
            for batch in self.frontiers.chunks(1024) {
                if self.states > effort.states || deadline.passed() {
                    return Finding::Unfinished;
                }
                if next.len() + batch.len() > effort.states_at_once {
                    return Finding::TooLarge;
                }
                for &frontier in batch {
                    advance(frontier, step, |frontier| _ = next.insert(frontier));
                }
            }
            if next.is_empty() {
                return Finding::Blocked;
            }
            self.swept += 1;
            self.states += next.len();
            self.frontiers.clear();
            self.frontiers.extend(next.drain());
        }
        Finding::Passable
    }
}

/// Visits each frontier that can follow `frontier`, the likeliest last.
fn advance(frontier: Frontier, (step, demands): &(Step, Demands), mut visit: impl FnMut(Frontier)) {
    let mut offer =
        |next: Option<Frontier>| next.and_then(|next| next.settled(demands)).map(&mut visit);
    match *step {
        Step::Pin(net) => offer(frontier.pinned(net)),
        Step::Wall(slot) => offer(frontier.cleared(slot, demands)),
        Step::Crossing(slot) => {
            // A via, where either wire or both may start afresh, or else a plain crossing.
            let via = |frontier: Option<Frontier>| frontier?.joined(VERTICAL, slot);
            let new_horizontal = frontier.cleared(slot, demands);
            offer(via(
                new_horizontal.and_then(|f| f.cleared(VERTICAL, demands))
            ));
            offer(via(frontier.cleared(VERTICAL, demands)));
            offer(via(new_horizontal));
            offer(via(Some(frontier)));
            // A wire loses nothing by also taking a vacant row.
            let is_wasteful = frontier.is_vacant(slot) && !frontier.is_vacant(VERTICAL);
            offer((!is_wasteful).then_some(frontier))
        }
    };
}

/// The nets with a pin to connect in `columns`, and the demands at the left side. Past
/// [`MAX_NETS`] nets, the demands mean nothing.
fn nets_in(instance: &Instance, columns: &Range<usize>) -> (Vec<usize>, Demands) {
    let mut nets = Vec::new();
    let mut demands = Demands {
        is_left_open: columns.start > 0,
        ..Demands::default()
    };
    for (index, net) in instance.nets.iter().enumerate() {
        if !instance.needs_wire(net) {
            continue;
        }
        let first_inside = net.pins.partition_point(|pin| pin.column < columns.start);
        let first_right = net.pins.partition_point(|pin| pin.column < columns.end);
        let (left, right) = (first_inside > 0, first_right < net.pins.len());
        if first_inside == first_right {
            demands.passing += u32::from(left && right);
            continue;
        }
        let bit = |is_set: bool| Nets::from(is_set) << nets.len().min(MAX_NETS);
        demands.left |= bit(left);
        demands.begun |= bit(left);
        demands.ahead |= bit(true);
        demands.right |= bit(right);
        demands.stubs |= bit(instance.needs_stub(net));
        nets.push(index);
    }
    (nets, demands)
}
