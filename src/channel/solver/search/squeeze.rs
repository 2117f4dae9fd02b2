//! Takes tracks out of a routing, by laying their wires over those of a neighbour.

use fastrand::Rng;

use crate::channel::routing::merged;
use crate::channel::{ChannelRouting, Layer, Wire};

/// `routing` in `tracks` tracks, at least one, without its emptiest ones, give or take. Each net
/// stays connected, but nets may now overlap.
pub(super) fn squeezed(routing: &ChannelRouting, tracks: i32, rng: &mut Rng) -> ChannelRouting {
    let mut filled = vec![0; routing.tracks as usize];
    for wire in routing.wires.iter().flatten() {
        if wire.layer == Layer::Horizontal && (1..=routing.tracks).contains(&wire.at) {
            filled[wire.at as usize - 1] += wire.length() + 1;
        }
    }
    let mut dropped: Vec<i32> = (1..=routing.tracks).collect();
    dropped.sort_by_cached_key(|&track| filled[track as usize - 1] * rng.u64(100..125));
    dropped.truncate((routing.tracks - tracks) as usize);
    dropped.sort_unstable();

    let new_row = |row: i32| {
        let lowered = row - dropped.partition_point(|&track| track <= row) as i32;
        if row >= 1 { lowered.max(1) } else { row }
    };
    let moved = |wire: &Wire| match wire.layer {
        Layer::Horizontal => Wire::horizontal(new_row(wire.at), wire.from, wire.to),
        Layer::Vertical => Wire::vertical(wire.at, new_row(wire.from), new_row(wire.to)),
    };
    let net = |wires: &Vec<Wire>| merged(wires.iter().map(moved).collect());
    ChannelRouting {
        tracks,
        wires: routing.wires.iter().map(net).collect(),
    }
}
