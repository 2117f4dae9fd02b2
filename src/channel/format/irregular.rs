//! The irregular format: boundary lines and two pin rows in, wires and doglegs out. Without
//! boundary lines the channel is flat.

use std::fmt;

use super::Row;
use crate::channel::instance::{MAX_COLUMNS, MAX_LEVEL};
use crate::channel::routing::vias;
use crate::channel::{Column, Format, Instance, Routing, Side, Wire};
use crate::text::{InputError, Line, Lines, Token, counted};

pub(super) fn is_header(mut line: Line) -> bool {
    let opens = boundary_start(line).is_some() || line.peek().is_some_and(Token::is_number);
    line.token();
    opens && line.peek().is_some() && line.into_iter().all(Token::is_number)
}

/// The side and the level that a boundary line starts with.
fn boundary_start(line: Line) -> Option<(Side, u32)> {
    match Row::parse(line.peek()?.text)? {
        Row::Pocket(side, level) => Some((side, level)),
        Row::Track(_) => None,
    }
}

/// One boundary line.
struct Step {
    side: Side,
    level: i32,
    left: usize,
    right: usize,
    line: usize,
}

pub(super) fn parse(lines: Lines) -> Result<Instance, InputError> {
    let mut steps = Vec::new();
    for line in lines.clone() {
        steps.extend(read_step(line)?);
        if steps.len() > 4 * MAX_COLUMNS {
            return Err(line.unexpected("fewer boundary lines"));
        }
    }
    let mut rows = lines.clone().filter(|&line| boundary_start(line).is_none());
    let (length, source) = match steps.iter().max_by_key(|step| step.right) {
        Some(last) => (
            last.right + 1,
            format!("the boundary on line {}", last.line),
        ),
        None => {
            let top = lines.clone().require("a row of pins")?;
            let length = top.into_iter().count();
            if length > MAX_COLUMNS {
                let expected = format_args!("at most {MAX_COLUMNS}");
                let found = counted(length, "column");
                return Err(InputError::unexpected(top.number, found, expected));
            }
            (length, format!("the top row on line {}", top.number))
        }
    };

    let mut columns = vec![Column::default(); length];
    let mut ids = Vec::new();
    steps.sort_by_key(|step| (step.left, step.right));
    for side in [Side::Top, Side::Bottom] {
        if !steps.is_empty() {
            lay_boundary(&steps, side, &mut columns)?;
        }
        let Some(first) = rows.next() else {
            let mut lines = lines.clone();
            lines.by_ref().count();
            return Err(lines.ended(format_args!("the {side} row of pins")));
        };
        ids.push(read_pin_row(first, &mut rows, side, (length, &source))?);
    }
    if let Some(line) = rows.next() {
        return Err(line.unexpected("the end of the file after the two rows of pins"));
    }
    Ok(with_pins(columns, &ids[0], &ids[1]))
}

fn read_step(mut line: Line) -> Result<Option<Step>, InputError> {
    let Some((side, level)) = boundary_start(line) else {
        return match line.peek() {
            Some(token) if token.is_number() => Ok(None),
            _ => Err(line.unexpected("a boundary line such as 'T0 0 7', or a row of pins")),
        };
    };
    let name = line.require("a boundary")?;
    if level > MAX_LEVEL as u32 {
        return Err(name.unexpected(format_args!("a level from 0 to {MAX_LEVEL}")));
    }
    let left = line.integer("the boundary's first column", 0..=MAX_COLUMNS - 1)?;
    let right = line.integer("the boundary's last column", left..=MAX_COLUMNS - 1)?;
    line.end()?;
    Ok(Some(Step {
        side,
        level: level as i32,
        left,
        right,
        line: line.number,
    }))
}

/// Sets the levels of one side from the `steps`, which are sorted.
fn lay_boundary(steps: &[Step], side: Side, columns: &mut [Column]) -> Result<(), InputError> {
    for column in columns.iter_mut() {
        column.shore_mut(side).level = MAX_LEVEL;
    }
    let mut previous: Option<&Step> = None;
    // Lines that start one column after the last one ended meet it at its end.
    let mut late_start = None;
    for step in steps.iter().filter(|step| step.side == side) {
        let reach = previous.map_or(0, |previous| previous.right);
        if previous.is_some() && step.left == reach + 1 {
            late_start = Some(step.left);
        } else if step.left != reach {
            let flaw = if step.left < reach { "overlap" } else { "gap" };
            let found = format_args!("a {side} boundary that starts at column {}", step.left);
            let after = previous.map(|p| format!(", where line {} ends", p.line));
            let after = after.unwrap_or_default();
            let expected = format_args!("column {reach}{after}, and no {flaw}");
            return Err(InputError::unexpected(step.line, found, expected));
        }
        let left = step.left - usize::from(late_start == Some(step.left));
        for column in &mut columns[left..=step.right] {
            let level = &mut column.shore_mut(side).level;
            *level = step.level.min(*level);
        }
        previous = Some(step);
    }
    let last = columns.len() - 1;
    let expected = format_args!("a {side} boundary that reaches column {last}");
    match previous {
        Some(step) if step.right == last => Ok(()),
        Some(step) => {
            let found = format_args!("a gap after column {}", step.right);
            Err(InputError::unexpected(step.line, found, expected))
        }
        None => {
            let found = "boundary lines for one side only";
            Err(InputError::unexpected(steps[0].line, found, expected))
        }
    }
}

