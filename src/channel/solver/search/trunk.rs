//! The cheapest route that runs from left to right as a single trunk with doglegs.
//!
//! Nearly every net is of this shape, and a sweep finds the best one, whatever its number of
//! pins, many times faster than a maze search finds a good one.

use super::congestion::{Cost, STEP, VIA};
use super::stretch::Stretch;
use crate::channel::solver::grid::{Grid, Node};
use crate::channel::solver::tuning::HALVING_DISTANCE;
use crate::channel::{Layer, Pin, Side};

const UNREACHED: Cost = Cost::MAX / 4;

/// Buffers that one search leaves to the next.
#[derive(Default)]
pub(super) struct TrunkRouter {
    /// For each column and row, the least cost of a trunk that arrives there from the left.
    arrivals: Vec<Cost>,
    /// For each row of the current column, the cost of the vertical nodes below it.
    below: Vec<Cost>,
}

/// One column as one net sees it. Rows count from the column's lowest.
struct PricedColumn<'a> {
    lowest: usize,
    horizontal: &'a [u32],
    vertical: &'a [u32],
    bottom_pin: bool,
    top_pin: bool,
}

impl<'a> PricedColumn<'a> {
    fn new(grid: &Grid, prices: &'a [u32], net: usize, column: usize) -> Self {
        let rows = grid.rows(column);
        let strip = |layer| &prices[grid.node(column, layer, rows.start) as usize..][..rows.len()];
        let ends = &grid.instance.columns[column];
        Self {
            lowest: rows.start,
            horizontal: strip(Layer::Horizontal),
            vertical: strip(Layer::Vertical),
            bottom_pin: ends.bottom.net == Some(net),
            top_pin: ends.top.net == Some(net),
        }
    }

    /// The rows of the vertical wire that joins the trunk's two rows and the net's pins.
    fn branch(&self, from: usize, to: usize) -> std::ops::Range<usize> {
        if from == to && !self.bottom_pin && !self.top_pin {
            return 0..0;
        }
        let low = if self.bottom_pin { 0 } else { from.min(to) };
        let end = if self.top_pin {
            self.vertical.len()
        } else {
            from.max(to) + 1
        };
        low..end
    }

    fn sum_vertical(&self, below: &mut Vec<Cost>) {
        let mut sum = 0;
        below.clear();
        below.push(0);
        below.extend(self.vertical.iter().map(|&price| {
            sum += Cost::from(price);
            sum
        }));
    }

    /// What it costs to arrive on row `from` and leave on row `to`.
    fn cost(&self, from: usize, to: usize, below: &[Cost]) -> Cost {
        let branch = self.branch(from, to);
        let landing = |row: usize| Cost::from(self.horizontal[row]) + VIA;
        let ends = match (from == to, branch.is_empty()) {
            (true, true) => self.horizontal[to].into(),
            (true, false) => landing(to),
            (false, _) => landing(from) + landing(to),
        };
        ends + below[branch.end] - below[branch.start]
    }

    /// Fills `leaving` with the least sum of `arriving` and [`Self::cost`] for each row.
    fn advance(&self, arriving: &[Cost], leaving: &mut [Cost], below: &mut Vec<Cost>) {
        if !self.bottom_pin && !self.top_pin {
            return self.advance_without_pins(arriving, leaving);
        }
        self.sum_vertical(below);
        let rows = arriving.len();
        let landing = |row: usize| Cost::from(self.horizontal[row]) + VIA;
        let low_end = |row: usize| if self.bottom_pin { 0 } else { below[row] };
        let high_end = |row: usize| below[if self.top_pin { rows } else { row + 1 }];
        let mut from_below = UNREACHED;
        for row in 0..rows {
            let here = arriving[row] - low_end(row);
            leaving[row] = here.min(from_below) + high_end(row) + landing(row);
            from_below = from_below.min(here + landing(row));
        }
        let mut from_above = UNREACHED;
        for row in (0..rows).rev() {
            leaving[row] = leaving[row].min(from_above - low_end(row) + landing(row));
            from_above = from_above.min(arriving[row] + high_end(row) + landing(row));
        }
    }

