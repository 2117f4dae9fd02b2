//! A square corner reaches further out than a round one, and keeps the gap there too.

use super::boxes::exempt;
use super::findings::{Breach, Findings, shown, too_near};
use super::spacing::fan_out;
use super::tolerance::{CHORD, LENGTH};
use super::trace::Span;
use super::traced::Traced;
use crate::chip::geometry::{Region, Square};
use crate::chip::instance::Instance;
use crate::chip::spacing::Spacing;

pub(super) fn check(traced: &Traced, findings: &mut Findings) {
    let instance = traced.instance;
    let range = instance.widest_rules().pitch();
    for (place, corner) in traced.spans.iter().enumerate() {
        if !corner.curve.piece.is_corner() {
            continue;
        }
        let (near, mut work) = (square_of(instance, corner).bounds().grown(2.0 * range), 0);
        if !instance.nets[corner.net].is_fixed() {
            check_place(&traced.spans, place, findings);
            check_boxes(traced, corner, &mut work, findings);
        }
        for other in traced.span_index.meeting(near).inspect(|_| work += 4) {
            check_span(corner, &traced.spans[other], findings);
        }
        if findings.exhausted_by(work, corner.net, corner.curve.start.at) {
            return;
        }
    }
}

fn square_of(instance: &Instance, corner: &Span) -> Square {
    Square::new(corner.curve.start, instance.rules_of(corner.net).width)
}

/// The square less the tolerance. Where the gap is nothing, only this tells touching from overlapping.
fn core_of(instance: &Instance, corner: &Span) -> Square {
    Square::new(
        corner.curve.start,
        instance.rules_of(corner.net).width - 2.0 * LENGTH,
    )
}

/// A corner joins two straights, and its square lies between the net's leads. Two that turn back leave
/// the pitch between their sides. Every loop is then long enough for `loops` to see it.
fn check_place(spans: &[Span], place: usize, findings: &mut Findings) {
    let Span {
        net,
        curve,
        before,
        after,
        ..
    } = spans[place];
    let (instance, at) = (findings.instance, curve.start.at);
    let half = instance.rules_of(net).width / 2.0;
    let [source, target] = instance.nets[net].ports();
    let cause = if (before - source.depth).min(after - target.depth) < half - LENGTH {
        format!("is less than {} from the end of a lead", shown(half))
    } else if !spans.get(place + 1).is_some_and(|next| next.is_straight) {
        "has no straight after it".to_owned()
    } else if let Some(next) = spans.get(place + 2)
        && (next.net, next.curve.piece) == (net, curve.piece)
        && next.before - before < instance.pitch([net; 2]) - LENGTH
    {
        let (apart, pitch) = (shown(next.before - before), shown(instance.pitch([net; 2])));
        format!("turns back after {apart}, and must keep {pitch} from itself")
    } else {
        return;
    };
    findings.report(
        Breach::Piece,
        &[net],
        at,
        format!("its corner at {at} {cause}"),
    );
}

fn check_boxes(traced: &Traced, corner: &Span, work: &mut usize, findings: &mut Findings) {
    let (instance, net) = (traced.instance, corner.net);
    let (square, gap) = (square_of(instance, corner), instance.rules_of(net).gap);
    let core = core_of(instance, corner);
    for (device, rect) in traced
        .boxes_meeting(square.bounds().grown(gap))
        .inspect(|_| *work += 16)
    {
        let [head, tail] = exempt(instance, net, device, &rect);
        let distance = match core.approach_rect(&rect).distance < CHORD / 100.0 {
            true => -LENGTH,
            false if corner.before < head || corner.after < tail => continue,
            false => square.approach_rect(&rect).distance,
        };
        if distance <= gap - LENGTH {
            let what = findings.device(device);
            report(
                Breach::Device { device },
                &[net],
                corner,
                [gap, distance],
                &what,
                findings,
            );
        }
    }
}

fn check_span(corner: &Span, other: &Span, findings: &mut Findings) {
    let (instance, nets) = (findings.instance, [corner.net, other.net]);
    let (pitch, widths) = (
        instance.pitch(nets),
        nets.map(|net| instance.rules_of(net).width),
    );
    let along =
        (other.before - corner.before).max(corner.before - other.before - other.curve.length());
    if instance.are_fixed(nets) || (corner.net == other.net && along <= 2.0 * pitch) {
        return;
    }
    let gap =
        (least_distance(instance, corner, other.net) - widths[0].midpoint(widths[1])).max(0.0);
    let square = square_of(instance, corner);
    let mut distance = square.approach(&other.curve).distance - widths[1] / 2.0;
    if other.curve.piece.is_corner() {
        let edges = square_of(instance, other).edges().into_iter();
        distance = edges
            .map(|edge| square.approach(&edge).distance)
            .fold(distance, f64::min);
        if core_of(instance, corner).meets(&core_of(instance, other)) {
            distance = distance.min(-2.0 * LENGTH);
        }
    }
    if distance < gap - LENGTH {
        let (breach, nets, what) = match corner.net == other.net {
            true => (Breach::Itself, &nets[..1], "itself".to_owned()),
            false => (Breach::Spacing, &nets[..], findings.net(other.net)),
        };
        report(breach, nets, corner, [gap, distance], &what, findings);
    }
}

/// What the centre line keeps from `net` at `corner`: the pitch, or less where near ports fan out.
fn least_distance(instance: &Instance, corner: &Span, net: usize) -> f64 {
    let mut least = instance.pitch([corner.net, net]);
    for ours in instance.nets[corner.net].ports() {
        for theirs in instance.nets[net].ports() {
            let zone = [
                fan_out(instance, corner.net, ours, theirs),
                fan_out(instance, net, theirs, ours),
            ];
            if net != corner.net
                && ours.device == theirs.device
                && zone.iter().any(|zone| zone.contains(corner.curve.start.at))
            {
                least = least.min(ours.pose.at.distance(theirs.pose.at));
            }
        }
    }
    least
}

fn report(
    breach: Breach,
    nets: &[usize],
    corner: &Span,
    [gap, distance]: [f64; 2],
    what: &str,
    findings: &mut Findings,
) {
    // The gap is a difference, whose last digits are rounding.
    let gap = (gap * 1e6).round() / 1e6;
    let (at, spacing) = (
        corner.curve.start.at,
        Spacing {
            gap,
            half_widths: 0.0,
        },
    );
    let cause = too_near(spacing, distance, "runs into", what);
    findings.report(breach, nets, at, format!("its corner at {at} {cause}"));
}
