//! Where two nets run nearer than the separation. That breaks no rule, but it couples their light.

use std::collections::BTreeMap;

use super::index::Index;
use super::tolerance::LENGTH;
use crate::chip::geometry::{Curve, Point};
use crate::chip::instance::Instance;
use crate::chip::routing::Routing;

/// A stretch of one net, all of which is near another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NearRun {
    pub nets: [usize; 2],
    pub length: f64,
    /// Where it starts.
    pub at: Point,
    /// The least distance between the two centre lines along it.
    pub distance: f64,
}

/// The longest stretch on which two nets of a legal routing are nearer than their separation.
pub(crate) fn longest_near_run(chip: &Instance, routing: &Routing) -> Option<NearRun> {
    let range = chip.widest_rules().separation?;
    // Each curve with its net, and the length of that net before it.
    let mut curves = Vec::new();
    for (net, ends) in chip.nets.iter().enumerate() {
        let mut before = 0.0;
        for curve in Curve::chain(ends.source.pose, routing.route(net)).flat_map(Curve::arcs) {
            curves.push((net, before, curve));
            before += curve.length();
        }
    }
    let index = Index::of(curves.iter().map(|(_, _, curve)| curve.bounds()));
    let mut longest = None::<NearRun>;
    for own in curves.chunk_by(|a, b| a.0 == b.0) {
        // By the other net, each stretch with how far along this one it starts.
        let mut stretches: BTreeMap<usize, Vec<(f64, NearRun)>> = BTreeMap::new();
        for &(net, before, curve) in own {
            let near = index
                .meeting(curve.bounds().grown(range))
                .map(|id| &curves[id]);
            for (other, _, theirs) in near.filter(|found| found.0 != net) {
                let limit = chip.separation([net, *other]).unwrap_or(0.0) - LENGTH;
                if chip.are_fixed([net, *other]) || curve.nearer_than(theirs, limit).is_none() {
                    continue;
                }
                for [from, to] in curve.stretches_near(theirs, limit) {
                    let part = curve.part(from, to);
                    let run = NearRun {
                        nets: [net, *other],
                        length: to - from,
                        at: part.start.at,
                        distance: part.distance(theirs),
                    };
                    stretches
                        .entry(*other)
                        .or_default()
                        .push((before + from, run));
                }
            }
        }
        for run in stretches.into_values().flat_map(joined) {
            longest = longest
                .filter(|known| known.length >= run.length)
                .or(Some(run));
        }
    }
    longest
}

/// Stretches that touch or overlap, as one.
fn joined(mut stretches: Vec<(f64, NearRun)>) -> impl Iterator<Item = NearRun> {
    stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
    stretches.dedup_by(|(start, next), (first, run)| {
        let goes_on = *start <= *first + run.length + LENGTH;
        if goes_on {
            run.length = run.length.max(*start + next.length - *first);
            run.distance = run.distance.min(next.distance);
        }
        goes_on
    });
    stretches.into_iter().map(|(_, run)| run)
}
