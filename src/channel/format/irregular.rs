//! Reads the irregular format: boundary lines and two rows of pins. Without boundary lines the
//! channel is flat.

use super::boundary::{self, boundary_start, read_boundary_line};
use super::pin_rows::{RowLength, read_pin_rows};
use crate::channel::instance::MAX_COLUMNS;
use crate::channel::{ChannelInstance, Side};
use crate::text::{InputError, Line, Lines, Token};

pub(super) fn is_header(mut line: Line) -> bool {
    let opens = boundary_start(line).is_some() || line.peek().is_some_and(Token::is_number);
    line.token();
    opens && line.peek().is_some() && line.into_iter().all(Token::is_number)
}

pub(super) fn parse(lines: Lines) -> Result<(ChannelInstance, Vec<String>), InputError> {
    let mut pieces = Vec::new();
    for line in lines.clone() {
        pieces.extend(read_boundary_line(line)?);
        if pieces.len() > 4 * MAX_COLUMNS {
            return Err(line.unexpected("fewer boundary lines"));
        }
    }
    let is_row = |&line: &Line| boundary_start(line).is_none();
    let Some(last) = pieces.iter().max_by_key(|piece| piece.right) else {
        let length = RowLength::of_top_row(lines.clone())?;
        return Ok((read_pin_rows(lines, is_row, &length)?, Vec::new()));
    };
    let length = RowLength {
        columns: last.right + 1,
        source: format!("the boundary on line {}", last.line),
    };
    let levels = |side| boundary::levels(&pieces, side, length.columns);
    let (top, bottom) = (levels(Side::Top)?, levels(Side::Bottom)?);
    let instance = read_pin_rows(lines, is_row, &length)?.with_levels(&top, &bottom)?;
    let warnings = boundary::warnings(&pieces, &instance);
    Ok((instance, warnings))
}
