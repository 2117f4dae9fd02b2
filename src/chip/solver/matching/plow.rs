//! Makes room by plowing routes along one direction, without a change to any net's length or turning.
//!
//! A net's straights along that direction are *links*, and its parts between them are rigid *blocks*.
//! A block that moves shortens one link by what it adds to the other, and pushes the blocks in its way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::canvas::{Canvas, Changes};
use super::edges::{Edge, Frame, PLAY, hull};
use crate::chip::solver::parameters::matching::EDGE_WORK;
use crate::chip::solver::route::Route;
use crate::chip::{Piece, Point, Rect};

struct Block {
    net: usize,
    /// The places of its curves in the route.
    places: Range<usize>,
    edges: Vec<Edge>,
    bounds: Rect,
    /// The centres of the crossings that move with it.
    crossings: Vec<Point>,
    is_fixed: bool,
    /// The block beyond the link that it shortens, and what that link can give.
    link: Option<(usize, f64)>,
    /// How far it has moved.
    shift: f64,
}

/// Moves along the x axis of its frame.
pub(super) struct Plow<'a, 'b> {
    canvas: &'b Canvas<'a>,
    frame: Frame,
    blocks: Vec<Block>,
    /// The blocks of each net that has been cut into some.
    of_net: FxHashMap<usize, Range<usize>>,
}

impl<'a, 'b> Plow<'a, 'b> {
    pub fn new(canvas: &'b Canvas<'a>, frame: Frame) -> Self {
        Self {
            canvas,
            frame,
            blocks: Vec::new(),
            of_net: FxHashMap::default(),
        }
    }

    /// Pushes what it can out of `area`, which is in its frame.
    pub fn clear(mut self, area: Rect) -> Changes {
        let margin = self.canvas.task().separation / 2.0;
        let inside = |edge: &&Edge| edge.bounds().meets(&area.grown(margin - 10.0 * PLAY));
        let mut intruders = Vec::new();
        for block in self.blocks_in(area.grown(2.0 * margin)) {
            let edges = self.blocks[block].edges.iter().filter(inside);
            let rear = edges.map(|edge| edge.bounds().low.x).reduce(f64::min);
            intruders.extend(rear.map(|rear| (area.high.x + margin - rear, block)));
        }
        intruders.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (distance, block) in intruders {
            self.push(block, distance - self.blocks[block].shift);
        }
        self.changes()
    }

    /// Draws out the U-turn of `net` at `places`, by at most `wanted`. Returns the changes and how far.
    pub fn stretch(
        canvas: &'b Canvas<'a>,
        net: usize,
        places: Range<usize>,
        wanted: f64,
    ) -> (Changes, f64) {
        let curves = &canvas.route(net).curves;
        let mut plow = Self::new(canvas, Frame::at(curves[places.start].start));
        let ends = [curves[places.start].start.at, curves[places.end - 1].end.at];
        if ends.iter().any(|&end| plow.is_crowded(net, end)) {
            return (Vec::new(), 0.0);
        }
        plow.add(
            net,
            &[0..places.start, places.clone(), places.end..curves.len()],
        );
        let distance = plow.push(1, wanted);
        plow.blocks[1].shift = 0.0;
        let mut changes = plow.changes();
        changes.push((net, stretched(canvas.route(net), places, distance)));
        (changes, distance)
    }

    /// Moves a block as far as it can, up to `wanted`. It is Dijkstra's algorithm on the slacks.
    fn push(&mut self, first: usize, wanted: f64) -> f64 {
        let (mut distance, mut members, mut seen) =
            (wanted.max(0.0), Vec::new(), FxHashSet::default());
        // The bits of a number that is not negative sort as it does.
        let mut queue = BinaryHeap::from([Reverse((0, first))]);
        while let Some(Reverse((bits, block))) = queue.pop() {
            let delay = f64::from_bits(bits);
            if delay >= distance || self.blocks[block].is_fixed {
                distance = distance.min(delay);
                break;
            } else if !seen.insert(block) {
                continue;
            }
            members.push((block, delay));
            for (other, slack) in self.limits(block, distance - delay) {
                match other {
                    Some(other) => queue.push(Reverse(((delay + slack).abs().to_bits(), other))),
                    None => distance = distance.min(delay + slack),
                }
            }
        }
        for (block, delay) in members {
            self.blocks[block].shift += (distance - delay).max(0.0);
        }
        distance
    }

