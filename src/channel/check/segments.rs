//! Reads a solution of `.begin` and `.end` blocks, and works out the track count that it leaves
//! unsaid.

use std::collections::BTreeMap;

use super::listing::{ListedWire, Listing, read_coordinate};
use crate::channel::instance::MAX_TRACKS;
use crate::channel::{Layer, Wire};
use crate::text::{InputError, Line, Lines, SolutionSyntax};

const KEYWORDS: &[&str] = &[".begin", ".H", ".V", ".end"];
const ENTRY: &str = "'.H left y right', '.V x low high' or '.end'";

pub(super) const SYNTAX: SolutionSyntax = SolutionSyntax {
    is_header: |mut line| line.accept(".begin"),
    is_entry: |mut line| KEYWORDS.iter().any(|keyword| line.accept(keyword)),
    keywords: KEYWORDS,
    name_follows: Some(".begin"),
    ..SolutionSyntax::NUMBERS
};

pub(super) fn read(listing: &mut Listing, text: &str) -> Result<(), InputError> {
    let lines = SYNTAX.body(text, &mut listing.warnings);
    let first = lines.peek().map_or(1, |line| line.number);
    let flat = listing.instance.require_flat();
    flat.map_err(|reason| InputError::new(first, reason))?;
    let read = read_blocks(listing, lines);
    listing.tracks = track_count(listing).clamp(0, MAX_TRACKS);
    read
}

fn read_blocks(listing: &mut Listing, mut lines: Lines) -> Result<(), InputError> {
    while let Some(mut line) = lines.next() {
        if !line.accept(".begin") {
            return Err(line.unexpected("'.begin NET'"));
        }
        let net = listing.open_net(line.name("the net's name")?);
        line.end()?;
        line = lines.require(ENTRY)?;
        while !line.accept(".end") {
            let wire = read_wire(line)?;
            if let Some(net) = net {
                listing.add(net, wire, line.number);
            }
            line = lines.require(ENTRY)?;
        }
        line.end()?;
    }
    Ok(())
}

fn read_wire(mut line: Line) -> Result<Wire, InputError> {
    let (layer, names) = if line.accept(".H") {
        (Layer::Horizontal, ["the left x", "the y", "the right x"])
    } else if line.accept(".V") {
        (Layer::Vertical, ["the x", "the low y", "the high y"])
    } else {
        return Err(line.unexpected(ENTRY));
    };
    let mut read = |index: usize| read_coordinate(&mut line, names[index]);
    let (first, second, to) = (read(0)?, read(1)?, read(2)?);
    let (at, from) = match layer {
        Layer::Horizontal => (second, first),
        Layer::Vertical => (first, second),
    };
    line.end().map(|()| Wire {
        layer,
        at,
        from,
        to,
    })
}

/// One less than the row of the top pins. In a legal routing all their wires end on it. Otherwise
/// the most common end is taken, so that one stray wire does not put every net at fault.
fn track_count(listing: &Listing) -> i32 {
    let instance = listing.instance;
    let mut reach_of_column = BTreeMap::new();
    let mut highest_track = 0;
    for &ListedWire { wire, net, .. } in &listing.wires {
        let column = usize::try_from(wire.at)
            .ok()
            .and_then(|x| instance.columns.get(x));
        let is_under_pin = column.is_some_and(|column| column.top.net == Some(net));
        let track = match wire.layer {
            Layer::Horizontal => wire.at,
            Layer::Vertical => wire.to - i32::from(is_under_pin),
        };
        highest_track = highest_track.max(track);
        // A lone pin's wire need not reach it.
        if wire.layer == Layer::Vertical && is_under_pin && instance.nets[net].pins.len() > 1 {
            let reach = reach_of_column.entry(wire.at).or_insert(track);
            *reach = track.max(*reach);
        }
    }
    let mut reaches: Vec<i32> = reach_of_column.into_values().collect();
    reaches.sort_unstable();
    let most_common = reaches.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    most_common.map_or(highest_track, |run| run[0])
}
