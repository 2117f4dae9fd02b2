//! The plain bound: the devices, each net's shortest way round the boxes, and the turning that its
//! ports force.

use crate::chip::loss::{LossGraph, NetLoss, millionths_down};
use crate::chip::tolerance::{ANGLE, LENGTH};
use crate::chip::way::shortest_ways;
use crate::chip::{Instance, Net};

/// The plain bound on the objective of `chip`, in millionths of a dB.
pub(crate) fn lower_bound(chip: &Instance) -> u64 {
    millionths_down(LossGraph::of(chip).objective(&least_losses(chip), 0.0))
}

/// For each net, a loss at which the objective is no higher than in any legal routing. Without
/// matches, no legal route of the net is below it.
pub(super) fn least_losses(chip: &Instance) -> Vec<f64> {
    let mut lengths = least_lengths(chip);
    super::matched::raise(chip, &mut lengths);
    let loss = |(net, length): (&Net, f64)| {
        let fixed = |route| NetLoss::of(&chip.rules, route, 0).turned;
        let turning = net
            .fixed
            .as_deref()
            .map_or_else(|| least_turning(net), fixed);
        chip.rules.loss(length, turning, 0)
    };
    chip.nets.iter().zip(lengths).map(loss).collect()
}

/// For each net, a length that no legal route of it is below, whatever the matches.
pub(crate) fn least_lengths(chip: &Instance) -> Vec<f64> {
    let length = |(net, way): (&Net, f64)| match &net.fixed {
        Some(route) => NetLoss::of(&chip.rules, route, 0).length,
        None if leads_may_overlap(net) => net.source.pose.at.distance(net.target.pose.at) - LENGTH,
        None => way - net.source.drift() - net.target.drift(),
    };
    let ways = chip.nets.iter().zip(shortest_ways(chip, &chip.nets));
    ways.map(|way| length(way).max(0.0)).collect()
}

/// Whether one stretch of a legal route could serve as a part of both leads.
fn leads_may_overlap(net: &Net) -> bool {
    let [source, target] = net.ports();
    source.pose.direction().dot(target.pose.direction()) < 0.0
        && source.lead().distance(&target.lead()) <= source.drift() + target.drift()
}

/// The degrees that any route of `net` turns, since it must at some time head for its target.
fn least_turning(net: &Net) -> f64 {
    let step = net.target.pose.at - net.source.pose.at;
    if step.length() <= LENGTH {
        return 0.0;
    }
    let apart = |a: f64, b: f64| 180.0 - ((a - b).rem_euclid(360.0) - 180.0).abs();
    let (first, last) = (net.source.pose.heading, net.target.pose.heading + 180.0);
    let doubt = (LENGTH / step.length()).asin().to_degrees();
    let via_step = apart(first, step.heading()) + apart(step.heading(), last) - 2.0 * doubt;
    (via_step.max(apart(first, last)) - ANGLE).max(0.0)
}
