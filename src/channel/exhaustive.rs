//! The tests' reference for tiny channels: tries every way to route each net, and shares nothing
//! with the solver.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::samples::random;
use super::{ChannelInstance, Side};

/// A set of points of the two layers, pins included.
type Points = u128;

struct Puzzle {
    neighbours: Vec<Points>,
    /// For each net, the sets of points that it must touch. The first is a single pin.
    goals: Vec<Vec<Points>>,
    all_pins: Points,
    hopeless: FxHashSet<(usize, Points)>,
}

fn members(mut set: Points) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

/// Routable channels of up to five columns, each with its optimum by exhaustive search.
pub(super) fn tiny_channels() -> &'static [(ChannelInstance, i32)] {
    static CHANNELS: OnceLock<Vec<(ChannelInstance, i32)>> = OnceLock::new();
    CHANNELS.get_or_init(|| {
        let with_optimum = |instance| Some((optimum(&instance, 4)?, instance));
        let channels = (0..3000)
            .map(|seed| random(seed, 5))
            .filter_map(with_optimum);
        channels
            .map(|(optimum, instance)| (instance, optimum))
            .collect()
    })
}

/// The fewest tracks, if it is at most `most`.
pub(super) fn optimum(instance: &ChannelInstance, most: i32) -> Option<i32> {
    (0..=most).find(|&tracks| Puzzle::new(instance, tracks).route_net(0, 0))
}

impl Puzzle {
    fn new(instance: &ChannelInstance, tracks: i32) -> Self {
        // Each point is whether it is on the vertical layer, its column and its row.
        let mut points = Vec::new();
        for (x, column) in instance.columns.iter().enumerate() {
            points.extend(
                column
                    .rows(tracks)
                    .flat_map(|y| [(false, x, y), (true, x, y)]),
            );
            let pinned = [Side::Bottom, Side::Top]
                .into_iter()
                .filter(|&side| column.end(side).net.is_some());
            points.extend(pinned.map(|side| (true, x, column.boundary_row(side, tracks))));
        }
        assert!(points.len() <= 128);
        let all = |wanted: &dyn Fn((bool, usize, i32)) -> bool| -> Points {
            (0..points.len())
                .filter(|&i| wanted(points[i]))
                .map(|i| 1 << i)
                .sum()
        };
        let neighbours = points.iter().map(|&(vertical, x, y)| {
            all(
                &|(other, to_x, to_y)| match (x.abs_diff(to_x), y.abs_diff(to_y)) {
                    (0, 0) => other != vertical,
                    (0, 1) => vertical && other,
                    (1, 0) => !vertical && !other,
                    _ => false,
                },
            )
        });
        let (mut goals, mut all_pins) = (Vec::new(), 0);
        for net in instance.nets.iter().filter(|net| !net.pins.is_empty()) {
            let pins = net.pins.iter().map(|&pin| {
                all(&|point| point == (true, pin.column, instance.pin_row(pin, tracks)))
            });
            let mut sets: Vec<Points> = pins.collect();
            all_pins |= sets.iter().sum::<Points>();
            if instance.needs_stub(net) {
                sets.push(all(&|(vertical, x, _)| {
                    !vertical && x == net.pins[0].column
                }));
            }
            goals.push(sets);
        }
        Self {
            neighbours: neighbours.collect(),
            goals,
            all_pins,
            hopeless: FxHashSet::default(),
        }
    }

    fn around(&self, set: Points) -> Points {
        members(set).fold(0, |all, point| all | self.neighbours[point])
    }

    fn closed_to(&self, net: usize, taken: Points) -> Points {
        taken | self.all_pins & !self.goals[net].iter().sum::<Points>()
    }

    /// Whether each net from `first` on could be routed if it were the only one left.
    fn each_has_a_way(&self, first: usize, taken: Points) -> bool {
        (first..self.goals.len()).all(|net| {
            let (mut reached, mut newest) = (0, self.goals[net][0]);
            while newest != 0 {
                reached |= newest;
                newest = self.around(newest) & !reached & !self.closed_to(net, taken);
            }
            self.goals[net].iter().all(|goal| goal & reached != 0)
        })
    }

    fn route_net(&mut self, net: usize, taken: Points) -> bool {
        net == self.goals.len()
            || self.hopeless.insert((net, taken))
                && self.reach_goals(net, taken, self.goals[net][0])
    }

    fn reach_goals(&mut self, net: usize, taken: Points, tree: Points) -> bool {
        match self.goals[net].iter().find(|&goal| goal & tree == 0) {
            Some(&goal) => {
                members(goal & !taken).any(|start| self.extend(net, taken, tree, 0, start))
            }
            None => self.route_net(net + 1, taken | tree),
        }
    }

    /// Tries every path on from `end` to the tree that has no shortcut, as a shortest one has none.
    fn extend(
        &mut self,
        net: usize,
        taken: Points,
        tree: Points,
        before: Points,
        end: usize,
    ) -> bool {
        let path = before | 1 << end;
        if !self.each_has_a_way(net + 1, taken | tree | path) {
            return false;
        }
        if self.neighbours[end] & tree != 0 {
            return self.reach_goals(net, taken, tree | path);
        }
        let onward =
            self.neighbours[end] & !self.closed_to(net, taken) & !before & !self.around(before);
        members(onward).any(|next| self.extend(net, taken, tree, path, next))
    }
}
