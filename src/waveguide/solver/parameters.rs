//! The figures that decide which stages run and for how long. None affects what is true.
//!
//! They were chosen on generated cases from 8×8 to 316×316, with β from 10 to 50. Each method's own
//! parameters are in the file of this name in its folder.

use crate::waveguide::Instance;

/// The heuristic leaves a tenth of a very short limit to the warm starts and the bookkeeping, and
/// so does the search to an export.
pub(super) const SHARE_BEFORE_FINISHING: f64 = 0.9;

/// No model with fewer nonzeros offers two nets a choice worth making. Under such a limit no bound
/// could ever end the run, so it ends after the first short generation of annealing.
pub(super) const SMALLEST_MODEL: usize = 20;

/// The stages' claims on the time. Annealing gains nearly all of the loss, which matters most, but
/// gives way once it has stalled.
pub(super) const ANNEALING_WEIGHT: f64 = 0.75;
pub(super) const STALLED_ANNEALING_WEIGHT: f64 = 0.08;
/// Below this gap it claims at most so much, as the bound and the ILP are the ones to close it.
pub(super) const SLIGHT_GAP: f64 = 0.0005;
pub(super) const LATE_ANNEALING_WEIGHT: f64 = 0.2;
/// On a sparse grid the bound for all routings stays far below the loss, whatever time it gets.
/// Most of what it gains, it gains before the first branch.
pub(super) const SPARSE_BOUND_WEIGHT: f64 = 0.09;
pub(super) const SPARSE_ROOT_WEIGHT: f64 = 0.18;
pub(super) const FULL_BOUND_WEIGHT: f64 = 0.35;
pub(super) const UNCROWDED_BOUND_WEIGHT: f64 = 0.11;
/// Within this gap its dives rival annealing, which has little left to gain.
pub(super) const NARROW_UNCROWDED_GAP: f64 = 0.02;
pub(super) const NARROW_UNCROWDED_WEIGHT: f64 = 0.25;
/// Once the uncrowded gap is closed, a better routing is unlikely, and a proof is what is left.
pub(super) const LAST_GAP_WEIGHT: f64 = 2.0;
/// The uncrowded bound claims as much while it may close its gap. That must not starve the other.
pub(super) const SETTLED_BOUND_WEIGHT: f64 = 0.4;
/// The ILP's claim grows from the first to the second while its steps gain. Below this gap it gains
/// as much as annealing does.
pub(super) const ILP_WEIGHTS: [f64; 2] = [0.02, 0.3];
pub(super) const TIGHT_ILP_WEIGHTS: [f64; 2] = [0.25, 1.0];
pub(super) const TIGHT_GAP: f64 = 0.005;
/// HiGHS's proofs reach only a few crossings' worth above the prices, so a wider gap gets less.
pub(super) const NEAR_PROOF_WEIGHT: f64 = 0.2;
pub(super) const FAR_PROOF_WEIGHT: f64 = 0.02;
pub(super) const NEAR_CROSSINGS: u64 = 6;

pub(super) const LEAST_URGENCY: f64 = 0.6;

/// A bound's claim is multiplied by this, given the share of its gap that it closed in the last
/// half of its time.
pub(super) fn bound_urgency(closed_share: f64) -> f64 {
    /// What branching usually closes on a grid where it will not finish.
    const USUAL_SHARE: f64 = 0.04;
    (closed_share / USUAL_SHARE)
        .sqrt()
        .clamp(LEAST_URGENCY, 2.5)
}

/// Whether the nets can mostly keep apart. With more wire than this for each cell, loss comes from
/// overlap rather than from crossings, and the best crossing prices are 0.
pub(super) fn is_sparse(instance: &Instance) -> bool {
    const MOST_STEPS_A_CELL: f64 = 1.2;
    instance.total_length() as f64 <= MOST_STEPS_A_CELL * instance.cell_count() as f64
}

/// Whether many tracks hold just one net, which another could evict.
pub(super) fn has_sole_tracks(instance: &Instance) -> bool {
    instance.total_length() <= 2 * instance.cell_count() as u64
}

/// Whether crossings get prices. Past these sizes they take too much memory, or too many flows.
pub(super) fn prices_crossings(instance: &Instance) -> bool {
    const MOST_CELLS: usize = 600_000;
    const MOST_NETS: usize = 3000;
    is_sparse(instance) && instance.cell_count() <= MOST_CELLS && instance.nets.len() <= MOST_NETS
}

/// Whether congested and uncongested routings get a tree each. That gains about two crossings, which
/// on larger instances is less than a second LP costs.
pub(super) fn splits_on_congestion(instance: &Instance) -> bool {
    const MOST_CELLS: usize = 20_000;
    const MOST_NETS: usize = 64;
    is_sparse(instance) && instance.cell_count() <= MOST_CELLS && instance.nets.len() <= MOST_NETS
}

/// The nets' mean length as a multiple of the one that lengths and steps are stated for, and at
/// least a tenth. Uniform pins on the assignment's 100×100 grid give 1.
pub(super) fn relative_length(instance: &Instance) -> f64 {
    const USUAL_LENGTH: f64 = 66.0;
    (instance.total_length() as f64 / instance.nets.len() as f64 / USUAL_LENGTH).max(0.1)
}

/// The factor by which annealing's settings change for nets beyond the usual length. 1 for others.
pub(super) fn long_net_factor(instance: &Instance) -> f64 {
    relative_length(instance).max(1.0).sqrt()
}
