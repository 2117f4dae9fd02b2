//! The bounds that come from counting. Their proofs are in `models/channel.md`.

use crate::channel::{ChannelInstance, ChannelNet, Side};

/// For each column, how many nets have pins both left of it and in or right of it.
fn nets_entering(instance: &ChannelInstance) -> Vec<i32> {
    let mut entering = vec![0; instance.columns.len() + 1];
    for (left, right) in instance.nets.iter().filter_map(|net| net.span()) {
        entering[left + 1] += 1;
        entering[right + 1] -= 1;
    }
    for column in 1..entering.len() {
        entering[column] += entering[column - 1];
    }
    entering
}

/// For each column, how many nets need a horizontal wire there.
pub(crate) fn loads(instance: &ChannelInstance) -> Vec<i32> {
    let mut loads = nets_entering(instance);
    loads.pop();
    for net in &instance.nets {
        if net.span().is_some() || instance.needs_stub(net) {
            loads[net.pins[0].column] += 1;
        }
    }
    loads
}

/// No routing has fewer tracks.
pub(crate) fn lower_bound(instance: &ChannelInstance) -> i32 {
    density(instance).max(side_steps(instance))
}

/// Each net with pins on both sides takes a vertical node on every track, and one more somewhere
/// if it has to change its column.
fn side_steps(instance: &ChannelInstance) -> i32 {
    let has_pin_on = |net: &ChannelNet, side| net.pins.iter().any(|pin| pin.side == side);
    let crossing = || {
        let nets = instance.nets.iter();
        nets.filter(|net| has_pin_on(net, Side::Bottom) && has_pin_on(net, Side::Top))
    };
    let steps = crossing().filter(|net| net.span().is_some()).count();
    let pocket_nodes: usize = instance
        .columns
        .iter()
        .map(|column| column.rows(0).len())
        .sum();
    match instance.columns.len() - crossing().count() {
        0 => 0,
        spare_columns => steps.saturating_sub(pocket_nodes).div_ceil(spare_columns) as i32,
    }
}

/// The tracks that the horizontal wires need where they are most crowded.
pub(crate) fn density(instance: &ChannelInstance) -> i32 {
    let (entering, loads) = (nets_entering(instance), loads(instance));
    let tracks_needed = |x: usize| {
        let (here, before) = (instance.columns[x], instance.columns[x.saturating_sub(1)]);
        let pocket_rows = here.bottom.level + here.top.level;
        let shared_pocket_rows =
            here.bottom.level.min(before.bottom.level) + here.top.level.min(before.top.level);
        (loads[x] - pocket_rows).max(entering[x] - shared_pocket_rows)
    };
    (0..loads.len()).map(tracks_needed).fold(0, i32::max)
}
