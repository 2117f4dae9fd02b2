//! The routes file: JSON with a list of pieces for each net.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::chip::geometry::Piece;
use crate::chip::instance::{Instance, Net};
use crate::chip::routing::Routing;
use crate::text::{Fault, Faults, InputError, quoted};

const PIECE: &str = "a piece: {\"straight\": LENGTH} or {\"radius\": RADIUS, \"angle\": DEGREES}";
pub(super) const ANY_PIECE: &str = "a piece, with numbers for \"straight\", for \"radius\", \"angle\" and perhaps \"euler\", for \"ahead\" and \"aside\", or for \"corner\"";

/// The first version of the format that has this kind of piece.
fn version_of(piece: &Piece) -> u8 {
    match piece {
        Piece::Straight(_) | Piece::Arc { .. } => 1,
        Piece::Euler { .. } | Piece::SBend { .. } | Piece::Corner(_) => 2,
    }
}

pub(super) fn written(piece: Piece) -> String {
    let keys: &[_] = match piece {
        Piece::Straight(length) => &[("straight", length)],
        Piece::Arc { radius, angle } => &[("radius", radius), ("angle", angle)],
        Piece::Euler { radius, angle, p } => &[("radius", radius), ("angle", angle), ("euler", p)],
        Piece::SBend { ahead, aside } => &[("ahead", ahead), ("aside", aside)],
        Piece::Corner(angle) => &[("corner", angle)],
    };
    let key = |&(key, number): &(&str, f64)| format!("\"{key}\": {}", Value::from(number));
    format!(
        "{{{}}}",
        keys.iter().map(key).collect::<Vec<_>>().join(", ")
    )
}

/// The piece that has so many `keys`, and this `number` for each.
pub(super) fn piece_from(keys: usize, number: impl Fn(&str) -> Option<f64>) -> Option<Piece> {
    let pair = |first, second| number(first).zip(number(second));
    match (keys, pair("radius", "angle")) {
        (1, _) => number("straight")
            .map(Piece::Straight)
            .or_else(|| number("corner").map(Piece::Corner)),
        (2, Some((radius, angle))) => Some(Piece::Arc { radius, angle }),
        (2, None) => pair("ahead", "aside").map(|(ahead, aside)| Piece::SBend { ahead, aside }),
        (3, Some((radius, angle))) => number("euler").map(|p| Piece::Euler { radius, angle, p }),
        _ => None,
    }
}

/// The routes file, with a net on each line and every number in full.
pub(crate) fn write(instance: &Instance, routes: &[Vec<Piece>]) -> String {
    let version = routes.iter().flatten().map(version_of).max().unwrap_or(1);
    let mut text = format!("{{\"format_version\": {version}, \"nets\": {{");
    for (index, (net, route)) in instance.nets.iter().zip(routes).enumerate() {
        let pieces = route.iter().copied().map(written);
        let (name, pieces) = (Value::from(net.name.as_str()), pieces.collect::<Vec<_>>());
        let comma = if index == 0 { "" } else { "," };
        let _ = write!(text, "{comma}\n  {name}: [{}]", pieces.join(", "));
    }
    text + "\n}}\n"
}

/// What a routes file holds.
pub(crate) struct Listed {
    pub routing: Routing,
    /// For each net, the line of its route. A net without one is missing or malformed.
    pub lines: Vec<Option<usize>>,
}

/// Reads as many of the routes as can be read, and adds the rest to `faults`.
pub(crate) fn read(instance: &Instance, text: &str, faults: &mut Faults) -> Listed {
    let count = instance.nets.len();
    let mut listed = Listed {
        routing: Routing {
            routes: vec![Vec::new(); count],
        },
        lines: vec![None; count],
    };
    let mut lines = LineCounter {
        text,
        offset: 0,
        line: 1,
    };
    let (version, entries) = match nets_of(text, &mut lines) {
        Ok(found) => found,
        Err(error) => {
            faults.push(error);
            return listed;
        }
    };
    let names = instance.nets.iter().map(|net| net.name.as_str());
    let places: FxHashMap<&str, usize> = names.zip(0..).collect();
    let mut seen = vec![false; count];
    for (name, route) in entries {
        let line = lines.line_of(route);
        let fault = |line, message: &str| Fault::new(message).on_line(line).of_net(&name);
        let Some(&net) = places.get(name.as_str()) else {
            faults.push(Fault::new(format!("the chip has no net {}", quoted(&name))).on_line(line));
            continue;
        };
        if std::mem::replace(&mut seen[net], true) {
            faults.push(fault(line, "is routed twice"));
            continue;
        }
        match pieces_of(route, version) {
            Ok(pieces) => (listed.routing.routes[net], listed.lines[net]) = (pieces, Some(line)),
            Err((culprit, expected)) => {
                let message = format!("found {}, expected {expected}", shown(culprit));
                faults.push(fault(lines.line_of(culprit), &message));
            }
        }
    }
    for (net, _) in instance.nets.iter().zip(seen).filter(|(_, seen)| !seen) {
        faults.push(no_route(net));
    }
    listed
}

