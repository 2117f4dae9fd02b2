use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::Ordering;

use fastrand::Rng;

use super::connect::{connect, is_allowed};
use super::layout::Layout;
use super::route::Route;
use super::select::Candidates;
use super::testing::{chip, generated, random_rules, reversal, rough_routing};
use super::*;
use crate::chip::check::{check, longest_near_run};
use crate::chip::generate::ChipLayout;
use crate::chip::loss::Score;
use crate::chip::{Curve, Point, Pose, Rules};
use crate::ilp::optimum_of_text;
use crate::run::{ModelFormat, Objective, Progress, Silent};

const LAYOUTS: [ChipLayout; 4] = [
    ChipLayout::Scatter,
    ChipLayout::Loops,
    ChipLayout::Shuffle,
    ChipLayout::Mesh,
];

fn quick() -> Settings {
    Settings {
        heuristic_only: true,
        time_limit: Duration::MAX,
        ..Settings::default()
    }
}

fn short_detours() -> Rules {
    Rules {
        max_detour: Some(20.0),
        ..Rules::default()
    }
}

fn routed(chip: &Instance, settings: &Settings) -> (Routing, Score) {
    let outcome = solve(chip, &[], settings, &Silent).unwrap();
    let score = check(chip, &outcome.solution).unwrap();
    assert!(outcome.lower_bound <= score.objective(chip));
    (outcome.solution, score)
}

/// Two nets that cross, unless one goes round the other's target, which is a long way.
fn crossed_pair(rules: Rules) -> Instance {
    let boxes = [
        [0.0, 90.0, 20.0, 110.0],
        [0.0, 190.0, 20.0, 210.0],
        [200.0, 90.0, 220.0, 110.0],
        [200.0, 190.0, 220.0, 210.0],
    ];
    let nets = [
        [(0, 20.0, 100.0, 0.0), (3, 200.0, 200.0, 180.0)],
        [(1, 20.0, 200.0, 0.0), (2, 200.0, 100.0, 180.0)],
    ];
    chip(rules, [300.0, 300.0], &boxes, &nets)
}

#[test]
fn generated_chips_are_routed_under_any_rules() {
    let mut rng = Rng::with_seed(1);
    for seed in 0..48 {
        let chip = generated(
            LAYOUTS[seed as usize % 4],
            rng.usize(4..24),
            random_rules(&mut rng),
            seed,
        );
        let outcome = solve(&chip, &[], &quick(), &Silent)
            .unwrap_or_else(|unroutable| panic!("seed {seed}: {:?}", unroutable.blockages));
        assert!(
            outcome.lower_bound <= check(&chip, &outcome.solution).unwrap().objective(&chip),
            "seed {seed}"
        );
    }
}

#[test]
fn a_net_that_could_turn_back_into_its_own_box_goes_round_it() {
    for (radius, gap) in [(0.3, 0.7), (1.0, 5.0), (0.5, 8.0)] {
        let rules = Rules {
            radius,
            gap,
            ..Rules::default()
        };
        let boxes = [[98.0, 40.0, 98.2, 160.0], [10.0, 97.0, 20.0, 107.0]];
        let nets = [[(0, 98.2, 100.0, 0.0), (1, 20.0, 102.0, 0.0)]];
        let chip = chip(rules, [200.0; 2], &boxes, &nets);
        let (routing, score) = routed(&chip, &quick());
        assert!(score.length() > 155.0, "{routing:?}");
    }
}

#[test]
fn a_size_limit_that_drops_the_ilp_or_the_crossing_bound_is_noted() {
    let settings = Settings {
        heuristic_only: false,
        max_model_size: 1,
        ..quick()
    };
    let outcome = solve(&reversal(2, Rules::default()), &[], &settings, &Silent).unwrap();
    for stage in ["The ILP", "The crossing bound's LP"] {
        let start = format!("{stage} outgrew the model size limit");
        let notes = &outcome.notes;
        assert!(
            notes.iter().any(|note| note.starts_with(&start)),
            "{notes:?}"
        );
    }
}

#[test]
fn a_seed_decides_the_first_routing() {
    let chip = generated(ChipLayout::Shuffle, 12, Rules::default(), 1);
    assert_eq!(routed(&chip, &quick()).0, routed(&chip, &quick()).0);
}

#[test]
fn nets_in_reverse_order_cross_once_each() {
    for angles in [0, 45, 90] {
        let chip = reversal(
            4,
            Rules {
                angles,
                ..Rules::default()
            },
        );
        assert_eq!(routed(&chip, &quick()).1.crossings(), 6, "angles {angles}");
    }
}

