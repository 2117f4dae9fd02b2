//! Length matching. The chip is routed without its matches, and meanders then add what they need.
//! docs/matching.md describes the method.
//!
//! | Module | Job |
//! |---|---|
//! | `bases` | Routings without the matches |
//! | `fit`, `lengths`, `attempt` | All matches on one routing |
//! | `targets`, `contradiction` | The lengths that the matches need, or why there are none |
//! | `bundle` | Room by parting the nets of a bundle |
//! | `fitter` | One net's meanders |
//! | `plow` | Room by moving other routes |
//! | `site`, `meander` | Free pockets, and the shapes that go there |
//! | `canvas`, `edges` | The routes, and the room that they take |

mod attempt;
mod bases;
mod bundle;
mod canvas;
mod contradiction;
mod edges;
mod fit;
mod fitter;
mod lengths;
mod meander;
mod plow;
mod site;
mod targets;

use std::sync::Arc;

use self::bases::{Base, bases};
use self::contradiction::Contradiction;
use self::fit::{Fitted, better, fit};
use super::layout::Layout;
use super::parameters::matching::{FIRST_ROUND, FRESH_STARTS, ROUND_SHARE, STALLED_ROUNDS};
use super::parameters::search::{BOUND_SHARE, LEAST_GAIN};
use super::task::Task;
use super::{GRACE, first_deadline, unused_start};
use crate::chip::bound::{self, least_lengths, lower_bound};
use crate::chip::tolerance::LENGTH;
use crate::chip::{Instance, Routing, Unroutable};
use crate::run::stage::{CROSSING_BOUND, MATCHING};
use crate::run::{Deadline, Incumbent, Observer, Outcome, Rescore, Settings, StopReason, Witness};

/// Routes a chip that has matches, as [`super::solve`] does any other.
pub(super) fn solve(
    chip: &Instance,
    starts: &[Routing],
    settings: &Settings,
    observer: &dyn Observer<Routing>,
) -> Result<Outcome<Routing>, Unroutable> {
    let (task, deadline) = (Task::new(chip), Deadline::of(settings));
    let usable = starts.iter().find(|start| task.rescore(start).is_ok());
    let first_deadline = first_deadline(settings, usable.is_some());
    let first = first_routing(&task, settings, &first_deadline).map(|layout| layout.routing());
    let first = first.or_else(|unroutable| usable.cloned().ok_or(unroutable))?;
    let incumbent = Incumbent::new(task, settings, first, lower_bound(chip));
    let incumbent = Arc::new(incumbent.expect("the first routing has passed the checker"));
    for start in starts {
        match incumbent.instance.rescore(start) {
            Ok(_) => incumbent.offer_warm_start(start.clone()),
            Err(cause) => incumbent.note(unused_start(cause)),
        }
    }
    let stop_reason = incumbent.stop_reason().or_else(|| {
        if let Some(effort) = settings.effort {
            for number in 0..effort.min(2).into() {
                incumbent.attempt(MATCHING, || improve(&incumbent, number, &deadline));
            }
            return Some(StopReason::Effort);
        }
        let shared = Arc::clone(&incumbent);
        incumbent.supervise(&deadline, GRACE, observer, move |deadline| {
            search(&shared, deadline)
        })
    });
    incumbent.report(observer);
    if settings.export_model.is_some() {
        incumbent.note("The ILP knows no matches, so it was not exported.".into());
    }
    Ok(incumbent.outcome(stop_reason.unwrap_or(StopReason::TimeLimit)))
}

