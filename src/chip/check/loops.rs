//! A net keeps the gap from its own later parts, and never crosses itself.

use std::f64::consts::PI;

use super::findings::{Breach, Findings, too_near};
use super::tolerance::{CHORD, LENGTH};
use super::trace::Span;
use crate::chip::geometry::Approach;
use crate::chip::spacing::Object;

/// A net that turns no more than this gets at least half as far as it runs.
const HARMLESS_TURN: f64 = 120.0;
/// Spans this short that are still in doubt count as too near.
const SHORTEST: f64 = 0.001;

/// Points of a net that are more than `along` apart along it must be `apart` from each other.
#[derive(Clone, Copy)]
struct Demand {
    along: f64,
    apart: f64,
}

/// Checks `early` against `late`, a span of the same net that may be the same one.
pub(super) fn check(early: &Span, late: &Span, findings: &mut Findings) {
    let (instance, net) = (findings.instance, Object::Net(early.net));
    let spacing = instance.spacing(net, net);
    let gap = Demand {
        along: 2.0 * spacing.distance(),
        apart: spacing.distance() - LENGTH + early.stray() + late.stray(),
    };
    // A loop is longer than this, but may be shorter than twice a wide gap.
    let no_loop = Demand {
        along: PI * instance.rules_of(early.net).turning_radius(),
        apart: 2.0 * CHORD,
    };
    let found = unmet(gap, early, late, findings);
    let Some(Approach { distance, at }) = found.or_else(|| unmet(no_loop, early, late, findings))
    else {
        return;
    };
    let message = too_near(spacing, distance, "runs into", &format!("itself at {at}"));
    findings.report(Breach::Itself, &[early.net], at, message);
}

/// Halves the longer span until the demand holds for all their points, or for none.
fn unmet(demand: Demand, early: &Span, late: &Span, findings: &mut Findings) -> Option<Approach> {
    let (early_length, late_length) = (early.curve.length(), late.curve.length());
    let turned = late.turned_before + late.curve.piece.angle().abs() - early.turned_before;
    if turned <= HARMLESS_TURN
        || late.before + late_length - early.before <= demand.along
        || findings.exhausted_by(1, early.net, early.curve.start.at)
    {
        return None;
    }
    let approach = early.curve.nearer_than(&late.curve, demand.apart)?;
    let between = late.before - early.before - early_length;
    if between >= demand.along || early_length.max(late_length) < SHORTEST {
        Some(approach)
    } else if early_length >= late_length {
        halves(early)
            .iter()
            .find_map(|half| unmet(demand, half, late, findings))
    } else {
        halves(late)
            .iter()
            .rev()
            .find_map(|half| unmet(demand, early, half, findings))
    }
}

fn halves(span: &Span) -> [Span; 2] {
    let (length, turn) = (span.curve.length(), span.curve.piece.angle().abs());
    [0.0, 0.5].map(|share| Span {
        curve: span.curve.part(share * length, (share + 0.5) * length),
        before: span.before + share * length,
        after: span.after + (0.5 - share) * length,
        turned_before: span.turned_before + share * turn,
        ..*span
    })
}
