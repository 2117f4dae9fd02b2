//! Detailed routing, which turns a topology into legal routes. The crossings are anchored where the
//! embedding has them, and each net is routed from anchor to anchor. Negotiation then resolves the
//! conflicts.

mod anchors;
mod negotiate;
mod stagger;
mod window;

use fastrand::Rng;

use self::anchors::{Anchor, lay_anchors};

use super::layout::{Conflict, Layout};
use super::maze::{History, Maze, Request};
use super::parameters::detailed::{MORE_PATIENCE, MOST_MISSES, MOST_PATIENCE, PATIENCE};
use super::parameters::heuristic::OPTIONAL;
use super::route::Route;
use super::spreading::{Embedding, Waypoint};
use super::topology::Topology;
use crate::chip::{Piece, Point, Pose};
use crate::run::Deadline;

/// Why a net has no legal route.
pub(super) enum Failure {
    /// The search found no way between the devices, and got as far as this.
    NoWay(Point),
    NoTime,
    TooLong,
    /// The checker found this fault here.
    Illegal(Point, String),
    Conflicts(Vec<Conflict>),
}

pub(super) struct DetailedRouter<'a, 'b> {
    layout: &'b mut Layout<'a>,
    topology: &'b Topology<'a>,
    embedding: Embedding,
    maze: Maze,
    history: History,
    rng: Rng,
    deadline: &'b Deadline,
}

impl<'a, 'b> DetailedRouter<'a, 'b> {
    pub fn new(
        layout: &'b mut Layout<'a>,
        topology: &'b Topology<'a>,
        seed: u64,
        deadline: &'b Deadline,
    ) -> Self {
        let embedding = Embedding::of(layout.task, topology, &deadline.share(OPTIONAL));
        Self {
            history: History::new(layout.task.turn_spacing / 2.0),
            embedding,
            layout,
            topology,
            maze: Maze::default(),
            rng: Rng::with_seed(seed),
            deadline,
        }
    }

    /// Routes `nets`, and any others that must make way. Returns the nets that did not fit.
    pub fn run(mut self, mut nets: Vec<usize>) -> Vec<(usize, Failure)> {
        let chip = &self.layout.task.chip;
        for (net, ends) in chip.nets.iter().enumerate() {
            if let Some(fixed) = &ends.fixed {
                self.layout.lay(net, Route::of(ends.source.pose, fixed));
            }
        }
        nets.retain(|&net| !chip.nets[net].is_fixed());
        let staggers = stagger::staggers(self.layout.task, &self.embedding);
        let anchors = lay_anchors(self.layout, &self.embedding, &staggers, &nets);
        // A net comes after those that it must go round.
        self.rng.shuffle(&mut nets);
        nets.sort_by(|&a, &b| {
            (staggers[a][0] + staggers[a][1]).total_cmp(&(staggers[b][0] + staggers[b][1]))
        });
        let mut failures = Vec::new();
        nets.retain(|&net| {
            let route = self
                .route_through(net, &anchors[net])
                .map_err(|failure| failures.push((net, failure)));
            let found = route.is_ok();
            self.layout.lay(net, route.unwrap_or_default());
            found
        });

        for net in self.negotiate(nets) {
            let conflicts: Vec<_> = self
                .layout
                .conflicts(net)
                .into_iter()
                .map(|(_, conflict)| conflict)
                .collect();
            failures
                .extend((!conflicts.is_empty()).then_some((net, Failure::Conflicts(conflicts))));
        }
        failures
    }

    /// A first route for `net` through its anchors, or through as many as it can reach.
    fn route_through(&mut self, net: usize, anchors: &[Anchor]) -> Result<Route, Failure> {
        let ends = &self.layout.task.chip.nets[net];
        let apart = ends.source.pose.at.distance(ends.target.pose.at);
        let straight = Route::of(ends.source.pose, &[Piece::Straight(apart)]);
        if apart <= ends.source.depth + ends.target.depth + 1e-3
            && ends
                .source
                .pose
                .ahead(apart)
                .is_at(ends.target.pose.reversed())
        {
            return Ok(straight);
        }
        let mut partners = self.topology.partners(net).to_vec();
        for crossing in self.layout.crossings(net) {
            remove_one(&mut partners, crossing.other);
        }
        let (mut route, mut last) = (Route::from_iter([anchors[0].curve]), anchors[0]);
        for (index, anchor) in anchors.iter().enumerate().skip(1) {
            let ends = [last.curve.end, anchor.curve.start];
            let line = &self.embedding.lines[net][last.waypoint..=anchor.waypoint];
            let is_clear = |waypoint: &&Waypoint| {
                [last, *anchor]
                    .iter()
                    .all(|anchor| anchor.is_clear_of(waypoint.at))
            };
            let inner = line[1..line.len() - 1].iter().filter(is_clear).copied();
            let [from, to] =
                [(ends[0], line[0]), (ends[1], line[line.len() - 1])].map(|(end, waypoint)| {
                    Waypoint {
                        at: end.at,
                        ..waypoint
                    }
                });
            let guide: Vec<_> = [from].into_iter().chain(inner).chain([to]).collect();
            let is_port = index + 1 == anchors.len();
            let mut stretch = Err(Failure::NoTime);
            for miss in 0..if is_port { MOST_MISSES } else { 2 } {
                if stretch.is_err() && !self.deadline.passed() {
                    let congestion = (4 * miss * miss) as f64;
                    // The topology may ask for a turn that the port has no room for.
                    let straight = [from, to].map(|end| Waypoint {
                        room: f64::MAX.sqrt(),
                        ..end
                    });
                    let guide = if miss % 3 == 2 { &straight[..] } else { &guide };
                    stretch = self
                        .search(net, ends, guide, &partners, congestion)
                        .map_err(Failure::NoWay);
                }
            }
            match stretch {
                Ok(stretch) => route.extend(stretch.curves.into_iter().chain([anchor.curve])),
                Err(_) if !is_port => continue,
                Err(_) if last.waypoint > 0 => {
                    return self.route_through(net, &[anchors[0], *anchor]);
                }
                Err(failure) => return Err(failure),
            }
            last = *anchor;
        }
        Ok(route)
    }

    /// The more `congestion` a place has in its history, the finer, longer and freer is the search.
    fn search(
        &mut self,
        net: usize,
        ends: [Pose; 2],
        guide: &[Waypoint],
        partners: &[usize],
        congestion: f64,
    ) -> Result<Route, Point> {
        let finest = if congestion < 3.0 { 0.2 } else { 0.08 };
        let request = Request {
            net,
            ends,
            guide,
            fidelity: (1.0 + congestion / 2.0).recip(),
            partners,
            history: &self.history,
            backwards: self.rng.bool(),
            step: self.layout.task.turn_spacing * (finest + 0.2 * self.rng.f64()),
            patience: MOST_PATIENCE.min(PATIENCE + MORE_PATIENCE * congestion) as usize,
        };
        self.maze.find(self.layout, &request)
    }
}

/// Takes one `net` off `nets`, if it is there.
fn remove_one(nets: &mut Vec<usize>, net: usize) -> bool {
    let place = nets.iter().position(|&other| other == net);
    place.map(|place| nets.swap_remove(place)).is_some()
}

#[cfg(test)]
mod tests;
