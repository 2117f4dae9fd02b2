//! Negotiation: the stretches round each fault are routed again, at rising prices for the places
//! that keep giving trouble.

use super::window::Window;
use super::{Fitter, strike};
use crate::chip::Point;
use crate::chip::solver::layout::Clash;
use crate::chip::solver::route::Route;

/// The most rounds, and the most in a row that leave no fewer nets in doubt.
const MOST_ROUNDS: usize = 80;
const VAIN_ROUNDS: usize = 16;
/// The most poses that the searches follow up, and how many more for each net.
const MOST_WORK: usize = 150_000;
const WORK_A_NET: usize = 600;
/// A crossing that the sketch has not weighs as much as a clash at a place with this much history,
/// and is left alone at such a place.
const UNPLANNED_CROSSING: f64 = 6.0;
/// From this much history on, the nets beside a fault may be cut out with it, and at most so many.
const HISTORY_FOR_A_GROUP: f64 = 2.0;
const LARGEST_GROUP: usize = 6;

/// A place on a net that needs mending.
struct Fault {
    along: f64,
    /// The net that it passes over there, if it does.
    crosses: Option<usize>,
}

impl Fitter<'_, '_> {
    /// Mends `suspects` and whatever that disturbs. Returns the nets that may still have a fault.
    pub(super) fn negotiate(&mut self, mut suspects: Vec<usize>) -> Vec<usize> {
        let (mut fewest, mut vain_rounds) = (usize::MAX, 0);
        for _ in 0..MOST_ROUNDS {
            vain_rounds = if suspects.len() < fewest {
                0
            } else {
                vain_rounds + 1
            };
            fewest = fewest.min(suspects.len());
            if suspects.is_empty() || vain_rounds > VAIN_ROUNDS || self.is_spent() {
                break;
            }
            let keeps_to_plan = 2 * vain_rounds < VAIN_ROUNDS;
            self.rng.shuffle(&mut suspects);
            let mut changed = Vec::new();
            for net in suspects {
                self.mend(net, keeps_to_plan, &mut changed);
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
        let clashing = self
            .layout
            .clashes(net)
            .into_iter()
            .map(|(_, clash)| clash.net);
        let crossed = self
            .faults(net, keeps_to_plan)
            .into_iter()
            .filter_map(|fault| fault.crosses);
        clashing
            .chain(crossed)
            .flat_map(|other| [net, other])
            .collect()
    }

    /// Reroutes `net` round each of its faults, and lists the nets that it tried to change.
    fn mend(&mut self, net: usize, keeps_to_plan: bool, changed: &mut Vec<usize>) {
        let mut faults = self.faults(net, keeps_to_plan);
        // From the target backwards, so that the lengths up to the other faults hold.
        while let Some(fault) = faults.pop() {
            changed.push(net);
            if self.is_spent() {
                return;
            }
            let place = self.layout.routes()[net].pose_at(fault.along);
            let trouble = self.history.at(place.at);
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
            let window = self.widened(net, [from, fault.along], trouble, &others);
            faults.retain(|fault| fault.along < window.from);

            let mut windows = vec![window];
            if trouble >= HISTORY_FOR_A_GROUP && self.rng.bool() {
                windows.extend(self.windows_beside(&window, place.at, trouble));
                // From one side to the other, so that each can lie close to the one before.
                let across = place.direction().left() * if self.rng.bool() { 1.0 } else { -1.0 };
                let offset = |window: &Window| {
                    let route = &self.layout.routes()[window.net];
                    route.pose_at(route.along_nearest(place.at)).at.dot(across)
                };
                windows.sort_by(|a, b| offset(a).total_cmp(&offset(b)));
            }
            windows.retain(|window| window.from < window.to);
            changed.extend(windows.iter().map(|window| window.net));
            let trouble = trouble * self.rng.f64().powi(windows.len() as i32);
            self.reroute(&windows, trouble);
        }
    }

    /// A window round `span`, the wider the more trouble the place has given.
    fn widened(&mut self, net: usize, span: [f64; 2], trouble: f64, faults: &[f64]) -> Window {
        let roomy = self.layout.task.roomy;
        let [before, after] =
            [(); 2].map(|()| roomy * (1.5 + (2.0 + trouble.min(20.0)) * self.rng.f64().powi(2)));
        Window {
            net,
            from: span[0] - before,
            to: span[1] + after,
        }
        .settled(self.layout, faults)
    }

    /// Windows beside `window` on the nets that come nearest to `place`.
    fn windows_beside(&mut self, window: &Window, place: Point, trouble: f64) -> Vec<Window> {
        let (reach, mut near) = (1.5 * self.layout.task.roomy, Vec::new());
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
                .clashes(net)
                .iter()
                .map(|&(along, _)| along)
                .collect();
            self.widened(net, span, trouble / 4.0, &faults)
        };
        nets.into_iter().skip(1).map(beside).collect()
    }

    /// Where `net` clashes, or makes a crossing that the sketch has not, in order.
    fn faults(&self, net: usize, keeps_to_plan: bool) -> Vec<Fault> {
        let clashes = self.layout.clashes(net);
        let unplanned = self.unplanned(net, &clashes);
        let fault = |(along, clash): (f64, Clash)| Fault {
            along,
            crosses: clash.through.then_some(clash.net),
        };
        let mut faults: Vec<_> = clashes.into_iter().map(fault).collect();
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

    /// The nets that `net` passes over more often than in the sketch, once for each time too many.
    fn unplanned(&self, net: usize, clashes: &[(f64, Clash)]) -> Vec<usize> {
        let mut planned = self.sketch.partners(net).to_vec();
        let cut = clashes
            .iter()
            .filter(|(_, clash)| clash.through)
            .map(|(_, clash)| clash.net);
        let crossed = self
            .layout
            .crossings(net)
            .map(|crossing| crossing.other)
            .chain(cut);
        crossed
            .filter(|&other| !strike(&mut planned, other))
            .collect()
    }

    /// Cuts out `windows` and routes them in order. Undoes that unless the result is no worse.
    fn reroute(&mut self, windows: &[Window], trouble: f64) {
        let blame = |fitter: &Self| {
            windows
                .iter()
                .map(|window| fitter.blame(window.net))
                .sum::<f64>()
        };
        let blame_before = blame(self);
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
            .all(|(window, old)| self.refill(window, old, trouble));
        if !all_found || blame(self) > blame_before {
            for (window, old) in windows.iter().zip(olds) {
                self.layout.lay(window.net, old);
            }
        }
    }

    /// Routes a window that was cut out of `old`, if the search finds a way.
    fn refill(&mut self, window: &Window, old: &Route, trouble: f64) -> bool {
        let mut partners = self.sketch.partners(window.net).to_vec();
        for crossing in self.layout.crossings(window.net) {
            strike(&mut partners, crossing.other);
        }
        let guide = window.beside(self.layout, old, &self.draft.lines[window.net]);
        let guide = guide.unwrap_or_else(|| window.line(old, 2.0 * self.layout.task.roomy));
        let ends = [window.from, window.to].map(|along| old.pose_at(along));
        let Ok(stretch) = self.search(window.net, ends, &guide, &partners, trouble) else {
            return false;
        };
        let curves = old
            .part(0.0, window.from)
            .chain(stretch.curves)
            .chain(old.part(window.to, f64::INFINITY));
        self.layout.lay(window.net, curves.collect());
        true
    }

    /// What the faults of `net` weigh. A clash weighs more for each one before it at its place.
    fn blame(&self, net: usize) -> f64 {
        let mut clashes = self.layout.clashes(net);
        let unplanned = self.unplanned(net, &clashes).len();
        clashes.sort_by(|a, b| a.1.net.cmp(&b.1.net).then(a.0.total_cmp(&b.0)));
        clashes.dedup_by(|a, b| a.1.net == b.1.net && a.0 - b.0 < self.layout.task.roomy);
        let weights = clashes
            .iter()
            .map(|(_, clash)| 1.0 + self.history.at(clash.at));
        weights.sum::<f64>() + UNPLANNED_CROSSING * unplanned as f64
    }
}
