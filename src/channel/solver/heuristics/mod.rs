//! The quick heuristic: the best of three constructions and a fixed amount of negotiation, the
//! same for the same seed.

pub(super) mod greedy;
pub(super) mod peeling;
pub(super) mod staircase;

use fastrand::Rng;

use self::peeling::Peeling;
use super::grid::Grid;
use super::search::negotiation::Negotiation;
use super::tuning::{
    DRAFT_POINTS, DRAFTS, HIGH_PRESSURE, MENDING_WORK, PEELING_PASSES, PEELING_POINTS,
    REMOVAL_WORK, WORK_A_NODE,
};
use crate::channel::certificate::counting;
use crate::channel::{ChannelInstance, ChannelRouting};
use crate::run::Deadline;

/// A routing no worse than the legal `fallback`. `bound` is at least the density.
pub(super) fn route(
    instance: &ChannelInstance,
    bound: i32,
    fallback: ChannelRouting,
    mut rng: Rng,
    deadline: &Deadline,
) -> ChannelRouting {
    let mut best = best_peeled(instance, bound, fallback, rng.fork(), deadline);
    if best.tracks > bound {
        best = best_draft(instance, best, &mut rng, deadline);
    }
    let nodes = Grid::new(instance, bound).map_or(0, |grid| grid.node_count() as u64);
    let mut work_left = REMOVAL_WORK.min(WORK_A_NODE * nodes);
    while best.tracks > bound && work_left > nodes {
        let tracks = best.tracks - 1 - (best.tracks - bound) / 8;
        let (routing, work) = negotiate(instance, &best, tracks, work_left, &mut rng, deadline);
        let Some(routing) = routing else { break };
        best = routing;
        work_left = work_left.saturating_sub(work);
    }
    best
}

/// A channel that is too large for even one pass is left to the search, which has a clock.
fn best_peeled(
    instance: &ChannelInstance,
    bound: i32,
    mut best: ChannelRouting,
    rng: Rng,
    deadline: &Deadline,
) -> ChannelRouting {
    let pocket_rows = instance.columns.iter().map(|column| column.rows(0).len());
    let rows = bound as usize + pocket_rows.fold(1, usize::max);
    let mut peeling = Peeling::new(instance, rng);
    for _ in 0..PEELING_PASSES.min(PEELING_POINTS / (instance.columns.len() * rows)) {
        if best.tracks <= bound || peeling.is_exhausted() {
            break;
        }
        best = (peeling.improve_on(best.tracks, bound, deadline)).unwrap_or(best);
    }
    best
}

fn best_draft(
    instance: &ChannelInstance,
    mut best: ChannelRouting,
    rng: &mut Rng,
    deadline: &Deadline,
) -> ChannelRouting {
    let load = counting::loads(instance).into_iter().fold(0, i32::max) as usize;
    let drafts = DRAFTS.min(1 + DRAFT_POINTS / (instance.columns.len() * load.max(100)));
    let mut least_shorted: Option<greedy::Draft> = None;
    for tracks in (load + load / 32..).step_by(1 + load / 100).take(drafts) {
        if tracks as i32 >= best.tracks {
            break;
        }
        let Some(draft) = greedy::route(instance, tracks, deadline) else {
            return best;
        };
        if draft.routing.tracks >= best.tracks {
            continue;
        }
        if draft.shorted_nets == 0 {
            best = draft.routing;
        } else if least_shorted
            .as_ref()
            .is_none_or(|least| draft.shorted_nets < least.shorted_nets)
        {
            least_shorted = Some(draft);
        }
    }
    // Mending is worth its time only if it saves a good deal.
    let worth_mending =
        |routing: &ChannelRouting| routing.tracks + routing.tracks / 8 < best.tracks;
    let shorted = least_shorted
        .map(|draft| draft.routing)
        .filter(worth_mending);
    let mended = shorted.and_then(|routing| {
        let work =
            MENDING_WORK.min(WORK_A_NODE * routing.tracks as u64 * instance.columns.len() as u64);
        negotiate(instance, &routing, routing.tracks, work, rng, deadline).0
    });
    mended.unwrap_or(best)
}

/// A legal routing in `tracks` that starts from `routing`, if `work` finds one, and the work spent.
fn negotiate(
    instance: &ChannelInstance,
    routing: &ChannelRouting,
    tracks: i32,
    work: u64,
    rng: &mut Rng,
    deadline: &Deadline,
) -> (Option<ChannelRouting>, u64) {
    let start =
        |grid| Negotiation::from_routing(grid, routing, HIGH_PRESSURE, rng.fork(), deadline);
    match Grid::new(instance, tracks).and_then(start) {
        Some(mut negotiation) => (negotiation.run(work, deadline), negotiation.work()),
        None => (None, 0),
    }
}

#[cfg(test)]
mod tests;
