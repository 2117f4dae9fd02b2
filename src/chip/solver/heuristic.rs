//! The first legal routing. It counts work and not time, so a seed always gives the same one.

use fastrand::Rng;

use super::blockage;
use super::detailed::Failure;
use super::layout::Layout;
use super::manhattan::ManhattanRouter;
use super::parameters::heuristic::{
    A_FEW, CURVES_TO_TIGHTEN, OPTIONAL, PATIENCE, SMALL_CHIP, SWEEPS, WORK_TO_COMPLETE,
    WORK_TO_IMPROVE,
};
use super::route::Route;
use super::task::Task;
use super::topological::{self, Rival};
use crate::chip::{Routing, Unroutable};
use crate::run::Deadline;

pub(super) struct FirstRouting {
    /// It has passed the checker.
    pub routing: Routing,
    /// The Manhattan routes that it was tightened from, if it was.
    pub manhattan: Option<Vec<Route>>,
}

/// Routes by push and shove, which is quick and draws bundles cleanly. Topological routing gets its
/// turn where that fails, or leaves crossings on a small chip.
pub(super) fn heuristic(
    task: &Task,
    seed: u64,
    threads: usize,
    deadline: &Deadline,
) -> Result<FirstRouting, Unroutable> {
    if let Some(unroutable) = blockage::blocked_ports(&Layout::new(task)) {
        return Err(unroutable);
    }
    let mut rng = Rng::with_seed(seed);
    let mut router = ManhattanRouter::new(task, rng.u64(..));
    let mut shoved = shove(
        &mut router,
        WORK_TO_IMPROVE,
        PATIENCE,
        threads,
        &mut rng,
        deadline,
    );
    let nets = task.chip.nets.len();
    // Where nets can't cross, a net that passes a device on the wrong side walls others in.
    if (0..nets).any(|net| !task.can_cross([0, net])) {
        let mut other = ManhattanRouter::new(task, rng.u64(..)).longest_first();
        let soon = deadline.share(OPTIONAL);
        let second = shove(
            &mut other,
            WORK_TO_IMPROVE,
            PATIENCE,
            threads,
            &mut rng,
            &soon,
        );

        let is_better = |second: &Layout| {
            shoved
                .as_ref()
                .is_none_or(|first| second.value() < first.value())
        };
        if second.as_ref().is_some_and(is_better) {
            (router, shoved) = (other, second);
        }
    }
    let rival = match &shoved {
        None => topological::route(task, seed, None, deadline),
        Some(layout) => match layout.crossing_counts().sum::<usize>() / 2 {
            crossings if crossings == 0 || nets + crossings > SMALL_CHIP => Err(None),
            _ => {
                let is_well_drawn = task.is_manhattan() || !router.permutations().is_empty();
                let rival = Rival {
                    layout,
                    is_well_drawn,
                };
                topological::route(task, seed, Some(rival), &deadline.share(OPTIONAL))
            }
        },
    };
    let first = |layout: &Layout, manhattan| FirstRouting {
        routing: layout.routing(),
        manhattan,
    };
    let rival = rival.and_then(|layout| {
        let layout = straightened(layout, &mut rng, deadline);
        match lifting_failures(&layout).as_slice() {
            [] => Ok(layout),
            failures => Err(Some(blockage::failures(&layout, failures))),
        }
    });
    match (shoved, rival) {
        (Some(layout), Ok(rival)) if rival.value() < layout.value() => Ok(first(&rival, None)),
        (Some(layout), _) => Ok(first(&layout, Some(router.routes()))),
        (None, Ok(rival)) => Ok(first(&rival, None)),
        (None, Err(miss)) if !deadline.passed() => Err(miss.expect("there is at least one start")),
        (None, Err(_)) => Err(out_of_time(&router)),
    }
}

/// Has `router` route the nets that it lacks, and spend `work` on better lines with `patience` for
/// each net. Returns the result, tightened, if it passes the checker.
pub(super) fn shove<'a>(
    router: &mut ManhattanRouter<'a>,
    work: u64,
    patience: usize,
    threads: usize,
    rng: &mut Rng,
    deadline: &Deadline,
) -> Option<Layout<'a>> {
    let task = router.task();
    router.route_all(threads, deadline);
    for attempt in 0..A_FEW {
        if !router.complete(WORK_TO_COMPLETE, deadline) {
            log::debug!("push and shove leaves the nets {:?}", router.unrouted());
            return None;
        }
        if attempt == 0 {
            router.tidy(&deadline.share(OPTIONAL));
            router.improve(work, patience, &deadline.share(OPTIONAL / 2.0));
        }
        router.tidy(&deadline.share(OPTIONAL));
        let mut layout = Layout::of(task, &router.routes());
        let sweeps = sweeps_for(&layout);
        let mut failures = topological::finish(&mut layout, sweeps, rng, deadline);
        if failures.is_empty() {
            failures = lifting_failures(&layout);
        }
        if failures.is_empty() {
            return Some(layout);
        }
        failures.iter().for_each(|&(net, _)| router.rip_up(net));
    }
    None
}

/// How often a first routing is tightened.
pub(super) fn sweeps_for(layout: &Layout) -> usize {
    let curves: usize = layout.routes().iter().map(|route| route.curves.len()).sum();
    match layout.task.is_manhattan() {
        true => 0,
        false => (CURVES_TO_TIGHTEN / curves.max(1)).clamp(1, SWEEPS),
    }
}

/// Where only right angles are allowed, push and shove takes the staircases out of a legal layout.
pub(super) fn straightened<'a>(
    layout: Layout<'a>,
    rng: &mut Rng,
    deadline: &Deadline,
) -> Layout<'a> {
    if !layout.task.is_manhattan() {
        return layout;
    }
    let mut router = ManhattanRouter::new(layout.task, rng.u64(..));
    let deadline = deadline.share(OPTIONAL);
    router.adopt(layout.routes(), &deadline);
    let straight = shove(&mut router, WORK_TO_IMPROVE, PATIENCE, 1, rng, &deadline);
    straight
        .filter(|straight| {
            straight.value() < layout.value() || !lifting_failures(&layout).is_empty()
        })
        .unwrap_or(layout)
}

/// The nets of a legal layout that break a rule of the original chip.
fn lifting_failures(layout: &Layout) -> Vec<(usize, Failure)> {
    let faults = layout.task.lifting_faults(&layout.routing()).into_iter();
    faults
        .map(|fault| (fault.nets[0], Failure::Illegal(fault.at, fault.message)))
        .collect()
}

fn out_of_time(router: &ManhattanRouter) -> Unroutable {
    let layout = Layout::of(router.task(), &router.routes());
    let failures: Vec<_> = (router.unrouted().into_iter())
        .map(|net| (net, Failure::NoTime))
        .collect();
    Unroutable {
        cut_short: true,
        ..blockage::failures(&layout, &failures)
    }
}
