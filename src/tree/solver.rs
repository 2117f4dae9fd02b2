//! The exact solver: an octant sweep for candidates, then Kruskal. `models/tree.md` has the proof.

use std::num::NonZeroUsize;
use std::thread;

use super::instance::{MAX_COORDINATE, MAX_PINS};
use super::rank_set::RankSet;
use super::{Segment, TreeInstance, TreePin};

/// The cheapest segments to add, by their pins' numbers.
pub(crate) fn solve(instance: &TreeInstance, threads: NonZeroUsize) -> Vec<Segment> {
    let pins = &instance.pins;
    let right = || quadrant_candidates(pins, |TreePin { x, y }| (x, y));
    let left = || quadrant_candidates(pins, |TreePin { x, y }| (y, -x));
    let (right, left) = thread::scope(|scope| {
        let spawn = || thread::Builder::new().spawn_scoped(scope, left).ok();
        let helper = (threads.get() > 1).then(spawn).flatten();
        (
            right(),
            helper.and_then(|h| h.join().ok()).unwrap_or_else(left),
        )
    });
    let mut groups = instance.groups();
    let segments = merged(&right, &left).map(|candidate| candidate.segment);
    let mut added: Vec<Segment> = segments.filter(|&[a, b]| groups.union(a, b)).collect();
    added.sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
    instance.optimum.get_or_init(|| instance.cost(&added));
    added
}

/// The least added cost. It is worked out once for an instance.
pub(crate) fn optimum(instance: &TreeInstance) -> u64 {
    let known = instance.optimum.get().copied();
    known.unwrap_or_else(|| instance.cost(&solve(instance, NonZeroUsize::MIN)))
}

struct CandidateSegment {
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

/// Segments from each pin to its nearest in both octants of the quadrant that `turn` makes the
/// first, shortest first.
fn quadrant_candidates(
    pins: &[TreePin],
    turn: impl Fn(TreePin) -> (i64, i64),
) -> Vec<CandidateSegment> {
    let turned = |((x, y), number)| Turned { x, y, number };
    let mut pins: Vec<Turned> = pins
        .iter()
        .map(|&pin| turn(pin))
        .zip(0..)
        .map(turned)
        .collect();
    pins.sort_unstable_by_key(|pin| pin.x + pin.y);
    let mut candidates = Vec::with_capacity(2 * pins.len());
    sweep(&pins, |pin| (pin.y, pin.x - pin.y), &mut candidates);
    sweep(&pins, |pin| (pin.y - pin.x, pin.x), &mut candidates);
    candidates.sort_unstable_by_key(|candidate| candidate.length);
    candidates
}

/// Joins each pin to its nearest in one octant. In the coordinates (u, v) that `axes` gives, the
/// octant holds the pins with no smaller u and a larger v. There, distance grows with x + y, by
/// which `pins` are sorted, so the first pin to arrive in it is the nearest.
fn sweep(
    pins: &[Turned],
    axes: impl Fn(Turned) -> (i64, i64),
    candidates: &mut Vec<CandidateSegment>,
) {
    let ranks = ranks(pins.iter().map(|&pin| axes(pin).0));
    let mut place_of = vec![0; pins.len()];
    // The pins that still wait for a neighbour. As u rises among them, v never does.
    let mut waiting = RankSet::new(pins.len());
    for ((&pin, rank), place) in pins.iter().zip(ranks).zip(0_u32..) {
        while let Some(below) = waiting.last_below(rank) {
            let other = pins[place_of[below as usize] as usize];
            let coincides = axes(other) == axes(pin);
            if axes(other).1 >= axes(pin).1 && !coincides {
                break;
            }
            waiting.remove(below);
            candidates.push(CandidateSegment {
                length: (pin.x + pin.y).abs_diff(other.x + other.y),
                segment: [pin.number.min(other.number), pin.number.max(other.number)],
            });
        }
        waiting.insert(rank);
        place_of[rank as usize] = place;
    }
}

/// Each key's rank, with equal keys in their given order.
fn ranks(keys: impl Iterator<Item = i64>) -> Vec<u32> {
    // One word sorts fastest. The limits leave room for both the key and its place.
    const PLACE_BITS: u32 = MAX_PINS.ilog2() + 1;
    const _: () = assert!(2 * MAX_COORDINATE < i64::MAX >> PLACE_BITS);
    let mut words: Vec<i64> = keys
        .zip(0..)
        .map(|(key, place)| key << PLACE_BITS | place)
        .collect();
    words.sort_unstable();
    let mut ranks = vec![0; words.len()];
    for (word, rank) in words.iter().zip(0..) {
        ranks[(word & ((1 << PLACE_BITS) - 1)) as usize] = rank;
    }
    ranks
}

fn merged<'a>(
    mut a: &'a [CandidateSegment],
    mut b: &'a [CandidateSegment],
) -> impl Iterator<Item = &'a CandidateSegment> {
    let shortest = |list: &[CandidateSegment]| list.first().map_or(u64::MAX, |first| first.length);
    std::iter::from_fn(move || match shortest(a) <= shortest(b) {
        true => a.split_off_first(),
        false => b.split_off_first(),
    })
}
