//! The greedy router's tracks in the current column, and the wires behind it.

use std::ops::{Range, RangeInclusive};

use crate::channel::routing::merged;
use crate::channel::{ChannelInstance, ChannelRouting, Side, Wire};

pub(in crate::channel::solver) struct Draft {
    /// Every net is connected.
    pub routing: ChannelRouting,
    /// How many nets make shorts in the last column. Without any, the routing is legal.
    pub shorted_nets: usize,
}

/// A track. Its place in the list of tracks, which is its height, changes as others are added.
#[derive(Clone, Copy)]
struct Track {
    id: usize,
    /// The net that runs along it, and since which column.
    run: Option<(usize, usize)>,
    /// The net whose vertical wire crosses it in the current column.
    crossed_by: Option<usize>,
}

/// One end of a vertical wire.
#[derive(Clone, Copy)]
enum End {
    Pin(Side),
    Track(usize),
}

impl Track {
    fn empty(id: usize) -> Self {
        Self {
            id,
            run: None,
            crossed_by: None,
        }
    }
}

pub(super) struct GreedyRouter<'a> {
    pub instance: &'a ChannelInstance,
    pub column: usize,
    tracks: Vec<Track>,
    /// For each net, the places of its tracks, from the bottom up.
    pub places: Vec<Vec<usize>>,
    /// The nets that may be on more than one track.
    pub split: Vec<usize>,
    trunks: Vec<(usize, usize, RangeInclusive<usize>)>,
    branches: Vec<(usize, usize, [End; 2])>,
}

impl<'a> GreedyRouter<'a> {
    pub fn new(instance: &'a ChannelInstance, tracks: usize) -> Self {
        Self {
            instance,
            column: 0,
            tracks: (0..tracks).map(Track::empty).collect(),
            places: vec![Vec::new(); instance.nets.len()],
            split: Vec::new(),
            trunks: Vec::new(),
            branches: Vec::new(),
        }
    }

    pub fn track_count(&self) -> usize {
        self.tracks.len()
    }

    pub fn move_to(&mut self, column: usize) {
        self.column = column;
        self.cross_all(None);
    }

    fn cross_all(&mut self, net: Option<usize>) {
        for track in &mut self.tracks {
            track.crossed_by = net;
        }
    }

    /// Draws a vertical wire from the bottom pin to the top pin.
    pub fn draw_across(&mut self, net: usize) {
        let ends = [Side::Bottom, Side::Top].map(End::Pin);
        self.branches.push((net, self.column, ends));
        self.cross_all(Some(net));
    }

    pub fn enter(&mut self, net: usize, place: usize) {
        if let Err(index) = self.places[net].binary_search(&place) {
            self.places[net].insert(index, place);
            self.tracks[place].run = Some((net, self.column));
        }
    }

    pub fn leave(&mut self, place: usize) {
        if let Some((net, since)) = self.tracks[place].run.take() {
            self.places[net].retain(|&other| other != place);
            self.trunks
                .push((net, self.tracks[place].id, since..=self.column));
        }
    }

    /// Draws a vertical wire across the tracks in `places`, and on to the pin on `side` if any.
    pub fn draw(&mut self, net: usize, places: RangeInclusive<usize>, side: Option<Side>) {
        let mut ends =
            [places.start(), places.end()].map(|&place| End::Track(self.tracks[place].id));
        if let Some(side) = side {
            ends[side as usize] = End::Pin(side);
        }
        self.branches.push((net, self.column, ends));
        for track in &mut self.tracks[places] {
            track.crossed_by = Some(net);
        }
    }

    pub fn add_track(&mut self, place: usize) -> usize {
        self.tracks.insert(place, Track::empty(self.tracks.len()));
        for later in (place + 1..self.tracks.len()).rev() {
            if let Some((net, _)) = self.tracks[later].run {
                let places = self.places[net].iter_mut();
                places
                    .filter(|old| **old == later - 1)
                    .for_each(|old| *old = later);
            }
        }
        place
    }

    pub fn free_places(&self, places: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        places.filter(|&place| self.tracks[place].run.is_none())
    }

    /// The tracks that a vertical wire of `net` can reach from `from` towards `to`, in order.
    pub fn reach(&self, net: usize, from: usize, to: usize) -> impl Iterator<Item = usize> {
        let places =
            (0..=from.abs_diff(to)).map(move |i| if to > from { from + i } else { from - i });
        places.take_while(move |&place| {
            self.tracks[place]
                .crossed_by
                .is_none_or(|other| other == net)
        })
    }

    /// Moves `net` from one track to the free or own one nearest to `towards` that it can reach.
    pub fn jog(&mut self, net: usize, from: usize, towards: usize) {
        let is_open = |&place: &usize| self.tracks[place].run.is_none_or(|(other, _)| other == net);
        if let Some(to) = self
            .reach(net, from, towards)
            .skip(1)
            .filter(is_open)
            .last()
        {
            self.draw(net, from.min(to)..=from.max(to), None);
            self.leave(from);
            self.enter(net, to);
        }
    }

    /// Joins what is still split, at the price of shorts, and turns tracks into rows.
    pub fn finish(mut self) -> Draft {
        let shorted_nets = self.split.len();
        for net in std::mem::take(&mut self.split) {
            let places = self.places[net].clone();
            self.draw(net, places[0]..=places[places.len() - 1], None);
            places.into_iter().for_each(|place| self.leave(place));
        }
        let tracks = self.tracks.len() as i32;
        let mut row_of = vec![0; self.tracks.len()];
        for (row, track) in (1..).zip(&self.tracks) {
            row_of[track.id] = row;
        }
        let mut wires = vec![Vec::new(); self.instance.nets.len()];
        for (net, id, columns) in self.trunks {
            wires[net].push(Wire::horizontal(
                row_of[id],
                *columns.start() as i32,
                *columns.end() as i32,
            ));
        }
        for (net, column, ends) in self.branches {
            let [low, high] = ends.map(|end| match end {
                End::Pin(side) => self.instance.columns[column].boundary_row(side, tracks),
                End::Track(id) => row_of[id],
            });
            wires[net].push(Wire::vertical(column as i32, low, high));
        }
        let wires = wires.into_iter().map(merged).collect();
        Draft {
            routing: ChannelRouting { tracks, wires },
            shorted_nets,
        }
    }
}
