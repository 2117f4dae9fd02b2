//! Arcs, drawn again as the bends that the rules ask for. Each keeps its ends.

use crate::chip::geometry::off_multiple;
use crate::chip::solver::route::Route;
use crate::chip::{Curve, Piece, Pose, Rules};

/// Smaller angles are rounding, in degrees.
const ROUNDING: f64 = 1e-6;

/// The route of `pieces` from `start`. An arc that no such bend can stand for stays, for the checker to refuse.
pub(in crate::chip::solver) fn redraw(rules: &Rules, start: Pose, pieces: &[Piece]) -> Vec<Piece> {
    let route = Route::of(start, pieces);
    if rules.has_only_arcs() {
        return route.pieces();
    }
    let mut curves = route.curves.into_iter().flat_map(cut_at_axes).peekable();
    let mut drawn = Vec::new();
    while let Some(curve) = curves.next() {
        let Piece::Arc { radius, angle } = curve.piece else {
            drawn.push(curve.piece);
            continue;
        };
        let is_jog = |next: &Curve| {
            (rules.s_bends || rules.corners)
                && off_multiple(curve.start.heading, 90.0) < ROUNDING
                && angle.abs() < 90.0
                && (next.piece.angle() + angle).abs() < ROUNDING
        };
        match curves.next_if(is_jog) {
            Some(back) => drawn.extend(jog(rules, &curve, &back)),
            None if !rules.corners => drawn.push(Rules { radius, ..*rules }.turn(angle)),
            None if angle.abs() == 90.0 => drawn.extend([
                Piece::Straight(radius),
                Piece::Corner(angle),
                Piece::Straight(radius),
            ]),
            None => drawn.push(curve.piece),
        }
    }
    Route::of(start, &drawn).pieces()
}

/// What stands for two arcs that turn away from an axis, and back.
fn jog(rules: &Rules, away: &Curve, back: &Curve) -> Vec<Piece> {
    let step = back.end.at - away.start.at;
    let (ahead, aside) = (away.direction.dot(step), away.direction.cross(step));
    let (half, turn) = (Piece::Straight(ahead / 2.0), 90.0_f64.copysign(aside));
    match rules.corners {
        true => vec![
            half,
            Piece::Corner(turn),
            Piece::Straight(aside.abs()),
            Piece::Corner(-turn),
            half,
        ],
        false => vec![Piece::SBend { ahead, aside }],
    }
}

/// `curve` in parts, none of which heads along an axis between its ends. A quarter turn is exact.
fn cut_at_axes(curve: Curve) -> Vec<Curve> {
    let Piece::Arc { radius, angle } = curve.piece else {
        return vec![curve];
    };
    let (side, mut left, mut parts) = (angle.signum(), angle.abs(), Vec::new());
    let mut to_axis = (-side * curve.start.heading).rem_euclid(90.0);
    while left > ROUNDING {
        let turn = left.min(if to_axis < ROUNDING { 90.0 } else { to_axis });
        let angle = side * if 90.0 - turn < ROUNDING { 90.0 } else { turn };
        parts.push(Piece::Arc { radius, angle });
        (left, to_axis) = (left - turn, 90.0);
    }
    Curve::chain(curve.start, &parts).collect()
}
