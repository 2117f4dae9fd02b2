//! Nets keep the gap from devices, and are inside their own only on their leads.

use super::findings::{Breach, Findings, too_near};
use super::tolerance::{CHORD, LENGTH};
use super::trace::Span;
use super::traced::Traced;
use crate::chip::geometry::{Approach, Point, Rect};
use crate::chip::instance::Instance;
use crate::chip::spacing::Object;

pub(super) fn check(traced: &Traced, findings: &mut Findings) {
    let instance = traced.instance;
    for span in traced
        .spans
        .iter()
        .filter(|span| !instance.nets[span.net].is_fixed())
    {
        let spacing = instance.spacing(Object::Net(span.net), Object::Device);
        let limit = spacing.distance() - LENGTH + span.stray();
        for (device, rect) in traced.boxes_meeting(span.curve.bounds().grown(limit)) {
            if findings.exhausted_by(4, span.net, span.curve.start.at) {
                return;
            }
            let outside = span.trimmed(exempt(instance, span.net, device, &rect));
            let near = outside
                .map(|curve| curve.approach_rect(&rect))
                .filter(|near| near.distance < limit);
            let (at, message) = if let Some(Approach { distance, at }) = near {
                let what = format!("{} at {at}", findings.device(device));
                (at, too_near(spacing, distance, "runs into", &what))
            } else if let Some(at) = reentry(instance, span, device, &rect) {
                let name = findings.device(device);
                let message =
                    format!("runs into its own {name} at {at}, where only its lead may be");
                (at, message)
            } else {
                continue;
            };
            findings.report(Breach::Device { device }, &[span.net], at, message);
        }
    }
}

/// The lengths at the two ends of `net` that need not keep the gap from `rect`, a box of `device`.
pub(super) fn exempt(instance: &Instance, net: usize, device: usize, rect: &Rect) -> [f64; 2] {
    instance.nets[net]
        .ports()
        .map(|port| match port.leaves(device, rect) {
            true => port.depth + instance.escape(net),
            false => 0.0,
        })
}

/// Where `span` is inside `rect` between the net's leads, if its `device` is the net's own. With a
/// small radius, a net could turn back before it has to keep the gap.
fn reentry(instance: &Instance, span: &Span, device: usize, rect: &Rect) -> Option<Point> {
    let ports = instance.nets[span.net].ports();
    if ports.iter().all(|port| port.device != device) {
        return None;
    }
    // A lead may both miss its port and be short, each by the tolerance.
    let margin = 2.0 * LENGTH - span.stray();
    let between_leads = span.trimmed(ports.map(|port| port.depth))?;
    let approach = between_leads.approach_rect(&rect.shrunk(margin)?);
    (approach.distance < CHORD / 100.0).then_some(approach.at)
}
