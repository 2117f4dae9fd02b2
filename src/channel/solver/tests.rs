use std::num::NonZeroUsize;
use std::sync::{Mutex, OnceLock};

use super::bound::density;
use super::model::Decision;
use super::*;
use crate::channel::check::check;
use crate::channel::routing::vias;
use crate::channel::samples::*;
use crate::channel::{Layer, Side};
use crate::ilp::optimum_of_text;
use crate::run::{ModelFormat, Progress, Silent, StopReason};

/// Counting gives 2 tracks, but the cycle takes a third, and a detour into the last column.
const SWAP: &str = "1 2 0\n2 1 0";

fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings {
        threads: NonZeroUsize::MIN,
        ..Settings::default()
    };
    change(&mut settings);
    settings
}

pub(super) fn quick_routing(instance: &Instance) -> Option<Routing> {
    let settings = settings(|settings| settings.heuristic_only = true);
    Some(solve(instance, &[], &settings, &Silent).ok()?.solution)
}

/// Routable channels of up to five columns, each with its optimum by exhaustive search.
pub(super) fn tiny_channels() -> &'static [(Instance, i32)] {
    static CHANNELS: OnceLock<Vec<(Instance, i32)>> = OnceLock::new();
    CHANNELS.get_or_init(|| {
        let with_optimum = |instance| Some((exhaustive::optimum(&instance, 4)?, instance));
        let channels = (0..1000)
            .map(|seed| random(seed, 5))
            .filter_map(with_optimum);
        channels
            .map(|(optimum, instance)| (instance, optimum))
            .collect()
    })
}

/// Writes the routing, and returns what the checker reads back, which must be legal.
#[track_caller]
fn assert_legal(instance: &Instance, routing: &Routing) -> Routing {
    let text = routing.to_text(instance);
    let checked = check(instance, &text);
    assert_eq!(checked.faults.kept(), [], "\n{instance}\n{text}");
    assert_eq!(checked.routing.tracks, routing.tracks);
    checked.routing
}

#[test]
fn tiny_channels_match_exhaustive_search() {
    for (instance, optimum) in tiny_channels() {
        let outcome = solve(instance, &[], &settings(|_| {}), &Silent).unwrap();
        assert_legal(instance, &outcome.solution);
        assert!(lower_bound(instance) <= *optimum, "{instance}");
        let result = (
            outcome.solution.tracks,
            outcome.lower_bound as i32,
            outcome.stop_reason,
        );
        assert_eq!(
            result,
            (*optimum, *optimum, StopReason::Proved),
            "{instance}"
        );
    }
}

#[test]
fn a_shift_through_one_spare_column_takes_a_track_a_net() {
    let instance = parsed("1 2 3 4 5 0\n0 1 2 3 4 5");
    assert_eq!((density(&instance), lower_bound(&instance)), (2, 5));
    assert_eq!(exhaustive::optimum(&instance, 5), Some(5));
}

#[test]
fn the_ilp_is_feasible_exactly_from_the_optimum_up() {
    let above_density = tiny_channels()
        .iter()
        .filter(|(instance, optimum)| density(instance) < *optimum);
    for (instance, optimum) in above_density.take(25).chain(&tiny_channels()[..50]) {
        for tracks in density(instance).max(optimum - 1)..=*optimum {
            let grid = Grid::new(instance, tracks).unwrap();
            match model::decide(&grid, 1, &Deadline::never()).unwrap() {
                Decision::Routed(routing) => _ = assert_legal(instance, &routing),
                Decision::Impossible => assert!(tracks < *optimum, "{instance}"),
                Decision::Open => assert_eq!(tracks, 0, "{instance}"),
            }
        }
    }
}

#[test]
fn a_channel_is_refused_only_if_no_search_routes_it() {
    let mut refused = 0;
    for instance in (0..3000).map(|seed| random(seed, 4)) {
        if staircase::route(&instance).is_err() {
            assert_eq!(exhaustive::optimum(&instance, 6), None, "{instance}");
            refused += 1;
        }
    }
    assert!(refused > 20, "only {refused} were refused");
}

#[test]
fn the_refusal_names_the_cycle() {
    let refusal = solve(
        &parsed("4 1 2 3\n4 2 3 1"),
        &[],
        &Settings::default(),
        &Silent,
    );
    assert_eq!(refusal.unwrap_err().cycle, ["2", "3", "1"]);
}

#[test]
fn the_staircase_and_the_greedy_router_are_legal() {
    for instance in (0..1000).map(|seed| random(seed, 40)) {
        let Ok(routing) = staircase::route(&instance) else {
            continue;
        };
        assert_legal(&instance, &routing);
        let draft = greedy::route(&instance, 1, &Deadline::never()).unwrap();
        let is_legal = check(&instance, &draft.routing.to_text(&instance)).sound;
        assert!(is_legal || draft.shorted_nets > 0, "{instance}");
    }
}

