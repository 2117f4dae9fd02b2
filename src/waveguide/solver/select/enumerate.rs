//! Lists every path that a routing of at most a given loss could use.
//!
//! Under admissible prices, loss ≥ bound + Σ over nets of (its path's cost − its cheapest cost).
//! So no path of such a routing costs more above its net's cheapest than the loss above the bound.

use crate::run::Deadline;
use crate::waveguide::Cell;
use crate::waveguide::certificate::cheapest::Walks;
use crate::waveguide::certificate::tariff::Tariff;
use crate::waveguide::solver::paths::Path;

/// A path, and how much it costs above its net's cheapest walk, in the tariff's units.
pub(super) type Priced = (Path, i64);

/// The list would be longer than allowed, or time ran out.
#[derive(Debug)]
pub(super) struct TooMany;

/// Every path of `net` without a loop that costs at most `slack` above the cheapest walk. Each
/// cell that is tried takes one from `effort`.
pub(super) fn paths_within(
    tariff: &Tariff,
    walks: &mut Walks,
    net: usize,
    slack: i64,
    effort: &mut usize,
    deadline: &Deadline,
) -> Result<Vec<Priced>, TooMany> {
    let instance = tariff.instance;
    let (source, target) = (instance.nets[net].source, instance.nets[net].target);
    let cheapest = walks.search(net, slack).map_err(|_| TooMany)?;
    let mut found = Vec::new();
    // Paths grow backwards from the target, as the labels bound the cost of what is still missing.
    let mut trail: Vec<Cell> = Vec::new();
    let mut on_trail = rustc_hash::FxHashSet::default();
    let mut open = vec![(target, 0, 0)];
    while let Some((cell, depth, cost)) = open.pop() {
        *effort = effort.checked_sub(1).ok_or(TooMany)?;
        if effort.is_multiple_of(4096) && deadline.passed() {
            return Err(TooMany);
        }
        for left in trail.drain(depth..) {
            on_trail.remove(&left);
        }
        let leaves_horizontally = trail.last().map(|next| next.y == cell.y);
        trail.push(cell);
        on_trail.insert(cell);
        if cell == source {
            *effort = effort.checked_sub(trail.len()).ok_or(TooMany)?;
            found.push((trail.iter().rev().copied().collect(), cost - cheapest));
            continue;
        }
        for previous in instance
            .neighbours(cell)
            .filter(|previous| !on_trail.contains(previous))
        {
            let horizontal = previous.y == cell.y;
            let bend = if leaves_horizontally == Some(!horizontal) {
                tariff.bend
            } else {
                0
            };
            let cost = cost + bend + walks.step(previous, cell);
            if cost + walks.label(previous, horizontal) <= cheapest + slack {
                open.push((previous, depth + 1, cost));
            }
        }
    }
    Ok(found)
}