    /// The blocks and walls that a block meets within `range`, each with how far it can go until then.
    fn limits(&mut self, id: usize, range: f64) -> Vec<(Option<usize>, f64)> {
        let task = self.canvas.task();
        let swept = |rect: Rect, shift: f64| Rect {
            low: rect.low + Point::new(shift, 0.0),
            high: rect.high + Point::new(shift + range, 0.0),
        };
        let area = swept(self.blocks[id].bounds, self.blocks[id].shift).grown(task.separation);
        let others = self.blocks_in(area);
        let block = &self.blocks[id];
        let slack = |edge: &Edge, shift: f64| {
            let step = Point::new(shift - block.shift, 0.0);
            let edge = Edge {
                ends: edge.ends.map(|end| end + step),
                ..*edge
            };
            let bounds = edge.bounds();
            if !swept(block.bounds, 0.0).meets(&bounds) {
                return f64::INFINITY;
            }
            self.canvas.count(block.edges.len());
            let near = (block.edges.iter()).filter(|own| swept(own.bounds(), 0.0).meets(&bounds));
            near.inspect(|_| self.canvas.count(EDGE_WORK))
                .map(|own| own.slack(&edge))
                .fold(f64::INFINITY, f64::min)
        };
        let walls = self.frame.walls(task, self.frame.cover(area));
        let mut limits: Vec<_> = walls.map(|wall| (None, slack(&wall, 0.0))).collect();
        for other in others.into_iter().filter(|&other| other != id) {
            let Block {
                edges,
                shift,
                crossings,
                ..
            } = &self.blocks[other];
            let is_tied = crossings
                .iter()
                .any(|centre| block.crossings.contains(centre));
            let slacks = edges.iter().map(|edge| slack(edge, *shift));
            limits.push((
                Some(other),
                slacks.fold(if is_tied { 0.0 } else { f64::INFINITY }, f64::min),
            ));
        }
        let give = |(other, give): (usize, f64)| {
            (
                Some(other),
                (give + self.blocks[other].shift - block.shift).max(0.0),
            )
        };
        limits.extend(block.link.map(give));
        limits.retain(|&(_, slack)| slack < range);
        limits
    }

    /// At least the blocks that meet `area`.
    fn blocks_in(&mut self, area: Rect) -> Vec<usize> {
        let canvas = self.canvas;
        let near = self.frame.cover(area.grown(canvas.task().crossing_side));
        let mut blocks: Vec<_> = canvas
            .nets_in(near)
            .flat_map(|net| self.blocks_of(net))
            .collect();
        blocks.retain(|&block| {
            let Block {
                bounds,
                shift,
                edges,
                ..
            } = &self.blocks[block];
            let [low, high] = [bounds.low, bounds.high].map(|end| end + Point::new(*shift, 0.0));
            !edges.is_empty() && area.meets(&Rect { low, high })
        });
        blocks
    }

    /// The links of a net all run one way, so that no move changes its length.
    fn blocks_of(&mut self, net: usize) -> Range<usize> {
        if let Some(known) = self.of_net.get(&net) {
            return known.clone();
        }
        let (curves, ends) = (
            &self.canvas.route(net).curves,
            &self.canvas.task().chip.nets[net],
        );
        let links_along = |direction: Point| -> Vec<usize> {
            let is_link = |&place: &usize| {
                curves[place].piece.is_straight()
                    && curves[place].direction.distance(direction) < 1e-9
            };
            (0..curves.len()).filter(is_link).collect()
        };
        let length =
            |links: &[usize]| -> f64 { links.iter().map(|&link| curves[link].length()).sum() };
        let (with, against) = (links_along(self.frame.x), links_along(self.frame.x * -1.0));
        let runs_with = length(&with) >= length(&against);
        let links = if runs_with { with } else { against };
        let starts = [0].into_iter().chain(links.iter().map(|link| link + 1));
        let parts = starts.zip(links.iter().copied().chain([curves.len()]));
        let blocks = self.add(net, &Vec::from_iter(parts.map(|(start, end)| start..end)));
        for (before, &link) in blocks.clone().zip(&links) {
            let curve = &curves[link];
            let leads = f64::from(link == 0) * ends.source.lead_length()
                + f64::from(link + 1 == curves.len()) * ends.target.lead_length();
            let (rear, front, tip) = match runs_with {
                true => (before, before + 1, curve.end.at),
                false => (before + 1, before, curve.start.at),
            };
            self.blocks[rear].link = Some((front, curve.length() - leads));
            self.blocks[front].is_fixed |= self.is_crowded(net, tip);
        }
        blocks
    }

