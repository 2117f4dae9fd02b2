//! One attempt to bring every net to its target, and what it leaves short.

use super::bundle::Bundle;
use super::canvas::Canvas;
use super::contradiction::{Contradiction, microns};
use super::fitter::{Fitter, Means};
use super::meander::Bends;
use super::plow::u_turns;
use super::site::Site;
use super::targets::targets;
use crate::chip::matches::{Match, TOLERANCE};
use crate::chip::solver::layout::Layout;
use crate::chip::solver::parameters::matching::STRAGGLERS;
use crate::chip::solver::route::Route;
use crate::chip::solver::task::Task;
use crate::chip::{Blockage, Point, Unroutable};
use crate::run::Deadline;

/// The loss that `base` would have with the lengths that the matches need, but for the meanders' bends.
pub(super) fn promise(task: &Task, base: &[Route]) -> f64 {
    let Ok(attempt) = Attempt::new(task, base) else {
        return f64::INFINITY;
    };
    let mut losses = attempt.canvas.layout.losses();
    for (net, loss) in losses.iter_mut().enumerate() {
        *loss += task.chip.rules_of(net).loss(attempt.wanted(net), 0.0, 0);
    }
    task.graph.objective(&losses, 0.0)
}

pub(super) struct Attempt<'a> {
    pub canvas: Canvas<'a>,
    /// The least and the most that each net's target may be.
    limits: Vec<[f64; 2]>,
    targets: Vec<f64>,
    /// What a net may lack. It would take a ripple that nobody could see.
    negligible: f64,
}

impl<'a> Attempt<'a> {
    pub fn new(task: &'a Task, base: &[Route]) -> Result<Self, Unroutable> {
        let chip = &task.chip;
        let limit = |(net, route): (usize, &Route)| match chip.nets[net].is_fixed() {
            true => [route.length(); 2],
            false => [route.length(), task.longest(net).max(route.length())],
        };
        let limits: Vec<_> = base.iter().enumerate().map(limit).collect();
        let share = |rule: &Match| {
            let nets = rule
                .paths
                .iter()
                .map(|path| path.nets.len())
                .max()
                .unwrap_or(1);
            rule.tolerance.min(TOLERANCE) / 4.0 / nets as f64
        };
        let mut attempt = Self {
            canvas: Canvas::of(task, base),
            limits,
            targets: Vec::new(),
            negligible: chip
                .matches
                .iter()
                .map(share)
                .fold(f64::INFINITY, f64::min)
                .max(1e-10),
        };
        if !attempt.retarget() {
            let refusal = Contradiction::find(chip, &attempt.limits);
            let refusal = refusal.map(|found| found.refusal(chip, &attempt.limits, false));
            let cause = "is too long for its match".to_owned();
            let vague = || {
                failure(
                    &attempt.canvas.layout,
                    [(chip.matches[0].paths[0].nets[0], cause)],
                )
            };
            return Err(Unroutable {
                partial: attempt.canvas.layout.routing(),
                ..refusal.unwrap_or_else(vague)
            });
        }
        attempt.avoid_ripples();
        Ok(attempt)
    }

    /// Tells whether the limits leave any targets. A routing that nearly reaches a given length may
    /// need all of the tolerance.
    fn retarget(&mut self) -> bool {
        let matches = &self.canvas.task().chip.matches;
        let found = [TOLERANCE, TOLERANCE / 4.0]
            .into_iter()
            .find_map(|spare| targets(matches, &self.limits, spare));
        found.map(|targets| self.targets = targets).is_some()
    }

    /// A ripple's turning depends on its length, so equal turning could chase it for ever. A net that
    /// would take one takes a whole bump, and the others follow.
    fn avoid_ripples(&mut self) {
        let task = self.canvas.task();
        let matches = task.chip.matches.iter().filter(|rule| rule.equal_turning);
        let mut nets: Vec<_> = matches.flat_map(Match::nets).collect();
        nets.retain(|&net| u_turns(self.canvas.route(net)).is_empty());
        let bump = |net: usize| Bends::of(task, net).least_bump() + TOLERANCE;
        loop {
            let (low, rest): (Vec<usize>, _) = nets
                .iter()
                .partition(|&&net| self.wanted(net) > 0.0 && self.wanted(net) < bump(net));
            let before = self.limits.clone();
            for &net in &low {
                self.limits[net][0] = (before[net][0] + bump(net)).min(before[net][1]);
            }
            if low.is_empty() || !self.retarget() {
                self.limits = before;
                return;
            }
            nets = rest;
        }
    }

    fn wanted(&self, net: usize) -> f64 {
        let wanted = self.targets[net] - self.canvas.route(net).length();
        if wanted > self.negligible {
            wanted
        } else {
            0.0
        }
    }

    /// Those that lack most come first.
    pub fn short_nets(&self) -> Vec<usize> {
        let mut nets: Vec<_> = (0..self.targets.len())
            .filter(|&net| self.wanted(net) > 0.0)
            .collect();
        nets.sort_by(|&a, &b| self.wanted(b).total_cmp(&self.wanted(a)));
        nets
    }

    pub fn lack(&self) -> f64 {
        self.short_nets()
            .into_iter()
            .fold(0.0, |sum, net| sum + self.wanted(net))
    }

    pub fn or_better(self, other: Self) -> Self {
        if other.lack() < self.lack() {
            other
        } else {
            self
        }
    }

