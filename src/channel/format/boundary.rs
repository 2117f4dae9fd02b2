//! The boundary lines of the irregular format, and which of them the course's checker misreads.

use super::row::Row;
use crate::channel::instance::{LEVELS, MAX_COLUMNS, MAX_LEVEL};
use crate::channel::{ChannelInstance, Side};
use crate::text::{InputError, Line};

/// A line such as `T1 0 3`.
pub(super) struct BoundaryLine {
    side: Side,
    level: u32,
    left: usize,
    pub right: usize,
    pub line: usize,
}

/// The side and the level that a boundary line starts with.
pub(super) fn boundary_start(line: Line) -> Option<(Side, u32)> {
    match Row::parse(line.peek()?.text)? {
        Row::Pocket(side, level) => Some((side, level)),
        Row::Track(_) => None,
    }
}

/// Reads `line` unless it is a row of pins.
pub(super) fn read_boundary_line(mut line: Line) -> Result<Option<BoundaryLine>, InputError> {
    let Some((side, level)) = boundary_start(line) else {
        return match line.peek() {
            Some(token) if token.is_number() => Ok(None),
            _ => Err(line.unexpected("a boundary line such as 'T0 0 7', or a row of pins")),
        };
    };
    let name = line.require("a boundary")?;
    if !LEVELS.contains(&level) {
        return Err(name.unexpected(format_args!("a level from 0 to {MAX_LEVEL}")));
    }
    let left = line.integer("the boundary's first column", 0..=MAX_COLUMNS - 1)?;
    let right = line.integer("the boundary's last column", left..=MAX_COLUMNS - 1)?;
    line.end()?;
    Ok(Some(BoundaryLine {
        side,
        level,
        left,
        right,
        line: line.number,
    }))
}

fn sorted(boundary: &[BoundaryLine], side: Side) -> Vec<&BoundaryLine> {
    let mut pieces: Vec<_> = boundary.iter().filter(|piece| piece.side == side).collect();
    pieces.sort_by_key(|piece| (piece.left, piece.right));
    pieces
}

/// The level of one side in each of `length` columns.
pub(super) fn levels(
    boundary: &[BoundaryLine],
    side: Side,
    length: usize,
) -> Result<Vec<u32>, InputError> {
    let mut levels = vec![u32::MAX; length];
    let mut previous: Option<&BoundaryLine> = None;
    // Lines that start one column after the last one ended meet it at its end.
    let mut late_start = None;
    for piece in sorted(boundary, side) {
        let reach = previous.map_or(0, |previous| previous.right);
        if previous.is_some() && piece.left == reach + 1 {
            late_start = Some(piece.left);
        } else if piece.left != reach {
            let flaw = if piece.left < reach { "overlap" } else { "gap" };
            let found = format_args!("a {side} boundary that starts at column {}", piece.left);
            let after = previous.map(|p| format!(", where line {} ends", p.line));
            let after = after.unwrap_or_default();
            let expected = format_args!("column {reach}{after}, and no {flaw}");
            return Err(InputError::unexpected(piece.line, found, expected));
        }
        let left = piece.left - usize::from(late_start == Some(piece.left));
        for level in &mut levels[left..=piece.right] {
            *level = piece.level.min(*level);
        }
        previous = Some(piece);
    }
    let last = length - 1;
    let expected = format_args!("a {side} boundary that reaches column {last}");
    match previous {
        Some(piece) if piece.right == last => Ok(levels),
        Some(piece) => {
            let found = format_args!("a gap after column {}", piece.right);
            Err(InputError::unexpected(piece.line, found, expected))
        }
        None => {
            let found = "boundary lines for one side only";
            Err(InputError::unexpected(boundary[0].line, found, expected))
        }
    }
}

/// What is legal here but misread by the course's checker, and what to change. `boundary` is in
/// the order of the file.
pub(super) fn warnings(boundary: &[BoundaryLine], instance: &ChannelInstance) -> Vec<String> {
    let (mut corner_pins, mut unsorted) = (Vec::new(), Vec::new());
    for side in [Side::Top, Side::Bottom] {
        for pair in sorted(boundary, side).windows(2) {
            let (before, after) = (pair[0], pair[1]);
            let column = before.right;
            if before.level != after.level && instance.columns[column].end(side).net.is_some() {
                corner_pins.push(format!(
                    "line {}: the {side} boundary steps in column {column}, which has a pin",
                    after.line
                ));
            }
            if after.line < before.line {
                unsorted.push(format!(
                    "line {}: this {side} boundary lies left of the one on line {}",
                    before.line, after.line
                ));
            }
        }
    }
    let points = boundary.iter().filter(|piece| piece.left == piece.right);
    let points = points.map(|piece| format!("line {}: this boundary has length 0", piece.line));
    [
        (
            corner_pins,
            "it drops such a pin; move the pin or the step to another column",
        ),
        (
            unsorted,
            "it misreads lines out of column order; sort them from left to right",
        ),
        (
            points.collect(),
            "it misreads such a line; lengthen or remove it",
        ),
    ]
    .into_iter()
    .filter_map(|(found, advice): (Vec<String>, _)| {
        let more = match found.len().checked_sub(1)? {
            0 => String::new(),
            more => format!(" (and {more} more like it)"),
        };
        let first = &found[0];
        Some(format!(
            "{first}{more}, so the course's checker can't take this instance: {advice}"
        ))
    })
    .collect()
}
