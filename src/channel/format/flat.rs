//! Reads other courses' flat channels, whose solutions are written as segments.

use super::pin_rows::{RowLength, read_net_id, read_pin_rows};
use crate::channel::ChannelInstance;
use crate::channel::instance::{COLUMN_COUNTS, MAX_COLUMNS};
use crate::text::{InputError, Line, Lines, counted};

const COLUMNS: &str = "the number of columns";

pub(super) fn parse_two_rows(lines: Lines) -> Result<(ChannelInstance, Vec<String>), InputError> {
    parse_rows(&RowLength::of_top_row(lines.clone())?, lines)
}

pub(super) fn parse_counted_rows(
    mut lines: Lines,
) -> Result<(ChannelInstance, Vec<String>), InputError> {
    let mut header = lines.require(COLUMNS)?;
    let length = RowLength {
        columns: header.integer(COLUMNS, COLUMN_COUNTS)?,
        source: format!("the count on line {}", header.number),
    };
    header.end()?;
    parse_rows(&length, lines)
}

fn parse_rows(
    length: &RowLength,
    lines: Lines,
) -> Result<(ChannelInstance, Vec<String>), InputError> {
    let instance = read_pin_rows(lines, |_| true, length)?;
    Ok((instance.with_segment_rules()?, Vec::new()))
}

/// The counts of real files are often wrong, so the lines themselves decide.
pub(super) fn parse_column_per_line(
    mut lines: Lines,
) -> Result<(ChannelInstance, Vec<String>), InputError> {
    let mut header = lines.require("the numbers of columns and of nets")?;
    let columns = header.integer(COLUMNS, 0..=u32::MAX)? as usize;
    let nets = header.integer("the number of nets", 0..=u32::MAX)? as usize;
    header.end()?;
    let first = lines.require("a column's top and bottom net")?;
    let (mut top, mut bottom) = (Vec::new(), Vec::new());
    for line in std::iter::once(first).chain(lines) {
        if top.len() == MAX_COLUMNS {
            return Err(line.unexpected(format_args!("at most {MAX_COLUMNS} columns")));
        }
        let [above, below] = read_ids(line, ["the top net", "the bottom net"])?;
        top.push(above);
        bottom.push(below);
    }
    let instance = ChannelInstance::from_rows(&top, &bottom)?.with_segment_rules()?;
    let counts = [
        ("column", columns, top.len()),
        ("net", nets, instance.nets.len()),
    ];
    let wrong = counts
        .into_iter()
        .filter(|(_, stated, found)| stated != found);
    let warning = |(noun, stated, found)| {
        format!(
            "line {}: states {}, but the file has {found}; it is read as a channel with a column \
             per line, without that count",
            header.number,
            counted(stated, noun)
        )
    };
    Ok((instance, wrong.map(warning).collect()))
}

/// Columns may come in any order, and one that is left out has no pins.
pub(super) fn parse_yacr2(mut lines: Lines) -> Result<(ChannelInstance, Vec<String>), InputError> {
    let first = lines.require("a column's number, and its bottom and top net")?;
    // For each column, its line and its nets.
    let mut listed: Vec<Option<(usize, [u32; 2])>> = Vec::new();
    for mut line in std::iter::once(first).chain(lines) {
        let token = line.require("a column's number")?;
        let column = token.integer("a column's number", COLUMN_COUNTS)?;
        let ids = read_ids(line, ["the bottom net", "the top net"])?;
        listed.resize(listed.len().max(column), None);
        if let Some((other, _)) = listed[column - 1].replace((line.number, ids)) {
            return Err(
                token.unexpected(format_args!("a new column, but line {other} has this one"))
            );
        }
    }
    let [bottom, top] = [0, 1].map(|side| -> Vec<u32> {
        let id = |column: &Option<(usize, [u32; 2])>| column.map_or(0, |(_, ids)| ids[side]);
        listed.iter().map(id).collect()
    });
    let warning = listed.iter().position(Option::is_none).map(|gap| {
        format!(
            "column {} has no line; the file is read in yacr2's layout, with no pins in the {} \
             left out",
            gap + 1,
            counted(listed.iter().filter(|c| c.is_none()).count(), "column")
        )
    });
    let instance = ChannelInstance::from_rows(&top, &bottom)?.with_segment_rules()?;
    Ok((instance, warning.into_iter().collect()))
}

/// The two net ids that end `line`.
fn read_ids(mut line: Line, names: [&str; 2]) -> Result<[u32; 2], InputError> {
    let mut read = |name| read_net_id(line.require(name)?);
    let ids = [read(names[0])?, read(names[1])?];
    line.end().map(|()| ids)
}
