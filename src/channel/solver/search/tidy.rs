//! Shortens wires and drops vias, without adding a track.

use fastrand::Rng;

use super::congestion::{Cost, Sharing};
use super::routes::{Routes, Shape};
use crate::channel::solver::grid::Grid;
use crate::channel::solver::tuning::{TIDYING_MAZE_COLUMNS, TIDYING_MAZE_WORK, TIDYING_WORK};
use crate::channel::solver::wiring::{routes_of, routing_of};
use crate::channel::{ChannelInstance, ChannelRouting};
use crate::run::Deadline;

/// Reroutes each net around the others for as long as one of them gains. `None` if the grid is
/// too large or the time too short.
pub(in crate::channel::solver) fn tidied(
    instance: &ChannelInstance,
    routing: &ChannelRouting,
    rng: &mut Rng,
    deadline: &Deadline,
) -> Option<ChannelRouting> {
    let grid = Grid::new(instance, routing.tracks)?;
    // Turning the nodes back into wires takes about as long as this, and needs its time too.
    let before = deadline.remaining();
    let nodes = routes_of(&grid, routing, deadline)?;
    let mut routes = Routes::filled(grid, Sharing::Barred, nodes);
    let conversion = before.saturating_sub(deadline.remaining());
    let rerouting = deadline.within(deadline.remaining().saturating_sub(3 * conversion));
    while routes.work < TIDYING_WORK {
        let nets = (0..instance.nets.len()).take_while(|_| !rerouting.passed());
        if nets
            .map(|net| tidy_net(&mut routes, net, rng, &rerouting))
            .sum::<Cost>()
            == 0
        {
            break;
        }
    }
    routing_of(&routes.grid, &routes.nodes, deadline)
}

/// Returns what the net saved.
fn tidy_net(routes: &mut Routes, net: usize, rng: &mut Rng, deadline: &Deadline) -> Cost {
    let (Some(&first), Some(&last)) = (routes.nodes[net].first(), routes.nodes[net].last()) else {
        return 0;
    };
    let (first, last, width) = (
        routes.grid.column(first),
        routes.grid.column(last),
        routes.grid.width(),
    );
    let mut saved = routes
        .reroute(net, first..last + 1, Shape::Trunk, rng)
        .saved;
    for left in
        (first.saturating_sub(TIDYING_MAZE_COLUMNS / 4)..=last).step_by(TIDYING_MAZE_COLUMNS / 2)
    {
        if routes.work >= TIDYING_MAZE_WORK || deadline.passed() {
            break;
        }
        saved += routes
            .reroute(
                net,
                left..width.min(left + TIDYING_MAZE_COLUMNS),
                Shape::Maze,
                rng,
            )
            .saved;
    }
    saved
}
