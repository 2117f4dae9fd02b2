//! The chip router. models/chip.md describes the method.

mod connect;
mod fit;
mod heuristic;
mod impasse;
mod layout;
mod maze;
mod paths;
mod queue;
mod route;
mod select;
mod sketch;
mod task;
mod taut;
mod worker;

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use task::Task;
use worker::Board;

use super::bound::lower_bound;
use super::{Impasse, Instance, Routing};
use crate::run::{Deadline, Incumbent, Observer, Outcome, Rescore, Settings, StopReason, lock};

/// Routes `chip`. The result is never worse than any of the legal routings in `starts`.
pub(crate) fn solve(
    chip: &Instance,
    starts: &[Routing],
    settings: &Settings,
    observer: &dyn Observer<Routing>,
) -> Result<Outcome<Routing>, Impasse> {
    let deadline = Deadline::of(settings);
    let task = Task::new(chip, settings.max_detour);
    let first = heuristic::heuristic(&task, settings.seed, &deadline)?
        .1
        .routing();
    let incumbent = Arc::new(Incumbent::new(task, settings, first, lower_bound(chip)).unwrap());
    let board = Arc::new(Board {
        incumbent: Arc::clone(&incumbent),
        candidates: Mutex::default(),
        too_large: false.into(),
    });
    for start in starts
        .iter()
        .filter(|start| incumbent.instance.rescore(start).is_ok())
    {
        incumbent.offer_warm_start(start.clone());
    }
    if incumbent.stop_reason().is_none() {
        let board = Arc::clone(&board);
        incumbent.supervise(
            &deadline,
            Duration::from_millis(100),
            observer,
            move |deadline| {
                std::thread::scope(|scope| {
                    for thread in 0..board.incumbent.settings.threads.get() {
                        let board = &board;
                        scope.spawn(move || {
                            let seed = board.incumbent.settings.seed + thread as u64;
                            let mut sketch = sketch::Sketch::new(&board.incumbent.instance);
                            sketch::Annealer::new(seed).draw_all(&mut sketch, deadline);
                            worker::work(board, sketch, seed, deadline);
                        });
                    }
                });
            },
        );
    }
    incumbent.report(observer);
    let mut candidates = lock(&board.candidates).clone();
    candidates.add(&board.best_routes());
    let model = settings.export_model.and_then(|format| {
        let text = select::export(
            &incumbent.instance,
            &candidates,
            format,
            settings.max_model_size,
            &Deadline::never(),
        );
        text.map_err(|why| incumbent.note(why.into())).ok()
    });
    let otherwise = if board.too_large.load(Ordering::Relaxed) {
        StopReason::ModelSizeLimit
    } else {
        StopReason::Exhausted
    };
    Ok(Outcome {
        model,
        ..incumbent.outcome(otherwise)
    })
}
