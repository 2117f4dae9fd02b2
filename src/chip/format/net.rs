//! What a net's entry may say beyond its ports.

use std::fmt::Write;

use super::node::{Entry, Mapping, Node};
use super::routes::{ANY_PIECE, piece_from, written};
use super::write::scalar;
use crate::chip::geometry::Piece;
use crate::chip::parts::{ChipCrossSection, ChipNet};
use crate::text::InputError;

/// Adds to `net` what the `keys` of its entry say.
pub(super) fn read(keys: &Mapping, net: &mut ChipNet) -> Result<(), InputError> {
    keys.allow_only(&["ports", "straight", "cross_section", "waypoints", "route"])?;
    if let Some(entry) = keys.get("straight") {
        let expected = "the least straights at the two ports: [source, target]";
        [net.source.straight, net.target.straight] = entry.value.numbers(expected)?;
    }
    net.cross_section = keys
        .get("cross_section")
        .map(read_cross_section)
        .transpose()?;
    if let Some(entry) = keys.get("waypoints") {
        for waypoint in entry.value.list("a list of waypoints")? {
            net.waypoints
                .push(waypoint.numbers::<3>("a waypoint: [x, y, heading]")?.into());
        }
    }
    if let Some(entry) = keys.get("route") {
        let pieces = entry.value.list("a list of pieces")?.map(read_piece);
        net.route = Some(pieces.collect::<Result<_, _>>()?);
    }
    Ok(())
}

fn read_cross_section(entry: Entry) -> Result<ChipCrossSection, InputError> {
    let keys = entry.mapping()?;
    let mut part = ChipCrossSection::new(keys.require("name")?.value.text("a name")?);
    let mut known = vec!["name"];
    for (rule, value) in part.named() {
        *value = keys.get(rule).map(Entry::number).transpose()?;
        known.push(rule);
    }
    keys.allow_only(&known)?;
    Ok(part)
}

fn read_piece(node: Node) -> Result<Piece, InputError> {
    let keys = node.mapping(("route", node.line())).ok();
    let piece =
        keys.and_then(|keys| piece_from(keys.entries.len(), |key| keys.get(key)?.number().ok()));
    piece.ok_or_else(|| node.unexpected(ANY_PIECE))
}

/// The keys that `net` needs beyond its ports, each on a line of its own.
pub(super) fn write(net: ChipNet) -> String {
    let mut text = String::new();
    let mut line = |key: &str, items: Vec<String>, [open, close]: [char; 2]| {
        let _ = write!(text, "\n    {key}: {open}{}{close}", items.join(", "));
    };
    let straights = [net.source.straight, net.target.straight];
    if straights != [0.0; 2] {
        line(
            "straight",
            straights.map(|length| length.to_string()).into(),
            ['[', ']'],
        );
    }
    if let Some(mut part) = net.cross_section {
        let mut keys = vec![format!("name: {}", scalar(&part.name))];
        let rule =
            |(rule, value): (&str, &mut Option<f64>)| value.map(|value| format!("{rule}: {value}"));
        keys.extend(part.named().into_iter().filter_map(rule));
        line("cross_section", keys, ['{', '}']);
    }
    if !net.waypoints.is_empty() {
        let waypoint = |(x, y, heading)| format!("[{x}, {y}, {heading}]");
        line(
            "waypoints",
            net.waypoints.into_iter().map(waypoint).collect(),
            ['[', ']'],
        );
    }
    if let Some(route) = net.route {
        line(
            "route",
            route.into_iter().map(written).collect(),
            ['[', ']'],
        );
    }
    text
}
