//! Picking one path for each net from a list: the candidate ILP, and the exact stage.

mod enumerate;
mod exact;
mod exhaust;
mod improve;
mod model;

use std::time::Duration;

pub(super) use exact::ExactJob;
pub(super) use improve::IlpJob;
use model::{Choice, Selection};

use super::board::Board;
use super::bound::is_sparse;
use crate::ilp::{Model, TooLarge};
use crate::run::{Deadline, ModelFormat, lock};
use crate::waveguide::{Net, Routing};

/// Crossing rows look at every pair of nets, so larger groups go without them.
const MOST_NETS_FOR_CROSSING_ROWS: usize = 150;
/// About what it takes to build and write a nonzero.
const EXPORT_TIME_A_NONZERO: Duration = Duration::from_micros(3);

/// The candidate ILP as it is solved and exported: with crossing rows where they help.
fn candidate_ilp<'a>(
    model: Model,
    board: &'a Board,
    routing: &Routing,
    choices: &'a [Choice],
) -> Result<Selection<'a>, TooLarge> {
    let mut selection = Selection::new(model, &board.instance, routing, choices)?;
    if is_sparse(&board.instance) && choices.len() <= MOST_NETS_FOR_CROSSING_ROWS {
        selection.add_crossing_rows(&board.pins)?;
    }
    Ok(selection)
}

/// The candidate ILP for all nets as text, with fewer candidates if it would be too large.
pub(super) fn export(board: &Board, format: ModelFormat, deadline: &Deadline) -> Option<String> {
    let (instance, routing) = (&board.instance, board.standing().routing);
    let in_time = deadline.remaining().div_duration_f64(EXPORT_TIME_A_NONZERO) as usize;
    let max_nonzeros = board.settings.max_model_size.min(in_time.max(10_000));
    let candidates = lock(&board.candidates);
    let with_most = |most: usize| {
        let choice = |(index, net): (usize, &Net)| {
            // Both L-shapes make the model worth reading even if the search ended at once.
            let mut other_corner = Net {
                source: net.target,
                target: net.source,
                ..*net
            }
            .l_shape();
            other_corner.reverse();
            let paths = candidates
                .of(index)
                .cloned()
                .chain([net.l_shape(), other_corner]);
            Choice::new(index, &routing, paths.take(most))
        };
        let choices: Vec<Choice> = instance.nets.iter().enumerate().map(choice).collect();
        let selection = candidate_ilp(Model::named(max_nonzeros), board, &routing, &choices);
        Some(selection.ok()?.model)
    };
    // Each try costs time, so those that can hardly fit are skipped.
    let cells = instance.total_length() as usize;
    let sizes = [32, 8, 3, 1]
        .into_iter()
        .filter(|&most| most == 1 || most * cells <= 4 * max_nonzeros);
    let Some(model) = sizes
        .filter(|_| cells <= 4 * max_nonzeros)
        .find_map(with_most)
    else {
        let limit = if max_nonzeros < board.settings.max_model_size {
            "time"
        } else {
            "model size"
        };
        board.note(format!(
            "the ILP does not fit the {limit} limit, so it was not exported"
        ));
        return None;
    };
    model
        .export(format)
        .map_err(|failure| board.note(format!("the ILP was not exported: {failure}")))
        .ok()
}

#[cfg(test)]
mod tests;