fn first_routing<'a>(task: &'a Task, settings: &Settings, deadline: &Deadline) -> Fitted<'a> {
    let chip = &task.chip;
    let limit = |(net, least): (usize, f64)| match chip.nets[net].is_fixed() {
        true => [least; 2],
        false => [least, task.longest(net) + LENGTH],
    };
    let limits: Vec<_> = least_lengths(chip)
        .into_iter()
        .enumerate()
        .map(limit)
        .collect();
    if let Some(contradiction) = Contradiction::find(chip, &limits) {
        return Err(contradiction.refusal(chip, &limits, true));
    }
    let (mut tried, mut first_miss) = (Vec::new(), None);
    for number in (0..FRESH_STARTS).take_while(|&number| number == 0 || !deadline.passed()) {
        let settings = Settings {
            seed: settings.seed.wrapping_add(number),
            // This ends the solve with its first routing, and keeps the time limit.
            gap: 1.0,
            effort: None,
            ..settings.clone()
        };
        let mut bases = match bases(task, &settings, number == FRESH_STARTS - 1, deadline) {
            Ok(bases) => bases,
            Err(miss) => return Err(first_miss.unwrap_or(miss)),
        };
        bases.retain(|base| !tried.contains(base));
        match fit_best(task, &bases, deadline) {
            Some(Ok(layout)) => return Ok(layout),
            Some(Err(miss)) => _ = first_miss.get_or_insert(miss),
            None => {}
        }
        tried.extend(bases);
    }
    Err(first_miss.expect("the first start has a base"))
}

/// The crossing bound, and then rounds that each take twice as long as the one before.
fn search(incumbent: &Incumbent<Task>, deadline: &Deadline) -> StopReason {
    let (chip, settings) = (&incumbent.instance.chip, &incumbent.settings);
    let raise = |bound| incumbent.raise_bound(CROSSING_BOUND, Witness::Own, bound);
    let (routing, soon) = (incumbent.best().solution, deadline.share(BOUND_SHARE));
    let raised = incumbent.attempt(CROSSING_BOUND, || {
        bound::raise(chip, &routing, settings.max_model_size, &soon, raise)
    });
    if let Some(Err(omission)) = raised {
        incumbent.note(omission.to_string());
    }
    let mut length = FIRST_ROUND.max(2 * settings.started.elapsed());
    let (mut number, mut stalled) = (1, 0);
    while stalled < STALLED_ROUNDS {
        // What would be left is too short for a longer round.
        let is_last = deadline.remaining() / 2 < length;
        let ending = if is_last {
            deadline.clone()
        } else {
            deadline.within(length)
        };
        let gained = incumbent.attempt(MATCHING, || improve(incumbent, number, &ending));
        if is_last {
            return StopReason::TimeLimit;
        }
        stalled = if gained == Some(true) { 0 } else { stalled + 1 };
        (number, length) = (number + 1, 2 * length);
    }
    StopReason::Exhausted
}

/// Offers the result of a round, unless it pays for its lower loss with more in bends and near runs.
/// Tells whether it is clearly better than the best.
fn improve(incumbent: &Incumbent<Task>, number: u64, deadline: &Deadline) -> bool {
    let task = &incumbent.instance;
    let settings = Settings {
        seed: incumbent.settings.seed.wrapping_add(FRESH_STARTS + number),
        gap: 0.0,
        ..incumbent.settings.clone()
    };
    let best = Layout::of(task, &task.routes_of(&incumbent.best().solution));
    // Only a crossing can be worth a detour.
    let allows_detours = number % 2 == 1 && best.crossing_counts().any(|count| count > 0);
    let routed = deadline.share(ROUND_SHARE);
    let mut bases = bases(task, &settings, allows_detours, &routed).unwrap_or_default();
    bases.retain(|base| base.promise < best.objective());
    let Some(Ok(layout)) = fit_best(task, &bases, deadline) else {
        return false;
    };
    let bar = best.value();
    let is_kept = layout.value() <= bar && incumbent.offer(MATCHING, layout.routing()) > 0;
    is_kept && layout.value() < bar * (1.0 - LEAST_GAIN)
}

/// Fits those of `bases` that may be the best. If none can be, it tells what the first lacks.
fn fit_best<'a>(task: &'a Task, bases: &[Base], deadline: &Deadline) -> Option<Fitted<'a>> {
    let mut best: Option<Fitted> = None;
    for base in bases {
        // No promise counts the meanders' bends, of which one routing may need half as many as another.
        let is_hopeless =
            |best: &Layout| base.promise > bases[0].promise.midpoint(best.objective());
        if best.iter().flatten().any(is_hopeless) {
            break;
        }
        let fitted = fit(task, &base.routes, deadline);
        best = best.into_iter().chain([fitted]).reduce(better);
    }
    best
}

#[cfg(test)]
mod tests;
