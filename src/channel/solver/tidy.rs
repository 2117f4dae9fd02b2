//! Shortens wires and drops vias, without adding a track.

use fastrand::Rng;

use super::board::{Board, Shape};
use super::grid::Grid;
use super::prices::{Cost, Sharing};
use super::wiring::{routes_of, routing_of};
use crate::channel::{Instance, Routing};
use crate::run::Deadline;

/// Maze searches cover windows of this many columns, which overlap by half.
const MAZE_COLUMNS: usize = 16;
/// Once this much work is done, the slow maze searches stop.
const MAZE_WORK: u64 = 30_000_000;
/// Once this much is done, no further round starts.
const WORK: u64 = 150_000_000;

/// Reroutes each net around the others for as long as one of them gains. `None` if the grid is
/// too large or the time too short.
pub(super) fn tidied(
    instance: &Instance,
    routing: &Routing,
    rng: &mut Rng,
    deadline: &Deadline,
) -> Option<Routing> {
    let grid = Grid::new(instance, routing.tracks)?;
    // Turning the nodes back into wires takes about as long as this, and needs its time too.
    let before = deadline.remaining();
    let routes = routes_of(&grid, routing, deadline)?;
    let mut board = Board::filled(grid, Sharing::Barred, routes);
    let conversion = before.saturating_sub(deadline.remaining());
    let rerouting = deadline.within(deadline.remaining().saturating_sub(3 * conversion));
    while board.work < WORK {
        let nets = (0..instance.nets.len()).take_while(|_| !rerouting.passed());
        if nets
            .map(|net| tidy_net(&mut board, net, rng, &rerouting))
            .sum::<Cost>()
            == 0
        {
            break;
        }
    }
    routing_of(&board.grid, &board.routes, deadline)
}

/// Returns what the net saved.
fn tidy_net(board: &mut Board, net: usize, rng: &mut Rng, deadline: &Deadline) -> Cost {
    let (Some(&first), Some(&last)) = (board.routes[net].first(), board.routes[net].last()) else {
        return 0;
    };
    let (first, last, width) = (
        board.grid.column(first),
        board.grid.column(last),
        board.grid.width(),
    );
    let mut saved = board.reroute(net, first..last + 1, Shape::Trunk, rng).saved;
    for left in (first.saturating_sub(MAZE_COLUMNS / 4)..=last).step_by(MAZE_COLUMNS / 2) {
        if board.work >= MAZE_WORK || deadline.passed() {
            break;
        }
        saved += board
            .reroute(net, left..width.min(left + MAZE_COLUMNS), Shape::Maze, rng)
            .saved;
    }
    saved
}
