//! A stretch of one net that can be rerouted while the rest stays.

use std::ops::Range;

use crate::channel::solver::grid::{Grid, Node};
use crate::channel::{ChannelNet, Layer, Pin};

/// Columns that the net's route enters at most once from each side. Any connected set of nodes
/// that holds the entry, the exit and the pins in these columns can replace the route there.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub columns: Range<usize>,
    /// The row on which the route comes in from the left, if the net has pins there.
    pub entry: Option<usize>,
    /// The row on which it goes on to the right, if there is more of it there.
    pub exit: Option<usize>,
}

impl Stretch {
    /// The stretch of a net that starts in `column` and has no route yet.
    pub fn at(column: usize) -> Self {
        Self {
            columns: column..column + 1,
            entry: None,
            exit: None,
        }
    }

    /// The smallest stretch of `route` that includes `columns` and overlaps the net's span. The
    /// route covers only the columns before `front`.
    pub fn covering(
        grid: &Grid,
        net: &ChannelNet,
        route: &[Node],
        columns: Range<usize>,
        front: usize,
    ) -> Self {
        let first_pin = net.pins[0].column;
        let last_pin = net.pins[net.pins.len() - 1].column.min(front - 1);
        let sole_crossing = |gap| Some((gap, sole_crossing(grid, route, gap)?));
        let entry = (first_pin + 1..=columns.start.min(last_pin))
            .rev()
            .find_map(sole_crossing);
        let exit = (columns.end.max(first_pin + 1)..=last_pin).find_map(sole_crossing);
        let start = columns.start.min(grid.column(route[0]));
        let end = columns.end.max(grid.column(route[route.len() - 1]) + 1);
        Self {
            columns: entry.map_or(start, |(gap, _)| gap)..exit.map_or(end, |(gap, _)| gap),
            entry: entry.map(|(_, row)| row),
            exit: exit.map(|(_, row)| row),
        }
    }

    /// The pin that the route will have to reach next, if it ends here before its last pin.
    pub fn pending_pin(&self, net: &ChannelNet) -> Option<Pin> {
        let beyond = net
            .pins
            .partition_point(|pin| pin.column < self.columns.end);
        net.pins
            .get(beyond)
            .copied()
            .filter(|_| self.exit.is_none())
    }

    /// The places in the sorted `nodes` of those that lie in this stretch.
    pub fn part_of(&self, grid: &Grid, nodes: &[Node]) -> Range<usize> {
        places(nodes, grid.nodes_in(self.columns.clone()))
    }

    /// The nodes that a replacement must connect, sorted.
    pub fn terminals(&self, grid: &Grid, net: &ChannelNet) -> Vec<Node> {
        let pins = grid.terminals(net);
        let end = |column, row: Option<usize>| Some(grid.node(column, Layer::Horizontal, row?));
        let mut nodes = pins[self.part_of(grid, &pins)].to_vec();
        nodes.extend(end(self.columns.start, self.entry));
        nodes.extend(end(self.columns.end - 1, self.exit));
        nodes.sort_unstable();
        nodes
    }
}

fn places(sorted: &[Node], values: Range<Node>) -> Range<usize> {
    sorted.partition_point(|&node| node < values.start)
        ..sorted.partition_point(|&node| node < values.end)
}

/// The row on which `route` passes from column `gap - 1` to column `gap`, if it does so just once.
fn sole_crossing(grid: &Grid, route: &[Node], gap: usize) -> Option<usize> {
    let rows = |column| {
        let first = grid.node(column, Layer::Horizontal, 0);
        let nodes = &route[places(route, first..first + grid.height as Node)];
        nodes.iter().map(move |node| (node - first) as usize)
    };
    let mut crossings = rows(gap).filter(|&row| rows(gap - 1).any(|other| other == row));
    crossings.next().filter(|_| crossings.next().is_none())
}