    /// Makes a block of each of the `parts` of a net. The first and the last stay at their ports.
    fn add(&mut self, net: usize, parts: &[Range<usize>]) -> Range<usize> {
        let (layout, route, first) = (
            &self.canvas.layout,
            self.canvas.route(net),
            self.blocks.len(),
        );
        let passes: Vec<_> = layout.crossings(net).collect();
        let starts: Vec<_> = route
            .measured()
            .map(|(before, _)| before)
            .chain([route.length()])
            .collect();
        for (index, places) in parts.iter().enumerate() {
            let edges = self.canvas.edges(net)[places.clone()].iter().flatten();
            let mut edges: Vec<_> = edges.map(|edge| self.frame.edge(edge)).collect();
            let own = (passes.iter())
                .filter(|pass| (starts[places.start]..starts[places.end]).contains(&pass.along));
            edges.extend(
                own.clone()
                    .flat_map(|pass| self.frame.square(layout, net, pass)),
            );
            self.canvas.count(EDGE_WORK * edges.len());
            self.blocks.push(Block {
                net,
                places: places.clone(),
                bounds: hull(edges.iter().flat_map(|edge| edge.bounds().corners())),
                edges,
                crossings: own.map(|pass| pass.centre).collect(),
                is_fixed: index == 0
                    || index + 1 == parts.len()
                    || layout.task.chip.nets[net].is_fixed(),
                link: None,
                shift: 0.0,
            });
        }
        self.of_net.insert(net, first..self.blocks.len());
        first..self.blocks.len()
    }

    /// Whether a straight of `net` that grew from its `tip` would run too near another net.
    fn is_crowded(&self, net: usize, tip: Point) -> bool {
        let (limit, mut is_crowded) = (self.canvas.task().separation - 10.0 * PLAY, false);
        (self.canvas.layout).wires_near([tip; 2], limit, &mut Vec::new(), |other, segment| {
            is_crowded |= other != net && segment.curve.distance_to(tip) < limit;
        });
        is_crowded
    }

    fn changes(&self) -> Changes {
        let nets = self.blocks.chunk_by(|a, b| a.net == b.net);
        let moved = nets.filter(|blocks| blocks.iter().any(|block| block.shift > 0.0));
        let change = |blocks: &[Block]| {
            let route = self.canvas.route(blocks[0].net);
            let mut pieces = route.pieces();
            for pair in blocks.windows(2) {
                let link = pair[0].places.end;
                let way = route.curves[link].direction.dot(self.frame.x).signum();
                let length = pieces[link].length() + way * (pair[1].shift - pair[0].shift);
                pieces[link] = Piece::Straight(length.max(0.0));
            }
            (blocks[0].net, Route::of(route.curves[0].start, &pieces))
        };
        moved.map(change).collect()
    }
}

/// The `route` with the U-turn at `places` drawn out by `distance`.
pub(super) fn stretched(route: &Route, places: Range<usize>, distance: f64) -> Route {
    let mut pieces = route.pieces();
    for place in [places.end, places.start] {
        pieces.insert(place, Piece::Straight(distance));
    }
    Route::of(route.curves[0].start, &pieces)
}

/// The `route` with the U-turn at `places` drawn back by at most `distance`.
pub(super) fn retracted(route: &Route, places: Range<usize>, distance: f64) -> Option<Route> {
    let (legs, mut pieces) = ([places.start.checked_sub(1)?, places.end], route.pieces());
    let spare = |leg: usize| {
        pieces
            .get(leg)
            .filter(|piece| piece.is_straight())
            .map(|piece| piece.length())
    };
    let distance = distance.min(spare(legs[0])?).min(spare(legs[1])?);
    for leg in legs {
        pieces[leg] = Piece::Straight(pieces[leg].length() - distance);
    }
    Some(Route::of(route.curves[0].start, &pieces))
}

/// The places of each U-turn in `route`: bends and straights after which it heads back.
pub(super) fn u_turns(route: &Route) -> Vec<Range<usize>> {
    let curves = &route.curves;
    let is_bend = |place: &usize| curves[*place].piece.angle() != 0.0;
    let from = |first: usize| {
        let ahead = curves[first].start.direction();
        let is_parallel = |&last: &usize| curves[last].end.direction().cross(ahead).abs() < 1e-9;
        let last = (first..curves.len()).filter(is_bend).find(is_parallel)?;
        (curves[last].end.direction().dot(ahead) < 0.0).then_some(first..last + 1)
    };
    (0..curves.len()).filter(is_bend).filter_map(from).collect()
}
