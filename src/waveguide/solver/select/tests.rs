use std::time::Duration;

use super::model::{Choice, Selection};
use super::{ExactJob, IlpJob};
use crate::ilp::{Failure, Model, Search, Verdict};
use crate::run::{Deadline, Settings, lock};
use crate::waveguide::certificate::Proof;
use crate::waveguide::certificate::pins::Pins;
use crate::waveguide::solver::board::Board;
use crate::waveguide::solver::bound::Kind;
use crate::waveguide::solver::bound::tests::generate;
use crate::waveguide::solver::crew::{Job, Next};
use crate::waveguide::testing::{all_paths, assert_legal, instance, optimum, tiny_instance};
use crate::waveguide::{Instance, Routing};

const PLENTY: Duration = Duration::from_secs(3600);

fn best_of_all_paths(instance: &Instance, with_crossing_rows: bool) -> Routing {
    let start = Routing::l_shapes(instance);
    let choice = |(index, net)| Choice::new(index, &start, all_paths(instance, net).into_iter());
    let choices: Vec<Choice> = instance.nets.iter().enumerate().map(choice).collect();
    let mut selection = Selection::new(Model::new(usize::MAX), instance, &start, &choices).unwrap();
    if with_crossing_rows {
        selection.add_crossing_rows(&Pins::new(instance)).unwrap();
    }
    let (verdict, picked) = selection
        .solve(Search::default(), &Deadline::never())
        .unwrap();
    assert_eq!(verdict, Verdict::Optimal);
    start.with_paths(&picked)
}

#[test]
fn the_ilp_over_all_paths_finds_the_optimum() {
    let small = |instance: &Instance| !instance.nets.is_empty() && instance.cell_count() <= 12;
    for instance in (0..100).map(tiny_instance).filter(small) {
        assert_eq!(
            best_of_all_paths(&instance, false).loss(&instance),
            optimum(&instance),
            "{instance:?}"
        );
        let with_rows = best_of_all_paths(&instance, true);
        assert!(
            with_rows.loss(&instance) <= Routing::l_shapes(&instance).loss(&instance),
            "{instance:?}"
        );
    }
}

/// Cell prices lead the exact stage to HiGHS, and crossing prices to its own search. Few
/// rounds leave a gap to close.
#[test]
fn the_exact_stage_alone_reaches_and_proves_the_optimum() {
    let mut searched = [0; 2];
    for seed in 0..400 {
        let instance = tiny_instance(seed);
        let best = optimum(&instance);
        for (kind, searched) in [Kind::Cells, Kind::Crossings]
            .into_iter()
            .zip(&mut searched)
        {
            let Some((bound, prices)) = generate(&instance, kind, 1 + seed % 6) else {
                continue;
            };
            let board = Board::new(
                &instance,
                &Settings::default(),
                Routing::l_shapes(&instance),
            );
            board.certify(Proof { bound, prices });
            *searched += usize::from(board.standing().lower_bound < best);
            let mut job = ExactJob::new(&board);
            while job.step(PLENTY, &Deadline::never()) == Next::Again {}
            let standing = board.standing();
            assert_legal(&instance, &standing.routing);
            assert_eq!(
                (standing.loss, standing.lower_bound),
                (best, best),
                "seed {seed}, {kind:?}"
            );
        }
    }
    assert!(searched[0] > 30 && searched[1] > 30, "{searched:?}");
}

/// The L-shapes overlap, and each net has all its shortest paths as candidates.
fn board_for_the_ilp(settings: &Settings) -> Board {
    let instance = instance(
        (4, 4),
        [1, 10, 3],
        &[[0, 0, 3, 2], [1, 0, 3, 1], [0, 1, 2, 3]],
    );
    let board = Board::new(&instance, settings, Routing::l_shapes(&instance));
    for (index, net) in instance.nets.iter().enumerate() {
        let short = all_paths(&instance, net)
            .into_iter()
            .filter(|path| path.len() == net.l_shape().len());
        short.for_each(|path| lock(&board.candidates).add(index, &path));
    }
    board
}

#[test]
fn the_ilp_improves_the_best_routing_and_then_rests() {
    let board = board_for_the_ilp(&Settings {
        started: std::time::Instant::now() - Duration::from_secs(50),
        ..Settings::default()
    });
    let mut job = IlpJob::new(&board);
    while job.step(PLENTY, &Deadline::never()) == Next::Again {}
    assert_eq!(board.loss(), optimum(&board.instance));
    assert_eq!(
        board.standing().lower_bound,
        board.instance.plain_lower_bound(),
        "candidates prove nothing"
    );
}

#[test]
fn a_model_over_the_size_limit_is_noted_and_not_solved() {
    let board = board_for_the_ilp(&Settings {
        max_model_size: 3,
        ..Settings::default()
    });
    let before = board.loss();
    IlpJob::new(&board).step(PLENTY, &Deadline::never());
    assert_eq!(board.loss(), before);
    assert!(board.standing().notes[0].contains("model size limit"));
}

#[test]
fn a_failure_of_highs_is_noted_and_ends_only_the_ilp() {
    let board = board_for_the_ilp(&Settings::default());
    let mut job = IlpJob::new(&board);
    job.solve = |_, _, _| Err(Failure("it ran out of memory".into()));
    assert_eq!(job.step(PLENTY, &Deadline::never()), Next::Finished);
    let standing = board.standing();
    assert_eq!(
        standing.notes,
        ["HiGHS failed: it ran out of memory, so the run went on without the ILP"]
    );
    assert_legal(&board.instance, &standing.routing);
}
