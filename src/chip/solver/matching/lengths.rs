//! Attempts at the matched lengths, from the one that adds least to the one that takes most room.

use super::attempt::Attempt;
use super::bundle::{draw_out, fan_out};
use super::canvas::Canvas;
use crate::chip::Unroutable;
use crate::chip::solver::layout::Layout;
use crate::chip::solver::parameters::matching::{ORDERS, REMEDIES, RETRY_WORK, Remedy};
use crate::chip::solver::route::Route;
use crate::chip::solver::task::Task;
use crate::run::Deadline;

/// Nets that fall short go first in the next attempt. If some still do, their bundles are
/// changed, which may make them longer than the matches would need.
pub(super) fn fit_lengths<'a>(
    task: &'a Task,
    base: &[Route],
    deadline: &Deadline,
) -> Result<Layout<'a>, Unroutable> {
    let mut best = Attempt::new(task, base)?.run(&[], None, deadline);
    let (mut first, mut work) = (Vec::new(), best.canvas.work());
    for _ in 1..ORDERS {
        let short = best.short_nets();
        if short.iter().all(|net| first.contains(net)) || work > RETRY_WORK / 8 || deadline.passed()
        {
            break;
        }
        first = [short, first].concat();
        let attempt = Attempt::new(task, base)?.run(&first, None, deadline);
        work += attempt.canvas.work();
        best = best.or_better(attempt);
    }
    let short = best.short_nets();
    for remedy in REMEDIES {
        if best.lack() == 0.0 || work > RETRY_WORK || deadline.passed() {
            break;
        }
        if let Some(routes) = prepared(task, base, &short, &remedy)
            && let Ok(attempt) = Attempt::new(task, &routes)
        {
            let nests = (remedy.lanes == 0.0).then_some(remedy.nests);
            let attempt = attempt.run(&[], nests, deadline);
            work += attempt.canvas.work();
            best = best.or_better(attempt);
        }
    }
    match best.lack() {
        0.0 => Ok(best.canvas.layout),
        _ => Err(best.shortfall(deadline.passed())),
    }
}

/// `base` with the bundles of the `short` nets drawn out or fanned out. None if there is no room for that.
fn prepared(task: &Task, base: &[Route], short: &[usize], remedy: &Remedy) -> Option<Vec<Route>> {
    let mut canvas = Canvas::of(task, base);
    for rule in &task.chip.matches {
        if remedy.draws_out && rule.nets().any(|net| short.contains(&net)) {
            draw_out(&mut canvas, rule.nets().collect(), remedy.nests as f64);
        }
    }
    let drawn = canvas.layout.routes().to_vec();
    if remedy.lanes == 0.0 {
        return (!remedy.draws_out || drawn != base).then_some(drawn);
    }
    for &net in short {
        if canvas.route(net) == &drawn[net] {
            fan_out(&mut canvas, net, remedy.lanes);
        }
    }
    Some(canvas.layout.routes().to_vec()).filter(|routes| *routes != drawn)
}
