//! Writes instances and routings.

use std::fmt::{self, Display};

use super::row::Row;
use super::straight::{LENGTH, NET_COUNT};
use crate::channel::routing::WirePieces;
use crate::channel::{ChannelFormat, ChannelInstance, ChannelRouting, Column, Layer, Side, Wire};

/// The instance file. The straight format has the same rules as the layouts for segments, and
/// unlike them is never taken for something else.
impl Display for ChannelInstance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.format {
            ChannelFormat::Straight | ChannelFormat::Segments => write_net_list(f, self),
            ChannelFormat::Irregular => write_boundaries_and_rows(f, self),
        }
    }
}

fn write_net_list(f: &mut fmt::Formatter, instance: &ChannelInstance) -> fmt::Result {
    writeln!(f, "{NET_COUNT} {}", instance.nets.len())?;
    writeln!(f, "{LENGTH} {}", instance.columns.len())?;
    for net in &instance.nets {
        write!(f, "NET {}", net.name)?;
        for pin in &net.pins {
            let letter = if pin.side == Side::Top { 't' } else { 'b' };
            write!(f, " {letter}{}", pin.column)?;
        }
        writeln!(f, ";")?;
    }
    Ok(())
}

fn write_boundaries_and_rows(f: &mut fmt::Formatter, instance: &ChannelInstance) -> fmt::Result {
    for side in [Side::Top, Side::Bottom] {
        let levels = instance.levels(side);
        let mut start = 0;
        for run in levels.chunk_by(|a, b| a == b) {
            let (level, end) = (run[0], start + run.len());
            // Where two lines meet the smaller level holds, so the deeper one reaches over.
            let is_shallower = |column: usize| levels.get(column).is_some_and(|&l| l < level);
            let left = start - usize::from(is_shallower(start.wrapping_sub(1)));
            let right = end - usize::from(!is_shallower(end));
            writeln!(f, "{} {left} {right}", Row::Pocket(side, level))?;
            start = end;
        }
    }
    for side in [Side::Top, Side::Bottom] {
        let id = |column: &Column| match column.end(side).net {
            Some(net) => instance.nets[net].name.as_str(),
            None => "0",
        };
        let ids: Vec<&str> = instance.columns.iter().map(id).collect();
        writeln!(f, "{}", ids.join(" "))?;
    }
    Ok(())
}

impl ChannelRouting {
    /// The solution file of this legal routing.
    pub fn to_text(&self, instance: &ChannelInstance) -> String {
        RoutingFile(instance, self).to_string()
    }
}

struct RoutingFile<'a>(&'a ChannelInstance, &'a ChannelRouting);

impl Display for RoutingFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(instance, ChannelRouting { tracks, wires }) = *self;
        match instance.output_format {
            ChannelFormat::Straight => writeln!(f, "{tracks}")?,
            ChannelFormat::Irregular => writeln!(f, "Channel density: {tracks}")?,
            ChannelFormat::Segments => {}
        }
        for (net, wires) in instance.nets.iter().zip(wires) {
            match instance.output_format {
                ChannelFormat::Straight => write_path(f, &net.name, wires)?,
                ChannelFormat::Segments => write_block(f, &net.name, wires)?,
                ChannelFormat::Irregular => {
                    writeln!(f, "Net {}", net.name)?;
                    if let Some(&pin) = net.pins.first() {
                        write_doglegs(f, wires, instance.pin_point(pin, *tracks), *tracks)?;
                    }
                }
            }
        }
        Ok(())
    }
}

fn write_path(f: &mut fmt::Formatter, name: &str, wires: &[Wire]) -> fmt::Result {
    let gap = if wires.is_empty() { "" } else { " " };
    write!(f, "PATH {name}{gap}")?;
    for wire in wires {
        let letter = match wire.layer {
            Layer::Horizontal => 'H',
            Layer::Vertical => 'V',
        };
        write!(f, "({},{},{},{letter})", wire.from, wire.to, wire.at)?;
    }
    writeln!(f, ";")
}

fn write_block(f: &mut fmt::Formatter, name: &str, wires: &[Wire]) -> fmt::Result {
    writeln!(f, ".begin {name}")?;
    for Wire {
        layer,
        at,
        from,
        to,
    } in wires
    {
        match layer {
            Layer::Horizontal => writeln!(f, ".H {from} {at} {to}")?,
            Layer::Vertical => writeln!(f, ".V {at} {from} {to}")?,
        }
    }
    writeln!(f, ".end")
}

/// Pin wires are implied. What is left of a vertical wire is a dogleg from each horizontal wire
/// that it meets to the next.
fn write_doglegs(
    f: &mut fmt::Formatter,
    wires: &[Wire],
    pin: (i32, i32),
    tracks: i32,
) -> fmt::Result {
    let list = |f: &mut fmt::Formatter, index: usize| {
        let Wire { at, from, to, .. } = wires[index];
        writeln!(f, "{} {from} {to}", Row::of(at, tracks))
    };
    // A piece that no pin reaches has no way to be written.
    let vias = WirePieces::new(wires).vias_from(pin);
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
