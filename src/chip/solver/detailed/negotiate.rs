//! Negotiated congestion: the stretch round each fault is ripped up and rerouted, at history costs
//! that rise where conflicts recur.

use super::window::Window;
use super::{DetailedRouter, remove_one};
use crate::chip::Point;
use crate::chip::solver::layout::Conflict;
use crate::chip::solver::parameters::detailed::{
    HISTORY_FOR_A_GROUP, LARGEST_GROUP, MOST_ROUNDS, MOST_WORK, STALLED_ROUNDS, UNPLANNED_CROSSING,
    WORK_A_NET,
};
use crate::chip::solver::route::Route;

/// A place on a net that needs mending.
struct Fault {
    along: f64,
    /// The net that it passes over there, if it does.
    crosses: Option<usize>,
}

impl DetailedRouter<'_, '_> {
    /// Mends `suspects` and whatever that disturbs. Returns the nets that may still have a fault.
    pub(super) fn negotiate(&mut self, mut suspects: Vec<usize>) -> Vec<usize> {
        let (mut fewest, mut stalled_rounds) = (usize::MAX, 0);
        for _ in 0..MOST_ROUNDS {
            stalled_rounds = if suspects.len() < fewest {
                0
            } else {
                stalled_rounds + 1
            };
            fewest = fewest.min(suspects.len());
            if suspects.is_empty() || stalled_rounds > STALLED_ROUNDS || self.is_spent() {
                break;
            }
            let keeps_to_plan = 2 * stalled_rounds < STALLED_ROUNDS;
            self.rng.shuffle(&mut suspects);
            let mut changed = Vec::new();
            for net in suspects {
                self.repair(net, keeps_to_plan, &mut changed);
            }
            changed.sort_unstable();
            changed.dedup();
            suspects = changed
                .into_iter()
                .flat_map(|net| self.involved(net, keeps_to_plan))
                .collect();
            suspects.sort_unstable();
            suspects.dedup();
        }
        suspects
    }

    fn is_spent(&self) -> bool {
        self.maze.work > MOST_WORK + WORK_A_NET * self.layout.routes().len()
            || self.deadline.passed()
    }

    /// The nets that take part in the faults of `net`.
    fn involved(&self, net: usize, keeps_to_plan: bool) -> Vec<usize> {
        let conflicting = self
            .layout
            .conflicts(net)
            .into_iter()
            .map(|(_, conflict)| conflict.net);
        let crossed = self
            .faults(net, keeps_to_plan)
            .into_iter()
            .filter_map(|fault| fault.crosses);
        conflicting
            .chain(crossed)
            .flat_map(|other| [net, other])
            .collect()
    }

    /// Reroutes `net` round each of its faults, and lists the nets that it tried to change.
    fn repair(&mut self, net: usize, keeps_to_plan: bool, changed: &mut Vec<usize>) {
        let mut faults = self.faults(net, keeps_to_plan);
        // From the target backwards, so that the lengths up to the other faults hold.
        while let Some(fault) = faults.pop() {
            changed.push(net);
            if self.is_spent() {
                return;
            }
            let place = self.layout.routes()[net].pose_at(fault.along);
            let congestion = self.history.at(place.at);
            self.history.record(place.at);
            // A net that has got to the wrong side of another comes back over it.
            let twin = faults
                .iter()
                .rfind(|other| fault.crosses.is_some() && other.crosses == fault.crosses);
            let from = twin
                .filter(|_| self.rng.u8(..4) > 0)
                .unwrap_or(&fault)
                .along;
            let others: Vec<_> = faults.iter().map(|fault| fault.along).collect();
            let window = self.widened(net, [from, fault.along], congestion, &others);
            faults.retain(|fault| fault.along < window.from);

            let mut windows = vec![window];
            if congestion >= HISTORY_FOR_A_GROUP && self.rng.bool() {
                windows.extend(self.windows_beside(&window, place.at, congestion));
                // From one side to the other, so that each can lie close to the one before.
                let across = place.direction().left() * if self.rng.bool() { 1.0 } else { -1.0 };
                let offset = |window: &Window| {
                    let route = &self.layout.routes()[window.net];
                    route.pose_at(route.along_nearest(place.at)).at.dot(across)
                };
                windows.sort_by(|a, b| offset(a).total_cmp(&offset(b)));
            }
            let nets = &self.layout.task.chip.nets;
            windows.retain(|window| window.from < window.to && !nets[window.net].is_fixed());
            changed.extend(windows.iter().map(|window| window.net));
            let congestion = congestion * self.rng.f64().powi(windows.len() as i32);
            self.reroute(&windows, congestion);
        }
    }

    /// A window round `span`, the wider the more `congestion` the place has in its history.
    fn widened(&mut self, net: usize, span: [f64; 2], congestion: f64, faults: &[f64]) -> Window {
        let turn_spacing = self.layout.task.turn_spacing;
        let [before, after] = [(); 2]
            .map(|()| turn_spacing * (1.5 + (2.0 + congestion.min(20.0)) * self.rng.f64().powi(2)));
        Window {
            net,
            from: span[0] - before,
            to: span[1] + after,
        }
        .settled(self.layout, faults)
    }

