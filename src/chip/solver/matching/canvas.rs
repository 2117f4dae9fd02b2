//! A legal layout whose routes change only if it stays legal, and gains no crossing or near run.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use super::edges::{Edge, hull};
use crate::chip::Rect;
use crate::chip::solver::layout::{Findings, Layout, Segment};
use crate::chip::solver::parameters::matching::NEAR_RUN;
use crate::chip::solver::route::Route;
use crate::chip::solver::task::Task;

/// Nets, each with a route.
pub(super) type Changes = Vec<(usize, Route)>;

pub(super) struct Canvas<'a> {
    pub layout: Layout<'a>,
    /// Of each net's route.
    bounds: Vec<Rect>,
    /// For each net and curve. They are made when they are first needed.
    edges: Vec<OnceCell<Vec<Vec<Edge>>>>,
    work: Cell<usize>,
}

impl<'a> Canvas<'a> {
    pub fn of(task: &'a Task, routes: &[Route]) -> Self {
        Self {
            layout: Layout::of(task, routes),
            bounds: routes.iter().map(bounds).collect(),
            edges: vec![OnceCell::new(); routes.len()],
            work: Cell::new(0),
        }
    }

    pub fn task(&self) -> &'a Task {
        self.layout.task
    }

    pub fn route(&self, net: usize) -> &Route {
        &self.layout.routes()[net]
    }

    /// Those of each curve of `net`.
    pub fn edges(&self, net: usize) -> &[Vec<Edge>] {
        let of_curve = |curve| Edge::along(self.task(), curve);
        self.edges[net].get_or_init(|| self.route(net).curves.iter().map(of_curve).collect())
    }

    /// What has been spent on looking for room.
    pub fn work(&self) -> usize {
        self.work.get()
    }

    pub fn count(&self, work: usize) {
        self.work.set(self.work() + work);
    }

    /// At least the nets that meet `area`.
    pub fn nets_in(&self, area: Rect) -> impl Iterator<Item = usize> {
        (0..self.bounds.len()).filter(move |&net| self.bounds[net].meets(&area))
    }

    /// Makes the changes if they are good. Returns those that [`Self::undo`] takes them back by.
    pub fn change(&mut self, changes: Changes) -> Option<Changes> {
        let nets: Vec<_> = changes.iter().map(|&(net, _)| net).collect();
        let crossings =
            |layout: &Layout| -> usize { nets.iter().map(|&net| layout.crossing_count(net)).sum() };
        let nearness = |layout: &Layout| -> f64 {
            let curves = |net: usize| layout.routes()[net].curves.iter().copied();
            nets.iter()
                .map(|&net| layout.near_cost(net, curves(net)))
                .sum()
        };
        let before = (crossings(&self.layout), nearness(&self.layout));
        let (mut old, mut parts, mut found) = (Vec::new(), Vec::new(), Findings::default());
        for (net, route) in changes {
            let (route, part) = self.lay(net, route);
            old.push((net, route));
            parts.push((net, part));
        }
        let (layout, task) = (&self.layout, self.task());
        if crossings(layout) <= before.0
            && (parts.into_iter()).all(|(net, part)| layout.is_legal(net, part, &mut found))
            && nearness(layout) <= before.1 + NEAR_RUN * task.turn_spacing * task.near_price
        {
            return Some(old);
        }
        self.undo(old);
        None
    }

    pub fn undo(&mut self, old: Changes) {
        for (net, route) in old {
            self.lay(net, route);
        }
    }

    fn lay(&mut self, net: usize, route: Route) -> (Route, Range<usize>) {
        (self.bounds[net], self.edges[net]) = (bounds(&route), OnceCell::new());
        self.layout.lay(net, route)
    }
}

fn bounds(route: &Route) -> Rect {
    let rects = route
        .curves
        .iter()
        .map(|&curve| Segment::from(curve).frame());
    hull(rects.flat_map(|rect| [rect.low, rect.high]))
}