    /// Lengthens the nets, those in `first` before all others. What one net of a path has no room
    /// for goes to another. A bundle may get its length in so many `nests` of arches, one after another.
    pub fn run(mut self, first: &[usize], nests: Option<usize>, deadline: &Deadline) -> Self {
        let (arches, targets) = (
            self.arches(nests.unwrap_or(1), deadline),
            self.targets.clone(),
        );
        for left in (1..=nests.unwrap_or(0)).rev() {
            let nets = self.short_nets();
            for &net in &nets {
                self.targets[net] -= self.wanted(net) * (left - 1) as f64 / left as f64;
            }
            while self.pass(&nets, &arches, Means::OneMeander, deadline) {}
            let has_failed =
                self.short_nets().len() as f64 > (STRAGGLERS * nets.len() as f64).max(2.0);
            self.targets.clone_from(&targets);
            if has_failed {
                return self;
            }
        }
        self.lengthen(first, &arches, deadline);
        while !deadline.passed() {
            self.lengthen(&self.short_nets(), &arches, deadline);
            let short = self.short_nets();
            for (net, limits) in self.limits.iter_mut().enumerate() {
                limits[0] = self.canvas.route(net).length();
                limits[1] = if short.contains(&net) {
                    limits[0]
                } else {
                    limits[1]
                };
            }
            if short.is_empty()
                || !self.retarget()
                || self.short_nets().iter().any(|net| short.contains(net))
            {
                break;
            }
        }
        self
    }

    /// Each means is tried on all nets before the next, so that none takes more room than it must.
    fn lengthen(&mut self, nets: &[usize], arches: &[Option<f64>], deadline: &Deadline) {
        // One net's arch can make room for the next.
        while self.pass(nets, arches, Means::OneMeander, deadline) {}
        self.pass(nets, arches, Means::Plowing, deadline);
        self.pass(nets, arches, Means::Piecemeal, deadline);
    }

    /// Tells whether any of `nets` has reached its target.
    fn pass(
        &mut self,
        nets: &[usize],
        arches: &[Option<f64>],
        means: Means,
        deadline: &Deadline,
    ) -> bool {
        let mut has_gained = false;
        for &net in nets {
            if self.wanted(net) > 0.0 {
                let mut fitter =
                    Fitter::new(&mut self.canvas, net, deadline).with_arch(arches[net]);
                has_gained |= fitter.lengthen(self.targets[net], means) && self.wanted(net) == 0.0;
            }
        }
        has_gained
    }

    /// The widest arch of each net that runs in a bundle in which some net has no room.
    fn arches(&mut self, nests: usize, deadline: &Deadline) -> Vec<Option<f64>> {
        let mut arches = vec![None; self.targets.len()];
        for net in self.short_nets() {
            let (wanted, bends) = (self.wanted(net), Bends::of(self.canvas.task(), net));
            if arches[net].is_none()
                && !Fitter::new(&mut self.canvas, net, deadline).has_room_for(wanted)
                && let Some(bundle) = Bundle::of(&self.canvas, net, 2.0 * bends.width())
            {
                let share = bundle.length() / nests as f64 - bends.width();
                let widest = if nests == 1 { f64::INFINITY } else { share };
                bundle.nets().for_each(|net| arches[net] = Some(widest));
            }
        }
        arches
    }

    pub fn shortfall(&self, cut_short: bool) -> Unroutable {
        let matches = &self.canvas.task().chip.matches;
        let why = if cut_short {
            ""
        } else {
            ", and finds no room for more"
        };
        let cause = |net: usize| {
            let place = matches
                .iter()
                .position(|rule| rule.nets().any(|it| it == net));
            let (lack, target) = (microns(self.wanted(net)), microns(self.targets[net]));
            let number = place.unwrap_or(0) + 1;
            (
                net,
                format!("is {lack} short of the {target} that match {number} needs{why}"),
            )
        };
        let causes = self.short_nets().into_iter().map(cause);
        Unroutable {
            cut_short,
            ..failure(&self.canvas.layout, causes)
        }
    }
}

/// Each net is blamed at the middle of its longest straight, with what lies beside that.
pub(super) fn failure(
    layout: &Layout,
    causes: impl IntoIterator<Item = (usize, String)>,
) -> Unroutable {
    let task = layout.task;
    let canvas = Canvas::of(task, layout.routes());
    let blockage = |(net, cause): (usize, String)| {
        let longest = Site::all(&canvas, net).max_by(|a, b| a.length.total_cmp(&b.length));
        let middle = |site: Site| site.frame.on_chip(Point::new(site.length / 2.0, 0.0));
        let at = longest.map_or(task.chip.nets[net].source.pose.at, middle);
        let (reach, mut nets) = (3.0 * task.turn_spacing, Vec::new());
        layout.wires_near([at; 2], reach, &mut Vec::new(), |other, segment| {
            nets.extend((other != net && segment.curve.distance_to(at) < reach).then_some(other));
        });
        nets.sort_unstable();
        nets.dedup();
        let devices = layout.devices_near(at, reach);
        Blockage {
            net,
            at,
            cause,
            devices,
            nets,
        }
    };
    Unroutable {
        proved: false,
        cut_short: false,
        blockages: causes.into_iter().map(blockage).collect(),
        partial: layout.routing(),
    }
}
