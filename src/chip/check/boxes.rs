//! Nets keep the gap from devices.

use super::findings::{Breach, Findings, shown};
use super::layout::Layout;
use super::tolerance::LENGTH;
use super::trace::Span;
use crate::chip::geometry::Curve;
use crate::chip::instance::{Instance, Port};

pub(super) fn check(layout: &Layout, findings: &mut Findings) {
    let Instance { rules, devices, .. } = layout.instance;
    for span in &layout.spans {
        let limit = rules.clearance() - LENGTH + span.stray();
        for device in layout
            .device_index
            .meeting(span.curve.bounds().grown(limit))
        {
            if findings.exhausted_by(4, span.net, span.curve.start.at) {
                return;
            }
            let Some(part) = part_held_off(layout.instance, span, device) else {
                continue;
            };
            let approach = part.approach_rect(&devices[device].outline);
            if approach.distance >= limit {
                continue;
            }
            let (name, at) = (findings.device(device), approach.at);
            let message = match approach.distance - rules.width / 2.0 {
                ..0.0 => format!("runs into {name} at {at}"),
                gap => format!(
                    "comes within {} of {name} at {at}, and the gap is {}",
                    shown(gap),
                    rules.gap
                ),
            };
            findings.report(Breach::Device { device }, &[span.net], at, message);
        }
    }
}

/// The part of `span` that must keep clear of `device`: all but the net's way out of it, or in.
fn part_held_off(instance: &Instance, span: &Span, device: usize) -> Option<Curve> {
    let free = |port: &Port| match port.device == device {
        true => port.depth + instance.rules.escape(),
        false => 0.0,
    };
    let (net, length) = (&instance.nets[span.net], span.curve.length());
    let from = (free(&net.source) - span.before).max(0.0);
    let to = length - (free(&net.target) - span.after).max(0.0);
    (from <= to).then(|| span.curve.part(from, to))
}
