//! Whether a route keeps to what its net prescribes: a fixed route, leads and waypoints.

use super::{Layout, SLACK};
use crate::chip::solver::route::Route;
use crate::chip::{Curve, Point, Pose};

impl Layout<'_> {
    /// Where the laid route of `net` does not.
    pub(super) fn strays(&self, net: usize) -> Option<Point> {
        let (ends, route) = (&self.task.chip.nets[net], &self.routes[net]);
        let outermost = [route.curves.first()?, route.curves.last()?];
        if let Some(fixed) = &ends.fixed {
            let start = ends.source.pose;
            return (!route.is_like(&Route::of(start, fixed))).then_some(start.at);
        }
        for (port, curve) in ends.ports().into_iter().zip(outermost) {
            let lead = if curve.piece.is_straight() {
                curve.length()
            } else {
                0.0
            };
            let is_short = port.straight > 0.0 && lead < port.straight - SLACK;
            if is_short {
                return Some(port.pose.ahead(lead).at);
            }
        }
        let mut passed = 0.0;
        for &waypoint in &ends.waypoints {
            let mut passes = route
                .measured()
                .filter(|(_, curve)| runs_through(curve, waypoint));
            let along = |(before, curve): (f64, &Curve)| {
                Some(before + curve.along(waypoint.at)).filter(|&along| along >= passed - SLACK)
            };
            match passes.find_map(along) {
                Some(along) => passed = along,
                None => return Some(waypoint.at),
            }
        }
        None
    }
}

fn runs_through(curve: &Curve, waypoint: Pose) -> bool {
    curve.piece.is_straight()
        && waypoint.is_at(Pose::new(curve.nearest(waypoint.at), curve.start.heading))
}
