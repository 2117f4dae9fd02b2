//! From a legal routing to one that also keeps the matches, in length and in turning.

use super::attempt::failure;
use super::canvas::Canvas;
use super::fitter::Fitter;
use super::lengths::fit_lengths;
use super::meander::turning;
use super::targets::targets;
use crate::chip::Unroutable;
use crate::chip::check::check;
use crate::chip::matches::Match;
use crate::chip::solver::layout::Layout;
use crate::chip::solver::parameters::matching::TURNING_ROUNDS;
use crate::chip::solver::route::Route;
use crate::chip::solver::task::Task;
use crate::chip::tolerance::ANGLE;
use crate::run::Deadline;

/// A layout that has passed the checker, or what is lacking.
pub(super) type Fitted<'a> = Result<Layout<'a>, Unroutable>;

/// Adds to `base` what the matches of `task` need.
pub(super) fn fit<'a>(task: &'a Task, base: &[Route], deadline: &Deadline) -> Fitted<'a> {
    let matches = task.chip.matches.iter();
    let turnings: Vec<_> = matches.filter_map(|rule| rule.of_turning(ANGLE)).collect();
    let first = fit_lengths(task, base, deadline)?;
    if turnings.is_empty() {
        return checked(first);
    }
    // Padding the meanders is best where they have room to grow. Elsewhere they must be fitted round it.
    let [after, before] =
        [None, Some(base)].map(|base| fit_turning(&first, base, &turnings, deadline));
    better(after, before)
}

/// The first, unless the second is better.
pub(super) fn better<'a>(first: Fitted<'a>, second: Fitted<'a>) -> Fitted<'a> {
    match (first, second) {
        (Ok(first), Ok(second)) if first.value() <= second.value() => Ok(first),
        (first, Err(_)) => first,
        (_, second) => second,
    }
}

/// Pads the nets that turn too little in `first`, and fits the lengths again until both are equal. The
/// padding goes into `base`, or else into the latest fit.
fn fit_turning<'a>(
    first: &Layout<'a>,
    base: Option<&[Route]>,
    turnings: &[Match],
    deadline: &Deadline,
) -> Fitted<'a> {
    let task = first.task;
    let mut layout = Layout::of(task, first.routes());
    let mut padded = Canvas::of(task, base.unwrap_or(first.routes()));
    for _ in 0..TURNING_ROUNDS {
        let turned: Vec<_> = layout
            .routes()
            .iter()
            .map(|route| turning(route.pieces()))
            .collect();
        let Some(rule) = turnings
            .iter()
            .find(|rule| rule.extremes(|net| turned[net]).1 > ANGLE / 2.0)
        else {
            return checked(layout);
        };
        if base.is_none() {
            padded = Canvas::of(task, layout.routes());
        }
        let most = |net: usize| {
            if task.chip.nets[net].is_fixed() {
                turned[net]
            } else {
                f64::INFINITY
            }
        };
        let limits: Vec<_> = (0..turned.len())
            .map(|net| [turned[net], most(net)])
            .collect();
        let pad = |(net, target): (usize, f64)| {
            Fitter::new(&mut padded, net, deadline).pad(target - turned[net])
        };
        if !targets(turnings, &limits, ANGLE)
            .is_some_and(|targets| targets.into_iter().enumerate().all(pad))
        {
            let ([least, _], spread) = rule.extremes(|net| turned[net]);
            let cause = format!(
                "turns {spread:.1}° less than its match asks for, and finds no room for more bends"
            );
            return Err(failure(&layout, [(least.nets[0], cause)]));
        }
        layout = fit_lengths(task, padded.layout.routes(), deadline)?;
    }
    let nets = turnings.iter().flat_map(Match::nets).take(1);
    let cause = "is in a match whose lengths and turning could not be made equal together";
    Err(failure(&layout, nets.map(|net| (net, cause.to_owned()))))
}

fn checked(layout: Layout) -> Fitted {
    match check(&layout.task.chip, &layout.routing()) {
        Ok(_) => Ok(layout),
        Err(violations) => {
            log::debug!("the checker refuses a matched layout: {violations:?}");
            let causes = violations
                .into_iter()
                .map(|fault| (fault.nets[0], fault.message));
            Err(failure(&layout, causes))
        }
    }
}
