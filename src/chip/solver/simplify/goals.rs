//! What a descent can be asked to bring about, and which of that might help a net.

use fastrand::Rng;

use super::drawing::Place;
use super::polygon::Polygon;
use crate::chip::solver::parameters::simplify::SHARPEST;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Goal {
    /// This corner no longer turns.
    Flatten(Place),
    /// The arcs on either side of this edge meet.
    Join(Place),
    /// This bend lies on the other side of a crossing on one of its edges.
    Trade { corner: Place, passage: usize },
    /// The nets round this corner are shorter.
    Shorten(Place),
}

/// The ways in which a net might lose a bend or an arc, the easiest last.
pub(super) fn removals(net: usize, polygon: &Polygon) -> Vec<Goal> {
    let (corners, turns) = (&polygon.corners, &polygon.turns);
    let count = corners.len() - 2;
    let has_spare = match count {
        0 | 1 => false,
        2 => {
            corners[1].side == corners[2].side
                && (turns[1] + turns[2]).abs() < SHARPEST.to_radians()
        }
        _ => true,
    };
    let mut spare: Vec<_> = (1..=count).filter(|_| has_spare).collect();
    spare.sort_by(|&a, &b| turns[b].abs().total_cmp(&turns[a].abs()));
    let joins = (1..count).filter(|&edge| polygon.may_join(edge));
    let joins = joins.map(|edge| Goal::Join((net, edge)));
    joins
        .chain(spare.into_iter().map(|corner| Goal::Flatten((net, corner))))
        .collect()
}

/// The ways in which a bend might pass a crossing. A net with two bends is best left as it is.
pub(super) fn trades(net: usize, polygon: &Polygon, rng: &mut Rng) -> Vec<Goal> {
    let count = polygon.corners.len() - 2;
    let mut goals = Vec::new();
    for (passage, crossing) in polygon.passages.iter().enumerate().filter(|_| count > 2) {
        let corners = [crossing.edge, crossing.edge + 1].into_iter();
        let corners = corners.filter(|corner| (1..=count).contains(corner));
        goals.extend(corners.map(|corner| Goal::Trade {
            corner: (net, corner),
            passage,
        }));
    }
    rng.shuffle(&mut goals);
    goals
}

/// A corner moves with its two neighbours, so every third is enough.
pub(super) fn pulls(net: usize, polygon: &Polygon) -> Vec<Goal> {
    let corners = (1..polygon.edges.len()).step_by(3);
    corners.map(|corner| Goal::Shorten((net, corner))).collect()
}
