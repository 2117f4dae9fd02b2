//! A legal routing of any routable channel at once, in many tracks; or the proof that there is
//! none. Both are explained in `models/channel.md`.
//!
//! From the top down: trunks join each net's top pins, each net with pins on both sides steps from
//! a top pin's column to a bottom pin's, and trunks join the bottom pins.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::channel::routing::merged;
use crate::channel::{ChannelInstance, ChannelRouting, Side, Wire};
use crate::text::printable;

/// The channel can't be routed in any number of tracks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "no routing exists, which is proved: the vertical constraints have the cycle {}, and no \
     column is free to undo it, since each carries a different net from top to bottom",
    listed(cycle)
)]
pub(crate) struct Unroutable {
    /// Each of these nets must pass above the next, and the last above the first.
    pub cycle: Vec<String>,
}

fn listed(cycle: &[String]) -> String {
    const MOST_NAMED: usize = 20;
    let name = |name: &String| format!("net {}", printable(name));
    let mut names: Vec<String> = cycle.iter().take(MOST_NAMED).map(name).collect();
    if cycle.len() > MOST_NAMED {
        names.push(format!("{} more", cycle.len() - MOST_NAMED));
    }
    names.extend(cycle.first().map(name));
    names.join(" above ")
}

/// A horizontal wire, and the columns where vertical wires end on it.
struct Rung {
    net: usize,
    /// Those that come down to it. Each starts on the top boundary, or on an earlier rung.
    from_above: Vec<usize>,
    /// Those that go on down from it.
    to_below: Vec<usize>,
}

impl Rung {
    fn extent(&self) -> (usize, usize) {
        let columns = self.from_above.iter().chain(&self.to_below);
        columns.fold((usize::MAX, 0), |(left, right), &x| {
            (left.min(x), right.max(x))
        })
    }
}

/// A net on its way from the top to the bottom.
#[derive(Clone, Copy)]
struct Descent {
    net: usize,
    column: usize,
    target: usize,
}

pub(in crate::channel::solver) fn route(
    instance: &ChannelInstance,
) -> Result<ChannelRouting, Unroutable> {
    let (mut top_rungs, mut descents, mut bottom_rungs) = (Vec::new(), Vec::new(), Vec::new());
    for (net, pins) in instance.nets.iter().enumerate() {
        let columns_on = |side| -> Vec<usize> {
            let pins = pins.pins.iter().filter(|pin| pin.side == side);
            pins.map(|pin| pin.column).collect()
        };
        let (top, bottom) = (columns_on(Side::Top), columns_on(Side::Bottom));
        let descent = top.first().zip(bottom.first());
        let descent = descent.map(|(&column, &target)| Descent {
            net,
            column,
            target,
        });
        let needs_rung =
            |columns: &[usize]| columns.len() > usize::from(!instance.needs_stub(pins));
        if needs_rung(&top) {
            let to_below = descent.iter().map(|descent| descent.column).collect();
            top_rungs.push(Rung {
                net,
                from_above: top,
                to_below,
            });
        }
        if needs_rung(&bottom) {
            let from_above = descent.iter().map(|descent| descent.target).collect();
            bottom_rungs.push(Rung {
                net,
                from_above,
                to_below: bottom,
            });
        }
        descents.extend(descent);
    }
    let mut flights = vec![top_rungs];
    flights.extend(side_steps(instance, &descents)?);
    flights.push(bottom_rungs);
    Ok(lay_out(instance, flights))
}

