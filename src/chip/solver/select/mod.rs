//! Lets HiGHS pick the best routing that the candidate routes make up.

mod candidates;
mod model;

pub(super) use candidates::Candidates;
use candidates::Choice;
use model::Selection;

use super::layout::Layout;
use super::parameters::select::{MOST_ROUNDS, TIE_WEIGHT};
use super::task::Task;
use crate::ilp::{Model, Options, TooLarge};
use crate::run::{Deadline, ModelFormat};

/// The best legal layout that HiGHS finds among `candidates` by the deadline, if it finds one.
pub(super) fn select<'a>(
    task: &'a Task,
    candidates: &Candidates,
    max_size: usize,
    seed: u64,
    deadline: &Deadline,
) -> Result<Option<Layout<'a>>, TooLarge> {
    let Some(meetings) = candidates.meetings(task, deadline) else {
        return Ok(None);
    };
    let mut selection = Selection {
        task,
        candidates,
        meetings,
        exclusions: Vec::new(),
        ceiling: candidates.ceiling.unwrap_or(f64::INFINITY),
        bend_price: candidates.bend_price,
    };
    for _ in 0..MOST_ROUNDS {
        let mut model = Model::new(max_size);
        let picks = selection.build(&mut model, TIE_WEIGHT / task.chip.nets.len() as f64)?;
        let answer = model.solve(Options { start: None, seed }, deadline);
        let Some(values) = answer
            .inspect_err(|failure| log::warn!("{failure}"))
            .ok()
            .and_then(|answer| answer.values)
        else {
            break;
        };
        let chosen = picks.iter().map(|picks| {
            picks
                .iter()
                .position(|pick| values[pick.index()] > 0.5)
                .unwrap_or(0)
        });
        let chosen: Vec<Choice> = chosen.enumerate().collect();
        let routes: Vec<_> = chosen
            .iter()
            .map(|&(net, place)| candidates.routes[net][place].clone())
            .collect();
        let layout = Layout::of(task, &routes);
        let conflict_sets: Vec<_> = (0..routes.len())
            .filter_map(|net| conflict_set(&layout, net))
            .collect();
        if conflict_sets.is_empty() {
            return Ok(Some(layout));
        }
        let choices = |nets: Vec<usize>| nets.into_iter().map(|net| chosen[net]).collect();
        selection
            .exclusions
            .extend(conflict_sets.into_iter().map(choices));
    }
    Ok(None)
}

/// The nets that take part in the first conflict of `net`, if it has one.
fn conflict_set(layout: &Layout, net: usize) -> Option<Vec<usize>> {
    let conflicts: Vec<_> = layout
        .conflicts(net)
        .into_iter()
        .map(|(_, conflict)| conflict)
        .collect();
    let place = conflicts.first()?.at;
    let conflicting = conflicts
        .iter()
        .filter(|conflict| conflict.at == place)
        .map(|conflict| conflict.net);
    let crossing = layout
        .crossings(net)
        .filter(|crossing| crossing.centre.distance(place) < 2.0 * layout.task.turn_spacing);
    let mut nets: Vec<_> = conflicting
        .chain(crossing.map(|crossing| crossing.other))
        .chain([net])
        .collect();
    nets.sort_unstable();
    nets.dedup();
    Some(nets)
}

/// The ILP over `candidates` as text.
pub(super) fn export(
    task: &Task,
    candidates: &Candidates,
    format: ModelFormat,
    max_size: usize,
) -> Result<String, TooLarge> {
    let meetings = candidates
        .meetings(task, &Deadline::never())
        .unwrap_or_default();
    let selection = Selection {
        task,
        candidates,
        meetings,
        ceiling: f64::INFINITY,
        bend_price: 0.0,
        exclusions: Vec::new(),
    };
    let mut model = Model::named(max_size);
    selection.build(&mut model, 0.0)?;
    Ok(model.into_text(format))
}
