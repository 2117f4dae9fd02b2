//! Local search: the quick heuristic, and the annealer that every thread runs.

mod annealer;
mod campaign;
mod frame;
mod layout;
mod maze;
mod moves;
mod occupancy;
mod population;
mod reroute;
mod team;

pub(super) use annealer::Annealer;
pub(super) use campaign::Campaign;
pub(super) use layout::Layout;
use moves::{Mover, fine_loss};
pub(super) use reroute::Rerouter;

use crate::run::Deadline;
use crate::waveguide::{Instance, Routing};

/// After rerouting every net once, the heuristic makes this many moves for each net, unless the
/// windows of all its searches reach this many cells first.
const HEURISTIC_MOVES_A_NET: u64 = 25;
const HEURISTIC_WORK: u64 = 500_000_000;

/// A good routing for a fixed amount of work, the same for the same seed. Every net starts as an
/// L-shape, so there is a legal routing whenever the deadline cuts it short.
pub(super) fn heuristic(instance: &Instance, seed: u64, deadline: &Deadline) -> Routing {
    let routing = Routing::l_shapes(instance);
    if deadline.passed() || routing.loss(instance) == instance.plain_lower_bound() {
        return routing;
    }
    let mut layout = Layout::new(instance, routing);
    let mut mover = Mover::new(instance, seed);
    let fine_loss = fine_loss(instance.losses);

    let mut nets: Vec<usize> = (0..instance.nets.len()).collect();
    nets.sort_by_key(|&net| layout.paths[net].len());
    for net in nets.into_iter().take_while(|_| !deadline.passed()) {
        mover.rerouter.improve_net(&mut layout, net, 8);
    }

    let moves = HEURISTIC_MOVES_A_NET * instance.nets.len() as u64;
    mover.rerouter.work = 0;
    for made in 0..moves {
        let progress =
            (made as f64 / moves as f64).max(mover.rerouter.work as f64 / HEURISTIC_WORK as f64);
        if progress >= 1.0 || deadline.passed() {
            break;
        }
        let allowance = mover.allowance(0.4 * fine_loss * (0.8 - progress).max(0.0));
        mover.try_move(&mut layout, allowance);
    }
    layout.routing()
}

#[cfg(test)]
mod tests;
