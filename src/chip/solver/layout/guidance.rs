//! Whether a route keeps to what its net prescribes: a fixed route, leads and waypoints.

use super::{Layout, SLACK};
use crate::chip::solver::route::Route;
use crate::chip::{Curve, Point};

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
            let passes = |(before, curve): (f64, &Curve)| {
                let along = curve.along_nearest(waypoint.at);
                (before + along >= passed - SLACK && waypoint.is_at(curve.pose_at(along)))
                    .then_some(before + along)
            };
            match self.plain(net).measured().find_map(passes) {
                Some(along) => passed = along,
                None => return Some(waypoint.at),
            }
        }
        None
    }
}
