//! The routes that the ILP chooses from, and how they get on with each other.

use crate::chip::solver::layout::{Layout, Segment};
use crate::chip::solver::parameters::select::MOST_ROUTES;
use crate::chip::solver::route::Route;
use crate::chip::solver::task::Task;
use crate::run::Deadline;

/// One of a net's routes, by the net and its place among them.
pub(super) type Choice = (usize, usize);

/// How the routes of two nets meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meeting {
    Collide,
    Cross(usize),
}

#[derive(Clone, Default)]
pub(in crate::chip::solver) struct Candidates {
    /// For each net, the newest first.
    pub(super) routes: Vec<Vec<Route>>,
    /// The objective that a choice must not exceed, and what it pays for each bend, in dB.
    pub ceiling: Option<f64>,
    pub bend_price: f64,
}

impl Candidates {
    /// Adds a route for each net.
    pub fn add(&mut self, routes: &[Route]) {
        self.routes.resize(routes.len(), Vec::new());
        for (known, route) in self.routes.iter_mut().zip(routes) {
            known.retain(|other| !other.is_like(route));
            known.insert(0, route.clone());
            known.truncate(MOST_ROUTES);
        }
    }

    /// Every pair of routes that meet, with the lower net first. None if time ran out.
    pub(super) fn meetings(
        &self,
        task: &Task,
        deadline: &Deadline,
    ) -> Option<Vec<([Choice; 2], Meeting)>> {
        let pitch = task.pitch;
        let (mut meetings, mut nearby) = (Vec::new(), Vec::new());
        let mut pair = Layout::new(task);
        for place in 0..MOST_ROUTES {
            let layer: Vec<_> = self
                .routes
                .iter()
                .map(|routes| routes.get(place).cloned().unwrap_or_default())
                .collect();
            let layer = Layout::of(task, &layer);
            for (net, routes) in self.routes.iter().enumerate() {
                for (own_place, route) in routes.iter().enumerate() {
                    if deadline.passed() {
                        return None;
                    }
                    let mut others = Vec::new();
                    for segment in route.curves.iter().map(|&curve| Segment::from(curve)) {
                        layer.wires_near(
                            segment.chord(),
                            segment.bulge + pitch,
                            &mut nearby,
                            |other, wire| {
                                if other > net
                                    && !others.contains(&other)
                                    && segment.distance(wire, pitch) < pitch
                                {
                                    others.push(other);
                                }
                            },
                        );
                    }
                    for other in others {
                        let meeting =
                            meeting(&mut pair, [(net, route), (other, &layer.routes()[other])]);
                        meetings.extend(
                            meeting.map(|meeting| ([(net, own_place), (other, place)], meeting)),
                        );
                    }
                }
            }
        }
        meetings.sort_unstable_by_key(|&(choices, _)| choices);
        Some(meetings)
    }
}

/// How two routes meet, tried in a layout that is and stays empty.
fn meeting(empty: &mut Layout, routes: [(usize, &Route); 2]) -> Option<Meeting> {
    let [net, other] = routes.map(|(net, route)| {
        empty.lay(net, route.clone());
        net
    });
    let collide = empty
        .conflicts(net)
        .iter()
        .any(|(_, conflict)| conflict.net == other);
    let crossings = empty.crossing_count(net);
    empty.lay(net, Route::default());
    empty.lay(other, Route::default());
    match (collide, crossings) {
        (true, _) => Some(Meeting::Collide),
        (false, 0) => None,
        (false, _) => Some(Meeting::Cross(crossings)),
    }
}
