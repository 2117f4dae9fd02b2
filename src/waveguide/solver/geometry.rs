//! Where paths lie on the grid.

use crate::waveguide::{Cell, Instance, Routing};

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

/// Keeps the `count` of `nets` that pass nearest to a place on one of them.
pub(super) fn keep_neighbouring_nets(
    nets: &mut Vec<usize>,
    count: usize,
    routing: &Routing,
    rng: &mut fastrand::Rng,
) {
    let path = &routing.paths[nets[rng.usize(..nets.len())]];
    let place = path[rng.usize(..path.len())];
    let cells = |net: usize| routing.paths[net].iter();
    nets.sort_by_cached_key(|&net| cells(net).map(|cell| cell.distance(place)).min());
    nets.truncate(count);
}
