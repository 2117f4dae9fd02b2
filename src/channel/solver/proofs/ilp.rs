//! Asks HiGHS whether a channel can be routed in a number of tracks, and exports the question.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::formulation::{Formulation, size};
use crate::channel::solver::grid::Grid;
use crate::channel::solver::tuning::{EXPORT_BUILDING_SHARE, ILP_BUILDING_SHARE};
use crate::channel::solver::wiring::routing_of;
use crate::channel::{ChannelInstance, ChannelRouting};
use crate::ilp::{Conclusion, Failure, Model, Var};
use crate::run::{Deadline, ModelFormat, Rescore, Settings};

/// What the ILP says of one track count.
pub(in crate::channel::solver) enum Feasibility {
    Routed(ChannelRouting),
    Impossible,
    Open,
}

/// Whether the channel can be routed on `grid`.
pub(in crate::channel::solver) fn decide(
    grid: &Grid,
    seed: u64,
    deadline: &Deadline,
) -> Result<Feasibility, Failure> {
    let building = deadline.share(ILP_BUILDING_SHARE);
    let Ok(Some(Formulation { model, owns, .. })) =
        Formulation::new(grid, Model::new(size(grid)), false, &building)
    else {
        return Ok(Feasibility::Open);
    };
    if model.variable_count() == 0 {
        return Ok(Feasibility::Open);
    }
    let routing = |values: &[f64]| {
        let route = |owns: &Vec<Option<Var>>| {
            let is_set = |var: &Option<Var>| var.is_some_and(|var| values[var.index()] > 0.5);
            let owned = (0..).zip(owns).filter(|(_, var)| is_set(var));
            owned.map(|(node, _)| node).collect()
        };
        let routes: Vec<_> = owns.iter().map(route).collect();
        routing_of(grid, &routes, &Deadline::never())
    };
    // A routing is its own proof, so only infeasibility is worth waiting for a second run.
    let routed = Arc::new(AtomicBool::new(false));
    let rescore = |values: &[f64]| {
        grid.instance.rescore(&routing(values)?).ok()?;
        routed.store(true, Ordering::Relaxed);
        Some(0)
    };
    let values = match model.prove(seed, rescore, &deadline.or_when(&routed))? {
        Conclusion::Infeasible => return Ok(Feasibility::Impossible),
        Conclusion::Optimum { values, .. } => Some(values),
        Conclusion::Open(values) => values,
    };
    let routing = values.and_then(|values| routing(&values));
    Ok(routing.map_or(Feasibility::Open, Feasibility::Routed))
}

/// The model of the routings in at most `tracks`, whose optimum is the channel's. The error is a
/// note for the user.
pub(in crate::channel::solver) fn export(
    instance: &ChannelInstance,
    tracks: i32,
    format: ModelFormat,
    settings: &Settings,
) -> Result<String, String> {
    let grid = Grid::new(instance, tracks).ok_or("The channel is too large to export its ILP.")?;
    let (nonzeros, limit) = (size(&grid), settings.max_model_size);
    let too_large = || {
        format!("The ILP was not exported: it needs a limit of {nonzeros} nonzeros, not {limit}.")
    };
    if nonzeros > limit {
        return Err(too_large());
    }
    // Writing can't be cut short, so the time that building takes decides whether it starts.
    let building = Deadline::of(settings).share(EXPORT_BUILDING_SHARE);
    match Formulation::new(&grid, Model::named(limit), true, &building) {
        Ok(Some(formulation)) => Ok(formulation.model.into_text(format)),
        Ok(None) => Err("Too little time was left to export the ILP.".into()),
        Err(_) => Err(too_large()),
    }
}
