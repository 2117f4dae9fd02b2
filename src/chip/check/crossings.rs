//! Finds the crossings, and checks that each has its square to itself.

use super::findings::{Breach, Findings, shown};
use super::index::Index;
use super::layout::Layout;
use super::tolerance::{ANGLE, CHORD, LENGTH};
use super::trace::Span;
use crate::chip::geometry::{Pose, Rect, Region, Square, off_multiple};
use crate::chip::routing::Junction;

pub(super) struct Crossings {
    pub junctions: Vec<Junction>,
    side: f64,
    index: Index,
}

impl Crossings {
    /// The crossings among pairs of spans.
    pub fn among(layout: &Layout, pairs: &[[usize; 2]]) -> Self {
        let side = layout.instance.rules.crossing;
        let spans = pairs
            .iter()
            .map(|pair| pair.map(|span| &layout.spans[span]));
        let junctions: Vec<_> = spans.filter_map(|spans| junction(spans, side)).collect();
        let index = Index::of(
            junctions
                .iter()
                .map(|junction| Square::new(junction.centre, side).bounds()),
        );
        Self {
            junctions,
            side,
            index,
        }
    }

    /// The nets and the core of each crossing near `rect`.
    pub fn meeting(&self, rect: Rect) -> impl Iterator<Item = ([usize; 2], Square)> {
        let junctions = self.index.meeting(rect).map(|place| &self.junctions[place]);
        junctions.map(|junction| (junction.nets, self.inset(junction, CHORD)))
    }

    fn inset(&self, junction: &Junction, margin: f64) -> Square {
        Square::new(junction.centre, self.side - 2.0 * margin)
    }

    pub fn check(&self, layout: &Layout, findings: &mut Findings) {
        let clearance = layout.instance.rules.clearance();
        for (place, junction) in self.junctions.iter().enumerate() {
            let near = self.inset(junction, -clearance).bounds();
            let mut work = 0;
            for device in layout.device_index.meeting(near).inspect(|_| work += 16) {
                self.check_device(junction, device, findings);
            }
            for span in layout.span_index.meeting(near).inspect(|_| work += 4) {
                self.check_span(junction, &layout.spans[span], findings);
            }
            for other in self.index.meeting(near).inspect(|_| work += 1) {
                if other > place {
                    self.check_overlap(junction, &self.junctions[other], findings);
                }
            }
            if findings.exhausted_by(work, junction.nets[0], junction.centre.at) {
                return;
            }
        }
    }

    fn check_device(&self, junction: &Junction, device: usize, findings: &mut Findings) {
        let (gap, outline) = (
            findings.instance.rules.gap,
            findings.instance.devices[device].outline,
        );
        let distance = |margin| {
            self.inset(junction, margin)
                .approach_rect(&outline)
                .distance
        };
        let cause = if distance(LENGTH) < CHORD {
            format!("overlaps {}", findings.device(device))
        } else if distance(0.0) < gap - LENGTH {
            format!(
                "comes within {} of {}, and the gap is {gap}",
                shown(distance(0.0)),
                findings.device(device)
            )
        } else {
            return;
        };
        report(Breach::CrossingNearDevice, junction, &[], &cause, findings);
    }

    fn check_span(&self, junction: &Junction, span: &Span, findings: &mut Findings) {
        let rules = findings.instance.rules;
        let Some(own) = junction.nets.iter().position(|&net| net == span.net) else {
            let distance = self.inset(junction, 0.0).approach(&span.curve).distance;
            if distance < rules.clearance() - LENGTH + span.stray() {
                let third = findings.net(span.net);
                let cause = match distance - rules.width / 2.0 {
                    ..0.0 => format!("overlaps {third}"),
                    gap => format!(
                        "comes within {} of {third}, and the gap is {}",
                        shown(gap),
                        rules.gap
                    ),
                };
                report(
                    Breach::CrossingNearNet,
                    junction,
                    &[span.net],
                    &cause,
                    findings,
                );
            }
            return;
        };
        // Only what comes before the net's pass through the square, or after it, can enter again.
        let (centre, length) = (junction.along[own] - span.before, span.curve.length());
        let reach = self.side / 2.0 + LENGTH;
        let core = self.inset(junction, LENGTH / 2.0 - span.stray());
        let parts = [
            (0.0, length.min(centre - reach)),
            ((centre + reach).max(0.0), length),
        ];
        let enters = |&(from, to): &(f64, f64)| {
            from < to
                && core
                    .cut(&span.curve.part(from, to))
                    .iter()
                    .any(|&(_, inside)| inside)
        };
        if parts.iter().any(enters) {
            let cause = format!("is entered a second time by {}", findings.net(span.net));
            report(
                Breach::CrossingEnteredAgain,
                junction,
                &[],
                &cause,
                findings,
            );
        }
    }

    fn check_overlap(&self, junction: &Junction, other: &Junction, findings: &mut Findings) {
        if self
            .inset(junction, LENGTH / 2.0)
            .meets(&self.inset(other, LENGTH / 2.0))
        {
            let [first, second] = other.nets.map(|net| findings.net(net));
            let cause = format!(
                "overlaps that of {first} and {second} at {}",
                other.centre.at
            );
            report(
                Breach::CrossingsOverlap,
                junction,
                &other.nets,
                &cause,
                findings,
            );
        }
    }
}

/// Where two straights meet at a right angle, with room for a square of `side`.
fn junction([a, b]: [&Span; 2], side: f64) -> Option<Junction> {
    let heading = a.curve.start.heading;
    let is_square = off_multiple(heading - b.curve.start.heading - 90.0, 180.0) <= ANGLE;
    if !(a.is_straight && b.is_straight && is_square) {
        return None;
    }
    let centre = a.curve.meetings(&b.curve).next()?;
    let has_room = |span: &Span| {
        let along = span.curve.along(centre);
        along.min(span.curve.length() - along) >= side / 2.0 - LENGTH
    };
    (has_room(a) && has_room(b)).then(|| Junction {
        nets: [a.net, b.net],
        centre: Pose::new(centre, heading),
        along: [a, b].map(|span| span.before + span.curve.along(centre)),
    })
}

fn report(
    breach: Breach,
    junction: &Junction,
    others: &[usize],
    cause: &str,
    findings: &mut Findings,
) {
    let mut nets = junction.nets.to_vec();
    nets.extend(others.iter().filter(|net| !junction.nets.contains(net)));
    let at = junction.centre.at;
    let message = format!(
        "its crossing with {} at {at} {cause}",
        findings.net(nets[1])
    );
    findings.report(breach, &nets, at, message);
}