    /// Windows beside `window` on the nets that come nearest to `place`.
    fn windows_beside(&mut self, window: &Window, place: Point, congestion: f64) -> Vec<Window> {
        let (reach, mut near) = (1.5 * self.layout.task.turn_spacing, Vec::new());
        self.layout
            .wires_near([place; 2], reach, &mut Vec::new(), |net, wire| {
                near.push((wire.curve.distance_to(place), net))
            });
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut nets = vec![window.net];
        for (_, net) in near.into_iter().filter(|&(distance, _)| distance < reach) {
            nets.extend((!nets.contains(&net)).then_some(net));
        }
        nets.truncate(self.rng.usize(2..=LARGEST_GROUP));
        let ends = [window.from, window.to]
            .map(|along| self.layout.routes()[window.net].pose_at(along).at);
        let beside = |net: usize| {
            let route = &self.layout.routes()[net];
            let middle = route.along_nearest(place);
            let is_abreast = |along: &f64| (along - middle).abs() < 1.5 * (window.to - window.from);
            let alongs = ends
                .map(|end| route.along_nearest(end))
                .into_iter()
                .filter(is_abreast);
            let span = alongs.fold([middle; 2], |[from, to], along| {
                [from.min(along), to.max(along)]
            });
            let faults: Vec<_> = self
                .layout
                .conflicts(net)
                .iter()
                .map(|&(along, _)| along)
                .collect();
            self.widened(net, span, congestion / 4.0, &faults)
        };
        nets.into_iter().skip(1).map(beside).collect()
    }

    /// Where `net` conflicts, or makes a crossing that the topology lacks, in order.
    fn faults(&self, net: usize, keeps_to_plan: bool) -> Vec<Fault> {
        let conflicts = self.layout.conflicts(net);
        let unplanned = self.unplanned(net, &conflicts);
        let fault = |(along, conflict): (f64, Conflict)| Fault {
            along,
            crosses: conflict.through.then_some(conflict.net),
        };
        let mut faults: Vec<_> = conflicts.into_iter().map(fault).collect();
        for crossing in self
            .layout
            .crossings(net)
            .filter(|crossing| unplanned.contains(&crossing.other))
        {
            if keeps_to_plan && self.history.at(crossing.centre) < UNPLANNED_CROSSING {
                faults.push(Fault {
                    along: crossing.along,
                    crosses: Some(crossing.other),
                });
            }
        }
        faults.sort_by(|a, b| a.along.total_cmp(&b.along));
        faults
    }

    /// The nets that `net` passes over more often than in the topology, once for each time too many.
    fn unplanned(&self, net: usize, conflicts: &[(f64, Conflict)]) -> Vec<usize> {
        let mut planned = self.topology.partners(net).to_vec();
        let cut = conflicts
            .iter()
            .filter(|(_, conflict)| conflict.through)
            .map(|(_, conflict)| conflict.net);
        let crossed = self
            .layout
            .crossings(net)
            .map(|crossing| crossing.other)
            .chain(cut);
        crossed
            .filter(|&other| !remove_one(&mut planned, other))
            .collect()
    }

    /// Cuts out `windows` and routes them in order. Undoes that unless the result is no worse.
    fn reroute(&mut self, windows: &[Window], congestion: f64) {
        let penalty = |router: &Self| {
            windows
                .iter()
                .map(|window| router.penalty(window.net))
                .sum::<f64>()
        };
        let penalty_before = penalty(self);
        let cut_out = |window: &Window| {
            let old = &self.layout.routes()[window.net];
            let curves = old
                .part(0.0, window.from)
                .chain(old.part(window.to, f64::INFINITY))
                .collect();
            self.layout.lay(window.net, Route { curves }).0
        };
        let olds: Vec<_> = windows.iter().map(cut_out).collect();
        let all_found = windows
            .iter()
            .zip(&olds)
            .all(|(window, old)| self.refill(window, old, congestion));
        if !all_found || penalty(self) > penalty_before {
            for (window, old) in windows.iter().zip(olds) {
                self.layout.lay(window.net, old);
            }
        }
    }

    /// Routes a window that was cut out of `old`, if the search finds a way.
    fn refill(&mut self, window: &Window, old: &Route, congestion: f64) -> bool {
        let mut partners = self.topology.partners(window.net).to_vec();
        for crossing in self.layout.crossings(window.net) {
            remove_one(&mut partners, crossing.other);
        }
        let guide = window.beside(self.layout, old, &self.embedding.lines[window.net]);
        let guide = guide.unwrap_or_else(|| window.line(old, 2.0 * self.layout.task.turn_spacing));
        let ends = [window.from, window.to].map(|along| old.pose_at(along));
        let Ok(stretch) = self.search(window.net, ends, &guide, &partners, congestion) else {
            return false;
        };
        let curves = old
            .part(0.0, window.from)
            .chain(stretch.curves)
            .chain(old.part(window.to, f64::INFINITY));
        self.layout.lay(window.net, curves.collect());
        true
    }

    /// What the faults of `net` weigh. A conflict weighs more for each one before it at its place.
    fn penalty(&self, net: usize) -> f64 {
        let mut conflicts = self.layout.conflicts(net);
        let unplanned = self.unplanned(net, &conflicts).len();
        conflicts.sort_by(|a, b| a.1.net.cmp(&b.1.net).then(a.0.total_cmp(&b.0)));
        conflicts.dedup_by(|a, b| a.1.net == b.1.net && a.0 - b.0 < self.layout.task.turn_spacing);
        let weights = conflicts
            .iter()
            .map(|(_, conflict)| 1.0 + self.history.at(conflict.at));
        weights.sum::<f64>() + UNPLANNED_CROSSING * unplanned as f64
    }
}
