//! No net is much longer than its shortest way, where the rules limit that.

use super::findings::{Breach, Findings, shown};
use super::tolerance::LENGTH;
use super::traced::Traced;
use crate::chip::way::detours_over;

pub(super) fn check(traced: &Traced, findings: &mut Findings) {
    let instance = traced.instance;
    let firsts = traced
        .spans
        .chunk_by(|a, b| a.net == b.net)
        .map(|spans| &spans[0]);
    let lengths = firsts.map(|span| (span.net, span.curve.length() + span.after));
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
