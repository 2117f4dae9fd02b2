//! The two-layer grid of a channel with a given number of tracks.

use std::ops::Range;

use super::tuning::MAX_NODES;
use crate::channel::{ChannelInstance, ChannelNet, Layer, Pin, Side};

/// A point of one layer. Nodes sort by column, then layer, then row.
pub(super) type Node = u32;

/// Rows count from 0 at the bottom of the deepest pocket, so that they can index arrays. The
/// boundaries are no part of the grid: a pin stands for the vertical node next to it.
#[derive(Clone, Debug)]
pub(super) struct Grid<'a> {
    pub instance: &'a ChannelInstance,
    pub tracks: i32,
    pub height: usize,
    /// The grid's row of track 1.
    pub first_track: usize,
}

impl<'a> Grid<'a> {
    /// `None` if the grid would be too large.
    pub fn new(instance: &'a ChannelInstance, tracks: i32) -> Option<Self> {
        let deepest = |side| {
            let levels = instance.columns.iter().map(|c| c.end(side).level);
            levels.max().unwrap_or(0) as usize
        };
        let first_track = deepest(Side::Bottom);
        let grid = Self {
            instance,
            tracks,
            height: (first_track + tracks as usize + deepest(Side::Top)).max(1),
            first_track,
        };
        (grid.node_count() <= MAX_NODES).then_some(grid)
    }

    pub fn width(&self) -> usize {
        self.instance.columns.len()
    }

    pub fn node_count(&self) -> usize {
        self.width().saturating_mul(2 * self.height)
    }

    /// The rows between the boundaries of `column`.
    pub fn rows(&self, column: usize) -> Range<usize> {
        let column = &self.instance.columns[column];
        self.first_track - column.bottom.level as usize
            ..self.first_track + (self.tracks + column.top.level) as usize
    }

    /// The instance's number for a row of the grid.
    pub fn channel_row(&self, row: usize) -> i32 {
        row as i32 - self.first_track as i32 + 1
    }

    /// The grid's number for a row of the instance that lies inside the channel.
    pub fn grid_row(&self, channel_row: i32) -> usize {
        (channel_row - 1 + self.first_track as i32) as usize
    }

    pub fn node(&self, column: usize, layer: Layer, row: usize) -> Node {
        ((2 * column + layer as usize) * self.height + row) as Node
    }

    /// A node's column, layer and row.
    pub fn place(&self, node: Node) -> (usize, Layer, usize) {
        let (strip, row) = (node / self.height as Node, node % self.height as Node);
        let layer = [Layer::Horizontal, Layer::Vertical][strip as usize % 2];
        (strip as usize / 2, layer, row as usize)
    }

    pub fn column(&self, node: Node) -> usize {
        self.place(node).0
    }

    /// The nodes of `columns`, those outside the boundaries included.
    pub fn nodes_in(&self, columns: Range<usize>) -> Range<Node> {
        self.node(columns.start, Layer::Horizontal, 0)..self.node(columns.end, Layer::Horizontal, 0)
    }

    /// The node next to `pin`, unless its column has no row at all.
    pub fn pin_node(&self, pin: Pin) -> Option<Node> {
        let mut rows = self.rows(pin.column);
        let row = match pin.side {
            Side::Bottom => rows.next(),
            Side::Top => rows.next_back(),
        };
        Some(self.node(pin.column, Layer::Vertical, row?))
    }

    /// The nodes that `net` must connect.
    pub fn terminals(&self, net: &ChannelNet) -> Vec<Node> {
        if !self.instance.needs_wire(net) {
            return Vec::new();
        }
        let nodes = net.pins.iter().filter_map(|&pin| self.pin_node(pin));
        let mut nodes: Vec<Node> = nodes.collect();
        nodes.dedup();
        nodes
    }

    /// The neighbours of `node`: the two along its layer, where they exist, then the one across
    /// a via.
    pub fn neighbours(&self, node: Node) -> [Option<Node>; 3] {
        let (column, layer, row) = self.place(node);
        let height = self.height as Node;
        let inside = |column: usize, row| column < self.width() && self.rows(column).contains(&row);
        match layer {
            Layer::Horizontal => [
                inside(column.wrapping_sub(1), row).then(|| node - 2 * height),
                inside(column + 1, row).then(|| node + 2 * height),
                Some(node + height),
            ],
            Layer::Vertical => [
                inside(column, row.wrapping_sub(1)).then(|| node - 1),
                inside(column, row + 1).then(|| node + 1),
                Some(node - height),
            ],
        }
    }
}