#[test]
fn random_channels_come_back_legal_and_without_dangling_wire() {
    for instance in (0..150).map(|seed| random(seed, 40)) {
        let Some(routing) = quick_routing(&instance) else {
            continue;
        };
        assert_eq!(assert_legal(&instance, &routing), routing, "{instance}");
        for (net, wires) in instance.nets.iter().zip(&routing.wires) {
            let via = |(h, v): (usize, usize)| (wires[v].at, wires[h].at);
            let vias: Vec<_> = vias(wires).into_iter().map(via).collect();
            for wire in wires {
                for (x, y) in [wire.point(wire.from), wire.point(wire.to)] {
                    let boundary =
                        |side| instance.columns[x as usize].boundary_row(side, routing.tracks);
                    let is_pin = [Side::Bottom, Side::Top].map(boundary).contains(&y);
                    assert!(is_pin || vias.contains(&(x, y)), "{instance}");
                }
                let is_stub = wire.layer == Layer::Horizontal && instance.needs_stub(net);
                assert!(wire.length() > 0 || is_stub, "{instance}");
            }
        }
    }
}

#[test]
fn tidying_drops_a_needless_dogleg_and_a_loose_end() {
    let instance = parsed("1 0 0 0 0\n0 0 0 1 0");
    let untidy = check(
        &instance,
        "Channel density: 2\nNet 1\nC1 0 1\nC2 1 4\nDogleg 1",
    );
    let tidied = tidy::tidied(
        &instance,
        &untidy.routing,
        &mut Rng::with_seed(1),
        &Deadline::never(),
    )
    .unwrap();
    assert_eq!((tidied.wirelength(), tidied.via_count()), (6, 2));
}

#[test]
fn the_heuristic_repeats_itself() {
    let instance = random(7, 80);
    assert_eq!(
        quick_routing(&instance).unwrap(),
        quick_routing(&instance).unwrap()
    );
}

#[test]
fn without_time_the_result_is_legal_and_no_worse_than_a_warm_start() {
    let (instance, hurried) = (
        parsed(IRREGULAR),
        settings(|s| s.time_limit = Duration::ZERO),
    );
    let cold = solve(&instance, &[], &hurried, &Silent).unwrap();
    assert_legal(&instance, &cold.solution);
    assert_eq!(
        (cold.lower_bound, cold.stop_reason),
        (4, StopReason::TimeLimit)
    );
    let start = check(&instance, IRREGULAR_ROUTING).routing;
    let warm = solve(&instance, &[start], &hurried, &Silent).unwrap();
    assert_eq!(
        (warm.solution.tracks, warm.stop_reason),
        (4, StopReason::Proved)
    );
}

#[test]
fn without_room_for_a_model_the_bound_stays_where_it_started() {
    let outcome = solve(
        &parsed(SWAP),
        &[],
        &settings(|s| s.max_model_size = 0),
        &Silent,
    )
    .unwrap();
    assert_eq!((outcome.solution.tracks, outcome.lower_bound), (3, 2));
    assert_eq!(outcome.stop_reason, StopReason::ModelSizeLimit);
    assert!(
        outcome.notes[0].contains("more than 0 nonzeros"),
        "{:?}",
        outcome.notes
    );
}

#[test]
fn the_observer_hears_of_the_routing_and_of_the_proof() {
    #[derive(Default)]
    struct Recorder(Mutex<Vec<(u64, u64)>>, Mutex<Vec<i32>>);
    impl Observer<Routing> for Recorder {
        fn progress(&self, progress: Progress) {
            self.0
                .lock()
                .unwrap()
                .push((progress.objective, progress.lower_bound));
        }
        fn checkpoint(&self, routing: &Routing) {
            self.1.lock().unwrap().push(routing.tracks);
        }
    }
    let (recorder, settings) = (
        Recorder::default(),
        settings(|s| s.threads = 3.try_into().unwrap()),
    );
    solve(&parsed(SWAP), &[], &settings, &recorder).unwrap();
    assert_eq!(*recorder.0.lock().unwrap(), [(3, 2), (3, 3)]);
    assert_eq!(*recorder.1.lock().unwrap(), [3]);
}

#[test]
fn an_exported_model_has_the_channels_optimum() {
    let text = model::export(&parsed(SWAP), 4, ModelFormat::Mps, &Settings::default()).unwrap();
    assert_eq!(optimum_of_text(&text, "mps").map(f64::round), Some(3.0));
}

#[test]
fn the_samples_model_is_current() {
    let settings = settings(|settings| settings.export_model = Some(ModelFormat::Lp));
    let model = solve(&parsed(STRAIGHT), &[], &settings, &Silent)
        .unwrap()
        .model
        .unwrap();
    assert_eq!(optimum_of_text(&model, "lp").map(f64::round), Some(2.0));
    assert!(
        model == include_str!("../../../models/channel.lp"),
        "run: picopt testdata/channel-straight.in /dev/null --export-model models/channel.lp"
    );
}
