//! Routes laid on the chip, legal or not, with their crossings and an index of what lies where.

mod guidance;
mod near;
mod scan;
mod segment;
mod square;

use std::ops::Range;

pub(super) use scan::{Conflict, Findings};
pub(super) use segment::{SLACK, Segment};
use square::Square;

use super::buckets::Buckets;
use super::route::{Route, bends};
use super::task::Task;
use crate::chip::{Point, Rect, Routing};

/// Something that takes up room.
enum Item {
    Box {
        device: usize,
        rect: Rect,
    },
    Wire {
        net: usize,
        segment: Segment,
    },
    Crossing {
        square: Square,
        nets: [usize; 2],
        wires: [u32; 2],
    },
    Removed,
}

/// A crossing as one of its nets sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass {
    pub other: usize,
    pub centre: Point,
    /// How far along the net's route it lies.
    pub along: f64,
}

pub(super) struct Layout<'a> {
    pub task: &'a Task,
    routes: Vec<Route>,
    /// For each net whose route has smooth curves, that route with their arcs in their place.
    in_arcs: Vec<Option<Route>>,
    items: Vec<Item>,
    unused: Vec<u32>,
    buckets: Buckets,
    /// For each net, the item of each of its [plain](Self::plain) curves.
    wires: Vec<Vec<u32>>,
    /// For each net, the items of its crossings.
    squares: Vec<Vec<u32>>,
}

impl<'a> Layout<'a> {
    /// The devices alone.
    pub fn new(task: &'a Task) -> Self {
        let chip = &task.chip;
        let mut buckets = Buckets::new(&chip.die, 2.0 * task.turn_spacing);
        for (id, (_, rect)) in chip.boxes().enumerate() {
            // The box's long axis, with a margin that covers the rest.
            let margin = rect.width().min(rect.height()) / 2.0;
            let axis = rect.grown(-margin);
            buckets.insert(id as u32, [axis.low, axis.high], margin);
        }
        Self {
            task,
            routes: vec![Route::default(); chip.nets.len()],
            in_arcs: vec![None; chip.nets.len()],
            items: chip
                .boxes()
                .map(|(device, rect)| Item::Box { device, rect })
                .collect(),
            unused: Vec::new(),
            buckets,
            wires: vec![Vec::new(); chip.nets.len()],
            squares: vec![Vec::new(); chip.nets.len()],
        }
    }

    pub fn of(task: &'a Task, routes: &[Route]) -> Self {
        let mut layout = Self::new(task);
        for (net, route) in routes.iter().enumerate() {
            layout.lay(net, route.clone());
        }
        layout
    }

    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    /// The route of `net` in curves that can be measured.
    fn plain(&self, net: usize) -> &Route {
        self.in_arcs[net].as_ref().unwrap_or(&self.routes[net])
    }

    pub fn routing(&self) -> Routing {
        let routes = self.routes.iter().map(Route::pieces).collect();
        Routing { routes }
    }

    pub fn crossing_count(&self, net: usize) -> usize {
        self.squares[net].len()
    }

    pub fn crossings(&self, net: usize) -> impl Iterator<Item = Pass> {
        let starts: Vec<_> = self.plain(net).measured().collect();
        self.squares[net].iter().filter_map(move |&id| {
            let Item::Crossing {
                square,
                nets,
                wires,
            } = &self.items[id as usize]
            else {
                return None;
            };
            let own = usize::from(nets[1] == net);
            let place = self.wires[net]
                .iter()
                .position(|&wire| wire == wires[own])?;
            let (before, curve) = starts[place];
            Some(Pass {
                other: nets[1 - own],
                centre: square.centre,
                along: before + curve.along(square.centre),
            })
        })
    }

    /// Each net's loss.
    pub fn losses(&self) -> Vec<f64> {
        let rules = &self.task.chip.rules;
        let loss = |(net, route): (usize, &Route)| {
            route.loss(rules) + rules.loss(0.0, 0.0, self.crossing_count(net))
        };
        self.routes.iter().enumerate().map(loss).collect()
    }

    /// The objective, in dB.
    pub fn objective(&self) -> f64 {
        self.task.graph.objective(&self.losses(), 0.0)
    }

    /// Each net's crossings.
    pub fn crossing_counts(&self) -> impl Iterator<Item = usize> {
        (0..self.routes.len()).map(|net| self.crossing_count(net))
    }

    /// What routings are compared by: the objective, with the price of bends and of near runs. A net
    /// that is on no bad path pays a little for its bends too.
    pub fn value(&self) -> f64 {
        let (task, mut losses, mut extra) = (self.task, self.losses(), 0.0);
        for (net, route) in self.routes.iter().enumerate() {
            let bends = task.bend_price * bends(route.curves.iter().map(|curve| curve.piece));
            losses[net] += bends;
            extra +=
                task.tie_weight() * bends + self.near_cost(net, route.curves.iter().copied()) / 2.0;
        }
        task.graph.objective(&losses, 0.0) + extra
    }

