//! The rules that both formats share: no wire outside the channel, no short, no open.

use petgraph::unionfind::UnionFind;

use super::Checked;
use super::listing::{Listed, Listing, fault_on};
use crate::channel::format::Row;
use crate::channel::routing::{merged, vias};
use crate::channel::{Format, Layer, Pin, Routing, Side, Wire};
use crate::text::Fault;

pub(super) fn judge(mut listing: Listing) -> Checked {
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
        for (net, wires) in wires.iter().enumerate() {
            check_connected(&mut listing, net, wires);
        }
    }
    let failed = listing.failed.iter();
    Checked {
        failed_nets: failed.filter(|&&bad| bad || !listing.readable).count(),
        sound: listing.sound && listing.readable,
        faults: listing.faults,
        routing: Routing {
            tracks: listing.tracks,
            wires,
        },
    }
}

/// A point in the words of the solution's format.
fn describe(listing: &Listing, (column, row): (i32, i32)) -> String {
    match listing.instance.format {
        Format::Straight => format!("column {column}, row {row}"),
        Format::Irregular => format!("column {column}, row {}", Row::of(row, listing.tracks)),
    }
}

fn check_inside(listing: &mut Listing, Listed { wire, net, line }: Listed) {
    let (columns, tracks) = (&listing.instance.columns, listing.tracks);
    let is_outside = |&position: &i32| {
        let (x, row) = wire.point(position);
        let Some(column) = usize::try_from(x).ok().and_then(|x| columns.get(x)) else {
            return true;
        };
        let is_own_pin =
            |side| column.shore(side).net == Some(net) && column.boundary_row(side, tracks) == row;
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
fn check_shorts(listing: &mut Listing, wires: &[Listed]) {
    let mut furthest = wires[0];
    for &next in &wires[1..] {
        let Listed { wire, net, line } = next;
        if wire.from <= furthest.wire.to && net != furthest.net {
            let layer = match wire.layer {
                Layer::Horizontal => "horizontal",
                Layer::Vertical => "vertical",
            };
            let message = format!(
                "short with net {} (line {}) on the {layer} layer at {}",
                listing.instance.nets[furthest.net].name,
                furthest.line,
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

fn check_connected(listing: &mut Listing, net: usize, wires: &[Wire]) {
    let (instance, tracks) = (listing.instance, listing.tracks);
    let pins = &instance.nets[net].pins;
    if !instance.needs_wire(&instance.nets[net]) {
        return;
    }
    let place = |pin: Pin| (pin.column as i32, instance.pin_row(pin, tracks));
    let Some(line) = listing.opened_on[net] else {
        let (column, row) = place(pins[0]);
        return listing.broken(net, Fault::new("the net is missing").at(column, row));
    };
    let mut pieces = UnionFind::new(wires.len());
    for (horizontal, vertical) in vias(wires) {
        pieces.union(horizontal, vertical);
    }
    let piece_at = |pin: Pin| {
        let (column, row) = place(pin);
        let key = (Layer::Vertical, column, row);
        let index = wires.partition_point(|wire| (wire.layer, wire.at, wire.to) < key);
        let wire = wires.get(index)?;
        (wire.at == column && wire.covers(row)).then(|| pieces.find(index))
    };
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
        let (column, row) = place(pin);
        listing.broken(net, Fault::new(message).at(column, row).on_line(line));
    }
}
