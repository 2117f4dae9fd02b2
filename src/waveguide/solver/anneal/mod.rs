//! Local search: the quick heuristic, and the annealing that every thread takes part in.

mod annealer;
mod child;
mod cooling;
mod cut;
mod evict;
mod frame;
mod fusion;
mod generation;
mod heuristic;
mod joint;
mod maze;
mod meetings;
mod moves;
mod occupancy;
mod parameters;
mod plan;
mod population;
mod reroute;
mod stage;
mod state;
mod sweep;

pub(super) use fusion::{Scored, offer_pieces};
pub(super) use heuristic::{heuristic, polish};
pub(super) use reroute::Rerouter;
pub(super) use stage::Annealing;
pub(super) use state::State;

#[cfg(test)]
mod tests;
