//! Channels that are made from a random routing, so that one is known. They are larger than
//! exhaustive search can take, and their wires wander as no router's do.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::channel::{ChannelFormat, ChannelInstance, Column, Layer, Pin, Side};

/// A column, a row and a layer.
pub(super) type Point = (usize, i32, Layer);

pub(super) struct Planted {
    pub instance: ChannelInstance,
    pub tracks: i32,
    /// The edges of each net's tree.
    pub trees: Vec<Vec<[Point; 2]>>,
}

/// The vertical node next to `pin`.
pub(super) fn point_of(columns: &[Column], tracks: i32, pin: Pin) -> Point {
    let rows = columns[pin.column].rows(tracks);
    let row = [rows.start, rows.end - 1][pin.side as usize];
    (pin.column, row, Layer::Vertical)
}

pub(super) fn planted(seed: u64) -> Planted {
    let mut rng = Rng::with_seed(seed);
    let mut columns = vec![Column::default(); rng.usize(5..=12)];
    let (tracks, depth) = (rng.i32(1..=5), rng.i32(0..=1));
    for side in [Side::Bottom, Side::Top] {
        let mut level = 0;
        for column in &mut columns {
            level = if rng.u8(..3) == 0 {
                rng.i32(0..=depth)
            } else {
                level
            };
            column.end_mut(side).level = level;
        }
    }
    let wandering = rng.u8(..4);
    let (mut taken, mut trees) = (BTreeSet::<Point>::new(), Vec::new());
    for _ in 0..4 * columns.len() {
        let pins: Vec<Pin> = (0..rng.usize(2..=4))
            .map(|_| Pin {
                column: rng.usize(..columns.len()),
                side: [Side::Bottom, Side::Top][rng.usize(..2)],
            })
            .collect();
        let points: Vec<Point> = pins
            .iter()
            .map(|&p| point_of(&columns, tracks, p))
            .collect();
        if points[0] == points[1] || points.iter().any(|point| taken.contains(point)) {
            continue;
        }
        let is_free = |point: &Point| {
            let column = columns.get(point.0);
            column.is_some_and(|c| c.rows(tracks).contains(&point.1)) && !taken.contains(point)
        };
        let Some(tree) = random_tree(&points, is_free, wandering, &mut rng) else {
            continue;
        };
        for pin in pins {
            columns[pin.column].end_mut(pin.side).net = Some(trees.len());
        }
        taken.extend(tree.iter().flatten());
        trees.push(tree);
    }
    let names = (1..=trees.len()).map(|net| net.to_string()).collect();
    Planted {
        instance: ChannelInstance::new(ChannelFormat::Irregular, columns, names),
        tracks,
        trees,
    }
}

/// Searches breadth first, but for `wandering` of every three steps, which go depth first.
fn random_tree(
    ends: &[Point],
    is_free: impl Fn(&Point) -> bool,
    wandering: u8,
    rng: &mut Rng,
) -> Option<Vec<[Point; 2]>> {
    let mut parents = BTreeMap::new();
    let mut open = vec![[ends[0]; 2]];
    while !open.is_empty() {
        let is_deep = rng.u8(..3) < wandering;
        let [point, parent] = open.remove(if is_deep { open.len() - 1 } else { 0 });
        if !is_free(&point) || parents.contains_key(&point) {
            continue;
        }
        parents.insert(point, parent);
        let (x, row, layer) = point;
        let mut next = match layer {
            Layer::Horizontal => [
                (x.wrapping_sub(1), row, layer),
                (x + 1, row, layer),
                (x, row, Layer::Vertical),
            ],
            Layer::Vertical => [
                (x, row - 1, layer),
                (x, row + 1, layer),
                (x, row, Layer::Horizontal),
            ],
        };
        rng.shuffle(&mut next);
        open.extend(next.map(|next| [next, point]));
    }
    let mut edges = BTreeSet::new();
    for mut point in ends.iter().copied() {
        while point != ends[0] {
            let parent = *parents.get(&point)?;
            edges.insert([point.min(parent), point.max(parent)]);
            point = parent;
        }
    }
    Some(edges.into_iter().collect())
}
