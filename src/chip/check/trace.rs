//! Lays one net's pieces down, and checks the net's ends and the die.

use super::findings::{Breach, Findings, shown};
use super::tolerance::{ANGLE, CHORD, LENGTH, MAX_PIECES};
use super::{guidance, pieces};
use crate::chip::geometry::{Curve, Piece, Point, Pose, off_multiple};

use crate::text::quoted;

/// An arc of a wider radius is measured as chords, since its centre is too far off for 64 bits.
const FLAT_RADIUS: f64 = 1e9;
/// Such a chord strays by less than a thousandth of a nanometre.
const FLAT_CHORD: f64 = 80.0;

/// An arc, a corner or a run of straights.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub net: usize,
    pub curve: Curve,
    pub is_straight: bool,
    /// The net's length before this span, and after it.
    pub before: f64,
    pub after: f64,
    /// The degrees that the net turns before this span.
    pub turned_before: f64,
}

impl Span {
    /// What is left of it without the net's first length `head` and its last length `tail`.
    pub fn trimmed(&self, [head, tail]: [f64; 2]) -> Option<Curve> {
        let from = (head - self.before).max(0.0);
        let to = self.curve.length() - (tail - self.after).max(0.0);
        (from <= to).then(|| self.curve.part(from, to))
    }

    /// How much of the tolerance it uses up.
    pub fn stray(&self) -> f64 {
        if self.is_straight { 0.0 } else { CHORD }
    }
}

/// Adds the spans of `net` to `spans`, unless a piece makes no sense.
pub(super) fn lay(net: usize, route: &[Piece], spans: &mut Vec<Span>, findings: &mut Findings) {
    let (first, ends) = (spans.len(), &findings.instance.nets[net]);
    let mut pose = ends.source.pose;
    if ends.fixed.as_ref().is_some_and(|fixed| fixed != route) {
        let message = format!(
            "is fixed, but has other pieces from {} on than the chip gives it",
            pose.at
        );
        findings.report(Breach::Fixed, &[net], pose.at, message);
    }
    let bends = pieces::bends_of(route);
    for (&piece, number) in route.iter().zip(1..) {
        if piece.is_empty() {
            continue;
        }
        let crowded = || {
            (spans.len() >= MAX_PIECES)
                .then(|| format!("is beyond the limit of {MAX_PIECES} pieces in all"))
        };
        let describe = |cause| format!("piece {number}, at {}, {cause}", pose.at);
        if let Some(cause) = pieces::nonsense(findings.instance, net, piece).or_else(crowded) {
            findings.report(Breach::Piece, &[net], pose.at, describe(cause));
            return spans.truncate(first);
        }
        let is_lead = [number - 1 < bends.start, number > bends.end];
        if let Some((breach, cause)) = pieces::misfit(findings.instance, net, pose, piece, is_lead)
        {
            findings.report(breach, &[net], pose.at, describe(cause));
        }
        let curve = Curve::new(pose, piece);
        pose = curve.end;
        curve
            .arcs()
            .for_each(|arc| append(net, arc, piece.is_straight(), spans));
    }
    let spans = &mut spans[first..];
    let (mut length, mut turned) = (0.0, 0.0);
    for span in spans.iter_mut() {
        (span.before, span.turned_before) = (length, turned);
        length += span.curve.length();
        turned += span.curve.piece.angle().abs();
    }
    for span in spans.iter_mut() {
        span.after = length - span.before - span.curve.length();
    }
    check_end(net, pose, findings);
    guidance::check(net, spans, pose, findings);
    check_die(net, spans, findings);
}

fn append(net: usize, curve: Curve, is_straight: bool, spans: &mut Vec<Span>) {
    let span = |curve| Span {
        net,
        curve,
        is_straight,
        before: 0.0,
        after: 0.0,
        turned_before: 0.0,
    };
    if let Some(last) = spans
        .last_mut()
        .filter(|last| last.net == net && last.is_straight && is_straight)
        && let Some(joined) = last.curve.joined(&curve)
    {
        last.curve = joined;
    } else if curve
        .piece
        .radius()
        .is_some_and(|radius| radius > FLAT_RADIUS)
    {
        let count = (curve.length() / FLAT_CHORD).ceil().max(1.0);
        let stop = |chord: usize| curve.pose_at(curve.length() * chord as f64 / count).at;
        spans.extend(
            (0..count as usize).map(|chord| span(Curve::between(stop(chord), stop(chord + 1)))),
        );
    } else {
        spans.push(span(curve));
    }
}

fn check_end(net: usize, end: Pose, findings: &mut Findings) {
    let target = &findings.instance.nets[net].target;
    let (port, goal) = (
        || quoted(&findings.instance.port_name(target)),
        target.pose.reversed(),
    );
    let miss = end.at.distance(goal.at);
    let message = if miss > LENGTH {
        format!(
            "ends at {}, {} from its port {} at {}",
            end.at,
            shown(miss),
            port(),
            goal.at
        )
    } else if off_multiple(end.heading - goal.heading, 360.0) > ANGLE {
        let heading = shown(end.heading.rem_euclid(360.0));
        format!(
            "meets its port {} at {} heading {heading} degrees, expected {}",
            port(),
            goal.at,
            goal.heading
        )
    } else {
        return;
    };
    findings.report(Breach::End, &[net], end.at, message);
}

fn check_die(net: usize, spans: &[Span], findings: &mut Findings) {
    let die = findings.instance.die;
    for Span { curve, .. } in spans {
        let corners = curve.bounds().corners();
        if corners
            .iter()
            .all(|&corner| die.distance_to(corner) <= LENGTH)
        {
            continue;
        }
        let further = |a: Point, b: Point| {
            if die.distance_to(b) > die.distance_to(a) {
                b
            } else {
                a
            }
        };
        let at = curve.extremes().fold(curve.start.at, further);
        return findings.report(
            Breach::Die,
            &[net],
            at,
            format!("leaves the die, and reaches {at}"),
        );
    }
}
