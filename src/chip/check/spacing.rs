//! Two nets keep the gap, but in their crossings and where they fan out from near ports.

use super::crossings::Crossings;
use super::findings::{Breach, Findings, shown, too_near};
use super::loops;
use super::tolerance::{ANGLE, CHORD, LENGTH, MAX_COMPARISONS, MAX_PIECES};
use super::trace::Span;
use super::traced::Traced;
use crate::chip::geometry::{Approach, Capsule, Curve, Piece, Region, off_multiple};
use crate::chip::instance::{Instance, Port};
use crate::chip::spacing::Object;

/// The pairs of spans of two nets that come nearer than the pitch, the lower net's first. Spans of
/// one net are checked on the way.
pub(super) fn close_pairs(traced: &Traced, findings: &mut Findings) -> Vec<[usize; 2]> {
    let instance = traced.instance;
    let range = instance.widest_rules().pitch();
    let mut close = Vec::new();
    for (first, a) in traced.spans.iter().enumerate() {
        let near = traced.span_index.meeting(a.curve.bounds().grown(range));
        for second in near.filter(|&second| second >= first) {
            let b = &traced.spans[second];
            let (pitch, mut work) = (instance.pitch([a.net, b.net]), 1);
            if instance.are_fixed([a.net, b.net]) {
                // They are as the chip has them.
            } else if a.net == b.net {
                loops::check(a, b, findings);
            } else if a.curve.nearer_than(&b.curve, pitch - slack(a, b)).is_some() {
                close.push([first, second]);
                work = MAX_COMPARISONS / MAX_PIECES;
            }
            if findings.exhausted_by(work, a.net, a.curve.start.at) {
                return close;
            }
        }
    }
    close.sort_unstable();
    close
}

fn slack(a: &Span, b: &Span) -> f64 {
    LENGTH - a.stray() - b.stray()
}

pub(super) fn check(
    traced: &Traced,
    close: &[[usize; 2]],
    crossings: &Crossings,
    findings: &mut Findings,
) {
    for pair in close {
        let [a, b] = pair.map(|span| &traced.spans[span]);
        let mut parts = [vec![a.curve], vec![b.curve]];
        let pitch = traced.instance.pitch([a.net, b.net]);
        let shared = a
            .curve
            .bounds()
            .grown(pitch)
            .within(&b.curve.bounds().grown(pitch));
        let mut work = 0;
        for (nets, core) in crossings.meeting(shared) {
            work += 1;
            if nets == [a.net, b.net] {
                work += parts[0].len() * parts[1].len();
                parts = parts.map(|curves| split(&curves, &[core]).outside);
            }
        }
        if findings.exhausted_by(work, a.net, a.curve.start.at) {
            return;
        }
        if let Some((approach, least)) = nearest_breach(traced.instance, [a, b], parts) {
            let message = describe([a, b], approach, least, findings);
            findings.report(Breach::Spacing, &[a.net, b.net], approach.at, message);
        }
    }
}

/// Where these `parts` of two spans come too near, and the distance that they should keep there.
fn nearest_breach(
    instance: &Instance,
    [a, b]: [&Span; 2],
    mut parts: [Vec<Curve>; 2],
) -> Option<(Approach, f64)> {
    let nearer_than = |ours: &[Curve], theirs: &[Curve], least: f64| {
        let pairs = ours
            .iter()
            .flat_map(|ours| theirs.iter().map(move |theirs| (ours, theirs)));
        let approaches =
            pairs.filter_map(|(ours, theirs)| ours.nearer_than(theirs, least - slack(a, b)));
        Some((approaches.reduce(Approach::nearer)?, least))
    };
    let pitch = instance.pitch([a.net, b.net]);
    for ours in instance.nets[a.net].ports() {
        for theirs in instance.nets[b.net].ports() {
            let apart = ours.pose.at.distance(theirs.pose.at);
            if ours.device != theirs.device || apart >= pitch {
                continue;
            }
            let zone = [
                fan_out(instance, a.net, ours, theirs),
                fan_out(instance, b.net, theirs, ours),
            ];
            let [ours, theirs] = [&parts[0], &parts[1]].map(|curves| split(curves, &zone));
            let found = nearer_than(&ours.inside, &parts[1], apart)
                .or_else(|| nearer_than(&parts[0], &theirs.inside, apart));
            if found.is_some() {
                return found;
            }
            parts = [ours.outside, theirs.outside];
        }
    }
    nearer_than(&parts[0], &parts[1], pitch)
}

/// Where `net` on `port` need only keep its port's distance from a neighbour. The zone is a
/// little smaller than the rule's, so that it lies within any fine polygon drawn for that.
pub(super) fn fan_out(instance: &Instance, net: usize, port: &Port, neighbour: &Port) -> Capsule {
    const POLYGON_SHARE: f64 = 1.0 - 8e-5;
    Capsule {
        spine: Curve::new(port.pose, Piece::Straight(port.lead_beside(neighbour))),
        reach: instance.fan_out(net) * POLYGON_SHARE - CHORD,
    }
}

struct Split {
    inside: Vec<Curve>,
    outside: Vec<Curve>,
}

/// The parts of `curves` that lie in any of `regions`, and in none.
fn split(curves: &[Curve], regions: &[impl Region]) -> Split {
    let (mut inside, mut outside) = (Vec::new(), curves.to_vec());
    for region in regions {
        for (part, is_inside) in std::mem::take(&mut outside)
            .iter()
            .flat_map(|curve| region.cut(curve))
        {
            if is_inside { &mut inside } else { &mut outside }.push(part);
        }
    }
    Split { inside, outside }
}

fn describe([a, b]: [&Span; 2], approach: Approach, least: f64, findings: &Findings) -> String {
    let instance = findings.instance;
    let (other, Approach { distance, at }) = (findings.net(b.net), approach);
    if distance < CHORD && !instance.may_cross([a.net, b.net]) {
        return match instance.may_cross([a.net; 2]) {
            true => format!("meets {other} at {at}, whose cross-section is another"),
            false => format!("meets {other} at {at}, and may cross no net"),
        };
    } else if distance < CHORD {
        let [ours, theirs] = [a, b].map(|span| span.curve.pose_at(span.curve.along(at)).heading);
        let angle = off_multiple(ours - theirs, 180.0);
        return match angle < 90.0 - ANGLE {
            true => format!(
                "meets {other} at {at} at {} degrees, but nets cross at 90",
                shown(angle)
            ),
            false => format!(
                "crosses {other} at {at}, where both must run straight for {} either way",
                instance.crossing_side([a.net, b.net]) / 2.0
            ),
        };
    }
    let spacing = instance.spacing(Object::Net(a.net), Object::Net(b.net));
    if least < spacing.distance() {
        let (distance, least) = (shown(distance), shown(least));
        return format!(
            "comes nearer to {other} at {at} than their ports are: {distance}, not {least}"
        );
    }
    too_near(spacing, distance, "runs into", &format!("{other} at {at}"))
}
