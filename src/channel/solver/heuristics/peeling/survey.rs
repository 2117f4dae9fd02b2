//! The remainder as one side sees it: how its terminals are linked, how crowded each column is,
//! and how long the chains of vertical constraints are.

use std::ops::Range;

use super::remainder::{Remainder, Subnet, Terminal, opposite};
use crate::channel::Side;

/// A terminal, and the columns of its subnet's next terminals to the left and to the right.
#[derive(Clone, Copy, Debug)]
pub(super) struct Links {
    pub subnet: Subnet,
    pub left: Option<usize>,
    pub right: Option<usize>,
}

impl Links {
    fn neighbours(self) -> impl Iterator<Item = usize> {
        self.left.into_iter().chain(self.right)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ColumnSurvey {
    /// The terminal on the side whose row is being filled.
    pub near: Option<Links>,
    /// The one on the other side, unless it is of the same subnet. It waits for `near` to go.
    pub far: Option<Links>,
    /// Whether a vertical wire runs right through.
    pub is_crossed: bool,
    /// The subnets that need a horizontal wire here.
    pub load: i32,
    /// Without doglegs, the rows that `far` and all that waits for it need once `near` is gone.
    pub chain: i32,
    /// Whether that chain leads into a cycle, and whether a cycle also leads here.
    pub reaches_cycle: bool,
    pub is_in_cycle: bool,
}

impl ColumnSurvey {
    /// Whether a dogleg can start here.
    pub fn is_free(&self) -> bool {
        self.near.is_none() && !self.is_crossed
    }
}

pub(super) struct Survey {
    pub columns: Vec<ColumnSurvey>,
    /// For each subnet, the columns from its first terminal to its last.
    pub extents: Vec<Range<usize>>,
}

impl Survey {
    pub fn new(remainder: &Remainder, side: Side) -> Self {
        let mut this = Self {
            columns: vec![ColumnSurvey::default(); remainder.instance.columns.len()],
            extents: vec![0..0; remainder.nets.len()],
        };
        let [near, far] = [side, opposite(side)].map(|side| &remainder.terminals[side as usize]);
        for (x, (&near, &far)) in near.iter().zip(far).enumerate() {
            this.columns[x].is_crossed = near == far && near != Terminal::Free;
            this.columns[x].near = this.link(near, x);
            this.columns[x].far = if near == far { None } else { this.link(far, x) };
        }
        this.count_loads(remainder);
        this.measure_chains();
        this
    }

    fn link(&mut self, terminal: Terminal, x: usize) -> Option<Links> {
        let Terminal::Of(subnet) = terminal else {
            return None;
        };
        let extent = &mut self.extents[subnet];
        let left = extent.clone().next_back();
        *extent = left.map_or(x, |_| extent.start)..x + 1;
        if let Some(left) = left {
            let ColumnSurvey { near, far, .. } = &mut self.columns[left];
            for links in [near, far].into_iter().flatten() {
                if links.subnet == subnet {
                    links.right = Some(x);
                }
            }
        }
        Some(Links {
            subnet,
            left,
            right: None,
        })
    }

    fn count_loads(&mut self, remainder: &Remainder) {
        let mut passing = 0;
        for column in &mut self.columns {
            column.load = passing;
            for links in [column.near, column.far].into_iter().flatten() {
                let (starts, ends) = (links.left.is_none(), links.right.is_none());
                column.load += i32::from(starts && (!ends || remainder.is_stub(links.subnet)));
                passing += i32::from(starts) - i32::from(ends);
            }
        }
    }

    /// The columns whose near terminal can go only after the far one of column `x` is reached.
    fn after(&self, x: usize) -> impl Iterator<Item = usize> {
        self.linked(self.columns[x].far, |column| column.near)
    }

    fn before(&self, x: usize) -> impl Iterator<Item = usize> {
        let column = &self.columns[x];
        self.linked(column.near.filter(|_| !column.is_crossed), |c| c.far)
    }

    /// The neighbours of `links` that lie on the side that `pick` chooses, and on no other.
    fn linked(
        &self,
        links: Option<Links>,
        pick: fn(&ColumnSurvey) -> Option<Links>,
    ) -> impl Iterator<Item = usize> {
        links.into_iter().flat_map(move |links| {
            links.neighbours().filter(move |&y| {
                let column = &self.columns[y];
                !column.is_crossed && pick(column).is_some_and(|other| other.subnet == links.subnet)
            })
        })
    }

    /// Longest paths, by Kahn's algorithm from the far ends of the chains.
    fn measure_chains(&mut self) {
        let width = self.columns.len();
        let mut chains: Vec<i32> = (self.columns.iter())
            .map(|column| column.far.is_some().into())
            .collect();
        let mut open: Vec<usize> = (0..width).map(|x| self.after(x).count()).collect();
        let mut ready: Vec<usize> = (0..width).filter(|&x| open[x] == 0).collect();
        while let Some(x) = ready.pop() {
            for y in self.before(x) {
                chains[y] = chains[y].max(chains[x] + 1);
                open[y] -= 1;
                ready.extend((open[y] == 0).then_some(y));
            }
        }
        for ((column, chain), open) in self.columns.iter_mut().zip(chains).zip(open) {
            (column.chain, column.reaches_cycle) = (chain, open > 0);
        }
        self.find_cycles();
    }

    /// Strips the chains that only lead into a cycle. Once it is cut, a cycle is a chain too.
    fn find_cycles(&mut self) {
        let stuck = |&x: &usize| self.columns[x].reaches_cycle;
        let columns: Vec<usize> = (0..self.columns.len()).filter(stuck).collect();
        if columns.is_empty() {
            return;
        }
        let mut open = vec![0; self.columns.len()];
        for &x in &columns {
            open[x] = self.before(x).count();
        }
        let mut ready: Vec<usize> = columns.iter().copied().filter(|&x| open[x] == 0).collect();
        while let Some(x) = ready.pop() {
            for y in self.after(x).filter(stuck) {
                open[y] -= 1;
                ready.extend((open[y] == 0).then_some(y));
            }
        }
        for x in columns {
            self.columns[x].is_in_cycle = open[x] > 0;
        }
    }
}
