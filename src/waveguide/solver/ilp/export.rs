//! The candidate ILP for another solver to read.

use std::time::Duration;

use super::model::{Choice, candidate_ilp};
use crate::ilp::Model;
use crate::run::{Deadline, ModelFormat, lock};
use crate::waveguide::Net;
use crate::waveguide::solver::shared::Shared;

/// A generous allowance for building and writing a nonzero, neither of which can be cut short.
const EXPORT_TIME_A_NONZERO: Duration = Duration::from_micros(3);

/// The candidate ILP for all nets as text, with fewer candidates if it would be too large.
pub(in crate::waveguide::solver) fn export(
    shared: &Shared,
    format: ModelFormat,
    deadline: &Deadline,
) -> Option<String> {
    let (instance, routing) = (shared.instance(), shared.best_routing());
    let in_time = deadline.remaining().div_duration_f64(EXPORT_TIME_A_NONZERO) as usize;
    let max_nonzeros = shared.settings().max_model_size.min(in_time.max(10_000));
    let candidates = lock(&shared.candidates);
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
        let selection = candidate_ilp(Model::named(max_nonzeros), shared, &routing, &choices);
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
        let limit = if max_nonzeros < shared.settings().max_model_size {
            "time"
        } else {
            "model size"
        };
        shared.incumbent.note(format!(
            "the ILP does not fit the {limit} limit, so it was not exported"
        ));
        return None;
    };
    Some(model.into_text(format))
}
