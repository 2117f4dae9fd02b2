//! What is left to route once some rows are filled. It is a channel again, with fewer rows.

use std::ops::Range;

use crate::channel::routing::merged;
use crate::channel::{ChannelInstance, ChannelRouting, Side, Wire};

/// Terminals that are still to be connected to each other. A net starts as one subnet, and each
/// trunk that is laid may split it in two.
pub(super) type Subnet = usize;

/// What the column between the filled rows holds at one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Terminal {
    Free,
    /// A finished vertical wire runs right through.
    Wall,
    Of(Subnet),
}

/// A row, counted outwards from one side's outermost track, since the number of tracks is known
/// only at the end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub side: Side,
    pub outwards: i32,
}

/// A horizontal wire for the next row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trunk {
    pub subnet: Subnet,
    pub left: usize,
    pub right: usize,
    /// Whether it only moves the terminal at one end to the free column at the other.
    pub is_side_step: bool,
}

pub(super) struct Remainder<'a> {
    pub instance: &'a ChannelInstance,
    /// For each side and column.
    pub terminals: [Vec<Terminal>; 2],
    /// The row from which each terminal's vertical wire comes.
    origins: [Vec<Level>; 2],
    /// The net of each subnet.
    pub nets: Vec<usize>,
    trunks: Vec<(usize, Level, usize, usize)>,
    branches: Vec<(usize, usize, [Level; 2])>,
}

pub(super) fn opposite(side: Side) -> Side {
    match side {
        Side::Bottom => Side::Top,
        Side::Top => Side::Bottom,
    }
}

impl<'a> Remainder<'a> {
    pub fn new(instance: &'a ChannelInstance) -> Self {
        const SIDES: [Side; 2] = [Side::Bottom, Side::Top];
        let ends = |side| instance.columns.iter().map(move |c| c.end(side));
        let terminal = |net: Option<usize>| {
            let wired = net.filter(|&net| instance.needs_wire(&instance.nets[net]));
            wired.map_or(Terminal::Free, Terminal::Of)
        };
        let boundary = |side, level: i32| Level {
            side,
            outwards: level + 1,
        };
        let mut this = Self {
            instance,
            terminals: SIDES.map(|side| ends(side).map(|end| terminal(end.net)).collect()),
            origins: SIDES.map(|side| ends(side).map(|s| boundary(side, s.level)).collect()),
            nets: (0..instance.nets.len()).collect(),
            trunks: Vec::new(),
            branches: Vec::new(),
        };
        for (x, column) in instance.columns.iter().enumerate() {
            if let Some(net) = column.top.net.filter(|&net| column.bottom.net == Some(net)) {
                let ends = [this.origins[0][x], this.origins[1][x]];
                this.branches.push((net, x, ends));
            }
        }
        this
    }

    /// Whether `subnet` is a lone pin that waits for its horizontal wire.
    pub fn is_stub(&self, subnet: Subnet) -> bool {
        self.instance
            .needs_stub(&self.instance.nets[self.nets[subnet]])
    }

    /// Lays `trunk` on the next row of its side, and connects the terminals that it passes.
    /// `extent` runs from the subnet's first terminal to its last. A row's trunks must
    /// come from right to left.
    pub fn lay(&mut self, trunk: Trunk, level: Level, extent: &mut Range<usize>) {
        let Trunk { left, right, .. } = trunk;
        let (near, far) = (level.side as usize, opposite(level.side) as usize);
        let (net, own) = (self.nets[trunk.subnet], Terminal::Of(trunk.subnet));
        self.trunks.push((net, level, left, right));
        let (goes_on_left, goes_on_right) = match trunk.is_side_step {
            true => (
                self.terminals[near][left] != own,
                self.terminals[near][left] == own,
            ),
            false => (extent.start < left, extent.end > right + 1),
        };
        let passed = (left..=right).filter(|&x| !trunk.is_side_step || x == left || x == right);
        for x in passed {
            if self.terminals[near][x] == own {
                self.branches.push((net, x, [self.origins[near][x], level]));
                self.terminals[near][x] = Terminal::Free;
            }
            let crosses = self.terminals[far][x] == own;
            if crosses {
                self.branches.push((net, x, [level, self.origins[far][x]]));
            }
            if x == left && goes_on_left || x == right && goes_on_right {
                (self.terminals[near][x], self.origins[near][x]) = (own, level);
            } else if crosses {
                (self.terminals[near][x], self.terminals[far][x]) =
                    (Terminal::Wall, Terminal::Wall);
            }
        }
        if trunk.is_side_step {
            extent.end = extent.end.max(right + 1);
        } else if goes_on_left && goes_on_right {
            self.split_off(trunk.subnet, right..extent.end);
            extent.end = left + 1;
        }
    }

    /// Makes a new subnet of the terminals of `subnet` in `columns`.
    fn split_off(&mut self, subnet: Subnet, columns: Range<usize>) {
        let new = Terminal::Of(self.nets.len());
        self.nets.push(self.nets[subnet]);
        for terminal in self
            .terminals
            .iter_mut()
            .flat_map(|t| &mut t[columns.clone()])
        {
            if *terminal == Terminal::Of(subnet) {
                *terminal = new;
            }
        }
    }

    /// The wires laid so far, in a channel of `tracks`.
    pub fn into_routing(self, tracks: i32) -> ChannelRouting {
        let row = |level: Level| match level.side {
            Side::Bottom => 1 - level.outwards,
            Side::Top => tracks + level.outwards,
        };
        let mut wires = vec![Vec::new(); self.instance.nets.len()];
        for (net, level, left, right) in self.trunks {
            wires[net].push(Wire::horizontal(row(level), left as i32, right as i32));
        }
        for (net, x, [from, to]) in self.branches {
            wires[net].push(Wire::vertical(x as i32, row(from), row(to)));
        }
        ChannelRouting {
            tracks,
            wires: wires.into_iter().map(merged).collect(),
        }
    }
}
