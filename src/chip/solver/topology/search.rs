//! A* for one net's thin line. Its nodes are the gaps between the lines that pass an edge.

use super::{Step, Topology};
use crate::chip::Point;
use crate::chip::solver::mesh::{Side, Terminal, next_side};
use crate::chip::solver::parameters::objective::NO_CROSSING;
use crate::chip::solver::queue::Queue;

/// The first node is the source, and the second the target.
const TARGET: usize = 1;

#[derive(Clone, Copy, Default)]
struct Gap {
    cost: f64,
    length: f64,
    at: Point,
    before: usize,
    /// The side by which the line enters its next triangle, and the gap's place along that side.
    side: usize,
    place: usize,
    done: bool,
}

/// What the line of one net is charged.
pub(super) struct Terms<'a> {
    /// How much each net's loss counts.
    pub weights: &'a [f64],
    /// The line is no longer than this, if it can help it.
    pub longest: f64,
    /// Lengths count up to this share more, by a chance that `salt` decides for each edge.
    pub noise: f64,
    pub salt: u64,
}

#[derive(Default)]
pub(super) struct LineSearch {
    gaps: Vec<Gap>,
    /// For each edge that has been reached, its first node.
    first_gap: Vec<usize>,
    reached: Vec<usize>,
    /// For each net, a bit for each chord of which the walk round a triangle has passed one end.
    open: Vec<u64>,
    queue: Queue,
    /// How many gaps have been looked at, by all searches.
    pub work: u64,
}

impl LineSearch {
    /// About the cheapest line for `net`, which has none. It is empty if there is no way.
    pub fn find(&mut self, topology: &Topology, net: usize, terms: &Terms) -> Vec<Step> {
        let mesh = topology.task.mesh();
        let [Some(source), Some(target)] = mesh.terminals[net] else {
            return Vec::new();
        };
        self.first_gap.resize(mesh.sides.len(), 0);
        self.open.resize(topology.lines.len(), 0);
        self.reached
            .drain(..)
            .for_each(|edge| self.first_gap[edge] = 0);
        let end = |terminal: Terminal, cost| Gap {
            cost,
            at: terminal.at,
            side: terminal.side,
            place: place_on_wall(topology, terminal),
            ..Gap::default()
        };
        self.gaps.clear();
        self.gaps
            .extend([end(source, 0.0), end(target, f64::INFINITY)]);
        self.queue.clear();
        self.queue.push(0.0, 0);
        while let Some(node) = self.queue.pop() {
            if node == TARGET {
                return self.steps(topology);
            } else if !std::mem::replace(&mut self.gaps[node].done, true) {
                self.expand(topology, net, terms, node);
            }
        }
        Vec::new()
    }

    /// Walks once round the triangle. To reach a gap, the line crosses the chords that are open.
    fn expand(&mut self, topology: &Topology, net: usize, terms: &Terms, node: usize) {
        let (task, mesh) = (topology.task, topology.task.mesh());
        let (here, target) = (self.gaps[node], self.gaps[TARGET]);
        let rules = task.chip.rules_of(net);
        let per_micron = task.per_micron * terms.weights[net];
        let own_cramp = f64::from(task.confined[net]) * topology.cramped(net);
        let price = |other: usize| {
            let full = topology.partners[other].len() >= topology.crossing_room(other);
            let ban = f64::from(!task.chip.may_cross([net, other])) * NO_CROSSING;
            task.crossing_price * (terms.weights[net] + terms.weights[other])
                + (f64::from(full) * topology.cramped(other) + own_cramp + ban) * task.unit
        };
        let (mut side, mut crossed) = (here.side, 0.0);
        for lap in 0..4 {
            let edge = mesh.edge(side);
            let count = topology.passages[edge].len();
            let twin = mesh.sides[side].twin.filter(|_| side != here.side);
            let at = match twin {
                Some(_) => crossing_point(&mesh.sides[side], here.at, target.at),
                None => target.at,
            };
            let [step, left] = [at - here.at, target.at - at].map(|step| rules.length_of(step));
            let too_long = (here.length + step + left - terms.longest).max(0.0);
            let chance = (edge as u64 ^ terms.salt).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 54;
            let stretch = 1.0 + terms.noise * chance as f64 / 1024.0;
            let cost = here.cost + per_micron * step * stretch + topology.charge(edge);
            let ahead = per_micron * left + task.unit * too_long / task.turn_spacing;
            let first = twin.map(|_| self.reach(edge, count));

            let from = if lap == 0 { here.place } else { 0 };
            let to = if lap == 3 { here.place } else { count };
            self.work += (to - from + 4) as u64;
            for place in from..=to {
                let next = match (twin, first) {
                    (Some(twin), Some(first)) => {
                        let rank = if edge == side { place } else { count - place };
                        Some((first + rank, twin as usize, count - place))
                    }
                    _ => ((side, place) == (target.side, target.place))
                        .then_some((TARGET, side, place)),
                };
                let cost = cost + f64::max(crossed, 0.0);
                if let Some((next, side, place)) = next
                    && !self.gaps[next].done
                    && cost < self.gaps[next].cost
                {
                    let length = here.length + step;
                    self.gaps[next] = Gap {
                        cost,
                        length,
                        at,
                        before: node,
                        side,
                        place,
                        done: false,
                    };
                    self.queue.push(cost + ahead, next);
                }
                if place < to {
                    let (other, bit) = topology.chord(side, edge, place);
                    self.open[other] ^= bit;
                    crossed += if self.open[other] & bit == 0 {
                        -price(other)
                    } else {
                        price(other)
                    };
                }
            }
            side = next_side(side);
        }
    }