#[test]
fn a_row_of_near_ports_fans_out() {
    // The wider gap leaves the ports nearer than the rule asks of other waveguides.
    for (angles, gap, count) in [(0, 0.7, 12), (90, 0.7, 12), (90, 1.5, 2)] {
        let mut boxes = vec![[0.0, 190.0, 40.0, 210.0]];
        let mut nets = Vec::new();
        for net in 0..count {
            let y = 200.0 + 30.0 * (net as f64 - count as f64 / 2.0);
            boxes.push([230.0, y, 250.0, y + 20.0]);
            nets.push([
                (0, 40.0, 192.0 + 1.25 * net as f64, 0.0),
                (net + 1, 230.0, y + 10.0, 180.0),
            ]);
        }
        let chip = chip(
            Rules {
                angles,
                gap,
                ..Rules::default()
            },
            [250.0, 400.0],
            &boxes,
            &nets,
        );
        assert_eq!(routed(&chip, &quick()).1.crossings(), 0);
    }
}

#[test]
fn ports_that_nearly_touch_are_joined_by_a_straight() {
    for apart in [0.0, 0.003, 1.0, 4.5] {
        let boxes = [[10.0, 10.0, 30.0, 30.0], [30.0 + apart, 10.0, 60.0, 30.0]];
        let nets = [[(0, 30.0, 20.0, 0.0), (1, 30.0 + apart, 20.0, 180.0)]];
        let (_, score) = routed(
            &chip(Rules::default(), [70.0, 40.0], &boxes, &nets),
            &quick(),
        );
        assert!((score.length() - apart).abs() < 1e-6);
    }
}

#[test]
fn a_chip_without_nets_is_solved() {
    let outcome = solve(
        &chip(Rules::default(), [9.0, 9.0], &[], &[]),
        &[],
        &Settings::default(),
        &Silent,
    );
    assert_eq!(outcome.unwrap().stop_reason, StopReason::Proved);
}

#[test]
fn a_detour_avoids_a_crossing_unless_it_is_too_long() {
    let chip = crossed_pair(Rules::default());
    assert_eq!(routed(&chip, &quick()).1.crossings(), 0);
    let (_, score) = routed(&crossed_pair(short_detours()), &quick());
    assert_eq!(score.crossings(), 1);
    assert!(
        score
            .nets
            .iter()
            .all(|net| net.length <= 180.0_f64.hypot(100.0) + 20.0)
    );
}

#[test]
fn a_port_that_faces_a_wall_is_blocked_exactly_when_no_turn_fits() {
    // A quarter turn and the clearance take 5.95.
    let facing = |room: f64| {
        let boxes = [
            [10.0, 48.0, 30.0, 52.0],
            [30.0 + room, 30.0, 50.0, 70.0],
            [80.0, 48.0, 100.0, 52.0],
        ];
        chip(
            Rules::default(),
            [100.0, 100.0],
            &boxes,
            &[[(0, 30.0, 50.0, 0.0), (2, 80.0, 50.0, 180.0)]],
        )
    };
    routed(&facing(5.96), &quick());
    let unroutable = solve(&facing(5.9), &[], &quick(), &Silent).unwrap_err();
    assert!(unroutable.proved);
    assert_eq!(
        unroutable.blockages[0].cause,
        "can't turn out of its port 'd0,o0'"
    );
    assert_eq!(
        (unroutable.blockages[0].at, &unroutable.blockages[0].devices),
        (Point::new(30.0, 50.0), &vec![1])
    );
}

#[test]
fn a_net_that_a_wall_cuts_off_is_named_and_the_others_are_kept() {
    let boxes = [
        [0.0, 20.0, 20.0, 80.0],
        [60.0, 0.0, 65.0, 100.0],
        [90.0, 40.0, 100.0, 60.0],
    ];
    let nets = [
        [(0, 20.0, 25.0, 0.0), (0, 20.0, 45.0, 0.0)],
        [(0, 20.0, 70.0, 0.0), (2, 90.0, 50.0, 180.0)],
    ];
    let unroutable = solve(
        &chip(Rules::default(), [100.0, 100.0], &boxes, &nets),
        &[],
        &quick(),
        &Silent,
    )
    .unwrap_err();
    assert!(!unroutable.proved);
    assert_eq!(
        unroutable
            .blockages
            .iter()
            .map(|blockage| blockage.net)
            .collect::<Vec<_>>(),
        [1]
    );
    assert!(!unroutable.partial.route(0).is_empty() && unroutable.partial.route(1).is_empty());
}

#[test]
fn the_first_routing_is_finished_without_any_time() {
    let settings = Settings {
        time_limit: Duration::ZERO,
        ..Settings::default()
    };
    assert_eq!(
        routed(&reversal(3, Rules::default()), &settings)
            .1
            .nets
            .len(),
        3
    );
}

