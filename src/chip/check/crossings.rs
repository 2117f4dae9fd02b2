//! Finds the crossings, and checks that each has its square to itself.

use std::f64::consts::FRAC_PI_4;

use super::findings::{Breach, Findings, too_near};
use super::index::Index;
use super::tolerance::{ANGLE, CHORD, LENGTH};
use super::trace::Span;
use super::traced::Traced;
use crate::chip::geometry::{Pose, Rect, Region, Square, off_multiple};
use crate::chip::instance::Instance;
use crate::chip::routing::Crossing;
use crate::chip::spacing::Object;

/// A net that returns to its crossing may graze the widened square for this many widths. That
/// forgives the tip of a corner, where the net's edge is still clear of the square itself.
const GRAZE: f64 = 0.1;

pub(super) struct Crossings {
    pub list: Vec<Crossing>,
    index: Index,
}

impl Crossings {
    /// The crossings among pairs of spans.
    pub fn among(traced: &Traced, pairs: &[[usize; 2]]) -> Self {
        let spans = pairs
            .iter()
            .map(|pair| pair.map(|span| &traced.spans[span]));
        let list: Vec<_> = spans
            .filter_map(|spans| crossing_of(traced.instance, spans))
            .collect();
        let index = Index::of(list.iter().map(|crossing| crossing.inset(0.0).bounds()));
        Self { list, index }
    }

    /// The nets and the core of each crossing near `rect`.
    pub fn meeting(&self, rect: Rect) -> impl Iterator<Item = ([usize; 2], Square)> {
        let crossings = self.index.meeting(rect).map(|place| &self.list[place]);
        crossings.map(|crossing| (crossing.nets, crossing.inset(CHORD)))
    }

    pub fn check(&self, traced: &Traced, findings: &mut Findings) {
        let instance = traced.instance;
        let range = instance.widest_rules().clearance();
        for (place, crossing) in self.list.iter().enumerate() {
            let near = crossing.inset(-range).bounds();
            let mut work = 0;
            for (device, rect) in traced.boxes_meeting(near).inspect(|_| work += 16) {
                check_device(crossing, device, &rect, findings);
            }
            let widths = crossing.nets.map(|net| instance.rules_of(net).width);
            let mut returns = [0.0; 2];
            for span in traced.span_index.meeting(near).inspect(|_| work += 4) {
                let span = &traced.spans[span];
                match crossing.nets.iter().position(|&net| net == span.net) {
                    Some(own) => returns[own] += returned(crossing, own, span, widths[own]),
                    None => check_third_net(crossing, span, findings),
                }
            }
            if let Some(own) = (0..2).find(|&own| returns[own] > GRAZE * widths[own]) {
                let net = findings.net(crossing.nets[own]);
                let cause = format!("is touched a second time by {net}");
                report(
                    Breach::CrossingTouchedAgain,
                    crossing,
                    &[],
                    &cause,
                    findings,
                );
            }
            for other in self.index.meeting(near).inspect(|_| work += 1) {
                if other > place {
                    check_overlap(crossing, &self.list[other], findings);
                }
            }
            if findings.exhausted_by(work, crossing.nets[0], crossing.centre.at) {
                return;
            }
        }
    }
}

/// Where two straights meet at a right angle, with room for their square.
fn crossing_of(instance: &Instance, [a, b]: [&Span; 2]) -> Option<Crossing> {
    let heading = a.curve.start.heading;
    let is_square = off_multiple(heading - b.curve.start.heading - 90.0, 180.0) <= ANGLE;
    if !(a.is_straight && b.is_straight && is_square && instance.may_cross([a.net, b.net])) {
        return None;
    }
    let centre = a.curve.meetings(&b.curve).next()?;
    let side = instance.crossing_side([a.net, b.net]);
    let has_room = |span: &Span| {
        let along = span.curve.along(centre);
        along.min(span.curve.length() - along) >= side / 2.0 - LENGTH
    };
    (has_room(a) && has_room(b)).then(|| Crossing {
        nets: [a.net, b.net],
        centre: Pose::new(centre, heading),
        along: [a, b].map(|span| span.before + span.curve.along(centre)),
        side,
    })
}

fn check_device(crossing: &Crossing, device: usize, rect: &Rect, findings: &mut Findings) {
    let instance = findings.instance;
    let spacing = instance.spacing(Object::Crossing(crossing.nets), Object::Device);
    let distance = |margin| crossing.inset(margin).approach_rect(rect).distance;
    let cause = if distance(LENGTH) < CHORD {
        format!("overlaps {}", findings.device(device))
    } else if distance(0.0) < spacing.distance() - LENGTH {
        too_near(spacing, distance(0.0), "overlaps", &findings.device(device))
    } else {
        return;
    };
    report(Breach::CrossingNearDevice, crossing, &[], &cause, findings);
}

fn check_third_net(crossing: &Crossing, span: &Span, findings: &mut Findings) {
    let instance = findings.instance;
    let spacing = instance.spacing(Object::Crossing(crossing.nets), Object::Net(span.net));
    let distance = crossing.inset(0.0).approach(&span.curve).distance;
    if distance < spacing.distance() - LENGTH + span.stray() {
        let cause = too_near(spacing, distance, "overlaps", &findings.net(span.net));
        report(
            Breach::CrossingNearNet,
            crossing,
            &[span.net],
            &cause,
            findings,
        );
    }
}

/// The length of `span` within half a `width` of the square's sides, before or after the pass of
/// its net through the crossing. That net is the crossing's `own`.
fn returned(crossing: &Crossing, own: usize, span: &Span, width: f64) -> f64 {
    let widened = crossing.inset(1.5 * LENGTH - width / 2.0);
    // A radius is over half a width, so even a bend from the square's edge is out by then.
    let pass = crossing.side / 2.0 + FRAC_PI_4 * width;
    let (centre, length) = (crossing.along[own] - span.before, span.curve.length());
    let parts = [
        (0.0, length.min(centre - pass)),
        ((centre + pass).max(0.0), length),
    ];
    let parts = parts.into_iter().filter(|(from, to)| from < to);
    parts
        .flat_map(|(from, to)| widened.cut(&span.curve.part(from, to)))
        .filter_map(|(part, inside)| inside.then_some(part.length()))
        .sum()
}

fn check_overlap(crossing: &Crossing, other: &Crossing, findings: &mut Findings) {
    let [ours, theirs] = [crossing, other].map(|crossing| crossing.inset(LENGTH / 2.0));
    if ours.meets(&theirs) {
        let [first, second] = other.nets.map(|net| findings.net(net));
        let at = other.centre.at;
        let cause = format!("overlaps that of {first} and {second} at {at}");
        report(
            Breach::CrossingsOverlap,
            crossing,
            &other.nets,
            &cause,
            findings,
        );
    }
}

fn report(
    breach: Breach,
    crossing: &Crossing,
    others: &[usize],
    cause: &str,
    findings: &mut Findings,
) {
    let mut nets = crossing.nets.to_vec();
    nets.extend(others.iter().filter(|net| !crossing.nets.contains(net)));
    let at = crossing.centre.at;
    let message = format!(
        "its crossing with {} at {at} {cause}",
        findings.net(nets[1])
    );
    findings.report(breach, &nets, at, message);
}
