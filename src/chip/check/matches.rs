//! The paths of each match are as long as it asks, and turn as much where it asks for that.

use super::findings::{Breach, Findings, shown};
use super::tolerance::ANGLE;
use crate::chip::loss::NetLoss;
use crate::chip::matches::Path;
use crate::chip::routing::Routing;

/// What sums of lengths may differ by through rounding alone, in µm.
const ROUNDING: f64 = 5e-10;

/// Checks the matches whose nets are all `routed`.
pub(super) fn check(routing: &Routing, routed: impl Fn(usize) -> bool, findings: &mut Findings) {
    let chip = findings.instance;
    if chip.matches.is_empty() {
        return;
    }
    let measure = |net| NetLoss::of(chip.rules_of(net), routing.route(net), 0);
    let nets: Vec<_> = (0..chip.nets.len()).map(measure).collect();
    let (length, turned) = (|net: usize| nets[net].length, |net: usize| nets[net].turned);
    for (rule, number) in chip.matches.iter().zip(1..) {
        if !rule.nets().all(&routed) {
            continue;
        }
        let mut report = |breach, [low, high]: &[Path; 2], words: String| {
            let net = *low.nets.first().unwrap_or_else(|| &high.nets[0]);
            let at = chip.nets[net].source.pose.at;
            findings.report(breach, &[net], at, format!("from {at} {words}"));
        };
        let (extremes, spread) = rule.extremes(length);
        if spread > rule.tolerance + ROUNDING {
            let [low, high] = extremes.each_ref().map(|path| {
                let (name, own) = (path.describe(chip), shown(path.sum(length)));
                match (path.nets.is_empty(), path.offset) {
                    (true, offset) => format!("the match's length is {}", -offset),
                    (_, 0.0) => format!("{name} is {own} long"),
                    (_, offset) => format!("{name} is {own} long with an offset of {offset}"),
                }
            });
            let (spread, tolerance) = (shown(spread), rule.tolerance);
            let words = format!(
                "misses match {number} by {spread}, and the tolerance is {tolerance}: {low}, and {high}"
            );
            report(Breach::Lengths { number }, &extremes, words);
        }
        if let Some((extremes, spread)) = rule.of_turning(ANGLE).map(|rule| rule.extremes(turned))
            && spread > ANGLE
        {
            let [low, high] = (extremes.each_ref()).map(|path| {
                format!(
                    "{} turns by {}°",
                    path.describe(chip),
                    shown(path.sum(turned))
                )
            });
            let words = format!("misses the equal turning of match {number}: {low}, and {high}");
            report(Breach::Turning { number }, &extremes, words);
        }
    }
}