    /// The first of the nodes of an edge that `count` lines pass.
    fn reach(&mut self, edge: usize, count: usize) -> usize {
        if self.first_gap[edge] == 0 {
            self.first_gap[edge] = self.gaps.len();
            self.reached.push(edge);
            let unreached = Gap {
                cost: f64::INFINITY,
                ..Gap::default()
            };
            self.gaps.resize(self.gaps.len() + count + 1, unreached);
        }
        self.first_gap[edge]
    }

    fn steps(&self, topology: &Topology) -> Vec<Step> {
        let mesh = topology.task.mesh();
        let nodes = std::iter::successors(Some(TARGET), |&node| {
            (node > 0).then(|| self.gaps[node].before)
        });
        // Each step's side, edge and gap, and for two ports in one gap their order.
        let mut gaps: Vec<_> = nodes
            .map(|node| {
                let Gap {
                    side, place, at, ..
                } = self.gaps[node];
                let edge = mesh.edge(side);
                let gap = if edge == side {
                    place
                } else {
                    topology.passages[edge].len() - place
                };
                let left_by = mesh.sides[side].twin.map_or(side, |twin| twin as usize);
                (
                    left_by,
                    edge,
                    (gap, at.distance(mesh.sides[edge].from), node),
                )
            })
            .collect();
        gaps.reverse();
        let step = |&(side, edge, order): &(usize, usize, (usize, f64, usize))| {
            let own_before = gaps
                .iter()
                .filter(|other| other.1 == edge && other.2 < order);
            Step {
                side,
                rank: order.0 + own_before.count(),
            }
        };
        gaps.iter().map(step).collect()
    }
}

/// How many lines start on the same wall before `terminal`.
fn place_on_wall(topology: &Topology, terminal: Terminal) -> usize {
    let mesh = topology.task.mesh();
    let corner = mesh.sides[terminal.side].from;
    topology.passages[terminal.side].partition_point(|passage| {
        let other = mesh.terminals[passage.net as usize][usize::from(passage.step > 0)];
        other.is_some_and(|other| other.at.distance(corner) < terminal.at.distance(corner))
    })
}

/// The point of `side` by which the way from `from` to `to` is shortest.
fn crossing_point(side: &Side, from: Point, to: Point) -> Point {
    let along = side.to - side.from;
    let [(from_along, from_aside), (to_along, to_aside)] = [from, to].map(|point| {
        (
            along.dot(point - side.from),
            along.cross(point - side.from).abs(),
        )
    });
    let share = from_aside / (from_aside + to_aside).max(f64::MIN_POSITIVE);
    let meeting = (from_along + (to_along - from_along) * share) / along.dot(along);
    side.from + along * meeting.clamp(0.0, 1.0)
}