#[test]
fn a_limit_that_has_passed_ends_the_run_unless_work_is_asked_for() {
    let chip = reversal(3, Rules::default());
    let late = Settings {
        time_limit: Duration::from_nanos(1),
        ..Settings::default()
    };
    let unroutable = solve(&chip, &[], &late, &Silent).unwrap_err();
    assert!(unroutable.cut_short && !unroutable.proved);
    assert!(
        unroutable
            .headline()
            .starts_with("no routing was found in the time given, with 3 nets left")
    );
    for (heuristic_only, effort) in [(true, None), (false, Some(0))] {
        let settings = Settings {
            heuristic_only,
            effort,
            ..late.clone()
        };
        assert_eq!(routed(&chip, &settings).0, routed(&chip, &quick()).0);
    }
}

#[test]
fn an_effort_gives_one_routing_on_any_number_of_threads() {
    let mut gains = 0;
    for (seed, angles) in [(1, 0), (2, 90)] {
        let rules = Rules {
            angles,
            separation: Some(3.0),
            ..Rules::default()
        };
        let chip = generated(ChipLayout::Scatter, 24, rules, seed);
        let [one, three] = [1, 3].map(|threads| {
            let settings = Settings {
                effort: Some(2),
                threads: NonZeroUsize::new(threads).unwrap(),
                ..Settings::default()
            };
            solve(&chip, &[], &settings, &Silent).unwrap()
        });
        assert_eq!(one.solution, three.solution);
        assert_eq!(one.stop_reason, StopReason::Effort);
        gains += one.heuristic_objective - check(&chip, &one.solution).unwrap().objective(&chip);
    }
    assert!(gains > 0);
}

#[test]
fn tightening_keeps_the_separation_round_a_corner() {
    let boxes = [
        [0.0, 90.0, 10.0, 120.0],
        [990.0, 90.0, 1000.0, 120.0],
        [300.0, 0.0, 700.0, 300.0],
    ];
    let nets = [95.0, 105.0, 115.0].map(|y| [(0, 10.0, y, 0.0), (1, 990.0, y, 180.0)]);
    let near_run = |separation| {
        let chip = chip(
            Rules {
                separation,
                ..Rules::default()
            },
            [1000.0, 400.0],
            &boxes,
            &nets,
        );
        let settings = Settings {
            effort: Some(1),
            ..Settings::default()
        };
        let (routing, mut chip) = (routed(&chip, &settings).0, chip);
        chip.rules.separation = Some(3.0);
        longest_near_run(&chip, &routing).map_or(0.0, |run| run.length)
    };
    assert!(near_run(None) > 100.0);
    assert!(near_run(Some(3.0)) < 10.0);
}

#[test]
fn a_free_bend_or_u_turn_is_no_detour_at_any_angles() {
    let boxes = [[0.0, 10.0, 20.0, 130.0], [400.0, 420.0, 440.0, 440.0]];
    for angles in [0, 45, 90] {
        for target in [(1, 420.0, 420.0, 270.0), (0, 20.0, 120.0, 0.0)] {
            let rules = Rules {
                angles,
                max_detour: Some(1.0),
                ..Rules::default()
            };
            let chip = chip(rules, [500.0; 2], &boxes, &[[(0, 20.0, 20.0, 0.0), target]]);
            assert!(routed(&chip, &quick()).1.nets[0].bends <= 2);
        }
    }
}

#[test]
fn a_warm_start_outlives_an_interrupt_unless_its_detour_is_too_long() {
    let chip = crossed_pair(Rules::default());
    let starts = [routed(&chip, &quick()).0];
    let interrupted = quick();
    interrupted.interrupt.store(true, Ordering::Relaxed);
    assert!(solve(&chip, &[], &interrupted, &Silent).is_err());
    assert_eq!(
        solve(&chip, &starts, &interrupted, &Silent)
            .unwrap()
            .solution,
        starts[0]
    );

    let outcome = solve(&crossed_pair(short_detours()), &starts, &quick(), &Silent).unwrap();
    assert!(
        outcome.notes[0].ends_with("and max_detour is 20."),
        "{:?}",
        outcome.notes
    );
}

#[test]
fn the_search_reports_its_gains_and_ends_by_itself() {
    struct Recorder(Mutex<Vec<u64>>);
    impl Observer<Routing> for Recorder {
        fn progress(&self, progress: Progress) {
            self.0.lock().unwrap().push(progress.objective);
        }
    }
    let (chip, recorder) = (crossed_pair(Rules::default()), Recorder(Mutex::default()));
    let threads = NonZeroUsize::new(2).unwrap();
    let settings = Settings {
        heuristic_only: false,
        threads,
        seed: u64::MAX,
        ..quick()
    };
    let outcome = solve(&chip, &[], &settings, &recorder).unwrap();
    assert_eq!(outcome.stop_reason, StopReason::Exhausted);
    let seen = recorder.0.into_inner().unwrap();
    assert!(seen.is_sorted_by(|a, b| a >= b));
    assert_eq!(seen[0], outcome.heuristic_objective);
    assert_eq!(
        seen[seen.len() - 1],
        check(&chip, &outcome.solution).unwrap().objective(&chip)
    );
}

