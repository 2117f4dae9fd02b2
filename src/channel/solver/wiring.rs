//! From nodes to wires and back.

use std::collections::VecDeque;

use super::grid::{Grid, Node};
use crate::channel::routing::merged;
use crate::channel::{ChannelNet, ChannelRouting, Layer, Wire};
use crate::run::Deadline;

/// The nodes that each net of `routing` covers, without dangling wire. `None` if a net is not
/// connected, or time runs out.
pub(super) fn routes_of(
    grid: &Grid,
    routing: &ChannelRouting,
    deadline: &Deadline,
) -> Option<Vec<Vec<Node>>> {
    let route = |(net, wires): (&ChannelNet, &Vec<Wire>)| {
        let mut nodes = Vec::new();
        for wire in wires {
            let node = |(column, row): (i32, i32)| {
                let is_inside = grid.instance.columns[column as usize]
                    .rows(grid.tracks)
                    .contains(&row);
                is_inside.then(|| grid.node(column as usize, wire.layer, grid.grid_row(row)))
            };
            nodes.extend((wire.from..=wire.to).filter_map(|position| node(wire.point(position))));
        }
        nodes.sort();
        let tree = tree_within(grid, net, &nodes).filter(|_| !deadline.passed())?;
        Some(tree.into_iter().map(|(node, _)| node).collect())
    };
    grid.instance
        .nets
        .iter()
        .zip(&routing.wires)
        .map(route)
        .collect()
}

/// The wires of a tree within each net's sorted nodes. `None` if a net is not connected, or time
/// runs out.
pub(super) fn routing_of(
    grid: &Grid,
    routes: &[Vec<Node>],
    deadline: &Deadline,
) -> Option<ChannelRouting> {
    let wires = |(net, nodes): (&ChannelNet, &Vec<Node>)| {
        let mut wires = pin_wires(grid, net);
        for (node, parent) in tree_within(grid, net, nodes).filter(|_| !deadline.passed())? {
            let ((x, layer, y), (to_x, _, to_y)) = (grid.place(node), grid.place(parent));
            let (row, to_row) = (grid.channel_row(y), grid.channel_row(to_y));
            wires.push(match layer {
                Layer::Horizontal => Wire::horizontal(row, x.min(to_x) as i32, x.max(to_x) as i32),
                Layer::Vertical => Wire::vertical(x as i32, row, to_row),
            });
        }
        let mut wires = merged(wires);
        wires.shrink_to_fit();
        Some(wires)
    };
    let wires = grid.instance.nets.iter().zip(routes).map(wires);
    Some(ChannelRouting {
        tracks: grid.tracks,
        wires: wires.collect::<Option<_>>()?,
    })
}

/// The first step from each pin into the channel.
fn pin_wires(grid: &Grid, net: &ChannelNet) -> Vec<Wire> {
    let pins = net.pins.iter().filter(|_| grid.instance.needs_wire(net));
    pins.map(|&pin| {
        let row = grid.instance.pin_row(pin, grid.tracks);
        let inwards = if row > 0 { row - 1 } else { row + 1 };
        Wire::vertical(pin.column as i32, row, inwards)
    })
    .collect()
}

/// A tree within the sorted `nodes` whose leaves are all needed, as each node, in order, with its
/// parent. The root is its own parent.
fn tree_within(grid: &Grid, net: &ChannelNet, nodes: &[Node]) -> Option<Vec<(Node, Node)>> {
    let index_of = |node: &Node| nodes.binary_search(node).ok();
    let mut leaves: Vec<usize> = grid
        .terminals(net)
        .iter()
        .map(index_of)
        .collect::<Option<_>>()?;
    let Some(&root) = leaves.first() else {
        return Some(Vec::new());
    };
    let mut lacks_stub = grid.instance.needs_stub(net);
    let mut parents = vec![None; nodes.len()];
    parents[root] = Some(root);
    let mut queue = VecDeque::from([root]);
    while let Some(index) = queue.pop_front() {
        if lacks_stub && grid.place(nodes[index]).1 == Layer::Horizontal {
            leaves.push(index);
            lacks_stub = false;
        }
        for next in grid
            .neighbours(nodes[index])
            .iter()
            .flatten()
            .filter_map(index_of)
        {
            if parents[next].is_none() {
                parents[next] = Some(index);
                queue.push_back(next);
            }
        }
    }
    let mut kept = vec![None; nodes.len()];
    for mut index in leaves {
        while kept[index].is_none() {
            let parent = parents[index]?;
            kept[index] = Some((nodes[index], nodes[parent]));
            index = parent;
        }
    }
    (!lacks_stub).then(|| kept.into_iter().flatten().collect())
}