    /// The common case, and the solver's innermost loop.
    fn advance_without_pins(&self, arriving: &[Cost], leaving: &mut [Cost]) {
        let rows = arriving.len();
        let (horizontal, vertical) = (&self.horizontal[..rows], &self.vertical[..rows]);
        let leaving = &mut leaving[..rows];
        let step = |dogleg: &mut Cost, row: usize| {
            let (across, along) = (Cost::from(horizontal[row]), Cost::from(vertical[row]));
            let straight = arriving[row] + across;
            let turned = *dogleg + along + across;
            *dogleg = (*dogleg).min(straight + 2 * VIA) + along;
            straight.min(turned)
        };
        let (mut upward, mut downward) = (UNREACHED, UNREACHED);
        for (row, least) in leaving.iter_mut().enumerate() {
            *least = step(&mut upward, row);
        }
        for (row, least) in leaving.iter_mut().enumerate().rev() {
            *least = step(&mut downward, row).min(*least);
        }
    }
}

/// A guess at what it costs to get from `row`, just before `column`, to `pin`. The further off
/// the pin is, the more chances there are to change rows cheaply.
fn outlook(grid: &Grid, column: usize, row: usize, pin: Pin) -> Cost {
    let rows = match pin.side {
        Side::Bottom => row,
        Side::Top => grid.height - row,
    };
    Cost::from(STEP) * rows as Cost * HALVING_DISTANCE
        / (HALVING_DISTANCE + (pin.column - column) as Cost)
}

impl TrunkRouter {
    /// The sorted nodes of the cheapest trunk of `net` through `stretch`, if there is one.
    pub fn route(
        &mut self,
        grid: &Grid,
        prices: &[u32],
        net: usize,
        stretch: &Stretch,
    ) -> Option<Vec<Node>> {
        let pins = &grid.instance.nets[net].pins;
        let first = stretch.columns.start.max(pins.first()?.column);
        let end = stretch.columns.end.min(pins.last()?.column + 1);
        let height = grid.height;
        self.arrivals.clear();
        self.arrivals.resize((end - first + 1) * height, UNREACHED);
        match stretch.entry {
            Some(row) => self.arrivals[row] = 0,
            None => self.arrivals[..height].fill(0),
        }
        for x in first..end {
            let (arriving, leaving) = self.arrivals[(x - first) * height..].split_at_mut(height);
            PricedColumn::new(grid, prices, net, x).advance(
                &arriving[grid.rows(x)],
                &mut leaving[grid.rows(x)],
                &mut self.below,
            );
        }
        let last = &self.arrivals[(end - first) * height..];
        let pending = stretch.pending_pin(&grid.instance.nets[net]);
        let total =
            |&row: &usize| last[row] + pending.map_or(0, |pin| outlook(grid, end, row, pin));
        let row = stretch.exit.or((0..height).min_by_key(total))?;
        (last[row] < UNREACHED / 2).then(|| self.trace(grid, prices, net, first..end, row))
    }

    /// Follows the trunk back from where it leaves the last of `columns`.
    fn trace(
        &mut self,
        grid: &Grid,
        prices: &[u32],
        net: usize,
        columns: std::ops::Range<usize>,
        mut row: usize,
    ) -> Vec<Node> {
        let mut nodes = Vec::new();
        for x in columns.clone().rev() {
            let column = PricedColumn::new(grid, prices, net, x);
            let arriving = &self.arrivals[(x - columns.start) * grid.height + column.lowest..];
            let to = row - column.lowest;
            let stays = column.branch(to, to).is_empty()
                && arriving[to] + Cost::from(column.horizontal[to]) == arriving[to + grid.height];
            let from = if stays {
                to
            } else {
                column.sum_vertical(&mut self.below);
                let total = |&from: &usize| arriving[from] + column.cost(from, to, &self.below);
                (0..column.vertical.len()).min_by_key(total).unwrap_or(to)
            };
            let node = |layer, row| grid.node(x, layer, column.lowest + row);
            let branch = column.branch(from, to).rev();
            nodes.extend(branch.map(|row| node(Layer::Vertical, row)));
            nodes.push(node(Layer::Horizontal, from.max(to)));
            nodes.extend((from != to).then(|| node(Layer::Horizontal, from.min(to))));
            row = column.lowest + from;
        }
        nodes.reverse();
        nodes
    }
}
