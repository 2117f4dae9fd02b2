//! "No routing is lost" of `models/channel.md`, carried out. A rule that drops one routing's run
//! seldom changes a verdict, since other runs survive, so only this test notices every such rule.

use std::collections::BTreeMap;
use std::ops::Range;

use super::planted::{Planted, Point, point_of};
use crate::channel::certificate::sweep::frontier::{Demands, Frontier, Owner, VERTICAL};
use crate::channel::certificate::sweep::steps::{Step, Steps, nets_in};
use crate::channel::{Layer, Side};

/// Follows the planted routing through `window`, and returns the step at which it is lost, if any.
pub(super) fn lost_at(planted: &Planted, window: Range<usize>) -> Option<usize> {
    let (instance, tracks) = (&planted.instance, planted.tracks);
    let (nets, demands) = nets_in(instance, &window);
    let steps = Steps::keeping_every_row(instance, tracks, window.clone(), &nets, demands).unwrap();
    let owned = |net| {
        pruned(planted, net, &window)
            .into_iter()
            .map(move |edge| (edge, net))
    };
    let edges: BTreeMap<[Point; 2], usize> = (0..instance.nets.len()).flat_map(owned).collect();
    let rows = |x: usize| instance.columns[x].rows(tracks);
    let lowest = window.clone().map(|x| rows(x).start).min().unwrap();

    let (mut frontier, mut x) = (steps.start, window.start);
    for (place, (step, demands)) in (0..).map_while(|place| steps.get(place)).enumerate() {
        let next = match step {
            Step::Pin(net) => frontier.pinned(net),
            Step::Wall(slot) => {
                x += usize::from(usize::from(slot) == VERTICAL);
                frontier.cleared(slot.into(), demands)
            }
            Step::Crossing(slot) => {
                let (slot, row) = (usize::from(slot), lowest + i32::from(slot) - 1);
                let [h, v] = [Layer::Horizontal, Layer::Vertical].map(|layer| (x, row, layer));
                let is_over = |net: &usize| {
                    let index = nets.iter().position(|other| other == net);
                    index.is_some_and(|index| is_finished(frontier, demands, index))
                };
                match edges.get(&[h, v]).filter(|net| !is_over(net)) {
                    Some(&net) => {
                        let from_left = edges.contains_key(&[(x.wrapping_sub(1), row, h.2), h]);
                        let from_below = edges.contains_key(&[(x, row - 1, v.2), v])
                            || row == rows(x).start
                                && instance.columns[x].end(Side::Bottom).net == Some(net);
                        let arrivals = [(slot, from_left), (VERTICAL, from_below)];
                        (arrivals.into_iter().filter(|&(_, arrives)| !arrives))
                            .try_fold(frontier, |f, (slot, _)| f.cleared(slot, demands))
                            .and_then(|f| f.joined(VERTICAL, slot))
                    }
                    None if frontier.is_vacant(slot) && !frontier.is_vacant(VERTICAL) => {
                        frontier.joined(VERTICAL, slot)
                    }
                    None => Some(frontier),
                }
            }
        };
        let (next, mut is_offered) = (next.and_then(|next| next.settled(demands)), false);
        step.advance(frontier, demands, |offered| {
            is_offered |= Some(offered) == next
        });
        match next.filter(|_| is_offered) {
            Some(next) => frontier = next,
            None => return Some(place),
        }
    }
    None
}

/// Whether a net is retired, and has no pin on the right.
fn is_finished(frontier: Frontier, demands: &Demands, index: usize) -> bool {
    let holds = |slot| matches!(frontier.owner(slot), Owner::Pinned { net, .. } if usize::from(net) == index);
    (demands.ahead | demands.right) & 1 << index == 0 && !(0..demands.slots).any(holds)
}

/// The edges of a net's tree once all that lies left of `window` is one point, likewise on the
/// right, and whatever the pins don't need is gone.
fn pruned(planted: &Planted, net: usize, window: &Range<usize>) -> Vec<[Point; 2]> {
    let shrunk = |point: Point| match point.0 {
        x if x < window.start => (0, i32::MIN, Layer::Vertical),
        x if x >= window.end => (0, i32::MAX, Layer::Vertical),
        _ => point,
    };
    let mut parents = BTreeMap::new();
    let mut edges = planted.trees[net].clone();
    edges.retain(|edge| {
        let root =
            |point| std::iter::successors(Some(shrunk(point)), |p| parents.get(p).copied()).last();
        let [a, b] = edge.map(|point| root(point).unwrap());
        a != b && parents.insert(a, b).is_none()
    });
    let pins = planted.instance.nets[net].pins.iter();
    let pins = pins.map(|&pin| point_of(&planted.instance.columns, planted.tracks, pin));
    let pins: Vec<Point> = pins.collect();
    loop {
        let mut uses = BTreeMap::new();
        for &point in edges.iter().flatten().chain(&pins) {
            *uses.entry(shrunk(point)).or_insert(0) += 1;
        }
        let before = edges.len();
        edges.retain(|edge| edge.iter().all(|&point| uses[&shrunk(point)] > 1));
        if edges.len() == before {
            return edges;
        }
    }
}
