//! No net is much longer than its shortest way, where the rules limit that.

use super::findings::{Breach, Findings, shown};
use super::tolerance::LENGTH;
use super::traced::Traced;
use crate::chip::routing::Routing;
use crate::chip::way::detours_over;

pub(super) fn check(traced: &Traced, routing: &Routing, findings: &mut Findings) {
    let instance = traced.instance;
    let firsts = traced
        .spans
        .chunk_by(|a, b| a.net == b.net)
        .map(|spans| &spans[0]);
    // The spans of a smooth piece are not exactly as long as it is.
    let length = |net| routing.route(net).iter().map(|piece| piece.length()).sum();
    let lengths = firsts.map(|span| (span.net, length(span.net)));
    let limit = |net| instance.detour_limit(net);
    for (net, detour) in detours_over(instance, lengths, |net| limit(net) + LENGTH) {
        let at = instance.nets[net].source.pose.at;
        let message = format!(
            "is {} longer than its shortest way from {at}, and max_detour is {}",
            shown(detour),
            limit(net)
        );
        findings.report(Breach::Detour, &[net], at, message);
    }
}
