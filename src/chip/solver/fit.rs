//! Turns a sketch into legal routes. Nets are routed one by one, and those that clash are routed
//! again, at rising prices for the places where they did.

use fastrand::Rng;

use super::layout::{Clash, Layout};
use super::maze::{History, Maze, Request};
use super::route::Route;
use super::sketch::Sketch;
use crate::chip::{Curve, Piece, Point, Port};
use crate::run::Deadline;

/// The rounds of rerouting after which a sketch is given up.
const MOST_ROUNDS: usize = 60;
/// A legal net is routed this often in the hope of losing a crossing that the sketch has not.
const TRIES_FOR_THE_PLAN: usize = 4;
/// A search's patience at a net's first try, and what each further try adds.
const PATIENCE: usize = 300;
const MORE_PATIENCE: usize = 150;
const MOST_PATIENCE: usize = 3000;
/// A net is given up after this many searches in a row that found nothing at all.
const MOST_MISSES: usize = 6;

/// Why a net has no legal route.
pub(super) enum Misfit {
    /// The search found no way between the devices, and got as far as this.
    NoWay(Point),
    NoTime,
    TooLong,
    Clashes(Vec<Clash>),
}

pub(super) struct Fitter<'a, 'b> {
    layout: &'b mut Layout<'a>,
    sketch: &'b Sketch<'a>,
    maze: Maze,
    history: History,
    tries: Vec<usize>,
    rng: Rng,
}

impl<'a, 'b> Fitter<'a, 'b> {
    pub fn new(layout: &'b mut Layout<'a>, sketch: &'b Sketch<'a>, seed: u64) -> Self {
        let nets = layout.routes().len();
        Self {
            history: History::new(layout.task.roomy / 2.0),
            layout,
            sketch,
            maze: Maze::default(),
            tries: vec![0; nets],
            rng: Rng::with_seed(seed),
        }
    }

    /// Routes `nets`, and any others that must make way. Returns the nets that did not fit.
    pub fn run(mut self, mut nets: Vec<usize>, deadline: &Deadline) -> Vec<(usize, Misfit)> {
        for &net in &nets {
            self.hold_ports(net);
        }
        // Nets with many crossings come last, when the others lie straight for them.
        self.rng.shuffle(&mut nets);
        nets.sort_by_key(|&net| self.sketch.partners(net).len());
        let mut lost = Vec::new();
        for &net in &nets {
            if deadline.passed() {
                lost.push((net, Misfit::NoTime));
            } else if !(0..MOST_MISSES).any(|_| self.reroute(net)) {
                lost.push((net, Misfit::NoWay(self.maze.furthest())));
            }
        }
        if !lost.is_empty() {
            return lost;
        }

        let mut suspects = nets;
        for round in 0..MOST_ROUNDS {
            log::trace!(
                "round {round}: {} suspects, work {}",
                suspects.len(),
                self.maze.work
            );
            let mut next = Vec::new();
            self.rng.shuffle(&mut suspects);
            for &net in &suspects {
                let clashes = self.layout.clashes(net);
                let may_stray = self.tries[net] > TRIES_FOR_THE_PLAN || round > MOST_ROUNDS / 2;
                if clashes.is_empty() && (may_stray || self.follows_sketch(net)) {
                    continue;
                }
                clashes
                    .iter()
                    .for_each(|clash| self.history.record(clash.at));
                if !deadline.passed() {
                    self.reroute(net);
                }
                next.push(net);
                next.extend(self.layout.clashes(net).iter().map(|clash| clash.net));
                next.extend(self.layout.crossings(net).map(|crossing| crossing.other));
            }
            next.sort_unstable();
            next.dedup();
            suspects = next;
            if suspects.is_empty() || deadline.passed() {
                break;
            }
        }
        let clashes = suspects
            .into_iter()
            .map(|net| (net, self.layout.clashes(net)));
        let clashing = clashes.filter(|(_, clashes)| !clashes.is_empty());
        clashing
            .map(|(net, clashes)| (net, Misfit::Clashes(clashes)))
            .collect()
    }

    /// Takes out the route of `net`, but for a stub at each port that keeps the others off.
    fn hold_ports(&mut self, net: usize) {
        let chip = &self.layout.task.chip;
        let stub = |port: &Port| {
            Curve::new(
                port.pose,
                Piece::Straight(port.depth + chip.rules.radius / 2.0),
            )
        };
        let curves = chip.nets[net].ports().map(stub).to_vec();
        self.layout.lay(net, Route { curves });
    }

    /// Whether `net` has no crossing that the sketch has not.
    fn follows_sketch(&self, net: usize) -> bool {
        let mut planned = self.sketch.partners(net).to_vec();
        self.layout.crossings(net).all(|crossing| {
            let place = planned
                .iter()
                .position(|&partner| partner == crossing.other);
            place.map(|place| planned.swap_remove(place)).is_some()
        })
    }

    /// Gives `net` a new route, if the search finds one.
    fn reroute(&mut self, net: usize) -> bool {
        let (old, _) = self.layout.lay(net, Route::default());
        let (roomy, tries) = (self.layout.task.roomy, self.tries[net]);
        let finest = if tries < 3 { 0.25 } else { 0.1 };
        let request = Request {
            net,
            guide: &self.sketch.guide(net),
            partners: self.sketch.partners(net),
            history: &self.history,
            backwards: self.rng.bool(),
            step: roomy * (finest + 0.2 * self.rng.f64()),
            patience: MOST_PATIENCE.min(PATIENCE + MORE_PATIENCE * tries),
        };
        let route = self.maze.find(self.layout, &request);
        let found = route.is_some();
        self.layout.lay(net, route.unwrap_or(old));
        self.tries[net] += 1;
        found
    }
}