#[test]
fn the_ilp_picks_the_best_legal_mix_of_candidates() {
    let mut mixes = 0;
    for seed in 0..8 {
        let mut chip = generated(LAYOUTS[2 * (seed as usize % 2)], 5, Rules::default(), seed);
        chip.nets.truncate(6);
        chip.objective = [Objective::WorstPath, Objective::Total][seed as usize / 2 % 2];
        let task = Task::new(&chip);
        let routings = [1, 2, 3].map(|seed| rough_routing(&chip, seed));
        let mut candidates = Candidates::default();
        routings
            .iter()
            .for_each(|routing| candidates.add(&task.routes_of(routing)));

        let loss = |routing: &Routing| check(&chip, routing).ok().map(|score| score.db(&chip));
        let mix = |code: usize| {
            let route =
                |net: usize| routings[code / 3_usize.pow(net as u32) % 3].routes[net].clone();
            Routing {
                routes: (0..chip.nets.len()).map(route).collect(),
            }
        };
        let legal = (0..3_usize.pow(chip.nets.len() as u32)).filter_map(|code| loss(&mix(code)));
        let best = legal.fold(f64::INFINITY, f64::min);
        let picked = select::select(&task, &candidates, usize::MAX, seed, &Deadline::never());
        let picked = loss(&picked.unwrap().unwrap().routing()).unwrap();
        assert!(
            (picked - best).abs() < 1e-3,
            "seed {seed}: {picked}, not {best}"
        );
        mixes += usize::from(
            routings
                .iter()
                .all(|routing| loss(routing).unwrap() > best + 1e-6),
        );
    }
    assert!(mixes > 0, "no mix was better than its parts");
}

#[test]
fn the_exported_model_has_the_routings_loss() {
    for objective in [Objective::WorstPath, Objective::Total] {
        let chip = Instance {
            objective,
            ..reversal(3, Rules::default())
        };
        let settings = Settings {
            export_model: Some(ModelFormat::Lp),
            ..quick()
        };
        let outcome = solve(&chip, &[], &settings, &Silent).unwrap();
        let optimum = optimum_of_text(&outcome.model.unwrap(), "lp").unwrap();
        assert!((optimum - check(&chip, &outcome.solution).unwrap().db(&chip)).abs() < 1e-5);

        let outcome = solve(
            &chip,
            &[],
            &Settings {
                max_model_size: 1,
                ..settings
            },
            &Silent,
        )
        .unwrap();
        assert!(outcome.model.is_none() && outcome.notes[0].contains("size limit"));
    }
}

#[test]
fn tightening_gains_and_keeps_every_rule() {
    let mut rng = Rng::with_seed(2);
    for seed in 0..12 {
        let chip = generated(LAYOUTS[seed as usize % 3], 10, random_rules(&mut rng), seed);
        let loose = rough_routing(&chip, seed);
        let before = check(&chip, &loose).unwrap();
        let task = Task::new(&chip);
        let mut layout = Layout::of(&task, &task.routes_of(&loose));
        tighten::tighten(&mut layout, 6, seed, &Deadline::never());
        let after = check(&chip, &layout.routing()).unwrap();
        assert!(
            after.total_db < before.total_db && after.crossings() <= before.crossings(),
            "seed {seed}"
        );
        assert!(
            (layout.losses().iter().sum::<f64>() - after.total_db).abs() < 1e-9,
            "seed {seed}"
        );
    }
}

#[test]
fn every_connector_arrives_at_allowed_headings() {
    let (mut rng, mut connectors, mut count) = (Rng::with_seed(3), Vec::new(), 0);
    for _ in 0..2000 {
        let rules = random_rules(&mut rng);
        let [from, to] = [(); 2].map(|()| {
            let heading = if rules.angles == 0 {
                360.0 * rng.f64()
            } else {
                f64::from(rules.angles * rng.u32(..8))
            };
            Pose::new(Point::new(60.0 * rng.f64(), 60.0 * rng.f64()), heading)
        });
        connect(&rules, from, to, &mut connectors);
        for connector in &connectors {
            let route = Route::of(from, &connector.pieces().collect::<Vec<_>>());
            let is_legal = |curve: &Curve| {
                !curve.piece.is_straight() || is_allowed(&rules, curve.start.heading)
            };
            assert!(route.pose_at(route.length()).is_at(to) && route.curves.iter().all(is_legal));
            count += 1;
        }
    }
    assert!(count > 2000);
}
