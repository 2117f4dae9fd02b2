//! One net's way across the grid.

use rustc_hash::FxHashMap;

use super::instance::Cell;
use super::loss::{Losses, Score};

/// The cells that a net visits, from its source to its target.
pub(crate) type Path = Vec<Cell>;

/// The 90° bends of a path. A reversal is not one.
pub(crate) fn bends(path: &[Cell]) -> u64 {
    // Two steps move x by an odd number just if one of them is horizontal.
    let skips = path.iter().zip(path.iter().skip(2));
    (skips.map(|(before, after)| u64::from((before.x ^ after.x) & 1))).sum()
}

/// The loss of a path's steps and bends.
pub(crate) fn own_loss(path: &[Cell], losses: Losses) -> u64 {
    let own = Score {
        steps: path.len() as u64 - 1,
        bends: bends(path),
        crossings: 0,
    };
    own.loss(losses)
}

/// The loss of the steps from one place of a path to another, and of the bends at both and between.
pub(crate) fn own_loss_between(path: &[Cell], first: usize, last: usize, losses: Losses) -> u64 {
    let own = Score {
        steps: (last - first) as u64,
        bends: bends(&path[first.saturating_sub(1)..path.len().min(last + 2)]),
        crossings: 0,
    };
    own.loss(losses)
}

/// The cells of a path between its pins.
pub(crate) fn inside(path: &[Cell]) -> &[Cell] {
    path.get(1..path.len() - 1).unwrap_or(&[])
}

/// The path with every loop cut out, which never raises a routing's loss. From each cell it goes
/// on as it did after its last visit there.
pub(crate) fn without_loops(path: &[Cell]) -> Path {
    if path.len() == path[0].distance(path[path.len() - 1]) as usize + 1 {
        return path.to_vec();
    }
    let last_visit: FxHashMap<Cell, usize> = path.iter().copied().zip(0..).collect();
    let mut simple = Vec::with_capacity(path.len());
    let mut place = 0;
    while let Some(cell) = path.get(place) {
        simple.push(*cell);
        place = last_visit[cell] + 1;
    }
    simple
}