pub(crate) fn no_route(net: &Net) -> Fault {
    let (x, y) = net.source.pose.at.nanometres();
    Fault::new("has no route").of_net(&net.name).at(x, y)
}

type Entries<'a> = Vec<(String, &'a RawValue)>;

/// The file's version, and its nets.
fn nets_of<'a>(text: &'a str, lines: &mut LineCounter) -> Result<(u8, Entries<'a>), InputError> {
    let whole: &RawValue = serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        InputError::new(error.line().max(1), format!("not JSON: {cause}"))
    })?;
    let mut unexpected =
        |value, expected| InputError::unexpected(lines.line_of(value), shown(value), expected);
    let expected = "routes: {\"format_version\": 1, \"nets\": {...}}";
    let file = entries_of(whole).ok_or_else(|| unexpected(whole, expected))?;
    let only = |key: &str| {
        let mut values = file.iter().filter(|(name, _)| name == key);
        match (values.next(), values.next()) {
            (Some(&(_, value)), None) => Ok(value),
            (None, _) => Err(InputError::whole_file(format!(
                "the routes have no \"{key}\""
            ))),
            _ => Err(InputError::whole_file(format!(
                "the routes have \"{key}\" twice"
            ))),
        }
    };
    let version = only("format_version")?;
    let version = match number_of(version) {
        Some(1.0) => 1,
        Some(2.0) => 2,
        _ => return Err(unexpected(version, "a \"format_version\" of 1 or 2")),
    };
    let nets = only("nets")?;
    let entries = entries_of(nets).map(|entries| (version, entries));
    entries.ok_or_else(|| unexpected(nets, "each net's name with its list of pieces"))
}

/// The error is the value at fault, and what was expected in its place.
fn pieces_of(route: &RawValue, version: u8) -> Result<Vec<Piece>, (&RawValue, &'static str)> {
    let items: Vec<&RawValue> =
        serde_json::from_str(route.get()).map_err(|_| (route, "a list of pieces"))?;
    let piece = |item| match piece_of(item) {
        Some(piece) if version_of(&piece) <= version => Ok(piece),
        Some(_) => Err((
            item,
            "a straight or an arc, or else a \"format_version\" of 2",
        )),
        None => Err((item, if version == 1 { PIECE } else { ANY_PIECE })),
    };
    items.into_iter().map(piece).collect()
}

fn piece_of(item: &RawValue) -> Option<Piece> {
    let entries = entries_of(item)?;
    let number = |key: &str| number_of(entries.iter().find(|(name, _)| name == key)?.1);
    piece_from(entries.len(), number)
}

fn number_of(value: &RawValue) -> Option<f64> {
    value
        .get()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

/// An object's entries in order. A map would hide a key that comes twice.
fn entries_of(object: &RawValue) -> Option<Entries<'_>> {
    struct InOrder;

    impl<'de> Visitor<'de> for InOrder {
        type Value = Entries<'de>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    serde_json::Deserializer::from_str(object.get())
        .deserialize_map(InOrder)
        .ok()
}

fn shown(value: &RawValue) -> String {
    let words = value.get().split_whitespace().take(20);
    quoted(&words.collect::<Vec<_>>().join(" "))
}

/// Finds the lines of values that are borrowed from `text`, and asked for in the file's order.
struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl LineCounter<'_> {
    fn line_of(&mut self, value: &RawValue) -> usize {
        let offset = value.get().as_ptr().addr() - self.text.as_ptr().addr();
        self.line += self.text[self.offset..offset].matches('\n').count();
        self.offset = offset;
        self.line
    }
}