    /// Gives `net` another route. Returns the old one, and which of the new curves differ from it.
    pub fn lay(&mut self, net: usize, route: Route) -> (Route, Range<usize>) {
        let is_smooth = route.curves.iter().any(|curve| curve.piece.is_smooth());
        let in_arcs = is_smooth.then(|| Route {
            curves: route.curves.iter().flat_map(|curve| curve.arcs()).collect(),
        });
        let old_arcs = std::mem::replace(&mut self.in_arcs[net], in_arcs);
        let old = std::mem::replace(&mut self.routes[net], route);
        let [gone, changed] = difference(old_arcs.as_ref().unwrap_or(&old), self.plain(net));

        for index in gone.clone() {
            self.remove_wire(net, self.wires[net][index]);
        }
        let mut nearby = Vec::new();
        let added: Vec<u32> = (changed.clone())
            .map(|index| self.add_wire(net, self.plain(net).curves[index].into(), &mut nearby))
            .collect();
        self.wires[net].splice(gone, added);
        let changed = match is_smooth || old_arcs.is_some() {
            true => difference(&old, &self.routes[net])[1].clone(),
            false => changed,
        };
        (old, changed)
    }

    fn add_wire(&mut self, net: usize, segment: Segment, nearby: &mut Vec<u32>) -> u32 {
        let wire = self.add(Item::Wire { net, segment });
        if segment.line().is_none() {
            return wire;
        }
        self.buckets.gather(segment.chord(), 0.0, nearby);
        for &id in nearby.iter() {
            if let Item::Wire {
                net: other,
                segment: theirs,
            } = self.items[id as usize]
                && other != net
                && let Some((square, _)) = self.square_of([net, other], &segment, 0.0, &theirs)
            {
                let (nets, wires) = ([net, other], [wire, id]);
                let crossing = self.add(Item::Crossing {
                    square,
                    nets,
                    wires,
                });
                nets.iter()
                    .for_each(|&net| self.squares[net].push(crossing));
            }
        }
        wire
    }

    fn remove_wire(&mut self, net: usize, wire: u32) {
        for index in (0..self.squares[net].len()).rev() {
            let id = self.squares[net][index];
            if let Item::Crossing { nets, wires, .. } = self.items[id as usize]
                && wires.contains(&wire)
            {
                for net in nets {
                    self.squares[net].retain(|&other| other != id);
                }
                self.remove(id);
            }
        }
        self.remove(wire);
    }

    fn add(&mut self, item: Item) -> u32 {
        let id = self.unused.pop().unwrap_or_else(|| {
            self.items.push(Item::Removed);
            self.items.len() as u32 - 1
        });
        if let Some((chord, margin)) = item.extent() {
            self.buckets.insert(id, chord, margin);
        }
        self.items[id as usize] = item;
        id
    }

    fn remove(&mut self, id: u32) {
        let item = std::mem::replace(&mut self.items[id as usize], Item::Removed);
        if let Some((chord, margin)) = item.extent() {
            self.buckets.remove(id, chord, margin);
        }
        self.unused.push(id);
    }

    pub fn devices_near(&self, point: Point, distance: f64) -> Vec<usize> {
        let mut nearby = Vec::new();
        self.buckets.gather([point; 2], distance, &mut nearby);
        let device = |id: u32| match self.items[id as usize] {
            Item::Box { device, rect } if rect.distance_to(point) <= distance => Some(device),
            _ => None,
        };
        let mut devices: Vec<_> = nearby.into_iter().filter_map(device).collect();
        devices.dedup();
        devices
    }

    /// Calls `visit` with at least each wire within `distance` of `chord`, and its net.
    pub fn wires_near(
        &self,
        chord: [Point; 2],
        distance: f64,
        nearby: &mut Vec<u32>,
        mut visit: impl FnMut(usize, &Segment),
    ) {
        self.buckets.gather(chord, distance, nearby);
        for &id in nearby.iter() {
            if let Item::Wire { net, segment } = &self.items[id as usize] {
                visit(*net, segment);
            }
        }
    }
}

/// The curves of each of two routes between those that they start and end with alike.
fn difference(was: &Route, now: &Route) -> [Range<usize>; 2] {
    let (was, now) = (&was.curves, &now.curves);
    let head = was.iter().zip(now).take_while(|(a, b)| a == b).count();
    let backwards = was[head..].iter().rev().zip(now[head..].iter().rev());
    let tail = backwards.take_while(|(a, b)| a == b).count();
    [head..was.len() - tail, head..now.len() - tail]
}

impl Item {
    /// A chord and a margin round it that hold an item that can move.
    fn extent(&self) -> Option<([Point; 2], f64)> {
        match self {
            Self::Wire { segment, .. } => Some((segment.chord(), segment.bulge)),
            Self::Crossing { square, .. } => Some(([square.centre; 2], square.reach())),
            Self::Box { .. } | Self::Removed => None,
        }
    }
}

#[cfg(test)]
mod tests;
