//! Each piece is of a kind that the rules allow, wide enough, and at an allowed heading.

use std::ops::Range;

use super::findings::{Breach, shown};
use super::tolerance::{ANGLE, LENGTH};
use crate::chip::geometry::{Piece, Pose, off_multiple};
use crate::chip::instance::Instance;
use crate::chip::rules::Rules;

/// The pieces of `route` from its first bend to its last. It is reversed if there is none.
pub(super) fn bends_of(route: &[Piece]) -> Range<usize> {
    let is_bend = |piece: &Piece| !piece.is_straight() && !piece.is_empty();
    let first = route.iter().position(is_bend).unwrap_or(route.len());
    first..route.iter().rposition(is_bend).map_or(0, |last| last + 1)
}

/// Why `piece` can't be laid down at all.
pub(super) fn nonsense(instance: &Instance, net: usize, piece: Piece) -> Option<String> {
    let perimeter = 2.0 * (instance.die.width() + instance.die.height());
    let (length, angle) = (piece.length(), piece.angle());
    match piece.radius() {
        _ if piece.flaw().is_some() => piece.flaw().map(String::from),
        _ if !(0.0..360.0).contains(&angle.abs()) => Some(format!(
            "turns by {} degrees, expected less than 360",
            shown(angle)
        )),
        Some(radius) if radius <= 0.0 => Some(too_tight(radius, instance.rules_of(net).radius)),
        _ if length < 0.0 => Some(format!("has the negative length {}", shown(length))),
        _ if length < perimeter => None,
        _ => Some(format!("is {} long, and leaves the die", shown(length))),
    }
}

/// The rule that `piece` breaks if it starts at `pose`. `is_lead` tells whether it comes before the
/// net's first bend, and whether after its last.
pub(super) fn misfit(
    instance: &Instance,
    net: usize,
    pose: Pose,
    piece: Piece,
    is_lead: [bool; 2],
) -> Option<(Breach, String)> {
    let (rules, ends) = (instance.rules_of(net), &instance.nets[net]);
    let step = f64::from(rules.angles);
    if ends.is_fixed() {
        return None;
    } else if let Some(cause) = wrong_kind(rules, piece) {
        return Some((Breach::Piece, cause));
    } else if let Some(cause) = wrong_radius(rules, piece) {
        return Some((Breach::Radius, cause));
    }
    // A slanted port has a heading of its own, for its lead and for the bend that follows.
    let is_allowed = |heading: f64, is_at_port: [bool; 2]| {
        let along_ports = [ends.source.pose, ends.target.pose.reversed()];
        let mut leads = along_ports.into_iter().zip(is_at_port);
        step == 0.0
            || off_multiple(heading, step) <= ANGLE
            || leads
                .any(|(port, is_at)| is_at && off_multiple(heading - port.heading, 360.0) <= ANGLE)
    };
    let (verb, heading) = match piece.is_straight() {
        true if !is_allowed(pose.heading, is_lead) => ("runs at", pose.heading),
        false if rules.s_bends && !is_allowed(pose.heading + piece.angle(), [false, true]) => {
            ("turns to", pose.heading + piece.angle())
        }
        _ => return None,
    };
    let heading = shown(heading.rem_euclid(360.0));
    Some((
        Breach::Heading,
        format!("{verb} {heading} degrees, expected a multiple of {step}"),
    ))
}

fn wrong_kind(rules: &Rules, piece: Piece) -> Option<String> {
    let name = |piece| match piece {
        Piece::Straight(_) => "a straight".to_owned(),
        Piece::Arc { .. } => "an arc".to_owned(),
        Piece::Euler { p, .. } => format!("an Euler bend with a share of {p}"),
        Piece::SBend { .. } => "an S-bend".to_owned(),
        Piece::Corner(_) => "a square corner".to_owned(),
    };
    let is_allowed = match (piece, rules.turn(90.0)) {
        (Piece::Straight(_), _)
        | (Piece::Arc { .. }, Piece::Arc { .. })
        | (Piece::Corner(_), Piece::Corner(_)) => true,
        (Piece::Euler { p, .. }, _) => p == rules.euler,
        (Piece::SBend { .. }, _) => rules.s_bends,
        _ => false,
    };
    (!is_allowed).then(|| format!("is {}, expected {}", name(piece), name(rules.turn(90.0))))
}

fn wrong_radius(rules: &Rules, piece: Piece) -> Option<String> {
    let (radius, least) = match piece {
        Piece::SBend { .. } => (piece.least_radius(), rules.turn(90.0).least_radius()),
        _ => (piece.radius()?, rules.radius),
    };
    let widest = rules.widest_radius();
    if radius < least - LENGTH {
        return Some(too_tight(radius, least));
    }
    (piece.radius()? > widest + LENGTH).then(|| {
        let (radius, widest, step) = (shown(radius), shown(widest), rules.angles);
        format!("has radius {radius}, expected at most {widest} where 'angles' is {step}")
    })
}

fn too_tight(radius: f64, least: f64) -> String {
    format!(
        "has radius {}, expected at least {}",
        shown(radius),
        shown(least)
    )
}
