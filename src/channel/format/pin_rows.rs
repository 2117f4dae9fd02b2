//! The two rows of net ids that several layouts share.

use crate::channel::instance::COLUMN_COUNTS;
use crate::channel::{ChannelInstance, Side};
use crate::text::{InputError, Line, Lines, Token, counted, within};

/// How many columns the rows must have, and which line says so.
pub(super) struct RowLength {
    pub columns: usize,
    pub source: String,
}

impl RowLength {
    /// The length of the top row, which `lines` start with.
    pub fn of_top_row(mut lines: Lines) -> Result<Self, InputError> {
        let top = lines.require("a row of pins")?;
        let columns = within(
            "the number of columns",
            top.into_iter().count(),
            COLUMN_COUNTS,
        );
        Ok(Self {
            columns: columns.map_err(|error| InputError::new(top.number, error.message))?,
            source: format!("the top row on line {}", top.number),
        })
    }
}

pub(super) fn read_net_id(token: Token) -> Result<u32, InputError> {
    token.integer("a net's id", 0..=u32::MAX)
}

/// The flat channel whose top and bottom row are all of the `lines` that `is_row` accepts.
pub(super) fn read_pin_rows(
    lines: Lines,
    is_row: impl Fn(&Line) -> bool,
    length: &RowLength,
) -> Result<ChannelInstance, InputError> {
    let mut rows = lines.clone().filter(is_row);
    let mut read = |side| match rows.next() {
        Some(first) => read_pin_row(first, &mut rows, side, length),
        None => Err(lines
            .clone()
            .at_end()
            .ended(format_args!("the {side} row of pins"))),
    };
    let (top, bottom) = (read(Side::Top)?, read(Side::Bottom)?);
    match rows.next() {
        Some(line) => Err(line.unexpected("the end of the file after the two rows of pins")),
        None => ChannelInstance::from_rows(&top, &bottom),
    }
}

/// A long row may wrap, as long as it ends with a line.
fn read_pin_row<'a>(
    first: Line<'a>,
    more: impl Iterator<Item = Line<'a>>,
    side: Side,
    RowLength { columns, source }: &RowLength,
) -> Result<Vec<u32>, InputError> {
    let mut ids = Vec::new();
    for line in std::iter::once(first).chain(more) {
        for token in line.into_iter().take(columns + 1) {
            ids.push(read_net_id(token)?);
        }
        if ids.len() >= *columns {
            break;
        }
    }
    if ids.len() == *columns {
        return Ok(ids);
    }
    let found = counted(first.into_iter().count(), "column");
    Err(InputError::unexpected(
        first.number,
        format_args!("{found} in the {side} row of pins"),
        format_args!("{columns}, as in {source}"),
    ))
}
