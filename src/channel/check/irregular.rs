//! Reads a solution of the irregular format, and adds the pin wires that it implies.

use super::listing::{Listing, MAX_COORDINATE, fault_on, read_coordinate};
use crate::channel::format::Row;
use crate::channel::routing::{merged, vias};
use crate::channel::{Layer, Side, Wire};
use crate::text::{Fault, InputError, Line, SolutionSyntax, Token, quoted, spelling_warning};

const HEADER: &str = "Channel density";
const ENTRY: &str = "'Net N', 'Dogleg X' or a wire such as 'C1 0 4'";

pub(super) const SYNTAX: SolutionSyntax = SolutionSyntax {
    is_header: |mut line| line.keyword(HEADER).is_ok(),
    is_entry,
    keywords: &["Channel", "density", "Net", "Dogleg"],
    ..SolutionSyntax::NUMBERS
};

fn is_entry(mut line: Line) -> bool {
    let is_wire = line
        .peek()
        .is_some_and(|token| Row::parse(token.text).is_some());
    let has_keyword = line.accept("Net") || line.accept("Dogleg");
    is_wire || has_keyword && !line.has_word()
}

/// The net being read.
struct OpenNet {
    /// `None` if the instance has no such net.
    net: Option<usize>,
    last_two: [Option<Wire>; 2],
    wires_since_dogleg: usize,
}

pub(super) fn read(
    listing: &mut Listing,
    text: &str,
    tracks: Option<i32>,
) -> Result<(), InputError> {
    let mut lines = SYNTAX.body(text, &mut listing.warnings);
    let mut header = lines.require(format_args!("'{HEADER}: N'"))?;
    header.keyword(HEADER)?;
    if !header.accept(":") {
        let advice = format_args!("'{HEADER}: N'");
        listing
            .warnings
            .push(spelling_warning(header.number, "no colon", advice));
    }
    listing.read_tracks(header, tracks)?;

    let is_lower_case = |token: &Token| {
        token.text.starts_with(char::is_lowercase) && Row::parse(token.text).is_some()
    };
    if let Some(row) = lines.clone().filter_map(Line::peek).find(is_lower_case) {
        let usual = quoted(&row.text.to_uppercase());
        listing
            .warnings
            .push(spelling_warning(row.line, quoted(row.text), usual));
    }

    let mut block = None;
    for mut line in lines {
        if line.accept("Net") {
            let name = line.require("the net's id")?;
            name.integer("the net's id", 0..=i64::MAX)?;
            block = Some(OpenNet {
                net: listing.open_net(name),
                last_two: [None; 2],
                wires_since_dogleg: 0,
            });
        } else {
            let block = block.as_mut().ok_or_else(|| line.unexpected("'Net N'"))?;
            if line.accept("Dogleg") {
                read_dogleg(listing, block, &mut line)?;
            } else {
                read_wire(listing, block, &mut line)?;
            }
        }
        line.end()?;
    }
    add_pin_wires(listing);
    Ok(())
}

fn read_wire(
    listing: &mut Listing,
    block: &mut OpenNet,
    line: &mut Line,
) -> Result<(), InputError> {
    let name = line.require(ENTRY)?;
    let row = Row::parse(name.text).ok_or_else(|| name.unexpected(ENTRY))?;
    let number = row.number(listing.tracks);
    if number.abs() > MAX_COORDINATE.into() {
        return Err(name.unexpected("a row of the channel"));
    }
    let left = read_coordinate(line, "the wire's first column")?;
    let right = read_coordinate(line, "the wire's last column")?;
    let Some(net) = block.net else { return Ok(()) };

    let wire = Wire::horizontal(number as i32, left, right);
    let fault = |message| fault_on(wire, left, message).on_line(line.number);
    listing.add(net, wire, line.number);
    block.last_two = [block.last_two[1], listing.wires.last().map(|l| l.wire)];
    block.wires_since_dogleg += 1;
    if block.wires_since_dogleg == 3 {
        listing.miswritten(net, fault("three wires in a row without a Dogleg".into()));
    }
    if matches!(row, Row::Track(_)) {
        listing.imply_tracks(wire.at);
        if !(1..=listing.tracks).contains(&wire.at) {
            let tracks = listing.tracks;
            listing.broken(net, fault(format!("there is no {row} at density {tracks}")));
        }
    }
    Ok(())
}

fn read_dogleg(
    listing: &mut Listing,
    block: &mut OpenNet,
    line: &mut Line,
) -> Result<(), InputError> {
    let column = read_coordinate(line, "the dogleg's column")?;
    let Some(net) = block.net else { return Ok(()) };
    block.wires_since_dogleg = 0;
    match block.last_two {
        [Some(a), Some(b)] if a.covers(column) && b.covers(column) => {
            listing.add(net, Wire::vertical(column, a.at, b.at), line.number);
        }
        [_, last] => {
            let message = format!("Dogleg {column} does not meet both of the two wires before it");
            let fault = Fault::new(message).at(column, last.map_or(0, |wire| wire.at));
            listing.broken(net, fault.on_line(line.number));
        }
    }
    Ok(())
}

/// Each pin's wire runs to the first wire of its net in its column, or else to the pin it faces.
fn add_pin_wires(listing: &mut Listing) {
    let (instance, tracks) = (listing.instance, listing.tracks);
    let mut trunks = vec![Vec::new(); instance.nets.len()];
    for listed in &listing.wires {
        if listed.wire.layer == Layer::Horizontal {
            trunks[listed.net].push(listed.wire);
        }
    }
    for (net, mut wires) in trunks.into_iter().enumerate() {
        let Some(line) = listing.opened_on[net] else {
            continue;
        };
        let pins = &instance.nets[net].pins;
        // A probe through each pin's whole column finds the wires that the pin could meet.
        wires.extend(pins.iter().map(|pin| {
            let [low, high] = [Side::Bottom, Side::Top]
                .map(|side| instance.columns[pin.column].boundary_row(side, tracks));
            Wire::vertical(pin.column as i32, low, high)
        }));
        let wires = merged(wires);
        let point = |(trunk, probe): (usize, usize)| (wires[probe].at, wires[trunk].at);
        let met: Vec<(i32, i32)> = vias(&wires).into_iter().map(point).collect();
        for &pin in pins {
            let (x, ends) = (pin.column as i32, instance.columns[pin.column]);
            let met = &met[met.partition_point(|p| p.0 < x)..met.partition_point(|p| p.0 <= x)];
            let (nearest, opposite) = match pin.side {
                Side::Bottom => (met.first(), Side::Top),
                Side::Top => (met.last(), Side::Bottom),
            };
            let faced = ends.end(opposite).net == Some(net);
            let faced = faced.then(|| ends.boundary_row(opposite, tracks));
            let row = instance.pin_row(pin, tracks);
            if let Some(end) = nearest.map(|point| point.1).or(faced) {
                listing.add(net, Wire::vertical(x, row, end), line);
            }
        }
    }
}
