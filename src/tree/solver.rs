//! The exact solver: an octant sweep for candidates, then Kruskal. `models/tree.md` has the proof.

use std::collections::BTreeMap;

use super::{Instance, Pin, Segment};

/// The cheapest segments to add, shortest first.
pub(crate) fn solve(instance: &Instance) -> Vec<Segment> {
    let mut candidates = candidates(&instance.pins);
    candidates.sort_unstable_by_key(|candidate| candidate.length);
    let mut groups = instance.groups();
    let segments = candidates.iter().map(|candidate| candidate.segment);
    segments.filter(|&[a, b]| groups.union(a, b)).collect()
}

struct Candidate {
    length: u64,
    segment: Segment,
}

/// A pin in the frame of one quadrant.
#[derive(Clone, Copy)]
struct Turned {
    x: i64,
    y: i64,
    number: u32,
}

/// A segment from each pin to its nearest in each of the four octants from 0° up to 180°.
fn candidates(pins: &[Pin]) -> Vec<Candidate> {
    let mut candidates = Vec::with_capacity(4 * pins.len());
    let turned = |(&Pin { x, y }, number)| Turned { x, y, number };
    let mut pins: Vec<Turned> = pins.iter().zip(0..).map(turned).collect();
    for _quadrant in 0..2 {
        pins.sort_unstable_by_key(|pin| pin.x + pin.y);
        sweep(&pins, |pin| (pin.y, pin.x - pin.y), &mut candidates);
        sweep(&pins, |pin| (pin.y - pin.x, pin.x), &mut candidates);
        for pin in &mut pins {
            (pin.x, pin.y) = (pin.y, -pin.x);
        }
    }
    candidates
}

/// Joins each pin to its nearest in one octant. In the coordinates (u, v) that `axes` gives, the
/// octant holds the pins with no smaller u and a larger v. There, distance grows with x + y, by
/// which `pins` are sorted, so the first pin to arrive in it is the nearest.
fn sweep(pins: &[Turned], axes: impl Fn(Turned) -> (i64, i64), candidates: &mut Vec<Candidate>) {
    // The pins that still wait for a neighbour, by u. As u rises among them, v never does.
    let mut waiting: BTreeMap<i64, Turned> = BTreeMap::new();
    for &pin in pins {
        let mut join = |other: Turned| {
            candidates.push(Candidate {
                length: (pin.x + pin.y).abs_diff(other.x + other.y),
                segment: [pin.number.min(other.number), pin.number.max(other.number)],
            });
        };
        let (u, v) = axes(pin);
        while let Some((&key, &other)) = waiting.range(..=u).next_back()
            && axes(other).1 < v
        {
            join(other);
            waiting.remove(&key);
        }
        if let Some(coincident) = waiting.insert(u, pin) {
            join(coincident);
        }
    }
}
