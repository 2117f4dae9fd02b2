//! A window as the list of steps that the sweep takes through it.

use std::ops::Range;

use super::frontier::{Demands, Frontier, MAX_NETS, MAX_ROWS, NetSet, VERTICAL};
use crate::channel::{ChannelInstance, Pin, Side};

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// The vertical wire meets the horizontal one in this slot.
    Crossing(u8),
    /// The vertical wire meets a pin of this net.
    Pin(u8),
    /// The wire in this slot meets a boundary.
    Wall(u8),
}

impl Step {
    /// Visits each frontier that can follow `frontier`, the likeliest last.
    pub fn advance(self, frontier: Frontier, demands: &Demands, mut visit: impl FnMut(Frontier)) {
        let mut offer = |next: Option<Frontier>| {
            next.and_then(|next| next.settled(demands)).map(&mut visit);
        };
        match self {
            Self::Pin(net) => offer(frontier.pinned(net)),
            Self::Wall(slot) => offer(frontier.cleared(slot.into(), demands)),
            Self::Crossing(slot) => {
                // A via, where either wire or both may start afresh, or else a plain crossing.
                let slot = usize::from(slot);
                let (no_row, no_column) = (frontier.is_vacant(slot), frontier.is_vacant(VERTICAL));
                let via = |frontier: Option<Frontier>| frontier?.joined(VERTICAL, slot);
                let new_row = (!no_row).then(|| frontier.cleared(slot, demands)).flatten();
                if !no_column {
                    offer(via(new_row.and_then(|f| f.cleared(VERTICAL, demands))));
                    offer(via(frontier.cleared(VERTICAL, demands)));
                }
                offer(via(new_row));
                offer(via(Some(frontier)));
                // A wire loses nothing by also taking a vacant row.
                if no_column || !no_row {
                    visit(frontier);
                }
            }
        }
    }
}

pub(super) struct Steps {
    pub start: Frontier,
    /// Each step, with the place in `demands` of those after it.
    steps: Vec<(Step, u32)>,
    demands: Vec<Demands>,
}

impl Steps {
    /// `None` if the window has more rows or nets than a frontier can hold.
    pub fn new(
        instance: &ChannelInstance,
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
        Self::keeping_every_row(instance, tracks - straight as i32, window, &nets, demands)
    }

    pub fn keeping_every_row(
        instance: &ChannelInstance,
        tracks: i32,
        window: Range<usize>,
        nets: &[usize],
        mut demands: Demands,
    ) -> Option<Self> {
        let rows = |x: usize| instance.columns.get(x).map_or(0..0, |c| c.rows(tracks));
        let lowest = window.clone().map(|x| rows(x).start).min()?;
        let end = window.clone().map(|x| rows(x).end).max()?;
        if nets.len() > MAX_NETS || (lowest..end).len() > MAX_ROWS {
            return None;
        }
        let slot = |row: i32| (row - lowest) as u8 + 1;
        demands.slots = 1 + (lowest..end).len();

        let before = rows(window.start.wrapping_sub(1));
        let entering = rows(window.start).filter(|row| before.contains(row));
        let mut this = Self {
            start: Frontier::new(entering.map(|row| slot(row).into())),
            steps: Vec::new(),
            demands: vec![demands],
        };
        for column in window.clone() {
            for side in [Side::Bottom, Side::Top] {
                let net = instance.columns[column].end(side).net;
                if let Some(index) = nets.iter().position(|&other| Some(other) == net) {
                    let pins = &instance.nets[nets[index]].pins;
                    let next = pins.partition_point(|&pin| pin <= Pin { column, side });
                    if pins.get(next).is_none_or(|pin| pin.column >= window.end) {
                        demands.ahead &= !(1 << index);
                    }
                    demands.begun |= 1 << index;
                    this.demands.push(demands);
                    this.extend([Step::Pin(index as u8)]);
                }
                if side == Side::Bottom {
                    this.extend(rows(column).map(slot).map(Step::Crossing));
                }
            }
            let ending = rows(column).filter(|row| !rows(column + 1).contains(row));
            this.extend([Step::Wall(VERTICAL as u8)]);
            this.extend(ending.map(slot).map(Step::Wall));
        }
        Some(this)
    }

    fn extend(&mut self, steps: impl IntoIterator<Item = Step>) {
        let latest = self.demands.len() as u32 - 1;
        self.steps.extend(steps.into_iter().map(|s| (s, latest)));
    }

    /// A step, and the demands after it.
    pub fn get(&self, place: usize) -> Option<(Step, &Demands)> {
        let &(step, demands) = self.steps.get(place)?;
        Some((step, &self.demands[demands as usize]))
    }
}

/// The nets with a pin to connect in `columns`, and the demands at the left side. Past
/// [`MAX_NETS`] nets, the demands mean nothing.
pub(super) fn nets_in(instance: &ChannelInstance, columns: &Range<usize>) -> (Vec<usize>, Demands) {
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
        let bit = |is_set: bool| NetSet::from(is_set) << nets.len().min(MAX_NETS);
        demands.left |= bit(left);
        demands.begun |= bit(left);
        demands.ahead |= bit(true);
        demands.right |= bit(right);
        demands.stubs |= bit(instance.needs_stub(net));
        nets.push(index);
    }
    (nets, demands)
}
