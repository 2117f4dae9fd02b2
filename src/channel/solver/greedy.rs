//! A routing in one pass from left to right, after Rivest and Fiduccia's greedy channel router.
//! It adds a track wherever it is stuck, leaves the pockets empty, and needs no grid.

use std::ops::{Range, RangeInclusive};

use crate::channel::routing::merged;
use crate::channel::{Instance, Routing, Side, Wire};
use crate::run::Deadline;

/// How many columns ahead nets start to get into the order that their pins ask for.
const LOOKAHEAD: usize = 64;

pub(super) struct Draft {
    /// Every net is connected.
    pub routing: Routing,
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Closing {
    Fully,
    AsFarAsPossible,
}

struct Router<'a> {
    instance: &'a Instance,
    column: usize,
    tracks: Vec<Track>,
    /// For each net, the places of its tracks, from the bottom up.
    places: Vec<Vec<usize>>,
    /// The nets that may be on more than one track.
    split: Vec<usize>,
    trunks: Vec<(usize, usize, RangeInclusive<usize>)>,
    branches: Vec<(usize, usize, [End; 2])>,
}

/// Starts with `tracks` empty tracks. `None` if time runs out.
pub(super) fn route(instance: &Instance, tracks: usize, deadline: &Deadline) -> Option<Draft> {
    let mut router = Router {
        instance,
        column: 0,
        tracks: (0..tracks).map(Track::empty).collect(),
        places: vec![Vec::new(); instance.nets.len()],
        split: Vec::new(),
        trunks: Vec::new(),
        branches: Vec::new(),
    };
    for column in 0..instance.columns.len() {
        if deadline.passed() {
            return None;
        }
        router.column = column;
        router
            .tracks
            .iter_mut()
            .for_each(|track| track.crossed_by = None);
        router.connect_pins();
        router.close_splits(Closing::Fully);
        router.head_for_next_pins();
        router.untangle_coming_pins();
        router.close_splits(Closing::AsFarAsPossible);
    }
    Some(router.finish())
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

impl Router<'_> {
    fn pin(&self, column: usize, side: Side) -> Option<usize> {
        let net = self.instance.columns[column].shore(side).net;
        net.filter(|&net| self.instance.needs_wire(&self.instance.nets[net]))
    }

    fn next_pin_side(&self, net: usize) -> Option<Side> {
        let pins = &self.instance.nets[net].pins;
        let next = pins.partition_point(|pin| pin.column <= self.column);
        pins.get(next).map(|pin| pin.side)
    }

    fn enter(&mut self, net: usize, place: usize) {
        if let Err(index) = self.places[net].binary_search(&place) {
            self.places[net].insert(index, place);
            self.tracks[place].run = Some((net, self.column));
        }
    }

    fn leave(&mut self, place: usize) {
        if let Some((net, since)) = self.tracks[place].run.take() {
            self.places[net].retain(|&other| other != place);
            self.trunks
                .push((net, self.tracks[place].id, since..=self.column));
        }
    }

    /// Draws a vertical wire across the tracks in `places`, and on to the pin on `side` if any.
    fn draw(&mut self, net: usize, places: RangeInclusive<usize>, side: Option<Side>) {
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

    fn add_track(&mut self, place: usize) -> usize {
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

    fn free_places(&self, places: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        places.filter(|&place| self.tracks[place].run.is_none())
    }

    /// The track of `net` nearest to `side`, and the free one.
    fn landings(&self, net: usize, side: Side) -> [Option<usize>; 2] {
        let mut free = self.free_places(0..self.tracks.len());
        match side {
            Side::Bottom => [self.places[net].first().copied(), free.next()],
            Side::Top => [self.places[net].last().copied(), free.next_back()],
        }
    }

    /// Takes each pin to a track of its net if it can, else to a free one, else to a new one.
    fn connect_pins(&mut self) {
        match (
            self.pin(self.column, Side::Bottom),
            self.pin(self.column, Side::Top),
        ) {
            (Some(bottom), Some(top)) if bottom == top => self.connect_facing_pins(top),
            (Some(bottom), Some(top)) => {
                let (low, high) = self.landings_for_both(bottom, top);
                self.land(bottom, Side::Bottom, low);
                self.land(top, Side::Top, high);
            }
            (Some(net), None) => self.connect_sole_pin(net, Side::Bottom),
            (None, Some(net)) => self.connect_sole_pin(net, Side::Top),
            (None, None) => {}
        }
    }

    fn connect_sole_pin(&mut self, net: usize, side: Side) {
        let [own, free] = self.landings(net, side);
        let place = own
            .or(free)
            .unwrap_or_else(|| self.add_track(self.tracks.len() / 2));
        self.land(net, side, place);
    }

    /// A track for the bottom pin's net, and a higher one for the top pin's.
    fn landings_for_both(&mut self, bottom: usize, top: usize) -> (usize, usize) {
        loop {
            let (lows, highs) = (
                self.landings(bottom, Side::Bottom),
                self.landings(top, Side::Top),
            );
            let (count, middle) = (self.tracks.len(), self.tracks.len() / 2);
            // If the two are in the wrong order, one must split. Pin wires seldom reach the
            // middle, so a split closes soonest there.
            let uncrossed = lows[0]
                .zip(highs[0])
                .filter(|(low, high)| low > high)
                .and_then(|(low, high)| {
                    let sprawl = |a: usize, b: usize| a.abs_diff(middle).max(b.abs_diff(middle));
                    let above = self
                        .free_places(low..count)
                        .next()
                        .map(|up| (sprawl(high, up), (low, up)));
                    let below = self
                        .free_places(0..high)
                        .next_back()
                        .map(|down| (sprawl(down, low), (down, high)));
                    Some(above.into_iter().chain(below).min()?.1)
                });
            let pairs = lows
                .into_iter()
                .flat_map(|low| highs.map(|high| low.zip(high)));
            if let Some(pair) = uncrossed.or(pairs.flatten().find(|(low, high)| low < high)) {
                return pair;
            }
            let highest = highs.into_iter().flatten().max();
            self.add_track(highest.map_or(count, |highest| highest.min(middle)));
        }
    }

    fn land(&mut self, net: usize, side: Side, place: usize) {
        let crossed = match side {
            Side::Bottom => 0..=place,
            Side::Top => place..=self.tracks.len() - 1,
        };
        self.draw(net, crossed, Some(side));
        self.enter(net, place);
        if self.places[net].len() > 1 && !self.split.contains(&net) {
            self.split.push(net);
        }
        self.end_if_done(net);
    }

    fn connect_facing_pins(&mut self, net: usize) {
        if self.places[net].is_empty() && self.next_pin_side(net).is_some() {
            let free = self.free_places(0..self.tracks.len()).next();
            let place = free.unwrap_or_else(|| self.add_track(self.tracks.len() / 2));
            self.enter(net, place);
        }
        self.branches
            .push((net, self.column, [Side::Bottom, Side::Top].map(End::Pin)));
        self.tracks
            .iter_mut()
            .for_each(|track| track.crossed_by = Some(net));
        self.end_if_done(net);
    }

    fn end_if_done(&mut self, net: usize) {
        if let ([place], None) = (&self.places[net][..], self.next_pin_side(net)) {
            self.leave(*place);
        }
    }

    /// The tracks that a vertical wire of `net` can reach from `from` towards `to`, in order.
    fn reach(&self, net: usize, from: usize, to: usize) -> impl Iterator<Item = usize> {
        let places =
            (0..=from.abs_diff(to)).map(move |i| if to > from { from + i } else { from - i });
        places.take_while(move |&place| {
            self.tracks[place]
                .crossed_by
                .is_none_or(|other| other == net)
        })
    }

    /// Moves `net` from one track to the free or own one nearest to `towards` that it can reach.
    fn jog(&mut self, net: usize, from: usize, towards: usize) {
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

    /// Moves a net that has one track as far as it can towards the side of its next pin.
    fn jog_towards_next_pin(&mut self, net: usize) {
        match (&self.places[net][..], self.next_pin_side(net)) {
            (&[place], Some(Side::Bottom)) => self.jog(net, place, 0),
            (&[place], Some(Side::Top)) => self.jog(net, place, self.tracks.len() - 1),
            _ => {}
        }
    }

    /// Brings the tracks of each split net together, the closest first.
    fn close_splits(&mut self, closing: Closing) {
        let mut split = std::mem::take(&mut self.split);
        split.sort_by_key(|&net| {
            self.places[net]
                .last()
                .map(|high| high - self.places[net][0])
        });
        for &net in &split {
            for pair in self.places[net].clone().windows(2) {
                let mut moves = [(pair[1], pair[0]), (pair[0], pair[1])];
                if self.next_pin_side(net) == Some(Side::Top) {
                    moves.reverse();
                }
                for (from, to) in moves {
                    let is_split = pair.iter().all(|place| self.places[net].contains(place));
                    let closes = || self.reach(net, from, to).last() == Some(to);
                    if is_split && (closing == Closing::AsFarAsPossible || closes()) {
                        self.jog(net, from, to);
                    }
                }
            }
            self.end_if_done(net);
        }
        split.retain(|&net| self.places[net].len() > 1);
        self.split = split;
    }

    /// A net with a pin here has a vertical wire anyway, so this is its cheapest time to move.
    fn head_for_next_pins(&mut self) {
        for side in [Side::Bottom, Side::Top] {
            if let Some(net) = self.pin(self.column, side) {
                self.jog_towards_next_pin(net);
            }
        }
    }

    /// Where a coming column's top net lies below its bottom net, moves them towards their pins.
    fn untangle_coming_pins(&mut self) {
        for column in (self.column + 1..self.instance.columns.len()).take(LOOKAHEAD) {
            let (Some(bottom), Some(top)) =
                (self.pin(column, Side::Bottom), self.pin(column, Side::Top))
            else {
                continue;
            };
            for (net, side) in [(top, Side::Top), (bottom, Side::Bottom)] {
                if let ([low], [high]) = (&self.places[bottom][..], &self.places[top][..])
                    && low > high
                    && self.next_pin_side(net) == Some(side)
                {
                    self.jog_towards_next_pin(net);
                }
            }
        }
    }

    /// Joins what is still split, at the price of shorts, and turns tracks into rows.
    fn finish(mut self) -> Draft {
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
            routing: Routing { tracks, wires },
            shorted_nets,
        }
    }
}
