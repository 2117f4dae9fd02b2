//! Rounds that improve a routing and mostly keep its topology.

use fastrand::Rng;

use super::Search;
use super::standing::Standing;
use crate::chip::loss::millionths_up;
use crate::chip::solver::heuristic::shove;
use crate::chip::solver::layout::Layout;
use crate::chip::solver::manhattan::ManhattanRouter;
use crate::chip::solver::parameters::search::{
    CORNERS, LAST_SWEEPS, PROMISING, SHOVING_PATIENCE, SHOVING_WORK, SWEEPS,
};
use crate::chip::solver::route::Route;
use crate::chip::solver::simplify::simplify;
use crate::chip::solver::tighten::tighten;
use crate::run::Deadline;
use crate::run::stage::TIGHTENING;

/// Tightens a new layout and removes bends from it. Its loss does not rise. If it is then the best, it
/// gets up to `share` of the time that is left to lose more.
pub(super) fn finish(
    search: &Search,
    layout: &mut Layout,
    share: f64,
    rng: &mut Rng,
    deadline: &Deadline,
) {
    let ceiling = layout.objective();
    tighten(layout, SWEEPS[1], rng.u64(..), &deadline.share(0.4));
    simplify(layout, ceiling, &CORNERS[..2], false, rng.u64(..), deadline);
    // The best routing's loss never rises, so this is the last chance to spend some of the gain.
    let best = search.best_layout().objective();
    if layout.objective() < best {
        let sweeps = [CORNERS[1]; LAST_SWEEPS];
        simplify(
            layout,
            best.min(ceiling),
            &sweeps,
            true,
            rng.u64(..),
            &deadline.share(share),
        );
    }
}

/// Tightens the best routing and removes bends from it. Later `round`s may move more corners at once.
pub(super) fn polish_best(search: &Search, round: usize, rng: &mut Rng, deadline: &Deadline) {
    let [best, mut tightened] = [(); 2].map(|()| search.best_layout());
    let ceiling = best.objective();
    tighten(&mut tightened, SWEEPS[1], rng.u64(..), &deadline.share(0.5));
    let is_better = Standing::of(&tightened).may_replace(Standing::of(&best));
    let mut layout = if is_better { tightened } else { best };
    let corners = CORNERS[rng.usize(..CORNERS.len()).min(round)];
    simplify(
        &mut layout,
        ceiling,
        &[corners],
        round > 0,
        rng.u64(..),
        deadline,
    );
    search.offer(TIGHTENING, &layout);
}

/// Whether [finishing](finish) might make `layout` the best.
pub(super) fn is_promising(search: &Search, layout: &Layout) -> bool {
    !layout.task.is_manhattan()
        && millionths_up(layout.objective() * (1.0 - PROMISING)) <= search.incumbent.objective()
}

/// Goes on with push and shove. Where only right angles are allowed, it starts from the best routing.
/// Elsewhere it has routes of its own, for as long as they keep up with the best.
pub(super) struct Shover {
    routes: Option<Vec<Route>>,
    rng: Rng,
}

impl Shover {
    pub fn new(search: &Search, rng: Rng) -> Self {
        let routes = search.manhattan.clone();
        Self { routes, rng }
    }

    pub fn has_routes(&self, search: &Search) -> bool {
        self.routes.is_some() || search.incumbent.instance.is_manhattan()
    }

    pub fn round<'a>(&mut self, search: &'a Search, deadline: &Deadline) -> Option<Layout<'a>> {
        let task = &search.incumbent.instance;
        let routes = match task.is_manhattan() {
            true => search.best_routes(),
            false => self.routes.take()?,
        };
        let mut router = ManhattanRouter::new(task, self.rng.u64(..));
        router.adopt(&routes, deadline);
        let work = SHOVING_WORK * (1 + routes.len() as u64 / 1000);
        let layout = shove(
            &mut router,
            work,
            SHOVING_PATIENCE,
            1,
            &mut self.rng,
            deadline,
        )?;
        self.routes = is_promising(search, &layout).then(|| router.routes());
        Some(layout)
    }
}