/// Reads `length` net ids. A long row may wrap, as long as it ends with a line.
fn read_pin_row<'a>(
    first: Line<'a>,
    more: impl Iterator<Item = Line<'a>>,
    side: Side,
    (length, source): (usize, &str),
) -> Result<Vec<u64>, InputError> {
    let mut ids = Vec::new();
    for line in std::iter::once(first).chain(more) {
        for token in line.into_iter().take(length + 1) {
            ids.push(token.integer("a net's id", 0..=u64::from(u32::MAX))?);
        }
        if ids.len() >= length {
            break;
        }
    }
    if ids.len() == length {
        return Ok(ids);
    }
    let found = counted(first.into_iter().count(), "column");
    Err(InputError::unexpected(
        first.number,
        format_args!("{found} in the {side} row of pins"),
        format_args!("{length}, as in {source}"),
    ))
}

/// The instance with these rows of ids. Its nets are in the order of their ids.
fn with_pins(mut columns: Vec<Column>, top: &[u64], bottom: &[u64]) -> Instance {
    let mut ids = [top, bottom].concat();
    ids.retain(|&id| id != 0);
    ids.sort_unstable();
    ids.dedup();
    for (column, (top, bottom)) in columns.iter_mut().zip(top.iter().zip(bottom)) {
        column.top.net = ids.binary_search(top).ok();
        column.bottom.net = ids.binary_search(bottom).ok();
    }
    let names = ids.iter().map(u64::to_string).collect();
    Instance::new(Format::Irregular, columns, names)
}

pub(super) fn write_instance(f: &mut fmt::Formatter, instance: &Instance) -> fmt::Result {
    for side in [Side::Top, Side::Bottom] {
        let levels: Vec<i32> = instance
            .columns
            .iter()
            .map(|c| c.shore(side).level)
            .collect();
        let mut start = 0;
        for run in levels.chunk_by(|a, b| a == b) {
            let (level, end) = (run[0], start + run.len());
            // Where two lines meet the smaller level holds, so the deeper one reaches over.
            let is_shallower = |column: usize| levels.get(column).is_some_and(|&l| l < level);
            let left = start - usize::from(is_shallower(start.wrapping_sub(1)));
            let right = end - usize::from(!is_shallower(end));
            writeln!(f, "{} {left} {right}", Row::Pocket(side, level as u32))?;
            start = end;
        }
    }
    for side in [Side::Top, Side::Bottom] {
        let id = |column: &Column| match column.shore(side).net {
            Some(net) => instance.nets[net].name.as_str(),
            None => "0",
        };
        let ids: Vec<&str> = instance.columns.iter().map(id).collect();
        writeln!(f, "{}", ids.join(" "))?;
    }
    Ok(())
}

pub(super) fn write_routing(
    f: &mut fmt::Formatter,
    instance: &Instance,
    routing: &Routing,
) -> fmt::Result {
    writeln!(f, "Channel density: {}", routing.tracks)?;
    for (net, wires) in instance.nets.iter().zip(&routing.wires) {
        writeln!(f, "Net {}", net.name)?;
        write_net(f, wires, routing.tracks)?;
    }
    Ok(())
}

/// Pin wires are implied. What is left of a vertical wire is a dogleg from each horizontal wire
/// that it meets to the next.
fn write_net(f: &mut fmt::Formatter, wires: &[Wire], tracks: i32) -> fmt::Result {
    let list = |f: &mut fmt::Formatter, index: usize| {
        let Wire { at, from, to, .. } = wires[index];
        writeln!(f, "{} {from} {to}", Row::of(at, tracks))
    };
    let vias = vias(wires);
    let mut listed: Vec<usize> = Vec::new();
    for pair in vias.windows(2).filter(|pair| pair[0].1 == pair[1].1) {
        let mut joined = [pair[0].0, pair[1].0];
        joined.sort_by_key(|&index| (Some(&index) != listed.last(), wires[index].from));
        let already = usize::from(listed.last() == Some(&joined[0]));
        for &index in &joined[already..] {
            list(f, index)?;
            listed.push(index);
        }
        writeln!(f, "Dogleg {}", wires[pair[0].1].at)?;
    }
    match vias.first() {
        Some(&(only_wire, _)) if listed.is_empty() => list(f, only_wire),
        _ => Ok(()),
    }
}
