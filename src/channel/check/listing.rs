//! What the readers of all formats gather: wires with their lines, and faults.

use rustc_hash::FxHashMap;

use crate::channel::instance::MAX_TRACKS;
use crate::channel::{ChannelFormat, ChannelInstance, Wire};
use crate::text::{Fault, Faults, InputError, Line, Token, quoted};

/// Larger coordinates are refused, so that no sum of them overflows.
pub(super) const MAX_COORDINATE: i32 = 10 * MAX_TRACKS;

#[derive(Clone, Copy, Debug)]
pub(super) struct ListedWire {
    pub wire: Wire,
    pub net: usize,
    pub line: Option<usize>,
}

pub(super) struct Listing<'a> {
    pub instance: &'a ChannelInstance,
    /// How the solution is written, which may not be how the instance writes it.
    pub format: ChannelFormat,
    pub tracks: i32,
    pub tracks_line: usize,
    /// The count that the wires themselves suggest.
    pub implied_tracks: Option<i32>,
    pub wires: Vec<ListedWire>,
    /// The line that opens each net.
    pub opened_on: Vec<Option<usize>>,
    pub faults: Faults,
    pub warnings: Vec<String>,
    pub failed: Vec<bool>,
    /// Whether every fault so far lies only in how the wires are written.
    pub sound: bool,
    /// Whether the whole file was understood.
    pub readable: bool,
    net_of_name: FxHashMap<&'a str, usize>,
}

impl<'a> Listing<'a> {
    pub fn new(instance: &'a ChannelInstance, format: ChannelFormat) -> Self {
        let names = instance.nets.iter().map(|net| net.name.as_str());
        Self {
            instance,
            format,
            tracks: 0,
            tracks_line: 1,
            implied_tracks: None,
            wires: Vec::new(),
            opened_on: vec![None; instance.nets.len()],
            faults: Faults::default(),
            warnings: Vec::new(),
            failed: vec![false; instance.nets.len()],
            sound: true,
            readable: true,
            net_of_name: names.zip(0..).collect(),
        }
    }

    /// This listing, with the error that ended its reading, if one did.
    pub fn after(mut self, read: Result<(), InputError>) -> Self {
        if let Err(error) = read {
            self.faults.push(error);
            self.readable = false;
        }
        self
    }

    /// Reads the count that ends `line`, which `instead` overrides.
    pub fn read_tracks(&mut self, mut line: Line, instead: Option<i32>) -> Result<(), InputError> {
        let stated = line.integer("the number of tracks", 0..=MAX_TRACKS)?;
        self.tracks = instead.unwrap_or(stated);
        self.tracks_line = line.number;
        line.end()
    }

    /// Notes that the wires suggest at least this many tracks.
    pub fn imply_tracks(&mut self, tracks: i32) {
        if (0..=MAX_TRACKS).contains(&tracks) {
            self.implied_tracks = self.implied_tracks.max(Some(tracks));
        }
    }

    /// The net called `name`, whose wires follow.
    pub fn open_net(&mut self, name: Token) -> Option<usize> {
        let named = |text: &str| self.net_of_name.get(text).copied();
        // Outside the straight format a name is an id, which may be spelled as any number is.
        let has_ids = self.instance.format != ChannelFormat::Straight;
        let id = || name.integer("", 0..=i64::MAX).ok().filter(|_| has_ids);
        let Some(net) = named(name.text).or_else(|| named(&id()?.to_string())) else {
            let message = format!("the instance has no net {}", quoted(name.text));
            self.faults.push(Fault::new(message).on_line(name.line));
            self.sound = false;
            return None;
        };
        self.opened_on[net].get_or_insert(name.line);
        Some(net)
    }

    pub fn add(&mut self, net: usize, mut wire: Wire, line: impl Into<Option<usize>>) {
        let line = line.into();
        if wire.from > wire.to {
            let (from, to) = (wire.from, wire.to);
            let message = format!("a wire runs from {from} to {to}, but the smaller comes first");
            self.miswritten(net, fault_on(wire, from, message).on_line(line));
            (wire.from, wire.to) = (to, from);
        }
        self.wires.push(ListedWire { wire, net, line });
    }

    /// Records a fault in how `net` is written.
    pub fn miswritten(&mut self, net: usize, fault: Fault) {
        self.failed[net] = true;
        self.faults
            .push(fault.of_net(&self.instance.nets[net].name));
    }

    /// Records a fault in the routing of `net` itself.
    pub fn broken(&mut self, net: usize, fault: Fault) {
        self.sound = false;
        self.miswritten(net, fault);
    }
}

pub(super) fn fault_on(wire: Wire, position: i32, message: String) -> Fault {
    let (column, row) = wire.point(position);
    Fault::new(message).at(column, row)
}

pub(super) fn read_coordinate(line: &mut Line, what: &str) -> Result<i32, InputError> {
    line.integer(what, -MAX_COORDINATE..=MAX_COORDINATE)
}
