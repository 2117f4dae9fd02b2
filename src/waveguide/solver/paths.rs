//! Small operations on paths.

use rustc_hash::FxHashMap;

use crate::waveguide::routing::bends;
use crate::waveguide::{Cell, Instance, Losses, Routing};

/// The cells that a net visits, from its source to its target.
pub(super) type Path = Vec<Cell>;

/// The loss of a path's steps and bends.
pub(super) fn own_loss(path: &[Cell], losses: Losses) -> u64 {
    (path.len() as u64 - 1) * u64::from(losses.propagation)
        + bends(path) * u64::from(losses.bending)
}

/// The cells of a path between its pins.
pub(super) fn inside(path: &[Cell]) -> &[Cell] {
    path.get(1..path.len() - 1).unwrap_or(&[])
}

/// The path with every loop cut out, which never raises a routing's loss.
pub(super) fn without_loops(path: &[Cell]) -> Vec<Cell> {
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

/// The routing of these paths, each [`without_loops`].
pub(super) fn routing_without_loops(paths: &[Path]) -> Routing {
    Routing {
        paths: paths.iter().map(|path| without_loops(path)).collect(),
    }
}

/// The lowest and the highest corner of the box around `cells`, widened by `margin` on the grid.
pub(super) fn corners(cells: &[Cell], margin: u16, instance: &Instance) -> [Cell; 2] {
    let (mut low, mut high) = (cells[0], cells[0]);
    for cell in cells {
        low = Cell {
            x: low.x.min(cell.x),
            y: low.y.min(cell.y),
        };
        high = Cell {
            x: high.x.max(cell.x),
            y: high.y.max(cell.y),
        };
    }
    let widen = |at: u16, size: u32| at.saturating_add(margin).min(size as u16 - 1);
    [
        Cell {
            x: low.x.saturating_sub(margin),
            y: low.y.saturating_sub(margin),
        },
        Cell {
            x: widen(high.x, instance.width),
            y: widen(high.y, instance.height),
        },
    ]
}

/// Keeps the `count` of `nets` that pass nearest, in any of `routings`, to a place on one of them.
pub(super) fn keep_neighbouring_nets(
    nets: &mut Vec<usize>,
    count: usize,
    routings: &[&Routing],
    rng: &mut fastrand::Rng,
) {
    let path = &routings[0].paths[nets[rng.usize(..nets.len())]];
    let place = path[rng.usize(..path.len())];
    let cells = |net: usize| routings.iter().flat_map(move |routing| &routing.paths[net]);
    nets.sort_by_cached_key(|&net| cells(net).map(|cell| cell.distance(place)).min());
    nets.truncate(count);
}

/// The nets' mean length as a multiple of the usual one, and at least a tenth.
pub(super) fn relative_length(instance: &Instance) -> f64 {
    /// What uniform pins give on a 100×100 grid.
    const USUAL_LENGTH: f64 = 66.0;
    (instance.total_length() as f64 / instance.nets.len() as f64 / USUAL_LENGTH).max(0.1)
}
