//! The checker: whether a routing keeps every rule, and what it loses. It imports no solver.
//!
//! | Rules | Module |
//! |---|---|
//! | A net's ends and the die | `trace` |
//! | The kinds, sizes and headings of its pieces | `pieces` |
//! | Its leads and waypoints | `guidance` |
//! | The length of detours | `detours` |
//! | The devices | `boxes` |
//! | A net and itself | `loops` |
//! | Two nets | `spacing` |
//! | Crossings | `crossings` |
//! | The outer edges of square corners | `corners` |
//! | Matched lengths | `matches` |
//!
//! `near` measures how well a legal routing keeps the separation.

mod boxes;
mod corners;
mod crossings;
mod detours;
mod findings;
mod guidance;
mod index;
mod loops;
mod matches;
mod near;
mod pieces;
mod spacing;
mod tolerance;
mod trace;
mod traced;

use self::findings::Findings;
pub(crate) use self::findings::Violation;
pub(crate) use self::near::{NearRun, longest_near_run};
use self::traced::Traced;
use super::format::routes;
use super::geometry::Piece;
use super::instance::Instance;
use super::loss::{NetLoss, Score};
use super::routing::{Crossing, Routing};
use crate::text::{Fault, Faults};

/// A routing's losses, or the rules that it breaks: one violation for each rule and net or pair.
pub(crate) fn check(instance: &Instance, routing: &Routing) -> Result<Score, Vec<Violation>> {
    let (crossings, violations) = inspect(instance, routing, |_| true);
    match violations.is_empty() {
        true => Ok(score(instance, routing, &crossings)),
        false => Err(violations),
    }
}

/// All that is known of a routes file, legal or not.
#[derive(Clone, Debug)]
pub(crate) struct Checked {
    /// A route that can't be read is empty.
    pub routing: Routing,
    pub crossings: Vec<Crossing>,
    /// It means little if there are faults.
    pub score: Score,
    pub faults: Faults,
}

/// The crossings and losses of a routing that is known to be legal.
pub(crate) struct Survey {
    pub crossings: Vec<Crossing>,
    pub score: Score,
}

pub(crate) fn survey(instance: &Instance, routing: &Routing) -> Survey {
    let (crossings, _) = inspect(instance, routing, |_| true);
    Survey {
        score: score(instance, routing, &crossings),
        crossings,
    }
}

/// Reads and checks a routes file.
pub(crate) fn check_text(instance: &Instance, text: &str) -> Checked {
    let mut faults = Faults::default();
    let routes::Listed { routing, lines } = routes::read(instance, text, &mut faults);
    let is_routed = |net: usize| lines[net].is_some();
    check_usable(instance, routing, is_routed, |net| lines[net], faults)
}

/// Checks a program's routes, which should be one for each net, of finite numbers.
pub(crate) fn check_values(instance: &Instance, routes: &[Vec<Piece>]) -> Checked {
    let (mut faults, mut usable) = (Faults::default(), Vec::new());

    for (index, net) in instance.nets.iter().enumerate() {
        let fault = match routes.get(index) {
            None => Some(routes::no_route(net)),
            Some(route) => route.iter().find(|piece| !piece.is_finite()).map(|piece| {
                Fault::new(format!("found {piece:?}, expected finite numbers")).of_net(&net.name)
            }),
        };
        usable.push(routes.get(index).filter(|_| fault.is_none()));
        fault.into_iter().for_each(|fault| faults.push(fault));
    }
    for index in instance.nets.len()..routes.len() {
        faults.push(Fault::new(format!("the chip has no net 'number {index}'")));
    }
    let routes = usable
        .iter()
        .map(|route| route.cloned().unwrap_or_default());
    let routing = Routing {
        routes: routes.collect(),
    };
    check_usable(
        instance,
        routing,
        |net| usable[net].is_some(),
        |_| None,
        faults,
    )
}

/// Adds the faults of the nets that are `routed` to those of the others.
fn check_usable(
    instance: &Instance,
    routing: Routing,
    routed: impl Fn(usize) -> bool,
    line_of: impl Fn(usize) -> Option<usize>,
    mut faults: Faults,
) -> Checked {
    let (crossings, violations) = inspect(instance, &routing, routed);
    for Violation { nets, at, message } in violations {
        let (x, y) = at.nanometres();
        let mut fault = Fault::new(message)
            .of_net(&instance.nets[nets[0]].name)
            .at(x, y);
        fault.line = line_of(nets[0]);
        faults.push(fault);
    }
    Checked {
        score: score(instance, &routing, &crossings),
        routing,
        crossings,
        faults,
    }
}

/// The crossings and violations among the nets that are `routed`.
pub(crate) fn inspect(
    instance: &Instance,
    routing: &Routing,
    routed: impl Fn(usize) -> bool,
) -> (Vec<Crossing>, Vec<Violation>) {
    let mut findings = Findings::new(instance);
    let mut spans = Vec::new();
    for net in (0..instance.nets.len()).filter(|&net| routed(net)) {
        trace::lay(net, routing.route(net), &mut spans, &mut findings);
    }
    let traced = Traced::new(instance, spans);
    detours::check(&traced, routing, &mut findings);
    boxes::check(&traced, &mut findings);
    let close = spacing::close_pairs(&traced, &mut findings);
    let crossings = crossings::Crossings::among(&traced, &close);
    spacing::check(&traced, &close, &crossings, &mut findings);
    crossings.check(&traced, &mut findings);
    corners::check(&traced, &mut findings);
    matches::check(routing, routed, &mut findings);
    (crossings.list, findings.into_violations())
}

fn score(instance: &Instance, routing: &Routing, crossings: &[Crossing]) -> Score {
    let mut counts = vec![0; instance.nets.len()];
    for net in crossings.iter().flat_map(|crossing| crossing.nets) {
        counts[net] += 1;
    }
    let loss = |(net, count)| NetLoss::of(&instance.rules, routing.route(net), count);
    Score::of(instance, counts.into_iter().enumerate().map(loss).collect())
}

#[cfg(test)]
mod tests;
