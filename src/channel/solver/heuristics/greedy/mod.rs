//! A routing in one pass from left to right, after Rivest and Fiduccia's greedy channel router.
//! It adds a track wherever it is stuck, leaves the pockets empty, and needs no grid.

mod tracks;

pub(super) use self::tracks::Draft;
use self::tracks::GreedyRouter;
use crate::channel::solver::tuning::GREEDY_LOOKAHEAD;
use crate::channel::{ChannelInstance, Side};
use crate::run::Deadline;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Closing {
    Fully,
    AsFarAsPossible,
}

/// Starts with `tracks` empty tracks. `None` if time runs out.
pub(in crate::channel::solver) fn route(
    instance: &ChannelInstance,
    tracks: usize,
    deadline: &Deadline,
) -> Option<Draft> {
    let mut router = GreedyRouter::new(instance, tracks);
    for column in 0..instance.columns.len() {
        if deadline.passed() {
            return None;
        }
        router.move_to(column);
        router.connect_pins();
        router.close_splits(Closing::Fully);
        router.head_for_next_pins();
        router.untangle_coming_pins();
        router.close_splits(Closing::AsFarAsPossible);
    }
    Some(router.finish())
}

impl GreedyRouter<'_> {
    fn pin(&self, column: usize, side: Side) -> Option<usize> {
        let net = self.instance.columns[column].end(side).net;
        net.filter(|&net| self.instance.needs_wire(&self.instance.nets[net]))
    }

    fn next_pin_side(&self, net: usize) -> Option<Side> {
        let pins = &self.instance.nets[net].pins;
        let next = pins.partition_point(|pin| pin.column <= self.column);
        pins.get(next).map(|pin| pin.side)
    }

    /// The track of `net` nearest to `side`, and the free one.
    fn landings(&self, net: usize, side: Side) -> [Option<usize>; 2] {
        let mut free = self.free_places(0..self.track_count());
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
            .unwrap_or_else(|| self.add_track(self.track_count() / 2));
        self.land(net, side, place);
    }

    /// A track for the bottom pin's net, and a higher one for the top pin's.
    fn landings_for_both(&mut self, bottom: usize, top: usize) -> (usize, usize) {
        loop {
            let (lows, highs) = (
                self.landings(bottom, Side::Bottom),
                self.landings(top, Side::Top),
            );
            let (count, middle) = (self.track_count(), self.track_count() / 2);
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
            Side::Top => place..=self.track_count() - 1,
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
            let free = self.free_places(0..self.track_count()).next();
            let place = free.unwrap_or_else(|| self.add_track(self.track_count() / 2));
            self.enter(net, place);
        }
        self.draw_across(net);
        self.end_if_done(net);
    }

    fn end_if_done(&mut self, net: usize) {
        if let ([place], None) = (&self.places[net][..], self.next_pin_side(net)) {
            self.leave(*place);
        }
    }

    /// Moves a net that has one track as far as it can towards the side of its next pin.
    fn jog_towards_next_pin(&mut self, net: usize) {
        match (&self.places[net][..], self.next_pin_side(net)) {
            (&[place], Some(Side::Bottom)) => self.jog(net, place, 0),
            (&[place], Some(Side::Top)) => self.jog(net, place, self.track_count() - 1),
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
        for column in (self.column + 1..self.instance.columns.len()).take(GREEDY_LOOKAHEAD) {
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
}
