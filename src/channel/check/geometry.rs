//! The rules that all formats share: no wire outside the channel, no short, no open.

use super::listing::{ListedWire, Listing, fault_on};
use crate::channel::routing::{WirePieces, merged};
use crate::channel::{ChannelFormat, ChannelRouting, Layer, Pin, Side, Wire};
use crate::text::{Fault, Faults};

/// What a solution file holds.
#[derive(Debug)]
pub(crate) struct CheckedChannel {
    /// Each place is a column and a row.
    pub faults: Faults,
    /// The wires as written, with the implied ones. With faults they are fit only for drawing,
    /// and may lie far outside the channel.
    pub routing: ChannelRouting,
    /// The number of nets that have a fault. All do if the file can't be read.
    pub failed_nets: usize,
    /// Whether `routing` is legal, so that any faults lie only in how it is written.
    pub sound: bool,
    /// Where a course's own checker may judge the file otherwise.
    pub warnings: Vec<String>,
}

pub(super) fn judge(mut listing: Listing) -> CheckedChannel {
    let mut listed = std::mem::take(&mut listing.wires);
    let mut wires = vec![Vec::new(); listing.instance.nets.len()];
    for listed in &listed {
        wires[listed.net].push(listed.wire);
    }
    let wires: Vec<Vec<Wire>> = wires.into_iter().map(merged).collect();
    if listing.readable {
        for &listed in &listed {
            check_inside(&mut listing, listed);
        }
        listed.sort_unstable_by_key(|listed| (listed.wire, listed.line));
        for line in listed.chunk_by(|a, b| (a.wire.layer, a.wire.at) == (b.wire.layer, b.wire.at)) {
            check_shorts(&mut listing, line);
        }
        let had_no_fault = listing.faults.is_empty();
        let mut all_reached = true;
        for (net, wires) in wires.iter().enumerate() {
            all_reached &= check_connected(&mut listing, net, wires);
        }
        let only_in_pieces = had_no_fault && all_reached && !listing.faults.is_empty();
        if only_in_pieces && listing.format == ChannelFormat::Irregular {
            let warning = "the course's checker passes some nets that are in pieces, so it may \
                           accept this file";
            listing.warnings.push(warning.to_owned());
        }
    }
    let failed = listing.failed.iter();
    CheckedChannel {
        failed_nets: failed.filter(|&&bad| bad || !listing.readable).count(),
        sound: listing.sound && listing.readable,
        faults: listing.faults,
        warnings: listing.warnings,
        routing: ChannelRouting {
            tracks: listing.tracks,
            wires,
        },
    }
}

/// A point in the words of the solution's format.
fn describe(listing: &Listing, (column, row): (i32, i32)) -> String {
    let row = listing.format.row_name(row, listing.tracks);
    format!("column {column}, row {row}")
}

fn check_inside(listing: &mut Listing, ListedWire { wire, net, line }: ListedWire) {
    let (columns, tracks) = (&listing.instance.columns, listing.tracks);
    let is_outside = |&position: &i32| {
        let (x, row) = wire.point(position);
        let Some(column) = usize::try_from(x).ok().and_then(|x| columns.get(x)) else {
            return true;
        };
        let is_own_pin =
            |side| column.end(side).net == Some(net) && column.boundary_row(side, tracks) == row;
        let ends_on_pin =
            wire.layer == Layer::Vertical && (is_own_pin(Side::Bottom) || is_own_pin(Side::Top));
        !column.rows(tracks).contains(&row) && !ends_on_pin
    };
    // Only a pocket's row can leave the channel and come back.
    let in_pocket = wire.layer == Layer::Horizontal && !(1..=tracks).contains(&wire.at);
    let outside = if in_pocket {
        (wire.from..=wire.to).find(is_outside)
    } else {
        [wire.from, wire.to].into_iter().find(is_outside)
    };
    if let Some(position) = outside {
        let place = describe(listing, wire.point(position));
        let message = format!("a wire lies outside the channel at {place}");
        listing.broken(net, fault_on(wire, position, message).on_line(line));
    }
}

/// `wires` are those of one row or one column, sorted.
fn check_shorts(listing: &mut Listing, wires: &[ListedWire]) {
    let mut furthest = wires[0];
    for &next in &wires[1..] {
        let ListedWire { wire, net, line } = next;
        if wire.from <= furthest.wire.to && net != furthest.net {
            let layer = match wire.layer {
                Layer::Horizontal => "horizontal",
                Layer::Vertical => "vertical",
            };
            let other_line = furthest.line.map(|line| format!(" (line {line})"));
            let message = format!(
                "short with net {}{} on the {layer} layer at {}",
                listing.instance.nets[furthest.net].name,
                other_line.unwrap_or_default(),
                describe(listing, wire.point(wire.from)),
            );
            listing.broken(net, fault_on(wire, wire.from, message).on_line(line));
            listing.failed[furthest.net] = true;
        }
        if wire.to > furthest.wire.to {
            furthest = next;
        }
    }
}

/// Returns whether each pin that needs a wire has one, connected or not.
fn check_connected(listing: &mut Listing, net: usize, wires: &[Wire]) -> bool {
    let (instance, tracks) = (listing.instance, listing.tracks);
    let format = listing.format;
    let (pins, line) = (&instance.nets[net].pins, listing.opened_on[net]);
    if !instance.needs_wire(&instance.nets[net]) {
        return true;
    }
    let place = |pin: Pin| instance.pin_point(pin, tracks);
    let pieces = WirePieces::new(wires);
    let piece_at = |pin: Pin| pieces.at(place(pin));
    let mut report = |pin: Pin, message: String| {
        let (column, row) = place(pin);
        listing.broken(net, Fault::new(message).at(column, row).on_line(line));
    };
    let may_be_left_out = pins.len() == 1 && format == ChannelFormat::Segments;
    if line.is_none() && wires.is_empty() && !may_be_left_out {
        report(pins[0], "the net is missing".to_owned());
        return false;
    }
    if let [pin] = pins[..] {
        let has_stub = !pieces.vias_from(place(pin)).is_empty();
        if !has_stub {
            report(pin, missing_stub(format, pin.column));
        }
        return has_stub;
    }
    // Blame a pin without a wire before the pins that can't reach it.
    let anchor = pins.iter().copied().find(|&pin| piece_at(pin).is_some());
    let anchor = anchor.unwrap_or(pins[0]);
    let is_cut_off = |&&pin: &&Pin| {
        pin != anchor && (piece_at(pin).is_none() || piece_at(pin) != piece_at(anchor))
    };
    if let Some(&pin) = pins.iter().find(is_cut_off) {
        let message = format!(
            "open: the {} pin in column {} is not connected to the {} pin in column {}",
            pin.side, pin.column, anchor.side, anchor.column
        );
        report(pin, message);
    }
    pins.iter().all(|&pin| piece_at(pin).is_some())
}

fn missing_stub(format: ChannelFormat, x: usize) -> String {
    match format {
        ChannelFormat::Segments => "open: the irregular format wants a horizontal wire at a net's \
                                    only pin; '--format two-rows' reads two rows without that rule"
            .to_owned(),
        _ => format!("open: the only pin needs a wire such as 'C1 {x} {x}'"),
    }
}
