//! Routings of a chip without its matches, to which meanders can be added.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use super::attempt::promise;
use super::targets::targets;
use crate::chip::matches::TOLERANCE;
use crate::chip::solver::parameters::matching::{DETOUR, DIRECT_SHARE};
use crate::chip::solver::route::Route;
use crate::chip::solver::task::Task;
use crate::chip::solver::{parallel, solve};
use crate::chip::{Instance, Unroutable};
use crate::run::stage::CROSSING_BOUND;
use crate::run::{Deadline, Settings, Silent};

#[derive(PartialEq)]
pub(super) struct Base {
    /// Its [loss at the lengths that the matches need](promise).
    pub promise: f64,
    pub routes: Vec<Route>,
}

/// At least one, the most promising first. A `gap` in `settings` ends each with its first routing. The
/// matched nets make long detours only if that is allowed, or if nothing else can be routed.
pub(super) fn bases(
    task: &Task,
    settings: &Settings,
    allows_detours: bool,
    deadline: &Deadline,
) -> Result<Vec<Base>, Unroutable> {
    let free = Instance {
        matches: Vec::new(),
        ..task.chip.clone()
    };
    let mut found = match allows_detours {
        true => Vec::new(),
        false => route(
            task,
            &with_short_detours(task, &free),
            settings,
            &deadline.share(DIRECT_SHARE),
        ),
    };
    if !found.iter().any(Result::is_ok) {
        found = route(task, &free, settings, deadline);
    }
    let mut bases: Vec<_> = found
        .iter()
        .flatten()
        .map(|routes| Base {
            promise: promise(task, routes),
            routes: routes.clone(),
        })
        .collect();
    bases.sort_by(|a, b| a.promise.total_cmp(&b.promise));
    bases.dedup();
    match found.swap_remove(0) {
        // Only the first has the chip's own rules.
        Err(unroutable) if bases.is_empty() => Err(unroutable),
        _ => Ok(bases),
    }
}

/// Routes `chip` as it is, and at right angles. Those make longer routes, but leave the room between
/// them in rectangles, where meanders fit best.
fn route(
    task: &Task,
    chip: &Instance,
    settings: &Settings,
    deadline: &Deadline,
) -> Vec<Result<Vec<Route>, Unroutable>> {
    let mut variants = vec![chip.clone(), chip.clone()];
    let Instance {
        rules,
        cross_sections,
        ..
    } = &mut variants[1];
    for rules in cross_sections
        .iter_mut()
        .map(|section| &mut section.rules)
        .chain([rules])
    {
        rules.angles = 90;
    }
    variants.dedup();
    let (threads, count) = (settings.threads.get(), variants.len());
    let turn = deadline.remaining() / count.div_ceil(threads) as u32;
    parallel::map(threads, variants, |chip| {
        let time_limit = if settings.gap > 0.0 {
            deadline.remaining()
        } else {
            turn
        };
        let settings = Settings {
            started: Instant::now(),
            // A limit of 0 would finish the first routing.
            time_limit: time_limit.max(Duration::from_nanos(1)),
            threads: NonZeroUsize::new(threads / count).unwrap_or(NonZeroUsize::MIN),
            export_model: None,
            without: [&settings.without[..], &[CROSSING_BOUND]].concat(),
            ..settings.clone()
        };
        Ok(task.routes_of(&solve(&chip, &[], &settings, &Silent)?.solution))
    })
}

/// One net's detour makes all of its match longer. So in this copy of `free`, a matched net may go little
/// further than it would have to if all took their shortest ways.
fn with_short_detours(task: &Task, free: &Instance) -> Instance {
    let (matches, mut direct) = (&task.chip.matches, free.clone());
    // Round bends cut the corners of the shortest way.
    let limit = |&way: &f64| [(way - task.turn_spacing).max(0.0), f64::INFINITY];
    let Some(ideal) = targets(
        matches,
        &Vec::from_iter(task.shortest.iter().map(limit)),
        TOLERANCE,
    ) else {
        return direct;
    };
    for rule in matches {
        let spare = if rule.length.is_some() {
            0.0
        } else {
            DETOUR * task.turn_spacing
        };
        for net in rule.nets() {
            let detour = (ideal[net] + spare - task.shortest[net]).max(0.0);
            direct.nets[net].max_detour = Some(detour.min(direct.detour_limit(net)));
        }
    }
    direct
}
