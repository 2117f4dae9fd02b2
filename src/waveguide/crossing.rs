//! Signed crossing numbers, in quarters so that they are integers.

use super::instance::{Cell, Net};

/// The sum of a path's steps into and out of a cell: twice the u of models/waveguide-bounds.md.
pub(crate) type Heading = (i32, i32);

fn between(from: Cell, to: Cell) -> Heading {
    (
        i32::from(to.x) - i32::from(from.x),
        i32::from(to.y) - i32::from(from.y),
    )
}

/// Each cell of a walk with its heading. A closed walk lists its first cell again at its end.
pub(crate) fn headings(walk: &[Cell]) -> impl Iterator<Item = (Cell, Heading)> {
    (0..walk.len()).map(|place| {
        let (before, after) = (
            walk[place.max(1) - 1],
            walk[(place + 1).min(walk.len() - 1)],
        );
        (walk[place], between(before, after))
    })
}

/// How many steps of a straight run from `from` to `to` touch the place `at`, with their sign.
fn steps_at(at: u16, from: u16, to: u16) -> i32 {
    let (low, high) = (from.min(to), from.max(to));
    let count = i32::from(low < at && at <= high) + i32::from(low <= at && at < high);
    if from < to { count } else { -count }
}

/// The heading in `cell` of a net's reference path, which is its [`Net::l_shape`].
pub(crate) fn reference_heading(&Net { source, target, .. }: &Net, cell: Cell) -> Heading {
    (
        i32::from(cell.y == source.y) * steps_at(cell.x, source.x, target.x),
        i32::from(cell.x == target.x) * steps_at(cell.y, source.y, target.y),
    )
}

/// 4 · I(r_a, r_b). Only one's row and the other's column can add to it.
pub(crate) fn quarters_between_references(a: &Net, b: &Net) -> i32 {
    let row_with_column = |row: &Net, column: &Net| {
        steps_at(column.target.x, row.source.x, row.target.x)
            * steps_at(row.source.y, column.source.y, column.target.y)
    };
    row_with_column(a, b) - row_with_column(b, a)
}

/// 4 · I(walk, r), where r is the reference path of `other`.
pub(crate) fn quarters_with_reference(walk: &[Cell], other: &Net) -> i32 {
    let in_cell = |(cell, (x, y))| {
        let (other_x, other_y) = reference_heading(other, cell);
        x * other_y - y * other_x
    };
    headings(walk).map(in_cell).sum()
}

/// 4 · I(p, q), straight from the definition.
#[cfg(test)]
pub(crate) fn quarters(p: &[Cell], q: &[Cell]) -> i32 {
    let meetings = headings(p).flat_map(|a| {
        headings(q)
            .filter(move |b| a.0 == b.0)
            .map(move |b| (a.1, b.1))
    });
    meetings.map(|(u, v)| u.0 * v.1 - u.1 * v.0).sum()
}
