//! A net runs straight out of its ports, and passes its waypoints.

use super::findings::{Breach, Findings, shown};
use super::tolerance::{ANGLE, LENGTH};
use super::trace::Span;
use crate::chip::geometry::{Pose, off_multiple};

/// The most length between a net's end and its lead. It is enough for both to miss the port, but
/// not for a loop that returns to it.
const BEFORE_THE_LEAD: f64 = 3.0 * LENGTH;

/// Checks the `spans` of `net`, which come to an `end`.
pub(super) fn check(net: usize, spans: &[Span], end: Pose, findings: &mut Findings) {
    check_leads(net, spans, end, findings);
    check_waypoints(net, spans, findings);
}

fn check_leads(net: usize, spans: &[Span], end: Pose, findings: &mut Findings) {
    let ends = findings.instance.nets[net].ports();
    let arrives = end.at.distance(ends[1].pose.at) <= LENGTH;
    let outermost = |span: &Span| [span.curve.start.at, span.curve.end.at];
    for (side, port) in ends.into_iter().enumerate() {
        let is_at_port = |span: &&Span| outermost(span)[side].distance(port.pose.at) <= LENGTH;
        // A net that misses its port is at fault already.
        if !arrives && !spans.iter().any(|span| is_at_port(&span)) {
            continue;
        }
        // An arc within the tolerance of the port could tilt a long lead far aside.
        let heading = [port.pose, port.pose.reversed()][side].heading;
        let is_lead = |span: &&Span| {
            span.is_straight
                && off_multiple(span.curve.start.heading - heading, 360.0) <= ANGLE
                && [span.before, span.after][side] <= BEFORE_THE_LEAD
        };
        let leads = spans.iter().filter(is_at_port).filter(is_lead);
        let lead = leads.map(|span| span.curve.length()).fold(0.0, f64::max);
        if lead < port.depth - LENGTH {
            let (at, device) = (port.pose.ahead(lead).at, port.device);
            let message = format!(
                "bends at {at}, inside {}: it must run straight for {} from its port",
                findings.device(device),
                shown(port.depth)
            );
            findings.report(Breach::Lead { device }, &[net], at, message);
        } else if lead < port.straight - LENGTH {
            let (at, device) = (port.pose.ahead(lead).at, port.device);
            let message = format!(
                "bends at {at}, but must run straight for {} from its port",
                shown(port.straight)
            );
            findings.report(Breach::Lead { device }, &[net], at, message);
        }
    }
}

fn check_waypoints(net: usize, spans: &[Span], findings: &mut Findings) {
    // The span of the last waypoint, and how far along that span it lies.
    let (mut first, mut passed) = (0, 0.0);
    for (waypoint, number) in findings.instance.nets[net].waypoints.iter().zip(1..) {
        let along = |place: usize| spans[place].curve.along_nearest(waypoint.at);
        let holds = |&place: &usize| {
            let nearest = spans[place].curve.pose_at(along(place));
            nearest.at.distance(waypoint.at) <= LENGTH
                && off_multiple(nearest.heading - waypoint.heading, 360.0) <= ANGLE
                && (place > first || along(place) >= passed - LENGTH)
        };
        let Some(place) = (first..spans.len()).find(holds) else {
            let Pose { at, heading } = *waypoint;
            let message = format!(
                "misses its waypoint {number}: it must pass {at}, heading {heading} degrees"
            );
            return findings.report(Breach::Waypoint, &[net], at, message);
        };
        (first, passed) = (place, along(place));
    }
}