/// Rungs that take each descent to its target, in flights whose rungs share no column.
fn side_steps(
    instance: &ChannelInstance,
    descents: &[Descent],
) -> Result<Vec<Vec<Rung>>, Unroutable> {
    let mut free: BTreeSet<usize> = (0..instance.columns.len()).collect();
    // For each column, the descent that has yet to get there.
    let mut waiting = vec![None; instance.columns.len()];
    for &descent in descents {
        free.remove(&descent.column);
        waiting[descent.target] = (descent.column != descent.target).then_some(descent);
    }
    let mut ready: Vec<Descent> = free.iter().filter_map(|&x| waiting[x].take()).collect();
    let mut flights = Vec::new();
    let mut unseen = 0..instance.columns.len();
    loop {
        if ready.is_empty() {
            // Only cycles are left. One net steps aside, which frees its column for the next.
            let Some(stuck) = unseen.find_map(|x| waiting[x]) else {
                return Ok(flights);
            };
            let near = free.range(stuck.column..).next().or(free.last());
            let &aside = near.ok_or_else(|| cycle_through(instance, stuck.net))?;
            waiting[stuck.target] = Some(Descent {
                column: aside,
                ..stuck
            });
            ready.push(Descent {
                target: aside,
                ..stuck
            });
        }
        let rung = |step: &Descent| Rung {
            net: step.net,
            from_above: vec![step.column],
            to_below: vec![step.target],
        };
        flights.push(ready.iter().map(rung).collect());
        for step in std::mem::take(&mut ready) {
            free.remove(&step.target);
            free.insert(step.column);
            ready.extend(waiting[step.column].take());
        }
    }
}

/// The cycle of vertical constraints through `first`, where every net has one pin on each side.
fn cycle_through(instance: &ChannelInstance, first: usize) -> Unroutable {
    let below = |&net: &usize| {
        let top = instance.nets[net]
            .pins
            .iter()
            .find(|pin| pin.side == Side::Top)?;
        instance.columns[top.column]
            .bottom
            .net
            .filter(|&net| net != first)
    };
    let nets = std::iter::successors(Some(first), below);
    Unroutable {
        cycle: nets.map(|net| instance.nets[net].name.clone()).collect(),
    }
}

/// Packs each flight by the left-edge rule, below the one before. Depths count from 0.
fn pack(flights: Vec<Vec<Rung>>) -> (Vec<(Rung, i32)>, i32) {
    let (mut packed, mut tracks) = (Vec::new(), 0);
    for mut flight in flights {
        flight.sort_by_cached_key(Rung::extent);
        let mut track_ends = BinaryHeap::new();
        for rung in flight {
            let (left, right) = rung.extent();
            let depth = match track_ends.peek() {
                Some(&Reverse((end, depth))) if end < left => {
                    track_ends.pop();
                    depth
                }
                _ => {
                    tracks += 1;
                    tracks - 1
                }
            };
            track_ends.push(Reverse((right, depth)));
            packed.push((rung, depth));
        }
    }
    (packed, tracks)
}

fn lay_out(instance: &ChannelInstance, flights: Vec<Vec<Rung>>) -> ChannelRouting {
    let (rungs, tracks) = pack(flights);
    let mut wires = vec![Vec::new(); instance.nets.len()];
    let boundary = |x: usize, side| instance.columns[x].boundary_row(side, tracks);
    // For each column, the row where its latest vertical wire starts.
    let mut start: Vec<i32> = (0..instance.columns.len())
        .map(|x| boundary(x, Side::Top))
        .collect();
    for (rung, depth) in rungs {
        let (row, (left, right)) = (tracks - depth, rung.extent());
        wires[rung.net].push(Wire::horizontal(row, left as i32, right as i32));
        for x in rung.from_above {
            wires[rung.net].push(Wire::vertical(x as i32, start[x], row));
        }
        for x in rung.to_below {
            start[x] = row;
        }
    }
    for (x, column) in instance.columns.iter().enumerate() {
        if let Some(net) = column
            .bottom
            .net
            .filter(|&net| instance.needs_wire(&instance.nets[net]))
        {
            wires[net].push(Wire::vertical(
                x as i32,
                start[x],
                boundary(x, Side::Bottom),
            ));
        }
    }
    ChannelRouting {
        tracks,
        wires: wires.into_iter().map(merged).collect(),
    }
}
