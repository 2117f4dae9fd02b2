//! The polygons of all nets, with their crossings, and a way back from a change.

use std::hash::{Hash, Hasher};

use super::polygon::{Passage, Polygon};
use crate::chip::Point;
use crate::chip::solver::layout::Layout;
use crate::chip::solver::task::Task;

/// A net, and the number of one of its corners or edges.
pub(super) type Place = (usize, usize);

pub(super) struct Drawing<'a> {
    pub task: &'a Task,
    pub polygons: Vec<Polygon>,
    /// The nets that have a free corner, each as it was before.
    pub changed: Vec<(usize, Polygon)>,
}

/// Two edges that cross.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub edges: [Place; 2],
    pub centre: Point,
    pub directions: [Point; 2],
    /// Half the side of its square.
    pub half: f64,
}

impl Hash for Crossing {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.edges.hash(state);
    }
}

impl Crossing {
    pub fn nets(&self) -> [usize; 2] {
        self.edges.map(|(net, _)| net)
    }

    pub fn corners(&self) -> [Point; 4] {
        let (along, across) = (self.directions[0], self.directions[0].left());
        [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
            .map(|(x, y)| self.centre + (along * x + across * y) * self.half)
    }
}

impl<'a> Drawing<'a> {
    pub fn of(layout: &Layout<'a>) -> Self {
        let (task, chip) = (layout.task, &layout.task.chip);
        let polygon = |(net, route)| Polygon::of(&chip.nets[net], route, chip.rules_of(net).radius);
        let (mut polygons, ends): (Vec<_>, Vec<_>) =
            layout.routes().iter().enumerate().map(polygon).unzip();
        let edge_at = |net: usize, along: f64| ends[net].partition_point(|&end| end < along);
        for net in 0..polygons.len() {
            for pass in layout.crossings(net).filter(|pass| pass.other > net) {
                let nets = [net, pass.other];
                let theirs = layout.routes()[pass.other].along_nearest(pass.centre);
                let places = nets.map(|net| polygons[net].passages.len());
                for (own, along) in [pass.along, theirs].into_iter().enumerate() {
                    polygons[nets[own]].passages.push(Passage {
                        edge: edge_at(nets[own], along),
                        other: nets[1 - own],
                        twin: places[1 - own],
                    });
                }
            }
        }
        Self {
            task,
            polygons,
            changed: Vec::new(),
        }
    }

    pub fn crossing(&self, net: usize, passage: &Passage) -> Crossing {
        let twin = self.polygons[passage.other].passages[passage.twin];
        let edges = [(net, passage.edge), (passage.other, twin.edge)];
        let [from, theirs] = edges.map(|(net, edge)| self.polygons[net].corners[edge].at);
        let directions = edges.map(|(net, edge)| self.polygons[net].edges[edge].direction);
        let along = (theirs - from).cross(directions[1]) / directions[0].cross(directions[1]);
        Crossing {
            edges,
            centre: from + directions[0] * along,
            directions,
            half: self.task.chip.crossing_side([net, passage.other]) / 2.0,
        }
    }

    /// Whether an end of the edge is free.
    pub fn is_moving(&self, (net, edge): Place) -> bool {
        let corners = &self.polygons[net].corners;
        corners[edge].is_free || corners[edge + 1].is_free
    }

    /// Lets a corner move, unless it is a port or its net must keep to some headings. Tells whether
    /// that is new.
    pub fn free(&mut self, (net, corner): Place) -> bool {
        let polygon = &self.polygons[net];
        let is_fixed =
            (polygon.corners.get(corner)).is_some_and(|it| it.side != 0.0 && !it.is_free);
        if !is_fixed || self.task.chip.rules_of(net).angles != 0 {
            return false;
        }
        self.edit(net).corners[corner].is_free = true;
        true
    }

    fn edit(&mut self, net: usize) -> &mut Polygon {
        if self.changed.iter().all(|&(other, _)| other != net) {
            self.changed.push((net, self.polygons[net].clone()));
        }
        &mut self.polygons[net]
    }

    /// Adds a flat corner beyond the crossing at `passage`, which can take over the turn of `corner`.
    /// Returns where that is then.
    pub fn add_stand_in(&mut self, (net, corner): Place, passage: usize) -> Place {
        let polygon = &self.polygons[net];
        let edge = polygon.passages[passage].edge;
        let (start, line) = (polygon.corners[edge], polygon.edges[edge]);
        let along = |passage| (self.crossing(net, passage).centre - start.at).dot(line.direction);
        let places: Vec<_> = polygon.passages.iter().map(along).collect();
        let (own, arm, is_after) = (places[passage], self.task.arm, corner == edge);
        let on_edge = (places.iter().zip(&polygon.passages)).filter(|(_, it)| it.edge == edge);
        let others = on_edge.map(|(&place, _)| place);
        // It goes in the middle of the straight that is left on that side.
        let middle = if is_after {
            let last = line.length - polygon.corners[edge + 1].tangent;
            let ends = others.filter(|&place| place > own).map(|place| place - arm);
            ends.fold(last, f64::min).midpoint(own + arm)
        } else {
            let starts = others.filter(|&place| place < own).map(|place| place + arm);
            starts.fold(start.tangent, f64::max).midpoint(own - arm)
        };
        let is_beyond: Vec<_> = places.iter().map(|&place| place > middle).collect();
        let side = polygon.corners[corner].side;
        self.edit(net).insert(edge, middle, side, &is_beyond);
        self.free((net, edge));
        self.free((net, edge + 2));
        (net, corner + usize::from(!is_after))
    }

    /// Removes the corners that don't turn, and those of `flattening` that nearly don't. Tells whether
    /// there were any.
    pub fn remove_flat_corners(&mut self, flattening: &[Place]) -> bool {
        let (mut has_removed, margin) = (false, 0.2 * self.task.clearance);
        for place in 0..self.changed.len() {
            let net = self.changed[place].0;
            for corner in (1..self.polygons[net].edges.len()).rev() {
                let polygon = &self.polygons[net];
                let turn = polygon.turns[corner].abs();
                let is_nearly_flat = turn < 0.02 && turn * polygon.swung_length(corner) < margin;
                if turn < 1e-7 || (is_nearly_flat && flattening.contains(&(net, corner))) {
                    self.free((net, corner - 1));
                    self.free((net, corner + 1));
                    self.polygons[net].remove(corner);
                    has_removed = true;
                }
            }
        }
        has_removed
    }

    /// The free corners, each net's in a row.
    pub fn free_corners(&self) -> impl Iterator<Item = Place> {
        self.changed.iter().flat_map(|&(net, _)| {
            let corners = self.polygons[net].corners.iter().enumerate();
            corners.filter_map(move |(place, corner)| corner.is_free.then_some((net, place)))
        })
    }

    pub fn keep(&mut self) {
        for (net, _) in self.changed.drain(..) {
            self.polygons[net].settle();
        }
    }

    pub fn undo(&mut self) {
        for (net, polygon) in self.changed.drain(..) {
            self.polygons[net] = polygon;
        }
    }
}
